//! Runs one pass, and checks what it leaves behind.

use super::Pass;
use super::schedule::contains;
use crate::binding::verify;
use crate::translate::Firings;
use crate::{Diagnostic, Fault, Language, Program, Route};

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
        let outcome = Fault::catch(|| {
            (self.pass.run)(program, &step)?;
            program.set_language(self.output);
            if step.verified && !program.has_errors() { step.verify(program) } else { Ok(()) }
        });
        match outcome {
            Ok(Ok(())) => {}
            Ok(Err(error)) => program.report(error),
            Err(Fault(message)) => program.report(self.pass.mistake(&format!("failed: {message}"))),
        }
        !program.has_errors()
    }

    fn verify(&self, program: &mut Program) -> Result<(), Diagnostic> {
        if let Err(violation) = verify(program) {
            let rule = program.fact::<Firings>().and_then(|it| it.blame(program, &violation));
            let error = self.pass.mistake(&format!("is wrong: {}", violation.describe(program)));
            let mut error = error.at(program.span(violation.node));
            let class = program.class(violation.node);
            for rule in
                self.pass.rules.unwrap_or_default().iter().filter(|_| !self.output.has(class))
            {
                if self.input.is_subclass(class, (rule.class)()) {
                    error = error.note(format!("{rule} does not match it"));
                }
            }
            return Err(rule
                .into_iter()
                .fold(error, |error, rule| error.note(format!("it comes from {rule}"))));
        }
        // A pass that is not written for an invariant may leave the annotations that its check
        // needs behind; the route drops the invariant next.
        if !self.keeps_invariants {
            return Ok(());
        }
        let mut copy = program.clone();
        copy.take_diagnostics();
        for check in Route::new(self.output, &[], 0)?.steps() {
            // The first checks turn text into a well-scoped tree, which is verified above.
            let is_general = contains(Language::named("base")?, check.pass.source_language()?);
            if !is_general && !check.run(&mut copy, false) {
                let errors = copy.take_diagnostics();
                let error = errors.last().map(ToString::to_string).unwrap_or_default();
                let problem = format!("is wrong: its output fails `{}`: {error}", check.pass.name);
                return Err(self.pass.mistake(&problem));
            }
        }
        Ok(())
    }
}
