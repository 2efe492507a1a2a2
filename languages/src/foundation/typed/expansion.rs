//! Types a construct through what a declared rule expands it to.
//!
//! The expansion is made only to be checked, and the construct stays in the tree. Its own parts are
//! in the expansion as they are, so a mistake in one is shown where the user wrote it.

use super::*;
use nanoc_core::support::{Element, Expansion};
use nanoc_core::{Language, Severity};

/// An expansion that is being checked.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    expansion: Expansion,
    /// The language of the construct.
    outer: &'static Language,
}

impl Checker<'_> {
    /// Runs `check` on the expansion of a node, in a language that has the translator's target too.
    pub(crate) fn through_expansion<T>(
        &mut self,
        node: Node,
        check: impl FnOnce(&mut Self, Node) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let outcome = Program::with_expansion(self, node, |cx, expansion| {
            let outer = cx.language();
            cx.within.push(Frame { expansion, outer });
            cx.set_language(outer.with(expansion.target));
            let outcome = deep(|| check(cx, expansion.root));
            cx.set_language(outer);
            cx.within.pop();
            let is_in_template = |it: &Diagnostic| {
                it.span() == cx.span(node)
                    && it.severity() == Severity::Error
                    && cx.within.is_empty()
            };
            outcome.map_err(|error| match is_in_template(&error) && !error.blames_layer_file() {
                true => error.note(format!(
                    "that is in what this expands to, by the rule at {}",
                    expansion.site
                )),
                false => error,
            })
        })?;
        let outcome = outcome.ok_or_else(|| self.untyped(node))?;
        self.check_leftovers(node).and(Ok(outcome))
    }

    fn untyped(&self, node: Node) -> Diagnostic {
        let class = self.class(node);
        let (message, site) = match self.within.last().filter(|_| !self.language().expands(class)) {
            Some(Frame { expansion, .. }) => (
                format!(
                    "the construct of this rule has no `typing`, and {class} in its template has none either"
                ),
                expansion.site,
            ),
            None => (
                format!("{class} has no `typing`, and no rule matches this one"),
                self.language().layer_of(class).site,
            ),
        };
        Diagnostic::new(Severity::Bug, format!("{message} ({site})"))
            .at(self.span(node))
            .in_file(site)
    }

    /// Checks the parts that a template has left out, each for itself.
    fn check_leftovers(&mut self, node: Node) -> Result<(), Diagnostic> {
        for name in self.binders(node) {
            if self.types.declared(name).is_none() {
                let unknown = self.unknown();
                self.declare(name, unknown);
            }
        }
        for index in declared::checking_order(self, node) {
            if !matches!(self.class(node).fields()[index].element, Element::Child(_)) {
                continue;
            }
            for part in self.field(node, index).elements().iter().map(|it| it.node()) {
                if self.is::<Typed>(part) && unchecked::is_untouched(self, part) {
                    let unknown = self.unknown();
                    self.expect(part, unknown)?;
                } else if self.types.of(part).is_none() && !self.is::<Type>(part) {
                    deep(|| self.check_leftovers(part))?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn is_outside_expansion(&self, node: Node) -> bool {
        self.within.last().is_some_and(|it| node.index() < it.expansion.first_new)
    }

    /// Runs `check` as if the innermost expansion were not there.
    pub(super) fn outside_expansion<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let (frame, inner) = (self.within.pop(), self.language());
        frame.iter().for_each(|it| self.set_language(it.outer));
        let result = deep(|| check(self));
        self.set_language(inner);
        self.within.extend(frame);
        result
    }

    /// Whether the current node is in a template whose language has no library. It is compiled when
    /// types are gone, so nothing that types decide, such as the order of labels, applies to it.
    pub(crate) fn is_in_plain_template(&self) -> bool {
        self.within.last().is_some_and(|it| it.expansion.target.library().is_none())
    }
}
