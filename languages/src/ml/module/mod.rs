//! Structures, signatures and functors.
//!
//! Modules exist only while names are resolved, in `expand.rs`. What is left of each is a flat list
//! of items: a functor's body is copied for each application, and a signature's for each use.

mod applicative;
mod exception_names;
mod expand;
mod files;
mod library;
mod session;
mod show;
mod typing;

pub(crate) use exception_names::exception_name;
pub(crate) use files::module_of;
pub use files::{has_modules, is_as_written, read_files};
pub use library::{LibrarySource, is_of_library};
#[doc(hidden)]
pub use {session::announcement, session::is_interactive, show::exception};

use crate::atom::CAPITALISED;
use crate::datatype::{Declaration, PARAMETERS, TYPES};
use crate::definition::{Binding, Values};
use crate::external::EXTERNAL_NAME;
use crate::ml::*;
use crate::operator::PREFIX;
use crate::prelude::*;
use crate::variant::EXCEPTION;

layer! {
    /// Files of definitions, structures, signatures, functors, `open` and `include`.
    partial language module: external + variant + record + array + matching;

    /// A whole program. The parser leaves its library empty.
    class File: Expr { library: [Item] in library, items: [Item] in library + items }

    /// A module, or a signature: that is a module whose items only specify.
    abstract class ModuleExpr: Part {}
    class ModulePath: ModuleExpr { name: Name }
    class Struct: ModuleExpr { items: [Item] }
    class Functor: ModuleExpr { parameter: Binder, signature: ModuleExpr, body: ModuleExpr in parameter }
    class Application: ModuleExpr { functor: ModuleExpr, argument: ModuleExpr }
    class Sealed: ModuleExpr { body: ModuleExpr, signature: ModuleExpr }
    /// `with type t = u`, or `:=` if it `removes` the type. The declaration's name is a path.
    class With: ModuleExpr { signature: ModuleExpr, declaration: Declaration, removes: bool }

    /// Defines a module or a signature, as the namespace of its name says.
    class Define: Item { export name: Binder, body: ModuleExpr }
    class Open: Item { module: ModuleExpr }
    class Include: Item { module: ModuleExpr }
    /// `M.(p)`.
    class Opened: Composite { item: Item, export pattern: Pattern }
    /// `val name : stated`.
    class Value: Item { export name: Binder, stated: Type }

    /// What each of those items becomes.
    class Group: Item { export items: [Item] in items }
    /// Items that are checked and then dropped, such as a functor's body with an abstract argument.
    class Trial: Item { items: [Item] in items }
    /// An item of a signature, with the originals of what it exports. Seal zero hides nothing.
    class Revealed: Item { export specification: Item, originals: [Name], seal: i64 }

    category FILE: Node;
    category INTERFACE: Node;
    /// Items that may start with an expression.
    category PHRASES: Node;
    category ITEMS: Node;
    category MODULE_ITEM: Node;
    category SPECIFICATIONS: Node;
    category SPECIFICATION: Node as "a specification";
    category MODULE: Node as "a module";
    category SIMPLE_MODULE: Node as "a module";
    category MODULE_BODY: Node;
    category SIGNATURE: Node as "a signature";
    category SIMPLE_SIGNATURE: Node as "a signature";
    category CONSTRAINED: Node;
    category SIGNATURE_BODY: Node;
    category MODULE_NAME: Name as "a module";
    category MODULE_PARAMETER: Node;
    category CONSTRAINT: Node;
    start FILE;

    syntax FILE = all:PHRASES? => { let items = elements(cx, all); cx.add(File { library: List::new(), items }) };
    syntax INTERFACE = all:SPECIFICATIONS? => { structure(cx, all) };
    syntax PHRASES = all:ITEMS => { all } | value:EXPRESSION tail:ITEMS? => { let head = evaluation(cx, value); link(cx, head, tail) };
    syntax ITEMS = head:ITEM tail:ITEMS? => { link(cx, head, tail) } | ";;" tail:PHRASES? => { separator(cx, tail) };
    syntax ITEM = item:LOCAL_ITEM => item
        | item:MODULE_ITEM => item
        | "include" module:MODULE => Include
        | "module" "type" name:CAPITALISED "=" body:SIGNATURE => { define(cx, "signature", name, body) };
    syntax MODULE_ITEM = "open" module:MODULE => Open
        | "open" _bang:PREFIX module:MODULE => { cx.add(Open { module }) }
        | "module" name:MODULE_BINDER body:MODULE_BODY => { define(cx, "module", name, body) };
    category MODULE_BINDER: Symbol as "a capitalised name";
    syntax MODULE_BINDER = name:CAPITALISED => name | name:NAME => { lower_case(cx, name)? };
    syntax OPERATION = "let" item:MODULE_ITEM "in" body:EXPRESSION => { cx.add(Local { item, body }) };
    syntax OPERAND = path:PATH "(" body:EXPRESSION ")" => { within(cx, path, body) }
        | path:PATH "[" all:ELEMENTS "]" => { let body = crate::variant::literal(cx, all); within(cx, path, body) }
        | path:PATH body:crate::array::ARRAY => { within(cx, path, body) }
        | path:PATH body:crate::record::RECORD => { within(cx, path, body) };
    syntax PATTERN = path:PATH "(" pattern:FULL_PATTERN ")" => { let item = opening(cx, path); cx.add(Opened { item, pattern }) }
        | path:PATH pattern:crate::record::RECORD_PATTERN => { let item = opening(cx, path); cx.add(Opened { item, pattern }) };

    syntax MODULE_NAME = name:CAPITALISED => { spelled(cx, "module", name.as_str()) }
        | path:PATH name:CAPITALISED => { spelled(cx, "module", &format!("{path}{name}")) };
    syntax MODULE_PARAMETER = "(" name:MODULE_BINDER ":" body:SIGNATURE ")" => { define(cx, "module", name, body) }
        | "(" ")" => { let body = structure(cx, None); define(cx, "module", "_".into(), body) };
    syntax MODULE_BODY = "=" body:MODULE => body
        | ":" signature:SIGNATURE "=" body:MODULE => Sealed
        | parameter:MODULE_PARAMETER body:MODULE_BODY => { functor(cx, &[parameter], body) };
    syntax MODULE = inner:SIMPLE_MODULE => inner | "functor" all:[MODULE_PARAMETER]+ "->" body:MODULE => { functor(cx, &all, body) };
    syntax SIMPLE_MODULE = name:MODULE_NAME => ModulePath
        | "struct" all:PHRASES? "end" => { structure(cx, all) }
        | inner:ENCLOSED => inner
        | functor:SIMPLE_MODULE argument:ENCLOSED => Application
        | functor:SIMPLE_MODULE "(" ")" => { let argument = structure(cx, None); cx.add(Application { functor, argument }) };
    category ENCLOSED: Node;
    syntax ENCLOSED = "(" inner:MODULE ")" => inner | "(" body:MODULE ":" signature:SIGNATURE ")" => Sealed;

    syntax SIGNATURE = inner:SIMPLE_SIGNATURE => inner
        | inner:CONSTRAINED => inner
        | signature:SIMPLE_SIGNATURE "->" body:SIGNATURE => { let parameter = spelled(cx, "module", "_"); cx.add(Functor { parameter, signature, body }) }
        | "functor" all:[MODULE_PARAMETER]+ "->" body:SIGNATURE => { functor(cx, &all, body) };
    syntax SIMPLE_SIGNATURE = "sig" all:SPECIFICATIONS? "end" => { structure(cx, all) }
        | "(" inner:SIGNATURE ")" => inner
        | path:MODULE_NAME => { let name = spelled(cx, "signature", cx.text(path)); cx.add(ModulePath { name }) };
    syntax CONSTRAINED = base:SIMPLE_SIGNATURE "with" with:CONSTRAINT => { constrained(cx, base, with) }
        | base:CONSTRAINED "and" with:CONSTRAINT => { constrained(cx, base, with) }
        | base:CONSTRAINED "with" with:CONSTRAINT => { constrained(cx, base, with) };
    syntax CONSTRAINT = "type" parameters:PARAMETERS name:TYPE_NAME "=" it:TYPE => { constraint(cx, parameters, name, it, false) }
        | "type" parameters:PARAMETERS name:TYPE_NAME ":=" it:TYPE => { constraint(cx, parameters, name, it, true) };
    syntax SIGNATURE_BODY = ":" body:SIGNATURE => body | parameter:MODULE_PARAMETER body:SIGNATURE_BODY => { functor(cx, &[parameter], body) };
    syntax SPECIFICATIONS = head:SPECIFICATION tail:SPECIFICATIONS? => { link(cx, head, tail) } | ";;" tail:SPECIFICATIONS? => { separator(cx, tail) };
    syntax SPECIFICATION = item:TYPES => item
        | item:EXCEPTION => item
        | "val" name:EXTERNAL_NAME ":" stated:TYPE => Value
        | "external" name:EXTERNAL_NAME ":" stated:TYPE "=" _all:[crate::string::STRING]+ => { cx.add(Value { name, stated }) }
        | "module" name:CAPITALISED body:SIGNATURE_BODY => { define(cx, "module", name, body) }
        | "module" name:CAPITALISED "=" path:MODULE_NAME => { let body = cx.add(ModulePath { name: path }); define(cx, "module", name, body) }
        | "module" "type" name:CAPITALISED "=" body:SIGNATURE => { define(cx, "signature", name, body) }
        | "open" name:MODULE_NAME => { let module = cx.add(ModulePath { name }); cx.add(Open { module }) }
        | "include" module:SIGNATURE => Include;
}

/// Of the names in lower case, only `_` can stand for a module.
fn lower_case(program: &Program, name: Name) -> Result<Symbol, Diagnostic> {
    let error = Diagnostic::error("the name of a module starts with a capital letter")
        .at(program.name_span(name));
    Some(program.spelling(name)).filter(|it| it.as_str() == "_").ok_or(error)
}

fn separator(program: &mut Program, tail: Option<Node>) -> Node {
    let head = program.add(Group { items: List::new() });
    link(program, head, tail)
}

fn structure(program: &mut Program, chain: Option<Node>) -> Node {
    let items = elements(program, chain);
    program.add(Struct { items })
}

fn define(program: &mut Program, namespace: &str, name: Symbol, body: Node) -> Node {
    let name = spelled(program, namespace, name.as_str());
    program.add(Define { name, body })
}

fn functor(program: &mut Program, parameters: &[Node], body: Node) -> Node {
    parameters.iter().rfold(body, |body, &parameter| {
        let Define { name: parameter, body: signature } = program.read(parameter);
        program.add(Functor { parameter, signature, body })
    })
}

/// A constraint whose signature is not there yet.
fn constraint(
    program: &mut Program,
    parameters: List<Symbol>,
    name: Name,
    manifest: Node,
    removes: bool,
) -> Node {
    let declaration =
        crate::datatype::declaration(program, &parameters, name, Some(manifest), None);
    program.add(With { signature: declaration, declaration, removes })
}

fn constrained(program: &mut Program, signature: Node, constraint: Node) -> Node {
    let with = With { signature, ..program.read(constraint) };
    program.add(with)
}

/// `let _ = value`.
fn evaluation(program: &mut Program, value: Node) -> Node {
    let name = program.unresolved("_");
    let pattern = program.add(Bind { name });
    let bindings = List::from_elem(program.add(Binding { pattern, value }), 1);
    program.add(Values { bindings })
}

fn open(program: &mut Program, module: &str) -> Node {
    let name = spelled(program, "module", module);
    let module = program.add(ModulePath { name });
    program.add(Open { module })
}

fn opening(program: &mut Program, path: Symbol) -> Node {
    open(program, path.as_str().trim_end_matches('.'))
}

fn within(program: &mut Program, path: Symbol, body: Node) -> Node {
    let item = opening(program, path);
    program.add(Local { item, body })
}

/// The items of a program, without those of the library.
pub fn own_items(program: &Program) -> List<Node> {
    program.get::<File>(program.root).map_or(List::from_elem(program.root, 1), |it| it.items)
}

/// The items that these stand for, with groups taken apart.
pub fn flattened(program: &Program, items: &[Node]) -> Vec<Node> {
    let (mut pending, mut flat): (Vec<Node>, _) =
        (items.iter().rev().copied().collect(), Vec::new());
    while let Some(item) = pending.pop() {
        match program.get(item) {
            Some(Group { items }) => pending.extend(items.into_iter().rev()),
            None => flat.push(item),
        }
    }
    flat
}

#[cases(IS_VALUE, module)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Group { items } => are_values(cx, &items),
    }
}

#[cases(crate::matching::SHAPE, module)]
fn shape(cx: &Program, node: Node) -> crate::matching::Shape {
    match node {
        Opened { pattern, .. } => crate::matching::Shape::Alias(None, Some(pattern)),
    }
}

#[cases(PRINT, module)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        // Modules are gone once names are resolved, so until a pass changes it a program is its text.
        File { items, .. } => {
            match cx.fact::<files::Original>().filter(|it| it.root == node).cloned() {
                Some(original) => cx.token(original.text.trim_end()),
                None => {
                    for item in flattened(cx, &items) {
                        cx.new_line();
                        cx.print(item, cx.slot(&ITEM));
                    }
                }
            }
        }
        Local { item: Group { items: [] }, body } => cx.print(body, slot),
    }
}
