//! The fused multiply-add. It is an instruction of FMA3, which many small processors and virtual
//! machines lack. Each use tests a flag, and without FMA3 takes a detour through a routine of the
//! run-time system that gives the same bits. The detour preserves every register, so the code
//! around it is as it would be without.

use super::emit::absolute;
use super::instruction::Instruction::*;
use super::instruction::*;
use super::{MACHINE, RAX, RCX};
use crate::mir::Operand::{self, Variable};
use crate::mir::{FloatOperator, Width};
use crate::object::{Label, Substitute};
use crate::regalloc::Register;
use crate::select::{Code, Selector};

fn operand(substitute: Substitute, index: usize) -> Location {
    absolute(substitute.operands, MACHINE.bytes(index))
}

pub fn select(cx: &mut Selector<Instruction>, to: Register, operands: &[Operand<Register>]) {
    let Some(substitute) = cx.statics.anchors.multiply_add else {
        nanoc_core::fault("a fused multiply-add has no substitute")
    };
    let (detour, resume) = (cx.detour(), cx.local());
    cx.code.put(Constant(TEST_BYTE, absolute(substitute.is_needless, 0), Immediate(None, 1)));
    cx.code.put(Jump(Some(EQUAL), detour, Reach::Far));
    cx.code.float(FloatOperator::MultiplyAdd, to, operands);
    cx.code.label(resume);

    for (index, &value) in operands.iter().enumerate() {
        cx.cold.store(Width::Float, operand(substitute, index), value);
    }
    cx.cold.put(Call(substitute.stub));
    cx.cold.load(Width::Float, to, operand(substitute, 0));
    cx.cold.put(Jump(None, resume, Reach::Far));
}

/// The routine works on integers, so the registers for floats need no saving. It never collects, so
/// it can borrow the collector's place for the others.
pub fn stub(code: &mut Code<Instruction>, substitute: Substitute, homes: Label) {
    let home = |register: Register| absolute(homes, MACHINE.bytes(register.0.into()));
    code.label(substitute.stub);
    for &register in MACHINE.allocatable[0] {
        code.store(Width::Word, home(register), Variable(register));
    }
    for (index, &register) in MACHINE.arguments[..3].iter().enumerate() {
        code.load(Width::Word, register, operand(substitute, index));
    }
    code.put(Call(substitute.routine));
    code.store(Width::Word, operand(substitute, 0), Variable(MACHINE.arguments[0]));
    for &register in MACHINE.allocatable[0] {
        code.load(Width::Word, register, home(register));
    }
    code.put(Fixed(RET));
}

/// Sets the flag if the processor has FMA3 and the kernel has turned on the AVX state that it uses.
pub fn ask_processor(code: &mut Code<Instruction>, substitute: Substitute) {
    const FEATURES: i64 = 1;
    const FMA: i32 = 1 << 12;
    // Without this, `xgetbv` is itself illegal.
    const OSXSAVE: i32 = 1 << 27;
    const AVX: i32 = 1 << 28;
    const SSE_AND_AVX_STATE: i32 = 0b110;
    let require = |code: &mut Code<Instruction>, register, bits| {
        code.put(ArithmeticImmediate(AND, register, Immediate(None, bits)));
        code.put(ArithmeticImmediate(CMP, register, Immediate(None, bits)));
        code.put(Jump(Some(!EQUAL), substitute.decided, Reach::Far));
    };
    code.set(RAX, Operand::Constant(FEATURES));
    code.put(Fixed(CPUID));
    require(code, RCX, FMA | OSXSAVE | AVX);
    code.set(RCX, Operand::Constant(0));
    code.put(Fixed(XGETBV));
    require(code, RAX, SSE_AND_AVX_STATE);
    code.store(Width::Word, absolute(substitute.is_needless, 0), Operand::Constant(1));
    code.label(substitute.decided);
}
