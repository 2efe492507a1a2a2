//! One-pass CPS conversion, after Danvy and Filinski: no administrative redexes, no continuation
//! for a tail call, and a join point rather than a copy of the context at `if`.
//!
//! `%add(f 1, 2)` becomes `do f(1) -> k where k(v) = let w = %add(v, 2) in jump return(w)`.

use nanoc_core::Span;
use nanoc_languages::atom::Atom;
use nanoc_languages::base::MixedKinds;
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::exception::{Raise, Try};
use nanoc_languages::flow::{Branch, Call, Compute, Continuation, Jump, Main, Table};
use nanoc_languages::join::{Goto, Join, Switch};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::letrec::{Definition, LetRec};
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::{CASTS, Perform};
use nanoc_languages::{cond::If, r#let::Let};
use rustc_hash::{FxHashMap, FxHashSet};

/// The fact that the program has `%casts`, so that even an immutable block may change.
#[derive(Clone)]
pub struct HasCasts;

/// Names every intermediate result and every continuation.
#[pass(kernel -> cps, strict)]
fn cps_convert(program: &mut Program) -> Result<(), Diagnostic> {
    let (mut raises, mut primitives) = (false, FxHashSet::default());
    program.each_node(program.root, |it| {
        raises |= program.is::<Raise>(it) || program.is::<Try>(it);
        primitives.extend(program.get::<Perform>(it).map(|it| it.primitive));
    });
    let has = |primitive: &str| primitives.contains(&Symbol::from(primitive));
    // A constant block never dies, which a weak block or a finaliser would show.
    let sees_deaths = has("make_weak") || has("add_finaliser");
    let keeps_blocks = has(CASTS.name) || sees_deaths;
    if has(CASTS.name) {
        program.record(MixedKinds);
        program.record(HasCasts);
    }
    if has("on_event") {
        super::safe_points::insert(program);
    }
    super::mark_raises::mark(program);
    let root = program.root;
    let handler = raises.then(|| program.unresolved("raise"));
    let (frames, aliases, constants) =
        (Vec::new(), FxHashMap::default(), keeps_blocks.then(FxHashSet::default));
    let mut cx = Converter { program, handler, frames, aliases, constants, sees_deaths };
    let (exits, body) = cx.body(root);
    program.root = program.add(Main { exits, body });
    Ok(())
}

/// What is done with the value of an expression in tail position.
#[derive(Clone, Copy)]
enum Context {
    Return(Name),
    /// It is tested, on behalf of the `if` at this span.
    Test {
        yes: Name,
        no: Name,
        span: Span,
    },
}

/// A term with a hole for whatever is converted next.
enum Frame {
    Compute(Name, Symbol, List<Node>),
    Functions(List<Node>),
    /// The hole is the body of a continuation of one parameter, and this is its scope.
    After(Name, Name, Node),
    /// The hole is the scope of a continuation, and this is its body.
    Within(Name, List<Name>, Node),
}

struct Converter<'a> {
    program: &'a mut Program,
    /// Where an exception goes from here, if the program has any.
    handler: Option<Name>,
    frames: Vec<(Frame, Span)>,
    /// The atoms that `let` gave a second name.
    aliases: FxHashMap<Name, Node>,
    /// In a program with casts or that sees deaths, the variables that name constants.
    constants: Option<FxHashSet<Name>>,
    /// Whether the program has weak blocks or finalisers.
    sees_deaths: bool,
}

holds_program!(mut Converter<'_>);

impl Converter<'_> {
    fn body(&mut self, expression: Node) -> (List<Name>, Node) {
        let (outer, exit) = (self.handler, self.fresh("return"));
        self.handler = outer.map(|_| self.fresh("raise"));
        let result = (self.exits(exit), self.term(expression, Context::Return(exit)));
        self.handler = outer;
        result
    }

    fn exits(&self, exit: Name) -> List<Name> {
        [exit].into_iter().chain(self.handler).collect()
    }

    fn function(&mut self, name: Name, function: Node) -> Node {
        let Fun { parameter, body } = self.read(function);
        let (parameters, (exits, body)) = (self.exports(parameter), self.body(body));
        self.at(function).add(Function { name, parameters, exits, body })
    }

    fn at(&mut self, node: Node) -> &mut Program {
        self.origin = self.span(node);
        self.program
    }

    fn push(&mut self, source: Node, frame: Frame) {
        let span = self.span(source);
        self.frames.push((frame, span));
    }

    /// A whole term for an expression: its tail, inside the frames that it needs.
    fn term(&mut self, expression: Node, context: Context) -> Node {
        let mark = self.frames.len();
        let tail = deep(|| self.tail(expression, context));
        self.frames.split_off(mark).into_iter().rfold(tail, |body, (frame, span)| {
            self.origin = span;
            match frame {
                Frame::Compute(name, primitive, operands) => {
                    self.add(Compute { name, primitive, operands, body })
                }
                Frame::Functions(functions) => self.add(Functions { functions, body }),
                Frame::After(name, result, scope) => self.add(Continuation {
                    name,
                    parameters: List::from_elem(result, 1),
                    scope,
                    body,
                }),
                Frame::Within(name, parameters, own) => {
                    self.add(Continuation { name, parameters, scope: body, body: own })
                }
            }
        })
    }

    fn tail(&mut self, expression: Node, context: Context) -> Node {
        let node = self.definitions(expression);
        if let Some(If { condition, yes, no }) = self.get(node) {
            return self.conditional(node, condition, [yes, no], context);
        }
        if let Some(Join { label, parameters, scope, body }) = self.get(node) {
            let body = self.term(body, context);
            self.push(node, Frame::Within(label, parameters, body));
            return self.term(scope, context);
        } else if let Some(Switch { index, arms }) = self.get(node) {
            let (index, arms) = (
                self.atom(index, None),
                arms.into_iter().map(|arm| self.term(arm, context)).collect(),
            );
            return self.at(node).add(Table { index, arms });
        } else if let Some(Goto { label, arguments }) = self.get(node) {
            let arguments = arguments.iter().map(|&it| self.atom(it, None)).collect();
            return self.at(node).add(Jump { target: label, arguments });
        }
        let exit = match context {
            Context::Return(exit) => exit,
            Context::Test { yes, no, span } => return self.test(node, yes, no, span),
        };
        if let Some(Apply { function, argument }) = self.get(node) {
            let (function, argument) = (self.atom(function, None), self.atom(argument, None));
            let call =
                Call { function, arguments: List::from_elem(argument, 1), exits: self.exits(exit) };
            self.at(node).add(call)
        } else if let Some(Try { body, name, handler }) = self.get(node) {
            let (catch, handler) = (self.fresh("catch"), self.term(handler, context));
            self.push(node, Frame::Within(catch, List::from_elem(name, 1), handler));
            let outer = self.handler.replace(catch);
            let body = self.term(body, context);
            self.handler = outer;
            body
        } else {
            let (target, value) = self
                .handler
                .zip(self.get(node))
                .map_or((exit, node), |(to, Raise { value })| (to, value));
            let arguments = List::from_elem(self.atom(value, None), 1);
            self.at(node).add(Jump { target, arguments })
        }
    }

    fn conditional(
        &mut self,
        node: Node,
        condition: Node,
        arms: [Node; 2],
        context: Context,
    ) -> Node {
        let condition = self.definitions(condition);
        if !self.is::<If>(condition) && !self.is::<Join>(condition) {
            let condition = self.atom(condition, None);
            let [yes, no] = arms.map(|arm| self.term(arm, context));
            return self.at(node).add(Branch { condition, yes, no });
        }
        let [no, yes] = [("no", arms[1]), ("yes", arms[0])].map(|(spelling, arm)| {
            let (name, body) = (self.fresh(spelling), self.term(arm, context));
            self.push(arm, Frame::Within(name, List::new(), body));
            name
        });
        let span = self.span(node);
        self.term(condition, Context::Test { yes, no, span })
    }

    fn test(&mut self, node: Node, yes: Name, no: Name, span: Span) -> Node {
        let condition = self.atom(node, None);
        self.origin = span;
        let [yes, no] = [yes, no].map(|target| self.add(Jump { target, arguments: List::new() }));
        match self.get(condition) {
            Some(Boolean { value }) => {
                if value {
                    yes
                } else {
                    no
                }
            }
            None => self.add(Branch { condition, yes, no }),
        }
    }

    /// Converts the definitions that an expression starts with, and returns what they are for.
    fn definitions(&mut self, mut node: Node) -> Node {
        loop {
            node = if let Some(Let { pattern, value, body }) = self.get(node) {
                let Bind { name } = self.read(pattern);
                let atom = self.atom(value, Some(name));
                self.aliases.insert(name, atom);
                body
            } else if let Some(LetRec { definitions, body }) = self.get(node) {
                let functions = definitions.into_iter().map(|definition| {
                    let Definition { name, function } = self.read(definition);
                    self.function(name, function)
                });
                let frame = Frame::Functions(functions.collect());
                self.push(node, frame);
                body
            } else {
                return node;
            };
        }
    }

    /// A cast may change any block, so inlining must not make a constant of one that is none yet.
    fn computation(&mut self, name: Name, primitive: Symbol, mut operands: List<Node>) -> Frame {
        let Some(constants) = &mut self.constants else {
            return Frame::Compute(name, primitive, operands);
        };
        let mut variables = operands.iter().filter_map(|&it| self.program.get::<Variable>(it));
        let is_constant = variables.all(|it| constants.contains(&it.name));
        match (primitive.as_str(), is_constant) {
            ("block" | "pair" | "unit" | "float" | "int32" | "int64" | "nativeint", true) => {
                constants.insert(name);
                return Frame::Compute(name, primitive, operands);
            }
            ("pair", false) => operands.insert(0, self.program.add(Integer { value: 0 })),
            ("block", false) => {}
            _ => return Frame::Compute(name, primitive, operands),
        }
        Frame::Compute(name, "mutable_block".into(), operands)
    }

    /// A field of the user's may be there only to keep a value alive, so in a program that sees
    /// deaths its block is hidden from the optimiser.
    fn kept_whole(&mut self, node: Node, name: Name, frame: Frame) -> (Name, Frame) {
        let is_new_block =
            matches!(frame, Frame::Compute(_, it, _) if it.as_str() == "mutable_block");
        if !self.sees_deaths || !is_new_block || !self.sources().is_own(self.span(node)) {
            return (name, frame);
        }
        self.push(node, frame);
        let (block, hidden) = (self.at(node).add(Variable { name }), self.fresh_like(name));
        (hidden, Frame::Compute(hidden, "opaque".into(), List::from_elem(block, 1)))
    }

    /// An atom for the value of an expression. A result that needs a name gets `name`, if given.
    fn atom(&mut self, expression: Node, name: Option<Name>) -> Node {
        let node = deep(|| self.definitions(expression));
        if self.is::<Atom>(node) {
            let alias =
                self.get(node).and_then(|Variable { name }| self.aliases.get(&name).copied());
            return alias.map_or(node, |atom| self.copy(atom));
        }
        let named =
            |cx: &mut Self, spelling: &str| name.unwrap_or_else(|| cx.at(node).fresh(spelling));
        let (name, frame) = if self.is::<Fun>(node) {
            let name = named(self, "lambda");
            (name, Frame::Functions(List::from_elem(self.function(name, node), 1)))
        } else if let Some(Perform { primitive, operands }) = self.get(node) {
            let operands = operands.iter().map(|&it| deep(|| self.atom(it, None))).collect();
            let name = named(self, "v");
            let frame = self.computation(name, primitive, operands);
            self.kept_whole(node, name, frame)
        } else {
            // The operands of a call are named outside the scope of its continuation.
            let is_call = self.is::<Apply>(node);
            let next = self.fresh(if is_call { "k" } else { "join" });
            let convert = if is_call { Self::tail } else { Self::term };
            let scope = deep(|| convert(self, node, Context::Return(next)));
            let name = named(self, "v");
            (name, Frame::After(next, name, scope))
        };
        self.push(node, frame);
        self.at(node).add(Variable { name })
    }
}
