//! Precedence levels. They form a partial order, because independent layers place their levels
//! relative to shared ones and never relative to each other.

use fixedbitset::FixedBitSet;

/// A precedence level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(usize);

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a :: b :: c` is `a :: (b :: c)`.
    Right,
    /// Two operators in a row are an error.
    None,
    /// Two operators in a row are a conflict, as with Bison's `%precedence`.
    Unstated,
}

/// What precedence makes of a choice between shifting and reducing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// The token binds tighter.
    Shift,
    /// The production binds tighter.
    Reduce,
    /// Neither: the input is wrong.
    Reject,
}

/// A set of levels and the order between them.
#[derive(Clone, Debug, Default)]
pub struct Precedences {
    associativities: Vec<Associativity>,
    /// For each level, all the looser ones.
    looser: Vec<FixedBitSet>,
    /// Pairs that may not meet unless they are ordered.
    apart: Vec<(Level, Level)>,
}

impl Precedences {
    /// Adds a level that is not yet ordered against any other.
    pub fn add(&mut self, associativity: Associativity) -> Level {
        self.associativities.push(associativity);
        self.looser.push(FixedBitSet::new());
        Level(self.looser.len() - 1)
    }

    /// States that `tight` binds tighter than `loose`. Returns false, changing nothing, if that
    /// contradicts earlier statements.
    #[must_use]
    pub fn order(&mut self, tight: Level, loose: Level) -> bool {
        if tight == loose || self.looser[loose.0].contains(tight.0) {
            return false;
        }
        let mut below = self.looser[loose.0].clone();
        below.grow_and_insert(loose.0);
        for (level, looser) in self.looser.iter_mut().enumerate() {
            if level == tight.0 || looser.contains(tight.0) {
                looser.union_with(&below);
            }
        }
        true
    }

    /// States that two levels, unless they are ordered, need brackets between them.
    pub fn keep_apart(&mut self, one: Level, other: Level) {
        self.apart.extend([(one, other), (other, one)]);
    }

    /// Chooses between reducing a production and shifting a token, if their levels are ordered.
    pub fn resolve(&self, production: Level, token: Level) -> Option<Resolution> {
        if production == token {
            Some(match self.associativities[token.0] {
                Associativity::Left => Resolution::Reduce,
                Associativity::Right => Resolution::Shift,
                Associativity::None => Resolution::Reject,
                Associativity::Unstated => return None,
            })
        } else if self.looser[production.0].contains(token.0) {
            Some(Resolution::Reduce)
        } else if self.looser[token.0].contains(production.0) {
            Some(Resolution::Shift)
        } else {
            self.apart.contains(&(production, token)).then_some(Resolution::Reject)
        }
    }
}
