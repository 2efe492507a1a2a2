//! The arena of master nodes.
//!
//! Invariant: a node has at most one parent. A pass shares unchanged subtrees between its input
//! and its output, but never puts one subtree in two places.

mod copy;
mod extension;
mod field;
mod load;
mod own;
mod record;
mod save;

pub(crate) use copy::Substitution;
pub use extension::{Extension, Revival};
pub use field::{Constant, Content, Field, List};

use crate::language::{Class, Concrete, Element, Registry};
use crate::{Span, Symbol};
use std::ops::Range;

/// A master node: its class, its source span and its fields.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[serde(transparent)]
pub struct Node(pub(crate) u32);

/// A variable. Once names are resolved, no two binders have the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub(crate) u32);

impl Node {
    /// A number below [`Tree::node_count`], for side tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Name {
    /// A number below [`Tree::name_count`], for side tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
struct Master {
    class: u32,
    /// Where its fields start in `words`, one word each.
    fields: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct NameInfo {
    pub symbol: Symbol,
    pub span: Span,
    /// False for the names that the parser makes for uses, which resolution discards.
    pub bound: bool,
    /// Whether paths lead to it, so that its scope is not the one that classes declare.
    is_member: bool,
    /// What it is another view of, or else itself.
    original: Name,
}

/// All the nodes and names of one compilation.
#[derive(Clone)]
pub struct Tree {
    classes: &'static [&'static Class],
    masters: Vec<Master>,
    spans: Vec<Span>,
    /// Fields, and lists as a length followed by the elements.
    pub(crate) words: Vec<u32>,
    pub(crate) integers: Vec<i64>,
    pub(crate) names: Vec<NameInfo>,
    columns: Vec<extension::Column>,
    /// What each node that a pass has made takes the place of, if an extension may ask.
    pub(crate) predecessors: Option<rustc_hash::FxHashMap<Node, Node>>,
    /// The span that new nodes and names get. Parsers and translators keep it current.
    pub origin: Span,
}

impl Tree {
    pub(crate) fn new(registry: &'static Registry) -> Tree {
        Tree {
            classes: &registry.classes,
            masters: Vec::new(),
            spans: Vec::new(),
            words: Vec::new(),
            integers: Vec::new(),
            names: Vec::new(),
            columns: Vec::new(),
            predecessors: None,
            origin: Span::default(),
        }
    }

    /// Makes a node from a view of it.
    #[inline]
    pub fn add<C: Concrete>(&mut self, view: C) -> Node {
        let words = view.words(self);
        self.add_words(C::class().id(), words.as_ref(), self.origin)
    }

    /// Changes the class and fields of a node in place. It keeps its span and extension objects.
    pub fn overwrite<C: Concrete>(&mut self, node: Node, view: C) {
        let model = self.add(view);
        self.masters.swap_remove(node.index());
        debug_assert_eq!(model.index(), self.masters.len());
        self.spans.pop();
    }

    #[inline]
    pub(crate) fn add_words(&mut self, class: usize, words: &[u32], span: Span) -> Node {
        self.masters.push(Master { class: class as u32, fields: self.words.len() as u32 });
        self.words.extend_from_slice(words);
        self.spans.push(span);
        Node(self.masters.len() as u32 - 1)
    }

    /// Makes a variable that differs from all others, and prints like `spelling` if it can.
    pub fn fresh(&mut self, spelling: impl Into<Symbol>) -> Name {
        let (name, symbol, span) = (Name(self.names.len() as u32), spelling.into(), self.origin);
        self.names.push(NameInfo { symbol, span, bound: true, is_member: false, original: name });
        name
    }

    /// Makes a name as a parser does, to be bound or resolved by its spelling later.
    pub fn unresolved(&mut self, spelling: impl Into<Symbol>) -> Name {
        let name = self.fresh(spelling);
        self.names[name.index()].bound = false;
        name
    }

    /// Makes a new variable with the spelling of `name`.
    pub fn fresh_like(&mut self, name: Name) -> Name {
        self.fresh(self.spelling(name))
    }

    /// Changes how a variable prints.
    pub fn respell(&mut self, name: Name, spelling: impl Into<Symbol>) {
        self.names[name.index()].symbol = spelling.into();
    }

    /// How a variable was written.
    pub fn spelling(&self, name: Name) -> Symbol {
        self.names[name.index()].symbol
    }

    /// Makes a name for `model` as it is seen through a signature or a functor.
    #[doc(hidden)]
    pub fn instance_of(&mut self, model: Name) -> Name {
        self.names.push(NameInfo { bound: true, is_member: true, ..self.names[model.index()] });
        Name(self.names.len() as u32 - 1)
    }

    /// The name that a declaration binds, for one that reaches it through a module or that
    /// [`Tree::copy`] made of it. Any other name is its own original.
    #[inline]
    pub fn original(&self, name: Name) -> Name {
        self.names[name.index()].original
    }

    /// Whether a name belongs to a module. Paths lead to it from anywhere, and a copy of its
    /// declaration keeps it.
    #[inline]
    pub fn is_member(&self, name: Name) -> bool {
        self.names[name.index()].is_member
    }

    #[doc(hidden)]
    pub fn set_member(&mut self, name: Name, is_member: bool) {
        self.names[name.index()].is_member = is_member;
        self.names[name.index()].bound = true;
    }

    /// Where a name was written or made.
    pub fn name_span(&self, name: Name) -> Span {
        self.names[name.index()].span
    }

    /// The names made since there were so many.
    pub fn names_from(&self, count: usize) -> impl Iterator<Item = Name> + use<> {
        (count as u32..self.names.len() as u32).map(Name)
    }

    /// The source that a node stands for.
    #[inline]
    pub fn span(&self, node: Node) -> Span {
        self.spans[node.index()]
    }

    /// Says that a node takes the place of an older one.
    #[inline]
    pub(crate) fn succeed(&mut self, old: Node, new: Node) {
        if let Some(predecessors) = self.predecessors.as_mut().filter(|_| old < new) {
            predecessors.insert(new, old);
        }
    }

    /// A node, and then those that it has taken the place of, back to one of the source.
    #[doc(hidden)]
    pub fn lineage(&self, node: Node) -> impl Iterator<Item = Node> + use<'_> {
        std::iter::successors(Some(node), |it| self.predecessors.as_ref()?.get(it).copied())
    }

    pub(crate) fn set_span(&mut self, node: Node, span: Span) {
        self.spans[node.index()] = span;
    }

    /// The class of a node.
    #[inline]
    pub fn class(&self, node: Node) -> &'static Class {
        self.classes[self.class_id(node)]
    }

    #[inline]
    pub(crate) fn class_id(&self, node: Node) -> usize {
        self.masters[node.index()].class as usize
    }

    /// The node with this [`Node::index`].
    #[inline]
    pub fn node(&self, index: usize) -> Node {
        Node(index as u32)
    }

    /// How many nodes were ever made.
    pub fn node_count(&self) -> usize {
        self.masters.len()
    }

    /// How many names were ever made.
    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    /// The children of a node, in the order of its fields.
    pub fn children(&self, node: Node) -> List<Node> {
        self.select(node, |element| matches!(element, Element::Child(_)), Node)
    }

    /// The variables that a node's own fields bind.
    pub fn binders(&self, node: Node) -> List<Name> {
        self.select(node, |element| matches!(element, Element::Binder), Name)
    }

    /// The variables that a node's own fields refer to.
    pub fn uses(&self, node: Node) -> List<Name> {
        self.select(node, |element| matches!(element, Element::Name), Name)
    }

    /// The texts in a node's own fields.
    pub fn symbols(&self, node: Node) -> List<Symbol> {
        self.select(node, |element| matches!(element, Element::Symbol), Symbol)
    }

    /// `node` and everything below it, parents first and left to right.
    pub fn descendants(&self, node: Node) -> impl Iterator<Item = Node> + use<'_> {
        let mut pending = vec![node];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            for (index, field) in self.class(node).fields.iter().enumerate().rev() {
                if matches!(field.element, Element::Child(_)) {
                    pending.extend(
                        self.words[self.elements(node, index)].iter().rev().map(|&word| Node(word)),
                    );
                }
            }
            Some(node)
        })
    }

    /// Calls `visit` on `node` and everything below it, in no particular order.
    #[inline]
    pub fn each_node(&self, node: Node, mut visit: impl FnMut(Node)) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            visit(node);
            self.each(
                node,
                |element| matches!(element, Element::Child(_)),
                |word| pending.push(Node(word)),
            );
        }
    }

    /// Calls `visit` on each of the [`Tree::uses`].
    #[inline]
    pub fn each_use(&self, node: Node, mut visit: impl FnMut(Name)) {
        self.each(node, |element| matches!(element, Element::Name), |word| visit(Name(word)))
    }

    #[inline(always)]
    fn each(&self, node: Node, wanted: impl Fn(Element) -> bool, mut visit: impl FnMut(u32)) {
        for (at, field) in (self.first_field(node)..)
            .zip(self.class(node).fields)
            .filter(|it| wanted(it.1.element))
        {
            match field.many {
                true => self.words[self.list(self.words[at])].iter().for_each(|&word| visit(word)),
                false => visit(self.words[at]),
            }
        }
    }

    #[inline(always)]
    fn select<T>(
        &self,
        node: Node,
        wanted: impl Fn(Element) -> bool,
        wrap: impl Fn(u32) -> T,
    ) -> List<T> {
        let mut selected = List::new();
        self.each(node, wanted, |word| selected.push(wrap(word)));
        selected
    }

    #[doc(hidden)]
    #[inline]
    pub fn field_words<const N: usize>(&self, node: Node) -> [u32; N] {
        let words = &self.words[self.first_field(node)..][..N];
        std::array::from_fn(|index| words[index])
    }

    #[inline]
    pub(crate) fn first_field(&self, node: Node) -> usize {
        self.masters[node.index()].fields as usize
    }

    /// Where in `words` the elements of a field are: one, or those of its list.
    #[inline]
    pub(crate) fn elements(&self, node: Node, field: usize) -> Range<usize> {
        let at = self.first_field(node) + field;
        if self.class(node).fields[field].many { self.list(self.words[at]) } else { at..at + 1 }
    }

    #[inline]
    pub(crate) fn list(&self, word: u32) -> Range<usize> {
        let first = word as usize + 1;
        first..first + self.words[word as usize] as usize
    }

    pub(crate) fn add_list(&mut self, elements: &[u32]) -> u32 {
        let word = self.words.len() as u32;
        self.words.push(elements.len() as u32);
        self.words.extend_from_slice(elements);
        word
    }
}
