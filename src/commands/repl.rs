//! `nanoc repl`. All phrases go into one tree, so that later ones can use what earlier ones define.

use crate::arguments::Route;
use crate::console::{Console, Exit, REJECTED};
use crate::pipeline::Plan;
use crate::system::Host;
use nanoc_core::{Diagnostic, Language, Name, Program, Scope};
use nanoc_languages::base::{Defining, Evaluator, Store, UNIT, Value};
use nanoc_languages::{expr::PHRASE, typed::Types};
use rustyline::error::ReadlineError;
use std::io::{BufRead, IsTerminal};

struct Session {
    plan: Plan,
    program: Program,
    scope: Scope,
    store: Store,
}

pub fn repl(language: &str, console: &mut Console) -> Result<(), Exit> {
    let plan = Language::named(language)
        .and_then(|it| Plan::new(it, &Route::default())?.for_evaluation(0));
    let plan = plan.map_err(|error| console.usage(error))?;
    if plan.source.has_category(&nanoc_languages::module::FILE) {
        let error = Diagnostic::error(format!("`{language}` takes whole files only"));
        return Err(console.usage(error.help("use `nanoc run`")));
    }
    let mut session = Session {
        program: plan.empty_program(),
        plan,
        scope: Scope::default(),
        store: Store::default(),
    };
    let (mut lines, mut phrase) = (Lines::new(language, console)?, String::new());
    loop {
        console.output.flush().map_err(|error| console.output_failed(&error))?;
        let line = match lines.next(if phrase.is_empty() { "# " } else { "  " }) {
            Err(ReadlineError::Interrupted) => {
                phrase.clear();
                continue;
            }
            Err(_) if phrase.is_empty() => return Ok(()),
            line => line.unwrap_or_default(),
        };
        // An unfinished phrase goes on, unless `;;` or an empty line ends it.
        let ended = line.trim_end().strip_suffix(";;").or(line.trim().is_empty().then_some(""));
        phrase.push_str(ended.unwrap_or(&line));
        phrase.push('\n');
        if !phrase.trim().is_empty() {
            match session.parse(&phrase) {
                Err(error) if ended.is_none() && is_unfinished(&error) => continue,
                Err(error) => session.program.report(error),
                Ok(()) => {}
            }
            if let Err(Exit(0)) = session.answer(console) {
                return Ok(());
            }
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
        if self.plan.source.has_category(&PHRASE) {
            self.program.parse_as(&PHRASE, "<repl>", phrase).map(|root| self.program.root = root)
        } else {
            self.program.parse("<repl>", phrase)
        }
    }

    fn answer(&mut self, console: &mut Console) -> Result<(), Exit> {
        console.report(&mut self.program)?;
        for step in &self.plan.steps {
            _ = step.run(&mut self.program, false);
            console.report(&mut self.program)?;
        }
        let (root, defines) =
            (self.program.root, matches!(self.program.fact(), Some(Defining(true))));
        let outcome = Evaluator::new(
            &self.program,
            std::mem::take(&mut self.store),
            &mut Host::new(console, Vec::new()),
        )
        .map(|mut evaluator| {
            let results = match defines {
                true => evaluator.define(root).map(|names| {
                    names.into_iter().map(|it| (Some(it), evaluator.lookup(it))).collect()
                }),
                false => evaluator.evaluate(root).map(|value| vec![(None, value)]),
            };
            let results = results.map_err(|stop| evaluator.reason(stop));
            self.store = evaluator.into_store();
            results
        });
        let results = outcome
            .map_err(|error| console.usage(error))?
            .map_err(|stop| super::run::stopped(stop, console))?;
        self.program.set_language(self.plan.source);
        results.into_iter().try_for_each(|(name, value)| self.announce(name, value, console))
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
        let value = if value.kind().mutable { value.field(0) } else { value };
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
