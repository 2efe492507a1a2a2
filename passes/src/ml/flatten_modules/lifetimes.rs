//! In OCaml, what the top level defines lives until the program ends. Here it is freed after its
//! last use, unless the program could tell, by a weak block or a finaliser. Such a program ends
//! with a use of each.

use super::*;
use crate::cps::kept_frames::KeepsFrames;
use crate::ml::build::perform;
use nanoc_languages::definition::Binding;
use nanoc_languages::external::{External, Externals};
use nanoc_languages::lc::Fun;
use nanoc_languages::ml::Local;

impl Flattener<'_> {
    /// `own` starts with the user's definitions, and `linked` with those of the library.
    pub(super) fn keep_top_level_alive(&mut self, own: Node, linked: Node) {
        if is_interactive(self) || !self.chain(linked).any(|(_, it)| self.sees_deaths(it.item)) {
            return;
        }
        let frames = KeepsFrames::new(self);
        self.record(frames);
        let Some((last, Local { item, mut body })) = self.chain(own).last() else { return };
        let bindings = self.chain(own).flat_map(|(_, it)| self.children(it.item));
        // A function holds only what the top level has defined.
        let values = bindings.filter_map(|it| self.get::<Binding>(it));
        let values = values.filter(|it| !self.is::<Fun>(it.value));
        let mut names: Vec<Name> = values.flat_map(|it| self.exports(it.pattern)).collect();
        names.retain(|&name| self.namespace(name) == Namespace::VARIABLE && self.text(name) != "_");
        for name in names {
            let value = variable(self, name);
            let kept = perform(self, "opaque", &[value]);
            body = self.sequence(kept, body);
        }
        self.overwrite(last, Local { item, body });
    }

    /// The definitions that an expression starts with.
    fn chain(&self, first: Node) -> impl Iterator<Item = (Node, Local)> {
        let link = |node| Some((node, self.get::<Local>(node)?));
        std::iter::successors(link(first), move |(_, local)| link(local.body))
    }

    fn sees_deaths(&self, item: Node) -> bool {
        let meaning = self.get::<External>(item).and_then(|it| Externals::meaning(self, it.name));
        matches!(meaning, Some(("make_weak" | "add_finaliser", _)))
    }
}
