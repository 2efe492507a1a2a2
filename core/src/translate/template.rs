//! Quotation: a template is parsed once by the target's own parser, and copied for each use.

use super::Rewriter;
use crate::tree::Substitution;
use crate::{Diagnostic, Language, Name, Node, Program, Scope, Site, fault, resolve};

/// The text of a `quote!`.
pub struct Template {
    /// As written.
    pub source: &'static str,
    /// With each hole replaced by a variable `hole__N`, so that no grammar needs to know of holes.
    pub text: &'static str,
    /// Where it is written.
    pub site: Site,
}

/// What can fill a hole.
#[derive(Clone, Copy)]
pub enum Hole {
    /// Takes the place of a variable or of a pattern that is one.
    Node(Node),
    /// Is bound or used there.
    Name(Name),
}

impl From<Node> for Hole {
    fn from(node: Node) -> Hole {
        Hole::Node(node)
    }
}

impl From<Name> for Hole {
    fn from(name: Name) -> Hole {
        Hole::Name(name)
    }
}

pub(super) struct Parsed {
    root: Node,
    /// Each occurrence of a hole: its number, its variable and the node that holds that.
    holes: Vec<(usize, Name, Node)>,
}

impl<S> Rewriter<'_, S> {
    #[doc(hidden)]
    pub fn instantiate(&mut self, template: &'static Template, fillings: &[Hole]) -> Node {
        let blame = |problem: &str| -> ! {
            fault(format!(
                "the template `{}` ({}) is wrong: {problem}",
                template.source, template.site
            ))
        };
        let (program, target) = (&mut *self.program, self.target);
        let entry = self.templates.entry(std::ptr::from_ref(template).addr());
        let parsed = entry.or_insert_with(|| {
            let mut attempts = readers(target, program.language())
                .map(|language| parse(program, language, template, fillings.len()));
            let first = attempts.next().unwrap_or_else(|| fault("a template has no language"));
            first.or_else(|error| attempts.find_map(Result::ok).ok_or(error)).unwrap_or_else(
                |error| {
                    let advice = "a template is written in the translator's target, here";
                    blame(&format!("{}; {advice} `{target}`", error.message()))
                },
            )
        });
        let mut substitution = Substitution { span: Some(program.origin), ..Default::default() };
        for &(hole, variable, holder) in &parsed.holes {
            match fillings[hole] {
                Hole::Name(name) => drop(substitution.names.insert(variable, name)),
                Hole::Node(node) if program.class(holder).fields.len() == 1 => {
                    substitution.nodes.insert(holder, node);
                }
                Hole::Node(_) => {
                    blame(&format!("{} needs a `Name` here, not a `Node`", program.class(holder)))
                }
            }
        }
        program.copy_with(parsed.root, substitution)
    }
}

/// The languages to read a template in. Within a language that has a library, a target may lean on
/// the layers that the library is written in.
fn readers(
    target: &'static Language,
    current: &'static Language,
) -> impl Iterator<Item = &'static Language> + use<> {
    let ground =
        current.library().map(|_| Language::of(current.registry, current.linking().ones()));
    let wider = ground.into_iter().chain(current.library()).map(|it| target.with(it));
    std::iter::once(target).chain(wider)
}

fn parse(
    program: &mut Program,
    target: &'static Language,
    template: &Template,
    holes: usize,
) -> Result<Parsed, Diagnostic> {
    let (language, origin, first_name) = (program.language(), program.origin, program.name_count());
    let earlier = program.take_diagnostics();
    let mut scope = Scope::default();
    let mut spellings = Vec::new();
    for hole in 0..holes {
        let name = program.unresolved(format!("hole__{hole}").as_str());
        scope.bind(program, name);
        spellings.push(program.spelling(name));
    }
    // A template is a part of a program, so no library comes with it.
    program.set_language(target.without(&target.linking()));
    let start = program.start();
    program.set_language(target);
    let root = start.and_then(|start| program.parse_text(start, template.text, 0));
    root.iter().for_each(|&root| resolve(program, root, &mut scope));
    let mistakes = program.take_diagnostics();

    // Only the copies of the template's variables belong to the program.
    program.names[first_name..].iter_mut().for_each(|name| name.bound = false);
    program.set_language(language);
    program.origin = origin;
    earlier.into_iter().for_each(|diagnostic| program.report(diagnostic));

    let root = root?;
    mistakes.into_iter().try_for_each(Err)?;

    let mut holes = Vec::new();
    for node in program.descendants(root) {
        for name in program.binders(node).into_iter().chain(program.uses(node)) {
            let hole = spellings.iter().position(|&spelling| spelling == program.spelling(name));
            holes.extend(hole.map(|hole| (hole, name, node)));
        }
    }
    Ok(Parsed { root, holes })
}
