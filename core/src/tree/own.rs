//! The user's own part of a program, for showing.

use super::Node;
use crate::language::Element;
use crate::{Listing, Program, Span, deep};
use fixedbitset::FixedBitSet;
use std::cmp::Reverse;

impl Program {
    /// The program without the definitions of the library that stand around the user's code. What
    /// was inlined into that code stays. The result is for reading: it is not well scoped.
    #[must_use]
    pub fn without_library(&self) -> Program {
        let (mut copy, mut has_own) = (self.clone(), FixedBitSet::with_capacity(self.node_count()));
        if self.sources.has_library() {
            for node in self.descendants(self.root).collect::<Vec<_>>().into_iter().rev() {
                let below = self.children(node).iter().any(|child| has_own[child.index()]);
                has_own.set(node.index(), below || self.sources.is_own(self.span(node)));
            }
            copy.root = copy.trimmed(self.root, &has_own);
        }
        copy
    }

    fn trimmed(&mut self, node: Node, has_own: &FixedBitSet) -> Node {
        let (class, mut ways, mut defines) = (self.class(node), Vec::new(), false);
        for (index, field) in class.fields.iter().enumerate() {
            let Element::Child(expected) = field.element else { continue };
            for child in self.words[self.elements(node, index)].iter().map(|&it| Node(it)) {
                match field.many && !self.exports(child).is_empty() {
                    _ if !has_own[child.index()] => {}
                    true => defines = true,
                    false => ways.push((
                        index,
                        child,
                        field.many,
                        self.language.is_subclass(class, expected()),
                    )),
                }
            }
        }
        let is_own = self.sources.is_own(self.span(node));
        match ways[..] {
            [(_, only, false, true)] if !is_own && !defines => deep(|| self.trimmed(only, has_own)),
            [(index, only, false, is_chain)] if !is_own || !is_chain => {
                let (copy, inner) = (self.duplicate(node), deep(|| self.trimmed(only, has_own)));
                let at = self.elements(copy, index).start;
                self.words[at] = inner.0;
                self.without_foreign_definitions(copy, has_own)
            }
            [] if defines => {
                let copy = self.duplicate(node);
                self.without_foreign_definitions(copy, has_own)
            }
            _ => node,
        }
    }

    fn without_foreign_definitions(&mut self, node: Node, has_own: &FixedBitSet) -> Node {
        for (index, field) in self.class(node).fields.iter().enumerate() {
            if field.many && matches!(field.element, Element::Child(_)) {
                let mut kept = self.words[self.elements(node, index)].to_vec();
                kept.retain(|&it| has_own[it as usize] || self.exports(Node(it)).is_empty());
                let at = self.first_field(node) + index;
                self.words[at] = self.add_list(&kept);
            }
        }
        node
    }

    /// Gives the library's code in `body` the span of `call`, if it is inlined at a call of the user's.
    /// It is then what that call became, for debuggers and for `nanoc explore`.
    pub fn attribute(&mut self, body: Node, call: Node) {
        let span = self.span(call);
        if self.sources.is_own(span) && !self.sources.is_own(self.span(body)) {
            for node in self.descendants(body).collect::<Vec<_>>() {
                if !self.sources.is_own(self.span(node)) {
                    self.spans[node.index()] = span;
                }
            }
        }
    }

    /// The user's sources as they are written, each part with the smallest node that covers it.
    pub fn source_listing(&self) -> Listing {
        let mut spans: Vec<Span> = self.descendants(self.root).map(|it| self.span(it)).collect();
        spans.sort_unstable_by_key(|span| Reverse((span.start, Reverse(span.end))));
        let (mut listing, mut open) = (Listing::default(), Vec::<Span>::new());
        let files = self
            .sources
            .files
            .iter()
            .filter(|it| self.sources.is_own(Span { start: it.start, end: it.start }));
        for file in files.clone() {
            if files.clone().nth(1).is_some() {
                listing.text += &format!("(* {} *)\n", file.name);
            }
            for (offset, character) in file.text.char_indices() {
                let at = file.start + offset as u32;
                open.extend(std::iter::from_fn(|| spans.pop_if(|it| it.start <= at)));
                while open.pop_if(|it| it.end <= at).is_some() {}
                listing.mark(open.last().copied().unwrap_or_default());
                listing.text.push(character);
            }
            listing.mark(Span::default());
            listing.text.extend((!listing.text.ends_with('\n')).then_some('\n'));
        }
        listing
    }
}
