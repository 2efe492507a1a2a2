//! `nanoc repl`. All phrases go into one tree, so that later ones can use what earlier ones define.

use crate::arguments::{Route, Without};
use crate::console::{Console, Exit, REJECTED};
use crate::pipeline::Plan;
use crate::system::{Host, Process};
use nanoc_core::{Diagnostic, Name, Program, Scope};
use nanoc_languages::base::{Defining, Evaluator, Reason, Store, UNIT, Value};
use nanoc_languages::{expr::PHRASE, module, typed::Types};
use rustyline::error::ReadlineError;
use std::io::{BufRead, IsTerminal};

struct Session {
    plan: Plan,
    program: Program,
    scope: Scope,
    store: Store,
    has_modules: bool,
    process: Process,
}

type Results = Vec<(Option<Name>, Value)>;

pub fn repl(language: &str, without: &Without, console: &mut Console) -> Result<(), Exit> {
    let plan = without
        .language(language)
        .and_then(|it| Plan::new(it, &Route::default())?.for_evaluation(0));
    let plan = plan.map_err(|error| console.usage(error))?;
    let (scope, store, process) = Default::default();
    let has_modules = plan.source.library().is_some();
    let mut session =
        Session { program: plan.empty_program(), plan, has_modules, scope, store, process };
    if has_modules {
        session.silently(console)?;
    }
    let (mut lines, mut phrase) = (Lines::new(language, console)?, String::new());
    loop {
        console.output.flush().map_err(|error| console.output_failed(&error))?;
        let (line, is_last) = match lines.next(if phrase.is_empty() { "# " } else { "  " }) {
            Err(ReadlineError::Interrupted) => {
                phrase.clear();
                continue;
            }
            Err(_) if phrase.is_empty() => return Ok(()),
            Err(_) => (String::new(), true),
            Ok(line) => (line, false),
        };
        // An unfinished phrase goes on, unless `;;` or an empty line ends it. One of Mini-Caml can
        // always go on, so it waits for those, and an empty line ends only one that is whole.
        let closed = line.trim_end().strip_suffix(";;").or(is_last.then_some(""));
        let is_ended = closed.is_some() || line.trim().is_empty() && !has_modules;
        phrase.push_str(closed.unwrap_or(&line));
        phrase.push('\n');
        if has_modules && !is_ended && !line.trim().is_empty() {
            continue;
        } else if !phrase.trim().is_empty() {
            match session.parse(&phrase) {
                Err(error) if !is_ended && is_unfinished(&error) => continue,
                Err(error) => session.program.report(error),
                Ok(()) => {}
            }
            session.answer(console)?;
        }
        phrase.clear();
    }
}

fn is_unfinished(error: &Diagnostic) -> bool {
    error.span().is_empty() || error.message().ends_with("is never closed")
}

impl Session {
    fn parse(&mut self, phrase: &str) -> Result<(), Diagnostic> {
        self.program.set_language(self.plan.source);
        self.program.record(self.scope.clone());
        if self.plan.source.has_category(&PHRASE) && !self.has_modules {
            self.program.parse_as(&PHRASE, "<repl>", phrase).map(|root| self.program.root = root)
        } else {
            self.program.parse("<repl>", phrase)
        }
    }

    /// An empty phrase. The first brings in the library, and each flushes the channels.
    fn silently(&mut self, console: &mut Console) -> Result<(), Exit> {
        self.parse("").map_err(|error| console.usage(error))?;
        self.translate(console)?;
        self.evaluate(console)?.map_err(|stop| super::run::stopped(stop, console))?;
        self.scope = self.program.fact().cloned().unwrap_or_default();
        Ok(())
    }

    fn translate(&mut self, console: &mut Console) -> Result<(), Exit> {
        self.plan.steps.iter().try_for_each(|step| {
            _ = step.run(&mut self.program, false);
            console.report(&mut self.program)
        })
    }

    /// The variables that the phrase defines with their values, or else its own value.
    fn evaluate(&mut self, console: &mut Console) -> Result<Result<Results, Reason>, Exit> {
        let (program, mut host) = (&self.program, Host::new(console, vec![b"nanoc".to_vec()]));
        let defines = self.has_modules || matches!(program.fact(), Some(Defining(true)));
        host.process = std::mem::take(&mut self.process);
        let outcome = Evaluator::new(program, std::mem::take(&mut self.store), &mut host).map(
            |mut evaluator| {
                let results = match defines {
                    true => evaluator.define(program.root).map(|mut names| {
                        if let Some(scope) = program.fact::<Scope>().filter(|_| self.has_modules) {
                            names = scope.since(&self.scope).map(|it| it.1).collect();
                        }
                        names.into_iter().map(|it| (Some(it), evaluator.lookup(it))).collect()
                    }),
                    false => evaluator.evaluate(program.root).map(|value| vec![(None, value)]),
                };
                let results = results.map_err(|stop| evaluator.reason(stop));
                self.store = evaluator.into_store();
                results
            },
        );
        self.process = host.process;
        outcome.map_err(|error| console.usage(error))
    }

    /// An error ends the session.
    fn answer(&mut self, console: &mut Console) -> Result<(), Exit> {
        if console.report(&mut self.program).is_err() {
            return Ok(());
        }
        // A phrase that is refused must leave no declaration, and teach earlier types nothing.
        let before = self.program.clone();
        if self.translate(console).is_err() {
            self.program = before;
            return Ok(());
        }
        let outcome = self.evaluate(console)?;
        self.program.set_language(self.plan.source.linked());
        match outcome {
            Ok(results) if self.has_modules => {
                let scope: Scope = self.program.fact().cloned().unwrap_or_default();
                for ((spelling, name), (_, value)) in scope.since(&self.scope).zip(results) {
                    let line = module::announcement(&mut self.program, spelling, name, &value);
                    line.into_iter().try_for_each(|it| console.print(it + "\n"))?;
                }
                self.scope = scope;
                Ok(())
            }
            Ok(results) => results
                .into_iter()
                .try_for_each(|(name, value)| self.announce(name, value, console)),
            Err(Reason::Raise(exception)) if self.has_modules => {
                let text = module::exception(&mut self.program, &exception);
                self.silently(console)?;
                console.print(format!("Exception: {text}.\n"))
            }
            Err(stop @ (Reason::Exit(_) | Reason::Output(_))) => {
                Err(super::run::stopped(stop, console))
            }
            Err(stop) => {
                console.remark(stop);
                Ok(())
            }
        }
    }

    fn announce(
        &mut self,
        name: Option<Name>,
        value: Value,
        console: &mut Console,
    ) -> Result<(), Exit> {
        let subject = match name.map(|name| self.program.spelling(name).as_str()) {
            Some("_") => return Ok(()),
            None if *value.kind() == UNIT => return Ok(()),
            spelling => spelling.map_or("-".to_owned(), |spelling| format!("val {spelling}")),
        };
        name.into_iter().for_each(|name| self.scope.bind(&self.program, name));
        let value = if value.kind().name == "cell" { value.field(0) } else { value };
        let typing = Types::describe(&mut self.program, name).map(|it| format!(" : {it}"));
        console.print(format!("{subject}{} = {value}\n", typing.unwrap_or_default()))
    }
}

enum Lines<'a> {
    Edited(Box<rustyline::DefaultEditor>),
    Plain(std::io::Split<Box<dyn BufRead + 'a>>),
}

impl<'a> Lines<'a> {
    fn new(language: &str, console: &mut Console<'a>) -> Result<Self, Exit> {
        let reader: Box<dyn BufRead> = match console.given_input {
            Some(text) => Box::new(text),
            None if !std::io::stdin().is_terminal() => {
                Box::new(std::io::BufReader::new(std::io::stdin()))
            }
            None => {
                console.remark(format_args!(
                    "nanoc {}, in {language}. Ctrl-D ends the session.",
                    env!("CARGO_PKG_VERSION")
                ));
                let editor = rustyline::Editor::with_config(
                    rustyline::Config::builder().auto_add_history(true).build(),
                );
                let unusable =
                    |error| Diagnostic::error(format!("cannot use the terminal: {error}"));
                return editor
                    .map(|it| Lines::Edited(Box::new(it)))
                    .map_err(|error| console.fail(REJECTED, unusable(error)));
            }
        };
        Ok(Lines::Plain(reader.split(b'\n')))
    }

    fn next(&mut self, prompt: &str) -> Result<String, ReadlineError> {
        match self {
            Lines::Edited(editor) => editor.readline(prompt),
            Lines::Plain(lines) => {
                Ok(String::from_utf8_lossy(&lines.next().ok_or(ReadlineError::Eof)??).into_owned())
            }
        }
    }
}
