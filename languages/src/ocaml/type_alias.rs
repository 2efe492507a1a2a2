//! `t as 'a` names a type within itself. Only one with a row may contain itself.

use crate::label::LabelledArrow;
use crate::letpoly::PLACEHOLDER;
use crate::ml::{OPERATOR, Universal, call};
use crate::prelude::*;
use crate::typed::{Aliased, ELABORATE, Placeholder, ROW_VARIABLE, SUM_TYPE};

layer! {
    /// `t as 'a`.
    language type-alias: minicaml;

    syntax TYPE = inner:SUM_TYPE "as" spelling:PLACEHOLDER => Aliased;

    // Rows are written with these two, so they are tokens of their own from here on.
    syntax OPERATION = a:OPERATION "<" b:OPERATION @comparison => { call(cx, "<", &[a, b]) }
        | a:OPERATION ">" b:OPERATION @comparison => { call(cx, ">", &[a, b]) };
    syntax OPERATOR = "<" => { "<".into() } | ">" => { ">".into() };
}

#[cases(ELABORATE, type-alias)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        // The grammar gives it to the result of a function, but it belongs to the whole.
        Arrow { .. } | LabelledArrow { .. } if final_alias(cx, node).is_some() => {
            let spelling = final_alias(cx, node).unwrap_or_else(|| fault("an alias was lost"));
            let inner = without_alias(cx, node);
            aliased(cx, node, inner, spelling)
        }
        Aliased { inner, spelling } => aliased(cx, node, inner, spelling),
    }
}

/// The alias that a function type ends in, outside any brackets.
fn final_alias(program: &Program, whole: Node) -> Option<Symbol> {
    let is_arrow = |&it: &Node| program.is::<Arrow>(it) || program.is::<LabelledArrow>(it);
    let results =
        std::iter::successors(Some(whole), |it| is_arrow(it).then(|| program.children(*it)[1]));
    let last = results
        .last()
        .filter(|&it| program.span(it).range().end == program.span(whole).range().end);
    program.get::<Aliased>(last?).map(|it| it.spelling)
}

fn without_alias(cx: &mut Checker, node: Node) -> Node {
    if let Some(Aliased { inner, .. }) = cx.get(node) {
        return inner;
    }
    let result = cx.children(node)[1];
    Program::map_children(cx, node, |cx, part| {
        if part == result { deep(|| without_alias(cx, part)) } else { part }
    })
}

fn aliased(cx: &mut Checker, node: Node, inner: Node, spelling: Symbol) -> Typing {
    let written = cx.add(Placeholder { spelling });
    let is_new = !cx.placeholders.contains_key(&spelling);
    let named = cx.elaborate(written)?;
    let known = cx.representative(named);
    if !cx.is::<Universal>(known) {
        if is_new {
            cx.set_level(named, cx.level.max(cx.placeholder_level));
        }
        let meant = cx.elaborate(inner)?;
        cx.agree(node, meant, named)?;
        if is_new && !share_with_phrase(cx, named) {
            cx.own_placeholders.get_or_insert_default().push(spelling);
        }
        return Ok(meant);
    }
    // In `'a. (< .. > as 'a) -> t`, it is the row that is quantified.
    let whole = cx.unknown();
    cx.placeholders.insert(spelling, whole);
    let meant = cx.elaborate(inner)?;
    let row = cx.find(meant);
    let Some(variable) = ROW_VARIABLE.case(cx, row)(cx, row) else {
        return Err(
            cx.error(node, format!("`{spelling}` stands for any type, so it cannot name this one"))
        );
    };
    cx.agree(node, known, variable)?;
    QUANTIFY_ROW.case(cx, row)(cx, row, &mut |cx| cx.universal("".into()));
    cx.agree(node, meant, whole).and(Ok(meant))
}

/// Lets a type be named throughout the phrase, unless it has a local type or a quantified variable.
fn share_with_phrase(cx: &mut Checker, its_type: Node) -> bool {
    let mut is_quantified = false;
    cx.each_part(its_type, |cx, part| {
        is_quantified |= cx.is::<Universal>(part) && cx.placeholders.values().any(|&it| it == part);
        !is_quantified
    });
    let outside = cx.unknown_at(cx.placeholder_level);
    !is_quantified && cx.attempt(|cx| cx.unify(its_type, outside))
}

/// Makes a rigid type.
pub(crate) type Maker<'a> = &'a mut dyn FnMut(&mut Checker) -> Node;

type Quantifying = fn(&mut Checker, Node, Maker);

/// Makes rigid the unknowns that a row has besides its variable. By default it has none.
pub static QUANTIFY_ROW: Operator<Quantifying> =
    Operator::<Quantifying>::new("quantify-row", "type-alias", Type::class)
        .with_default(|_, _, _| {});
