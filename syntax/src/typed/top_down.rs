//! A top-down parser with memoised backtracking. It finds a derivation first and runs the actions
//! after, so none runs on an attempt that fails. Neither part recurses on the machine's stack.

use super::{Error, Ref, Step, Typed, Value, left_corner, left_factor};
use crate::graph::cycles;
use crate::sets::Sets;
use crate::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::marker::PhantomData;
use std::ops::Range;

/// Parses tokens of type `K` to a `T`.
///
/// It takes linear time where one token decides each choice, and at worst cubic time. Of several
/// derivations it takes one, and always the same.
pub struct TopDown<K, T> {
    typed: Typed<K>,
    /// The symbols alone. Terminal 0 is the end of the input, so the tokens count from 1.
    grammar: Grammar,
    start: Nonterminal,
    follow: Vec<FixedBitSet>,
    /// By production: its steps, and the tokens on which it is worth trying.
    productions: Vec<(Vec<Step>, FixedBitSet)>,
    value: PhantomData<fn() -> T>,
}

/// A production that has matched up to a position.
#[derive(Clone, Copy)]
struct Thread {
    production: ProductionId,
    dot: usize,
    position: usize,
    /// The match of its latest nonterminal, in `Chart::links`.
    trail: Option<usize>,
}

/// A nonterminal that is being tried at a position.
struct Call {
    key: (Nonterminal, usize),
    threads: Vec<Thread>,
    seen: FxHashSet<(ProductionId, usize, usize)>,
    complete: Vec<Thread>,
}

#[derive(Default)]
struct Chart {
    /// Complete threads: for each nonterminal and start, one for each end.
    matches: Vec<Thread>,
    known: FxHashMap<(Nonterminal, usize), Range<usize>>,
    /// A match, and the link for the nonterminal before it.
    links: Vec<(usize, Option<usize>)>,
    furthest: usize,
}

impl<K, T: 'static> TopDown<K, T> {
    /// A parser for the grammar after [`left_corner`] and [`left_factor`].
    pub fn new(grammar: Typed<K>, start: Ref<T>) -> Result<Self, Error> {
        Self::untransformed(grammar.transform(left_corner)?.transform(left_factor)?, start)
    }

    /// A parser for the grammar as it is, which must not be left-recursive.
    pub fn untransformed(typed: Typed<K>, start: Ref<T>) -> Result<Self, Error> {
        let rules = &typed.rules;
        rules.check()?;
        let is_right =
            |it: &super::Phrase| it.gives() == super::Type::of::<T>() && it.takes().is_empty();
        let start = match start.0 {
            Step::Phrase(it) if rules.phrases.get(it).is_some_and(is_right) => Nonterminal(it),
            _ => {
                return Err(Error("the start symbol is no nonterminal of this grammar".to_owned()));
            }
        };
        let (mut grammar, mut steps) = (Grammar::default(), Vec::new());
        rules.tokens.iter().for_each(|it| _ = grammar.add_terminal(&it.0));
        for phrase in &rules.phrases {
            let left = grammar.add_nonterminal(phrase.name());
            for alternative in &phrase.alternatives {
                let right = alternative.iter().filter_map(|&step| symbol(step)).collect();
                grammar.add_production(Production { left, right, level: None });
                steps.push(alternative.clone());
            }
        }
        let (grammar, _) = grammar.augmented(start);
        let sets = Sets::new(&grammar);
        let mut corners = vec![Vec::new(); grammar.nonterminal_count()];
        for (_, Production { left, right, .. }) in grammar.live() {
            corners[left.0].extend(
                sets.nullable.leading(right).iter().filter_map(|it| Some(it.nonterminal()?.0)),
            );
        }
        if let Some(cycle) = cycles(&corners).next() {
            let name = grammar.name(Nonterminal(cycle[0]));
            return Err(Error(format!(
                "`{name}` can begin with itself, so it cannot be parsed top-down"
            )));
        }
        let predict = |(_, production): (_, &Production)| {
            let mut tokens = FixedBitSet::new();
            if sets.add_first(&grammar, &production.right, &mut tokens) {
                tokens.union_with(&sets.follow[grammar.index(production.left)]);
            }
            tokens
        };
        let productions = steps.into_iter().zip(grammar.productions().map(predict)).collect();
        Ok(TopDown { typed, grammar, start, follow: sets.follow, productions, value: PhantomData })
    }

    /// The value of a sentence, or the position of the first wrong token.
    pub fn parse(&self, tokens: &[K]) -> Result<T, usize> {
        let readers = &self.typed.readers;
        let kind = |token| {
            1 + readers.iter().position(|read| read(token).is_some()).unwrap_or(readers.len())
        };
        let kinds: Vec<usize> = tokens.iter().map(kind).chain([Terminal::END.0]).collect();
        let chart = self.recognise(&kinds);
        let whole = chart.known[&(self.start, 0)]
            .clone()
            .find(|&it| chart.matches[it].position == tokens.len());
        let value = whole.and_then(|whole| self.evaluate(&chart, whole, tokens)?.downcast().ok());
        value.map(|it| *it).ok_or(chart.furthest)
    }

    fn call(&self, phrase: Nonterminal, position: usize, kind: usize) -> Call {
        let worthy = self
            .grammar
            .alternatives(phrase)
            .iter()
            .rev()
            .filter(|it| self.productions[it.0].1[kind]);
        let threads = worthy
            .map(|&production| Thread { production, dot: 0, position, trail: None })
            .collect();
        Call { key: (phrase, position), threads, seen: FxHashSet::default(), complete: Vec::new() }
    }

    fn recognise(&self, kinds: &[usize]) -> Chart {
        let (mut chart, mut calls) = (Chart::default(), vec![self.call(self.start, 0, kinds[0])]);
        while let Some(call) = calls.last_mut() {
            let Some(thread @ Thread { production, dot, position, trail }) = call.threads.pop()
            else {
                call.complete.sort_by_key(|it| std::cmp::Reverse(it.position));
                call.complete.dedup_by_key(|it| it.position);
                let first = chart.matches.len();
                chart.matches.append(&mut call.complete);
                chart.known.insert(call.key, first..chart.matches.len());
                calls.pop();
                continue;
            };
            chart.furthest = chart.furthest.max(position);
            match self.grammar.production(production).right.get(dot) {
                None if self.follow[self.grammar.index(call.key.0)][kinds[position]] => {
                    call.complete.push(thread)
                }
                Some(Symbol::Terminal(token)) if token.0 == kinds[position] => {
                    call.threads.push(Thread { dot: dot + 1, position: position + 1, ..thread });
                }
                Some(&Symbol::Nonterminal(phrase)) => {
                    let Some(matches) = chart.known.get(&(phrase, position)) else {
                        call.threads.push(thread);
                        calls.push(self.call(phrase, position, kinds[position]));
                        continue;
                    };
                    for found in matches.clone().rev() {
                        let position = chart.matches[found].position;
                        if call.seen.insert((production, dot, position)) {
                            chart.links.push((found, trail));
                            call.threads.push(Thread {
                                production,
                                dot: dot + 1,
                                position,
                                trail: Some(chart.links.len() - 1),
                            });
                        }
                    }
                }
                _ => {}
            }
        }
        chart
    }

    fn evaluate(&self, chart: &Chart, whole: usize, tokens: &[K]) -> Option<Value> {
        // Here the number of a phrase is that of its match.
        let (mut pending, mut values, mut tokens) =
            (vec![Step::Phrase(whole)], Vec::new(), tokens.iter());
        while let Some(step) = pending.pop() {
            match step {
                Step::Token(kind) => values.push(self.typed.readers[kind](tokens.next()?)?),
                Step::Action(action) => {
                    let taken =
                        values.split_off(values.len() - self.typed.rules.actions[action].1.len());
                    values.push(self.typed.actions[action](taken)?);
                }
                Step::Phrase(found) => {
                    let Thread { production, mut trail, .. } = chart.matches[found];
                    for mut step in self.productions[production.0].0.iter().rev().copied() {
                        if let Step::Phrase(found) = &mut step {
                            (*found, trail) = chart.links[trail?];
                        }
                        pending.push(step);
                    }
                }
            }
        }
        values.pop()
    }
}

fn symbol(step: Step) -> Option<Symbol> {
    match step {
        Step::Token(kind) => Some(Terminal(kind + 1).into()),
        Step::Phrase(phrase) => Some(Nonterminal(phrase).into()),
        Step::Action(_) => None,
    }
}
