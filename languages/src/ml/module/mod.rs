//! Structures, signatures and functors.
//!
//! Each module is a name, and each of its members is another. `resolve.rs` builds that graph while
//! names are resolved, and `typing.rs` checks each structure, signature and functor once, where it is
//! written. What is seen through a signature or a functor is worked out only when it is used: its name
//! in `graph.rs`, and its type in `derive.rs`. The pass `flatten-modules` turns modules into code.

pub(crate) mod awaited;
pub(crate) mod derive;
pub(crate) mod escape;
mod files;
pub(crate) mod graph;
pub(crate) mod inclusion;
mod library;
pub(crate) mod resolve;
mod session;
mod show;
pub(crate) mod structure;
pub(crate) mod substitution;
pub(crate) mod typing;

pub use crate::file::FILE;
pub use crate::ml::{File, Group, ITEMS, PHRASES, SPECIFICATION};
pub use crate::ml::{flattened, has_modules, is_as_written, is_of_library, own_items};
pub use files::read_files;
pub use inclusion::{Sealing, sealings};
pub use library::LibrarySource;
pub(crate) use library::{is_predefined, try_definitions};
pub(crate) use resolve::is_in_signature;
pub use structure::sibling;
pub use substitution::{identity, instantiate, model};
#[doc(hidden)]
pub use {session::announcement, session::is_interactive, show::exception};

/// What the pass that flattens modules, and the library, need. It is no part of the public interface.
#[doc(hidden)]
pub mod elaboration {
    pub use super::graph::{Key, Owner, Shape, canonical, component, is_forwarded, owner, shape};
    pub use super::library::{LibraryFile, LibraryModule, Role, Unit};
    pub use super::library::{check_library, force, hook, is_postponed, is_unit, unit};
    pub use super::library::{library_value, predefined_constructors};
    pub use super::resolve::{included, is_generative, meaning, set_meaning};
    pub use super::structure::{components, member};
}

use crate::atom::CAPITALISED;
use crate::datatype::{Declaration, HEAD, MANIFEST};
use crate::ml::*;
use crate::prelude::*;
use nanoc_core::Namespace;

layer! {
    /// Structures, signatures, functors, `open` and `include`.
    language module: datatype;

    /// A module, or a signature: that is a module whose items only specify.
    abstract class ModuleExpr: Part {}
    class ModulePath: ModuleExpr { name: Name }
    class Struct: ModuleExpr { items: [Item] }
    class Functor: ModuleExpr {
        parameter: Binder,
        signature: ModuleExpr,
        body: ModuleExpr in parameter,
    }
    class Application: ModuleExpr { functor: ModuleExpr, argument: ModuleExpr }
    class Sealed: ModuleExpr { body: ModuleExpr, signature: ModuleExpr }
    /// `with type t = u`, or `:=` if it `removes` the type. The declaration's name is a path.
    class With: ModuleExpr { signature: ModuleExpr, declaration: Declaration, removes: bool }

    /// The module in a record. Like the next two classes, it is only made once types are checked.
    class Computed: ModuleExpr { value: Expr }
    /// A module as a record with the members of `layout`.
    class Reified: Expr { module: ModuleExpr, layout: Name }
    /// Sealed modules that may use each other, in the order of their evaluation.
    class Knot: Item + Singular { export definitions: [Define] }
    /// A signature as a part of a type.
    class SignatureType: Type { name: Name }

    /// Defines a module or a signature, as the namespace of its name says.
    class Define: Item + Singular { export name: Binder, body: ModuleExpr }
    class Open: Item { module: ModuleExpr }
    class Include: Item { module: ModuleExpr }
    /// `M.(p)`.
    class Opened: Composite { item: Item, export pattern: Pattern }
    /// `val name : stated`.
    class Value: Item { export name: Binder, stated: Type }

    /// No program holds one: a functor is checked as it is written. It is here for older
    /// extensions.
    class Trial: Item { items: [Item] in items }
    /// No program holds one: [`sealings`] tells what implements a signature. It is here for older
    /// extensions.
    class Revealed: Item { export specification: Item, originals: [Name], seal: i64 }

    category MODULE_ITEM: Node;
    category MODULE_BINDER: Symbol as "a capitalised name";
    category MODULE_NAME: Name as "a module";
    category MODULE_PARAMETER: Node;
    category MODULE_BODY: Node;
    category MODULE: Node as "a module";
    category SIMPLE_MODULE: Node as "a module";
    category ENCLOSED: Node;

    syntax ITEM = item:MODULE_ITEM => item
        | "include" module:MODULE => Include
        | "module" "type" name:WORD "=" body:SIGNATURE => { define(cx, SIGNATURES, name, body) };
    syntax MODULE_ITEM = "open" module:MODULE => Open
        | "open" _bang:PREFIX module:MODULE => { cx.add(Open { module }) }
        | "module" name:MODULE_BINDER body:MODULE_BODY => { define(cx, MODULES, name, body) };
    syntax OPERATION =
        "let" item:MODULE_ITEM "in" body:EXPRESSION => { cx.add(Local { item, body }) };
    syntax OPERAND = path:PATH "(" body:EXPRESSION ")" => { within(cx, path, body) }
        | path:PATH body:OPENED => { within(cx, path, body) };
    syntax PATTERN = path:PATH "(" pattern:FULL_PATTERN ")" => { opened(cx, path, pattern) }
        | path:PATH pattern:OPENED_PATTERN => { opened(cx, path, pattern) };

    syntax MODULE_BINDER = name:CAPITALISED => name | name:NAME => { lower_case(cx, name)? };
    syntax MODULE_NAME = name:CAPITALISED => { cx.unresolved_in(MODULES, name.as_str()) }
        | path:PATH name:CAPITALISED => { cx.unresolved_in(MODULES, &format!("{path}{name}")) };
    syntax MODULE_PARAMETER =
        "(" name:MODULE_BINDER ":" body:SIGNATURE ")" => { define(cx, MODULES, name, body) }
        | "(" ")" => {
            let body = structure(cx, None);
            define(cx, MODULES, "_".into(), body)
        };
    syntax MODULE_BODY = "=" body:MODULE => body
        | ":" signature:SIGNATURE "=" body:MODULE => Sealed
        | parameter:MODULE_PARAMETER body:MODULE_BODY => { functor(cx, &[parameter], body) };
    syntax MODULE = inner:SIMPLE_MODULE => inner
        | "functor" all:[MODULE_PARAMETER]+ "->" body:MODULE => { functor(cx, &all, body) };
    syntax SIMPLE_MODULE = name:MODULE_NAME => ModulePath
        | "struct" all:PHRASES? "end" => { structure(cx, all) }
        | inner:ENCLOSED => inner
        | functor:SIMPLE_MODULE argument:ENCLOSED => Application
        | functor:SIMPLE_MODULE "(" ")" => {
            let argument = structure(cx, None);
            cx.add(Application { functor, argument })
        };
    syntax ENCLOSED = "(" inner:MODULE ")" => inner
        | "(" body:MODULE ":" signature:SIGNATURE ")" => Sealed;

    category INTERFACE: Node;
    category SPECIFICATIONS: Node;
    category SIGNATURE: Node as "a signature";
    category SIMPLE_SIGNATURE: Node as "a signature";
    category SIGNATURE_BODY: Node;
    category CONSTRAINED: Node;
    category CONSTRAINT: Node;
    /// The name of a signature, which may start with any letter.
    category WORD: Symbol as "a name";

    syntax WORD = name:CAPITALISED => name | name:NAME => { cx.spelling(name) };
    syntax INTERFACE = all:SPECIFICATIONS? => { structure(cx, all) };
    syntax SIGNATURE = inner:SIMPLE_SIGNATURE => inner
        | inner:CONSTRAINED => inner
        | signature:SIMPLE_SIGNATURE "->" body:SIGNATURE => {
            let parameter = cx.unresolved_in(MODULES, "_");
            cx.add(Functor { parameter, signature, body })
        }
        | "functor" all:[MODULE_PARAMETER]+ "->" body:SIGNATURE => { functor(cx, &all, body) };
    syntax SIMPLE_SIGNATURE = "sig" all:SPECIFICATIONS? "end" => { structure(cx, all) }
        | "(" inner:SIGNATURE ")" => inner
        | word:WORD => { path_to(cx, SIGNATURES, word.as_str()) }
        | path:PATH word:WORD => { path_to(cx, SIGNATURES, &format!("{path}{word}")) };
    syntax CONSTRAINED =
        base:SIMPLE_SIGNATURE "with" with:CONSTRAINT => { constrained(cx, base, with) }
        | base:CONSTRAINED "and" with:CONSTRAINT => { constrained(cx, base, with) }
        | base:CONSTRAINED "with" with:CONSTRAINT => { constrained(cx, base, with) };
    syntax CONSTRAINT =
        "type" head:HEAD "=" it:MANIFEST => { with(cx, head, it, false) }
        | "type" head:HEAD ":=" it:TYPE => { with(cx, head, it, true) };
    syntax SIGNATURE_BODY = ":" body:SIGNATURE => body
        | parameter:MODULE_PARAMETER body:SIGNATURE_BODY => { functor(cx, &[parameter], body) };
    syntax SPECIFICATIONS = head:SPECIFICATION tail:SPECIFICATIONS? => { link(cx, head, tail) }
        | ";;" tail:SPECIFICATIONS? => { separator(cx, tail) };
    syntax SPECIFICATION = "val" name:VALUE_NAME ":" stated:TYPE => Value
        | "module" name:MODULE_BINDER body:SIGNATURE_BODY => { define(cx, MODULES, name, body) }
        | "module" name:MODULE_BINDER "=" path:MODULE_NAME => {
            let body = cx.add(ModulePath { name: path });
            define(cx, MODULES, name, body)
        }
        | "module" "type" name:WORD "=" body:SIGNATURE => { define(cx, SIGNATURES, name, body) }
        | "open" _bang:PREFIX? name:MODULE_NAME => {
            let module = cx.add(ModulePath { name });
            cx.add(Open { module })
        }
        | "include" module:SIGNATURE => Include;
}

pub(crate) const MODULES: Namespace = Namespace::MODULE;

/// Of the names in lower case, only `_` can stand for a module.
fn lower_case(program: &Program, name: Name) -> Result<Symbol, Diagnostic> {
    let error = Diagnostic::error("the name of a module starts with a capital letter")
        .at(program.name_span(name));
    Some(program.spelling(name)).filter(|it| it.as_str() == "_").ok_or(error)
}

pub(crate) fn structure(program: &mut Program, chain: Option<Node>) -> Node {
    let items = elements(program, chain);
    program.add(Struct { items })
}

pub(crate) fn define(
    program: &mut Program,
    namespace: Namespace,
    name: Symbol,
    body: Node,
) -> Node {
    let name = program.unresolved_in(namespace, name.as_str());
    program.add(Define { name, body })
}

pub(crate) fn path_to(program: &mut Program, namespace: Namespace, text: &str) -> Node {
    let name = program.unresolved_in(namespace, text);
    program.add(ModulePath { name })
}

fn functor(program: &mut Program, parameters: &[Node], body: Node) -> Node {
    parameters.iter().rfold(body, |body, &parameter| {
        let Define { name: parameter, body: signature } = program.read(parameter);
        program.add(Functor { parameter, signature, body })
    })
}

/// A constraint whose signature is not there yet.
fn with(cx: &mut Program, head: Node, manifest: Node, removes: bool) -> Node {
    let declaration = crate::datatype::completed(cx, head, Some(manifest), None);
    cx.add(With { signature: declaration, declaration, removes })
}

fn constrained(program: &mut Program, signature: Node, constraint: Node) -> Node {
    let with = With { signature, ..program.read(constraint) };
    program.add(with)
}

fn opening(program: &mut Program, path: Symbol) -> Node {
    let module = path_to(program, MODULES, path.as_str().trim_end_matches('.'));
    program.add(Open { module })
}

pub(crate) fn within(program: &mut Program, path: Symbol, body: Node) -> Node {
    let item = opening(program, path);
    program.add(Local { item, body })
}

fn opened(program: &mut Program, path: Symbol, pattern: Node) -> Node {
    let item = opening(program, path);
    program.add(Opened { item, pattern })
}

#[cases(crate::pattern::SHAPE, module)]
fn shape(cx: &Program, node: Node) -> crate::pattern::Shape {
    match node {
        Opened { pattern, .. } => crate::pattern::Shape::Alias(None, Some(pattern)),
    }
}
