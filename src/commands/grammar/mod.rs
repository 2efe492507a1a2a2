//! `nanoc grammar`.

mod check;
mod conflicts;
mod json;
mod parse;

use crate::console::{Console, Exit, REJECTED};
use crate::files;
use clap::{Args, Subcommand, ValueEnum};
use nanoc_core::{Diagnostic, Sources, Span};
use nanoc_syntax::typed::{TopDown, left_corner, left_factor};
use nanoc_syntax::{Automaton, Dialect, Method, Problem, ProductionId, Specification};
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum Tool {
    /// Count states, and explain each conflict with a counterexample
    Check(check::Check),
    /// Show the tree or the repairs for a string of tokens
    Parse(parse::Parse),
    /// Print the grammar without left recursion and common prefixes
    Transform {
        #[command(flatten)]
        input: Input,
        /// The transformations, in order
        #[arg(long, value_enum, value_delimiter = ',', default_value = "left-corner,left-factor")]
        by: Vec<Transformation>,
        /// Write here, not to standard output
        #[arg(short = 'o', value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Write a parser in Rust, from a .y file with Rust actions
    Generate {
        #[command(flatten)]
        input: Input,
        /// How the parser's states are built
        #[arg(long, value_enum, default_value_t)]
        method: Lr,
        /// Write here, not to standard output
        #[arg(short = 'o', value_name = "OUT")]
        output: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct Input {
    /// The grammar; `-` is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Its format [default: ocamlyacc for .mly, ml-yacc for .grm, else yacc]
    #[arg(long, value_enum)]
    dialect: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Yacc,
    Ocamlyacc,
    MlYacc,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Lr {
    #[default]
    Lalr,
    Slr,
    Lr1,
}

impl From<Lr> for Method {
    fn from(method: Lr) -> Method {
        match method {
            Lr::Lalr => Method::Lalr,
            Lr::Slr => Method::Slr,
            Lr::Lr1 => Method::Lr1,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Transformation {
    LeftCorner,
    LeftFactor,
}

/// A grammar file, and what messages need to point into it.
struct Loaded<'a> {
    file: Specification<'a>,
    places: Places,
}

struct Places {
    sources: Sources,
    whole: Span,
}

impl Places {
    fn refuse(&self, problems: Vec<Problem>, console: &mut Console) -> Exit {
        self.show(&problems, Diagnostic::error, console);
        Exit(REJECTED)
    }

    fn show(&self, problems: &[Problem], make: fn(String) -> Diagnostic, console: &mut Console) {
        const MOST: usize = 100;
        for Problem { message, place, .. } in problems.iter().take(MOST) {
            console.show(make(message.clone()).at(self.whole.part(place.clone())), &self.sources);
        }
        if problems.len() > MOST {
            console
                .show(make(format!("{} more are not shown", problems.len() - MOST)), &self.sources);
        }
    }
}

impl Loaded<'_> {
    fn span(&self, production: ProductionId) -> Span {
        self.places.whole.part(self.file.place(production))
    }

    fn show(&self, diagnostic: Diagnostic, console: &mut Console) {
        console.show(diagnostic, &self.places.sources);
    }

    /// Refuses the file as a whole.
    fn refuse(&self, why: impl ToString, console: &mut Console) -> Exit {
        self.show(Diagnostic::error(why.to_string()).at(self.places.whole.part(0..0)), console);
        Exit(REJECTED)
    }

    fn automaton(&self, method: Method, console: &mut Console) -> Result<Automaton, Exit> {
        Automaton::new(&self.file.grammar, self.file.start, method)
            .map_err(|why| self.refuse(why, console))
    }

    fn warn_of_precedences(&self, console: &mut Console) {
        if let Some((id, _)) = self.file.grammar.productions().find(|it| it.1.level.is_some()) {
            let warning =
                Diagnostic::warning("precedences are ignored: they guide only LR parsers");
            self.show(warning.at(self.span(id)), console);
        }
    }
}

pub fn grammar(tool: &Tool, console: &mut Console) -> Result<(), Exit> {
    let (input, output) = match tool {
        Tool::Check(check::Check { input, .. }) | Tool::Parse(parse::Parse { input, .. }) => {
            (input, &None)
        }
        Tool::Transform { input, output, .. } | Tool::Generate { input, output, .. } => {
            (input, output)
        }
    };
    if output.as_ref().is_some_and(|output| files::is_same(output, &input.file)) {
        return Err(console.usage(Diagnostic::error("the output would overwrite the grammar")));
    }
    let dialect = input.dialect.map_or(Dialect::of(&input.file), |format| match format {
        Format::Yacc => Dialect::Yacc,
        Format::Ocamlyacc => Dialect::OcamlYacc,
        Format::MlYacc => Dialect::MlYacc,
    });
    let ((name, text), mut sources) =
        (files::read_one(&input.file, Sources::LIMIT, console)?, Sources::default());
    let places = Places { whole: sources.add(&name, &text).unwrap_or_default(), sources };
    let file =
        Specification::read(&text, dialect).map_err(|problems| places.refuse(problems, console))?;
    let loaded = Loaded { file, places };
    if !matches!(tool, Tool::Parse(_)) {
        loaded.places.show(&loaded.file.warnings, Diagnostic::warning, console);
    }
    let result = match tool {
        Tool::Check(options) => return check::check(&loaded, options, console),
        Tool::Parse(options) => return parse::parse(&loaded, options, console),
        Tool::Transform { by, .. } => transform(&loaded, by, console)?,
        Tool::Generate { method, .. } => loaded
            .file
            .generate((*method).into())
            .map_err(|problems| loaded.places.refuse(problems, console))?,
    };
    match output {
        Some(path) => files::write(path, result.as_bytes(), false, console),
        None => console.print(result),
    }
}

fn transform(
    loaded: &Loaded,
    by: &[Transformation],
    console: &mut Console,
) -> Result<String, Exit> {
    loaded.warn_of_precedences(console);
    let (typed, start) = loaded.file.grammar.typed(loaded.file.start);
    let transformed = by.iter().try_fold(typed, |typed, transformation| match transformation {
        Transformation::LeftCorner => typed.transform(left_corner),
        Transformation::LeftFactor => typed.transform(left_factor),
    });
    let typed = transformed.map_err(|why| loaded.refuse(why, console))?;
    let text = typed.to_yacc(start);
    if by.contains(&Transformation::LeftCorner)
        && let Err(why) = TopDown::untransformed(typed, start)
    {
        loaded.show(Diagnostic::warning(format!("left recursion remains: {why}")), console);
    }
    Ok(text)
}
