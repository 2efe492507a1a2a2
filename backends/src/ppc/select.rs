//! Instruction selection.

use super::emit::ON_STACK;
use super::instruction::Instruction::*;
use super::instruction::*;
use super::{HANDLER, HEAP_LIMIT, HEAP_TOP, R0, R3, R11, R12, STACK, STACK_LIMIT};
use crate::mir::Operand::{self, Address, Constant, Variable};
use crate::mir::{self, Callee, Operation, Special, Width};
use crate::regalloc::{Register, Roots};

type Selector<'a> = crate::select::Selector<'a, Instruction>;

/// The size of the frame that code without one makes in order to call the collector.
const SMALLEST: i32 = 8;

/// Starts a piece of cold code, for when an address is below a limit.
fn if_below(cx: &mut Selector, address: Register, limit: Register) {
    let detour = cx.detour();
    cx.code.put(Compare(cx.code.sized(CMPLW, CMPLD), address, limit));
    cx.code.put(Branch(BLT, detour));
}

pub fn enter(cx: &mut Selector) {
    cx.code.add(STACK, STACK, -cx.frame.size);
    // The run-time system may go further, so that no overflow interrupts a collection.
    let reach = if cx.is_runtime { R11 } else { STACK };
    cx.code.add(reach, STACK, if cx.is_runtime { 0x4000 } else { 0 });
    if_below(cx, reach, STACK_LIMIT);
    cx.cold.put(Jump(cx.statics.anchors.overflow_stub));
    cx.code.save_return_address(cx.frame.size);
}

pub fn select<'a>(
    cx: &mut Selector<'a>,
    instruction: &mir::Instruction<Register>,
    roots: &'a Roots,
) {
    let (operands, to) = (&instruction.operands[..], instruction.result.unwrap_or(R0));
    let word = cx.code.machine.bytes(1);
    match instruction.operation {
        Operation::Binary(operator) => cx.code.binary(operator, to, operands[0], operands[1]),
        Operation::Choose(condition, yes, no) => {
            let (branch, end) = (cx.code.compare(condition, operands[0], operands[1]), cx.local());
            cx.code.set(to, Constant(yes));
            cx.code.put(Branch(branch, end));
            cx.code.set(to, Constant(no));
            cx.code.label(end);
        }
        Operation::Sum(_) => nanoc_core::fault("PowerPC has no scaled index"),
        Operation::Load(width, mode) => cx.code.load(width, to, operands[0], mode.offset),
        Operation::Store(width, mode) => {
            let value = cx.code.register(operands[0], R12);
            cx.code.store(width, value, operands[1], mode.offset);
        }
        Operation::Opaque => cx.code.set(to, operands[0]),
        Operation::HeapTop => cx.code.set(to, Variable(HEAP_TOP)),
        Operation::Write(Special::HeapTop) => cx.code.set(HEAP_TOP, operands[0]),
        Operation::Write(Special::StackLimit) => cx.code.set(STACK_LIMIT, operands[0]),
        Operation::Float(operator) => cx.code.float(operator, to, operands),
        Operation::Guard(condition, failure) => {
            let (branch, failure) = (
                cx.code.compare(condition, operands[0], operands[1]),
                cx.failure(failure, &operands[2..]),
            );
            cx.code.put(Branch(opposite(branch), failure));
        }
        Operation::Allocate(bytes) => allocate(cx, to, bytes as i32, roots),
        Operation::Remember => {
            let steps = [
                SpecialMove(MFLR, R11),
                Call(cx.statics.anchors.remember_stub),
                SpecialMove(MTLR, R11),
            ];
            steps.into_iter().for_each(|it| cx.code.put(it))
        }
        Operation::Call(callee) => call(cx, callee, operands, roots),
        Operation::Invoke(callee, then, catch) => {
            let (record, landing) = (cx.frame.record, cx.detour());
            cx.code.store(Width::Word, HANDLER, ON_STACK, record);
            cx.code.set(R12, Address(landing, 0));
            cx.code.store(Width::Word, R12, ON_STACK, record + word);
            cx.code.add(HANDLER, STACK, record);
            call(cx, callee, operands, roots);
            cx.cold.add(STACK, HANDLER, -record);
            [&mut cx.code, &mut cx.cold]
                .into_iter()
                .for_each(|code| code.load(Width::Word, HANDLER, ON_STACK, record));
            cx.cold.put(Jump(cx.block(catch)));
            cx.jump(then);
        }
        Operation::Raise => {
            cx.code.load(Width::Word, R12, Variable(HANDLER), word);
            indirect(cx, BCTR);
        }
        Operation::Jump(block) => cx.jump(block),
        Operation::Branch(condition, yes, no) => {
            let (condition, taken, other) = cx.orient(condition, yes, no);
            let branch = cx.code.compare(condition, operands[0], operands[1]);
            cx.code.put(Branch(branch, taken));
            cx.jump(other);
        }
        // The table is a row of jumps.
        Operation::Table(..) => {
            let table = cx.local();
            cx.code.binary(mir::Arithmetic::ShiftLeft, R12, operands[0], Constant(2));
            cx.code.put(Immediate(ADDIS, R12, R12, Half::High(table, 0)));
            cx.code.put(Immediate(ADDI, R12, R12, Half::Low(table, 0)));
            indirect(cx, BCTR);
            cx.code.label(table);
            instruction
                .operation
                .successors()
                .into_iter()
                .for_each(|block| cx.code.put(Jump(cx.block(block))));
        }
        Operation::TailCall(Callee::Direct(label)) => cx.code.put(Jump(label)),
        Operation::TailCall(_) => through_closure(cx, BCTR, operands),
        Operation::Return => cx.code.put(Fixed(BLR)),
    }
}

/// Goes to the address in `r12`.
fn indirect(cx: &mut Selector, code: Opcode) {
    cx.code.put(SpecialMove(MTCTR, R12));
    cx.code.put(Fixed(code));
}

fn through_closure(cx: &mut Selector, code: Opcode, operands: &[Operand<Register>]) {
    cx.code.load(Width::Word, R12, operands[operands.len() - 1], 0);
    cx.code.add(R12, R12, -4 * (operands.len() as i32 - 2));
    indirect(cx, code);
}

fn call<'a>(
    cx: &mut Selector<'a>,
    callee: Callee,
    operands: &[Operand<Register>],
    roots: &'a Roots,
) {
    match callee {
        Callee::Direct(label) => cx.code.put(Call(label)),
        Callee::Closure => through_closure(cx, BCTRL, operands),
        // Linux flags an error in the summary overflow bit. Make that a negative result.
        Callee::System(number) => {
            let after = cx.local();
            cx.code.set(R0, number.map_or_else(|| operands[6], Constant));
            [Fixed(SC), Branch(BNS, after), Immediate(SUBFIC, R3, R3, Half::Value(0))]
                .into_iter()
                .for_each(|it| cx.code.put(it));
            return cx.code.label(after);
        }
    }
    cx.wait(roots);
}

/// The nursery is filled downwards. After a collection there is room for any one allocation.
fn allocate<'a>(cx: &mut Selector<'a>, to: Register, bytes: i32, roots: &'a Roots) {
    let (collected, resume) = (cx.local(), cx.local());
    cx.code.add(HEAP_TOP, HEAP_TOP, -bytes);
    if_below(cx, HEAP_TOP, HEAP_LIMIT);
    cx.code.label(resume);
    cx.code.add(to, HEAP_TOP, cx.code.machine.bytes(1));

    if !cx.is_framed {
        cx.cold.add(STACK, STACK, -SMALLEST);
        cx.cold.save_return_address(SMALLEST);
        cx.cold.note_frame(SMALLEST);
    }
    cx.cold.put(Call(cx.statics.anchors.collect_stub));
    cx.cold.label(collected);
    cx.waits[1].push((collected, cx.frame_size().max(SMALLEST), roots));
    if !cx.is_framed {
        cx.cold.pop_frame(SMALLEST);
        cx.cold.note_frame(0);
    }
    cx.cold.add(HEAP_TOP, HEAP_TOP, -bytes);
    cx.cold.put(Jump(resume));
}
