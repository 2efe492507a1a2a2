//! The walk over a function that every architecture's selection shares. What is rarely run goes
//! after the rest of its function.

use crate::frames::{Frame, FrameTable};
use crate::mir::{BlockId, Condition, Operand, Operation};
use crate::object::{Label, Line, Note, Statics};
use crate::regalloc::{Allocated, Move, Place, Register, Roots, Step, sequence};
use crate::{Architecture, Machine, Options};
use nanoc_core::Span;

/// A stretch of code.
pub struct Code<A> {
    pub machine: &'static Machine,
    pub lines: Vec<Line<A>>,
    /// The size of the frame that the last note gave, if there are notes.
    noted: Option<i32>,
    has_origins: bool,
}

impl<A> Code<A> {
    pub fn new(machine: &'static Machine, options: &Options) -> Code<A> {
        let (noted, has_origins) = (options.debug.then_some(-1), options.debug || options.origins);
        Code { machine, lines: Vec::new(), noted, has_origins }
    }

    pub fn put(&mut self, instruction: A) {
        self.lines.push(Line::Instruction(instruction));
    }

    pub fn label(&mut self, label: Label) {
        self.lines.push(Line::Label(label));
    }

    /// Tells debuggers the size of the frame from here on.
    pub fn note_frame(&mut self, size: i32) {
        if self.noted.is_some_and(|noted| noted != size) {
            self.noted = Some(size);
            self.lines.push(Line::Note(Note::Frame(size)));
        }
    }

    fn note_origin(&mut self, origin: Span) {
        self.lines.extend(
            (self.has_origins && !origin.is_empty()).then_some(Line::Note(Note::Origin(origin))),
        );
    }
}

pub struct Selector<'a, A> {
    pub statics: &'a mut Statics,
    pub options: &'a Options,
    pub frame: Frame,
    pub is_framed: bool,
    pub is_runtime: bool,
    pub code: Code<A>,
    pub cold: Code<A>,
    /// The return addresses in `code` and in `cold`, each with the size of its frame and its roots.
    pub waits: [Vec<(Label, i32, &'a Roots)>; 2],
    blocks: Vec<Label>,
    /// The block that comes after this instruction, if it ends one.
    next: Option<BlockId>,
}

pub fn select<A: Architecture>(
    function: &Allocated,
    machine: &'static Machine,
    options: &Options,
    statics: &mut Statics,
    table: &mut FrameTable,
) -> Vec<Line<A>> {
    let blocks = (0..function.blocks).map(|_| statics.labels.local()).collect();
    let ([code, cold], waits) = ([(); 2].map(|()| Code::new(machine, options)), Default::default());
    let (frame, is_runtime) = (Frame::new(function, machine), function.is_runtime);
    let mut cx = Selector {
        statics,
        options,
        frame,
        is_framed: false,
        is_runtime,
        code,
        cold,
        waits,
        blocks,
        next: None,
    };
    cx.code.lines.push(Line::Align);
    function.entries.iter().rev().for_each(|&entry| cx.code.put(A::jump(entry, true)));
    cx.code.label(function.label);
    cx.code.lines.extend(options.debug.then_some(Line::Note(Note::Begin(function.label))));
    for (index, stretch) in function.stretches.iter().enumerate() {
        cx.code.lines.extend((stretch.is_head && index > 0).then_some(Line::Align));
        cx.code.label(cx.block(stretch.block));
        cx.set_framed(stretch.is_framed);
        cx.next = function.stretches.get(index + 1).map(|it| it.block);
        // Moves belong to the instruction that they prepare.
        for steps in stretch.steps.split_inclusive(|it| matches!(it, Step::Do(..))) {
            if let Some(Step::Do(instruction, _)) = steps.last() {
                cx.code.note_origin(instruction.origin);
            }
            let waits_before = cx.waits[0].len();
            steps.iter().for_each(|step| cx.step(step));
            if let Some(places) = &mut table.places
                && let Some(&(address, ..)) = cx.waits[0].get(waits_before)
                && let Some(Step::Do(call, _)) = steps.last()
            {
                places.add(address, call.origin, matches!(call.operation, Operation::Invoke(..)));
            }
        }
    }
    for (address, size, roots) in cx.waits.into_iter().flatten().filter(|_| !is_runtime) {
        table.add(machine, address, size, roots);
    }
    cx.code.lines.append(&mut cx.cold.lines);
    cx.code.lines.extend(options.debug.then_some(Line::Note(Note::End(function.label))));
    A::relax(cx.code.lines, &mut cx.statics.labels)
}

impl<'a, A: Architecture> Selector<'a, A> {
    fn step(&mut self, step: &'a Step) {
        match step {
            Step::Enter => {
                A::enter(self);
                self.set_framed(true);
            }
            Step::Leave => {
                A::leave(&mut self.code, self.frame);
                self.set_framed(false);
            }
            Step::Move(step) => A::transfer(&mut self.code, self.frame, *step),
            Step::Do(instruction, roots) => match instruction.operation {
                Operation::Jump(block) => self.jump(block),
                _ => A::select(self, instruction, roots),
            },
        }
    }

    fn set_framed(&mut self, is_framed: bool) {
        self.is_framed = is_framed;
        self.code.note_frame(self.frame_size());
    }

    pub fn frame_size(&self) -> i32 {
        if self.is_framed { self.frame.size } else { self.code.machine.bare_frame() }
    }

    pub fn block(&self, block: BlockId) -> Label {
        self.blocks[block.index()]
    }

    pub fn local(&mut self) -> Label {
        self.statics.labels.local()
    }

    pub fn jump(&mut self, block: BlockId) {
        if self.next != Some(block) {
            self.code.put(A::jump(self.block(block), false));
        }
    }

    /// The condition to branch on, where to, and the block to go on with otherwise.
    pub fn orient(
        &self,
        condition: Condition,
        yes: BlockId,
        no: BlockId,
    ) -> (Condition, Label, BlockId) {
        if self.next == Some(yes) {
            (condition.negated(), self.block(no), yes)
        } else {
            (condition, self.block(yes), no)
        }
    }

    /// Starts a piece of cold code.
    pub fn detour(&mut self) -> Label {
        let label = self.local();
        self.cold.label(label);
        self.cold.note_frame(self.frame_size());
        label
    }

    /// Cold code that leaves for good with some arguments.
    pub fn failure(&mut self, routine: Label, arguments: &[Operand<Register>]) -> Label {
        let (label, registers) = (self.detour(), self.code.machine.arguments);
        shuffle(&mut self.cold, self.frame, registers, arguments);
        self.cold.put(A::jump(routine, false));
        label
    }

    /// Marks the return address of a call that may collect.
    pub fn wait(&mut self, roots: &'a Roots) {
        let after = self.local();
        self.code.label(after);
        self.waits[0].push((after, self.frame.size, roots));
    }
}

/// Puts operands in registers, all at once.
pub fn shuffle<A: Architecture>(
    code: &mut Code<A>,
    frame: Frame,
    registers: &[Register],
    operands: &[Operand<Register>],
) {
    let moves = registers
        .iter()
        .zip(operands)
        .map(|(&to, from)| Move { to: Place::Register(to), from: from.map(Place::Register) });
    sequence(moves.collect(), code.machine.scratch)
        .into_iter()
        .for_each(|step| A::transfer(code, frame, step));
}
