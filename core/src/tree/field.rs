//! The types that a field can have. Each is stored in one word.

use super::{Name, Node, Tree};
use crate::Symbol;

/// The elements of a list field.
pub type List<T> = smallvec::SmallVec<[T; 4]>;

/// The kinds of value that a category can have.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Node,
    Name,
    Symbol,
    Integer,
    Boolean,
    List,
}

/// The value of a field that holds no node and no name.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub enum Constant {
    Text(&'static str),
    Boolean(bool),
    Integer(i64),
}

impl Constant {
    pub(crate) fn write(self, tree: &mut Tree) -> u32 {
        match self {
            Constant::Text(text) => Symbol::from(text).0,
            Constant::Boolean(value) => value.into(),
            Constant::Integer(value) => value.write(tree),
        }
    }

    pub(crate) fn is_in(self, tree: &Tree, word: u32) -> bool {
        match self {
            Constant::Text(text) => Symbol(word).as_str() == text,
            Constant::Boolean(value) => bool::read(tree, word) == value,
            Constant::Integer(value) => i64::read(tree, word) == value,
        }
    }
}

/// A type that can be stored in a node or on the parser's stack.
pub trait Field: Sized {
    /// What a grammar can tell of the type.
    const CONTENT: Content;
    /// The value that `word` stands for.
    fn read(tree: &Tree, word: u32) -> Self;
    /// The word that stands for this value.
    fn write(self, tree: &mut Tree) -> u32;
}

macro_rules! numbered {
    ($($kind:ident),*) => {$(
        impl Field for $kind {
            const CONTENT: Content = Content::$kind;

            #[inline]
            fn read(_: &Tree, word: u32) -> Self {
                $kind(word)
            }

            #[inline]
            fn write(self, _: &mut Tree) -> u32 {
                self.0
            }
        }
    )*};
}

numbered!(Node, Name, Symbol);

impl Field for bool {
    const CONTENT: Content = Content::Boolean;

    #[inline]
    fn read(_: &Tree, word: u32) -> Self {
        word != 0
    }

    #[inline]
    fn write(self, _: &mut Tree) -> u32 {
        self.into()
    }
}

impl Field for i64 {
    const CONTENT: Content = Content::Integer;

    #[inline]
    fn read(tree: &Tree, word: u32) -> Self {
        tree.integers[word as usize]
    }

    #[inline]
    fn write(self, tree: &mut Tree) -> u32 {
        tree.integers.push(self);
        tree.integers.len() as u32 - 1
    }
}

impl<T: Field> Field for List<T> {
    const CONTENT: Content = Content::List;

    #[inline]
    fn read(tree: &Tree, word: u32) -> Self {
        let mut list = List::new();
        tree.words[tree.list(word)].iter().for_each(|&word| list.push(T::read(tree, word)));
        list
    }

    fn write(self, tree: &mut Tree) -> u32 {
        let words: List<u32> = self.into_iter().map(|element| element.write(tree)).collect();
        tree.add_list(&words)
    }
}

impl<T: Field> Field for Option<T> {
    const CONTENT: Content = Content::List;

    fn read(tree: &Tree, word: u32) -> Self {
        List::read(tree, word).pop()
    }

    fn write(self, tree: &mut Tree) -> u32 {
        List::from_iter(self).write(tree)
    }
}
