//! The evaluator that all languages share.
//!
//! Binders are unique and closures are flat, so each variable needs only one cell. Binding saves
//! the cell's old value on a trail, and the end of an evaluation or a tail call puts it back.

use super::closure::Group;
use super::release::Waiting;
use super::value::Form;
use super::{
    Abstraction, BLOCK, BOOLEAN, Computation, FUNCTION, INTEGER, Meaning, Primitive, Sort, System,
    UNIT, Value, wrap,
};
use crate::prelude::*;
use nanoc_core::{FreeVariables, Table};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type Case = fn(&mut Evaluator, Node) -> Outcome;

/// Takes one step in a [`Computation`]. A language without a case for some construct is lowered
/// until it can be evaluated.
pub static EVALUATE: Operator<Case> =
    Operator::<Case>::new("evaluate", "base", Computation::class).optional();

/// Starts a call of an [`Abstraction`]. The case takes each [`Evaluator::argument`], last first.
pub static ENTER: Operator<Case> =
    Operator::<Case>::new("enter", "base", Abstraction::class).optional();

/// What a case of [`EVALUATE`] returns.
pub type Outcome = Result<Next, Stop>;

/// How an evaluation goes on. Going on through this, not by recursion, keeps tail calls free.
pub struct Next(Value);

impl Next {
    /// It is over.
    #[inline]
    pub fn done(value: Value) -> Next {
        Next(value)
    }

    /// Its value is that of another node.
    #[inline]
    pub fn goto(node: Node) -> Next {
        Next(Value::label(node))
    }
}

/// A sign that an evaluation has no value. [`Evaluator::reason`] says why.
#[derive(Debug)]
pub struct Stop(());

/// Why an evaluation has no value.
#[non_exhaustive]
pub enum Reason {
    /// The program went wrong. The text is the whole message.
    Error(Box<str>),
    /// An exception is on its way to a handler.
    Raise(Value),
    /// The program ended itself, with this status.
    Exit(u8),
    /// The output cannot be written.
    Output(std::io::Error),
}

impl std::fmt::Display for Reason {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Reason::Error(message) => out.write_str(message),
            Reason::Raise(exception) => {
                write!(out, "run-time error: uncaught exception {exception}")
            }
            Reason::Exit(status) => write!(out, "the program exited with status {status}"),
            Reason::Output(error) => {
                write!(out, "run-time error: cannot write the output: {error}")
            }
        }
    }
}

/// The variables of an evaluation. An interactive session keeps them from phrase to phrase.
#[derive(Default)]
pub struct Store {
    pub(super) cells: Vec<Value>,
    pub(super) trail: Vec<(Name, Value)>,
    pub(super) free: FreeVariables,
    pub(super) groups: FxHashMap<Node, Rc<Group>>,
    /// Whether booleans and unit are integers, and a pair is like any other block.
    is_like_ocaml: bool,
    pub(super) collector: super::collector::Collector,
}

/// The context of [`EVALUATE`].
pub struct Evaluator<'a> {
    pub(super) program: &'a Program,
    pub(super) store: Store,
    pub(crate) system: &'a mut dyn System,
    /// What a stack overflow raises, if it can be caught.
    pub(crate) overflow: Option<Value>,
    /// The function that gets an uncaught exception.
    pub(crate) last_resort: Option<Value>,
    pub(crate) globals: FxHashMap<i64, Value>,
    pub(super) waiting: Waiting,
    constants: Vec<Option<Value>>,
    steps: &'static Table<Case>,
    entries: &'static Table<Case>,
    /// The arguments of the prepared call, and then its function.
    arguments: Vec<Value>,
    reason: Option<Reason>,
    variables: Vec<Option<Name>>,
    pub(crate) integer_bits: u32,
    depth: usize,
    /// How many evaluations may wait for each other. One more is a stack overflow.
    deepest: usize,
}

holds_program!(Evaluator<'_>);

impl<'a> Evaluator<'a> {
    /// The limit on waiting evaluations where memory is plentiful.
    const DEEPEST: u64 = 4_000_000;

    /// The memory that is set aside for each of them: its frames, its bindings and its values.
    const BYTES_FOR_EACH: u64 = 1024;

    /// An evaluator for the program's language, or the case that it lacks.
    pub fn new(
        program: &'a Program,
        mut store: Store,
        system: &'a mut dyn System,
    ) -> Result<Self, Diagnostic> {
        store.cells.resize(program.name_count(), Value::unit());
        let affordable = system.memory().unwrap_or(u64::MAX) / Self::BYTES_FOR_EACH;
        Ok(Evaluator {
            steps: EVALUATE.table(program.language())?,
            entries: ENTER.table(program.language())?,
            integer_bits: program.settings.integer_bits.unwrap_or(63),
            arguments: Vec::new(),
            reason: None,
            variables: vec![None; program.node_count()],
            depth: 0,
            deepest: affordable.min(Self::DEEPEST) as usize,
            program,
            store,
            system,
            overflow: None,
            last_resort: None,
            globals: FxHashMap::default(),
            waiting: Waiting::default(),
            constants: vec![None; program.node_count()],
        })
    }

    /// Its variables, for evaluating a later phrase.
    pub fn into_store(self) -> Store {
        self.store
    }

    /// The value of the whole program.
    pub fn evaluate_program(&mut self) -> Result<Value, Stop> {
        let root = self.root;
        self.evaluate(root).or_else(|stop| {
            let Some(function) = self.last_resort.take() else { return Err(stop) };
            let exception = self.catch(stop)?;
            self.tail_call(root, function, [exception]).and_then(|call| self.finish(call))
        })
    }

    /// The value of a node.
    #[inline]
    pub fn evaluate(&mut self, node: Node) -> Result<Value, Stop> {
        match self.variables[node.index()] {
            Some(name) => Ok(self.lookup(name)),
            None => self.finish(Next::goto(node)),
        }
    }

    /// The value of a variable, which from now on `node` yields without dispatch.
    pub(crate) fn variable(&mut self, node: Node, name: Name) -> Value {
        self.variables[node.index()] = Some(name);
        self.lookup(name)
    }

    /// The value of a literal, made once.
    pub(crate) fn constant(&mut self, node: Node, make: impl FnOnce() -> Value) -> Value {
        self.constants[node.index()].get_or_insert_with(make).clone()
    }

    /// Evaluates a definition, and returns the variables that it leaves bound.
    pub fn define(&mut self, node: Node) -> Result<Vec<Name>, Stop> {
        let mark = self.store.trail.len();
        self.run(Next::goto(node), mark)?;
        Ok(self.store.trail.drain(mark..).map(|(name, _)| name).collect())
    }

    /// Follows a step to its value.
    pub fn finish(&mut self, next: Next) -> Result<Value, Stop> {
        let mark = self.store.trail.len();
        self.depth += 1;
        let result = if self.depth.is_multiple_of(64) {
            self.run_deep(next, mark)
        } else {
            self.run(next, mark)
        };
        self.depth -= 1;
        if self.store.trail.len() > mark {
            self.unbind(mark);
        }
        result
    }

    #[cold]
    fn run_deep(&mut self, next: Next, mark: usize) -> Result<Value, Stop> {
        if self.depth >= self.deepest {
            let fatal = || Reason::Error("run-time error: stack overflow".into());
            return Err(self.stop(self.overflow.clone().map_or_else(fatal, Reason::Raise)));
        }
        deep(|| self.run(next, mark))
    }

    #[inline(always)]
    fn run(&mut self, mut next: Next, mark: usize) -> Result<Value, Stop> {
        loop {
            next = match next.0.0 {
                Form::Label(index) => {
                    let node = self.node(index);
                    self.steps.case(self.program, node)(self, node)?
                }
                Form::Call => self.enter(mark)?,
                _ => return Ok(next.0),
            };
        }
    }

    fn enter(&mut self, mark: usize) -> Outcome {
        self.unbind(mark);
        let closure = self.argument();
        let function = self.open(&closure, 0);
        self.entries.case(self.program, function)(self, function)
    }

    /// The value of a variable.
    #[inline]
    pub fn lookup(&self, name: Name) -> Value {
        self.store.cells[name.index()].clone()
    }

    /// Gives a variable its value until the current evaluation ends.
    #[inline]
    pub fn bind(&mut self, name: Name, value: Value) {
        let old = std::mem::replace(&mut self.store.cells[name.index()], value);
        self.store.trail.push((name, old));
    }

    #[inline]
    fn unbind(&mut self, mark: usize) {
        while self.store.trail.len() > mark
            && let Some((name, old)) = self.store.trail.pop()
        {
            self.store.cells[name.index()] = old;
        }
    }

    /// Undoes the bindings that were made after that of `name`, so that a loop takes no space.
    pub(crate) fn unbind_since(&mut self, name: Name) {
        self.unbind(self.store.trail.iter().rposition(|it| it.0 == name).map_or(0, |it| it + 1));
    }

    /// Goes on with a call. `node` is blamed if `function` is none.
    #[inline]
    pub fn tail_call(
        &mut self,
        node: Node,
        function: Value,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Outcome {
        self.expect(node, &function, Sort::Only(&FUNCTION))?;
        arguments.into_iter().for_each(|argument| self.arguments.push(argument));
        self.arguments.push(function);
        Ok(Next(Value(Form::Call)))
    }

    /// Takes the last remaining argument of the call that is being entered.
    #[inline]
    pub fn argument(&mut self) -> Value {
        self.arguments.pop().unwrap_or_else(|| fault("a function took more arguments than it got"))
    }

    /// An integer, wrapped to the target's width.
    #[inline]
    pub fn integer(&self, value: i64) -> Value {
        wrap(value, self.integer_bits).into()
    }

    /// From now on, values are as `%like_ocaml` says.
    pub(crate) fn become_like_ocaml(&mut self) {
        self.store.is_like_ocaml = true;
    }

    /// A value as this program has it.
    #[inline]
    pub(crate) fn represented(&self, value: Value) -> Value {
        if self.store.is_like_ocaml { value.numbered() } else { value }
    }

    /// Whether a value that is not of a sort can stand for one that is.
    fn stands_for(&self, value: &Value, sort: Sort) -> bool {
        let is_number = |kind: &Kind| *kind == INTEGER || *kind == BOOLEAN || *kind == UNIT;
        let (Sort::Only(wanted) | Sort::Like(wanted)) = sort else { return true };
        let has_its_fields = *value.kind() == BLOCK && value.size() == wanted.fields.len() as i64;
        self.store.is_like_ocaml
            && (is_number(wanted) && is_number(value.kind()) || has_its_fields && value.size() > 0)
    }

    /// The index of a field of a block. Only a wrong cast can ask for one that is not there.
    #[inline]
    pub(crate) fn index_in(&mut self, block: &Value, index: &Value) -> Result<usize, Stop> {
        if (0..block.size()).contains(&index.number()) {
            return Ok(index.number() as usize);
        }
        let (found, index) = (block.kind().description, index.number());
        Err(self
            .stop(Reason::Error(format!("run-time error: {found} has no field {index}").into())))
    }

    /// The value of `operand`, which `node` needs to be of a sort.
    #[inline]
    pub fn operand(&mut self, node: Node, operand: Node, sort: Sort) -> Result<Value, Stop> {
        let value = self.evaluate(operand)?;
        self.expect(node, &value, sort).map(|()| value)
    }

    /// The value of `operand`, which `node` needs to be a boolean.
    #[inline]
    pub fn condition(&mut self, node: Node, operand: Node) -> Result<bool, Stop> {
        let value = self.evaluate(operand)?;
        match value.0 {
            Form::Integer(truth) if self.store.is_like_ocaml => Ok(truth != 0),
            _ => self.expect(node, &value, Sort::Only(&BOOLEAN)).map(|()| value.number() != 0),
        }
    }

    /// Goes on with the arm at the position that `index` yields, or else with the last.
    pub(crate) fn select(&mut self, node: Node, index: Node, arms: &[Node]) -> Outcome {
        let position = self.operand(node, index, Sort::Only(&INTEGER))?.number() as usize;
        Ok(Next::goto(arms[position.min(arms.len() - 1)]))
    }

    /// Blames `node` unless a value is of a sort.
    #[inline]
    pub fn expect(&mut self, node: Node, value: &Value, sort: Sort) -> Result<(), Stop> {
        if sort.admits(value.kind()) || self.stands_for(value, sort) {
            Ok(())
        } else {
            Err(self.fail(node, &sort.mismatch(value.kind())))
        }
    }

    /// Abandons the evaluation, as far as a handler if it is an exception.
    pub fn stop(&mut self, reason: Reason) -> Stop {
        self.reason = Some(reason);
        Stop(())
    }

    /// Why the evaluation stopped.
    pub fn reason(&mut self, _: Stop) -> Reason {
        self.reason.take().unwrap_or_else(|| fault("an evaluation stopped for no reason"))
    }

    /// The exception that stopped the evaluation, if it was one.
    pub fn catch(&mut self, stop: Stop) -> Result<Value, Stop> {
        match self.reason(stop) {
            Reason::Raise(exception) => Ok(exception),
            other => Err(self.stop(other)),
        }
    }

    /// A run-time error at a node.
    #[cold]
    pub fn fail(&mut self, node: Node, problem: &str) -> Stop {
        let place = self.sources().position(self.span(node)).map(|it| format!("{it}: "));
        self.stop(Reason::Error(
            format!("{}run-time error: {problem}", place.unwrap_or_default()).into(),
        ))
    }

    /// Prints on the program's standard output, and yields unit.
    pub fn print(&mut self, bytes: &[u8]) -> Result<Value, Stop> {
        self.system
            .write(1, bytes)
            .map(|()| Value::unit())
            .map_err(|error| self.stop(Reason::Output(error)))
    }

    /// Prints a line and flushes the output.
    pub fn print_line(&mut self, line: impl std::fmt::Display) -> Result<Value, Stop> {
        let written =
            self.system.write(1, format!("{line}\n").as_bytes()).and_then(|()| self.system.flush());
        written.map(|()| Value::unit()).map_err(|error| self.stop(Reason::Output(error)))
    }

    /// Evaluates the operands from left to right and applies a primitive.
    #[inline]
    pub fn operate<const N: usize>(
        &mut self,
        node: Node,
        primitive: &Primitive,
        operands: [Node; N],
    ) -> Outcome {
        let mut values = [const { Value(Form::Integer(0)) }; N];
        for (value, operand) in values.iter_mut().zip(operands) {
            *value = self.evaluate(operand)?;
        }
        self.perform(node, primitive, &values).map(Next::done)
    }

    pub(crate) fn perform_named(
        &mut self,
        node: Node,
        primitive: Symbol,
        operands: &[Node],
    ) -> Result<Value, Stop> {
        let values = self.evaluate_all(operands)?;
        self.perform(node, Primitive::named(primitive), &values)
    }

    /// The values of several nodes, from left to right.
    pub fn evaluate_all(&mut self, nodes: &[Node]) -> Result<List<Value>, Stop> {
        let mut values = List::new();
        for &node in nodes {
            values.push(self.evaluate(node)?);
        }
        Ok(values)
    }

    /// Applies a primitive to values.
    pub fn perform(
        &mut self,
        node: Node,
        primitive: &Primitive,
        values: &[Value],
    ) -> Result<Value, Stop> {
        for (value, &sort) in values.iter().zip(primitive.operands) {
            self.expect(node, value, sort)?;
        }
        if let Meaning::Pure(compute) = primitive.meaning {
            return match compute(values) {
                Ok(Value(Form::Integer(value))) => Ok(self.integer(value)),
                Ok(other) => Ok(self.represented(other)),
                Err(problem) => Err(self.fail(node, &problem)),
            };
        }
        let result = match primitive.meaning {
            Meaning::Build(kind) => Ok(Value::data(kind, values.iter().cloned())),
            Meaning::Select(_, index) => Ok(values[0].field(index)),
            Meaning::Test(kind) => Ok((values[0].kind() == kind).into()),
            Meaning::Block { .. } => {
                Ok(Value::tagged(&BLOCK, values[0].number(), values[1..].iter().cloned()))
            }
            Meaning::Field => self.index_in(&values[0], &values[1]).map(|it| values[0].field(it)),
            Meaning::Float => {
                Ok(self.constant(node, || super::parse_float(&values[0].bytes()).into()))
            }
            Meaning::Effect(perform) | Meaning::Query(perform) => perform(self, values),
            Meaning::Pure(_) => unreachable!("handled above, where it needs no jump table"),
        };
        result.map(|it| self.represented(it))
    }
}
