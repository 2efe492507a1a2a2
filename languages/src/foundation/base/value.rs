//! The values of the evaluator.

use super::closure::Group;
use super::{BOOLEAN, CHARACTER, INTEGER, Kind, TEXT, UNIT, tags};
use nanoc_core::{Node, Tree};
use smallvec::SmallVec;
use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

/// The result of an evaluation. It displays as a program's result prints.
#[derive(Clone)]
pub struct Value(pub(super) Form);

/// Each variant holds one whole word, so that a value is passed in two registers, and only one
/// owns anything, so that copying and dropping need no jump table.
#[derive(Clone)]
pub(super) enum Form {
    Integer(i64),
    Boolean(i64),
    Character(i64),
    Float(u64),
    Constant(&'static Kind),
    /// The index of a node. This and the next are no values to the program itself.
    Label(usize),
    /// The call that the evaluator has prepared.
    Call,
    Block(Rc<Block>),
}

pub(super) struct Block {
    kind: &'static Kind,
    pub fields: RefCell<SmallVec<[Value; 2]>>,
    pub content: Content,
}

pub(super) enum Content {
    Tagged(Cell<i64>),
    Wide(i64),
    Text(RefCell<Box<[u8]>>),
    /// The first function of a group. The fields are what the group captures.
    Closure(Rc<Group>),
    /// Another function of a group, by its position. The field is the first one.
    Sibling(u32),
}

/// Frees a long chain in a loop, where the default would recurse along it.
impl Drop for Block {
    fn drop(&mut self) {
        let pending = self.fields.get_mut();
        while let Some(Value(form)) = pending.pop() {
            if let Form::Block(mut block) = form
                && let Some(orphan) = Rc::get_mut(&mut block)
            {
                pending.append(orphan.fields.get_mut());
            }
        }
    }
}

impl Value {
    /// A value of a kind made by [`Kind::data`].
    pub fn data(kind: &'static Kind, fields: impl IntoIterator<Item = Value>) -> Value {
        if kind.fields.is_empty() {
            return Value(Form::Constant(kind));
        }
        Value::tagged(kind, 0, fields)
    }

    #[inline]
    pub(super) fn block(
        kind: &'static Kind,
        content: Content,
        values: impl IntoIterator<Item = Value>,
    ) -> Value {
        let mut fields = SmallVec::new();
        values.into_iter().for_each(|value| fields.push(value));
        Value(Form::Block(Rc::new(Block { kind, fields: RefCell::new(fields), content })))
    }

    /// The unit value.
    #[inline]
    pub fn unit() -> Value {
        Value(Form::Constant(&UNIT))
    }

    pub(crate) fn character(code: i64) -> Value {
        Value(Form::Character(code & 0xff))
    }

    pub(crate) fn label(node: Node) -> Value {
        Value(Form::Label(node.index()))
    }

    pub(crate) fn as_label(&self, tree: &Tree) -> Option<Node> {
        if let Form::Label(index) = self.0 { Some(tree.node(index)) } else { None }
    }

    pub(crate) fn text(bytes: Vec<u8>) -> Value {
        Value::block(&TEXT, Content::Text(RefCell::new(bytes.into())), [])
    }

    pub(crate) fn wide(kind: &'static Kind, number: i64) -> Value {
        Value::block(kind, Content::Wide(number), [])
    }

    /// A wide integer, or zero for other values.
    pub(crate) fn wide_number(&self) -> i64 {
        if let Form::Block(block) = &self.0
            && let Content::Wide(number) = block.content
        {
            number
        } else {
            0
        }
    }

    /// The integer for a boolean or for unit, and any other value as it is.
    #[inline]
    pub(super) fn numbered(self) -> Value {
        match self.0 {
            Form::Boolean(truth) => truth.into(),
            Form::Constant(kind) if *kind == UNIT => 0.into(),
            _ => self,
        }
    }

    /// What it is.
    #[inline]
    pub fn kind(&self) -> &'static Kind {
        const PLAIN: [&Kind; 4] = [&INTEGER, &BOOLEAN, &CHARACTER, &super::FLOAT];
        if let Form::Block(block) = &self.0 {
            return block.kind;
        }
        let plain = usize::from(matches!(self.0, Form::Boolean(_)))
            + 2 * usize::from(matches!(self.0, Form::Character(_)))
            + 3 * usize::from(matches!(self.0, Form::Float(_)));
        if let Form::Constant(kind) = self.0 { kind } else { PLAIN[plain] }
    }

    /// An integer, the code of a character, or 1 for `true`. It is zero for other values.
    #[inline]
    pub fn number(&self) -> i64 {
        match self.0 {
            Form::Integer(value) | Form::Boolean(value) | Form::Character(value) => value,
            _ => 0,
        }
    }

    /// A float, or zero for other values.
    #[inline]
    pub fn float(&self) -> f64 {
        f64::from_bits(if let Form::Float(bits) = self.0 { bits } else { 0 })
    }

    /// Whether both are the same block, or the same value that needs none.
    pub(crate) fn is(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Form::Block(left), Form::Block(right)) => {
                Rc::ptr_eq(left, right)
                    || self
                        .exception_number()
                        .is_some_and(|it| other.exception_number() == Some(it))
            }
            (Form::Float(left), Form::Float(right)) => left == right,
            _ => self.kind() == other.kind() && self.number() == other.number(),
        }
    }

    /// On a machine, what stands for the constructor of an exception is a constant. Here each
    /// mention makes a block, so it is known by its number.
    fn exception_number(&self) -> Option<i64> {
        let is_constructor = self.tag() == tags::OBJECT && self.size() == 2;
        is_constructor.then(|| self.field(1).number())
    }

    /// A number that is the same for blocks that are one.
    pub(crate) fn identity(&self) -> u64 {
        match (&self.0, self.exception_number()) {
            (_, Some(number)) => number as u64,
            (Form::Block(block), _) => Rc::as_ptr(block).addr() as u64,
            _ => self.float().to_bits(),
        }
    }

    /// The bytes of a string. Other values have none.
    pub fn bytes(&self) -> Vec<u8> {
        if *self.kind() == TEXT { self.bytes_mut().to_vec() } else { Vec::new() }
    }

    pub(crate) fn bytes_mut(&self) -> RefMut<'_, Box<[u8]>> {
        match &self.as_block().content {
            Content::Text(bytes) => bytes.borrow_mut(),
            _ => nanoc_core::fault(format!("{} has no bytes", self.kind().description)),
        }
    }

    pub(crate) fn tagged(
        kind: &'static Kind,
        tag: i64,
        fields: impl IntoIterator<Item = Value>,
    ) -> Value {
        let tag = kind.ocaml_tag().unwrap_or(tag);
        Value::block(kind, Content::Tagged(Cell::new(tag)), fields)
    }

    pub(crate) fn tag(&self) -> i64 {
        if let Form::Block(block) = &self.0
            && let Content::Tagged(tag) = &block.content
        {
            tag.get()
        } else {
            self.kind().ocaml_tag().unwrap_or(0)
        }
    }

    pub(crate) fn set_tag(&self, new: i64) {
        if let Content::Tagged(tag) = &self.as_block().content {
            tag.set(new);
        }
    }

    pub(crate) fn truncate(&self, size: usize) {
        self.as_block().fields.borrow_mut().truncate(size);
    }

    pub(crate) fn size(&self) -> i64 {
        if let Form::Block(block) = &self.0 { block.fields.borrow().len() as i64 } else { 0 }
    }

    /// A field of a value whose kind has it.
    pub fn field(&self, index: usize) -> Value {
        self.as_block().fields.borrow()[index].clone()
    }

    /// Changes a field of a value whose kind is mutable.
    pub(crate) fn set_field(&self, index: usize, value: Value) {
        self.as_block().fields.borrow_mut()[index] = value;
    }

    #[inline]
    pub(super) fn as_block(&self) -> &Block {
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
        Value(Form::Boolean(value.into()))
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(value: f64) -> Value {
        Value(Form::Float(value.to_bits()))
    }
}
