//! Error repair after Burke and Fisher. It works on the kinds of tokens alone, so no action can run
//! on an attempt that is discarded.

mod choose;
mod history;

use crate::{Table, Terminal};
use choose::{Candidate, Chooser, keep_best};
use history::{History, Point};
use std::ops::Range;

/// What a grammar's author knows about likely mistakes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Hints {
    /// Tokens that are inserted or deleted only on better evidence: `%keyword`.
    pub keywords: Vec<Terminal>,
    /// Strings of tokens and what they are best changed to: `%change`, `%subst` and `%prefer`.
    pub changes: Vec<(Vec<Terminal>, Vec<Terminal>)>,
    /// Tokens that no repair may insert: `%noshift`, and those that lack a `%value`.
    pub never_inserted: Vec<Terminal>,
    /// Yacc's `error`, which stands for a whole phrase that no small edit mends.
    pub error: Option<Terminal>,
}

impl Hints {
    fn concerns_keyword(&self, edit: &Edit, tokens: &[Terminal]) -> bool {
        tokens[edit.removed.clone()]
            .iter()
            .chain(&edit.inserted)
            .any(|it| self.keywords.contains(it))
    }
}

/// A change to a string of tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The positions of the tokens that go.
    pub removed: Range<usize>,
    /// The tokens that take their place.
    pub inserted: Vec<Terminal>,
}

/// A syntax error, and what was done about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The position of the first token that cannot be right.
    pub detected: usize,
    /// The tokens that could stand there.
    pub expected: Vec<Terminal>,
    /// What lets the parse go on. If there is nothing, this is the last error.
    pub edit: Option<Edit>,
}

/// The errors in a string of tokens.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repaired {
    /// In order. An error that follows hard on a repair is mended but not listed.
    pub repairs: Vec<Repair>,
    /// The sentence that the repairs make, unless the search gave up.
    pub tokens: Option<Vec<Terminal>>,
}

/// One way to repair the errors so far.
#[derive(Default)]
struct Attempt {
    repairs: Vec<Repair>,
    cost: i32,
    /// Where the parse went on after the latest edit, where it stopped, and its stack there.
    resumed: usize,
    detected: usize,
    point: Point,
}

impl Attempt {
    fn with(&self, edit: Option<Edit>, history: &History, hints: &Hints) -> Vec<Repair> {
        let is_effect =
            !self.repairs.is_empty() && self.detected < self.resumed + 2 && edit.is_some();
        let expected = history.expected(self.point).filter(|&it| Some(it) != hints.error).collect();
        let repair = (!is_effect).then_some(Repair { detected: self.detected, expected, edit });
        self.repairs.iter().cloned().chain(repair).collect()
    }

    fn apply(
        &self,
        Candidate { base, edit, cost, .. }: Candidate,
        history: &mut History,
        tokens: &[Terminal],
        hints: &Hints,
    ) -> Option<Attempt> {
        let resumed = edit.removed.end;
        let point =
            edit.inserted.iter().try_fold(base, |point, &it| history.read(point, it, resumed))?;
        let (point, detected) = history.read_on(point, tokens, resumed);
        Some(Attempt {
            repairs: self.with(Some(edit), history, hints),
            cost: self.cost + cost,
            resumed,
            detected,
            point,
        })
    }
}

impl Table {
    /// The search gives up after this many errors.
    pub(crate) const MOST_REPAIRS: usize = 25;

    /// Finds and repairs the errors in `tokens`, which do not include their [`Terminal::END`].
    ///
    /// Some of the edits after which the parse gets furthest are followed side by side. The way with
    /// the fewest edits wins, and of those the cheapest. To insert or delete a token costs 20, to
    /// replace one 40, a keyword 10 more, and each token of distance from the error 1. `bias` adds to
    /// that.
    pub fn repair(
        &self,
        tokens: &[Terminal],
        hints: &Hints,
        bias: &dyn Fn(&Edit) -> i32,
    ) -> Repaired {
        let mut history = History::new(self);
        let (point, detected) = history.read_on(Point::default(), tokens, 0);
        let mut attempts = vec![Attempt { point, detected, ..Attempt::default() }];
        for _ in 0..Self::MOST_REPAIRS {
            let mut next = Vec::new();
            for (rank, attempt) in
                attempts.iter().enumerate().take_while(|_| attempts[0].detected <= tokens.len())
            {
                let mut chooser = Chooser::new(&history, tokens, hints, attempt);
                let mut edits = chooser.small(bias);
                edits.extend(match edits.first().map(|it| it.reach) {
                    _ if rank > 0 => None,
                    None => chooser.with_error_token().or_else(|| chooser.large(tokens.len(), 0)),
                    // The next error may be only an effect of a small edit. A large one gets past it.
                    Some(reach @ ..usize::MAX) if hints.error.is_none() => {
                        chooser.large(reach.saturating_sub(5), usize::MAX)
                    }
                    Some(_) => None,
                });
                next.extend(edits.into_iter().map(|edit| (attempt, edit)));
            }
            keep_best(&mut next, |(attempt, edit)| (edit.reach, attempt.cost + edit.cost));
            // Past the horizon all would read the same long stretch.
            next.truncate(if next.first().is_some_and(|it| it.1.reach == usize::MAX) {
                1
            } else {
                usize::MAX
            });
            let applied = next
                .into_iter()
                .filter_map(|(attempt, edit)| attempt.apply(edit, &mut history, tokens, hints));
            match applied.collect::<Vec<_>>() {
                none if none.is_empty() => break,
                some => attempts = some,
            }
        }
        let best = attempts.swap_remove(0);
        match best.detected > tokens.len() {
            true => Repaired { tokens: Some(history.tokens(best.point)), repairs: best.repairs },
            false => Repaired { repairs: best.with(None, &history, hints), tokens: None },
        }
    }
}
