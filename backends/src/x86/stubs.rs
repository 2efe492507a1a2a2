//! The only parts of the run-time system that are particular to x86-64.

use super::emit::{absolute, at};
use super::instruction::Instruction::*;
use super::instruction::*;
use super::{MACHINE, STACK, multiply_add};
use crate::mir::Operand::Variable;
use crate::mir::Width::Word;
use crate::object::Anchors;
use crate::select::Code;

pub fn stubs(code: &mut Code<Instruction>, anchors: &Anchors) {
    let arguments = MACHINE.arguments;
    if let Some(substitute) = anchors.multiply_add {
        multiply_add::stub(code, substitute, anchors.registers);
    }

    code.label(anchors.entry);
    if let Some(substitute) = anchors.multiply_add {
        multiply_add::ask_processor(code, substitute);
    }
    code.set(arguments[0], Variable(STACK));
    code.put(Call(anchors.start));
    code.set(STACK, Variable(arguments[0]));
    code.put(Call(anchors.main));

    for (stub, routine) in
        [(anchors.collect_stub, anchors.collect), (anchors.remember_stub, anchors.remember)]
    {
        let homes = || {
            MACHINE.allocatable[0]
                .iter()
                .map(|&it| (it, absolute(anchors.registers, 8 * i32::from(it.0))))
        };
        code.label(stub);
        homes().for_each(|(register, home)| code.store(Word, home, Variable(register)));
        code.load(Word, arguments[0], at(STACK, 0));
        code.add(arguments[1], STACK, 8);
        code.put(Call(routine));
        homes().for_each(|(register, home)| code.load(Word, register, home));
        code.put(Fixed(RET));
    }

    code.label(anchors.overflow_stub);
    code.load(Word, STACK, absolute(anchors.state, 8));
    code.put(Jump(None, anchors.stack_overflow, Reach::Far));

    code.label(anchors.allocate_stub);
    code.load(Word, arguments[1], at(STACK, 0));
    code.add(arguments[2], STACK, 8);
    code.put(Jump(None, anchors.allocate, Reach::Far));
}
