//! Applies the rules of a translator to a tree, from the root down.

use super::Rule;
use super::blame::{Firing, Firings};
use super::template::Parsed;
use crate::language::Element;
use crate::{Diagnostic, Language, Node, Program, Step, deep, fault};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::ops::{Deref, DerefMut};

/// What a translator knows beyond the node at hand.
pub trait State: Sized {
    /// The state before the first rule runs.
    fn new(program: &Program) -> Self;
}

impl State for () {
    fn new(_: &Program) {}
}

type Body<S> = fn(&mut Rewriter<S>, Node) -> Node;

/// The context of a translator's rules. It dereferences to the [`Program`].
pub struct Rewriter<'a, S = ()> {
    pub(super) program: &'a mut Program,
    /// The translator's own state.
    pub state: S,
    rules: &'static [Rule],
    bodies: &'a [Body<S>],
    /// For each class, the first rule that may match it.
    first_rules: Vec<Option<u16>>,
    strict: bool,
    /// The language that templates are written in.
    pub(super) target: &'static Language,
    pub(super) templates: FxHashMap<usize, Parsed>,
    /// Nodes from here on were made by this pass.
    first_new: usize,
    /// The nodes that rules have had translated, and may put in their results as they are.
    finished: FixedBitSet,
    /// For each node met in the result of a rule: the node that the rule matched, and what the
    /// node met became.
    placed: FxHashMap<Node, (Node, Node)>,
    firings: Option<Firings>,
}

/// Runs a translator. `bodies` are the functions of the rules of the step's pass.
pub fn rewrite<S: State>(
    program: &mut Program,
    step: &Step,
    bodies: &[Body<S>],
) -> Result<(), Diagnostic> {
    let (language, rules) = (program.language(), step.pass.rules.unwrap_or_default());
    let first_rule = |class| {
        let found = rules.iter().position(|rule| language.is_subclass(class, (rule.class)()));
        found.map(|rule| rule as u16)
    };
    let mut cx = Rewriter {
        state: S::new(program),
        rules,
        bodies,
        first_rules: language.registry.classes.iter().map(|class| first_rule(class)).collect(),
        strict: step.pass.strict,
        target: step.pass.target_language()?,
        templates: FxHashMap::default(),
        first_new: program.node_count(),
        finished: FixedBitSet::new(),
        placed: FxHashMap::default(),
        firings: step.verified.then(Firings::default),
        program,
    };
    cx.program.root = cx.visit(cx.program.root);
    let firings = cx.firings.take().unwrap_or_default();
    program.record(firings);
    Ok(())
}

impl<S> Rewriter<'_, S> {
    /// Translates a node now. Rules seldom need to: what they return is translated afterwards.
    pub fn translate(&mut self, node: Node) -> Node {
        let result = self.visit(node);
        self.mark_finished(result)
    }

    /// Translates the children of a node and keeps the node itself, as if no rule matched.
    pub fn carry(&mut self, node: Node) -> Node {
        let result = self.visit_children(node);
        self.mark_finished(result)
    }

    #[doc(hidden)]
    #[inline]
    pub fn next_rule(&mut self, tried: usize, node: Node) -> Node {
        let (language, class) = (self.language(), self.class(node));
        let matches = |&rule: &usize| language.is_subclass(class, (self.rules[rule].class)());
        match (tried + 1..self.rules.len()).find(matches) {
            Some(rule) => self.run(rule, node),
            None if self.strict => {
                fault(format!("the translator is strict, and no rule matches this {class}"))
            }
            None => node,
        }
    }

    /// Rules may take a translated node apart, so its children count as translated too.
    fn mark_finished(&mut self, node: Node) -> Node {
        let mut pending = vec![node];
        self.finished.grow(self.program.node_count());
        while let Some(next) = pending.pop() {
            if !self.finished.put(next.index()) {
                pending.extend(self.children(next));
            }
        }
        node
    }

    #[inline]
    fn visit(&mut self, node: Node) -> Node {
        match self.first_rules[self.class_id(node)] {
            None => self.visit_children(node),
            Some(rule) => self.fire(rule.into(), node),
        }
    }

    fn visit_children(&mut self, node: Node) -> Node {
        Program::map_children(self, node, |cx, child| {
            let is_leaf = cx.class(child).is_leaf && cx.first_rules[cx.class_id(child)].is_none();
            if is_leaf { child } else { deep(|| cx.visit(child)) }
        })
    }

    #[inline]
    fn fire(&mut self, rule: usize, node: Node) -> Node {
        let span = self.span(node);
        let origin = std::mem::replace(&mut self.origin, span);
        let result = deep(|| self.run(rule, node));
        self.origin = origin;
        if result == node && !self.finished.contains(node.index()) {
            return self.visit_children(node);
        }
        self.complete(result, node)
    }

    #[inline]
    fn run(&mut self, rule: usize, source: Node) -> Node {
        let (first_node, first_name) = (self.node_count(), self.name_count());
        let result = self.bodies[rule](self, source);
        if let Some(firings) = self.firings.as_mut().filter(|_| result != source) {
            let (nodes, names) =
                (first_node..self.program.node_count(), first_name..self.program.name_count());
            firings.push(Firing { rule: &self.rules[rule], source, nodes, names });
        }
        result
    }

    /// Translates the old subtrees inside the result of the rule for `source`. A subtree that the
    /// rule used twice is copied.
    fn complete(&mut self, node: Node, source: Node) -> Node {
        if let Some(&(_, first)) = self.placed.get(&node).filter(|(owner, _)| *owner == source) {
            return self.copy(first);
        }
        let result = if self.finished.contains(node.index()) {
            node
        } else if node == source {
            self.visit_children(node)
        } else if node.index() < self.first_new {
            deep(|| self.visit(node))
        } else {
            for (index, field) in self.class(node).fields.iter().enumerate() {
                for at in self
                    .elements(node, index)
                    .filter(|_| matches!(field.element, Element::Child(_)))
                {
                    self.words[at] = deep(|| self.complete(Node(self.words[at]), source)).0;
                }
            }
            node
        };
        self.placed.insert(node, (source, result));
        result
    }
}

impl<S> Deref for Rewriter<'_, S> {
    type Target = Program;

    #[inline]
    fn deref(&self) -> &Program {
        self.program
    }
}

impl<S> DerefMut for Rewriter<'_, S> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Program {
        self.program
    }
}
