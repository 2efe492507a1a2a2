//! An unboxed type must be one of only floats or of none, since an array goes by its first element.
//! So nothing that decides between the two may be hidden. After Colin, Lepigre and Scherer.

use super::representation::{is_said_immediate, is_unboxed};
use crate::ml::{Named, Quantified};
use crate::module::is_predefined;
use crate::prelude::*;
use crate::typed::Unknown;
use rustc_hash::FxHashMap;

/// What must be known of a type.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    #[default]
    Nothing,
    /// Whether it is `float`.
    Head,
    /// The same for all its parts.
    Everything,
}

#[derive(Default)]
struct Search {
    /// For the parameters of each type. While those of one are sought, it needs nothing.
    by_type: FxHashMap<Name, Vec<Need>>,
    /// For each part that has been met.
    by_part: FxHashMap<Node, Need>,
}

pub(super) fn check(cx: &mut Checker, node: Node, name: Name) -> Result<(), Diagnostic> {
    let Some((result, content)) = only_member(cx, name) else { return Ok(()) };
    let mut search = Search::default();
    search.require(cx, content, Need::Head);
    let shown = cx.unknowns_in(result);
    let hidden = cx.unknowns_in(content).into_iter().filter(|it| !shown.contains(it));
    if hidden.map(|it| search.need(it)).all(|it| it == Need::Nothing) {
        return Ok(());
    }
    let reason = "a type that it hides could make some of its values floats and others not";
    Err(cx.error(node, "this type cannot be unboxed").note(reason))
}

/// The result of the one constructor or field of an unboxed type, and what that holds.
fn only_member(cx: &mut Checker, name: Name) -> Option<(Node, Node)> {
    let &member = cx.declaration(name).members.first().filter(|_| is_unboxed(cx, name))?;
    let [result, content] = parts_of(cx, member)?;
    match cx.inline_record(content) {
        Some(record) => Some((result, parts_of(cx, record.members[0])?[1])),
        None => Some((result, content)),
    }
}

fn parts_of(cx: &mut Checker, member: Name) -> Option<[Node; 2]> {
    let scheme = cx.scheme(member);
    let whole = cx.representative(scheme);
    let parts: [Node; 2] = cx.children(whole)[..].try_into().ok()?;
    Some(parts.map(|it| cx.representative(it)))
}

impl Search {
    fn need(&self, part: Node) -> Need {
        self.by_part.get(&part).copied().unwrap_or_default()
    }

    fn require(&mut self, cx: &mut Checker, its_type: Node, need: Need) {
        let part = cx.representative(its_type);
        if need <= self.need(part) {
            return;
        }
        self.by_part.insert(part, need);
        let children = cx.children(part);
        let needs = match cx.get::<Named>(part) {
            _ if need == Need::Everything || cx.is::<Quantified>(part) => {
                vec![need; children.len()]
            }
            Some(Named { name, .. }) if !children.is_empty() => self.of_parameters(cx, name),
            _ => Vec::new(),
        };
        for (child, need) in children.into_iter().zip(needs) {
            deep(|| self.require(cx, child, need));
        }
    }

    fn of_parameters(&mut self, cx: &mut Checker, name: Name) -> Vec<Need> {
        if let Some(known) = self.by_type.get(&name) {
            return known.clone();
        }
        self.by_type.insert(name, Vec::new());
        let info = cx.declaration(name);
        let (parameters, content) = match (only_member(cx, name), info.manifest) {
            (Some((result, content)), _) => (cx.children(result), content),
            (None, Some(manifest)) if info.kind.is_none() => (info.parameters.clone(), manifest),
            _ if info.kind.is_some() || is_predefined(cx, name) || is_said_immediate(cx, name) => {
                return Vec::new();
            }
            _ => {
                let all = vec![Need::Everything; info.parameters.len()];
                self.by_type.insert(name, all.clone());
                return all;
            }
        };
        self.require(cx, content, Need::Head);
        let (mut needs, mut earlier) = (Vec::new(), Vec::new());
        for parameter in parameters {
            // Of two that are one variable, the first answers for it.
            let parameter = cx.representative(parameter);
            let is_repeated = earlier.contains(&parameter);
            needs.push(if is_repeated { Need::Nothing } else { self.of_parameter(cx, parameter) });
            earlier.push(parameter);
        }
        self.by_type.insert(name, needs.clone());
        needs
    }

    fn of_parameter(&self, cx: &mut Checker, parameter: Node) -> Need {
        if cx.is::<Unknown>(parameter) {
            return self.need(parameter);
        }
        let matters = cx.unknowns_in(parameter).iter().any(|&it| self.need(it) > Need::Nothing);
        if matters { Need::Everything } else { Need::Nothing }
    }
}
