//! The items of the library. Each only binds its names when its structure is read. It is resolved and
//! checked when one of those is needed, as if at its own place.

use super::surroundings::{Frames, Place, scope_at};
use super::*;
use crate::datatype::Types;
use crate::module::resolve::{self, Position};
use nanoc_core::{Resolver, Severity};

/// The fact of the items that have been put off.
#[derive(Clone, Default)]
struct Postponed {
    items: FxHashMap<Node, Item>,
    declarers: FxHashMap<Name, Node>,
    /// Where a module of the library is being resolved, if one is. Its structures are put off in turn.
    reading: Option<Place>,
}

#[derive(Clone, Copy)]
struct Item {
    place: Place,
    side: Side,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Parsed,
    Resolved,
    Checked,
}

pub fn is_being_read(program: &Program) -> bool {
    program.fact::<Postponed>().is_some_and(|it| it.reading.is_some())
}

/// Whether an item is the library's, and is needed only if its names are.
pub fn is_postponed(program: &Program, item: Node) -> bool {
    program.fact::<Postponed>().is_some_and(|it| it.items.contains_key(&item))
}

pub(super) fn read_unit(
    program: &mut Program,
    mut builder: Builder,
    parts: &[(&[Node], Side)],
    (reach, opened): (Reach, &[Name]),
) {
    let frame = Frames::outermost(program, reach);
    opened.iter().for_each(|&module| Frames::open(program, frame, module));
    for &(items, side) in parts {
        add_items(program, frame, &mut builder, items, side);
    }
    builder.finish(program);
}

/// Reads a structure within the module that is being resolved.
pub fn postpone(cx: &mut Resolver, mut builder: Builder, items: &[Node], side: Side) {
    let (outer, parameters) = (cx.fact_mut::<Postponed>().reading, cx.bindings());
    let (frame, items) = (Frames::add(cx, outer, parameters), flattened(cx, items));
    add_items(cx, frame, &mut builder, &items, side);
    builder.finish(cx);
}

fn add_items(
    program: &mut Program,
    frame: usize,
    builder: &mut Builder,
    items: &[Node],
    side: Side,
) {
    for &item in items {
        let place = Frames::end(program, frame);
        let (mut declared, mut unnamed) = (Vec::new(), Vec::new());
        if let Some(Open { module }) = program.get(item) {
            let mut opened = None;
            unnamed = resolve_at(program, place, side, true, |cx| {
                opened = Some(resolve::opened(cx, module, Side::Module))
            });
            opened.into_iter().for_each(|module| Frames::open(program, frame, module));
        } else if program.is::<Include>(item) {
            unnamed = resolve_at(program, place, side, true, |cx| {
                declared.extend(cx.declared_by(|cx| cx.resolve(item)).into_iter().map(|it| it.1))
            });
        } else {
            let names = structure::enrol(program, item);
            put_off(program, item, &names, Item { place, side, stage: Stage::Parsed });
            declared
                .extend(program.exports(item).into_iter().filter(|&it| program.text(it) != "_"));
        }
        unnamed.into_iter().for_each(|it| builder.hide(program, it));
        for name in declared {
            Frames::bind(program, frame, name);
            builder.add(program, name, None);
        }
    }
}

fn put_off(program: &mut Program, node: Node, names: &[Name], item: Item) {
    let postponed: &mut Postponed = program.fact_mut();
    postponed.items.insert(node, item);
    postponed.declarers.extend(names.iter().map(|&name| (name, node)));
}

/// Puts off checking the declaration after a `with`, if that is in the library.
pub fn postpone_constraint(program: &mut Program, declaration: Node) {
    if let Some(place) = program.fact_mut::<Postponed>().reading {
        let node = program.add(Types { declarations: List::from_elem(declaration, 1) });
        let item = Item { place, side: Side::Signature, stage: Stage::Resolved };
        put_off(program, node, &program.exports(declaration), item);
    }
}

/// Runs `body` with the names of a place in scope, and returns what that opened without a name.
fn resolve_at(
    program: &mut Program,
    place: Place,
    side: Side,
    is_module: bool,
    body: impl FnOnce(&mut Resolver),
) -> Vec<Name> {
    let reading = Some(place).filter(|_| is_module);
    let outer = std::mem::replace(&mut program.fact_mut::<Postponed>().reading, reading);
    let (origin, earlier) = (program.origin, program.take_diagnostics());
    let unnamed = Position::enter(&mut Resolver::new(program, &mut scope_at(place)), side, body);
    let own = program.take_diagnostics();
    if let Some(error) = own.iter().find(|it| it.severity() != Severity::Warning) {
        broken(program, error);
    }
    earlier.into_iter().for_each(|it| program.report(it));
    program.origin = origin;
    program.fact_mut::<Postponed>().reading = outer;
    unnamed
}

/// Takes an item from one stage to the next, and returns it if it was at the first.
fn advance(program: &mut Program, node: Node, from: Stage, to: Stage) -> Option<Item> {
    let item =
        program.fact_mut::<Postponed>().items.get_mut(&node).filter(|it| it.stage == from)?;
    item.stage = to;
    Some(*item)
}

fn resolve_item(program: &mut Program, node: Node) {
    if let Some(Item { place, side, .. }) = advance(program, node, Stage::Parsed, Stage::Resolved) {
        let is_module = program.is::<Define>(node);
        deep(|| resolve_at(program, place, side, is_module, |cx| cx.resolve(node)));
    }
}

/// Resolves the definition of a module, and returns whether that was still to be done.
pub(super) fn force_module(program: &mut Program, module: Name) -> bool {
    let postponed = program.fact::<Postponed>();
    let item = postponed.and_then(|it| Some((it.declarers.get(&module)?, &it.items)));
    let waiting = item.filter(|(node, items)| items[node].stage == Stage::Parsed).map(|it| *it.0);
    waiting.inspect(|&node| resolve_item(program, node)).is_some()
}

/// Declares a name of the library.
pub fn force_name(cx: &mut Checker, name: Name) {
    if let Some(&node) = cx.fact::<Postponed>().and_then(|it| it.declarers.get(&name)) {
        force(cx, node);
    }
}

/// Resolves an item of the library, and checks it unless it is a module.
pub fn force(cx: &mut Checker, node: Node) {
    resolve_item(cx, node);
    if cx.is::<Define>(node) || advance(cx, node, Stage::Resolved, Stage::Checked).is_none() {
        return;
    }
    for name in cx.exports(node) {
        if cx.namespace(name) == TYPES {
            derive::note_path(cx, name);
        }
    }
    let (level, origin) = (std::mem::replace(&mut cx.level, 1), cx.origin);
    if let Err(error) = cx.unlisted(|cx| cx.phrase(|cx| cx.item(node))) {
        broken(cx, &error);
    }
    (cx.level, cx.origin) = (level, origin);
}

/// Checks an item if it is the library's, and returns whether nothing is left to check in it.
pub fn check_item(cx: &mut Checker, node: Node) -> bool {
    is_postponed(cx, node) && {
        force(cx, node);
        !cx.is::<Define>(node)
    }
}
