//! The variable of `p as x` has the most general type of the values that `p` matches. So
//! `Error _ as e` is a result with any type for `Ok`.

use super::*;
use crate::ml::{Named, Row};
use crate::typed::annotations;

/// That type, given the one that `pattern` has been checked against.
pub(crate) fn alias_type(cx: &mut Checker, pattern: Node, known: Node) -> Node {
    let known = cx.find(known);
    let part_type = |cx: &mut Checker, part: Option<Node>, known| {
        part.map_or(known, |it| deep(|| alias_type(cx, it, known)))
    };
    match shape(cx, pattern) {
        _ if !annotations(cx, pattern).is_empty() => known,
        Shape::Alias(_, inner) => part_type(cx, inner, known),
        Shape::Either(left, right) => {
            let [left, right] = [left, right].map(|side| part_type(cx, Some(side), known));
            if cx.unify(left, right) { left } else { known }
        }
        Shape::Test(heads, parts) => match heads[..] {
            [Head::Tuple] if !cx.is::<Named>(known) => {
                let mut parts = parts.into_iter();
                Program::map_children(cx, known, |cx, known| {
                    part_type(cx, parts.next().flatten(), known)
                })
            }
            [Head::Constructor(name)]
                if !crate::variant::Constructors::get(cx, name).is_private =>
            {
                let [old, new] = [(); 2].map(|()| {
                    let instance = cx.variable(name);
                    cx.read::<Row>(instance).parts
                });
                cx.unify(old[0], known);
                let fits = parts.into_iter().zip(1..).all(|(part, index)| {
                    let found = part_type(cx, part, old[index]);
                    cx.unify(found, new[index])
                });
                if fits { new[0] } else { known }
            }
            _ => known,
        },
    }
}
