//! Runs one pass, and checks what it leaves behind.

use super::Pass;
use super::schedule::contains;
use crate::binding::{Violation, verify};
use crate::translate::{Firings, Rule};
use crate::{Diagnostic, Fault, Language, Node, Program, Route, Severity};

/// A pass at its place in a route.
#[derive(Clone, Copy)]
pub struct Step {
    /// The pass.
    pub pass: &'static Pass,
    /// The language of the program before it.
    pub input: &'static Language,
    /// The language of the program after it.
    pub output: &'static Language,
    pub(crate) verified: bool,
    /// Whether every invariant of the output still holds.
    pub(super) keeps_invariants: bool,
}

impl Step {
    pub(super) fn new(
        pass: &'static Pass,
        input: &'static Language,
        output: &'static Language,
    ) -> Step {
        Step { pass, input, output, verified: false, keeps_invariants: true }
    }

    /// Runs the pass and returns whether the compilation can go on. Messages are left in the
    /// program. With `verified`, the result must be well formed and pass its language's checks.
    #[must_use]
    pub fn run(&self, program: &mut Program, verified: bool) -> bool {
        let step = Step { verified: verified && !self.pass.check, ..*self };
        program.set_language(self.input);
        program.record(Firings::default());
        if program.predecessors.is_none() && program.written_in().has_extensions() {
            program.predecessors = Some(Default::default());
        }
        let outcome = Fault::catch(|| {
            let before = program.root;
            (self.pass.run)(program, &step)?;
            program.set_language(self.output);
            if program.has_errors() { Ok(()) } else { step.examine(program, before) }
        });
        match outcome {
            Ok(Ok(())) => {}
            Ok(Err(error)) => program.report(error),
            Err(Fault(message)) => program.report(self.pass.mistake(&format!("failed: {message}"))),
        }
        !program.has_errors()
    }

    fn examine(&self, program: &mut Program, before: Node) -> Result<(), Diagnostic> {
        if self.verified {
            verify(program).map_err(|violation| self.malformed(program, &violation))?;
        }
        // A pass that is not written for an invariant may leave the annotations that its check
        // needs behind; the route drops the invariant next.
        if !self.keeps_invariants || self.pass.check {
            Ok(())
        } else if program.root != before && self.pass.leans_on_library() {
            // Linking goes by types, so the new nodes need theirs.
            self.check_again(program)
        } else if self.verified {
            self.check_again(&mut program.clone())
        } else {
            Ok(())
        }
    }

    fn malformed(&self, program: &Program, violation: &Violation) -> Diagnostic {
        let error = self.pass.mistake(&format!("is wrong: {}", violation.describe(program)));
        let mut error = error.at(program.span(violation.node));
        let class = program.class(violation.node);
        for rule in self.pass.rules.unwrap_or_default().iter().filter(|_| !self.output.has(class)) {
            if self.input.is_subclass(class, (rule.class)()) {
                error = error.note(format!("{rule} does not match it"));
            }
        }
        blamed(error, program.fact::<Firings>().and_then(|it| it.blame(program, violation)))
    }

    /// Runs the checks of the output's language. Their warnings would be about no one's source.
    fn check_again(&self, program: &mut Program) -> Result<(), Diagnostic> {
        let (earlier, firings) = (program.take_diagnostics(), program.fact::<Firings>().cloned());
        let base = Language::composed(["nanoc.base"], None)?;
        for check in Route::new(self.output, &[], 0)?.steps() {
            // The first checks turn text into a well-scoped tree, which this is.
            if !contains(base, check.pass.source_language()?) && !check.run(program, false) {
                let mut errors = program.take_diagnostics().into_iter();
                let Some(error) = errors.find(|it| it.severity() != Severity::Warning) else {
                    break;
                };
                let problem = format!("is wrong: its output fails `{}`: {error}", check.pass.name);
                let rule = firings.and_then(|it| it.around(program, error.span()));
                return Err(blamed(self.pass.mistake(&problem).at(error.span()), rule));
            }
        }
        program.take_diagnostics();
        earlier.into_iter().for_each(|it| program.report(it));
        program.set_language(self.output);
        Ok(())
    }
}

fn blamed(error: Diagnostic, rule: Option<&Rule>) -> Diagnostic {
    match rule {
        Some(rule) => error.note(format!("it comes from {rule}")).in_file(rule.site),
        None => error,
    }
}
