//! What `external` names in `low`: the constants and operations that only a back end can provide.

use super::{LARGEST_YOUNG, Unit, layout};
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

fn first_raw() -> i64 {
    Kind::all().iter().find(|kind| kind.is_raw()).map_or(0, |kind| layout::tag(kind))
}

pub fn constant(unit: &mut Unit, name: &str) -> Operand {
    let (machine, anchors) = (unit.machine, unit.pool.anchors);
    match name {
        "word" => Constant(machine.word.into()),
        "map_flags" => Constant(machine.map_flags),
        "big_endian" => Constant(machine.big_endian.into()),
        "first_kind" => Constant(layout::tag(Kind::all()[0])),
        "first_raw" => Constant(first_raw()),
        "nursery_size" => Constant(unit.options.nursery.into()),
        "largest_young" => Constant(LARGEST_YOUNG.into()),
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
            let value = kind.map(|kind| layout::tag(kind)).or(call.map(|call| call.1));
            Constant(
                value.unwrap_or_else(|| fault(format!("the back end has no constant `{name}`"))),
            )
        }
    }
}

pub fn operation(unit: &Unit, builder: &mut Builder, name: &str, arguments: &[Operand]) -> Operand {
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
        // The bytes of a raw block can be left as they are.
        ("new_block", &[Constant(header @ 0..0x1_0000)])
            if header & layout::TAG_MASK >= first_raw() && header >> 10 > 0 =>
        {
            let block = builder.allocate(unit.machine.bytes(1 + (header >> 10) as usize) as u32);
            let start = builder.binary(
                crate::mir::Arithmetic::Subtract,
                block,
                Constant(unit.machine.word.into()),
            );
            builder.store(Width::Word, start, arguments[0]);
            block
        }
        ("new_block", [_]) => builder
            .compute(Operation::Call(Callee::Direct(unit.pool.anchors.allocate_stub)), arguments),
        ("system", &[Constant(number), ref rest @ ..]) => {
            builder.compute(Operation::Call(Callee::System(number)), rest)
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
