//! The primitives that a kind brings with it.

use super::primitive::Effect;
use super::{BOOLEAN, Evaluator, Kind, Meaning, Primitive, Sort, Stop, Style, Value};

/// By the index of the field. A setter is a [`Meaning::Effect`] rather than a meaning of its own,
/// so that every pass that keeps effects, in any crate, keeps it too.
pub(super) const SETTERS: [Effect; 8] =
    [set::<0>, set::<1>, set::<2>, set::<3>, set::<4>, set::<5>, set::<6>, set::<7>];

fn set<const INDEX: usize>(_: &mut Evaluator, operands: &[Value]) -> Result<Value, Stop> {
    operands[0].set_field(INDEX, operands[1].clone());
    Ok(Value::unit())
}

/// The constructor, test, selectors and setters of a kind that is made by [`Kind::data`].
pub(super) fn derived(kind: &'static Kind) -> Vec<Primitive> {
    if kind.fields.is_empty() && !matches!(kind.style, Style::Template(_)) {
        return Vec::new();
    }
    let mut primitives = vec![constructor(kind), test(kind)];
    primitives.extend((0..kind.fields.len()).map(|index| selector(kind, index)));
    primitives.extend((0..kind.setters.len()).map(|index| setter(kind, index)));
    primitives
}

fn content(kind: &Kind, index: usize) -> Sort {
    kind.contents.get(index).copied().unwrap_or(Sort::Any)
}

fn constructor(kind: &'static Kind) -> Primitive {
    let operands: Vec<Sort> = (0..kind.fields.len()).map(|index| content(kind, index)).collect();
    Primitive::new(kind.name, operands.leak(), Sort::Only(kind), Meaning::Build(kind))
}

fn test(kind: &'static Kind) -> Primitive {
    let name = format!("is_{}", kind.name).leak();
    let operands = vec![Sort::Like(kind)].leak();
    Primitive::new(name, operands, Sort::Only(&BOOLEAN), Meaning::Test(kind))
}

fn selector(kind: &'static Kind, index: usize) -> Primitive {
    let operands = vec![Sort::Only(kind)].leak();
    Primitive::new(kind.fields[index], operands, content(kind, index), Meaning::Select(kind, index))
}

fn setter(kind: &'static Kind, index: usize) -> Primitive {
    let operands = vec![Sort::Only(kind), content(kind, index)].leak();
    let effect = Primitive::effect(kind.setters[index], operands, SETTERS[index]);
    Primitive { sets: Some(index), ..effect }
}
