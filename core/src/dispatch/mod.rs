//! Operators: functions over nodes whose cases are spread over layers.

mod operator;
mod order;

pub use operator::{Operator, Table};
pub(crate) use order::check_operators;

use crate::language::ClassOf;
use crate::{Class, Site};
use std::any::Any;

/// The part of an operator that does not depend on its signature.
pub struct Identity {
    name: &'static str,
    layer: &'static str,
    domain: fn() -> &'static Class,
    /// Whether a language may lack cases and still be used for other things.
    optional: bool,
    has_default: bool,
    /// Whether its cases go with the syntax of their layers.
    is_of_syntax: bool,
    /// Whether a class needs no case if a declared rule expands it.
    follows_expansions: bool,
    /// Whether each `typing` counts as a case.
    takes_typings: bool,
}

/// A field, and a class.
type Narrowing = (&'static str, ClassOf);

/// What one operator does with one class in one layer.
pub struct Case {
    /// The operator.
    pub operator: &'static Identity,
    /// The layer that the case belongs to.
    pub layer: &'static str,
    /// The class that it handles.
    pub class: ClassOf,
    /// Whether it may hand a node on to the next case.
    pub continues: bool,
    /// For each of its arms, the fields that it needs a certain class in.
    pub arms: &'static [&'static [Narrowing]],
    /// Where it is written.
    pub site: Site,
    /// The function, which has the operator's signature.
    pub function: fn() -> Box<dyn Any>,
}

/// Every case of every operator, in link order.
#[linkme::distributed_slice]
pub static NANOC_CASES: [Case];
