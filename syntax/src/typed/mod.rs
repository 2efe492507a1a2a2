//! Grammars as values with typed references, and transformations that carry the actions along.
//!
//! A grammar is built with [`Ref`]s, so the Rust compiler checks each action against its rule. Inside,
//! an action is one more [`Step`] of its production, which works on a stack of values. So a
//! transformation moves actions as it moves symbols, and [`Typed::transform`] checks that the types
//! still fit. References stay valid through every transformation.

mod factor;
mod left_corner;
mod parts;
mod rules;
mod top_down;

pub use factor::left_factor;
pub use left_corner::left_corner;
pub use parts::Parts;
pub use rules::{Phrase, Rules, Step, Type};
pub use top_down::TopDown;

use crate::{Derivation, Grammar, Nonterminal, Terminal};
use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

/// Why a grammar was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// A token or a nonterminal whose values have type `T`.
pub struct Ref<T>(Step, PhantomData<fn() -> T>);

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> Ref<T> {
    /// What it is to a transformation.
    pub fn step(self) -> Step {
        self.0
    }
}

/// The value of a phrase that inherits an `I` from around it, and synthesises an `S`.
pub struct Inherited<I, S>(Box<dyn FnOnce(I) -> S>);

impl<I, S> Inherited<I, S> {
    /// Says how to synthesise the result once the inherited attribute is known.
    pub fn new(rule: impl FnOnce(I) -> S + 'static) -> Self {
        Inherited(Box::new(rule))
    }

    /// Hands down the inherited attribute.
    pub fn given(self, inherited: I) -> S {
        self.0(inherited)
    }
}

type Value = Box<dyn Any>;
type Reader<K> = Rc<dyn Fn(&K) -> Option<Value>>;
type Action = Rc<dyn Fn(Vec<Value>) -> Option<Value>>;

/// A grammar with actions, over tokens of type `K`.
pub struct Typed<K> {
    rules: Rules,
    readers: Vec<Reader<K>>,
    actions: Vec<Action>,
}

impl<K> Default for Typed<K> {
    fn default() -> Self {
        Typed { rules: Rules::default(), readers: Vec::new(), actions: Vec::new() }
    }
}

impl<K> Clone for Typed<K> {
    fn clone(&self) -> Self {
        Typed {
            rules: self.rules.clone(),
            readers: self.readers.clone(),
            actions: self.actions.clone(),
        }
    }
}

impl<K> Typed<K> {
    /// Adds a kind of token. A token is of the first kind whose `read` gives it a value.
    pub fn token<T: 'static>(
        &mut self,
        name: &str,
        read: impl Fn(&K) -> Option<T> + 'static,
    ) -> Ref<T> {
        self.rules.tokens.push((name.to_owned(), Type::of::<T>()));
        self.readers.push(Rc::new(move |token| Some(Box::new(read(token)?))));
        Ref(Step::Token(self.readers.len() - 1), PhantomData)
    }

    /// Adds a nonterminal.
    pub fn nonterminal<T: 'static>(&mut self, name: &str) -> Ref<T> {
        Ref(Step::Phrase(self.rules.add(name, Vec::new(), Type::of::<T>())), PhantomData)
    }

    /// Adds a production. `right` is a tuple of references, and `action` gets a tuple of their values.
    ///
    /// # Panics
    ///
    /// If `left` is a token, or a reference belongs to another grammar.
    pub fn rule<T: 'static, P: Parts>(
        &mut self,
        left: Ref<T>,
        right: P,
        action: impl Fn(P::Values) -> T + 'static,
    ) {
        let Step::Phrase(phrase) = left.0 else { panic!("a token cannot have rules") };
        let (mut steps, takes): (Vec<Step>, Vec<Type>) = right.steps().into_iter().unzip();
        let names: String =
            steps.iter().map(|&step| format!(" {}", self.rules.name(step))).collect();
        let name = format!(
            "{}:{}",
            self.rules.name(left.0),
            if steps.is_empty() { " %empty" } else { &names }
        );
        self.rules.actions.push((name, takes, Type::of::<T>()));
        self.actions.push(Rc::new(move |values| Some(Box::new(action(P::values(values)?)))));
        steps.push(Step::Action(self.actions.len() - 1));
        self.rules.phrases[phrase].alternatives.push(steps);
    }

    /// Applies a transformation, such as [`left_corner`], and checks the types of its result.
    pub fn transform(
        mut self,
        change: impl FnOnce(&mut Rules) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        self.rules.check()?;
        change(&mut self.rules)?;
        self.rules.check().map(|()| self)
    }

    /// What `start` needs of the grammar, as a Yacc file. Comments show where the actions run.
    pub fn to_yacc<T>(&self, start: Ref<T>) -> String {
        self.rules.to_yacc(start.0)
    }
}

impl Grammar {
    /// The useful productions, with actions that build their trees. Precedences are left out.
    pub fn typed(&self, start: Nonterminal) -> (Typed<Terminal>, Ref<Derivation>) {
        let (mut typed, useful) = (Typed::default(), self.useful(start));
        let declare = |symbol: crate::Symbol| match symbol.terminal() {
            Some(kind) => typed
                .token(self.name(kind), move |&it| (it == kind).then(|| Derivation::leaf(symbol))),
            None => typed.nonterminal(self.name(symbol)),
        };
        let symbols: Vec<Ref<Derivation>> =
            (0..self.symbol_count()).map(|it| self.symbol(it)).map(declare).collect();
        for (id, production) in self.productions().filter(|it| useful[it.0.0]) {
            let right: Vec<_> =
                production.right.iter().map(|&it| symbols[self.index(it)]).collect();
            let symbol = production.left.into();
            let node =
                move |children| Derivation { symbol, production: Some(id), children, dot: None };
            typed.rule(symbols[self.index(symbol)], right, node);
        }
        (typed, symbols[self.index(start)])
    }
}
