//! The machine IR: functions in SSA form over machine words, the same for every architecture.
//!
//! Invariants: blocks are in an order in which only jumps to the head of a loop go backwards, and a
//! block with several predecessors is reached by `Jump` alone.

mod allocation;
mod arithmetic;
mod builder;
mod display;
mod division;

pub use builder::Builder;
pub use display::Named;

use crate::object::Label;
use nanoc_core::{List, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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
    /// The high word of the signed product.
    MultiplyHigh,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

/// `Below` and `Above` are unsigned. Operands are `Disjoint` if they have no bit in common.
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
    Above,
    NotAbove,
    Disjoint,
    Overlapping,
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
    /// Only on 64-bit machines.
    SquareRoot,
    FromInteger,
    ToInteger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Byte,
    Word,
    Float,
}

/// What a value holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A word that is no value of the program.
    Word,
    /// A value that may point into the heap.
    Root,
    /// A tagged integer.
    Integer,
    /// Any other value that is no pointer.
    Immediate,
    Float,
    /// A word of a wide integer that has no box.
    Wide,
}

/// How an address comes from a base and, where the machine has that, an index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode {
    pub offset: i32,
    /// How far the index is shifted left.
    pub shift: u8,
}

/// What the run-time system shares with compiled code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    HeapTop,
    StackLimit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Direct(Label),
    /// The last operand is a closure. Its code is entered for as many arguments as come before it.
    Closure,
    /// With no number here, the seventh operand is the number.
    System(Option<i64>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Binary(Arithmetic),
    /// The first constant if the two operands meet the condition, and otherwise the second.
    Choose(Condition, i64, i64),
    /// The address itself.
    Sum(Mode),
    Load(Width, Mode),
    /// The value is the first operand.
    Store(Width, Mode),
    /// The top of the nursery.
    HeapTop,
    Write(Special),
    /// Its operand, of which nothing is known afterwards. It is never left out.
    Opaque,
    Float(FloatOperator),
    /// Unless the first two operands meet the condition, leaves for good with the others.
    Guard(Condition, Label),
    /// Yields the address one word into so many new bytes. May collect.
    Allocate(u32),
    /// May collect, and preserves no register.
    Call(Callee),
    /// Calls the slow part of the write barrier, which preserves every register.
    Remember,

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
    pub origin: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: List<Value>,
    pub instructions: Vec<Instruction>,
    /// Whether jumps may come back to it.
    pub is_head: bool,
}

pub struct Function {
    pub label: Label,
    pub blocks: Vec<Block>,
    /// The reachable blocks, in the order in which they are laid out.
    pub order: Vec<BlockId>,
    pub classes: Vec<Class>,
    /// Where calls of its closure go that have two arguments, three, and so on.
    pub entries: Vec<Label>,
    pub is_runtime: bool,
}

impl Function {
    pub fn class(&self, value: Value) -> Class {
        self.classes[value.index()]
    }

    /// The reachable blocks, in order.
    pub fn ordered(&self) -> impl DoubleEndedIterator<Item = (BlockId, &Block)> {
        self.order.iter().map(|&id| (id, &self.blocks[id.index()]))
    }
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
            Above => NotAbove,
            NotAbove => Above,
            Disjoint => Overlapping,
            Overlapping => Disjoint,
            Floats(test, wanted) => Floats(test, !wanted),
        }
    }

    /// The same condition on words, for operands in the other order.
    fn swapped(self) -> Condition {
        use Condition::*;
        match self {
            Less => Greater,
            Greater => Less,
            Below => Above,
            Above => Below,
            LessEqual | GreaterEqual | NotBelow | NotAbove => self.negated().swapped().negated(),
            _ => self,
        }
    }

    fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Condition::Equal => left == right,
            Condition::Less => left < right,
            Condition::Greater => left > right,
            Condition::Below => (left as u64) < right as u64,
            Condition::Above => left as u64 > right as u64,
            Condition::Disjoint => left & right == 0,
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
        use Operation::*;
        matches!(self, Binary(_) | Choose(..) | Sum(_) | Load(..) | Float(_))
    }

    pub fn callee(self) -> Option<Callee> {
        match self {
            Operation::Call(callee)
            | Operation::Invoke(callee, ..)
            | Operation::TailCall(callee) => Some(callee),
            _ => None,
        }
    }

    pub fn may_collect(self) -> bool {
        match self {
            Operation::Call(Callee::System(_)) => false,
            Operation::Allocate(_) => true,
            _ => self.is_call(),
        }
    }

    /// Whether it comes back with no register preserved.
    pub fn is_call(self) -> bool {
        matches!(self, Operation::Call(_) | Operation::Invoke(..))
    }
}

impl Block {
    /// The operation that ends it.
    pub fn exit(&self) -> Operation {
        self.instructions[self.instructions.len() - 1].operation
    }
}

impl Instruction {
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.operands.iter().filter_map(|operand| operand.variable())
    }
}
