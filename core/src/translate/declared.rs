//! Runs the rules that `translator` declares, from the root down.
//!
//! The parts of the old tree in a result are translated in turn. So are the constructs in a template
//! that the pass removes, which lets a rule work down a list. A pass within one language tries its
//! rules once more on a node whose parts have changed, and leaves what templates make as it is.

use super::blame::{Firing, Firings};
use super::pattern::{Bindings, Form};
use super::reader::Reader;
use super::template::{Instance, Quoter};
use super::{Hole, Pattern, Rule, Template};
use crate::language::Element;
use crate::{Class, Diagnostic, Language, Node, Pass, Program, Step, deep, holds_program};
use rustc_hash::FxHashSet;

/// The rules of one translator, ready for one program.
#[derive(Clone)]
pub(crate) struct RuleSet {
    pub(super) pass: &'static Pass,
    rules: Vec<Ready>,
    quoter: Quoter,
}

#[derive(Clone)]
struct Ready {
    rule: &'static Rule,
    pattern: &'static Pattern,
    template: &'static Template,
    holes: Vec<&'static str>,
    form: Option<Form>,
    class: &'static Class,
}

impl RuleSet {
    pub fn new(program: &mut Program, pass: &'static Pass) -> Result<RuleSet, Diagnostic> {
        let (source, target, current) =
            (pass.source_language()?, pass.target_language()?, program.language());
        let owner = source.with(pass.language(pass.when.as_slice())?);
        let (patterns, mut rules) = (Reader::new(source, current, None, owner), Vec::new());
        for rule in pass.rules.unwrap_or_default() {
            let Some((pattern, template)) = &rule.declared else { continue };
            let form = match pattern {
                Pattern::Quoted(quoted) => Some(Form::read(program, &patterns, quoted)?),
                _ => None,
            };
            let class = form.as_ref().map_or((rule.class)(), |form| form.class(program));
            let holes = template.holes().into_iter().map(|it| it.0).collect();
            rules.push(Ready { rule, pattern, template, holes, form, class });
        }
        let quoter = Quoter::new(Reader::new(target, current, Some(source), owner), current, true);
        Ok(RuleSet { pass, rules, quoter })
    }

    /// The first rule that matches a node, and what it makes of that.
    pub(super) fn apply(
        &mut self,
        program: &mut Program,
        node: Node,
    ) -> Result<Option<(&'static Rule, Instance)>, Diagnostic> {
        let class = program.class(node);
        for ready in self
            .rules
            .iter()
            .filter(|it| program.language().is_subclass(class, it.class))
            .collect::<Vec<_>>()
        {
            if let Some(bindings) = ready.matches(program, node) {
                let span = program.span(node);
                let origin = std::mem::replace(&mut program.origin, span);
                let instance = self.quoter.instantiate(
                    program,
                    ready.template,
                    &ready.fillings(&bindings),
                    class,
                );
                program.origin = origin;
                return Ok(Some((ready.rule, instance?)));
            }
        }
        Ok(None)
    }

    /// Reads each template with fillings of the right kinds, before any program needs it.
    pub fn try_out(&mut self, program: &mut Program) -> Result<(), Diagnostic> {
        for ready in &self.rules {
            let mut bindings = ready.form.as_ref().map(|it| it.sample(program)).unwrap_or_default();
            ready.pattern.sample(program, Hole::Boolean(true), &mut bindings);
            let fillings = ready.fillings(&bindings);
            // What kind of token a text is shows only in the text.
            if !fillings.iter().flat_map(Hole::elements).any(|it| matches!(it, Hole::Text(_))) {
                self.quoter.parse(program, ready.template, &fillings, ready.class)?;
            }
        }
        Ok(())
    }
}

impl Ready {
    fn matches(&self, program: &Program, node: Node) -> Option<Bindings> {
        let mut bindings = Bindings::new();
        match &self.form {
            Some(form) => form.fits(program, node),
            None => {
                self.pattern.fits(program, &Hole::Node(node), &mut bindings).then_some(bindings)
            }
        }
    }

    fn fillings(&self, bindings: &Bindings) -> Vec<Hole> {
        let filling = |hole: &&str| bindings.iter().find(|it| it.0 == *hole).map(|it| it.1.clone());
        self.holes.iter().filter_map(filling).collect()
    }
}

/// How far rules may go on rewriting their own results.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    depth: usize,
    nodes: usize,
}

impl Limits {
    pub fn of(program: &Program) -> Limits {
        let size = program.descendants(program.root).count();
        Limits { depth: 1000 + 10 * size, nodes: program.node_count() + 2_000_000 + 200 * size }
    }

    /// Whether so much has been made for other reasons that they should be set anew.
    pub fn are_near(&self, program: &Program) -> bool {
        program.node_count() + 1_000_000 > self.nodes
    }

    pub fn check(
        &self,
        program: &Program,
        depth: usize,
        pass: &Pass,
        rule: &Rule,
        node: Node,
    ) -> Result<(), Diagnostic> {
        let problem = if depth > self.depth {
            "does not end: it goes on making what it has to translate"
        } else if program.node_count() > self.nodes {
            "does not end, or copies too much: it has made millions of nodes"
        } else {
            return Ok(());
        };
        Err(pass
            .mistake(problem)
            .at(program.span(node))
            .note(format!("the last was {rule}"))
            .in_file(rule.site))
    }
}

/// Runs a translator whose rules are declared.
pub fn rewrite_as_declared(program: &mut Program, step: &Step) -> Result<(), Diagnostic> {
    let (rules, limits) = (RuleSet::new(program, step.pass)?, Limits::of(program));
    let is_annotation = |class| step.input.superclasses(class).any(|it| it.annotation);
    let mut cx = Run {
        visits_annotations: rules.rules.iter().any(|it| is_annotation(it.class)),
        source: step.pass.source_language()?,
        target: step.pass.target_language()?,
        firings: Firings::default(),
        depth: 0,
        failure: None,
        program,
        rules,
        limits,
    };
    cx.program.root = cx.visit(cx.program.root);
    let Run { firings, failure, .. } = cx;
    program.record(firings);
    failure.map_or(Ok(()), Err)
}

struct Run<'a> {
    program: &'a mut Program,
    rules: RuleSet,
    source: &'static Language,
    target: &'static Language,
    visits_annotations: bool,
    firings: Firings,
    limits: Limits,
    /// How many results of rules are being translated.
    depth: usize,
    /// After one, nothing more is translated.
    failure: Option<Diagnostic>,
}

holds_program!(mut Run<'_>);

impl Run<'_> {
    fn visit(&mut self, node: Node) -> Node {
        if self.failure.is_some() {
            return node;
        }
        self.visit_annotations(node);
        if let Some(Instance { root, parts }) = self.fire(node) {
            self.depth += 1;
            let result = self.finish(root, &parts);
            self.depth -= 1;
            return result;
        }
        let carried = Program::map_children(self, node, |cx, child| deep(|| cx.visit(child)));
        let is_worth_retrying = carried != node && self.rules.pass.target.is_empty();
        is_worth_retrying.then(|| self.fire(carried)).flatten().map_or(carried, |it| it.root)
    }

    fn visit_annotations(&mut self, node: Node) {
        if self.visits_annotations {
            let old = self.referenced(node);
            let new: Vec<Node> = old.into_iter().map(|it| deep(|| self.visit(it))).collect();
            let mut new = new.into_iter();
            self.map_referenced(node, |_, old| new.next().unwrap_or(old));
        }
    }

    fn fire(&mut self, node: Node) -> Option<Instance> {
        self.try_to_fire(node).map_err(|error| _ = self.failure.get_or_insert(error)).ok()?
    }

    fn try_to_fire(&mut self, source: Node) -> Result<Option<Instance>, Diagnostic> {
        let (first_node, first_name) = (self.node_count(), self.name_count());
        let Some((rule, instance)) = self.rules.apply(self.program, source)? else {
            return Ok(None);
        };
        self.limits.check(self.program, self.depth, self.rules.pass, rule, source)?;
        self.merge_objects(source, instance.root);
        self.succeed(source, instance.root);
        let (nodes, names) = (first_node..self.node_count(), first_name..self.name_count());
        self.firings.push(Firing { rule, source, nodes, names });
        Ok(Some(instance))
    }

    /// Translates what is left to translate in the result of a rule.
    fn finish(&mut self, node: Node, parts: &FxHashSet<Node>) -> Node {
        let class = self.class(node);
        if parts.contains(&node)
            || self.source.has(class) && !self.target.has(class) && self.is_removed(class)
        {
            return deep(|| self.visit(node));
        }
        for (index, _) in
            class.fields.iter().enumerate().filter(|it| matches!(it.1.element, Element::Child(_)))
        {
            for at in self.elements(node, index) {
                self.words[at] = deep(|| self.finish(Node(self.words[at]), parts)).0;
            }
        }
        node
    }

    fn is_removed(&self, class: &Class) -> bool {
        let registry = self.source.registry;
        self.rules.pass.source_layers(registry).any(|layer| layer == registry.owners[class.id()])
    }
}
