//! The only parts of the run-time system that are particular to PowerPC.

use super::instruction::Instruction::*;
use super::instruction::*;
use super::{HEAP_LIMIT, R0, R3, R11, R12, STACK, STACK_LIMIT};
use crate::mir::Operand::{Address, Constant, Variable};
use crate::mir::Width::Word;
use crate::object::Anchors;
use crate::select::Code;

pub fn stubs(code: &mut Code<Instruction>, anchors: &Anchors, nursery: u32) {
    let (machine, arguments) = (code.machine, code.machine.arguments);
    code.label(anchors.entry);
    code.set(STACK_LIMIT, Constant(0));
    code.set(HEAP_LIMIT, Address(anchors.nursery[1], -(nursery as i32)));
    code.set(R3, Variable(STACK));
    code.put(Call(anchors.start));
    code.set(STACK, Variable(R3));
    code.put(Call(anchors.main));

    // `r0` keeps the return address, and `r11` that of a caller of `remember_stub` without a frame.
    let homes = || {
        machine.allocatable[0].iter().chain(&[R0, R11]).map(|&it| (it, machine.bytes(it.0.into())))
    };
    for (stub, routine) in
        [(anchors.collect_stub, anchors.collect), (anchors.remember_stub, anchors.remember)]
    {
        code.label(stub);
        code.put(SpecialMove(MFLR, R0));
        code.set(R12, Address(anchors.registers, 0));
        homes().for_each(|(register, offset)| code.store(Word, register, Variable(R12), offset));
        code.set(arguments[0], Variable(R0));
        code.set(arguments[1], Variable(STACK));
        code.put(Call(routine));
        code.set(R12, Address(anchors.registers, 0));
        homes().for_each(|(register, offset)| code.load(Word, register, Variable(R12), offset));
        code.put(SpecialMove(MTLR, R0));
        code.put(Fixed(BLR));
    }

    code.label(anchors.overflow_stub);
    code.set(STACK, Variable(STACK_LIMIT));
    code.put(Jump(anchors.stack_overflow));

    code.label(anchors.allocate_stub);
    code.put(SpecialMove(MFLR, arguments[1]));
    code.set(arguments[2], Variable(STACK));
    code.put(Jump(anchors.allocate));
}
