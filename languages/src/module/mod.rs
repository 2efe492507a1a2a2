//! Structures: a file, the modules of the library, and modules without signatures.
//!
//! Modules exist only for names. Once those are resolved, nothing of a module is left but its items.

mod library;

pub use library::{LibrarySource, is_of_library};

use crate::atom::CAPITALISED;
use crate::definition::{Binding, Values};
use crate::ml::*;
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// Files of definitions, `module M = struct ... end`, `open` and `M.(e)`.
    partial language module: definition + variant + record;

    /// A whole program. The parser leaves its library empty.
    class File: Expr { library: [Item] in library, items: [Item] in library + items }
    class Structure: Item { export name: Binder, export items: [Item] in items }
    class Synonym: Item { export name: Binder, original: Name }
    class Open: Item { module: Name }

    category FILE: Node;
    /// Items that may start with an expression.
    category PHRASES: Node;
    category ITEMS: Node;
    category MODULE_NAME: Name as "a module";
    start FILE;

    syntax FILE = all:PHRASES? => { let items = items(cx, all); cx.add(File { library: List::new(), items }) };
    syntax PHRASES = all:ITEMS => { all } | value:EXPRESSION tail:ITEMS? => { let head = evaluation(cx, value); link(cx, head, tail) };
    syntax ITEMS = head:ITEM tail:ITEMS? => { link(cx, head, tail) }
        | ";;" tail:PHRASES? => { let head = cx.add(Values { bindings: List::new() }); link(cx, head, tail) };
    syntax ITEM = item:LOCAL_ITEM => item | "open" module:MODULE_NAME => Open | "open" bang:crate::operator::PREFIX module:MODULE_NAME => { let _ = bang; cx.add(Open { module }) } | item:MODULE => item;
    syntax LOCAL_MODULE = "let" "open" module:MODULE_NAME => Open | "let" item:MODULE => item;

    category MODULE: Node;
    category LOCAL_MODULE: Node;
    syntax MODULE = "module" name:MODULE_NAME "=" "struct" all:PHRASES? "end" => { let items = items(cx, all); cx.add(Structure { name, items }) }
        | "module" name:MODULE_NAME "=" original:MODULE_NAME => Synonym;
    syntax MODULE_NAME = name:CAPITALISED => { spelled(cx, "module", name.as_str()) }
        | path:PATH name:CAPITALISED => { spelled(cx, "module", &format!("{path}{name}")) };

    syntax OPERATION = item:LOCAL_MODULE "in" body:EXPRESSION => { cx.add(Local { item, body }) };
    syntax OPERAND = path:PATH "(" body:EXPRESSION ")" => { within(cx, path, body) }
        | path:PATH "[" all:ELEMENTS "]" => { let body = crate::variant::literal(cx, all); within(cx, path, body) }
        | path:PATH "{" all:crate::record::ENTRIES "}" => { let body = crate::record::record(cx, None, all); within(cx, path, body) };
}

fn items(program: &Program, chain: Option<Node>) -> List<Node> {
    let mut items = elements(program, chain);
    items.retain(|it| program.get::<Values>(*it).is_none_or(|it| !it.bindings.is_empty()));
    items
}

/// `let _ = value`.
fn evaluation(program: &mut Program, value: Node) -> Node {
    let name = program.unresolved("_");
    let pattern = program.add(Bind { name });
    let bindings = List::from_elem(program.add(Binding { pattern, value }), 1);
    program.add(Values { bindings })
}

fn within(program: &mut Program, path: Symbol, body: Node) -> Node {
    let module = spelled(program, "module", path.as_str().trim_end_matches('.'));
    let item = program.add(Open { module });
    program.add(Local { item, body })
}

/// The items of a program, without those of the library.
pub fn own_items(program: &Program) -> List<Node> {
    program.get::<File>(program.root).map_or(List::from_elem(program.root, 1), |it| it.items)
}

/// The items that these stand for, with modules taken apart.
pub fn flattened(program: &Program, items: &[Node]) -> Vec<Node> {
    let expand = |&item: &Node| match program.get(item) {
        Some(Structure { items, .. }) => deep(|| flattened(program, &items)),
        None if program.is::<Open>(item) || program.is::<Synonym>(item) => Vec::new(),
        None => vec![item],
    };
    items.iter().flat_map(expand).collect()
}

#[cases(RESOLVE, module)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        File { library, items } => library.into_iter().chain(items).for_each(|item| cx.resolve(item)),
        Structure { name, items } => cx.module(name, |cx| items.into_iter().for_each(|item| cx.resolve(item))),
        Synonym { name, original } => {
            let found = cx.lookup(original);
            next!();
            found.into_iter().for_each(|original| cx.alias(name, original))
        }
        Open { module } => {
            let found = cx.lookup(module);
            next!();
            // What the library keeps to itself starts with `_`, and must hide nothing of the program's.
            let is_private = found.is_some_and(|it| is_of_library(cx, it));
            found.into_iter().for_each(|module| cx.open(module, |text| !is_private || !text.starts_with('_')))
        }
    }
}

#[cases(DECLARE, module)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Structure { .. } | Synonym { .. } | Open { .. } => flattened(cx, &[node]).into_iter().try_for_each(|item| cx.item(item)),
    }
}

#[cases(IS_VALUE, module)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Structure { items, .. } => are_values(cx, &items),
    }
}

#[cases(TYPE_OF, module)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        File { library, items } => {
            for item in flattened(cx, &[&library[..], &items].concat()) {
                (cx.placeholders, cx.placeholder_level) = (Default::default(), cx.level + 1);
                let Err(error) = cx.item(item) else { continue };
                if !cx.is::<Values>(item) && !cx.is::<crate::definition::Recursive>(item) {
                    return Err(error);
                }
                // Its variables get every type, so that the rest is checked without an echo.
                cx.report(error);
                cx.definitions(node, |cx| {
                    let anything = cx.unknown();
                    cx.exports(item).into_iter().for_each(|name| cx.declare(name, anything));
                    Ok(List::from_elem(anything, 1))
                })?;
            }
            let defined = flattened(cx, &items).into_iter().flat_map(|item| cx.exports(item));
            cx.types.signature = Some(defined.filter(|&it| cx.spelling(it).as_str() == cx.text(it) && cx.text(it) != "_").collect());
            Ok(cx.named("unit", &[]))
        }
    }
}

#[cases(PRINT, module)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        // Each name has a spelling of its own, so modules are not needed to tell them apart.
        File { items, .. } => {
            for item in flattened(cx, &items) {
                cx.new_line();
                cx.print(item, cx.slot(&ITEM));
            }
        }
        Local { item, body } if flattened(cx, &[item]).is_empty() => cx.print(body, slot),
        Local { item: item @ Structure { .. }, body } => cx.phrase(&OPERAND, slot, &mut |cx| {
            cx.token("(let module Local = struct");
            flattened(cx, &[item]).into_iter().for_each(|item| cx.print(item, cx.slot(&ITEM)));
            cx.token("end in let open Local in");
            cx.print(body, cx.slot(&EXPRESSION));
            cx.token(")");
        }),
    }
}
