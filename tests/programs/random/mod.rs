//! Random Mini-Caml programs print what OCaml prints, in the evaluators and on every machine.
//!
//! The programs come from `forms.txt` and the library's types. A failure shows a shrunk program.
//! With 31-bit integers the oracle is the command in `NANOC_OCAML_31`, or else nanoc at `-O0`.
//! `bulk.rs` has the long runs, and the script `reach` lists what the programs leave untried.

mod bulk;
mod forms;
mod generate;
mod library;
mod oracle;
mod prelude;
mod process;
mod shrink;
mod tree;
mod types;
mod ways;

use crate::tools::{TARGETS, needing, seed_range, seeds};
use libtest_mimic::{Failed, Trial};
use nanoc::framework::{Language, Program};
use oracle::Oracle;
use std::collections::BTreeSet;
use tree::Tree;
use ways::Way;

/// How many tests share the calls of the library.
const LIBRARY_PARTS: usize = 6;

pub fn trials() -> Vec<Trial> {
    let runners = TARGETS.iter().flat_map(|it| it.runner());
    let tools: Vec<&str> = runners.copied().chain(oracle::TOOLS).collect();
    let mut trials = vec![
        Trial::test("random::covers_every_layer", covers_every_layer),
        Trial::test("random::draws_every_library_value", draws_every_library_value),
        Trial::test("random::every_rule_names_a_value", every_rule_names_a_value),
        Trial::test("random::shrinks", shrinks),
    ];
    for seed in seeds(24) {
        let test = move || compare(generate::program(seed), Way::several(seed));
        trials.push(needing(&tools, format!("random::{seed}"), test));
    }
    for part in 0..LIBRARY_PARTS {
        trials.push(needing(&tools, format!("random::calls::{part}"), move || calls_agree(part)));
    }
    if let Ok(seeds) = std::env::var("NANOC_BULK") {
        trials.push(needing(&tools, "random::bulk".into(), move || bulk::run(seed_range(&seeds)?)));
    }
    if let Ok(seed) = std::env::var("NANOC_SHRINK") {
        let test = move || bulk::shrink_one(seed.parse()?);
        trials.push(needing(&tools, "random::shrink_one".into(), test));
    }
    if let Ok(seeds) = std::env::var("NANOC_WRITE") {
        trials.push(Trial::test("random::write", move || bulk::write(seed_range(&seeds)?)));
    }
    trials
}

fn compare(program: Tree, ways: Vec<Way>) -> Result<(), Failed> {
    let source = program.source();
    for bits in [64, 32] {
        let ways: Vec<&Way> = ways.iter().filter(|it| it.bits() == bits).collect();
        if ways.is_empty() {
            continue;
        }
        let oracle = Oracle::of(bits);
        let expected = (oracle.answer(&source))
            .map_err(|why| format!("{source}\n{} has no answer: {why}", oracle.name()))?;
        if let Some(way) = ways.iter().find(|it| it.difference(&source, &expected).is_some()) {
            return Err(way.shrunk(program).into());
        }
    }
    Ok(())
}

/// Every call of the library is made once, however rarely a program draws it.
fn calls_agree(part: usize) -> Result<(), Failed> {
    let calls = library::CALLS.iter().zip(0..).skip(part).step_by(LIBRARY_PARTS);
    let steps = calls.filter_map(|(call, seed)| generate::step_that_calls(call, seed));
    let wide: Vec<_> = TARGETS.iter().filter(|it| it.bits == 64).collect();
    compare(Tree::Program(steps.collect()), vec![Way::on(wide[part % wide.len()], "--verify")])
}

fn draws_every_library_value() -> Result<(), Failed> {
    let is_drawn = |value: &library::Value| {
        let mut calls = library::CALLS.iter().filter(|it| it.name == value.name).peekable();
        calls.peek().is_some() && calls.all(|it| generate::step_that_calls(it, 0).is_some())
    };
    let missing = library::VALUES.iter().filter(|it| !it.is_excluded() && !is_drawn(it));
    let missing: Vec<&str> = missing.map(|it| it.name.as_str()).collect();
    let excluded = library::VALUES.iter().filter(|it| it.is_excluded()).count();
    println!("{excluded} of {} values are excluded", library::VALUES.len());
    if missing.is_empty() {
        return Ok(());
    }
    Err(format!("give forms.txt the types of these, or library.txt a rule: {missing:?}").into())
}

/// This also shows that the reference was read.
fn every_rule_names_a_value() -> Result<(), Failed> {
    let patterns = library::RULES.iter().flat_map(|it| &it.names);
    let is_used = |pattern| library::VALUES.iter().any(|it| library::covers(pattern, &it.name));
    let unused: Vec<_> = patterns.filter(|it| !is_used(it)).collect();
    if unused.is_empty() { Ok(()) } else { Err(format!("the library has no {unused:?}").into()) }
}

/// Each layer with constructs of its own has one in the first programs.
fn covers_every_layer() -> Result<(), Failed> {
    let mut used = BTreeSet::new();
    for seed in 0..100 {
        let mut program = Program::new(Language::named("ocaml")?);
        program.parse("random.ml", &generate::program(seed).source())?;
        let ron = program.to_ron();
        used.extend(
            ron.split("class: \"").skip(1).filter_map(|it| Some(it.split_once('.')?.0.to_owned())),
        );
    }
    let description = nanoc::capture(&["langs", "ocaml"], "").output;
    let rows = description
        .split("Constructs:\n")
        .nth(1)
        .ok_or("no constructs")?
        .lines()
        .take_while(|it| !it.is_empty());
    let missing: Vec<&str> = rows
        .filter_map(|it| it.split_whitespace().next())
        .filter(|it| !used.contains(*it))
        .collect();
    // OCaml refuses any extension node, and only the checker makes what `private-row` has. The next
    // three are what definitions and handlers are lowered to, and the library has the other types.
    let unwritten = "extension-node private-row exception let letrec \
                     typedcharacter typedstring typedunit";
    if BTreeSet::from_iter(missing.iter().copied()) == unwritten.split(' ').collect() {
        Ok(())
    } else {
        Err(format!("no program uses {missing:?}").into())
    }
}

fn shrinks() -> Result<(), Failed> {
    let fails = |source: &str| {
        source.contains("List.rev ")
            && nanoc::capture(&["check", "--lang", "ocaml"], source).status == 0
    };
    let program =
        (0..).map(generate::program).find(|it| fails(&it.source())).ok_or("none fails")?;
    let before = program.length();
    let small = shrink::shrink(program, &fails);
    assert!(fails(&small.source()) && small.length() < before / 5, "{before}: {}", small.text());
    Ok(())
}
