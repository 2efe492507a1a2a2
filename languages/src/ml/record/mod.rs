//! Records. A reference is a record of the library.

mod typing;

pub use crate::pattern::{FieldInfo, Fields, Layout};

use crate::datatype::{REPRESENTATION, Representation};
use crate::ml::*;
use crate::pattern::{Head, SHAPE, Shape};
use crate::prelude::*;
use crate::typed::ascribe;
use nanoc_core::{Identifier, Path, RESOLVE, Resolver};

layer! {
    /// Records with immutable and mutable fields.
    language record: datatype;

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

    category BRACED: Node;
    category FIELD_TYPE: Node;

    syntax FIELD = name:NAME => { names::qualified(cx, FIELDS, "", name) }
        | path:PATH name:NAME => { names::qualified(cx, FIELDS, path.as_str(), name) };
    syntax FIELD_TYPE = ":" stated:TYPE => { stated };

    syntax REPRESENTATION = labels:BRACED => labels;
    syntax BRACED = "{" all:LABELS "}" => {
        let labels = elements(cx, Some(all));
        cx.add(Labels { labels })
    };
    syntax LABELS = head:LABEL => { link(cx, head, None) }
        | head:LABEL ";" tail:LABELS? => { link(cx, head, tail) };
    syntax LABEL = name:NAME ":" stated:SCHEME => { label(cx, false, name, stated) }
        | "mutable" name:NAME ":" stated:SCHEME => { label(cx, true, name, stated) };

    syntax RECORD = "{" all:ENTRIES "}" => { record(cx, None, all) }
        | "{" base:OPERAND "with" all:ENTRIES "}" => { record(cx, Some(base), all) };
    syntax OPERAND = inner:RECORD => inner | record:OPERAND ~ "." ~ field:FIELD => Select;
    syntax OPENED = inner:RECORD => { inner };
    syntax OPERATION =
        record:OPERAND ~ "." ~ field:FIELD "<-" > value:OPERATION @assignment => Update;
    syntax ENTRIES = head:ENTRY => { link(cx, head, None) }
        | head:ENTRY ";" tail:ENTRIES? => { link(cx, head, tail) };
    syntax ENTRY =
        field:FIELD stated:FIELD_TYPE? "=" value:OPERATION => { entry(cx, field, stated, value) }
        | field:FIELD stated:FIELD_TYPE? => {
            let value = variable(cx, unqualified(cx, field));
            entry(cx, field, stated, value)
        };

    syntax PATTERN = inner:RECORD_PATTERN => inner;
    syntax OPENED_PATTERN = inner:RECORD_PATTERN => { inner };
    syntax RECORD_PATTERN = "{" all:PATTERN_ENTRIES "}" => { record_pattern(cx, all) };
    syntax PATTERN_ENTRIES = head:PATTERN_ENTRY => { link(cx, head, None) }
        | head:PATTERN_ENTRY ";" tail:PATTERN_ENTRIES? => { link(cx, head, tail) };
    syntax PATTERN_ENTRY =
        field:FIELD stated:FIELD_TYPE? "=" value:FULL_PATTERN => { entry(cx, field, stated, value) }
        | field:FIELD stated:FIELD_TYPE? => {
            let text = unqualified(cx, field);
            let name = cx.unresolved(text);
            let value = cx.add(Bind { name });
            entry(cx, field, stated, value)
        };
}

fn label(program: &mut Program, mutable: bool, word: Name, stated: Node) -> Node {
    let name = names::qualified(program, FIELDS, "", word);
    program.add(Label { mutable, name, stated })
}

fn entry(program: &mut Program, field: Name, stated: Option<Node>, value: Node) -> Node {
    let value = stated.map_or(value, |stated| ascribe(program, value, stated));
    program.add(Entry { field, value })
}

fn unqualified(program: &Program, field: Name) -> &'static str {
    Identifier::of(Identifier::last(program.spelling(field))).text
}

/// The entries of a chain. A module named for one field holds for those without one.
fn entries(program: &mut Program, entries: List<Node>) -> List<Node> {
    let module_of = |program: &Program, entry| match Identifier::of(
        program.spelling(program.read::<Entry>(entry).field),
    )
    .path
    {
        Path::Member { module, .. } => Some(Identifier::of(module).text),
        _ => None,
    };
    if let Some(module) = entries.iter().find_map(|&it| module_of(program, it)) {
        for &entry in &entries {
            let Entry { field, value } = program.read(entry);
            if module_of(program, entry).is_none() {
                let field = names::qualified(program, FIELDS, &format!("{module}."), field);
                program.overwrite(entry, Entry { field, value });
            }
        }
    }
    entries
}

fn record(program: &mut Program, base: Option<Node>, all: Node) -> Node {
    let entries = entries(program, elements(program, Some(all)));
    program.add(Record { base, entries })
}

fn record_pattern(program: &mut Program, all: Node) -> Node {
    let mut all = elements(program, Some(all));
    let is_rest = |&last: &Node| program.text(program.read::<Entry>(last).field) == "_";
    if all.len() > 1 && all.last().is_some_and(is_rest) {
        all.pop();
    }
    let entries = entries(program, all);
    program.add(RecordPattern { entries })
}

/// All the fields of a record, and the value that `entries` gives each.
pub fn in_order(program: &Program, entries: &[Node]) -> (Layout, List<Option<Node>>) {
    let all = Fields::get(program, program.read::<Entry>(entries[0]).field).all.clone();
    let mut values = List::from_elem(None, all.len());
    for Entry { field, value } in entries.iter().map(|&it| program.read(it)) {
        values[Fields::get(program, field).index] = Some(value);
    }
    (all, values)
}

/// Whether the record with these entries holds its floats without boxes.
pub(crate) fn is_flat(program: &Program, entries: &[Node]) -> bool {
    Fields::get(program, program.read::<Entry>(entries[0]).field).is_flat
}

#[cases(RESOLVE, record)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Entry { field, .. } | Select { field, .. } | Update { field, .. } => {
            namesake::note(cx, node, field);
            next!()
        }
    }
}

#[cases(SHAPE, record)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        RecordPattern { entries } => {
            let (all, parts) = in_order(cx, &entries);
            let first = Fields::get(cx, all[0].0).representative;
            Shape::Test(List::from_elem(Head::Record(first), 1), parts)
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
        Record { base: None, entries } if !is_flat(cx, &entries) => Some((0, entries.len())),
    }
}
