//! What can fill a hole of a template.

use crate::language::Element;
use crate::tree::Field;
use crate::{List, Name, Node, Symbol, Tree, fault};

/// What fills a hole, which is also whatever a field can hold.
#[derive(Clone, Debug, PartialEq)]
pub enum Hole {
    /// Stands there as a whole phrase.
    Node(Node),
    /// Is bound or used there.
    Name(Name),
    /// Stands there as a numeral.
    Integer(i64),
    /// Stands there as `true` or `false`.
    Boolean(bool),
    /// Stands there as one token.
    Text(Symbol),
    /// Has the text around the hole repeated for each element.
    List(Vec<Hole>),
}

/// A type whose values can fill a hole.
#[diagnostic::on_unimplemented(message = "a `{Self}` cannot fill a hole of a template")]
pub trait Filling {
    /// The value as a filling.
    fn hole(&self) -> Hole;
}

macro_rules! single {
    ($($type:ty => $variant:ident),*) => {$(
        impl Filling for $type {
            #[inline]
            fn hole(&self) -> Hole {
                Hole::$variant(*self)
            }
        }
    )*};
}

macro_rules! several {
    ($($type:ty),*) => {$(
        impl<T: Filling> Filling for $type {
            fn hole(&self) -> Hole {
                Hole::List(self.iter().map(T::hole).collect())
            }
        }
    )*};
}

single!(Node => Node, Name => Name, i64 => Integer, bool => Boolean, Symbol => Text);
several!(List<T>, Vec<T>, [T], Option<T>);

impl<T: Filling + ?Sized> Filling for &T {
    fn hole(&self) -> Hole {
        T::hole(self)
    }
}

impl Hole {
    /// The phrase that a hole of a quoted pattern has matched.
    pub fn node(&self) -> Node {
        match *self {
            Hole::Node(node) => node,
            _ => fault("a hole of the pattern stands for a name: write it as `$x:Name`"),
        }
    }

    /// The name that it has matched.
    pub fn name(&self, tree: &Tree) -> Name {
        self.as_name(tree).unwrap_or_else(|| fault("a hole of the pattern matched no name"))
    }

    /// A name, or that of a node which holds nothing else, as a variable does.
    pub(super) fn as_name(&self, tree: &Tree) -> Option<Name> {
        match *self {
            Hole::Name(name) => Some(name),
            Hole::Node(node) if tree.class(node).fields.len() == 1 => match tree.field(node, 0) {
                Hole::Name(name) => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    /// Its elements, or else itself.
    pub fn elements(&self) -> &[Hole] {
        if let Hole::List(all) = self { all } else { std::slice::from_ref(self) }
    }
}

impl Tree {
    /// The value of a field, by its position.
    #[doc(hidden)]
    pub fn field(&self, node: Node, index: usize) -> Hole {
        let field = &self.class(node).fields[index];
        let read = |&word: &u32| match field.element {
            Element::Child(_) => Hole::Node(Node(word)),
            Element::Binder | Element::Name => Hole::Name(Name(word)),
            Element::Integer => Hole::Integer(Field::read(self, word)),
            Element::Boolean => Hole::Boolean(word != 0),
            Element::Symbol => Hole::Text(Symbol(word)),
        };
        let words = &self.words[self.elements(node, index)];
        if field.many { Hole::List(words.iter().map(read).collect()) } else { read(&words[0]) }
    }
}
