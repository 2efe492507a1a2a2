//! Instruction selection and frames. What is rarely run goes after the rest of its function.
//!
//! A frame holds, from the stack pointer up: the slots, the record of a handler if the function
//! catches, and the return address. The record is the previous handler and the address to go on at.

use super::emit::Code;
use super::instruction::Instruction::*;
use super::instruction::*;
use super::{HANDLER, HEAP_LIMIT, HEAP_TOP, MACHINE, R0, R3, R11, R12, STACK, STACK_LIMIT};
use crate::frames::{Frame, FrameTable};
use crate::mir::{self, BlockId, Callee, Operand, Operation, Special, Width};
use crate::object::{Label, Line, Statics};
use crate::regalloc::{Allocated, Move, Place, Register, Roots, Step, sequence};

/// The frame that a function without one makes in order to call the collector.
const SMALLEST: Frame = Frame { size: 8 };

const ON_STACK: Operand<Register> = Operand::Variable(STACK);

struct Selector<'a> {
    statics: &'a mut Statics,
    table: &'a mut FrameTable,
    frame: Frame,
    blocks: Vec<Label>,
    code: Code,
    cold: Code,
    cold_calls: Vec<(Label, Frame, &'a Roots)>,
}

pub fn select(
    function: &Allocated,
    statics: &mut Statics,
    table: &mut FrameTable,
) -> Vec<Line<Instruction>> {
    let has = |wanted: fn(Operation) -> bool| {
        function.steps.iter().any(|it| matches!(it, Step::Do(it, _) if wanted(it.operation)))
    };
    let catches = has(|it| matches!(it, Operation::Invoke(..)));
    let needs_frame = catches
        || function.slots > 0
        || has(|it| matches!(it, Operation::Call(Callee::Direct(_) | Callee::Indirect)));
    let record = if catches { 2 } else { 0 };
    let size = if needs_frame {
        (4 * (function.slots + record + 1)).next_multiple_of(8) as i32
    } else {
        0
    };
    let blocks = (0..function.blocks).map(|_| statics.labels.local()).collect();
    let (code, cold, cold_calls) = Default::default();
    let mut selector =
        Selector { statics, table, frame: Frame { size }, blocks, code, cold, cold_calls };
    selector.code.label(function.label);
    selector.prologue(function.is_runtime);
    for (index, step) in function.steps.iter().enumerate() {
        let next = if let Some(&Step::Start(block)) = function.steps.get(index + 1) {
            Some(block)
        } else {
            None
        };
        match step {
            Step::Start(block) => selector.code.label(selector.blocks[block.index()]),
            Step::Move(step) => transfer(&mut selector.code, *step),
            Step::Do(instruction, roots) => selector.instruction(instruction, roots, next),
        }
    }
    for (address, frame, roots) in selector.cold_calls {
        selector.table.add(&MACHINE, address, frame, roots);
    }
    selector.code.0.append(&mut selector.cold.0);
    selector.code.0
}

fn transfer(code: &mut Code, Move { to, from }: Move) {
    let offset = |slot: u32| 4 * slot as i32;
    let spare = if let Place::Register(register) = to { register } else { R0 };
    let source = from.map(|place| match place {
        Place::Register(register) => register,
        Place::Slot(slot) => {
            code.access(LWZ, spare, ON_STACK, offset(slot));
            spare
        }
    });
    match to {
        Place::Register(register) => code.set(register, source),
        Place::Slot(slot) => {
            let value = code.register(source, R0);
            code.access(STW, value, ON_STACK, offset(slot));
        }
    }
}

fn save_return_address(code: &mut Code, frame: Frame) {
    code.put(SpecialMove(MFLR, R0));
    code.access(STW, R0, ON_STACK, frame.size - 4);
}

fn epilogue(code: &mut Code, frame: Frame) {
    if frame.size > 0 {
        code.access(LWZ, R0, ON_STACK, frame.size - 4);
        code.put(SpecialMove(MTLR, R0));
        code.add(STACK, STACK, frame.size);
    }
}

impl<'a> Selector<'a> {
    /// Starts a piece of cold code, which a branch here leads to.
    fn detour(&mut self, branch: Opcode) {
        let label = self.statics.labels.local();
        self.code.put(Branch(branch, label));
        self.cold.label(label);
    }

    fn prologue(&mut self, is_runtime: bool) {
        if self.frame.size > 0 {
            self.code.add(STACK, STACK, -self.frame.size);
            // The run-time system may go further, so that no overflow interrupts a collection.
            let reach = if is_runtime { R11 } else { STACK };
            self.code.add(reach, STACK, if is_runtime { 0x4000 } else { 0 });
            self.code.put(Compare(CMPLW, reach, STACK_LIMIT));
            self.detour(BLT);
            self.cold.put(Jump(self.statics.anchors.overflow_stub));
            save_return_address(&mut self.code, self.frame);
        }
    }

    fn instruction(
        &mut self,
        instruction: &mir::Instruction<Register>,
        roots: &'a Roots,
        next: Option<BlockId>,
    ) {
        let (code, operands, to) =
            (&mut self.code, &instruction.operands, instruction.result.unwrap_or(R0));
        match instruction.operation {
            Operation::Binary(operator) => code.binary(operator, to, operands[0], operands[1]),
            Operation::Choose(condition, yes, no) => {
                let (branch, end) = (
                    code.compare(condition, operands[0], operands[1]),
                    self.statics.labels.local(),
                );
                code.set(to, Operand::Constant(yes));
                code.put(Branch(branch, end));
                code.set(to, Operand::Constant(no));
                code.label(end);
            }
            Operation::Load(width, offset) => {
                code.access(if width == Width::Byte { LBZ } else { LWZ }, to, operands[0], offset)
            }
            Operation::Store(width, offset) => {
                let value = code.register(operands[1], R12);
                code.access(
                    if width == Width::Byte { STB } else { STW },
                    value,
                    operands[0],
                    offset,
                );
            }
            Operation::Write(Special::HeapTop) => code.set(HEAP_TOP, operands[0]),
            Operation::Write(Special::HeapLimit) => code.set(HEAP_LIMIT, operands[0]),
            Operation::Write(Special::StackLimit) => code.set(STACK_LIMIT, operands[0]),
            Operation::Guard(condition, failure) => self.guard(condition, failure, operands),
            Operation::Allocate(bytes) => self.allocate(to, bytes as i32, roots),
            Operation::Float(operator) => code.float(operator, operands[0], &operands[1..]),
            Operation::Truncate => code.truncate(to, operands[0]),
            Operation::Aim => {
                let address = code.register(operands[0], R11);
                code.put(SpecialMove(MTCTR, address));
            }
            Operation::Call(callee) => self.call(callee, roots),
            Operation::Invoke(callee, then, catch) => {
                let record = self.frame.size - 12;
                code.access(STW, HANDLER, ON_STACK, record);
                let landing = self.statics.labels.local();
                code.set(R12, Operand::Address(landing, 0));
                code.access(STW, R12, ON_STACK, record + 4);
                code.add(HANDLER, STACK, record);
                self.cold.label(landing);
                self.cold.add(STACK, HANDLER, -record);
                self.cold.access(LWZ, HANDLER, ON_STACK, record);
                self.cold.put(Jump(self.blocks[catch.index()]));
                self.call(callee, roots);
                self.code.access(LWZ, HANDLER, ON_STACK, record);
                self.jump(then, next);
            }
            Operation::Raise => {
                code.access(LWZ, R0, Operand::Variable(HANDLER), 4);
                code.put(SpecialMove(MTCTR, R0));
                code.put(Fixed(BCTR));
            }
            Operation::Jump(block) => self.jump(block, next),
            Operation::Branch(condition, yes, no) => {
                let (condition, taken, other) = if next == Some(yes) {
                    (condition.negated(), no, yes)
                } else {
                    (condition, yes, no)
                };
                let branch = code.compare(condition, operands[0], operands[1]);
                code.put(Branch(branch, self.blocks[taken.index()]));
                self.jump(other, next);
            }
            // The table is a row of jumps.
            Operation::Table(..) => {
                let table = self.statics.labels.local();
                code.binary(mir::Arithmetic::ShiftLeft, R12, operands[0], Operand::Constant(2));
                code.put(Immediate(ADDIS, R12, R12, Half::High(table, 0)));
                code.put(Immediate(ADDI, R12, R12, Half::Low(table, 0)));
                code.put(SpecialMove(MTCTR, R12));
                code.put(Fixed(BCTR));
                code.label(table);
                instruction
                    .operation
                    .successors()
                    .into_iter()
                    .for_each(|block| code.put(Jump(self.blocks[block.index()])));
            }
            Operation::TailCall(callee) => {
                epilogue(code, self.frame);
                code.put(if let Callee::Direct(label) = callee {
                    Jump(label)
                } else {
                    Fixed(BCTR)
                });
            }
            Operation::Return => {
                epilogue(code, self.frame);
                code.put(Fixed(BLR));
            }
        }
    }

    fn jump(&mut self, block: BlockId, next: Option<BlockId>) {
        if next != Some(block) {
            self.code.put(Jump(self.blocks[block.index()]));
        }
    }

    fn call(&mut self, callee: Callee, roots: &Roots) {
        let after = self.statics.labels.local();
        match callee {
            Callee::Direct(label) => self.code.put(Call(label)),
            Callee::Indirect => self.code.put(Fixed(BCTRL)),
            // Linux flags an error in the summary overflow bit. Make that a negative result.
            Callee::System(number) => {
                self.code.set(R0, Operand::Constant(number));
                [Fixed(SC), Branch(BNS, after), Immediate(SUBFIC, R3, R3, Half::Value(0))]
                    .into_iter()
                    .for_each(|it| self.code.put(it));
                return self.code.label(after);
            }
        }
        self.code.label(after);
        self.table.add(&MACHINE, after, self.frame, roots);
    }

    fn guard(&mut self, condition: mir::Condition, failure: Label, operands: &[Operand<Register>]) {
        let branch = self.code.compare(condition.negated(), operands[0], operands[1]);
        self.detour(branch);
        let arguments = MACHINE.arguments.iter().zip(&operands[2..]);
        let moves = arguments
            .map(|(&to, from)| Move { to: Place::Register(to), from: from.map(Place::Register) });
        sequence(moves.collect(), R12).into_iter().for_each(|step| transfer(&mut self.cold, step));
        self.cold.put(Jump(failure));
    }

    /// The nursery is filled downwards. After a collection there is room for any one allocation.
    fn allocate(&mut self, to: Register, bytes: i32, roots: &'a Roots) {
        let (collected, resume) = (self.statics.labels.local(), self.statics.labels.local());
        self.code.add(HEAP_TOP, HEAP_TOP, -bytes);
        self.code.put(Compare(CMPLW, HEAP_TOP, HEAP_LIMIT));
        self.detour(BLT);
        self.code.label(resume);
        self.code.add(to, HEAP_TOP, 4);

        let (cold, frameless) = (&mut self.cold, self.frame.size == 0);
        if frameless {
            cold.add(STACK, STACK, -SMALLEST.size);
            save_return_address(cold, SMALLEST);
        }
        cold.put(Call(self.statics.anchors.collect_stub));
        cold.label(collected);
        self.cold_calls.push((collected, if frameless { SMALLEST } else { self.frame }, roots));
        if frameless {
            epilogue(cold, SMALLEST);
        }
        cold.add(HEAP_TOP, HEAP_TOP, -bytes);
        cold.put(Jump(resume));
    }
}
