//! What `layer!` registers.

use super::ClassOf;
use crate::Site;
use crate::syntax::{CategoryInfo, Level, Production, Refusal, Skip};
use crate::translate::Template;

/// How one language differs from its parents.
pub struct Layer {
    /// The name that `--lang` knows it by.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// Where it is declared.
    pub site: Site,
    /// The layers that it extends.
    pub parents: &'static [&'static str],
    /// Whether it is part of every language that has all its parents.
    pub automatic: bool,
    /// Whether it promises something about whole programs, which only a pass written for it keeps.
    pub invariant: bool,
    /// Whether it is only a part, which has programs only within a layer that extends it.
    pub partial: bool,
    /// The language of the library that its programs are linked with.
    pub library: Option<&'static str>,
    /// Token sequences that belong to features which it does not have.
    pub refusals: &'static [Refusal],
    /// The classes that it adds.
    pub classes: &'static [ClassOf],
    /// Existing classes, each with a superclass that it gains.
    pub extensions: &'static [(ClassOf, ClassOf)],
    /// What it takes away from its ancestors.
    pub withdrawals: &'static [Withdrawal],
    /// Its tokens and nonterminals.
    pub categories: &'static [&'static CategoryInfo],
    /// Text between tokens.
    pub skips: &'static [Skip],
    /// Its precedence levels.
    pub levels: &'static [Level],
    /// Its productions.
    pub productions: &'static [Production],
    /// Classes, each with a category that templates for it are read as.
    pub quotations: &'static [(ClassOf, &'static CategoryInfo)],
    /// What it adds to the library.
    pub definitions: &'static [Definitions],
    /// The typing rules that it declares.
    pub typings: &'static [TypingRule],
    /// What a whole program is, if the layer changes that.
    pub start: Option<&'static CategoryInfo>,
}

inventory::collect!(Layer);

impl Layer {
    /// A layer that declares nothing.
    pub(crate) fn empty(name: &'static str, parents: &'static [&'static str], site: Site) -> Layer {
        Layer {
            name,
            summary: "",
            site,
            parents,
            automatic: false,
            invariant: false,
            partial: false,
            library: None,
            refusals: &[],
            classes: &[],
            extensions: &[],
            withdrawals: &[],
            categories: &[],
            skips: &[],
            levels: &[],
            productions: &[],
            quotations: &[],
            definitions: &[],
            typings: &[],
            start: None,
        }
    }

    /// Whether it replaces all the syntax that it inherits.
    pub(crate) fn is_notation(&self) -> bool {
        self.withdrawals.iter().any(|it| matches!(it, Withdrawal::AllSyntax))
    }
}

/// Source text that a layer adds to the library, for its templates.
pub struct Definitions {
    /// Whether programs can name what it defines too.
    pub is_public: bool,
    /// The text.
    pub text: &'static str,
    /// Where it is written.
    pub site: Site,
}

/// `typing Power { base: "int", exponent: "int" } => "int"`.
pub struct TypingRule {
    /// The class that it is for.
    pub class: ClassOf,
    /// Fields, each with its type.
    pub fields: &'static [(&'static str, Template)],
    /// The type of the whole.
    pub result: Template,
    /// Where it is written.
    pub site: Site,
}

/// Something that a layer inherits and does not want.
pub enum Withdrawal {
    /// A class, its subclasses and their productions.
    Class(ClassOf),
    /// The productions of a class.
    Syntax(ClassOf),
    /// The productions, tokens and comments of every layer that does not extend this one.
    AllSyntax,
    /// The productions that mention a literal token.
    Keyword(&'static str),
    /// All but the classes of a layer, and of the other ancestors that extend it.
    Layer(&'static str),
}
