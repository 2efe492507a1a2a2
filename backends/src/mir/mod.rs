//! The machine IR: functions in SSA form over machine words, the same for every architecture.
//!
//! Invariants: blocks are in an order in which only jumps to the first one go backwards, and a
//! block with several predecessors is reached by `Jump` alone.

mod builder;
mod display;

pub use builder::Builder;
pub use display::Named;

use crate::object::Label;
use nanoc_core::List;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockId(pub u32);

/// `V` is a [`Value`] before registers are allocated, and a register or a slot afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand<V = Value> {
    Variable(V),
    Constant(i64),
    Address(Label, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

/// `Below` is unsigned. The operands of a comparison of floats are their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Below,
    NotBelow,
    Floats(FloatTest, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatTest {
    Equal,
    Less,
    LessEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    Negate,
    Absolute,
    Copy,
    /// Its second operand is the integer itself.
    FromInteger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Byte,
    Word,
}

/// What the run-time system keeps in registers of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    HeapTop,
    HeapLimit,
    StackLimit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Direct(Label),
    /// The address is the last operand.
    Indirect,
    System(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Binary(Arithmetic),
    /// The first constant if the two operands meet the condition, and otherwise the second.
    Choose(Condition, i64, i64),
    Load(Width, i32),
    /// Its operands are the base and the value.
    Store(Width, i32),
    Write(Special),
    /// Its operands are the addresses of the result and of the arguments.
    Float(FloatOperator),
    /// The integer part of the float at an address.
    Truncate,
    /// Unless the first two operands meet the condition, leaves for good with the others.
    Guard(Condition, Label),
    /// Yields the address one word into so many new bytes. May collect.
    Allocate(u32),
    /// May collect, and preserves no register.
    Call(Callee),
    /// Notes the address for the next indirect call. Only the register allocator adds it.
    Aim,

    Jump(BlockId),
    Branch(Condition, BlockId, BlockId),
    /// A call that goes on in the first block, or in the second if it raises. Each has a parameter.
    Invoke(Callee, BlockId, BlockId),
    /// Goes to one of so many blocks with numbers in a row, by its operand, which is within them.
    Table(BlockId, u32),
    TailCall(Callee),
    Return,
    Raise,
}

#[derive(Clone, Debug)]
pub struct Instruction<V = Value> {
    pub result: Option<V>,
    pub operation: Operation,
    pub operands: List<Operand<V>>,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: List<Value>,
    pub instructions: Vec<Instruction>,
}

pub struct Function {
    pub label: Label,
    pub blocks: Vec<Block>,
    /// The reachable blocks, in the order in which they are laid out.
    pub order: Vec<BlockId>,
    /// For each value, whether it may point into the heap.
    pub is_root: Vec<bool>,
    pub is_runtime: bool,
}

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<V> Operand<V> {
    pub fn variable(self) -> Option<V> {
        if let Operand::Variable(variable) = self { Some(variable) } else { None }
    }

    pub fn map<W>(self, change: impl FnOnce(V) -> W) -> Operand<W> {
        match self {
            Operand::Variable(variable) => Operand::Variable(change(variable)),
            Operand::Constant(constant) => Operand::Constant(constant),
            Operand::Address(label, offset) => Operand::Address(label, offset),
        }
    }
}

impl Condition {
    pub fn negated(self) -> Condition {
        use Condition::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterEqual,
            LessEqual => Greater,
            Greater => LessEqual,
            GreaterEqual => Less,
            Below => NotBelow,
            NotBelow => Below,
            Floats(test, wanted) => Floats(test, !wanted),
        }
    }

    fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Condition::Equal => left == right,
            Condition::Less => left < right,
            Condition::Greater => left > right,
            Condition::Below => (left as u64) < right as u64,
            Condition::Floats(..) => false,
            _ => !self.negated().holds(left, right),
        }
    }
}

impl Operation {
    pub fn successors(self) -> List<BlockId> {
        match self {
            Operation::Jump(only) => List::from_elem(only, 1),
            Operation::Branch(_, first, second) | Operation::Invoke(_, first, second) => {
                List::from_slice(&[first, second])
            }
            Operation::Table(first, count) => (first.0..first.0 + count).map(BlockId).collect(),
            _ => List::new(),
        }
    }

    /// Whether it can be left out if its result is unused.
    pub fn is_pure(self) -> bool {
        matches!(self, Operation::Binary(_) | Operation::Choose(..) | Operation::Load(..))
    }
}

impl Instruction {
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.operands.iter().filter_map(|operand| operand.variable())
    }
}
