//! Turns views into tests and functions. With `view Succ (n : t) : t = n + 1 where n >= 0`,
//!
//! `match x with Succ k -> a | _ -> b` becomes
//! `join (let k = x - 1 in if k >= 0 then a else goto next()) with next() -> b`.
//!
//! The whole program is known, so a signature costs nothing. A small view that is not recursive is
//! expanded where it is used, and allocates only what it builds. Each mode of another is a function. It
//! returns a block of its unknowns or 0, or, if it iterates, takes a function to call with each solution.

mod patterns;
mod steps;

use crate::solve::Catalogue;
use crate::solve::plan::Mode;
use crate::syntax::*;
use nanoc_languages::definition::{Binding, Recursive};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::matching::{Arm, Constant, Match};
use nanoc_languages::ml::Local;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::{Constructor, Constructors, Tagged, spread};
use nanoc_languages::{join::Goto, join::Join, r#let::Let, primitive::Perform, unit::Unit};
use rustc_hash::FxHashMap;

/// Turns views and their uses into plain definitions and matches.
#[pass(
    view-terms -> lc + let + cond + unit + exception + join + primitive,
    after = "flatten-modules",
    before = "lower-labels"
)]
fn lower_views(program: &mut Program) -> Result<(), Diagnostic> {
    let Lowered { mut catalogue, functions } = std::mem::take(program.fact_mut());
    restore_constructors(program);
    catalogue.add_flat(program)?;
    let (root, (expressions, sizes)) = (program.root, Default::default());
    let mut cx = Lowerer { program, catalogue: &catalogue, functions, expressions, sizes };
    cx.root = cx.lower(root);
    let functions = cx.functions;
    program.record(Lowered { catalogue, functions });
    Ok(())
}

/// The fact of what the earlier phrases of a session have defined.
#[derive(Clone, Default)]
struct Lowered {
    catalogue: Catalogue,
    /// The modes that are functions.
    functions: FxHashMap<(Name, Mode), Name>,
}

/// A view of a signature may have turned out to be a constructor.
fn restore_constructors(cx: &mut Program) {
    for node in cx.descendants(cx.root).collect::<Vec<_>>() {
        let is_constructor = |name| Constructors::find(cx, name).is_some();
        if let Some(Viewed { name, argument }) =
            cx.get::<Viewed>(node).filter(|it| is_constructor(it.name))
        {
            cx.overwrite(node, Tagged { name, argument });
        } else if let Some(Viewing { name, argument }) =
            cx.get::<Viewing>(node).filter(|it| is_constructor(it.name))
        {
            cx.origin = cx.span(node);
            match argument.map(|it| (cx.add(Constructor { name }), it)) {
                Some((function, argument)) => cx.overwrite(node, Apply { function, argument }),
                None => cx.overwrite(node, Constructor { name }),
            }
        }
    }
}

struct Lowerer<'a> {
    program: &'a mut Program,
    catalogue: &'a Catalogue,
    functions: FxHashMap<(Name, Mode), Name>,
    /// The Mini-Caml within terms, lowered. Each use gets a copy.
    expressions: FxHashMap<Node, Node>,
    /// How many steps each mode comes to when it is expanded.
    sizes: FxHashMap<(Name, Mode), usize>,
}

holds_program!(mut Lowerer<'_>);

type Wrapper = Box<dyn FnOnce(&mut Program, Node) -> Node>;

/// Code with a hole at its end, for what happens on success.
#[derive(Default)]
struct Around(Vec<Wrapper>);

impl Around {
    fn push(&mut self, wrapper: impl FnOnce(&mut Program, Node) -> Node + 'static) {
        self.0.push(Box::new(wrapper));
    }

    fn define(&mut self, name: Name, value: Node) {
        self.push(move |cx, body| {
            let pattern = cx.add(Bind { name });
            cx.add(Let { pattern, value, body })
        });
    }

    fn close(self, cx: &mut Program, body: Node) -> Node {
        self.0.into_iter().rfold(body, |body, wrapper| wrapper(cx, body))
    }
}

/// The label to go to on failure. Without one the code iterates, and just returns.
type Failure = Option<Name>;

impl Lowerer<'_> {
    fn lower(&mut self, node: Node) -> Node {
        let span = self.span(node);
        let outer = std::mem::replace(&mut self.origin, span);
        let lowered = deep(|| self.lower_here(node));
        self.origin = outer;
        lowered
    }

    fn lower_here(&mut self, node: Node) -> Node {
        let catalogue = self.catalogue;
        let is_declaration =
            |it: &Local| self.is::<Views>(it.item) || self.is::<Invariant>(it.item);
        if let Some(Local { item, body }) = self.get(node).filter(is_declaration) {
            let (functions, body) = (self.define_functions(item), self.lower(body));
            functions.map_or(body, |item| self.add(Local { item, body }))
        } else if let Some(ViewMatch { is_handler, subject, arms }) = self.get(node) {
            self.matching(is_handler, subject, &arms)
        } else if let Some(Viewing { name, argument }) = self.get(node) {
            self.viewing(name, argument)
        } else if self.is::<Holds>(node) {
            self.truth(|cx, around, failure| {
                _ = cx.run(&catalogue.plans[&node], &[], around, failure)
            })
        } else if let Some(Query { body, .. }) = self.get(node) {
            let (plan, mut around) = (&catalogue.plans[&node], Around::default());
            let failure = self.is::<Only>(node).then(|| self.fresh("unsolved"));
            let found = self.run(plan, &[], &mut around, failure);
            plan.unknowns
                .iter()
                .for_each(|&(name, slot)| around.define(name, self.variable(found[slot])));
            let body = self.lower(body);
            let scope = around.close(self, body);
            failure.map_or(scope, |label| self.or_fail(scope, label))
        } else {
            Program::map_children(self, node, Self::lower)
        }
    }

    fn define_functions(&mut self, node: Node) -> Option<Node> {
        let (catalogue, mut all) = (self.catalogue, Vec::new());
        for name in self.exports(node) {
            let view = &catalogue.views[&name];
            for &mode in view.modes.iter().filter(|it| view.bodies.contains_key(it)) {
                if !self.is_expanded(name, mode) {
                    let word =
                        self.text(name).to_lowercase().replace(crate::declare::EQUALITY, "equal");
                    let function = self.fresh(word.as_str());
                    self.functions.insert((name, mode), function);
                    all.push((view, mode, function));
                }
            }
        }
        let binding = |(view, mode, name): (&crate::solve::View, Mode, Name)| {
            let [knowns, unknowns] = mode.slots(view.formals.len());
            let inputs: Vec<(usize, Name)> =
                knowns.into_iter().map(|it| (it, self.fresh_like(view.formals[it].0))).collect();
            let (label, mut around) =
                (self.fresh(if mode.iterates { "each" } else { "none" }), Around::default());
            let found = self.run(
                &view.bodies[&mode],
                &inputs,
                &mut around,
                (!mode.iterates).then_some(label),
            );
            let (mut parameters, outputs): (Vec<Name>, Vec<Name>) = (
                inputs.iter().map(|it| it.1).collect(),
                unknowns.iter().map(|&it| found[it]).collect(),
            );
            let body = if mode.iterates {
                parameters.push(label);
                let call = self.call(label, &outputs);
                around.close(self, call)
            } else {
                let (tag, none) = (self.add(Integer { value: 0 }), self.add(Integer { value: 0 }));
                let mut operands: List<Node> =
                    [tag].into_iter().chain(outputs.iter().map(|&it| self.variable(it))).collect();
                operands.extend(outputs.is_empty().then(|| self.add(Unit {})));
                let block = self.perform("block", &operands);
                let scope = around.close(self, block);
                self.add(Join { scope, label, parameters: List::new(), body: none })
            };
            let binding = Binding {
                pattern: self.add(Bind { name }),
                value: function(self, &parameters, body),
            };
            self.add(binding)
        };
        let bindings: List<Node> = all.into_iter().map(binding).collect();
        (!bindings.is_empty()).then(|| self.add(Recursive { bindings }))
    }

    fn viewing(&mut self, name: Name, argument: Option<Node>) -> Node {
        let (view, mut around) = (&self.catalogue.views[&name], Around::default());
        let arguments = spread(self, view.formals.len() - usize::from(view.has_result), argument);
        let inputs: Vec<Name> = arguments.iter().map(|_| self.fresh("argument")).collect();
        inputs
            .iter()
            .zip(arguments)
            .rev()
            .for_each(|(&input, it)| around.define(input, self.lower(it)));
        let body = if view.has_result {
            let (label, mut inner) = (self.fresh("unsolved"), Around::default());
            let result = self.invoke(name, view.forwards(), &inputs, &mut inner, Some(label))[0];
            let result = self.variable(result);
            let scope = inner.close(self, result);
            self.or_fail(scope, label)
        } else {
            self.truth(|cx, around, failure| {
                _ = cx.invoke(name, view.forwards(), &inputs, around, failure)
            })
        };
        around.close(self, body)
    }

    /// Whether some code succeeds.
    fn truth(&mut self, code: impl FnOnce(&mut Self, &mut Around, Failure)) -> Node {
        let (label, mut around) = (self.fresh("refuted"), Around::default());
        code(self, &mut around, Some(label));
        let [yes, body] = [true, false].map(|value| self.add(Boolean { value }));
        let scope = around.close(self, yes);
        self.add(Join { scope, label, parameters: List::new(), body })
    }

    fn or_fail(&mut self, scope: Node, label: Name) -> Node {
        let body = self.match_failure();
        self.add(Join { scope, label, parameters: List::new(), body })
    }

    /// A match that has no case for its subject.
    fn match_failure(&mut self) -> Node {
        let [subject, literal, body] = [false, true, true].map(|value| self.add(Boolean { value }));
        let pattern = self.add(Constant { literal });
        let arms = List::from_elem(self.add(Arm { pattern, guard: None, body }), 1);
        self.add(Match { subject, arms })
    }

    fn variable(&mut self, name: Name) -> Node {
        self.add(Variable { name })
    }

    fn variables(&mut self, names: &[Name]) -> List<Node> {
        names.iter().map(|&name| self.variable(name)).collect()
    }

    fn perform(&mut self, primitive: &str, operands: &[Node]) -> Node {
        self.add(Perform { primitive: primitive.into(), operands: operands.into() })
    }

    fn apply(&mut self, function: Name, arguments: &[Node]) -> Node {
        let function = self.variable(function);
        arguments
            .iter()
            .fold(function, |function, &argument| self.add(Apply { function, argument }))
    }

    /// A function without parameters takes `()`.
    fn call(&mut self, function: Name, arguments: &[Name]) -> Node {
        let mut arguments = self.variables(arguments);
        arguments.extend(arguments.is_empty().then(|| self.add(Unit {})));
        self.apply(function, &arguments)
    }
}

fn function(cx: &mut Program, parameters: &[Name], body: Node) -> Node {
    let nothing = parameters.is_empty().then(|| cx.fresh("_"));
    parameters.iter().copied().chain(nothing).rfold(body, |body, name| {
        let parameter = cx.add(Bind { name });
        cx.add(Fun { parameter, body })
    })
}

fn fail(cx: &mut Program, failure: Failure) -> Node {
    match failure {
        Some(label) => cx.add(Goto { label, arguments: List::new() }),
        None => cx.add(Unit {}),
    }
}
