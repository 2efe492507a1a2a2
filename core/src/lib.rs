//! The framework of nanoc: trees, languages, operators, translators and goals.
//!
//! It knows no language and does no input or output. `docs/architecture.md` is the map.

mod binding;
mod dispatch;
mod goal;
mod language;
mod load;
mod program;
mod report;
mod stack;
mod symbol;
mod syntax;
mod translate;
mod tree;

inventory::submit!(report::BuiltIn(module_path!()));

pub use binding::{Directory, Identifier, Namesakes, Namespace, Path};
pub use binding::{FreeVariables, Members, RESOLVE, Resolver, Scope, Spellings, resolve};
pub use dispatch::{Operator, Table};
pub use goal::{Pass, Route, Step};
pub use language::{Class, Concrete, Construct, Entry, Language, Phrase};
pub use load::LayerFiles;
pub use nanoc_macros::{cases, layer, pass, quote, translator};
pub use program::{Program, Settings, View};
pub use report::{
    Diagnostic, ErrorFormat, Fault, Listing, Position, Severity, Site, Sources, Span, fault,
};
pub use report::{count, did_you_mean, join_words};
pub use stack::deep;
pub use symbol::Symbol;
pub use syntax::{Category, PRINT, Printer, Slot};
pub use translate::{Rewriter, State};
pub use tree::{Extension, List, Name, Node, Tree};

/// What a layer or a pass needs.
pub mod prelude {
    #[doc(hidden)]
    pub use crate::support as nanoc_support;
    pub use crate::{
        Construct, Diagnostic, Extension, List, Name, Node, Operator, Phrase, Program,
    };
    pub use crate::{Rewriter, State, Symbol, deep, fault};
    pub use crate::{cases, holds_program, layer, pass, quote, readable, translator};
}

/// What the macros expand to. It is no part of the public interface.
#[doc(hidden)]
pub mod support {
    pub use crate::dispatch::{Case, NANOC_CASES};
    pub use crate::language::{Definitions, Element, FieldInfo, Layer, TypingRule, Withdrawal};
    pub use crate::report::BuiltIn;
    pub use crate::syntax::{
        Count, FromText, Item, Level, Production, Refusal, Skip, Token, Yields,
    };
    pub use crate::translate::{Expansion, Filling, Hole, Librarian, Pattern, Rule, Template};
    pub use crate::translate::{rewrite, rewrite_as_declared};
    pub use crate::tree::{Constant, Field, Revival};
    pub use crate::{Category, Class, Concrete, Construct, List, Name, Node, Pass, Phrase};
    pub use crate::{Program, Rewriter, Site, Symbol, Tree};
    pub use nanoc_syntax::Associativity;
    pub use {inventory, linkme};
}
