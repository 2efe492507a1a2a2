//! `nanoc grammar check`.

use super::{Input, Loaded, conflicts, json};
use crate::console::{Console, Exit, REJECTED};
use clap::{Args, ValueEnum};
use nanoc_core::{Diagnostic, Severity, count};
use nanoc_syntax::{Explainer, Grammar, Method};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub(super) input: Input,
    /// The class of grammars to check for [default: lalr, or ll with -k]
    #[arg(long, value_enum)]
    method: Option<Class>,
    /// Tokens of lookahead, for LL(k)
    #[arg(short = 'k', value_parser = clap::value_parser!(u8).range(1..=Grammar::MOST_LOOKAHEAD as i64))]
    lookahead: Option<u8>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: Form,
    /// Also print the rules, and each state with its items and actions
    #[arg(long, conflicts_with_all = ["format", "lookahead"])]
    report: bool,
    /// How many configurations the search for an ambiguity may look at, for each conflict
    #[arg(long, value_name = "N", default_value_t = Explainer::BUDGET as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=50_000_000))]
    budget: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Class {
    Lalr,
    Slr,
    Lr1,
    Ll,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Form {
    #[default]
    Text,
    Json,
}

pub(super) fn check(loaded: &Loaded, options: &Check, console: &mut Console) -> Result<(), Exit> {
    let (method, class) = match (options.method, options.lookahead) {
        (Some(Class::Ll), k) | (None, k @ Some(_)) if !options.report => {
            return check_ll(loaded, k.unwrap_or(1).into(), options.format, console);
        }
        (None | Some(Class::Lalr), None) => (Method::Lalr, "LALR(1)"),
        (Some(Class::Slr), None) => (Method::Slr, "SLR(1)"),
        (Some(Class::Lr1), None) => (Method::Lr1, "LR(1)"),
        _ => {
            return Err(console.usage(Diagnostic::error(
                "`-k` is only for `--method ll`, and `--report` only for the others",
            )));
        }
    };
    console.progress.begin("build the automaton");
    let (file, automaton) = (&loaded.file, loaded.automaton(method, console)?);
    console.progress.begin("explain conflicts");
    let counts = [true, false]
        .map(|shifts| automaton.conflicts().filter(|it| it.rival_shifts == shifts).count());
    let expected = [file.expected_shift_reduce, file.expected_reduce_reduce];
    if options.report {
        console.print(automaton.report() + "\n")?;
    }
    let explainer = || Explainer::new(&automaton, options.budget as usize);
    if options.format == Form::Json {
        json::conflicts(&file.grammar, &automaton, counts, explainer(), console)?;
    } else if counts != expected {
        let severities = [0, 1]
            .map(|it| if counts[it] > expected[it] { Severity::Error } else { Severity::Warning });
        conflicts::explain(loaded, &automaton, explainer(), severities, console);
    }
    for production in automaton.never_reduced().into_iter().take(100) {
        let warning = Diagnostic::warning("this rule is never used: it loses every conflict");
        loaded.show(warning.at(loaded.span(production)), console);
    }
    if options.format == Form::Text {
        let tally = |(index, kind): (usize, &str)| match (counts[index], expected[index]) {
            (0, 0) => String::new(),
            (found, 0) => format!(", {}", count(found, &format!("{kind} conflict"))),
            (found, wanted) => {
                format!(", {} ({wanted} expected)", count(found, &format!("{kind} conflict")))
            }
        };
        let tallies: String =
            ["shift/reduce", "reduce/reduce"].into_iter().enumerate().map(tally).collect();
        let tallies = if tallies.is_empty() { ", no conflicts" } else { &tallies };
        console
            .print(format!("{class}: {}{tallies}\n", count(automaton.state_count(), "state")))?;
    }
    if counts[0] > expected[0] || counts[1] > expected[1] { Err(Exit(REJECTED)) } else { Ok(()) }
}

fn check_ll(loaded: &Loaded, k: usize, form: Form, console: &mut Console) -> Result<(), Exit> {
    let grammar = &loaded.file.grammar;
    let overlaps =
        grammar.overlaps(loaded.file.start, k).map_err(|why| loaded.refuse(why, console))?;
    if form == Form::Json {
        json::overlaps(grammar, k, &overlaps, console)?;
    } else {
        conflicts::explain_overlaps(loaded, &overlaps, console);
        let tally = if overlaps.is_empty() {
            "no conflicts".to_owned()
        } else {
            count(overlaps.len(), "conflict")
        };
        console.print(format!("LL({k}): {tally}\n"))?;
    }
    if overlaps.is_empty() { Ok(()) } else { Err(Exit(REJECTED)) }
}
