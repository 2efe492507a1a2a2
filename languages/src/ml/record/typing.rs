//! The type of a field is kept as an arrow from its record. Where several records have a field of
//! one spelling, the type that is already known chooses, or else the other fields that are named.

use super::*;
use crate::datatype::{Members, REPRESENT};
use nanoc_core::join_words;

#[cases(REPRESENT, record)]
fn represent(cx: &mut Checker, node: Node, own: Node) -> Result<Members, Diagnostic> {
    match node {
        Labels { labels } => {
            let all: Layout = labels
                .iter()
                .map(|&it| cx.read::<Label>(it))
                .map(|it| (it.name, it.mutable))
                .collect();
            let owner = cx
                .get::<Named>(own)
                .ok_or_else(|| cx.error(node, "the type that this equals is no record"))?
                .name;
            let (is_private, mut members) =
                (crate::datatype::is_private(cx, node), Members::default());
            let mut seen = rustc_hash::FxHashSet::default();
            for (index, label) in labels.into_iter().enumerate() {
                let Label { mutable, name, stated } = cx.read(label);
                let spelling = cx.spelling(name);
                let fields = cx.fact_mut::<Fields>();
                let namesakes = fields.by_spelling.entry(spelling).or_default();
                let is_repeated = !seen.insert(spelling);
                namesakes.push(name);
                fields.by_name.insert(
                    name,
                    FieldInfo { index, all: all.clone(), is_flat: false, owner, is_private },
                );
                if is_repeated {
                    return Err(
                        cx.error(label, format!("this type has two fields `{}`", cx.text(name)))
                    );
                }
                let to = cx.elaborate(stated)?;
                if cx.is::<Scheme>(stated) {
                    cx.fact_mut::<Fields>().polymorphic.insert(name);
                }
                let scheme = cx.add(Arrow { from: own, to });
                cx.declare(name, scheme);
                members.0.push((to, mutable));
                members.1.push(scheme);
            }
            let float = Declarations::predefined(cx, "type float");
            let is_flat =
                members.0.iter().all(|it| cx.get::<Named>(it.0).is_some_and(|it| it.name == float));
            for &(name, _) in all.iter() {
                cx.fact_mut::<Fields>().by_name.entry(name).and_modify(|it| it.is_flat = is_flat);
            }
            Ok(members)
        }
    }
}

/// The latest field spelt like `field` that fits, or else `field`.
fn namesake(program: &Program, field: Name, fits: impl Fn(&FieldInfo) -> bool) -> Name {
    let all = program.fact::<Fields>().and_then(|it| it.by_spelling.get(&program.spelling(field)));
    let mut candidates = std::iter::once(&field).chain(all.into_iter().flatten().rev()).copied();
    candidates.find(|&it| fits(Fields::get(program, it))).unwrap_or(field)
}

/// An inline record is named after its constructor, and its fields are found by its type alone.
fn is_inline(program: &Program, field: &FieldInfo) -> bool {
    program.text(field.owner).starts_with(char::is_uppercase)
}

fn check_public(program: &Program, node: Node, field: Name) -> Result<(), Diagnostic> {
    match Fields::get(program, field).is_private {
        true => Err(program.error(node, "this record is private, so it can only be read")),
        false => Ok(()),
    }
}

fn owner(cx: &mut Checker, record: Option<Node>) -> Option<Name> {
    let record = cx.find(record?);
    cx.get::<Named>(record).map(|it| it.name)
}

/// The field that is meant in a record of some type, and the type of that field.
fn access(
    cx: &mut Checker,
    blamed: Node,
    record: Node,
    field: Name,
) -> Result<(Name, Node), Diagnostic> {
    let known = owner(cx, Some(record));
    let field =
        namesake(cx, namesake(cx, field, |it| !is_inline(cx, it)), |it| Some(it.owner) == known);
    let scheme = cx.variable(field);
    let Arrow { from, to } = cx.read(scheme);
    cx.agree(blamed, record, from).map_err(|error| {
        error.note(format!("that is the type with a field `{}`", cx.text(field)))
    })?;
    Ok((field, to))
}

fn select(
    cx: &mut Checker,
    node: Node,
    record: Node,
    found: Node,
    field: Name,
) -> Result<(Name, Node), Diagnostic> {
    let known = owner(cx, Some(found));
    namesake::require_scope(cx, node, field, known)?;
    access(cx, record, found, field)
}

/// Whether a field is explicitly polymorphic. If so, an expression is checked to be as general,
/// and a variable of a pattern becomes so.
fn check_polymorphic(
    cx: &mut Checker,
    record: Node,
    field: Name,
    value: Node,
) -> Result<bool, Diagnostic> {
    if !cx.fact_mut::<Fields>().polymorphic.contains(&field) {
        return Ok(false);
    }
    // What the record's own type does not fix is what is quantified.
    let mut scheme = record;
    cx.definitions(value, |cx| {
        access(cx, value, record, field)
            .map(|it| scheme = it.1)
            .map(|()| List::from_elem(scheme, 1))
    })?;
    match cx.get(value) {
        Some(Bind { name }) => cx.declare(name, scheme),
        None => cx.expect_generally(value, scheme)?,
    }
    Ok(true)
}

/// The type of a record with these entries, and of no others if it is `whole`.
fn entries(cx: &mut Checker, entries: &[Node], hint: Option<Node>, whole: bool) -> Typing {
    let fields: List<Name> = entries.iter().map(|&it| cx.read::<Entry>(it).field).collect();
    let known = owner(cx, hint);
    let has_all = |it: &FieldInfo| {
        !is_inline(cx, it)
            && (!whole || it.all.len() == fields.len())
            && fields
                .iter()
                .all(|&field| it.all.iter().any(|own| cx.spelling(own.0) == cx.spelling(field)))
    };
    entries
        .iter()
        .zip(&fields)
        .try_for_each(|(&entry, &field)| namesake::require_scope(cx, entry, field, known))?;
    let first = namesake(cx, namesake(cx, fields[0], has_all), |it| Some(it.owner) == known);
    let scheme = cx.variable(first);
    let (record, mut seen) = (cx.read::<Arrow>(scheme).from, rustc_hash::FxHashSet::default());
    cx.anticipate(record);
    for &entry in entries {
        let Entry { field, value } = cx.read(entry);
        let (field, wanted) = access(cx, entry, record, field)?;
        if !seen.insert(field) {
            return Err(cx.error(entry, format!("the field `{}` is given twice", cx.text(field))));
        }
        cx.overwrite(entry, Entry { field, value });
        if (cx.is::<Expr>(value) || cx.is::<Bind>(value))
            && check_polymorphic(cx, record, field, value)?
        {
            continue;
        }
        cx.expect_because(value, wanted, |cx| {
            format!("that is the type of the field `{}`", cx.text(field))
        })?;
    }
    Ok(record)
}

#[cases(TYPE_OF, record)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        RecordPattern { entries: all } => {
            let hint = cx.expected();
            entries(cx, &all, hint, false)
        }
        Record { base, entries: all } => {
            let old = base.map(|base| cx.infer(base)).transpose()?;
            let hint = if owner(cx, old).is_some() { old } else { cx.expected() };
            let new = entries(cx, &all, hint, base.is_none())?;
            let (fields, values) = in_order(cx, &all);
            check_public(cx, node, fields[0].0)?;
            let kept = fields.iter().zip(values).filter(|it| it.1.is_none()).map(|it| it.0.0);
            let Some((base, old)) = base.zip(old) else {
                let missing = join_words(kept.map(|field| format!("`{}`", cx.text(field))), "and");
                return if missing.is_empty() {
                    Ok(new)
                } else {
                    Err(cx.error(node, format!("this record lacks {missing}")))
                };
            };
            access(cx, base, old, fields[0].0)?;
            for field in kept {
                let (before, after) =
                    (access(cx, base, old, field)?.1, access(cx, node, new, field)?.1);
                cx.agree(base, before, after)?;
            }
            Ok(new)
        }
        Select { record, field } => {
            let found = cx.infer(record)?;
            let (field, held) = select(cx, node, record, found, field)?;
            cx.overwrite(node, Select { record, field });
            Ok(held)
        }
        Update { record, field, value } => {
            let found = cx.infer(record)?;
            let (field, held) = select(cx, node, record, found, field)?;
            let (FieldInfo { index, all, .. }, text) = (Fields::get(cx, field), cx.text(field));
            if !all[*index].1 {
                return Err(cx
                    .error(node, format!("the field `{text}` is not mutable"))
                    .help(format!("declare it as `mutable {text}`")));
            }
            check_public(cx, node, field)?;
            cx.overwrite(node, Update { record, field, value });
            check_polymorphic(cx, found, field, value)?;
            cx.expect_because(value, held, |_| format!("that is the type of the field `{text}`"))?;
            Ok(cx.named("unit", &[]))
        }
    }
}
