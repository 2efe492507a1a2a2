//! Each test makes a small function, right and then wrong, and expects the verifier to say why.

use super::*;
use crate::Backend;
use crate::lower::layout::header;
use crate::mir::Operand::{Constant, Variable};
use crate::mir::{Arithmetic, Builder, Class, Operand, Width};
use crate::regalloc::{Move, Place, Register, Roots, Step, allocate};
use nanoc_languages::base::{BLOCK, TEXT};

const OWN: Label = Label(0);
const OTHER: Label = Label(1);

/// Builds a function of two values for each machine, damages its allocation, and judges the verdict.
#[track_caller]
fn expect(
    build: impl Fn(&mut Builder, &Machine, &[Operand]),
    damage: impl Fn(&mut Allocated),
    wanted: Result<(), &str>,
) {
    for machine in Backend::all().into_iter().map(|it| it.machine) {
        let mut labels = Labels::default();
        let [_, _, allocator] = ["own", "other", "allocator"].map(|name| labels.named(name));
        let compiled = FxHashSet::from_iter([OWN, OTHER]);
        let verifier = Verifier { machine, labels: &labels, compiled, allocator };
        let (mut builder, parameters) = Builder::new(machine, OWN, 2, Class::Root, OTHER);
        build(&mut builder, machine, &parameters);
        let mut function = builder.finish();
        let verdict = verifier.check_layout(&function).and_then(|movable| {
            let mut allocated = allocate(&mut function, machine);
            damage(&mut allocated);
            verifier.check_allocation(&function, &movable, &allocated)
        });
        match (verdict, wanted) {
            (Ok(()), Ok(())) => {}
            (Err(why), Err(part)) if why.contains(part) => {}
            (verdict, _) => panic!("expected {wanted:?}, found {verdict:?}"),
        }
    }
}

fn call(builder: &mut Builder, arguments: &[Operand]) -> Operand {
    let result = builder.compute(Operation::Call(Callee::Direct(OTHER)), arguments);
    builder.root(result)
}

fn word_at(builder: &mut Builder, machine: &Machine, block: Operand, index: i64) -> Operand {
    builder.binary(Arithmetic::Add, block, Constant(index * i64::from(machine.word)))
}

/// A block of two fields, of which those given are written.
fn pair(builder: &mut Builder, machine: &Machine, fields: &[Operand]) -> Operand {
    let block = builder.allocate(3 * machine.word);
    for (index, &word) in (-1..).zip([Constant(header(&BLOCK, 2))].iter().chain(fields)) {
        let address = word_at(builder, machine, block, index);
        builder.store(Width::Word, address, word);
    }
    builder.root(block)
}

/// `loop a b = if other a then loop b (a, b) else b`, with a call, an allocation and a jump back.
fn looping(builder: &mut Builder, machine: &Machine, parameters: &[Operand]) {
    let head = builder.head([Class::Root; 2]);
    builder.perform(Operation::Jump(head), parameters);
    let values = builder.begin(head).unwrap();
    let (truth, arms) = (call(builder, &values[..1]), [builder.block([]), builder.block([])]);
    builder.branch(truth, arms[0], arms[1]);
    builder.begin(arms[0]);
    let both = pair(builder, machine, &values);
    builder.perform(Operation::Jump(head), &[values[1], both]);
    builder.begin(arms[1]);
    builder.perform(Operation::Return, &values[1..]);
}

fn steps(allocated: &mut Allocated) -> impl Iterator<Item = &mut Step> {
    allocated.stretches.iter_mut().flat_map(|it| &mut it.steps)
}

fn change_roots(change: impl Fn(Operation, &mut Roots)) -> impl Fn(&mut Allocated) {
    move |allocated| {
        for step in steps(allocated) {
            if let Step::Do(instruction, roots) = step {
                change(instruction.operation, roots);
            }
        }
    }
}

#[test]
fn a_loop_with_calls_and_allocations_passes() {
    expect(looping, |_| {}, Ok(()));
}

#[test]
fn a_live_pointer_must_be_a_root() {
    expect(looping, change_roots(|_, roots| roots.slots.clear()), Err("was no root"));
    let in_register = |builder: &mut Builder, machine: &Machine, parameters: &[Operand]| {
        let block = pair(builder, machine, parameters);
        builder.perform(Operation::Return, &[block]);
    };
    expect(in_register, |_| {}, Ok(()));
    expect(in_register, change_roots(|_, roots| roots.registers = 0), Err("was no root"));
}

#[test]
fn a_root_must_hold_a_value() {
    let every_register = |operation, roots: &mut Roots| {
        if let Operation::Allocate(_) = operation {
            roots.registers = u32::MAX;
        }
    };
    expect(looping, change_roots(every_register), Err("is recorded as a root"));
    expect(
        looping,
        change_roots(|_, roots| roots.slots.grow_and_insert(9)),
        Err("slot9 is recorded"),
    );
}

#[test]
fn no_move_can_be_left_out_or_misdirected() {
    for skipped in 0..4 {
        let misdirect = |allocated: &mut Allocated| {
            let mut moves = steps(allocated).filter(|it| matches!(it, Step::Move(_)));
            let spare = Place::Register(Register(31));
            *moves.nth(skipped).unwrap() = Step::Move(Move { to: spare, from: Variable(spare) });
        };
        expect(looping, misdirect, Err("of `own`"));
    }
}

#[test]
fn a_frame_is_made_and_removed() {
    let without = |is_unwanted: fn(&Step) -> bool| {
        move |allocated: &mut Allocated| {
            allocated.stretches.iter_mut().for_each(|it| it.steps.retain(|it| !is_unwanted(it)))
        }
    };
    expect(looping, without(|it| matches!(it, Step::Enter)), Err("frame"));
    expect(looping, without(|it| matches!(it, Step::Leave)), Err("left with its frame"));
}

#[test]
fn a_branch_keeps_its_targets() {
    let swap = |allocated: &mut Allocated| {
        for step in steps(allocated) {
            if let Step::Do(instruction, _) = step
                && let Operation::Branch(_, yes, no) = &mut instruction.operation
            {
                std::mem::swap(yes, no);
            }
        }
    };
    expect(looping, swap, Err("control goes elsewhere"));
}

#[test]
fn an_address_within_a_block_does_not_outlive_a_call() {
    let reading = |is_across: bool| {
        move |builder: &mut Builder, _: &Machine, parameters: &[Operand]| {
            let index = builder.binary(Arithmetic::ShiftRightSigned, parameters[1], Constant(1));
            let address = builder.binary(Arithmetic::Add, parameters[0], index);
            // A join keeps the sum from being folded into the load.
            let join = builder.head([Class::Word]);
            builder.perform(Operation::Jump(join), &[address]);
            let address = builder.begin(join).unwrap()[0];
            if is_across {
                call(builder, &[]);
            }
            let field = builder.load(Width::Word, address);
            builder.perform(Operation::Return, &[field]);
        }
    };
    expect(reading(false), |_| {}, Ok(()));
    expect(reading(true), |_| {}, Err("was no root"));
}

#[test]
fn a_raw_word_is_no_value() {
    let halving = |tag: i64| {
        move |builder: &mut Builder, _: &Machine, parameters: &[Operand]| {
            let half = builder.binary(Arithmetic::ShiftRight, parameters[0], Constant(1));
            let half = builder.binary(Arithmetic::Or, half, Constant(tag));
            builder.tail_call(Callee::Direct(OTHER), &[half]);
        }
    };
    expect(halving(1), |_| {}, Ok(()));
    expect(halving(0), |_| {}, Err("may be raw"));
}

#[test]
fn the_middle_of_a_new_block_is_no_root() {
    let build = |builder: &mut Builder, machine: &Machine, parameters: &[Operand]| {
        let block = pair(builder, machine, parameters);
        let middle = word_at(builder, machine, block, 1);
        let middle = builder.root(middle);
        builder.perform(Operation::Return, &[middle]);
    };
    expect(build, |_| {}, Err("point into a block"));
}

#[test]
fn a_new_block_is_written_before_a_collection_or_a_read() {
    let half_made = |then: fn(&mut Builder, &Machine, Operand)| {
        move |builder: &mut Builder, machine: &Machine, parameters: &[Operand]| {
            let block = pair(builder, machine, &parameters[..1]);
            then(builder, machine, block);
            let last = word_at(builder, machine, block, 1);
            builder.store(Width::Word, last, parameters[1]);
            builder.perform(Operation::Return, &[block]);
        }
    };
    expect(half_made(|builder, _, block| _ = builder.load(Width::Word, block)), |_| {}, Ok(()));
    expect(half_made(|builder, _, _| _ = call(builder, &[])), |_| {}, Err("word 2 of a new block"));
    let read_last = |builder: &mut Builder, machine: &Machine, block| {
        let last = word_at(builder, machine, block, 1);
        builder.load(Width::Word, last);
    };
    expect(half_made(read_last), |_| {}, Err("is read before it is written"));
}

#[test]
fn the_padding_of_a_string_is_written() {
    let one_byte = |is_zeroed: bool| {
        move |builder: &mut Builder, machine: &Machine, _: &[Operand]| {
            let its_header = Constant(header(&TEXT, 2));
            let string = if is_zeroed {
                builder.allocate_zeroed(its_header, 2)
            } else {
                let string = builder.allocate(3 * machine.word);
                let start = word_at(builder, machine, string, -1);
                builder.store(Width::Word, start, its_header);
                string
            };
            builder.store(Width::Word, string, Constant(3));
            let first = word_at(builder, machine, string, 1);
            builder.store(Width::Byte, first, Constant(97));
            builder.perform(Operation::Return, &[string]);
        }
    };
    expect(one_byte(true), |_| {}, Ok(()));
    expect(one_byte(false), |_| {}, Err("word 2 of a new block is never written"));
}
