//! Context-free grammars with precedences.

use crate::{Level, Precedences};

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

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Symbol {
        Symbol::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Symbol {
        Symbol::Nonterminal(nonterminal)
    }
}

impl Symbol {
    pub(crate) fn terminal(self) -> Option<Terminal> {
        if let Symbol::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub(crate) fn nonterminal(self) -> Option<Nonterminal> {
        if let Symbol::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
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
            terminals: vec![("$end".to_owned(), None)],
            nonterminals: Vec::new(),
            productions: Vec::new(),
            precedences: Precedences::default(),
        }
    }
}

impl Grammar {
    /// The same symbols with some of the productions, which are numbered anew.
    #[must_use]
    pub fn with_only(&self, is_kept: impl Fn(ProductionId) -> bool) -> Grammar {
        let mut smaller = Grammar { productions: Vec::new(), ..self.clone() };
        smaller.nonterminals.iter_mut().for_each(|(_, productions)| productions.clear());
        for (_, production) in self.productions().filter(|&(id, _)| is_kept(id)) {
            smaller.add_production(production.clone());
        }
        smaller
    }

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
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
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

    /// All productions, in order.
    pub fn productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        (0..).map(ProductionId).zip(&self.productions)
    }

    /// The names of some symbols, with spaces between them.
    pub fn spell(&self, symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> String {
        symbols.into_iter().map(|symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// A production as text, such as `sum: sum '+' term`.
    pub fn describe(&self, id: ProductionId) -> String {
        let Production { left, right, .. } = self.production(id);
        let right = if right.is_empty() { "%empty".to_owned() } else { self.spell(right.clone()) };
        format!("{}: {right}", self.name(*left))
    }

    pub(crate) fn rename(&mut self, terminal: Terminal, name: &str) {
        self.terminals[terminal.0].0 = name.to_owned();
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.terminal_count() + self.nonterminal_count()
    }

    /// Numbers all symbols in one range, the terminals first.
    pub(crate) fn index(&self, symbol: impl Into<Symbol>) -> usize {
        match symbol.into() {
            Symbol::Terminal(terminal) => terminal.0,
            Symbol::Nonterminal(nonterminal) => self.terminal_count() + nonterminal.0,
        }
    }

    pub(crate) fn symbol(&self, index: usize) -> Symbol {
        let nonterminal = index.checked_sub(self.terminal_count()).map(Nonterminal);
        nonterminal.map_or(Terminal(index).into(), Symbol::Nonterminal)
    }

    /// The productions that are alternatives of their nonterminals: all, until some are pruned.
    pub(crate) fn live(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        self.nonterminals.iter().flat_map(|it| &it.1).map(|&id| (id, self.production(id)))
    }

    /// A copy without useless alternatives, and its new production `$accept: start $end`. The other
    /// productions keep their numbers.
    pub(crate) fn augmented(&self, start: Nonterminal) -> (Grammar, ProductionId) {
        let (mut copy, useful) = (self.clone(), self.useful(start));
        copy.nonterminals.iter_mut().for_each(|it| it.1.retain(|id| useful[id.0]));
        let (left, right) =
            (copy.add_nonterminal("$accept"), vec![start.into(), Terminal::END.into()]);
        let accept = copy.add_production(Production { left, right, level: None });
        (copy, accept)
    }
}
