//! Context-free grammars with precedences.

use crate::{Level, Precedences};
use fixedbitset::FixedBitSet;

/// A kind of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Terminal(pub usize);

impl Terminal {
    /// The end of the input, which every grammar has.
    pub const END: Terminal = Terminal(0);
}

/// A kind of phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Nonterminal(pub usize);

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A token.
    Terminal(Terminal),
    /// A phrase.
    Nonterminal(Nonterminal),
}

/// The position of a production in its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProductionId(pub usize);

/// One way to form a phrase.
#[derive(Clone, Debug)]
pub struct Production {
    /// The phrase formed.
    pub left: Nonterminal,
    /// Its parts.
    pub right: Vec<Symbol>,
    /// The precedence that settles conflicts with a following token.
    pub level: Option<Level>,
}

/// Symbols, productions and precedences. The start symbol is chosen when a table is built.
#[derive(Clone, Debug)]
pub struct Grammar {
    terminals: Vec<(String, Option<Level>)>,
    nonterminals: Vec<(String, Vec<ProductionId>)>,
    productions: Vec<Production>,
    /// The levels that terminals and productions refer to.
    pub precedences: Precedences,
}

impl Default for Grammar {
    fn default() -> Self {
        Grammar {
            terminals: vec![("the end of the input".to_owned(), None)],
            nonterminals: Vec::new(),
            productions: Vec::new(),
            precedences: Precedences::default(),
        }
    }
}

impl Grammar {
    /// Adds a terminal. The name is for messages.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> Terminal {
        self.terminals.push((name.into(), None));
        Terminal(self.terminals.len() - 1)
    }

    /// Adds a nonterminal. The name is for messages.
    pub fn add_nonterminal(&mut self, name: impl Into<String>) -> Nonterminal {
        self.nonterminals.push((name.into(), Vec::new()));
        Nonterminal(self.nonterminals.len() - 1)
    }

    /// Adds a production. Productions are numbered from zero in the order of these calls.
    pub fn add_production(&mut self, production: Production) -> ProductionId {
        let id = ProductionId(self.productions.len());
        self.nonterminals[production.left.0].1.push(id);
        self.productions.push(production);
        id
    }

    /// Gives a terminal its precedence.
    pub fn set_level(&mut self, terminal: Terminal, level: Level) {
        self.terminals[terminal.0].1 = Some(level);
    }

    /// The precedence of a terminal.
    pub fn level(&self, terminal: Terminal) -> Option<Level> {
        self.terminals[terminal.0].1
    }

    /// The name that a symbol was given.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal.0].0,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal.0].0,
        }
    }

    /// The number of terminals, the end of the input included.
    pub fn terminal_count(&self) -> usize {
        self.terminals.len()
    }

    /// The number of nonterminals.
    pub fn nonterminal_count(&self) -> usize {
        self.nonterminals.len()
    }

    /// A production by its number.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.0]
    }

    /// The productions of one nonterminal.
    pub fn alternatives(&self, nonterminal: Nonterminal) -> &[ProductionId] {
        &self.nonterminals[nonterminal.0].1
    }

    /// For each nonterminal, the numbers of the terminals that can begin it.
    pub fn first_sets(&self) -> Vec<FixedBitSet> {
        let nullable = self.nullable();
        let empty = FixedBitSet::with_capacity(self.terminal_count());
        let mut first = vec![empty; self.nonterminal_count()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in &self.productions {
                let mut set = first[production.left.0].clone();
                for &symbol in &production.right {
                    match symbol {
                        Symbol::Terminal(terminal) => set.insert(terminal.0),
                        Symbol::Nonterminal(part) => set.union_with(&first[part.0]),
                    }
                    if !nullable.holds(symbol) {
                        break;
                    }
                }
                changed |= set != first[production.left.0];
                first[production.left.0] = set;
            }
        }
        first
    }

    pub(crate) fn nullable(&self) -> Nullable {
        let mut nullable = Nullable(FixedBitSet::with_capacity(self.nonterminal_count()));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in &self.productions {
                if production.right.iter().all(|&symbol| nullable.holds(symbol)) {
                    changed |= !nullable.0.put(production.left.0);
                }
            }
        }
        nullable
    }
}

/// The nonterminals that derive the empty string.
pub(crate) struct Nullable(FixedBitSet);

impl Nullable {
    pub(crate) fn holds(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.0.contains(nonterminal.0))
    }
}
