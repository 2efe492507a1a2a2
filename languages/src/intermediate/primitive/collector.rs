//! Requests to the collector, weak blocks, finalisers and signals. Like the primitives on blocks,
//! these trust the library to give them fitting operands.

use super::*;
use crate::base::{FLOAT, FUNCTION, WEAK};

const CLOSURE: Sort = Sort::Only(&FUNCTION);

/// The numbers of two figures, in `runtime/src/library/internal/figure.ml`.
const MINOR_COLLECTIONS: i64 = 6;
const MAJOR_COLLECTIONS: i64 = 7;

const NOT_IMPLEMENTED: i64 = 38;

fn nothing(_: &mut Evaluator, _: &[Value]) -> Result<Value, Stop> {
    Ok(Value::unit())
}

values! {
    /// Makes a minor collection, after taking `a` sixteenths of its room from the old space. If
    /// that has none left, a major one follows.
    static COLLECT: Primitive = Primitive::effect("request_collection", &[INT], |cx, it| {
        cx.collector().collect(it[0].number() > 0);
        Ok(Value::unit())
    });
    /// Has the evaluator drop, at the next call, the variables that will not be read again. `a` is
    /// ignored.
    static FORGET_VARIABLES: Primitive = Primitive::effect("forget_variables", &[ANY], |cx, _| {
        cx.release_soon();
        Ok(Value::unit())
    });
    /// The collector's figure with the number `a`. The evaluator counts only collections.
    static FIGURE: Primitive = Primitive::query("collector_figure", &[INT], INT, |cx, it| {
        Ok(Value::from(match it[0].number() {
            MINOR_COLLECTIONS => cx.collector().minor_collections,
            MAJOR_COLLECTIONS => cx.collector().major_collections,
            _ => 0,
        }))
    });
    /// How many words have been allocated in a machine's nursery. `a` is ignored.
    static MINOR_WORDS: Primitive =
        Primitive::query("minor_words", &[ANY], Sort::Only(&FLOAT), |_, _| Ok(0.0.into()));
    /// How many words of a machine's stack are in use. `a` is ignored.
    static STACK_WORDS: Primitive =
        Primitive::query("stack_words", &[ANY], INT, |_, _| Ok(0.into()));
    /// Lets the old space grow by `a` 120ths of what is alive before it is collected.
    static SET_OVERHEAD: Primitive = Primitive::effect("set_overhead", &[INT], nothing);

    /// A new weak block with `a` empty fields, at least one.
    static MAKE_WEAK: Primitive = Primitive::query("make_weak", &[INT], ANY, |cx, it| {
        Ok(cx.collector().make_weak(it[0].number() as usize))
    });
    /// The number of fields of the weak block `a`.
    static WEAK_SIZE: Primitive =
        Primitive::query("weak_size", &[ANY], INT, |_, it| Ok(it[0].size().into()));
    /// What field `b` of the weak block `a` holds now, which may be the vacancy.
    static WEAK_FIELD: Primitive = Primitive::query("weak_field", &[ANY, INT], ANY, |_, it| {
        Ok(it[0].field(it[1].number() as usize))
    });
    /// Puts `c` in field `b` of the weak block `a`.
    static SET_WEAK_FIELD: Primitive =
        Primitive::effect("set_weak_field", &[Sort::Only(&WEAK), INT, ANY], |cx, it| {
            cx.collector().tick();
            it[0].set_field(it[1].number() as usize, it[2].clone());
            Ok(Value::unit())
        });
    /// Empties field `b` of the weak block `a`.
    static VACATE: Primitive = Primitive::effect("vacate", &[ANY, INT], |_, it| {
        it[0].set_field(it[1].number() as usize, Value::vacancy());
        Ok(Value::unit())
    });
    /// Whether `a` is what an empty field of a weak block holds.
    static IS_VACANCY: Primitive =
        Primitive::query("is_vacancy", &[ANY], BOOL, |_, it| Ok(it[0].is_vacancy().into()));

    /// Makes the function `a` due once the block `b` is dead. If `c` is true it is to get unit, and
    /// otherwise the block, which lives on for that.
    static ENROL: Primitive = Primitive::effect("add_finaliser", &[CLOSURE, ANY, BOOL], |cx, it| {
        cx.collector().finalise(it[0].clone(), it[1].clone(), it[2].number() != 0);
        Ok(Value::unit())
    });
    /// Whether a finaliser is due. `a` is ignored.
    static IS_FINALISER_DUE: Primitive =
        Primitive::query("is_finaliser_due", &[ANY], BOOL, |cx, _| {
            Ok((!cx.collector().due.is_empty()).into())
        });
    /// Takes the first finaliser that is due, and the next time its argument. `a` is ignored.
    static TAKE_DUE: Primitive = Primitive::effect("take_due", &[ANY], |cx, _| {
        Ok(cx.collector().due.pop_front().unwrap_or_else(Value::unit))
    })
    .yielding(ANY);

    /// Gives signal `a` the action `b`: 0 for the default, 1 to ignore it, 2 to note it. Yields the
    /// former action or `-errno`. The evaluator has no signals.
    static SET_SIGNAL: Primitive =
        Primitive::effect("set_signal", &[INT, INT], |_, _| Ok((-NOT_IMPLEMENTED).into()))
            .yielding(INT);
    /// Whether signal `a` has been noted since it was last taken.
    static TAKE_SIGNAL: Primitive =
        Primitive::effect("take_signal", &[INT], |_, _| Ok(false.into())).yielding(BOOL);

    /// Names the function that a safe point calls after an event: a signal has been noted, or a
    /// finaliser has become due. A program with this primitive gets safe points.
    static ON_EVENT: Primitive = Primitive::effect("on_event", &[CLOSURE], |cx, it| {
        cx.collector().event_handler = Some(it[0].clone());
        Ok(Value::unit())
    });
    /// The function that `%on_event` has named. `a` is ignored.
    static EVENT_HANDLER: Primitive = Primitive::query("event_handler", &[ANY], ANY, |cx, _| {
        Ok(cx.collector().event_handler.clone().unwrap_or_else(Value::unit))
    });
    /// Whether there has been no event. `a` is ignored.
    static IS_QUIET: Primitive = Primitive::query("is_quiet", &[ANY], BOOL, |cx, _| {
        cx.collector().tick();
        Ok((!cx.collector().has_event).into())
    });
    /// Says whether there has been an event.
    static SET_EVENT: Primitive = Primitive::effect("set_event", &[BOOL], |cx, it| {
        cx.collector().has_event = it[0].number() != 0;
        Ok(Value::unit())
    });
}
