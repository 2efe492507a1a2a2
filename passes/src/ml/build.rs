//! Trees that several passes over Mini-Caml build.

use nanoc_languages::atom::Atom;
use nanoc_languages::base::{LikeOcaml, tags};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::ml::{CONSTRUCTORS, Declarations};
use nanoc_languages::pattern::Storage;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::{Constructor, Constructors, Form};
use nanoc_languages::{
    character::Character, exception::Raise, float, r#let::Let, primitive::Perform, string::Text,
    unit::Unit,
};

pub fn perform(cx: &mut Program, primitive: &str, operands: &[Node]) -> Node {
    cx.add(Perform { primitive: primitive.into(), operands: operands.into() })
}

pub fn integer(cx: &mut Program, value: i64) -> Node {
    cx.add(Integer { value })
}

pub fn variable(cx: &mut Program, name: Name) -> Node {
    cx.add(Variable { name })
}

pub fn text(cx: &mut Program, bytes: &[u8]) -> Node {
    cx.add(Text::of(bytes))
}

pub fn real(cx: &mut Program, bits: i64) -> Node {
    let decimal = text(cx, float::decimal(bits).as_bytes());
    perform(cx, "float", &[decimal])
}

pub fn define(cx: &mut Program, name: Name, value: Node, body: Node) -> Node {
    let pattern = cx.add(Bind { name });
    cx.add(Let { pattern, value, body })
}

pub fn apply(cx: &mut Program, function: Node, arguments: &[Node]) -> Node {
    arguments.iter().fold(function, |function, &argument| cx.add(Apply { function, argument }))
}

/// A call of one of the functions that the library has for passes.
pub fn call(cx: &mut Program, function: &str, arguments: &[Node]) -> Node {
    let name = Declarations::predefined(cx, function);
    let function = variable(cx, name);
    apply(cx, function, arguments)
}

pub fn block(cx: &mut Program, tag: i64, fields: &[Node], mutable: bool) -> Node {
    let operands = [&[integer(cx, tag)], fields].concat();
    perform(cx, if mutable { "mutable_block" } else { "block" }, &operands)
}

pub fn field(cx: &mut Program, block: Node, index: usize, mutable: bool) -> Node {
    let index = integer(cx, index as i64);
    perform(cx, if mutable { "mutable_field" } else { "field" }, &[block, index])
}

pub fn record_field(cx: &mut Program, record: Node, name: Name) -> Node {
    let info = nanoc_languages::record::Fields::get(cx, name).clone();
    if info.storage == Storage::Unboxed {
        return record;
    } else if !info.is_flat {
        return field(cx, record, info.position(), info.all[info.index].1);
    }
    let index = integer(cx, info.index as i64);
    perform(cx, "floats_get", &[record, index])
}

/// A part of a tuple of so many, where there is no library. Each step checks its link.
pub fn tuple_part(cx: &mut Program, whole: Node, index: usize, count: usize) -> Node {
    let links = nanoc_languages::tuple::links(count);
    let skip = |rest, link: &&Kind| perform(cx, link.fields[1], &[rest]);
    let rest = links[..index].iter().fold(whole, skip);
    links.get(index).map_or(rest, |link| perform(cx, link.fields[0], &[rest]))
}

/// The value of a constructor with its arguments.
pub fn constructed(cx: &mut Program, name: Name, arguments: &[Node]) -> Node {
    let info = Constructors::get(cx, name);
    if let (true, &[only]) = (info.is_transparent, arguments) {
        return only;
    }
    match (info.form, info.has_identity) {
        (Form::Constant(number), _) => integer(cx, number),
        (_, true) if arguments.is_empty() => identity(cx, name),
        _ => {
            let (tag, head) = block_start(cx, name);
            block(cx, tag, &[&head, arguments].concat(), false)
        }
    }
}

/// The tag of the blocks of a constructor, and their fields before its arguments.
pub fn block_start(cx: &mut Program, name: Name) -> (i64, Vec<Node>) {
    let info = Constructors::get(cx, name);
    match (info.form, info.has_identity, info.first_argument()) {
        (Form::Tagged(tag), ..) => (tag, Vec::new()),
        (_, true, _) => (0, vec![identity(cx, name)]),
        (.., count) => (0, [number_of(cx, name), shown_name(cx, name)][..count].to_vec()),
    }
}

/// The block that stands for an exception. A machine has one copy of each constant.
pub fn identity(cx: &mut Program, exception: Name) -> Node {
    if let Form::Fresh(name) = Constructors::get(cx, exception).form {
        return variable(cx, name);
    }
    let fields = [shown_name(cx, exception), number_of(cx, exception)];
    block(cx, tags::OBJECT, &fields, false)
}

/// The name that the values of an exception hold.
fn shown_name(cx: &mut Program, constructor: Name) -> Node {
    let info = Constructors::get(cx, constructor);
    match (info.shown, info.shown_by) {
        (Some(literal), _) => cx.add(Text { literal }),
        (_, Some(name)) => variable(cx, name),
        _ => text(cx, b""),
    }
}

pub fn number_of(cx: &mut Program, constructor: Name) -> Node {
    match Constructors::get(cx, constructor).form {
        Form::Constant(number) | Form::Tagged(number) | Form::Numbered(number) => {
            integer(cx, number)
        }
        Form::Fresh(name) => variable(cx, name),
    }
}

/// Whether values are laid out and evaluated as in OCaml, rather than as in the small languages.
pub fn has_library(cx: &Program) -> bool {
    cx.fact::<Declarations>().is_some()
}

/// Whether its library is one that expects OCaml's layouts, unlike that in an older dump.
pub fn is_like_ocaml(cx: &Program) -> bool {
    cx.fact::<LikeOcaml>().is_some()
}

/// Raises `Match_failure` or `Assert_failure` for the node that is being translated. Without a
/// library there is no such exception, and the program stops with the `problem`.
pub fn failure(cx: &mut Program, exception: &str, problem: &str) -> Node {
    if !has_library(cx) {
        let problem = text(cx, problem.as_bytes());
        return perform(cx, "stuck", &[problem]);
    }
    let place = cx.sources().stated_position(cx.origin);
    let place = place.map(|it| (it.file.to_owned(), it.line, it.column - 1));
    let (file, line, column) = place.unwrap_or_default();
    let parts = [text(cx, file.as_bytes()), integer(cx, line as i64), integer(cx, column as i64)];
    let (name, place) = (
        Declarations::predefined(cx, CONSTRUCTORS.spell(exception).as_str()),
        block(cx, 0, &parts, false),
    );
    let value = constructed(cx, name, &[place]);
    cx.add(Raise { value })
}

/// Whether it does not matter when a node is evaluated.
pub fn is_inert(cx: &Program, node: Node) -> bool {
    cx.is::<Atom>(node)
        || cx.is::<Fun>(node)
        || cx.is::<Unit>(node)
        || cx.is::<Character>(node)
        || cx.is::<float::Float>(node)
        || cx.is::<Constructor>(node)
        || cx.is::<nanoc_languages::wide::Wide>(node)
}

/// What `make` makes of the operands, once they have been evaluated in the order of `ocamlopt`.
pub fn right_to_left(
    cx: &mut Program,
    operands: &[Node],
    make: impl FnOnce(&mut Program, &[Node]) -> Node,
) -> Node {
    match operands.iter().filter(|&&it| !is_inert(cx, it)).count() {
        0 | 1 => make(cx, operands),
        _ => named_from_the_right(cx, operands, make),
    }
}

pub fn named_from_the_right(
    cx: &mut Program,
    operands: &[Node],
    make: impl FnOnce(&mut Program, &[Node]) -> Node,
) -> Node {
    let names: List<Option<Name>> =
        operands.iter().map(|&it| (!cx.is::<Atom>(it)).then(|| cx.fresh("v"))).collect();
    let atoms: List<Node> = operands
        .iter()
        .zip(&names)
        .map(|(&it, name)| name.map_or(it, |name| variable(cx, name)))
        .collect();
    let result = make(cx, &atoms);
    operands.iter().zip(names).fold(result, |body, (&value, name)| {
        name.map_or(body, |name| define(cx, name, value, body))
    })
}
