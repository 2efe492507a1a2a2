//! Applies the rules of a translator to a tree, from the root down.

use super::blame::{Firing, Firings};
use super::pattern::Form;
use super::reader::Reader;
use super::template::Quoter;
use super::{Hole, Rule, Template};
use crate::language::Element;
use crate::{Class, Diagnostic, Fault, Language, Node, Program, Step, deep, fault};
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

/// What the traversal needs to know of a class, in one word.
#[derive(Clone, Copy)]
struct Plan {
    /// The first rule that may match.
    first_rule: Option<u16>,
    /// A bit for each field that holds a child, unless there are lists of children or many fields.
    children: Option<u16>,
}

impl Plan {
    fn new(class: &Class, language: &Language, rules: &[Rule]) -> Plan {
        let first_rule = rules.iter().position(|rule| language.is_subclass(class, (rule.class)()));
        let mut holders =
            (0..).zip(class.fields).filter(|(_, it)| matches!(it.element, Element::Child(_)));
        let children = holders.try_fold(0, |bits, (index, field)| {
            Some(bits | 1u16.checked_shl(index).filter(|_| !field.many)?)
        });
        Plan { first_rule: first_rule.map(|rule| rule as u16), children }
    }
}

/// The context of a translator's rules. It dereferences to the [`Program`].
pub struct Rewriter<'a, S = ()> {
    program: &'a mut Program,
    /// The translator's own state.
    pub state: S,
    rules: &'static [Rule],
    bodies: &'a [Body<S>],
    /// By class.
    plans: Vec<Plan>,
    depth: usize,
    strict: bool,
    quoter: Quoter,
    /// How quoted patterns are read, and those that have been, by their addresses.
    patterns: Reader,
    forms: FxHashMap<usize, Form>,
    /// Whether a result gets the annotations of what it replaces, for a check that follows.
    keeps_annotations: bool,
    /// Nodes from here on were made by this pass.
    first_new: usize,
    /// The nodes that rules have had translated, and may put in their results as they are.
    finished: FixedBitSet,
    /// For each node met in the result of a rule: the node that the rule matched, and what the
    /// node met became.
    placed: FxHashMap<Node, (Node, Node)>,
    firings: Option<Firings>,
    /// The innermost rule that is running, and the node that it has matched.
    running: Option<(usize, Node)>,
}

/// Runs a translator. `bodies` are the functions of the rules of the step's pass.
pub fn rewrite<S: State>(
    program: &mut Program,
    step: &Step,
    bodies: &[Body<S>],
) -> Result<(), Diagnostic> {
    let (language, rules) = (program.language(), step.pass.rules.unwrap_or_default());
    let (source, target) = (step.pass.source_language()?, step.pass.target_language()?);
    let owner = source.with(step.pass.language(step.pass.when.as_slice())?);
    let mut cx = Rewriter {
        state: S::new(program),
        rules,
        bodies,
        plans: language
            .registry
            .classes
            .iter()
            .map(|class| Plan::new(class, language, rules))
            .collect(),
        depth: 0,
        strict: step.pass.strict,
        quoter: Quoter::new(Reader::new(target, language, None, owner), language, false),
        patterns: Reader::new(source, language, None, owner),
        forms: FxHashMap::default(),
        keeps_annotations: step.pass.leans_on_library(),
        first_new: program.node_count(),
        finished: FixedBitSet::new(),
        placed: FxHashMap::default(),
        firings: step.verified.then(Firings::default),
        running: None,
        program,
    };
    let root = Fault::catch(|| cx.visit(cx.program.root));
    cx.program.root = root.unwrap_or_else(|Fault(why)| {
        fault(cx.running.map_or(why.clone(), |(rule, _)| format!("in {}: {why}", rules[rule])))
    });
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
    pub fn instantiate(&mut self, template: &'static Template, fillings: &[Hole]) -> Node {
        let replaced = self.class(self.running.map_or(self.program.root, |it| it.1));
        let instance = self.quoter.instantiate(self.program, template, fillings, replaced);
        instance.unwrap_or_else(|error| fault(error.to_string())).root
    }

    #[doc(hidden)]
    pub fn quoted(&mut self, pattern: &'static Template, node: Node) -> Option<Vec<Hole>> {
        let form = self.forms.entry(std::ptr::from_ref(pattern).addr()).or_insert_with(|| {
            Form::read(self.program, &self.patterns, pattern)
                .unwrap_or_else(|error| fault(error.to_string()))
        });
        Some(form.fits(self.program, node)?.into_iter().map(|it| it.1).collect())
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
        match self.plans[self.class_id(node)] {
            Plan { first_rule: Some(rule), .. } => self.fire(rule.into(), node),
            Plan { children: Some(0), .. } => node,
            _ => self.visit_children(node),
        }
    }

    fn visit_children(&mut self, node: Node) -> Node {
        self.depth += 1;
        // Looking at the stack costs as much as visiting a node, and its reserve lasts many levels.
        let result = match self.depth.is_multiple_of(64) {
            true => deep(|| self.visit_fields(node)),
            false => self.visit_fields(node),
        };
        self.depth -= 1;
        result
    }

    #[inline(always)]
    fn visit_fields(&mut self, node: Node) -> Node {
        let Some(mut children) = self.plans[self.class_id(node)].children else {
            return Program::map_children(self, node, Self::visit);
        };
        let (first, mut result) = (self.first_field(node), node);
        while children != 0 {
            let field = children.trailing_zeros() as usize;
            children &= children - 1;
            let child = Node(self.words[first + field]);
            let translated = self.visit(child);
            if translated != child {
                if result == node {
                    result = self.duplicate(node);
                }
                let at = self.first_field(result) + field;
                self.words[at] = translated.0;
            }
        }
        result
    }

    #[inline(never)]
    fn fire(&mut self, rule: usize, node: Node) -> Node {
        let span = self.span(node);
        let origin = std::mem::replace(&mut self.origin, span);
        let result = deep(|| self.run(rule, node));
        self.origin = origin;
        if result == node && !self.finished.contains(node.index()) {
            return self.visit_children(node);
        }
        self.succeed(node, result);
        if self.keeps_annotations && result != node && self.referenced(result).is_empty() {
            self.merge_objects(node, result);
        }
        self.complete(result, node)
    }

    #[inline]
    fn run(&mut self, rule: usize, source: Node) -> Node {
        let (first_node, first_name) = (self.node_count(), self.name_count());
        let outer = self.running.replace((rule, source));
        let result = self.bodies[rule](self, source);
        self.running = outer;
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
