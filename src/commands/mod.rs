//! One file for each command.

mod check;
mod compile;
mod explore;
mod grammar;
mod graph;
mod langs;
mod man;
mod new;
mod passes;
mod repl;
mod run;

pub use grammar::Tool as GrammarTool;

use crate::arguments::{Arguments, Build, Command};
use crate::console::{BUG, Console, Exit, USAGE};
use clap::{CommandFactory, Parser};
use nanoc_core::{Diagnostic, Fault, LayerFiles, Severity};
use std::ffi::OsString;
use std::path::Path;

/// Runs a command line, without the name of the program, and returns its exit status.
pub fn dispatch(arguments: Vec<OsString>, console: &mut Console) -> u8 {
    let outcome = Fault::catch(|| execute(arguments, console))
        .unwrap_or_else(|Fault(why)| Err(console.fail(BUG, Diagnostic::new(Severity::Bug, why))));
    LayerFiles::forget();
    console.progress.end();
    let flushed = outcome
        .and_then(|()| console.output.flush().map_err(|error| console.output_failed(&error)));
    flushed.map_or_else(|Exit(status)| status, |()| 0)
}

fn execute(arguments: Vec<OsString>, console: &mut Console) -> Result<(), Exit> {
    let mut arguments =
        match Arguments::try_parse_from(std::iter::once("nanoc".into()).chain(arguments)) {
            Ok(arguments) => arguments,
            Err(answer) if !answer.use_stderr() => return console.print(answer.to_string()),
            Err(mistake) => {
                let text = if console.has_colour() {
                    mistake.render().ansi().to_string()
                } else {
                    mistake.to_string()
                };
                console.remark(text.trim_end());
                return Err(Exit(USAGE));
            }
        };
    console.set_format(arguments.error_format);
    crate::layers::load(&arguments, console)?;
    arguments.narrow_language();
    match arguments.command {
        None => compile::compile(&arguments.compile, console),
        Some(Command::Run(arguments)) => run::run(&arguments, console),
        Some(Command::Check { source, types }) => check::check(&source, types, console),
        Some(Command::Repl { lang, without }) => repl::repl(&lang, &without, console),
        Some(Command::Langs { language, without, draw }) => {
            langs::langs(language.as_deref(), &without, draw, console)
        }
        Some(Command::Explore { output, build }) => {
            explore::explore(&build, output.as_deref(), console)
        }
        Some(Command::Passes { lang, without, route }) => {
            passes::passes(&lang, &without, &route, console)
        }
        Some(Command::New { folder, nanoc }) => new::new(&folder, nanoc.as_deref(), console),
        Some(Command::Grammar(tool)) => grammar::grammar(&tool, console),
        Some(Command::Man) => {
            let page = man::page().map_err(|error| console.output_failed(&error))?;
            console.print(page)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "nanoc", &mut script);
            console.print(script)
        }
    }
}

/// Where a build goes, unless it is standard output.
fn output_path<'a>(build: &Build, path: Option<&'a Path>) -> Result<Option<&'a Path>, Diagnostic> {
    build.route.to.as_ref().ok_or_else(no_target)?;
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) if build.source.files.iter().any(|it| crate::files::is_same(it, path)) => Err(
            Diagnostic::error(format!("the output `{}` would replace the source", path.display())),
        ),
        path => Ok(path),
    }
}

fn no_target() -> Diagnostic {
    Diagnostic::error("no target is given").help("add one, such as `--to ppc` or `--to cps`")
}
