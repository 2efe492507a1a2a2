//! Derivation trees.

use crate::{Grammar, Parser, ProductionId, Symbol, Table, Terminal};

/// How a symbol derives a string of symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    /// The root.
    pub symbol: Symbol,
    /// The production that expands it, or `None` at a leaf.
    pub production: Option<ProductionId>,
    /// A tree for each symbol of that production.
    pub children: Vec<Derivation>,
    /// In the one node that a conflict is about, how many children come before the conflict.
    pub dot: Option<usize>,
}

/// A long list is a deep tree, so freeing must not recurse.
impl Drop for Derivation {
    fn drop(&mut self) {
        while let Some(mut child) = self.children.pop() {
            self.children.append(&mut child.children);
        }
    }
}

impl Derivation {
    pub(crate) fn leaf(symbol: Symbol) -> Derivation {
        Derivation { symbol, production: None, children: Vec::new(), dot: None }
    }

    pub(crate) fn node(grammar: &Grammar, id: ProductionId, children: Vec<Derivation>) -> Self {
        let symbol = grammar.production(id).left.into();
        Derivation { symbol, production: Some(id), children, dot: None }
    }

    /// Every node with its depth, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, &Derivation)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    /// The string that is derived.
    pub fn leaves(&self) -> impl Iterator<Item = Symbol> {
        self.nodes().filter(|(_, node)| node.production.is_none()).map(|(_, node)| node.symbol)
    }

    /// Drops the roots that are in no file: `$accept`, and the one that joins several starts.
    pub(crate) fn unwrapped(mut self, grammar: &Grammar) -> Derivation {
        while matches!(grammar.name(self.symbol), "$accept" | "$start")
            && let Some(child) = self.children.iter().position(|it| it.symbol.terminal().is_none())
        {
            self = self.children.swap_remove(child);
        }
        self
    }
}

impl Table {
    /// The tree of a sentence, which does not include its [`Terminal::END`]; or the position of the
    /// first wrong token.
    pub fn parse(&self, grammar: &Grammar, tokens: &[Terminal]) -> Result<Derivation, usize> {
        let (mut parser, mut trees) = (Parser::new(self), Vec::new());
        // A production may itself mention the end of the input, which can be read again and again.
        for (position, &token) in tokens.iter().chain(&[Terminal::END; Table::ENDS]).enumerate() {
            for &production in parser.read(token).ok_or(position.min(tokens.len()))? {
                let children =
                    trees.split_off(trees.len() - grammar.production(production).right.len());
                trees.push(Derivation::node(grammar, production, children));
            }
            if parser.is_finished() {
                return Ok(trees.swap_remove(0).unwrapped(grammar));
            }
            trees.push(Derivation::leaf(token.into()));
        }
        Err(tokens.len())
    }

    pub(crate) const ENDS: usize = 8;
}
