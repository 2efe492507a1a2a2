//! Backtraces. Only machine code with marked raises has any, so the evaluator's are empty.

use super::*;
use nanoc_core::Span;
use rustc_hash::FxHashSet;

/// The fact that a program keeps backtraces, with what they say of its source.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Traced {
    /// In no order, and some more than once.
    pub definitions: Vec<(Span, Definition)>,
    /// The loops of the source. They become functions, which no backtrace should show.
    pub loops: FxHashSet<Span>,
}

/// What a part of the source adds to the names that a backtrace has for the code within it.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Definition {
    Module(&'static str),
    Function(&'static str),
    /// Its name counts only if it is a member of a module.
    Value(Option<&'static str>),
    Anonymous,
    Class(&'static str),
    Method(&'static str),
}

fn nothing(_: &mut Evaluator, _: &[Value]) -> Result<Value, Stop> {
    Ok(Value::unit())
}

fn zero(_: &mut Evaluator, _: &[Value]) -> Result<Value, Stop> {
    Ok(0.into())
}

values! {
    /// The exception `a`, which is about to be raised in the manner `b`: 0 anew, 1 again, 2 again
    /// by a handler without a case for it, 3 without a backtrace.
    static RAISED: Primitive =
        Primitive::effect("mark_raise", &[ANY, INT], |_, it| Ok(it[0].clone())).yielding(ANY);
    /// Says whether raises are recorded.
    static RECORD_TRACES: Primitive = Primitive::effect("record_traces", &[BOOL], nothing);
    /// The number of entries in the backtrace of the last exception. `a` is ignored.
    static TRACE_LENGTH: Primitive = Primitive::query("trace_length", &[ANY], INT, zero);
    /// Entry `a` of the backtrace of the last exception.
    static TRACE_ENTRY: Primitive = Primitive::query("trace_entry", &[INT], INT, zero);
    /// Makes `a` the last exception, with an empty backtrace.
    static RESTART_TRACE: Primitive = Primitive::effect("restart_trace", &[ANY], nothing);
    /// Adds the entry `a` to the backtrace of the last exception.
    static EXTEND_TRACE: Primitive = Primitive::effect("extend_trace", &[INT], nothing);
    /// Fills the block `a` with entries for the calls that wait, as far as there are any. Yields
    /// their number.
    static LIST_CALLS: Primitive = Primitive::effect("list_calls", &[ANY], zero).yielding(INT);
    /// A block of the definition, the file, the line and the two columns of the entry `a`.
    static PLACE_OF_ENTRY: Primitive = Primitive::query("place_of_entry", &[INT], ANY, zero);
}
