//! Shrinking reductions, after Appel and Jim.
//!
//! `let fun f(x) -> r = let y = %add(x, 1) in jump r(y) in f(41) -> k` becomes `jump k(42)`.
//!
//! A round counts the uses of each variable, then rebuilds the program. A definition is rebuilt
//! after its scope, and only if the rebuilt scope still mentions it.

mod control;
mod facts;
mod fold;

use crate::cps::HasCasts;
use facts::{Facts, Known, Operand, Test};
use nanoc_languages::base::{BOOLEAN, FLOAT, FUNCTION, INTEGER, Meaning, WellTyped, tags, wrap};
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{Branch, Call, Compute, Continuation, Jump, Loop, Main, Table};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// Later rounds find little, and a bound keeps the time linear.
const ROUNDS: usize = 6;

/// Another round needs one reduction in the last for each so many nodes.
const YIELD: usize = 50;

/// A program this small is simplified as far as it goes.
const SMALL: usize = 4000;

/// A top-level function with more nodes gains nothing from being inlined outside a loop.
const SEPARATE: usize = 120;

/// Inlines what is used once, folds constants and drops what is unused.
#[pass(cps, level = 1)]
pub fn simplify(program: &mut Program) -> Result<(), Diagnostic> {
    let (Main { exits, body }, mut facts) = (program.read(program.root), Vec::new());
    let body = simplified(program, &mut facts, body, true);
    program.root = program.add(Main { exits, body });
    Ok(())
}

/// What one simplification leaves to the next, so that a small term takes little time.
pub type Scratch = Vec<Facts>;

/// Simplifies the body of the whole program, or of a function.
pub fn simplified(
    program: &mut Program,
    facts: &mut Scratch,
    mut body: Node,
    is_whole: bool,
) -> Node {
    let typed = program.fact::<WellTyped>().is_some();
    let blocks_may_change = !typed || program.fact::<HasCasts>().is_some();
    for _ in 0..ROUNDS {
        let (mut size, mut has_floats) = (0, !is_whole || !typed);
        facts.resize(program.name_count(), Facts::default());
        let mut touched = Vec::new();
        program.each_node(body, |node| {
            size += 1;
            program.each_use(node, |name| {
                touched.extend((facts[name.index()].uses == 0).then_some(name));
                facts[name.index()].uses += 1
            });
            if blocks_may_change && let Some(block) = fold::only_read(program, node) {
                facts[block.index()].reads += 1;
            }
            has_floats = has_floats
                || program
                    .get::<Compute>(node)
                    .is_some_and(|it| fold::makes_float(Primitive::named(it.primitive)));
        });
        let (needed, outcomes, depth, changes) = Default::default();
        let mut cx = Simplifier {
            program,
            facts,
            touched,
            needed,
            outcomes,
            depth,
            is_inside: !is_whole,
            typed,
            blocks_may_change,
            has_floats,
            changes,
        };
        body = cx.term(body);
        let Simplifier { touched, changes, .. } = cx;
        touched.into_iter().for_each(|name| facts[name.index()] = Facts::default());
        if changes == 0 || size > SMALL && changes * YIELD < size {
            break;
        }
    }
    body
}

struct Simplifier<'a> {
    program: &'a mut Program,
    facts: &'a mut Scratch,
    /// The variables whose facts are not blank.
    touched: Vec<Name>,
    /// For each enclosing group, the functions that are mentioned and not yet rebuilt.
    needed: Vec<Vec<Node>>,
    /// How the tests on the way here came out.
    outcomes: FxHashMap<Test, bool>,
    /// How many loops enclose this term.
    depth: u32,
    /// Whether this term comes from a function, rather than from the top level.
    is_inside: bool,
    typed: bool,
    /// Whether a cast may change a field that is read as if it were immutable.
    blocks_may_change: bool,
    has_floats: bool,
    changes: usize,
}

holds_program!(mut Simplifier<'_>);

impl Simplifier<'_> {
    fn term(&mut self, node: Node) -> Node {
        deep(|| {
            if let Some(compute) = self.get(node) {
                self.compute(node, compute)
            } else if let Some(jump) = self.get(node) {
                self.jump(node, jump)
            } else if let Some(continuation) = self.get(node) {
                self.continuation(node, continuation)
            } else if let Some(branch) = self.get(node) {
                self.branch(node, branch)
            } else if let Some(call) = self.get(node) {
                self.call(node, call)
            } else if let Some(functions) = self.get(node) {
                self.functions(node, functions)
            } else if let Some(table) = self.get(node) {
                self.table(node, table)
            } else {
                self.repeat(node, self.read(node))
            }
        })
    }

    fn compute(&mut self, node: Node, mut compute: Compute) -> Node {
        let (name, operation) = (compute.name, Primitive::named(compute.primitive));
        let values: List<Operand> = compute.operands.iter().map(|&it| self.operand(it)).collect();
        let fitting = self.typed
            || values
                .iter()
                .zip(operation.operands)
                .all(|(&it, sort)| sort.includes(self.sort(it)));
        if let Some(result) = fitting.then(|| self.fold(operation, &values)).flatten() {
            self.alias(name, result);
            return self.term(compute.body);
        } else if let Some(operands) = self.compared(operation, &values) {
            compute.operands = operands;
            self.overwrite(node, compute.clone());
        }
        self.define(name, Known::Result(node, operation));
        let body = self.term(compute.body);
        let harmless =
            fitting && !operation.partial && !matches!(operation.meaning, Meaning::Effect(_));
        if harmless && !self.facts[name.index()].mentioned {
            return body;
        }
        let operands = self.mention_all(node, &compute.operands);
        self.rebuilt(
            node,
            body == compute.body && operands == compute.operands,
            Compute { operands, body, ..compute },
        )
    }

    fn functions(&mut self, node: Node, Functions { functions: all, body }: Functions) -> Node {
        let group = self.needed.len();
        self.needed.push(Vec::new());
        for &function in &all {
            self.define(
                self.read::<Function>(function).name,
                Known::Function(function, group as u32, self.is_inside),
            );
        }
        let (body, mut kept) = (self.term(body), List::new());
        while let Some(old) = self.needed[group].pop() {
            let function: Function = self.read(old);
            let body = self.inside(|cx| cx.term(function.body));
            kept.push((
                function.name,
                self.rebuilt(old, body == function.body, Function { body, ..function }),
            ));
        }
        self.needed.pop();
        self.changes += all.len() - kept.len();
        kept.sort_unstable();
        let functions: List<Node> = kept.into_iter().map(|(_, function)| function).collect();
        if functions.is_empty() {
            body
        } else {
            self.rebuilt(node, false, Functions { functions, body })
        }
    }

    fn call(&mut self, node: Node, old: Call) -> Node {
        let exits: List<Name> = old.exits.iter().map(|&exit| self.target(exit)).collect();
        if let Operand::Name(callee) = self.operand(old.function)
            && let Facts { uses: 1, definition: Known::Function(only, _, is_local), .. } =
                self.facts[callee.index()]
            && (is_local
                || !self.is_inside
                || self.depth > 0
                || self.descendants(only).nth(SEPARATE).is_none())
            && !crate::cps::kept_frames::keeps_frame_at(self, only, node)
        {
            let Function { parameters, exits: own, body, .. } = self.read(only);
            own.into_iter()
                .zip(exits)
                .for_each(|(own, given)| self.substitute(own, Operand::Name(given)));
            self.attribute(body, node);
            return self.inside(|cx| cx.inline(&parameters, &old.arguments, body));
        }
        let (function, arguments) =
            (self.mention_all(node, &[old.function])[0], self.mention_all(node, &old.arguments));
        let new = Call {
            function,
            arguments,
            exits: exits.into_iter().map(|exit| self.mention(exit)).collect(),
        };
        self.rebuilt(node, new == old, new)
    }

    fn inside(&mut self, rebuild: impl FnOnce(&mut Self) -> Node) -> Node {
        let (was_inside, node) = (std::mem::replace(&mut self.is_inside, true), rebuild(self));
        self.is_inside = was_inside;
        node
    }

    fn inline(&mut self, parameters: &[Name], arguments: &[Node], body: Node) -> Node {
        parameters
            .iter()
            .zip(arguments)
            .for_each(|(&name, &atom)| self.substitute(name, self.operand(atom)));
        self.term(body)
    }

    /// The new form of a node, which is the node itself if nothing has changed.
    fn rebuilt(&mut self, node: Node, is_same: bool, form: impl nanoc_core::Concrete) -> Node {
        self.origin = self.span(node);
        if is_same { node } else { self.add(form) }
    }
}
