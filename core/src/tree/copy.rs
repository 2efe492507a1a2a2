//! New nodes from old ones.

use super::{Name, Node, Tree};
use crate::language::Element;
use crate::{Span, deep};
use rustc_hash::FxHashMap;

/// What to change while copying a subtree.
#[derive(Default)]
pub(crate) struct Substitution {
    pub names: FxHashMap<Name, Name>,
    pub nodes: FxHashMap<Node, Node>,
    pub span: Option<Span>,
    /// Whether the subtree itself is changed, and nothing is copied.
    pub is_in_place: bool,
}

impl Tree {
    /// Copies a subtree with its extension objects. The variables that it binds are renamed.
    pub fn copy(&mut self, node: Node) -> Node {
        self.copy_with(node, &mut Substitution::default())
    }

    pub(crate) fn copy_with(&mut self, node: Node, substitution: &mut Substitution) -> Node {
        let replaced = |node: &Node| substitution.nodes.contains_key(node);
        let kept = self.descendants(node).filter(|node| !replaced(node));
        let mut binders: Vec<Name> = kept.flat_map(|node| self.binders(node)).collect();
        if let Some(span) = substitution.span.filter(|_| substitution.is_in_place) {
            binders.drain(..).for_each(|binder| self.names[binder.index()].span = span);
        }
        binders.retain(|&name| !self.is_member(name));
        for binder in binders {
            substitution.names.entry(binder).or_insert_with(|| {
                let (copy, span) = (self.fresh_like(binder), self.name_span(binder));
                self.names[copy.index()].span = substitution.span.unwrap_or(span);
                if self.names[binder.index()].bound {
                    self.names[copy.index()].original = self.original(binder);
                }
                copy
            });
        }
        self.substitute(node, substitution)
    }

    fn substitute(&mut self, node: Node, substitution: &Substitution) -> Node {
        if let Some(&replacement) = substitution.nodes.get(&node) {
            if !self.referenced(node).is_empty() {
                let copy = self.duplicate(node);
                self.map_referenced(copy, |tree, it| tree.substitute(it, substitution));
                self.merge_objects(copy, replacement);
            }
            return replacement;
        }
        let copy = if substitution.is_in_place { node } else { self.duplicate(node) };
        self.spans[copy.index()] = substitution.span.unwrap_or(self.span(node));
        self.map_referenced(copy, |tree, referenced| tree.substitute(referenced, substitution));
        for (index, field) in self.class(node).fields.iter().enumerate() {
            for at in self.elements(copy, index) {
                let word = self.words[at];
                self.words[at] = match field.element {
                    Element::Child(_) => deep(|| self.substitute(Node(word), substitution)).0,
                    Element::Binder | Element::Name => {
                        substitution.names.get(&Name(word)).map_or(word, |name| name.0)
                    }
                    _ => word,
                };
            }
        }
        copy
    }

    /// Replaces, in place, each name that a node's own fields bind or use.
    #[doc(hidden)]
    pub fn set_names(&mut self, node: Node, mut new: impl FnMut(Name) -> Name) {
        for (index, field) in self.class(node).fields.iter().enumerate() {
            if matches!(field.element, Element::Binder | Element::Name) {
                for at in self.elements(node, index) {
                    self.words[at] = new(Name(self.words[at])).0;
                }
            }
        }
    }

    /// A new node with the same class, span, fields and extension objects.
    #[doc(hidden)]
    pub fn duplicate(&mut self, node: Node) -> Node {
        let (first, fields) = (self.first_field(node), self.class(node).fields);
        let copy = self.add_words(self.class_id(node), &[], self.span(node));
        self.words.extend_from_within(first..first + fields.len());
        for (index, _) in fields.iter().enumerate().filter(|(_, field)| field.many) {
            let (elements, at) = (self.elements(node, index), self.first_field(copy) + index);
            self.words[at] = self.words.len() as u32;
            self.words.extend_from_within(elements.start - 1..elements.end);
        }
        self.clone_objects(node, copy);
        self.succeed(node, copy);
        copy
    }
}

impl crate::Program {
    /// `node` with each child replaced by what `map` makes of it. If no child changes, this is
    /// `node` itself. The context is anything that holds the program.
    #[inline]
    pub fn map_children<Context: std::ops::DerefMut<Target = crate::Program>>(
        cx: &mut Context,
        node: Node,
        mut map: impl FnMut(&mut Context, Node) -> Node,
    ) -> Node {
        let mut result = node;
        let first = cx.first_field(node);
        for (index, field) in cx.class(node).fields.iter().enumerate() {
            if !matches!(field.element, Element::Child(_)) {
                continue;
            }
            let at = first + index;
            let elements = if field.many { cx.list(cx.words[at]) } else { at..at + 1 };
            for (position, at) in elements.enumerate() {
                let child = Node(cx.words[at]);
                let mapped = map(cx, child);
                if mapped != child {
                    if result == node {
                        result = cx.duplicate(node);
                    }
                    let at = cx.elements(result, index).start + position;
                    cx.words[at] = mapped.0;
                }
            }
        }
        result
    }
}
