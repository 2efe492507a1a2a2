//! Counterexamples for conflicts, after Isradisaikul and Myers, "Finding Counterexamples from Parsing
//! Conflicts" (2015).

mod context;
mod draw;
mod facts;
mod product;
mod replay;
mod separate;

pub(crate) use draw::draw;

use crate::lr::Item;
use crate::{Automaton, Conflict, Derivation, Grammar, Method, ProductionId};
use context::Contexts;
use facts::Facts;

/// What is behind a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The grammar is ambiguous: both derivations have the same root and leaves.
    Ambiguous,
    /// The derivations are the same up to the conflict and its token, and differ later. The search
    /// for an ambiguity came to its end, so more lookahead may tell them apart.
    Lookahead,
    /// As [`Verdict::Lookahead`], but the search used up its budget.
    Undecided,
    /// The two ways never meet in one context, so canonical LR(1) has no such conflict.
    Artefact,
}

/// Two derivations that show a conflict: the one that reduces, then its rival.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The conflict. Of several productions that take part, it names those that are shown.
    pub conflict: Conflict,
    /// What the derivations show.
    pub verdict: Verdict,
    /// In each, one node has a [`dot`](Derivation::dot).
    pub derivations: [Derivation; 2],
}

/// Finds counterexamples. The same calls give the same results on every machine.
pub struct Explainer<'a> {
    facts: Facts<'a>,
    contexts: Contexts,
    budget: usize,
    spent: usize,
}

impl<'a> Explainer<'a> {
    /// The usual budget.
    pub const BUDGET: usize = 400_000;

    /// The search for an ambiguity looks at `budget` configurations for each conflict. After twenty
    /// such budgets in all, each further conflict gets a fiftieth of one.
    pub fn new(automaton: &'a Automaton, budget: usize) -> Self {
        Explainer { facts: Facts::new(automaton), contexts: Contexts::default(), budget, spent: 0 }
    }

    /// Explains one of the automaton's conflicts.
    pub fn explain(&mut self, conflict: Conflict) -> Explanation {
        let (facts, Conflict { index: state, token, .. }) = (&self.facts, conflict);
        let pairs = self.rivals(conflict);
        let explanation = |[reduce, rival]: [Item; 2], verdict, derivations: [Derivation; 2]| {
            let accepts = rival.production() == facts.states[0].items[0].production();
            let (reduce, rival) =
                (reduce.production(), if accepts { reduce } else { rival }.production());
            let derivations = derivations.map(|it| it.unwrapped(facts.grammar));
            Explanation { conflict: Conflict { reduce, rival, ..conflict }, verdict, derivations }
        };
        let shared = |&pair: &[Item; 2]| Some((pair, facts.shortest_path(state, &pair, token)?));
        let Some((pair, path)) = pairs.iter().find_map(shared) else {
            let alone = |item| facts.derive(&facts.own_path(state, item, token), item, token);
            return explanation(pairs[0], Verdict::Artefact, pairs[0].map(alone));
        };
        let is_lavish = self.spent / 20 < self.budget;
        let budget = if is_lavish { self.budget } else { self.budget / 50 };
        self.contexts.forget_if_large();
        let (found, spent) =
            product::search(facts, &mut self.contexts, state, token, &pairs, budget);
        self.spent += spent;
        if let Some((pair, moves)) = found {
            return explanation(pair, Verdict::Ambiguous, replay::trees(facts, pair, &moves));
        }
        let verdict = if spent < budget { Verdict::Lookahead } else { Verdict::Undecided };
        explanation(pair, verdict, pair.map(|item| facts.derive(&path, item, token)))
    }

    /// The pairs of items that the conflict stands for.
    fn rivals(&self, conflict: Conflict) -> Vec<[Item; 2]> {
        const MOST: usize = 1000;
        let (grammar, state) = (self.facts.grammar, &self.facts.states[conflict.index]);
        let complete = |id: ProductionId| Item::new(id, grammar.production(id).right.len());
        let reducing = state.reducing(conflict.token);
        if conflict.rival_shifts {
            let shifting =
                state.items.iter().filter(|it| it.next(grammar) == Some(conflict.token.into()));
            let pairs = reducing.flat_map(|id| shifting.clone().map(move |&it| [complete(id), it]));
            pairs.take(MOST).collect()
        } else {
            let earlier = reducing.take_while(|&id| id < conflict.rival);
            earlier.map(|id| [complete(id), complete(conflict.rival)]).take(MOST).collect()
        }
    }

    /// The finding in words, and the derivations as a drawing of several lines.
    pub fn describe(&self, explanation: &Explanation) -> (String, String) {
        let grammar: &Grammar = self.facts.grammar;
        let Explanation { conflict, verdict, derivations: [first, second] } = explanation;
        let trees = draw::essence([first, second], *verdict == Verdict::Ambiguous);
        let examples = trees.map(|tree| draw::example(grammar, tree));
        let ([example, other], token) = (&examples, grammar.name(conflict.token));
        let both = format!("`{example}` and `{other}` look the same up to {token}");
        let finding = match verdict {
            Verdict::Ambiguous => {
                let root = grammar.name(first.symbol);
                format!("the grammar is ambiguous: {root} derives `{example}` in two ways")
            }
            Verdict::Lookahead => format!("one token of lookahead is too little: {both}"),
            Verdict::Undecided => format!("{both}; the search for an ambiguity used up its budget"),
            Verdict::Artefact => {
                let method = if self.facts.method == Method::Slr { "SLR" } else { "LALR" };
                format!(
                    "this is only an artefact of {method}: what comes before tells `{example}` from `{other}`, and canonical LR(1) has no such conflict"
                )
            }
        };
        let rival = if conflict.rival_shifts { "shift" } else { "reduce" };
        (
            finding,
            format!("{}\n\n{}", draw(grammar, trees[0], "reduce"), draw(grammar, trees[1], rival)),
        )
    }
}
