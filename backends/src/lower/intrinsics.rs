//! What `external` names in `low`: the constants and operations that only a back end can provide.

use super::{LARGEST_YOUNG, STRESS_SLACK, Unit, layout};
use crate::mir::Operand::{Address, Constant};
use crate::mir::{
    Builder, Callee, Class, Condition, FloatOperator, FloatTest, Operand, Operation, Special, Width,
};
use nanoc_core::{count, fault};
use nanoc_languages::base::Kind;

/// Each with its name and its number of operands.
const FLOAT_OPERATORS: [(&str, FloatOperator, usize); 10] = [
    ("float_add", FloatOperator::Add, 2),
    ("float_subtract", FloatOperator::Subtract, 2),
    ("float_multiply", FloatOperator::Multiply, 2),
    ("float_divide", FloatOperator::Divide, 2),
    ("float_multiply_add", FloatOperator::MultiplyAdd, 3),
    ("float_negate", FloatOperator::Negate, 1),
    ("float_absolute", FloatOperator::Absolute, 1),
    ("float_square_root", FloatOperator::SquareRoot, 1),
    ("float_from_integer", FloatOperator::FromInteger, 1),
    ("float_truncate", FloatOperator::ToInteger, 1),
];

pub fn constant(unit: &mut Unit, name: &str) -> Operand {
    let (machine, anchors) = (unit.machine, unit.pool.anchors);
    match name {
        "word" => Constant(machine.word.into()),
        "map_flags" => Constant(machine.map_flags),
        "big_endian" => Constant(machine.big_endian.into()),
        "first_kind" => Constant(layout::first_kind()),
        "first_raw" => Constant(layout::FIRST_RAW),
        "like_ocaml" => Constant((unit.convention == layout::Convention::Ocaml).into()),
        "nursery_size" => Constant(unit.options.nursery.into()),
        "largest_young" => Constant(LARGEST_YOUNG.into()),
        "is_stressed" => Constant(unit.options.stress.is_some().into()),
        "stress_seed" => Constant((unit.options.stress.unwrap_or(0) & 0x7fff_ffff).into()),
        "stress_slack" => Constant(STRESS_SLACK.into()),
        "last_kind" => Constant(layout::TAG_MASK),
        "places" => unit.places.map_or(Constant(0), |places| Address(places, 0)),
        _ if name.starts_with("uses_") => Constant(unit.uses(&name["uses_".len()..]).into()),
        "cells" => Address(anchors.cells, 0),
        "static_values" => Address(anchors.static_values, 0),
        "kinds" => unit.pool.kinds(),
        "frames" => Address(anchors.frames, 0),
        "registers" => Address(anchors.registers, 0),
        "nursery" => Address(anchors.nursery[0], 0),
        "nursery_end" => Address(anchors.nursery[1], 0),
        "globals" => Address(anchors.globals[0], 0),
        "globals_end" => Address(anchors.globals[1], 0),
        _ => {
            let kind = Kind::all().iter().find(|kind| name.strip_suffix("_tag") == Some(kind.name));
            let call = machine
                .system_calls
                .iter()
                .find(|call| name.strip_prefix("system_") == Some(call.0));
            let known = call.or(machine.kernel_constants.iter().find(|it| it.0 == name));
            let value = kind.map(|kind| layout::tag(kind)).or(known.map(|it| it.1));
            Constant(
                value.unwrap_or_else(|| fault(format!("the back end has no constant `{name}`"))),
            )
        }
    }
}

pub fn operation(
    unit: &mut Unit,
    builder: &mut Builder,
    name: &str,
    arguments: &[Operand],
) -> Operand {
    if name == "float_multiply_add" {
        super::multiply_add::provide_substitute(unit);
    }
    let floats = |test| Condition::Floats(test, true);
    match (name, arguments) {
        ("load", &[address]) => builder.load(Width::Word, address),
        ("load_byte", &[address]) => builder.load(Width::Byte, address),
        ("load_float", &[address]) => builder.load(Width::Float, address),
        ("below", &[left, right]) => builder.compare(Condition::Below, left, right),
        ("may_move", &[value]) => Constant((builder.class(value) == Class::Root).into()),
        ("float_equal", &[left, right]) => builder.compare(floats(FloatTest::Equal), left, right),
        ("float_less", &[left, right]) => builder.compare(floats(FloatTest::Less), left, right),
        ("float_less_equal", &[left, right]) => {
            builder.compare(floats(FloatTest::LessEqual), left, right)
        }
        ("heap_top", []) => builder.compute(Operation::HeapTop, &[]),
        ("opaque", [_]) => builder.compute(Operation::Opaque, arguments),
        ("new_block", &[header @ Constant(bits @ 0..0x1_0000)])
            if layout::is_raw(bits) && layout::size(bits) > 0 =>
        {
            builder.allocate_zeroed(header, layout::size(bits))
        }
        ("new_block", [_]) => builder
            .compute(Operation::Call(Callee::Direct(unit.pool.anchors.allocate_stub)), arguments),
        ("system", &[Constant(number), ref rest @ ..]) => {
            builder.compute(Operation::Call(Callee::System(Some(number))), rest)
        }
        ("system_by_number", [_, _, _, _, _, _, _]) => {
            builder.compute(Operation::Call(Callee::System(None)), arguments)
        }
        _ => match FLOAT_OPERATORS.iter().find(|it| (it.0, it.2) == (name, arguments.len())) {
            Some(&(_, operator, _)) => builder.compute(Operation::Float(operator), arguments),
            None => effect(builder, name, arguments),
        },
    }
}

fn effect(builder: &mut Builder, name: &str, arguments: &[Operand]) -> Operand {
    match (name, arguments) {
        ("store", &[address, value]) => builder.store(Width::Word, address, value),
        ("store_byte", &[address, value]) => builder.store(Width::Byte, address, value),
        ("store_float", &[address, value]) => builder.store(Width::Float, address, value),
        ("set_heap_top", [_]) => builder.perform(Operation::Write(Special::HeapTop), arguments),
        ("set_stack_limit", [_]) => {
            builder.perform(Operation::Write(Special::StackLimit), arguments)
        }
        ("call_remember", []) => builder.perform(Operation::Remember, arguments),
        _ => fault(format!(
            "the back end has no operation `{name}` of {}",
            count(arguments.len(), "operand")
        )),
    }
    Constant(0)
}
