//! Reads a template with the parser of its language, and resolves its names. Those that it binds
//! are its own, and those that it leaves free are the library's, whatever the program defines.

use super::Template;
use super::category::{Categories, distinct};
use crate::language::{Element, FieldInfo};
use crate::syntax::{CategoryInfo, Flaw, Fragment, Gap};
use crate::{Diagnostic, Directory, Language, Name, Namespace, Node, Program, Scope, Severity};
use crate::{Fault, Symbol, resolve};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Registers the function that opens a program's library to the templates of some layers. It
/// returns nothing if the program has none, or none any more.
pub struct Librarian(pub fn(&mut Program, &'static Language) -> Option<Arc<dyn Directory>>);

inventory::collect!(Librarian);

/// How the templates of one translator are read.
#[derive(Clone)]
pub(super) struct Reader {
    /// The languages to try. The first is the one that they are meant to be in.
    pub languages: Vec<&'static Language>,
    /// The layers whose definitions they can name.
    pub owner: &'static Language,
    /// Whether each use of a template has a [`Program::template_number`].
    pub is_numbered: bool,
}

/// A template as a tree.
pub(super) struct Parsed {
    pub root: Node,
    pub occurrences: Vec<Occurrence>,
    /// Whether copies of it will do. Otherwise it is read again for each use.
    pub is_reusable: bool,
}

/// A place where a hole stands.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    /// The position of the first fragment that has the hole.
    pub fragment: usize,
    /// The node that stands for the hole, or else that holds `name`.
    pub holder: Node,
    pub name: Option<Name>,
}

/// The fact that a template is being read.
#[derive(Clone, Default)]
struct Reading {
    number: Option<usize>,
    is_asked: bool,
}

impl Program {
    /// While a template is being read, a number that is different for each use of it.
    #[doc(hidden)]
    pub fn template_number(&mut self) -> Option<usize> {
        let reading = self.recorded_mut::<Reading>()?;
        reading.is_asked = true;
        reading.number
    }
}

impl Reader {
    /// Within a language that has a library, `language` may lean on the layers that the library is
    /// written in. Last, it may be joined by `more`.
    pub fn new(
        language: &'static Language,
        current: &'static Language,
        more: Option<&'static Language>,
        owner: &'static Language,
    ) -> Reader {
        let ground =
            current.library().map(|_| Language::of(current.registry, current.linking().ones()));
        let wider =
            ground.into_iter().chain(current.library()).chain(more.map(|it| it.in_usual_syntax()));
        let mut languages = vec![language];
        for other in wider.map(|it| language.with(it)) {
            languages.extend((!languages.contains(&other)).then_some(other));
        }
        Reader { languages, owner, is_numbered: true }
    }

    /// Reads it as one of `likely`, or if it `may_differ` as a phrase of any usual category.
    pub fn read(
        &self,
        program: &mut Program,
        template: &Template,
        fragments: &[Fragment],
        (likely, may_differ): (&Categories, bool),
    ) -> Result<Parsed, Flaw> {
        let (language, origin, earlier) =
            (program.language(), program.origin, program.take_diagnostics());
        let mut librarians = inventory::iter::<Librarian>.into_iter();
        let library = self.languages[0]
            .library()
            .and_then(|_| librarians.find_map(|it| it.0(program, self.owner)));
        let mut worst: Option<Flaw> = None;
        let mut attempts = self.languages.iter().flat_map(|&language| {
            let categories = candidates(language, template, likely, may_differ);
            categories.into_iter().map(move |category| (language, category))
        });
        let parsed = attempts.find_map(|(language, category)| {
            program.set_language(language);
            let number = self.is_numbered.then(|| program.node_count());
            program.record(Reading { number, is_asked: false });
            let attempt = read_as(program, category, template, fragments, library.clone());
            let progress =
                |flaw: &Flaw| (flaw.is_parsed, if flaw.is_parsed { 0 } else { flaw.at.start });
            attempt
                .map_err(|flaw| {
                    worst.take_if(|it| progress(it) < progress(&flaw));
                    worst.get_or_insert(flaw);
                })
                .ok()
        });
        program.set_language(language);
        program.origin = origin;
        earlier.into_iter().for_each(|diagnostic| program.report(diagnostic));
        let no_category =
            || Flaw::of(&Diagnostic::error("its language has no such phrases"), false);
        parsed.ok_or_else(|| worst.unwrap_or_else(no_category))
    }
}

fn candidates(
    language: &Language,
    template: &Template,
    likely: &Categories,
    may_differ: bool,
) -> Categories {
    let stated = template.category.as_slice();
    let mut all = if stated.is_empty() { likely.clone() } else { Categories::from_slice(stated) };
    all.retain(|it| language.declares(it));
    match stated.is_empty() && (all.is_empty() || may_differ) {
        true => distinct(all.into_iter().chain(language.usual_categories())),
        false => all,
    }
}

fn read_as(
    program: &mut Program,
    category: &CategoryInfo,
    template: &Template,
    fragments: &[Fragment],
    library: Option<Arc<dyn Directory>>,
) -> Result<Parsed, Flaw> {
    let first_name = program.name_count();
    let parsed = program.parse_with_gaps(category, template.source, fragments);
    let Reading { is_asked, .. } = std::mem::take(program.fact_mut());
    let ((root, placeholders), written) = (parsed?, first_name..program.name_count());

    let mut positions: FxHashMap<Symbol, usize> = FxHashMap::default();
    for (position, fragment) in fragments.iter().enumerate().rev() {
        if let Gap::Name(spelling, _) | Gap::Phrase(spelling, _) = fragment.gap {
            positions.insert(spelling, position);
        }
    }
    let position = |program: &Program, name| positions.get(&program.text(name).into()).copied();
    // Resolving may record things by node, which a copy would not have.
    let is_reusable = !is_asked && library.is_none();
    let mut scope = library.map_or_else(Scope::default, Scope::within);
    let mut stand_ins = FxHashSet::default();
    for name in program.names_from(first_name) {
        if position(program, name).is_some() && stand_ins.insert(program.spelling(name)) {
            let spelling = program.spelling(name);
            let stand_in = program.unresolved(spelling);
            scope.bind(program, stand_in);
        }
    }
    resolve_around_holes(program, root, &mut scope).map_err(|error| Flaw::of(&error, true))?;

    let nodes = program.reachable(root);
    let bound: FxHashSet<Name> = nodes.iter().flat_map(|&it| program.binders(it)).collect();
    let occurrence =
        |&(spelling, holder)| Occurrence { fragment: positions[&spelling], holder, name: None };
    let mut occurrences: Vec<Occurrence> = placeholders.iter().map(occurrence).collect();
    for holder in nodes {
        for name in program.binders(holder).into_iter().chain(program.uses(holder)) {
            if let Some(fragment) = position(program, name) {
                occurrences.push(Occurrence { fragment, holder, name: Some(name) });
            } else if written.contains(&name.index())
                && program.is_member(name)
                && !bound.contains(&name)
            {
                // A program may leave such a name for its type to decide.
                let message =
                    format!("unbound {} `{}`", program.namespace(name), program.text(name));
                return Err(Flaw::of(
                    &Diagnostic::error(message).at(program.name_span(name)),
                    true,
                ));
            }
        }
    }
    occurrences.sort_by_key(|it| program.span(it.holder).start);
    if is_reusable {
        // Only the copies of the template's variables belong to the program.
        program.names[first_name..].iter_mut().for_each(|name| name.bound = false);
    }
    Ok(Parsed { root, occurrences, is_reusable })
}

/// A layer may look into the elements of a list, as into the cases of a match. So the holes among
/// them are taken out meanwhile.
fn resolve_around_holes(
    program: &mut Program,
    root: Node,
    scope: &mut Scope,
) -> Result<(), Diagnostic> {
    let mut lists = Vec::new();
    for node in program.reachable(root) {
        let (class, first) = (program.class(node), program.first_field(node));
        let is_list = |field: &FieldInfo| field.many && matches!(field.element, Element::Child(_));
        for (index, _) in class.fields.iter().enumerate().filter(|it| is_list(it.1)) {
            let mut kept = program.words[program.elements(node, index)].to_vec();
            kept.retain(|&it| !program.class(Node(it)).is_abstract);
            if kept.len() < program.elements(node, index).len() {
                let whole = program.words[first + index];
                program.words[first + index] = program.add_list(&kept);
                lists.push((node, class.id(), index, whole, kept));
            }
        }
    }
    let is_resolved = Fault::catch(|| resolve(program, root, scope)).is_ok();
    let mut mistakes = program.take_diagnostics().into_iter();
    let is_changed = |&(node, class, index, _, ref kept): &(Node, usize, usize, u32, Vec<u32>)| {
        program.class_id(node) != class || program.words[program.elements(node, index)] != *kept
    };
    if !is_resolved || lists.iter().any(is_changed) {
        return Err(Diagnostic::error("a hole stands where only text can"));
    }
    for (node, _, index, whole, _) in lists {
        let at = program.first_field(node) + index;
        program.words[at] = whole;
    }
    mistakes.find(|it| it.severity() != Severity::Warning).map_or(Ok(()), Err)
}

impl Occurrence {
    /// Whether the hole is a whole phrase there, as a variable is, rather than a name within one.
    pub fn is_phrase(&self, program: &Program) -> bool {
        self.name.is_none_or(|name| {
            program.class(self.holder).fields.len() == 1
                && program.namespace(name) == Namespace::VARIABLE
        })
    }
}
