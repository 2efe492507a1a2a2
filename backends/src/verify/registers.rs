//! Runs an allocated function on symbols, beside the function that it was made from, in the manner of
//! regalloc2's checker. A move copies what a place holds, and paths that join keep what they agree on.
//!
//! A collection wipes every pointer that is not in a recorded root. So if each instruction still finds
//! its operands, every live pointer was a root. What is recorded must in turn hold a root's value.

use super::places::{Content, Nature, Places};
use super::{Flaw, Movable, Verifier};
use crate::mir::Operand::Variable;
use crate::mir::{BlockId, Callee, Class, Function, Instruction, Named, Operand, Operation, Value};
use crate::regalloc::{Allocated, Move, Place, Register, Roots, Step, Stretch};
use fixedbitset::FixedBitSet;
use nanoc_core::List;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The places below this number are the registers.
const REGISTERS: usize = 64;

/// Where the run is: in the original function, and with what in the machine.
#[derive(Clone)]
struct State {
    block: BlockId,
    index: usize,
    is_framed: bool,
    places: Places,
}

struct Checker<'a> {
    function: &'a Function,
    movable: &'a Movable,
    allocated: &'a Allocated,
    verifier: &'a Verifier<'a>,
    /// For each block, its position in the order and its steps, if it still has any.
    stretches: Vec<Option<(usize, &'a Stretch)>>,
    /// What holds at the start of each block, on all paths so far.
    entries: Vec<Option<State>>,
    /// The positions of the blocks that must be run, or run again.
    pending: BTreeSet<usize>,
    /// The slots that each operand has ever been in.
    homes: FxHashMap<Operand, List<usize>>,
    /// The values that a collection has wiped somewhere, for messages.
    wiped: FxHashSet<Operand>,
}

type Checked = Result<(), String>;

pub fn check(
    function: &Function,
    movable: &Movable,
    allocated: &Allocated,
    verifier: &Verifier,
) -> Result<(), Flaw> {
    let mut positions = vec![0; function.blocks.len()];
    function.order.iter().enumerate().for_each(|(position, id)| positions[id.index()] = position);
    let mut stretches = vec![None; function.blocks.len()];
    for stretch in &allocated.stretches {
        stretches[stretch.block.index()] = Some((positions[stretch.block.index()], stretch));
    }
    let mut checker = Checker {
        function,
        movable,
        allocated,
        verifier,
        stretches,
        entries: vec![None; function.blocks.len()],
        pending: BTreeSet::new(),
        homes: FxHashMap::default(),
        wiped: FxHashSet::default(),
    };
    let places = Places::new(REGISTERS + allocated.slots.iter().sum::<u32>() as usize);
    let mut state = State { block: BlockId::ENTRY, index: 0, is_framed: false, places };
    checker.receive(&mut state);
    let first = allocated.stretches[0].block;
    checker.arrive(state, first).map_err(|problem| Flaw(BlockId::ENTRY, problem))?;
    while let Some(position) = checker.pending.pop_first() {
        let block = function.order[position];
        checker.run(block).map_err(|problem| Flaw(block, problem))?;
    }
    Ok(())
}

fn ensure(holds: bool, problem: &str) -> Checked {
    if holds { Ok(()) } else { Err(problem.to_owned()) }
}

/// The numbers of the places that are roots.
fn numbered(roots: &Roots) -> FixedBitSet {
    let mut blocks = vec![0; REGISTERS / usize::BITS as usize];
    blocks[0] = roots.registers as usize;
    blocks.extend(roots.slots.as_slice());
    FixedBitSet::with_capacity_and_blocks(REGISTERS + roots.slots.len(), blocks)
}

/// An operation, without where it goes on.
fn untargeted(operation: Operation) -> Operation {
    let nowhere = BlockId::ENTRY;
    match operation {
        Operation::Branch(condition, ..) => Operation::Branch(condition, nowhere, nowhere),
        Operation::Invoke(callee, ..) => Operation::Invoke(callee, nowhere, nowhere),
        other => other,
    }
}

impl<'a> Checker<'a> {
    fn run(&mut self, block: BlockId) -> Checked {
        let (Some(mut state), Some((_, stretch))) =
            (self.entries[block.index()].clone(), self.stretches[block.index()])
        else {
            return Ok(());
        };
        for step in &stretch.steps {
            match step {
                Step::Enter => {
                    ensure(!state.is_framed, "a second frame is made")?;
                    state.is_framed = true;
                    self.clobber(&mut state, self.scratch());
                }
                Step::Leave => {
                    ensure(state.is_framed, "a frame is removed that is not there")?;
                    state.is_framed = false;
                    state.places.forget_from(REGISTERS);
                }
                Step::Move(step) => self.transfer(&mut state, *step)?,
                Step::Do(Instruction { operation: Operation::Jump(target), .. }, _) => {
                    ensure(self.take_jump(&mut state), "an instruction is lost before a jump")?;
                    return self.arrive(state, *target);
                }
                Step::Do(instruction, roots) => {
                    let original = self.perform(&mut state, instruction, roots)?;
                    if state.index == self.function.blocks[state.block.index()].instructions.len() {
                        return self.leave(state, original.operation, instruction.operation);
                    }
                }
            }
        }
        Err("the block has no end".into())
    }

    fn scratch(&self) -> u64 {
        self.verifier.machine.scratch.iter().fold(0, |mask, it| mask | 1 << it.0)
    }

    fn number(&self, state: &State, place: Place) -> Result<usize, String> {
        let [words, floats] = self.allocated.slots;
        match place {
            Place::Register(register) => Ok(register.0.into()),
            _ if !state.is_framed => Err(format!("{place} is used without a frame")),
            Place::Slot(slot) if slot < words => Ok(REGISTERS + slot as usize),
            Place::FloatSlot(slot) if slot < floats => Ok(REGISTERS + (words + slot) as usize),
            _ => Err(format!("{place} is outside the frame")),
        }
    }

    fn alone(&self, operand: Operand) -> Content {
        let nature = match operand {
            Variable(value) if !self.movable.0.contains(value.index()) => Nature::Fixed,
            Variable(value) if self.function.class(value) == Class::Root => Nature::Root,
            Variable(_) => Nature::Interior,
            _ => Nature::Fixed,
        };
        Content(List::from_elem((operand, nature), 1))
    }

    fn put(&mut self, state: &mut State, place: usize, content: Content) {
        for (operand, _) in content.0.iter().filter(|_| place >= REGISTERS) {
            let homes = self.homes.entry(*operand).or_default();
            if !homes.contains(&place) {
                homes.push(place);
            }
        }
        state.places.set(place, content);
    }

    fn holders(&self, state: &State, operand: Operand) -> List<usize> {
        let slots = self.homes.get(&operand).into_iter().flatten().copied();
        (0..REGISTERS).chain(slots).filter(|&it| state.places.get(it).has(operand)).collect()
    }

    fn clobber(&self, state: &mut State, mut registers: u64) {
        while registers != 0 {
            state.places.set(registers.trailing_zeros() as usize, Content::default());
            registers &= registers - 1;
        }
    }

    fn transfer(&mut self, state: &mut State, Move { to, from }: Move) -> Checked {
        let content = match from {
            Variable(place) => state.places.get(self.number(state, place)?).clone(),
            Operand::Constant(word) => self.alone(Operand::Constant(word)),
            Operand::Address(label, offset) => self.alone(Operand::Address(label, offset)),
        };
        let is_float = from.variable().is_some_and(Place::is_float);
        ensure(to.is_float() == is_float, "a move mixes words and floats")?;
        let place = self.number(state, to)?;
        self.put(state, place, content);
        Ok(())
    }

    /// The parameters of the current block are in the registers for arguments.
    fn receive(&mut self, state: &mut State) {
        let parameters = &self.function.blocks[state.block.index()].parameters;
        for (&parameter, register) in parameters.iter().zip(self.verifier.machine.arguments) {
            state.places.set(register.0.into(), self.alone(Variable(parameter)));
        }
    }

    fn next(&self, state: &State) -> &'a Instruction {
        &self.function.blocks[state.block.index()].instructions[state.index]
    }

    /// If the original jumps here, goes along: each parameter is then wherever its argument is.
    fn take_jump(&mut self, state: &mut State) -> bool {
        let jump = self.next(state);
        let Operation::Jump(target) = jump.operation else { return false };
        let parameters = &self.function.blocks[target.index()].parameters;
        let holders: Vec<List<usize>> =
            jump.operands.iter().map(|&argument| self.holders(state, argument)).collect();
        for &parameter in parameters {
            for place in self.holders(state, Variable(parameter)) {
                state.places.retain(place, |it| it.0 != Variable(parameter));
            }
        }
        for (&parameter, places) in parameters.iter().zip(holders) {
            for place in places {
                let mut content = state.places.get(place).clone();
                content.0.extend(self.alone(Variable(parameter)).0);
                self.put(state, place, content);
            }
        }
        (state.block, state.index) = (target, 0);
        true
    }

    /// Takes the jumps that the allocated function does without, until `is_there`.
    fn skip_jumps(
        &mut self,
        state: &mut State,
        is_there: impl Fn(&Self, &State) -> bool,
    ) -> Checked {
        for _ in 0..=self.function.blocks.len() {
            if is_there(self, state) {
                return Ok(());
            } else if !self.take_jump(state) {
                break;
            }
        }
        Err("control goes elsewhere than before allocation".into())
    }

    fn arrive(&mut self, mut state: State, target: BlockId) -> Checked {
        self.skip_jumps(&mut state, |_, state| state.block == target)?;
        let (position, stretch) = self.stretches[target.index()].ok_or("a block is missing")?;
        ensure(state.is_framed == stretch.is_framed, "paths disagree on the frame")?;
        let is_news = match &mut self.entries[target.index()] {
            Some(entry) => entry.places.meet(&state.places),
            blank => blank.replace(state).is_none(),
        };
        self.pending.extend(is_news.then_some(position));
        Ok(())
    }

    /// Goes on after the last instruction of a block.
    fn leave(&mut self, state: State, original: Operation, allocated: Operation) -> Checked {
        let returns = matches!(original, Operation::Return | Operation::TailCall(_));
        ensure(!(returns && state.is_framed), "the function is left with its frame")?;
        for (block, target) in original.successors().into_iter().zip(allocated.successors()) {
            let mut state = State { block, index: 0, ..state.clone() };
            self.receive(&mut state);
            self.arrive(state, target)?;
        }
        Ok(())
    }

    /// Returns the instruction of the original function that has been done.
    fn perform(
        &mut self,
        state: &mut State,
        instruction: &Instruction<Register>,
        roots: &Roots,
    ) -> Result<&'a Instruction, String> {
        self.skip_jumps(state, |cx, state| {
            !matches!(cx.next(state).operation, Operation::Jump(_))
        })?;
        let (original, operation) = (self.next(state), instruction.operation);
        state.index += 1;
        let is_same = untargeted(original.operation) == untargeted(operation)
            && original.operands.len() == instruction.operands.len()
            && original.result.is_some() == instruction.result.is_some();
        ensure(is_same, "an instruction differs from that before allocation")?;
        for (&wanted, &given) in original.operands.iter().zip(&instruction.operands) {
            self.read(state, wanted, given)?;
        }
        self.check_convention(state, instruction)?;
        if operation.may_collect() && !self.function.is_runtime {
            self.collect(state, roots, operation.is_call())?;
        }
        let clobbered = (self.verifier.machine.clobbers)(original) | self.scratch();
        self.clobber(state, if operation.is_call() { u64::MAX } else { clobbered });
        if let (Some(value), Some(register)) = (original.result, instruction.result) {
            self.write(state, value, register)?;
        }
        Ok(original)
    }

    fn read(&self, state: &State, wanted: Operand, given: Operand<Register>) -> Checked {
        let is_right = match given {
            Variable(register) => state.places.get(register.0.into()).has(wanted),
            constant => constant.map(drop) == wanted.map(drop),
        };
        if is_right {
            return Ok(());
        }
        let labels = self.verifier.labels;
        let name = Named(wanted.map(|value| self.function.name(value)), labels);
        let why =
            if self.wiped.contains(&wanted) { ", or was no root at a collection" } else { "" };
        Err(format!("{name} is not in {} where it is read{why}", Named(given, labels)))
    }

    fn write(&self, state: &mut State, value: Value, register: Register) -> Checked {
        let bank = usize::from(self.function.class(value) == Class::Float);
        let is_allowed = self.verifier.machine.allocatable[bank].contains(&register);
        ensure(is_allowed, "a result is in a register that is not for it")?;
        state.places.set(register.0.into(), self.alone(Variable(value)));
        Ok(())
    }

    fn check_convention(&self, state: &State, instruction: &Instruction<Register>) -> Checked {
        let (operation, registers) = (instruction.operation, self.verifier.machine.arguments);
        if operation.callee().is_some() || matches!(operation, Operation::Return | Operation::Raise)
        {
            let is_conventional = instruction.result.is_none_or(|it| it == registers[0])
                && instruction
                    .operands
                    .iter()
                    .zip(registers)
                    .all(|(&it, &own)| it == Variable(own));
            ensure(is_conventional, "an argument or a result is in the wrong register")?;
        }
        let is_system = matches!(operation.callee(), Some(Callee::System(_)));
        ensure(
            state.is_framed || is_system || !operation.is_call(),
            "a call is made without a frame",
        )
    }

    fn collect(&mut self, state: &mut State, roots: &Roots, is_call: bool) -> Checked {
        ensure(!is_call || roots.registers == 0, "a register is a root during a call")?;
        let recorded = numbered(roots);
        let mut spurious = recorded.clone();
        spurious.difference_with(&state.places.roots);
        if let Some(place) = spurious.minimum() {
            let place = match place.checked_sub(REGISTERS) {
                Some(slot) => Place::Slot(slot as u32),
                None => Place::Register(Register(place as u8)),
            };
            return Err(format!("{place} is recorded as a root, but may hold no value"));
        }
        let mut missed = state.places.movable.clone();
        missed.difference_with(&recorded);
        for place in missed.ones() {
            self.wiped.extend(state.places.get(place).0.iter().map(|it| it.0));
            state.places.retain(place, |it| it.1 == Nature::Fixed);
        }
        Ok(())
    }
}
