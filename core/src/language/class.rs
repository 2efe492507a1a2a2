//! Classes of nodes, and their typed views.

use crate::{Node, Tree};
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Leads to a class. Classes refer to each other in cycles, so one cannot hold another itself.
pub type ClassOf = &'static (dyn Fn() -> &'static Class + Sync + std::panic::RefUnwindSafe);

/// A kind of node. Only an abstract class has subclasses, and only a concrete one has nodes.
pub struct Class {
    name: &'static str,
    layer: &'static str,
    pub(crate) parents: &'static [ClassOf],
    pub(crate) fields: &'static [FieldInfo],
    pub(crate) is_abstract: bool,
    /// Nodes of the class and its subclasses hang from extension objects, not from the tree.
    pub(crate) annotation: bool,
    /// Its position in the registry, set once before any tree exists.
    id: AtomicUsize,
}

/// One field of a class.
#[derive(Clone, Copy)]
pub struct FieldInfo {
    /// The name of the field in the view.
    pub name: &'static str,
    /// What it holds.
    pub element: Element,
    /// Whether it holds a list or an option of those.
    pub many: bool,
    /// Whether its binders are offered to the parent node.
    pub export: bool,
    /// The fields whose binders are in scope in this one.
    pub scopes: &'static [usize],
}

/// What a field holds.
#[derive(Clone, Copy)]
pub enum Element {
    /// A node of this class or a subclass.
    Child(ClassOf),
    /// A variable that is bound here.
    Binder,
    /// A variable that is used here.
    Name,
    /// An integer.
    Integer,
    /// A boolean.
    Boolean,
    /// Text.
    Symbol,
}

impl Class {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        layer: &'static str,
        parents: &'static [ClassOf],
        fields: &'static [FieldInfo],
        is_abstract: bool,
        annotation: bool,
    ) -> Class {
        Class { name, layer, parents, fields, is_abstract, annotation, id: AtomicUsize::new(0) }
    }

    /// The name of the class, which is also the name of its view.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The layer that declares it.
    pub fn layer(&self) -> &'static str {
        self.layer
    }

    #[inline]
    pub(crate) fn id(&self) -> usize {
        self.id.load(Relaxed)
    }

    /// The position of a field.
    pub(crate) fn field(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    /// Its fields, in order.
    #[doc(hidden)]
    pub fn fields(&self) -> &'static [FieldInfo] {
        self.fields
    }

    pub(super) fn set_id(&self, id: usize) {
        self.id.store(id, Relaxed);
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}` of layer `{}`", self.name, self.layer)
    }
}

/// The typed view of a class: a struct of its fields. `layer!` implements it.
pub trait Construct: Sized {
    /// The class that this is a view of.
    fn class() -> &'static Class;

    #[doc(hidden)]
    fn read(tree: &Tree, node: Node) -> Self;
}

/// The view of a class that can have nodes. `layer!` implements it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a concrete class, so it has no nodes")]
pub trait Concrete: Construct {
    #[doc(hidden)]
    fn words(self, tree: &mut Tree) -> impl AsRef<[u32]> + use<Self>;
}

/// The class above all others.
#[derive(Clone, Debug)]
pub struct Phrase {}

impl Construct for Phrase {
    fn class() -> &'static Class {
        static CLASS: Class = Class::new("Phrase", "base", &[], &[], true, false);
        &CLASS
    }

    fn read(_: &Tree, _: Node) -> Self {
        Phrase {}
    }
}
