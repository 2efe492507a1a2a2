//! Instruction selection.

use super::emit::{absolute, at, memory};
use super::instruction::Instruction::*;
use super::instruction::*;
use super::{HEAP_TOP, MACHINE, RAX, STACK, multiply_add};
use crate::machine::registers;
use crate::mir::Operand::{self, Address, Variable};
use crate::mir::{self, Callee, Mode, Operation, Special, Width};
use crate::object::{Datum, Label, Word};
use crate::regalloc::{Register, Roots};
use crate::select::shuffle;

type Selector<'a> = crate::select::Selector<'a, Instruction>;

/// The bytes in each of the jumps in front of a function.
const ENTRY: i32 = 5;

fn handler(cx: &Selector) -> Location {
    absolute(cx.statics.anchors.state, 0)
}

fn stack_limit(cx: &Selector) -> Location {
    absolute(cx.statics.anchors.state, 8)
}

fn branch(flags: Flags, target: Label) -> Instruction {
    Jump(Some(flags), target, Reach::Far)
}

pub fn enter(cx: &mut Selector) {
    cx.code.add(STACK, STACK, 8 - cx.frame.size);
    cx.code.note_frame(cx.frame.size);
    // The run-time system may go further, so that no overflow interrupts a collection.
    let reach = if cx.is_runtime { RAX } else { STACK };
    cx.code.add(reach, STACK, if cx.is_runtime { 0x4000 } else { 0 });
    cx.code.put(Load(COMPARE, reach, stack_limit(cx)));
    cx.code.put(branch(BELOW, cx.statics.anchors.overflow_stub));
}

pub fn select<'a>(
    cx: &mut Selector<'a>,
    instruction: &mir::Instruction<Register>,
    roots: &'a Roots,
) {
    let (operands, to) = (&instruction.operands[..], instruction.result.unwrap_or(RAX));
    match instruction.operation {
        Operation::Binary(operator) => cx.code.binary(operator, to, operands[0], operands[1]),
        Operation::Choose(condition, yes, no) => {
            let flags = cx.code.compare(condition, operands[0], operands[1]);
            cx.code.set(to, Operand::Constant(no));
            cx.code.set(RAX, Operand::Constant(yes));
            cx.code.put(MoveIf(flags, to, RAX));
        }
        Operation::Sum(mode) if mode == Mode::default() && operands.contains(&Variable(to)) => {
            cx.code.binary(mir::Arithmetic::Add, to, operands[0], operands[1])
        }
        Operation::Sum(mode) => cx.code.put(Load(LEA, to, memory(mode, operands))),
        Operation::Load(width, mode) => cx.code.load(width, to, memory(mode, operands)),
        Operation::Store(width, mode) => {
            cx.code.store(width, memory(mode, &operands[1..]), operands[0])
        }
        Operation::Opaque => cx.code.set(to, operands[0]),
        Operation::HeapTop => cx.code.set(to, Variable(HEAP_TOP)),
        Operation::Write(Special::HeapTop) => cx.code.set(HEAP_TOP, operands[0]),
        Operation::Write(Special::StackLimit) => {
            cx.code.store(Width::Word, stack_limit(cx), operands[0])
        }
        Operation::Float(mir::FloatOperator::MultiplyAdd) => multiply_add::select(cx, to, operands),
        Operation::Float(operator) => cx.code.float(operator, to, operands),
        Operation::Guard(condition, failure) => {
            let (flags, failure) = (
                cx.code.compare(condition, operands[0], operands[1]),
                cx.failure(failure, &operands[2..]),
            );
            cx.code.put(branch(!flags, failure));
        }
        Operation::Allocate(bytes) => allocate(cx, to, bytes as i32, roots),
        Operation::Remember => cx.code.put(Call(cx.statics.anchors.remember_stub)),
        Operation::Call(callee) => call(cx, callee, operands, roots),
        Operation::Invoke(callee, then, catch) => {
            let (record, landing, handler) = (cx.frame.record, cx.detour(), handler(cx));
            cx.code.load(Width::Word, RAX, handler);
            cx.code.store(Width::Word, at(STACK, record), Variable(RAX));
            cx.code.store(Width::Word, at(STACK, record + 8), Address(landing, 0));
            cx.code.add(RAX, STACK, record);
            cx.code.store(Width::Word, handler, Variable(RAX));
            call(cx, callee, operands, roots);
            cx.cold.add(STACK, STACK, -record);
            for code in [&mut cx.code, &mut cx.cold] {
                code.load(Width::Word, RAX, at(STACK, record));
                code.store(Width::Word, handler, Variable(RAX));
            }
            cx.cold.put(Jump(None, cx.block(catch), Reach::Far));
            cx.jump(then);
        }
        Operation::Raise => {
            cx.code.load(Width::Word, STACK, handler(cx));
            cx.code.put(Unary(JMP, at(STACK, 8)));
        }
        Operation::Jump(block) => cx.jump(block),
        Operation::Branch(condition, yes, no) => {
            let (condition, taken, other) = cx.orient(condition, yes, no);
            let flags = cx.code.compare(condition, operands[0], operands[1]);
            cx.code.put(branch(flags, taken));
            cx.jump(other);
        }
        Operation::Table(..) => {
            let (table, index) = (cx.local(), cx.code.register(operands[0]));
            cx.code.put(Unary(
                JMP,
                memory(Mode { offset: 0, shift: 3 }, &[Address(table, 0), Variable(index)]),
            ));
            let targets: Vec<Label> =
                instruction.operation.successors().into_iter().map(|it| cx.block(it)).collect();
            cx.statics.data.user.push(Datum::Label(table));
            cx.statics
                .data
                .user
                .extend(targets.into_iter().map(|it| Datum::Word(Word::Address(it, 0))));
        }
        Operation::TailCall(Callee::Direct(label)) => cx.code.put(Jump(None, label, Reach::Far)),
        Operation::TailCall(_) => through_closure(cx, JMP, operands),
        Operation::Return => cx.code.put(Fixed(RET)),
    }
}

fn through_closure(cx: &mut Selector, code: Opcode, operands: &[Operand<Register>]) {
    let (extra, mut address) =
        (operands.len() as i32 - 2, memory(Mode::default(), &operands[operands.len() - 1..]));
    if extra > 0 {
        cx.code.load(Width::Word, RAX, address);
        cx.code.add(RAX, RAX, -ENTRY * extra);
        address = Location::Register(RAX);
    }
    cx.code.put(Unary(code, address));
}

fn call<'a>(
    cx: &mut Selector<'a>,
    callee: Callee,
    operands: &[Operand<Register>],
    roots: &'a Roots,
) {
    match callee {
        Callee::Direct(label) => cx.code.put(Call(label)),
        Callee::Closure => through_closure(cx, CALL, operands),
        Callee::System(number) => {
            shuffle(&mut cx.code, cx.frame, registers!(7 6 2 10 8 9 11), operands);
            cx.code.set(RAX, number.map_or(Variable(Register(11)), Operand::Constant));
            cx.code.put(Fixed(SYSCALL));
            return cx.code.set(MACHINE.arguments[0], Variable(RAX));
        }
    }
    // The collector marks a return address by adding one to it.
    if !cx.is_runtime {
        cx.wait(roots);
        cx.code.put(Fixed(NOP));
    }
}

/// The nursery is filled downwards. After a collection there is room for any one allocation.
fn allocate<'a>(cx: &mut Selector<'a>, to: Register, bytes: i32, roots: &'a Roots) {
    let (full, collected, resume) = (cx.detour(), cx.local(), cx.local());
    cx.code.add(HEAP_TOP, HEAP_TOP, -bytes);
    cx.code.put(ArithmeticImmediate(
        CMP,
        HEAP_TOP,
        Immediate(Some(cx.statics.anchors.nursery[1]), -(cx.options.nursery as i32)),
    ));
    cx.code.put(branch(BELOW, full));
    cx.code.label(resume);
    cx.code.add(to, HEAP_TOP, 8);

    cx.cold.put(Call(cx.statics.anchors.collect_stub));
    cx.cold.label(collected);
    cx.waits[1].push((collected, cx.frame_size(), roots));
    cx.cold.add(HEAP_TOP, HEAP_TOP, -bytes);
    cx.cold.put(Jump(None, resume, Reach::Far));
}
