//! Random Mini-Caml programs print what OCaml prints, in the evaluators and on every machine.
//!
//! A failure shows a shrunk program.
//! With 31-bit integers the oracle is the simulator at `-O0`, or the command in `NANOC_OCAML_31`.

mod generate;
mod shrink;

use crate::tools::{TARGETS, needing};
use libtest_mimic::{Failed, Trial};
use nanoc::framework::{Language, Program};
use std::collections::BTreeSet;
use std::process::Command;

const EVALUATORS: [&[&str]; 3] =
    [&["--to", "minicaml", "-O0"], &["--to", "cps"], &["--to", "closed", "--verify"]];
const LEVELS: [&[&str]; 4] = [&["-O0"], &["-O1"], &["-O2"], &["--nursery", "512"]];

/// Nothing if OCaml refuses the program.
fn ocaml(command: &str, source: &str) -> Option<String> {
    let file = tempfile::Builder::new().prefix("random").suffix(".ml").tempfile().unwrap();
    std::fs::write(&file, source).unwrap();
    let mut words = command.split(' ');
    let done = Command::new(words.next()?).args(words).arg(file.path()).output().unwrap();
    done.status.success().then(|| String::from_utf8_lossy(&done.stdout).into_owned())
}

fn nanoc(flags: &[&str], source: &str) -> String {
    let done = nanoc::capture(
        &[&["run", "--lang", "minicaml", "--error-format", "short"], flags].concat(),
        source,
    );
    match done.status {
        0 => done.output,
        status => format!(
            "{}[status {status}] {}",
            done.output,
            done.errors.lines().last().unwrap_or_default()
        ),
    }
}

fn expected(is_narrow: bool, source: &str) -> Option<String> {
    match (is_narrow, std::env::var("NANOC_OCAML_31")) {
        (false, _) => ocaml("ocaml -w -a", source),
        (true, Ok(command)) => ocaml(&command, source),
        (true, Err(_)) => Some(nanoc(&["--to", "ppc", "--engine", "sim", "-O0"], source))
            .filter(|it| !it.contains("[status 1]")),
    }
}

/// A long run has time for only one evaluator for each program, and one level on each machine.
fn compare(seed: u64, is_thorough: bool) -> Result<(), Failed> {
    let (program, mut random) = (generate::program(seed), fastrand::Rng::with_seed(seed));
    let mut some = |all: &[&'static [&'static str]]| {
        random.choose_multiple(all.iter().copied(), if is_thorough { all.len() } else { 1 })
    };
    let mut ways: Vec<(bool, Vec<&str>)> =
        some(&EVALUATORS).into_iter().map(|it| (false, it.to_vec())).collect();
    for target in &TARGETS {
        ways.extend(
            some(&LEVELS)
                .into_iter()
                .map(|level| (target.bits == 32, [&["--to", target.name], level].concat())),
        );
    }
    let source = program.to_string();
    let wanted = [false, true].map(|is_narrow| expected(is_narrow, &source));
    for (is_narrow, flags) in ways {
        if &nanoc(&flags, &source)
            != wanted[usize::from(is_narrow)]
                .as_ref()
                .ok_or_else(|| format!("this was refused:\n{source}"))?
        {
            let small = shrink::shrink(program, &|it| {
                expected(is_narrow, it).is_some_and(|wanted| wanted != nanoc(&flags, it))
            });
            let (found, wanted) =
                (nanoc(&flags, &small), expected(is_narrow, &small).unwrap_or_default());
            return Err(format!(
                "{small}\nwith {flags:?} prints {found:?}\nrather than {wanted:?}"
            )
            .into());
        }
    }
    Ok(())
}

/// Each layer with constructs of its own has one in the first programs.
fn covers_every_layer() -> Result<(), Failed> {
    let mut used = BTreeSet::new();
    for seed in 0..40 {
        let mut program = Program::new(Language::named("minicaml")?);
        program.parse("random.ml", &generate::program(seed).to_string())?;
        let ron = program.to_ron();
        used.extend(
            ron.split("class: \"").skip(1).filter_map(|it| Some(it.split_once('.')?.0.to_owned())),
        );
    }
    let description = nanoc::capture(&["langs", "minicaml"], "").output;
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
    // Mini-Caml has these only as what its definitions and handlers are lowered to.
    if missing == ["exception", "let", "letrec"] {
        Ok(())
    } else {
        Err(format!("no program uses {missing:?}").into())
    }
}

fn shrinks() -> Result<(), Failed> {
    let fails = |source: &str| {
        source.contains("Lazy.force")
            && nanoc::capture(&["check", "--lang", "minicaml"], source).status == 0
    };
    let program =
        (0..).map(generate::program).find(|it| fails(&it.to_string())).ok_or("none fails")?;
    let (before, prelude) = (program.to_string().len(), include_str!("prelude.ml").len());
    let small = shrink::shrink(program, &fails);
    assert!(
        fails(&small) && small.len() - prelude < 1500 && before - prelude > 4000,
        "{before}: {small}"
    );
    Ok(())
}

pub fn trials() -> Vec<Trial> {
    let tools =
        [&["ocaml"][..], &TARGETS.iter().flat_map(|it| it.runner()).copied().collect::<Vec<_>>()]
            .concat();
    let one =
        |seed: u64| needing(&tools, format!("random::{seed}"), move || compare(seed, seed < 1000));
    let seeds = crate::tools::seeds(10).map(one);
    seeds
        .chain([
            Trial::test("random::covers_every_layer", covers_every_layer),
            Trial::test("random::shrinks", shrinks),
        ])
        .collect()
}
