//! Records. A reference is a record of the library.

mod typing;

use crate::datatype::{REPRESENTATION, Representation};
use crate::matching::{Head, SHAPE, Shape};
use crate::ml::*;
use crate::prelude::*;
use crate::typed::{Ascription, annotate};
use rustc_hash::FxHashMap;
use std::sync::Arc;

layer! {
    /// Records with immutable and mutable fields.
    partial language record: datatype;

    class Labels: Representation { export labels: [Label] }
    class Label: Part { mutable: bool, export name: Binder, stated: Type }
    class Record: Expr { base: Expr?, entries: [Entry] }
    class RecordPattern: Composite { export entries: [Entry] }
    /// A field with an expression or a pattern.
    class Entry: Part { field: Name, export value: Phrase }
    class Select: Expr { record: Expr, field: Name }
    class Update: Expr { record: Expr, field: Name, value: Expr }

    category FIELD: Name as "a field";
    category LABEL: Node as "a field";
    category LABELS: Node;
    category ENTRY: Node as "a field";
    category ENTRIES: Node;
    category RECORD: Node;
    category RECORD_PATTERN: Node;
    category PATTERN_ENTRY: Node as "a field";
    category PATTERN_ENTRIES: Node;

    syntax FIELD = name:NAME => { spelled(cx, "field", cx.text(name)) }
        | path:PATH name:NAME => { spelled(cx, "field", &format!("{path}{}", cx.text(name))) };
    category BRACED: Node;
    syntax REPRESENTATION = labels:BRACED => labels;
    syntax BRACED = "{" all:LABELS "}" => { let labels = elements(cx, Some(all)); cx.add(Labels { labels }) };
    syntax LABELS = head:LABEL => { link(cx, head, None) } | head:LABEL ";" tail:LABELS? => { link(cx, head, tail) };
    syntax LABEL = name:FIELD ":" stated:SCHEME => { cx.add(Label { mutable: false, name, stated }) }
        | "mutable" name:FIELD ":" stated:SCHEME => { cx.add(Label { mutable: true, name, stated }) };

    syntax RECORD = "{" all:ENTRIES "}" => { record(cx, None, all) }
        | "{" base:OPERAND "with" all:ENTRIES "}" => { record(cx, Some(base), all) };
    syntax OPERAND = inner:RECORD => inner | record:OPERAND ~ "." ~ field:FIELD => Select;
    syntax OPERATION = record:OPERAND ~ "." ~ field:FIELD "<-" > value:OPERATION @assignment => Update;
    syntax ENTRIES = head:ENTRY => { link(cx, head, None) } | head:ENTRY ";" tail:ENTRIES? => { link(cx, head, tail) };
    syntax ENTRY = field:FIELD "=" value:OPERATION => { cx.add(Entry { field, value }) }
        | field:FIELD ":" stated:TYPE "=" value:OPERATION => { annotate(cx, value, Ascription { stated }); cx.add(Entry { field, value }) }
        | field:FIELD => { let value = variable(cx, unqualified(cx, field)); cx.add(Entry { field, value }) };

    syntax PATTERN = inner:RECORD_PATTERN => inner;
    syntax RECORD_PATTERN = "{" all:PATTERN_ENTRIES "}" => { record_pattern(cx, all) };
    syntax PATTERN_ENTRIES = head:PATTERN_ENTRY => { link(cx, head, None) }
        | head:PATTERN_ENTRY ";" tail:PATTERN_ENTRIES? => { link(cx, head, tail) };
    syntax PATTERN_ENTRY = field:FIELD "=" value:FULL_PATTERN => { cx.add(Entry { field, value }) }
        | field:FIELD => {
            let name = unqualified(cx, field);
            let name = cx.unresolved(name);
            let value = cx.add(Bind { name });
            cx.add(Entry { field, value })
        };
}

fn unqualified(program: &Program, field: Name) -> &'static str {
    program.text(field).rsplit('.').next().unwrap_or_default()
}

/// The entries of a chain. A module named for one field holds for all, and `_` is no field.
fn entries(program: &mut Program, all: Node) -> List<Node> {
    let mut entries = elements(program, Some(all));
    let text = |program: &Program, entry| program.text(program.read::<Entry>(entry).field);
    if entries.len() > 1 {
        entries.retain(|it| text(program, *it) != "_");
    }
    if let Some((path, _)) = entries.iter().find_map(|&it| text(program, it).rsplit_once('.')) {
        for &entry in entries.iter() {
            let Entry { field, value } = program.read(entry);
            let field =
                spelled(program, "field", &format!("{path}.{}", unqualified(program, field)));
            program.overwrite(entry, Entry { field, value });
        }
    }
    entries
}

fn record(program: &mut Program, base: Option<Node>, all: Node) -> Node {
    let entries = entries(program, all);
    program.add(Record { base, entries })
}

fn record_pattern(program: &mut Program, all: Node) -> Node {
    let entries = entries(program, all);
    program.add(RecordPattern { entries })
}

/// The fact of what is known of each field.
#[derive(Clone, Default)]
pub struct Fields {
    by_name: FxHashMap<Name, FieldInfo>,
    /// The fields of each spelling, the latest last.
    by_spelling: FxHashMap<Symbol, Vec<Name>>,
    polymorphic: rustc_hash::FxHashSet<Name>,
}

/// What is known of one field.
#[derive(Clone)]
#[non_exhaustive]
pub struct FieldInfo {
    /// Its position.
    pub index: usize,
    /// All the fields of its record, each with whether it is mutable.
    pub all: Layout,
    /// Whether they are all floats, so that the record is a flat array of them.
    pub is_flat: bool,
    owner: Name,
    is_private: bool,
}

impl Fields {
    /// Declares the fields of a record that has no type.
    pub(crate) fn declare(program: &mut Program, all: Layout, is_flat: bool) {
        for (index, &(name, _)) in all.iter().enumerate() {
            let info =
                FieldInfo { index, all: all.clone(), is_flat, owner: name, is_private: false };
            program.fact_mut::<Fields>().by_name.insert(name, info);
        }
    }

    /// Makes a field lie in memory as the one that it repeats does.
    pub(crate) fn identify(program: &mut Program, name: Name, original: Name) {
        let fields = &mut program.fact_mut::<Fields>().by_name;
        if let Some(is_flat) = fields.get(&original).map(|it| it.is_flat) {
            fields.entry(name).and_modify(|it| it.is_flat = is_flat);
        }
    }

    pub(crate) fn is_mutable(program: &Program, name: Name) -> bool {
        program
            .fact::<Fields>()
            .and_then(|it| it.by_name.get(&name))
            .is_some_and(|it| it.all[it.index].1)
    }

    /// What is known of a field, once types are checked.
    pub fn get(program: &Program, name: Name) -> &FieldInfo {
        program
            .fact::<Fields>()
            .and_then(|it| it.by_name.get(&name))
            .unwrap_or_else(|| fault("a field was not declared"))
    }
}

/// The fields of a record type in order, each with whether it is mutable.
pub type Layout = Arc<[(Name, bool)]>;

/// All the fields of a record, and the value that `entries` gives each.
pub fn in_order(program: &Program, entries: &[Node]) -> (Layout, List<Option<Node>>) {
    let all = Fields::get(program, program.read::<Entry>(entries[0]).field).all.clone();
    let mut values = List::from_elem(None, all.len());
    for Entry { field, value } in entries.iter().map(|&it| program.read(it)) {
        values[Fields::get(program, field).index] = Some(value);
    }
    (all, values)
}

#[cases(nanoc_core::RESOLVE, record)]
fn resolve(cx: &mut nanoc_core::Resolver, node: Node) {
    match node {
        Label { name, .. } => {
            namesake::declare(cx, name);
            next!()
        }
        Entry { field, .. } | Select { field, .. } | Update { field, .. } => {
            match (namesake::stand_in(cx, field), &cx.children(node)[..]) {
                (None, _) => next!(),
                (Some(field), &[record, value]) => {
                    namesake::resolve_as(cx, node, Update { record, field, value })
                }
                (Some(field), only) if cx.is::<Entry>(node) => {
                    namesake::resolve_as(cx, node, Entry { field, value: only[0] })
                }
                (Some(field), only) => {
                    namesake::resolve_as(cx, node, Select { record: only[0], field })
                }
            }
        }
    }
}

#[cases(SHAPE, record)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        RecordPattern { entries } => {
            let (all, parts) = in_order(cx, &entries);
            Shape::Test(List::from_elem(Head::Record(all[0].0), 1), parts)
        }
    }
}

#[cases(IS_VALUE, record)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Record { entries, .. } => {
            in_order(cx, &entries).0.iter().all(|it| !it.1) && are_values(cx, &cx.children(node))
        }
        Entry { .. } | Select { .. } => are_values(cx, &cx.children(node)),
    }
}

#[cases(BLOCK_SHAPE, record)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Record { base: None, entries } => Some((0, entries.len())),
    }
}

#[cases(PRINT, record)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Labels { labels } => cx.list(["{", ";", "}"], &labels, Slot::default()),
        Label { mutable, name, stated } => {
            mutable.then(|| cx.token("mutable"));
            cx.name(name);
            cx.token(":");
            cx.print(stated, cx.slot(&TYPE))
        }
        Record { base, entries } => cx.phrase(&OPERAND, slot, &mut |cx| {
            if let Some(base) = base {
                cx.token("{");
                cx.print(base, cx.slot(&OPERAND));
            }
            cx.list(
                [if base.is_some() { "with" } else { "{" }, ";", "}"],
                &entries,
                cx.slot(&APPLICATION),
            );
        }),
        RecordPattern { entries } => cx.phrase(&PATTERN, slot, &mut |cx| {
            cx.list(["{", ";", "}"], &entries, cx.slot(&FULL_PATTERN))
        }),
        Entry { field, value } => {
            cx.name(field);
            cx.token("=");
            cx.print(value, slot)
        }
    }
}
