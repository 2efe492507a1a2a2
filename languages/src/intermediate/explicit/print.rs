//! The constructs that no production of `explicit` writes by itself.

use super::*;
use crate::base::LikeOcaml;
use crate::wide::{WidePart, WidePattern};

#[cases(PRINT, explicit)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        External { name, primitive, .. } => {
            cx.token("external");
            cx.name(name);
            cx.token("=");
            cx.token(primitive.as_str())
        }
        Wide { .. } => cx.phrase(&OPERAND, slot, &mut |cx| cx.token(&wide::text(cx, node))),
        WidePattern { .. } if cx.fact::<LikeOcaml>().is_some() => {
            cx.phrase(&PATTERN, slot, &mut |cx| cx.token(&wide::text(cx, node)))
        }
        WidePart { value } => {
            let text = if value < 0 { format!("({value})") } else { value.to_string() };
            cx.phrase(&PATTERN, slot, &mut |cx| cx.token(&text))
        }
        Tuple { parts } => cx.phrase(&OPERAND, slot, &mut |cx| {
            cx.list(["(", ",", ")"], &parts, cx.slot(&EXPRESSION))
        }),
        TuplePattern { parts } | WidePattern { parts, .. } => {
            cx.phrase(&PATTERN, slot, &mut |cx| cx.list(["(", ",", ")"], &parts, cx.slot(&PATTERN)))
        }
        Record { base, entries } => cx.phrase(&OPERAND, slot, &mut |cx| {
            if let Some(base) = base {
                cx.token("{");
                cx.print(base, cx.slot(&OPERAND));
            }
            cx.list(
                [if base.is_some() { "with" } else { "{" }, ",", "}"],
                &entries,
                cx.slot(&ENTRY),
            )
        }),
        Tagged { name, argument: None } => cx.phrase(&PATTERN, slot, &mut |cx| cx.name(name)),
        Tagged { name, argument: Some(argument) } => cx.phrase(&PATTERN, slot, &mut |cx| {
            cx.token("(");
            cx.name(name);
            cx.print(argument, cx.slot(&PATTERN));
            cx.token(")")
        }),
        Either { left, right } => {
            let originals = cx.exports(left);
            for name in cx.exports(right) {
                if let Some(&original) =
                    originals.iter().find(|&&it| cx.spelling(it) == cx.spelling(name))
                {
                    cx.spell_alike(name, original);
                }
            }
            next!()
        }
        Expr {} if cx.extension::<Arrangement>(node).is_some_and(|it| !remarks(it).is_empty()) => {
            let (remarks, bare) =
                (cx.extension(node).map(remarks).unwrap_or_default(), next_case!());
            cx.phrase(&OPERAND, slot, &mut |cx| {
                remarks.iter().for_each(|_| cx.token("("));
                bare(cx, node, cx.slot(&APPLICATION));
                for remark in &remarks {
                    cx.token(remark);
                    cx.token(")");
                }
            })
        }
    }
}

fn remarks(Arrangement { parameters, optional_later, erased }: &Arrangement) -> Vec<String> {
    let passing = |(index, it): (usize, &Passing)| match it {
        Passing::Given(position) => position.to_string(),
        Passing::Wrapped(position) => format!("?{position}"),
        Passing::Absent => "?".to_owned(),
        Passing::Later if optional_later.contains(&index) => "? ..".to_owned(),
        Passing::Later => "..".to_owned(),
    };
    let all: Vec<String> = parameters.iter().enumerate().map(passing).collect();
    let order = (!all.is_empty()).then(|| format!("with {}", all.join(", ")));
    order.into_iter().chain((*erased > 0).then(|| format!("with ? * {erased}"))).collect()
}
