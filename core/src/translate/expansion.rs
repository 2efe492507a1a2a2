//! Looks at what a declared rule will make of a node, without changing the program. A construct
//! that has no rule of its own for some check gets that of its expansion.

use super::RuleSet;
use super::declared::Limits;
use crate::{Class, Diagnostic, Language, Node, Pass, Program, Site};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::DerefMut;

/// What a rule makes of a node. The node's own parts are in it, and all else is new.
#[derive(Clone, Copy)]
pub struct Expansion {
    /// The whole of it.
    pub root: Node,
    /// The nodes from here on were made for it.
    pub first_new: usize,
    /// The target of the translator.
    pub target: &'static Language,
    /// Where the rule is written.
    pub site: Site,
}

/// The fact of the expansions so far.
#[derive(Clone, Default)]
struct Expansions {
    rules: Vec<RuleSet>,
    roots: FxHashMap<Node, Node>,
    limits: Option<Limits>,
    depth: usize,
}

impl Language {
    /// The passes that remove the layer of a class, the likeliest first.
    fn removers(&self, class: &Class) -> Vec<&'static Pass> {
        let (registry, mut passes) = (self.registry, self.registry.passes.clone());
        let removes =
            |pass: &Pass| pass.source_layers(registry).any(|it| it == registry.owners[class.id()]);
        passes.retain(|pass| !pass.target.is_empty() && removes(pass));
        passes.sort_by_key(|pass| {
            (pass.fallback, pass.leans_on_library() != self.library().is_some())
        });
        passes
    }

    /// The languages that the layer of a class is lowered to.
    #[doc(hidden)]
    pub fn lowerings(&self, class: &Class) -> Vec<&'static Language> {
        self.removers(class).into_iter().filter_map(|pass| pass.target_language().ok()).collect()
    }

    fn expanders(&self, class: &Class) -> Vec<&'static Pass> {
        let mut passes = self.removers(class);
        let has_rule = |pass: &&Pass| {
            let rules = pass.rules.unwrap_or_default();
            rules.iter().any(|rule| rule.declared.is_some() && rule.may_consume(self, class))
        };
        passes.retain(has_rule);
        passes
    }

    /// Whether a declared rule may remove a node of this class.
    #[doc(hidden)]
    pub fn expands(&self, class: &Class) -> bool {
        !self.expanders(class).is_empty()
    }
}

impl Program {
    /// Runs `look` on the expansion of a node, if a declared rule matches that.
    #[doc(hidden)]
    pub fn with_expansion<Context: DerefMut<Target = Program>, T>(
        cx: &mut Context,
        node: Node,
        look: impl FnOnce(&mut Context, Expansion) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        let mut known: Expansions = std::mem::take(cx.fact_mut());
        let expanded = known.expand(cx, node);
        known.depth += 1;
        cx.record(known);
        let outcome = expanded.and_then(|found| {
            let Some((expansion, saved)) = found else { return Ok(None) };
            let outcome = look(cx, expansion);
            saved.into_iter().for_each(|(part, model)| cx.reset_objects(model, part));
            outcome.map(Some)
        });
        cx.fact_mut::<Expansions>().depth -= 1;
        outcome
    }

    /// The expansion of a node, if it has been looked at.
    #[doc(hidden)]
    pub fn known_expansion(&self, node: Node) -> Option<Node> {
        self.fact::<Expansions>()?.roots.get(&node).copied()
    }
}

/// Parts to which a template may have given annotations, each with a copy that has the old ones.
type Saved = Vec<(Node, Node)>;

impl Expansions {
    fn expand(
        &mut self,
        program: &mut Program,
        node: Node,
    ) -> Result<Option<(Expansion, Saved)>, Diagnostic> {
        if self.depth == 0 && self.limits.is_none_or(|it| it.are_near(program)) {
            self.limits = Some(Limits::of(program));
        }
        for pass in program.language().expanders(program.class(node)) {
            let position = self.rules.iter().position(|it| std::ptr::eq(it.pass, pass));
            if position.is_none() {
                self.rules.push(RuleSet::new(program, pass)?);
            }
            let (position, saved) =
                (position.unwrap_or(self.rules.len() - 1), save_parts(program, node));
            let first_new = program.node_count();
            let Some((rule, instance)) = self.rules[position].apply(program, node)? else {
                continue;
            };
            self.limits
                .iter()
                .try_for_each(|it| it.check(program, self.depth, pass, rule, node))?;
            self.roots.insert(node, instance.root);
            attribute_to_parts(program, instance.root, &instance.parts);
            let expansion = Expansion {
                root: instance.root,
                first_new,
                target: pass.target_language()?,
                site: rule.site,
            };
            return Ok(Some((expansion, saved)));
        }
        Ok(None)
    }
}

/// The children of a node, and theirs where they are only parts of its construct.
fn save_parts(program: &mut Program, node: Node) -> Saved {
    let children = program.children(node);
    let grandchildren: Vec<Node> = children.iter().flat_map(|&it| program.children(it)).collect();
    children.into_iter().chain(grandchildren).map(|part| (part, program.duplicate(part))).collect()
}

/// Where a template only names a part, as `let x = $base in` does, the uses of that name get the
/// part's place in the source. A message about them then points at what the user wrote.
fn attribute_to_parts(program: &mut Program, root: Node, parts: &FxHashSet<Node>) {
    let (mut pending, mut spans) = (vec![root], FxHashMap::default());
    while let Some(node) = pending.pop() {
        if parts.contains(&node) {
            continue;
        }
        let children = program.children(node);
        if let [binder, value, ..] = children[..]
            && let [name] = program.exports(binder)[..]
            && parts.contains(&value)
        {
            spans.insert(name, program.span(value));
        }
        if let [name] = program.uses(node)[..]
            && let Some(&span) = spans.get(&name)
        {
            program.set_span(node, span);
        }
        pending.extend(children);
    }
}
