//! The likely edits for one error.

use super::history::{History, Point};
use super::{Attempt, Edit, Hints};
use crate::Terminal;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::hash::BuildHasher;

/// How many tokens before the error a small edit may be.
const WINDOW: usize = 15;
/// An edit is as good as any if the parse gets this far. A stray bracket shows only at its partner.
const HORIZON: usize = 5000;
/// How many phrases a large edit may take back, and how many tokens it may skip.
const LARGEST: usize = 30;

#[derive(Clone)]
pub(super) struct Candidate {
    pub base: Point,
    pub edit: Edit,
    pub cost: i32,
    /// The position of the first wrong token after it.
    pub reach: usize,
}

/// Keeps those that get furthest, and of those that get equally far, the cheapest few.
pub(super) fn keep_best<T>(all: &mut Vec<T>, merit: fn(&T) -> (usize, i32)) {
    all.sort_by_key(|it| (Reverse(merit(it).0), merit(it).1));
    let mut latest = [None; 3];
    all.retain(|it| {
        let is_new = latest[0] != Some(merit(it).0);
        latest = [latest[1], latest[2], Some(merit(it).0)];
        is_new
    });
    all.truncate(12);
}

pub(super) struct Chooser<'a> {
    history: &'a History<'a>,
    tokens: &'a [Terminal],
    hints: &'a Hints,
    attempt: &'a Attempt,
    /// The position past the end of the input, or the horizon.
    goal: usize,
    /// Most trials soon have the same stack as an earlier one. This is where those ended.
    known: FxHashMap<u64, usize>,
}

impl<'a> Chooser<'a> {
    pub fn new(
        history: &'a History,
        tokens: &'a [Terminal],
        hints: &'a Hints,
        attempt: &'a Attempt,
    ) -> Self {
        let goal = (attempt.detected + HORIZON).min(tokens.len() + 1);
        Chooser { history, tokens, hints, attempt, goal, known: FxHashMap::default() }
    }

    /// Edits of one token, and the changes that the grammar's author names.
    pub fn small(&mut self, bias: &dyn Fn(&Edit) -> i32) -> Vec<Candidate> {
        let (&Attempt { point, resumed, detected, .. }, mut all) = (self.attempt, Vec::new());
        let starts = (resumed.max(detected.saturating_sub(WINDOW))..=detected).rev();
        for (start, base) in starts.zip(self.history.earlier(point)) {
            let mut add = |count: usize, inserted: &[Terminal], bonus: i32| {
                if start + count <= self.tokens.len() {
                    let mut candidate = self.candidate(base, start, start + count, inserted);
                    candidate.cost += bias(&candidate.edit) - bonus;
                    all.push(candidate);
                }
            };
            for token in self.fitting(base) {
                add(0, &[token], 0);
                add(1, &[token], 0);
            }
            add(1, &[], 0);
            for (old, new) in
                self.hints.changes.iter().filter(|it| self.tokens[start..].starts_with(&it.0))
            {
                if new.iter().all(|&it| self.is_insertable(it)) {
                    add(old.len(), new, 20 * (old.len() + new.len()) as i32 + 10);
                }
            }
        }
        let hints = self.hints;
        let tokens = self.tokens;
        self.best(all, |edit| {
            edit.removed.end.max(detected + 1)
                + if hints.concerns_keyword(edit, tokens) { 3 } else { 1 }
        })
    }

    /// Edits that drop phrases before the error and tokens after it, and insert one token or none.
    /// They end by `last_end`, and must get to `least`.
    pub fn large(&mut self, last_end: usize, least: usize) -> Option<Candidate> {
        let (&Attempt { point, detected, .. }, mut all) = (self.attempt, Vec::new());
        for (base, start) in self.history.popped(point).take(LARGEST) {
            for inserted in std::iter::once(None).chain(self.fitting(base).map(Some)) {
                let ends = detected..=last_end.min(detected + LARGEST);
                all.extend(ends.map(|end| self.candidate(base, start, end, inserted.as_slice())));
            }
        }
        self.best(all, |edit| least.max(edit.removed.end + 5)).into_iter().next()
    }

    /// As in Yacc: pops until `error` fits, and skips until a token fits after it.
    pub fn with_error_token(&self) -> Option<Candidate> {
        let (history, error) = (self.history, self.hints.error?);
        let (base, start) =
            history.popped(self.attempt.point).find(|it| history.trial(it.0).takes(error))?;
        let goes_on = |&end: &usize| {
            let mut trial = history.trial(base);
            trial.takes(error) && trial.takes_at(self.tokens, end)
        };
        let end = (self.attempt.detected..=self.tokens.len()).find(goes_on)?;
        Some(self.candidate(base, start, end, &[error]))
    }

    fn candidate(&self, base: Point, start: usize, end: usize, inserted: &[Terminal]) -> Candidate {
        let edit = Edit { removed: start..end, inserted: inserted.to_vec() };
        let size = (end - start + inserted.len()).min(1000);
        let has_keyword = size > 4 || self.hints.concerns_keyword(&edit, self.tokens);
        let cost =
            20 * size + (self.attempt.detected - start).min(WINDOW) + 10 * usize::from(has_keyword);
        Candidate { base, edit, cost: cost as i32, reach: 0 }
    }

    /// The cheapest that gets to the goal, or else the best of those that get as far as `least` says.
    fn best(&mut self, mut all: Vec<Candidate>, least: impl Fn(&Edit) -> usize) -> Vec<Candidate> {
        all.sort_by_key(|it| it.cost);
        for candidate in &mut all {
            candidate.reach = self.reach(candidate);
            if candidate.reach >= self.goal {
                return vec![Candidate { reach: usize::MAX, ..candidate.clone() }];
            }
        }
        all.retain(|it| it.reach >= least(&it.edit));
        keep_best(&mut all, |it| (it.reach, it.cost));
        all
    }

    fn reach(&mut self, Candidate { base, edit, .. }: &Candidate) -> usize {
        let mut trial = self.history.trial(*base);
        if !edit.inserted.iter().all(|&token| trial.takes(token)) {
            return 0;
        }
        let (mut position, mut stacks) = (edit.removed.end, Vec::new());
        while position < self.goal && trial.takes_at(self.tokens, position) {
            position += 1;
            if position % 16 == 0 && position > self.attempt.detected + 8 {
                let stack = FxBuildHasher.hash_one((position, trial.base, &trial.pushed));
                if let Some(&known) = self.known.get(&stack) {
                    position = known;
                    break;
                }
                stacks.push(stack);
            }
        }
        self.known.extend(stacks.into_iter().map(|stack| (stack, position)));
        position
    }

    fn is_insertable(&self, token: Terminal) -> bool {
        token != Terminal::END
            && Some(token) != self.hints.error
            && !self.hints.never_inserted.contains(&token)
    }

    fn fitting(&self, base: Point) -> impl Iterator<Item = Terminal> {
        self.history.expected(base).filter(|&token| self.is_insertable(token))
    }
}
