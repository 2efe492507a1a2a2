//! What a pattern tells beyond its own type: new abstract types, equations for older ones, and things
//! that only all the patterns of a match decide together.

use super::*;

/// Completes the types of the patterns of one match.
type Finisher = fn(&mut Checker, &[Node]) -> Result<(), Diagnostic>;

/// The state of the checker within patterns.
#[derive(Default)]
pub(crate) struct Patterns {
    pub(super) are_open: bool,
    /// A rule sets it when it has left something to do.
    pub finisher: Option<Finisher>,
    /// Whether the current pattern has a body, for which it may declare types.
    pub may_teach: bool,
    pub has_taught: bool,
    /// The patterns that may declare no types although they have a body.
    pub barren: Vec<Node>,
}

/// What holds in the body of a case.
#[derive(Default)]
pub(crate) struct Learnt {
    equations: Vec<Equality>,
    /// That of the types which it has declared.
    level: u32,
}

impl Checker<'_> {
    /// Runs `check` on the patterns of one match.
    pub(crate) fn together<T>(
        &mut self,
        patterns: &[Node],
        check: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if let Some(&first) = patterns.first().filter(|_| !self.types.equations.is_empty()) {
            self.types.equations_before.insert(first, self.types.equations.clone());
        }
        let was_open = std::mem::replace(&mut self.patterns.are_open, true);
        let result = check(self);
        self.patterns.are_open = was_open;
        match self.patterns.finisher.take_if(|_| !was_open) {
            Some(finish) => {
                let finished = finish(self, patterns);
                result.and_then(|value| finished.and(Ok(value)))
            }
            None => result,
        }
    }

    /// Runs `check` on the pattern of a case, one level further in than the result of the case.
    pub(crate) fn learning(
        &mut self,
        pattern: Node,
        check: impl FnOnce(&mut Self) -> Typing,
    ) -> Result<Learnt, Diagnostic> {
        let (known, outer) =
            (self.types.equations.len(), (self.patterns.may_teach, self.patterns.has_taught));
        self.patterns.may_teach = !self.patterns.barren.contains(&pattern);
        self.patterns.has_taught = false;
        let first_node = self.node_count();
        let mut result = self.in_new_case(check);
        if result.as_ref().is_ok_and(|&it| self.has_become_ambivalent(it, first_node)) {
            let error = self.error(pattern, "this pattern gives one part two types");
            result = Err(error.note(ambivalence::REASON));
        }
        let level = if self.patterns.has_taught { self.level } else { 0 };
        (self.patterns.may_teach, self.patterns.has_taught) = outer;
        let equations = self.types.equations.split_off(known);
        result.and(Ok(Learnt { equations, level }))
    }

    /// Runs `check` on the body of a case.
    pub(crate) fn assuming<T>(&mut self, learnt: &Learnt, check: impl FnOnce(&mut Self) -> T) -> T {
        let (known, level) = (self.types.equations.len(), self.level);
        self.types.equations.extend(&learnt.equations);
        self.level = level.max(learnt.level);
        let result = if learnt.level > 0 { self.in_new_case(check) } else { check(self) };
        self.types.equations.truncate(known);
        self.level = level;
        result
    }

    /// Checks a pattern against a type, and then its one body.
    pub(crate) fn case(
        &mut self,
        pattern: Node,
        matched: Node,
        body: impl FnOnce(&mut Self) -> Typing,
    ) -> Typing {
        if self.children(pattern).is_empty() && self.uses(pattern).is_empty() {
            return self.expect(pattern, matched).and_then(|_| body(self));
        }
        self.level += 1;
        let learnt = self.learning(pattern, |cx| cx.expect(pattern, matched));
        let result = learnt.and_then(|learnt| self.assuming(&learnt, body));
        self.level -= 1;
        result
    }

    /// What an equation says of a representative.
    #[inline]
    pub(super) fn equality(&self, its_type: Node) -> Option<Equality> {
        self.types.equations.last()?;
        let [name] = self.uses(its_type)[..] else { return None };
        self.types.equations.iter().rfind(|it| it.name == name).copied()
    }
}
