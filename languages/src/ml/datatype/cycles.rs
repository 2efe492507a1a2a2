//! Refuses an abbreviation that stands for a type with itself in it.

use super::declare::Pending;
use crate::ml::Named;
use crate::prelude::*;
use crate::typed::GUARDS;
use rustc_hash::FxHashMap;

struct Search<'a> {
    abbreviations: FxHashMap<Name, &'a Pending>,
    /// For each one that has been entered, whether it has been left.
    is_finished: FxHashMap<Name, bool>,
}

pub(super) fn check(cx: &mut Checker, group: &[Pending]) -> Result<(), Diagnostic> {
    let abbreviations = group.iter().filter(|it| it.info.manifest.is_some());
    let abbreviations = abbreviations.map(|it| (it.name, it)).collect();
    let mut search = Search { abbreviations, is_finished: FxHashMap::default() };
    group.iter().try_for_each(|it| search.visit(cx, it.name))
}

impl Search<'_> {
    fn visit(&mut self, cx: &mut Checker, name: Name) -> Result<(), Diagnostic> {
        let Some(&Pending { node, info, .. }) = self.abbreviations.get(&name).as_ref() else {
            return Ok(());
        };
        match self.is_finished.get(&name) {
            Some(true) => return Ok(()),
            Some(false) => {
                let message = format!("the abbreviation `{}` stands for itself", cx.text(name));
                return Err(cx.error(*node, message));
            }
            None => self.is_finished.insert(name, false),
        };
        for mentioned in info.manifest.map(|it| mentions(cx, it)).unwrap_or_default() {
            deep(|| self.visit(cx, mentioned))?;
        }
        self.is_finished.insert(name, true);
        Ok(())
    }
}

/// The names in a type, but for those within a type that may contain itself, and those in an argument
/// that an earlier abbreviation drops.
fn mentions(cx: &mut Checker, whole: Node) -> Vec<Name> {
    let (mut names, mut pending) = (Vec::new(), vec![whole]);
    while let Some(next) = pending.pop() {
        let part = cx.representative(next);
        if GUARDS.case(cx, part)(cx, part) {
            continue;
        }
        let Some(Named { name, arguments }) = cx.get(part) else {
            pending.extend(cx.children(part));
            continue;
        };
        let info = cx.declaration(name);
        let is_kept = |index: usize| {
            info.abbreviated().is_none() || info.variances[index] != Default::default()
        };
        names.push(name);
        if !arguments.is_empty() && info.abbreviated().is_some() {
            let expansion = cx.find(part);
            if GUARDS.case(cx, expansion)(cx, expansion) {
                continue;
            }
        }
        pending.extend((0..arguments.len()).filter(|&it| is_kept(it)).map(|it| arguments[it]));
    }
    names
}
