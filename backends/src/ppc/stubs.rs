//! The only parts of the run-time system that are particular to PowerPC.

use super::emit::Code;
use super::instruction::Instruction::*;
use super::instruction::*;
use super::{HEAP_TOP, MACHINE, R0, R3, R12, STACK, STACK_LIMIT};
use crate::mir::Operand::{Address, Constant, Variable};
use crate::object::{Anchors, Line};

pub fn stubs(anchors: Anchors) -> Vec<Line<Instruction>> {
    let mut code = Code::default();

    code.label(anchors.entry);
    code.set(STACK_LIMIT, Constant(0));
    code.set(R3, Variable(STACK));
    code.put(Call(anchors.start));
    code.set(STACK, Variable(R3));
    code.put(Call(anchors.main));

    // The word for `r0` keeps the return address.
    let all_registers = |code: &mut Code, access| {
        code.set(R12, Address(anchors.registers, 0));
        for &register in MACHINE.allocatable.iter().chain(&[R0]) {
            code.access(access, register, Variable(R12), 4 * i32::from(register.0));
        }
    };
    code.label(anchors.collect_stub);
    code.put(SpecialMove(MFLR, R0));
    all_registers(&mut code, STW);
    code.set(MACHINE.arguments[0], Variable(R0));
    code.set(MACHINE.arguments[1], Variable(STACK));
    code.put(Call(anchors.collect));
    all_registers(&mut code, LWZ);
    code.put(SpecialMove(MTLR, R0));
    code.put(Fixed(BLR));

    code.label(anchors.overflow_stub);
    code.set(STACK, Variable(STACK_LIMIT));
    code.put(Jump(anchors.stack_overflow));

    code.label(anchors.allocate_stub);
    code.put(SpecialMove(MFLR, MACHINE.arguments[1]));
    code.set(MACHINE.arguments[2], Variable(STACK));
    code.set(MACHINE.arguments[3], Variable(HEAP_TOP));
    code.put(Jump(anchors.allocate));
    code.0
}
