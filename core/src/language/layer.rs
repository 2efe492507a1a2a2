//! What `layer!` registers.

use super::Class;
use crate::Site;
use crate::syntax::{CategoryInfo, Level, Production, Refusal, Skip};

type ClassOf = fn() -> &'static Class;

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
    /// What a whole program is, if the layer changes that.
    pub start: Option<&'static CategoryInfo>,
}

inventory::collect!(Layer);

/// Something that a layer inherits and does not want.
pub enum Withdrawal {
    /// A class, its subclasses and their productions.
    Class(ClassOf),
    /// The productions of a class.
    Syntax(ClassOf),
    /// The productions that mention a literal token.
    Keyword(&'static str),
    /// All but the classes of a layer, and of the other ancestors that extend it.
    Layer(&'static str),
}
