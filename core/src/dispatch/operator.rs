//! Operators, and their dense tables of cases.

use super::order::{chains, describe};
use super::{Case, Identity, NANOC_CASES};
use crate::{Class, Construct, Diagnostic, Language, Node, Program, Tree, fault};
use std::any::Any;
use std::sync::OnceLock;

/// A function over nodes, defined by `#[cases]` in any number of layers.
///
/// `F` is the type of a case: a function pointer that takes a context, a node and any further
/// inputs. The context dereferences to the [`Program`].
pub struct Operator<F: 'static> {
    identity: Identity,
    default: Option<F>,
    tables: Tables<F>,
}

/// The tables made so far, in a list that only grows and so is read without a lock.
struct Tables<F: 'static>(OnceLock<Box<Link<F>>>);

type Link<F> = (&'static Language, Resolved<F>, Tables<F>);

type Resolved<F> = Result<Table<F>, Diagnostic>;

/// The cases of one operator in one language, by class.
pub struct Table<F> {
    operator: &'static str,
    language: &'static Language,
    first: Vec<Option<F>>,
    chains: Vec<Vec<(&'static Case, F)>>,
}

impl<F: Copy + 'static> Operator<F> {
    /// An operator that every language with `layer` has. Each concrete class below `domain` needs
    /// a case there, or the language is refused.
    pub const fn new(
        name: &'static str,
        layer: &'static str,
        domain: fn() -> &'static Class,
    ) -> Self {
        let identity = Identity {
            name,
            layer,
            domain,
            optional: false,
            has_default: false,
            is_of_syntax: false,
            follows_expansions: false,
            takes_typings: false,
        };
        Operator { identity, default: None, tables: Tables(OnceLock::new()) }
    }

    /// Lets a language lack cases. They are then missed only by [`Operator::table`].
    #[must_use]
    pub const fn optional(mut self) -> Self {
        self.identity.optional = true;
        self
    }

    /// Gives the operator a case that comes after all others.
    #[must_use]
    pub const fn with_default(mut self, default: F) -> Self {
        self.identity.has_default = true;
        self.default = Some(default);
        self
    }

    /// A class that a declared translator expands needs no case: it gets this one.
    #[doc(hidden)]
    #[must_use]
    pub const fn or_as_declared(mut self, declared: F) -> Self {
        self.identity.follows_expansions = true;
        self.default = Some(declared);
        self
    }

    /// That case is also what each `typing` stands for.
    #[doc(hidden)]
    #[must_use]
    pub const fn taking_typings(mut self) -> Self {
        self.identity.takes_typings = true;
        self
    }

    pub(crate) const fn of_syntax(mut self) -> Self {
        self.identity.is_of_syntax = true;
        self
    }

    /// Whether each class that needs a case has one in a language.
    #[doc(hidden)]
    pub fn is_complete(&self, language: &Language) -> bool {
        chains(&self.identity, language, false).is_ok()
    }

    /// The cases that a node can reach, from the most specific on.
    #[doc(hidden)]
    pub fn cases(&self, program: &Program, node: Node) -> impl Iterator<Item = &'static Case> {
        self.checked_table(program).chains[program.class_id(node)].iter().map(|it| it.0)
    }

    /// The table for a language, or the missing or ambiguous case that prevents it.
    pub fn table(&self, language: &'static Language) -> Result<&Table<F>, Diagnostic> {
        let mut tables = &self.tables;
        loop {
            let resolve = || Box::new((language, self.resolve(language), Tables(OnceLock::new())));
            let (owner, table, rest) = &**tables.0.get_or_init(resolve);
            if *owner == language {
                return table.as_ref().map_err(Diagnostic::clone);
            }
            tables = rest;
        }
    }

    /// The most specific case for a node, in the program's language.
    pub fn case(&self, program: &Program, node: Node) -> F {
        self.checked_table(program).case(program, node)
    }

    /// The case that `layer` has for exactly the class `C`.
    pub fn named<C: Construct>(&self, layer: &str) -> F {
        let mut own = NANOC_CASES.iter().filter(|case| std::ptr::eq(case.operator, &self.identity));
        let found = own.find(|case| case.layer == layer && (case.class)().id() == C::class().id());
        found.and_then(function).unwrap_or_else(|| {
            let (operator, class) = (self.identity.name, C::class().name());
            fault(format!("layer `{layer}` has no `{operator}` case for `{class}`"))
        })
    }

    #[doc(hidden)]
    pub fn after(&self, case: &Case, program: &Program, node: Node) -> F {
        let chain = &self.checked_table(program).chains[program.class_id(node)];
        let Some(at) = chain.iter().position(|(other, _)| std::ptr::eq(*other, case)) else {
            // The case was called by name, so what follows it is what follows it in its own layer.
            let own = Language::composed([case.layer], Some(case.site)).ok();
            let own = own.filter(|own| *own != program.language());
            let table = own.and_then(|own| self.table(own).ok());
            let chain = table.map_or(&[][..], |table| &table.chains[program.class_id(node)]);
            let mut rest = chain.iter().skip_while(|(other, _)| !std::ptr::eq(*other, case));
            return self.or_default(rest.nth(1), case, program.class(node));
        };
        self.or_default(chain.get(at + 1), case, program.class(node))
    }

    fn or_default(&self, next: Option<&(&Case, F)>, case: &Case, class: &Class) -> F {
        next.map(|&(_, function)| function).or(self.default).unwrap_or_else(|| {
            fault(format!("{} passed on a {class}, and no other case takes it", describe(case)))
        })
    }

    #[doc(hidden)]
    pub const fn identity(&self) -> &Identity {
        &self.identity
    }

    #[doc(hidden)]
    pub fn erase(&self, case: F) -> Box<dyn Any> {
        Box::new(case)
    }

    fn checked_table(&self, program: &Program) -> &Table<F> {
        self.table(program.language()).unwrap_or_else(|error| fault(error.to_string()))
    }

    fn resolve(&self, language: &'static Language) -> Resolved<F> {
        let typed = |case| Some((case, function(case).or(self.default)?));
        let chains: Vec<Vec<(&Case, F)>> =
            chains(&self.identity, language, self.identity.follows_expansions)?
                .into_iter()
                .map(|chain| chain.into_iter().filter_map(typed).collect())
                .collect();
        // A type may outlive its layer in what the checker has recorded.
        let mut first = vec![self.default; chains.len()];
        for class in language.constructs().map(Class::id) {
            first[class] = chains[class].first().map(|&(_, function)| function).or(self.default);
        }
        Ok(Table { operator: self.identity.name, language, first, chains })
    }
}

/// The case that stands for a `typing` has none.
fn function<F: 'static>(case: &Case) -> Option<F> {
    (case.function)().downcast().ok().map(|function| *function)
}

impl<F: Copy> Table<F> {
    /// The most specific case for a node.
    #[inline]
    pub fn case(&self, tree: &Tree, node: Node) -> F {
        self.first[tree.class_id(node)].unwrap_or_else(|| self.no_case(tree.class(node)))
    }

    #[cold]
    fn no_case(&self, class: &Class) -> ! {
        let Table { operator, language, .. } = self;
        fault(format!("operator `{operator}` met {class}, which has no case in `{language}`"))
    }
}
