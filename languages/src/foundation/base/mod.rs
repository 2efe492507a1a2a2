//! The root layer. It has no constructs: only name resolution, and what every evaluator shares.

mod closure;
mod collector;
mod compare;
mod derived;
mod evaluator;
mod kind;
mod primitive;
mod release;
mod show;
mod system;
mod value;

pub(crate) use closure::Member;
pub(crate) use collector::WEAK;
pub(crate) use compare::{alike, compare};
pub use evaluator::{ENTER, EVALUATE, Evaluator, Next, Outcome, Reason, Stop, Store};
pub use kind::{
    BLOCK, BOOLEAN, CHARACTER, FLOAT, FLOATS, FUNCTION, INT32, INT64, INTEGER, Kind, MOST_TAGS,
    NATIVEINT, Sort, Style, TEXT, UNIT,
};
#[doc(hidden)]
pub use kind::{WIDE_KINDS, tags};
pub use primitive::{Meaning, Primitive, parse_float};
pub use system::{System, SystemCall};
pub use value::Value;

use crate::prelude::*;
use nanoc_core::{Scope, resolve};

layer! {
    /// The root of all languages: no constructs.
    language base;

    /// Whatever can be evaluated.
    abstract class Computation {}
    /// Whatever a closure can be made of.
    abstract class Abstraction {}
}

/// Links each use of a variable to its binder.
#[pass(base, check, formerly = "prune-library")]
fn resolve_names(program: &mut Program) -> Result<(), Diagnostic> {
    // An interactive session records the variables of its earlier phrases.
    let mut scope = program.fact::<Scope>().cloned();
    resolve(program, program.root, scope.as_mut().unwrap_or(&mut Scope::default()));
    scope.into_iter().for_each(|it| program.record(it));
    Ok(())
}

/// The fact that a type checker accepted the program, so no value has an unexpected kind.
#[derive(Clone, Copy, Debug)]
pub struct WellTyped;

/// The fact that constructors, exceptions, suspensions and wide integers are laid out as in OCaml.
/// A program has it from its library. A dump of the first release holds a library without it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct LikeOcaml;

/// The fact that values of one type may be of several kinds, through a cast or an equation.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct MixedKinds;

/// The fact that the phrase just parsed defines variables for the phrases after it.
#[derive(Clone, Copy, Debug)]
pub struct Defining(pub bool);

/// Declares and registers `static` [`Kind`]s and [`Primitive`]s. Each keeps its documentation.
#[macro_export]
macro_rules! values {
    (@documentation doc = $line:expr) => { concat!($line, "\n") };
    (@documentation $($other:tt)*) => { "" };
    ($(
        $(#[$($attribute:tt)*])*
        $visibility:vis static $name:ident: $type:ty = $value:expr;
    )*) => {$(
        $(#[$($attribute)*])*
        $visibility static $name: $type = <$type>::documented(
            $value,
            concat!($($crate::values!(@documentation $($attribute)*)),*),
        );
        nanoc_support::inventory::submit!(&$name);
    )*};
}

/// `value` as an integer of this many bits holds it.
#[inline]
pub fn wrap(value: i64, bits: u32) -> i64 {
    value << (64 - bits) >> (64 - bits)
}
