//! Primitives: the operations that remain when all constructs have been lowered.

use super::derived::derived;
use super::{Evaluator, Kind, Sort, Stop, Value};
use nanoc_core::{Program, Symbol, did_you_mean, fault};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// An operation on values, written `%name(a, b)`.
///
/// It first checks its operands against their sorts, from left to right. On a machine, one that is
/// not derived from a [`Kind`] is the function of the same name in the run-time system.
#[derive(Debug)]
#[non_exhaustive]
pub struct Primitive {
    /// Its name, without the `%`.
    pub name: &'static str,
    /// What it accepts.
    pub operands: &'static [Sort],
    /// What it yields.
    pub result: Sort,
    /// What it does.
    pub meaning: Meaning,
    /// Whether it can fail on operands of the right sorts.
    pub partial: bool,
    /// A cheaper primitive that means the same if some operand has one of these kinds.
    pub shortcut: Option<(&'static [&'static Kind], &'static Primitive)>,
    /// If it is a setter of a [`Kind`], the index of the field that it changes.
    pub sets: Option<usize>,
    /// The comment on its declaration. One that is derived from a [`Kind`] has none.
    pub documentation: &'static str,
}

type Pure = fn(&[Value]) -> Result<Value, String>;
pub(super) type Effect = fn(&mut Evaluator, &[Value]) -> Result<Value, Stop>;

/// What a primitive does.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Meaning {
    /// Makes a value of a kind from its fields.
    Build(&'static Kind),
    /// Reads a field.
    Select(&'static Kind, usize),
    /// Tells whether a value has a kind.
    Test(&'static Kind),
    /// Computes from its operands alone.
    Pure(Pure),
    /// Makes a block from its tag and any number of fields.
    Block {
        /// Whether its fields can change.
        mutable: bool,
    },
    /// Reads a field that never changes, given a block and an index.
    Field,
    /// Makes a float from the string constant that spells it.
    Float,
    /// Has no effect, but depends on the store or on the target.
    Query(Effect),
    /// Prints or changes something, and never fails.
    Effect(Effect),
}

inventory::collect!(&'static Primitive);

static PRIMITIVES: LazyLock<FxHashMap<Symbol, &Primitive>> = LazyLock::new(|| {
    let declared = inventory::iter::<&Primitive>.into_iter().copied();
    let derived = Kind::all().iter().flat_map(|kind| derived(kind)).collect::<Vec<_>>().leak();
    let mut primitives = FxHashMap::default();
    for primitive in declared.chain(&*derived) {
        if primitives.insert(primitive.name.into(), primitive).is_some() {
            fault(format!("two layers declare a primitive `%{}`", primitive.name));
        }
    }
    primitives
});

impl Primitive {
    pub(crate) const fn new(
        name: &'static str,
        operands: &'static [Sort],
        result: Sort,
        meaning: Meaning,
    ) -> Self {
        Primitive {
            name,
            operands,
            result,
            meaning,
            partial: false,
            shortcut: None,
            sets: None,
            documentation: "",
        }
    }

    #[doc(hidden)]
    pub const fn documented(self, documentation: &'static str) -> Self {
        Primitive { documentation, ..self }
    }

    /// A primitive without effects. An integer result is wrapped to the target's width.
    ///
    /// Its result may be remembered, so one that reads a mutable field is a [`Primitive::query`].
    pub const fn pure(
        name: &'static str,
        operands: &'static [Sort],
        result: Sort,
        compute: Pure,
    ) -> Self {
        Primitive::new(name, operands, result, Meaning::Pure(compute))
    }

    /// A primitive that yields unit.
    pub const fn effect(name: &'static str, operands: &'static [Sort], perform: Effect) -> Self {
        Primitive::new(name, operands, Sort::Only(&super::UNIT), Meaning::Effect(perform))
    }

    /// A primitive that is never folded, but is dropped if its result is unused.
    pub const fn query(
        name: &'static str,
        operands: &'static [Sort],
        result: Sort,
        read: Effect,
    ) -> Self {
        Primitive::new(name, operands, result, Meaning::Query(read))
    }

    /// Gives a primitive with effects a result.
    #[must_use]
    pub const fn yielding(self, result: Sort) -> Self {
        Primitive { result, ..self }
    }

    /// Every primitive, in the order of their names.
    pub fn all() -> Vec<&'static Primitive> {
        let mut all: Vec<&Primitive> = PRIMITIVES.values().copied().collect();
        all.sort_by_key(|primitive| primitive.name);
        all
    }

    /// The primitive with this name, if there is one.
    pub fn find(name: Symbol) -> Option<&'static Primitive> {
        PRIMITIVES.get(&name).copied()
    }

    /// Says that it can fail, so it is kept even if its result is unused.
    #[must_use]
    pub const fn partial(self) -> Self {
        Primitive { partial: true, ..self }
    }

    pub(crate) const fn or_with(
        self,
        kinds: &'static [&'static Kind],
        cheaper: &'static Self,
    ) -> Self {
        Primitive { shortcut: Some((kinds, cheaper)), ..self }
    }

    /// The primitive that a node names. The parser accepts no other names.
    pub fn named(name: Symbol) -> &'static Primitive {
        PRIMITIVES.get(&name).copied().unwrap_or_else(|| fault(format!("no primitive `%{name}`")))
    }

    /// Reads the token `%name`.
    pub(crate) fn read(_: &mut Program, text: &str) -> Result<Symbol, String> {
        let name = Symbol::from(&text[1..]);
        PRIMITIVES.contains_key(&name).then_some(name).ok_or_else(|| {
            let hint = did_you_mean(&text[1..], PRIMITIVES.values().map(|it| it.name));
            format!(
                "unknown primitive `{text}`{}",
                hint.map(|it| format!("; {it}")).unwrap_or_default()
            )
        })
    }

    pub(crate) fn write(name: Symbol) -> String {
        format!("%{name}")
    }
}

/// The operand of `%float`, which is decimal.
pub fn parse_float(text: &[u8]) -> f64 {
    String::from_utf8_lossy(text).parse().unwrap_or(f64::NAN)
}
