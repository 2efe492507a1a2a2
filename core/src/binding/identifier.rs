//! The parts of a name: its namespace, the modules that lead to it, and its own text.
//!
//! A name is stored and saved as one spelling, such as `type Seq.t`. This is the only file that knows
//! how such a spelling is put together.

use crate::{Name, Symbol, Tree};
use std::cell::RefCell;
use std::fmt;

/// A kind of name. Names of different kinds never hide each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Namespace(&'static str);

impl Namespace {
    /// That of plain names.
    pub const VARIABLE: Namespace = Namespace("variable");
    /// That of whatever a path can lead through.
    pub const MODULE: Namespace = Namespace("module");

    /// The namespace that messages call by this word.
    pub const fn new(word: &'static str) -> Namespace {
        Namespace(word)
    }

    /// The spelling of a name of this kind. The text may have a path, as `Seq.t` has.
    pub fn spell(self, text: &str) -> Symbol {
        match self {
            Namespace::VARIABLE => text.into(),
            Namespace(word) => format!("{word} {text}").as_str().into(),
        }
    }
}

impl fmt::Display for Namespace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.0)
    }
}

/// How a name is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Path {
    /// It is in scope.
    Plain,
    /// It is in a module.
    #[non_exhaustive]
    Member {
        /// The spelling of that module, which may have a path itself.
        module: Symbol,
        /// The spelling of the name within it.
        member: Symbol,
    },
}

/// A spelling, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identifier {
    /// Its kind.
    pub namespace: Namespace,
    /// As it is written, with its path.
    pub text: &'static str,
    /// How it is reached.
    pub path: Path,
}

thread_local! {
    /// By symbol.
    static KNOWN: RefCell<Vec<Option<Identifier>>> = const { RefCell::new(Vec::new()) };
}

impl Identifier {
    /// The parts of a spelling.
    pub fn of(spelling: Symbol) -> Identifier {
        let index = spelling.0 as usize;
        KNOWN.with_borrow_mut(|known| {
            if known.len() <= index {
                known.resize(index + 1, None);
            }
            *known[index].get_or_insert_with(|| Identifier::read(spelling.as_str()))
        })
    }

    fn read(spelling: &'static str) -> Identifier {
        let (namespace, text) = match spelling.split_once(' ') {
            Some((word, text)) => (Namespace(word), text),
            None => (Namespace::VARIABLE, spelling),
        };
        let path = match last_dot(text) {
            Some(dot) => Path::Member {
                module: Namespace::MODULE.spell(&text[..dot]),
                member: namespace.spell(&text[dot + 1..]),
            },
            None => Path::Plain,
        };
        Identifier { namespace, text, path }
    }

    /// The spelling without the path.
    pub fn last(spelling: Symbol) -> Symbol {
        match Identifier::of(spelling).path {
            Path::Member { member, .. } => member,
            Path::Plain => spelling,
        }
    }
}

/// The dot that ends the path. The name after it may be an operator with dots of its own.
fn last_dot(text: &str) -> Option<usize> {
    let (mut start, mut last) = (0, None);
    while text[start..].starts_with(char::is_uppercase)
        && let Some(length) = text[start..].find('.')
    {
        last = Some(start + length);
        start += length + 1;
    }
    last
}

impl Tree {
    /// The kind of a name.
    pub fn namespace(&self, name: Name) -> Namespace {
        Identifier::of(self.spelling(name)).namespace
    }

    /// How a name was written, without its namespace.
    pub fn text(&self, name: Name) -> &'static str {
        Identifier::of(self.spelling(name)).text
    }

    /// Makes a name what [`Tree::instance_of`] would have made, had its model been known in time.
    #[doc(hidden)]
    pub fn adopt_original(&mut self, name: Name, model: Name) {
        let instance = self.instance_of(model);
        self.names[name.index()] = self.names[instance.index()];
    }

    /// Makes a name of some kind as a parser does, to be bound or resolved later.
    pub fn unresolved_in(&mut self, namespace: Namespace, text: &str) -> Name {
        self.unresolved(namespace.spell(text))
    }
}
