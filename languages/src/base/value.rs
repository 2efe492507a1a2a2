//! The values of the evaluator.

use super::closure::Closure;
use super::{BOOLEAN, FUNCTION, INTEGER, Kind, TEXT};
use nanoc_core::Node;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::rc::Rc;

/// The result of an evaluation. It displays as a program's result prints.
#[derive(Clone)]
pub struct Value(pub(super) Form);

#[derive(Clone)]
pub(super) enum Form {
    Integer(i64),
    Immediate(&'static Kind, u32),
    Block(Rc<Block>),
    /// One of the functions that share a closure.
    Function(Rc<Closure>, u32),
    Text(Rc<Vec<u8>>),
    /// A place in the program, which is no value to the program itself.
    Label(Node),
}

pub(super) struct Block {
    kind: &'static Kind,
    fields: RefCell<Parts>,
}

/// The values that a block or a closure holds.
#[derive(Default)]
pub(super) struct Parts(pub SmallVec<[Value; 2]>);

/// Frees a long chain in a loop, where the default would recurse along it.
impl Drop for Parts {
    fn drop(&mut self) {
        while let Some(Value(mut form)) = self.0.pop() {
            let orphans = match &mut form {
                Form::Block(block) => Rc::get_mut(block).map(|block| block.fields.get_mut()),
                Form::Function(closure, _) => Rc::get_mut(closure).map(|it| &mut it.captured),
                _ => None,
            };
            if let Some(orphans) = orphans {
                self.0.append(&mut orphans.0);
            }
        }
    }
}

impl Value {
    /// A value of a kind made by [`Kind::data`].
    pub fn data(kind: &'static Kind, fields: impl IntoIterator<Item = Value>) -> Value {
        if kind.fields.is_empty() {
            return Value::immediate(kind, 0);
        }
        let fields = RefCell::new(Parts(fields.into_iter().collect()));
        Value(Form::Block(Rc::new(Block { kind, fields })))
    }

    /// The unit value.
    pub fn unit() -> Value {
        Value::immediate(&super::UNIT, 0)
    }

    pub(crate) fn immediate(kind: &'static Kind, payload: u32) -> Value {
        Value(Form::Immediate(kind, payload))
    }

    pub(crate) fn label(node: Node) -> Value {
        Value(Form::Label(node))
    }

    pub(crate) fn as_label(&self) -> Option<Node> {
        if let Form::Label(node) = self.0 { Some(node) } else { None }
    }

    pub(crate) fn text(bytes: Vec<u8>) -> Value {
        Value(Form::Text(Rc::new(bytes)))
    }

    /// What it is.
    #[inline]
    pub fn kind(&self) -> &'static Kind {
        match &self.0 {
            Form::Integer(_) => &INTEGER,
            Form::Immediate(kind, _) => kind,
            Form::Block(block) => block.kind,
            Form::Function(..) => &FUNCTION,
            Form::Text(_) => &TEXT,
            Form::Label(_) => &super::UNIT,
        }
    }

    /// An integer, the code of a character, or 1 for `true`. It is zero for other values.
    #[inline]
    pub fn number(&self) -> i64 {
        match self.0 {
            Form::Integer(value) => value,
            Form::Immediate(_, payload) => payload.into(),
            _ => 0,
        }
    }

    /// Whether both are the same value, and one that needs no block.
    pub(crate) fn is(&self, other: &Value) -> bool {
        !self.kind().is_block() && self.kind() == other.kind() && self.number() == other.number()
    }

    /// The bytes of a string. Other values have none.
    pub fn bytes(&self) -> &[u8] {
        if let Form::Text(bytes) = &self.0 { bytes } else { &[] }
    }

    /// A field of a value whose kind has it.
    pub fn field(&self, index: usize) -> Value {
        self.block().fields.borrow().0[index].clone()
    }

    /// Changes a field of a value whose kind is mutable.
    pub(crate) fn set_field(&self, index: usize, value: Value) {
        self.block().fields.borrow_mut().0[index] = value;
    }

    fn block(&self) -> &Block {
        match &self.0 {
            Form::Block(block) => block,
            _ => nanoc_core::fault(format!("{} has no fields", self.kind().description)),
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(value: i64) -> Value {
        Value(Form::Integer(value))
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(value: bool) -> Value {
        Value::immediate(&BOOLEAN, value.into())
    }
}
