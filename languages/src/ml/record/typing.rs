//! The type of a field is kept as an arrow from its record. Where several records have a field of
//! one spelling, the type that is already known chooses, or else the other fields that are named.

use super::*;
use crate::datatype::{Members, REPRESENT};
use crate::pattern::Storage;
use crate::typed::{WIDEN, annotations};
use nanoc_core::join_words;
use rustc_hash::FxHashSet;

#[cases(REPRESENT, record)]
fn represent(cx: &mut Checker, node: Node, own: Node) -> Result<Members, Diagnostic> {
    match node {
        Labels { labels } => {
            let (mut seen, mut all) = (FxHashSet::default(), Vec::new());
            let (mut parts, mut schemes) = Members::default();
            for label in labels {
                let Label { mutable, name, stated } = cx.read(label);
                if !seen.insert(cx.spelling(name)) {
                    let message = format!("this type has two fields `{}`", cx.text(name));
                    return Err(cx.error(label, message));
                }
                let to = cx.elaborate(stated)?;
                let scheme = cx.add(Arrow { from: own, to });
                cx.declare(name, scheme);
                all.push((name, mutable));
                parts.push((to, mutable));
                schemes.push(scheme);
            }
            let is_flat =
                cx.inline_record(own).is_none() && parts.iter().all(|it| is_float(cx, it.0));
            Fields::declare(cx, all.into(), if is_flat { Storage::Flat } else { Storage::Boxed });
            Ok((parts, schemes))
        }
    }
}

fn is_float(cx: &mut Checker, mut its_type: Node) -> bool {
    while let Some(revealed) = cx.revealed(its_type) {
        its_type = revealed;
    }
    cx.head(its_type) == Some(Declarations::predefined_type(cx, "float"))
}

fn check_public(cx: &mut Checker, node: Node, field: Name) -> Result<(), Diagnostic> {
    match cx.is_private(field) {
        true => Err(cx.error(node, "this record is private, so it can only be read")),
        false => Ok(()),
    }
}

/// The type of a field in a record of some type.
fn access(cx: &mut Checker, blamed: Node, record: Node, field: Name) -> Typing {
    let scheme = cx.variable(field);
    let scheme = cx.representative(scheme);
    let Arrow { from, to } = cx.read(scheme);
    let reason = |cx: &Checker| format!("that is the type with a field `{}`", cx.text(field));
    cx.agree(blamed, record, from).and(Ok(to)).map_err(|error| error.note(reason(cx)))
}

/// All the fields of the record that has this one, by the names that reach them in the same way.
fn siblings(cx: &mut Checker, field: Name) -> Vec<Name> {
    let owner = cx.owner(field);
    cx.declaration(cx.read::<Named>(owner).name).members.clone()
}

/// Settles which fields some entries name. They are all of their record's if it is `whole`.
fn choose_all(
    cx: &mut Checker,
    entries: &[Node],
    known: Option<Node>,
    is_whole: bool,
) -> Result<List<Name>, Diagnostic> {
    let written: List<Entry> = entries.iter().map(|&it| cx.read(it)).collect();
    let has_all = |cx: &mut Checker, candidate: Name| {
        let own: FxHashSet<Symbol> =
            siblings(cx, candidate).into_iter().map(|it| cx.spelling(it)).collect();
        (!is_whole || own.len() == written.len())
            && written.iter().all(|it| own.contains(&cx.spelling(it.field)))
    };
    let mut fields: List<Name> = List::new();
    for (&node, Entry { field, value }) in entries.iter().zip(&written) {
        let field = match fields.first().map(|&first| cx.owner(first)) {
            None => namesake::choose(cx, node, *field, known, has_all)?,
            Some(first) => namesake::choose(cx, node, *field, known, |cx, candidate| {
                let owner = cx.owner(candidate);
                cx.head(owner) == cx.head(first)
            })?,
        };
        cx.overwrite(node, Entry { field, value: *value });
        fields.push(field);
    }
    Ok(fields)
}

/// The type of a record with these entries. As in OCaml, they are checked in the order of its fields.
fn check_entries(
    cx: &mut Checker,
    entries: &[Node],
    known: Option<Node>,
    is_whole: bool,
) -> Typing {
    let fields = choose_all(cx, entries, known, is_whole)?;
    let record = cx.unknown();
    let mut ordered = Vec::new();
    for (&entry, field) in entries.iter().zip(fields) {
        let wanted = access(cx, entry, record, field)?;
        ordered.push((Fields::get(cx, field).index, entry, wanted));
    }
    cx.anticipate(record);
    ordered.sort_by_key(|it| it.0);
    if let Some(pair) = ordered.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let text = cx.text(cx.read::<Entry>(pair[1].1).field);
        return Err(cx.error(pair[1].1, format!("the field `{text}` is given twice")));
    }
    for (_, entry, wanted) in ordered {
        let Entry { field, value } = cx.read(entry);
        check_value(cx, field, value, wanted)?;
    }
    Ok(record)
}

/// An expression must be as polymorphic as its field, and a variable of a pattern becomes so.
fn check_value(cx: &mut Checker, field: Name, value: Node, wanted: Node) -> Typing {
    let check = |cx: &mut Checker, wanted| {
        cx.pass_because(value, wanted, |cx| {
            format!("that is the type of the field `{}`", cx.text(field))
        })
    };
    if cx.is::<Expr>(value) || !cx.is_quantified(wanted) {
        return cx.expect_generally(value, wanted, check);
    }
    cx.definitions(value, |cx| {
        let (instance, _) = cx.opened(wanted);
        check(cx, instance)?;
        Ok(cx.types_bound_by(value).collect())
    })?;
    Ok(wanted)
}

#[cases(TYPE_OF, record)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        RecordPattern { entries } => check_entries(cx, &entries, cx.demanded(), false),
        Record { base, entries } => {
            let old = base.map(|base| cx.infer(base)).transpose()?;
            let known = cx.demanded().filter(|&it| cx.head(it).is_some()).or(old);
            let new = check_entries(cx, &entries, known, base.is_none())?;
            let first = cx.read::<Entry>(entries[0]).field;
            check_public(cx, node, first)?;
            let given = siblings(cx, first).into_iter().zip(in_order(cx, &entries).1);
            let kept: Vec<Name> = given.filter(|it| it.1.is_none()).map(|it| it.0).collect();
            let Some((base, old)) = base.zip(old) else {
                let missing =
                    join_words(kept.iter().map(|&it| format!("`{}`", cx.text(it))), "and");
                let error = || cx.error(node, format!("this record lacks {missing}"));
                return if kept.is_empty() { Ok(new) } else { Err(error()) };
            };
            access(cx, base, old, first)?;
            for field in kept {
                let (before, after) =
                    (access(cx, base, old, field)?, access(cx, node, new, field)?);
                cx.agree(base, before, after)?;
            }
            Ok(new)
        }
        Select { record, field } => {
            let found = cx.infer(record)?;
            let field = namesake::choose(cx, node, field, Some(found), |_, _| true)?;
            cx.overwrite(node, Select { record, field });
            access(cx, record, found, field).map(|held| cx.opened(held).0)
        }
        Update { record, field, value } => {
            let found = cx.infer(record)?;
            let field = namesake::choose(cx, node, field, Some(found), |_, _| true)?;
            cx.overwrite(node, Update { record, field, value });
            let (held, text) = (access(cx, record, found, field)?, cx.text(field));
            if !Fields::get(cx, field).is_mutable() {
                let error = cx.error(node, format!("the field `{text}` is not mutable"));
                return Err(error.help(format!("declare it as `mutable {text}`")));
            }
            check_public(cx, node, field)?;
            check_value(cx, field, value, held).map(|_| cx.named("unit", &[]))
        }
    }
}

#[cases(WIDEN, record)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        RecordPattern { entries } => {
            let (first, new) = (cx.read::<Entry>(entries[0]).field, cx.unknown());
            if cx.is_private(first) {
                return known;
            }
            let mut given = siblings(cx, first).into_iter().zip(in_order(cx, &entries).1);
            let fits = given.all(|(field, part)| {
                let types =
                    access(cx, node, known, field).ok().zip(access(cx, node, new, field).ok());
                types.is_some_and(|(before, after)| {
                    let is_fixed = Fields::get(cx, field).is_mutable() || cx.is_quantified(before);
                    let part = part.filter(|&it| !is_fixed && annotations(cx, it).is_empty());
                    let found = part.map_or(before, |it| cx.widen(it, before));
                    cx.unify(found, after)
                })
            });
            if fits { new } else { known }
        }
    }
}

#[cases(IS_INFERRED, record)]
fn is_inferred(cx: &Program, node: Node) -> bool {
    match node {
        Select { .. } => true,
    }
}
