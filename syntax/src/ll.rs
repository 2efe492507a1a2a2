//! Whether a grammar is LL(k): whether k tokens always decide between a nonterminal's productions.
//!
//! No sets of lookahead strings are built. A string is made longer, token by token, only while some
//! pair of productions can both begin with it in one and the same context.

use crate::explain::draw;
use crate::{Derivation, Grammar, Nonterminal, ProductionId, Symbol, Terminal, TooLarge};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};

/// Two productions of one nonterminal that the next tokens do not tell apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlap {
    /// The productions.
    pub productions: [ProductionId; 2],
    /// The tokens. They are fewer than k if the input ends with them.
    pub tokens: Vec<Terminal>,
    /// For each production, a derivation in which the tokens come next. The two have one context.
    pub derivations: [Derivation; 2],
}

impl Overlap {
    /// The derivations as a drawing of several lines.
    pub fn draw(&self, grammar: &Grammar) -> String {
        let [first, second] = &self.derivations;
        format!("{}\n\n{}", draw(grammar, first, "one rule"), draw(grammar, second, "the other"))
    }
}

impl Grammar {
    /// The most tokens of lookahead that [`Grammar::overlaps`] takes.
    pub const MOST_LOOKAHEAD: usize = 15;

    /// The pairs of productions that keep the grammar from being LL(k).
    pub fn overlaps(&self, start: Nonterminal, k: usize) -> Result<Vec<Overlap>, TooLarge> {
        let (grammar, accept) = self.augmented(start);
        let (mut uses, mut pairs) = (vec![Vec::new(); grammar.nonterminal_count()], Vec::new());
        for (id, production) in grammar.live() {
            for (position, symbol) in production.right.iter().enumerate() {
                symbol.nonterminal().into_iter().for_each(|it| uses[it.0].push((id, position)));
            }
            let earlier = grammar.alternatives(production.left).iter().take_while(|&&it| it < id);
            pairs.extend(earlier.map(|&other| [other, id]));
            if pairs.len() > 5_000_000 {
                return Err(TooLarge("5 million pairs of productions"));
            }
        }
        if k > Self::MOST_LOOKAHEAD {
            return Err(TooLarge("15 tokens of lookahead"));
        }
        let mut search =
            Search { grammar: &grammar, accept, uses, k, found: BTreeMap::new(), work: 0 };
        search.extend(&[], &pairs)?;
        Ok(search.found.into_values().collect())
    }
}

/// A set of positions in the lookahead. The last one means that all of it has been matched.
type Positions = u16;

/// How each nonterminal matches parts of one lookahead string.
struct Matches<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Terminal],
    /// By nonterminal and starting position, where it can end.
    ends: Vec<Positions>,
    /// How each of those was first found: the production, and the positions between its symbols.
    reasons: FxHashMap<(Nonterminal, usize, usize), (ProductionId, Vec<usize>)>,
}

fn members(positions: Positions) -> impl Iterator<Item = usize> {
    (0..(Positions::BITS - positions.leading_zeros()) as usize)
        .filter(move |it| positions >> it & 1 == 1)
}

impl<'a> Matches<'a> {
    fn new(grammar: &'a Grammar, tokens: &'a [Terminal], work: &mut usize) -> Self {
        let ends = vec![0; grammar.nonterminal_count() * tokens.len()];
        let mut matches = Matches { grammar, tokens, ends, reasons: FxHashMap::default() };
        for from in (0..tokens.len()).rev() {
            let mut changed = true;
            while std::mem::take(&mut changed) && *work < MOST_WORK {
                for (id, production) in grammar.live() {
                    let cell = production.left.0 * tokens.len() + from;
                    let new = matches.after(&production.right, 1 << from) & !matches.ends[cell];
                    for to in members(new) {
                        let reason = (id, matches.split(&production.right, from, to));
                        matches.reasons.insert((production.left, from, to), reason);
                    }
                    matches.ends[cell] |= new;
                    changed |= new != 0;
                    *work += 1;
                }
            }
        }
        matches
    }

    fn all(&self) -> Positions {
        1 << self.tokens.len()
    }

    fn after(&self, symbols: &[Symbol], mut positions: Positions) -> Positions {
        for &symbol in symbols {
            let open = positions & !self.all();
            if open == 0 {
                break;
            }
            let ends = members(open).map(|from| match symbol {
                Symbol::Terminal(token) => {
                    Positions::from(self.tokens[from] == token) << (from + 1)
                }
                Symbol::Nonterminal(it) => self.ends[it.0 * self.tokens.len() + from],
            });
            positions = ends.fold(positions & self.all(), |all, it| all | it);
        }
        positions
    }

    /// The position before each of `symbols` and after the last, in a match that is known to exist.
    fn split(&self, symbols: &[Symbol], from: usize, to: usize) -> Vec<usize> {
        let mut sets = vec![1 << from];
        symbols
            .iter()
            .enumerate()
            .for_each(|(index, &it)| sets.push(self.after(&[it], sets[index])));
        let mut positions = vec![to; sets.len()];
        for (index, &symbol) in symbols.iter().enumerate().rev() {
            let leads_on =
                |&it: &usize| self.after(&[symbol], 1 << it) >> positions[index + 1] & 1 == 1;
            positions[index] = members(sets[index]).find(leads_on).unwrap_or(from);
        }
        positions
    }

    /// `room` bounds the nodes, since a tree that derives nothing can be exponential.
    fn tree(&self, symbol: Symbol, span: &[usize], room: &mut usize) -> Derivation {
        let reason = symbol.nonterminal().and_then(|it| self.reasons.get(&(it, span[0], span[1])));
        let Some((id, positions)) = reason.filter(|_| *room > 0) else {
            return Derivation::leaf(symbol);
        };
        *room -= 1;
        let parts = self.grammar.production(*id).right.iter().zip(positions.windows(2));
        Derivation::node(
            self.grammar,
            *id,
            parts.map(|(&it, span)| self.tree(it, span, room)).collect(),
        )
    }
}

const MOST_WORK: usize = 400_000_000;

/// A production, and the position of a nonterminal in it.
type Use = (ProductionId, usize);

struct Search<'a> {
    grammar: &'a Grammar,
    accept: ProductionId,
    uses: Vec<Vec<Use>>,
    k: usize,
    found: BTreeMap<[ProductionId; 2], Overlap>,
    work: usize,
}

impl Search<'_> {
    fn extend(&mut self, tokens: &[Terminal], pairs: &[[ProductionId; 2]]) -> Result<(), TooLarge> {
        let matches = Matches::new(self.grammar, tokens, &mut self.work);
        self.work += pairs.len();
        if self.work >= MOST_WORK {
            return Err(TooLarge("400 million steps with this much lookahead"));
        }
        let mut open = Vec::new();
        for &pair in pairs {
            let Some(context) = self.context(&matches, pair) else { continue };
            if tokens.len() < self.k && tokens.last() != Some(&Terminal::END) {
                open.push(pair);
                continue;
            }
            let derivations = pair.map(|id| self.derive(&matches, id, &context));
            self.found
                .insert(pair, Overlap { productions: pair, tokens: tokens.to_vec(), derivations });
        }
        for token in (0..self.grammar.terminal_count()).map(Terminal) {
            let known = self.found.len();
            if open.is_empty() {
                break;
            }
            self.extend(&[tokens, &[token]].concat(), &open)?;
            if self.found.len() > known {
                open.retain(|pair| !self.found.contains_key(pair));
            }
        }
        Ok(())
    }

    /// The least context in which both productions match, from the inside outwards.
    fn context(&mut self, matches: &Matches, pair: [ProductionId; 2]) -> Option<Vec<Use>> {
        let grammar = self.grammar;
        let after =
            |id, from, positions| matches.after(&grammar.production(id).right[from..], positions);
        let start = (grammar.production(pair[0]).left, pair.map(|id| after(id, 0, 1)));
        if start.1.contains(&0) {
            return None;
        }
        let (mut from, mut queue) =
            (FxHashMap::from_iter([(start, None)]), VecDeque::from([start]));
        while let Some(node @ (phrase, positions)) = queue.pop_front() {
            if positions.iter().all(|it| it & matches.all() != 0) {
                let steps = std::iter::successors(from[&node], |(inner, _)| from[inner]);
                let mut context: Vec<Use> = steps.map(|(_, step)| step).collect();
                context.reverse();
                return Some(context);
            }
            self.work += self.uses[phrase.0].len();
            for &(id, position) in &self.uses[phrase.0] {
                let outer =
                    (grammar.production(id).left, positions.map(|it| after(id, position + 1, it)));
                if !outer.1.contains(&0) && !from.contains_key(&outer) {
                    from.insert(outer, Some((node, (id, position))));
                    queue.push_back(outer);
                }
            }
        }
        None
    }

    fn derive(&self, matches: &Matches, id: ProductionId, context: &[Use]) -> Derivation {
        let right = |id| &self.grammar.production(id).right[..];
        let later = context.iter().flat_map(|&(id, position)| &right(id)[position + 1..]);
        let symbols: Vec<Symbol> = right(id).iter().chain(later).copied().collect();
        let (positions, mut room) = (matches.split(&symbols, 0, matches.tokens.len()), 2000);
        let spans = symbols.iter().zip(positions.windows(2));
        let mut trees = spans.map(|(&symbol, span)| matches.tree(symbol, span, &mut room));
        let mut tree =
            Derivation::node(self.grammar, id, trees.by_ref().take(right(id).len()).collect());
        tree.dot = Some(0);
        for &(id, position) in context.iter().filter(|it| it.0 != self.accept) {
            let before = right(id)[..position].iter().map(|&it| Derivation::leaf(it));
            let children = before.chain([tree]).chain(trees.by_ref()).take(right(id).len());
            tree = Derivation::node(self.grammar, id, children.collect());
        }
        tree.unwrapped(self.grammar)
    }
}
