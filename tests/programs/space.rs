//! No optimisation keeps a value alive longer than `-O0` does. Each program of `tests/space/` follows
//! `prelude.ml`, and has the same peak memory for a long stream as for a short one, at every level.

use crate::tools::{TARGETS, Target, expect, needing, programs};
use libtest_mimic::{Failed, Trial};
use std::path::Path;
use std::process::Command;

/// What the peak may grow by. A leak takes over 30 bytes for each element, so several times this.
const KILOBYTES: u64 = 12_000;
const ELEMENTS: u32 = 1_500_000;
/// In the evaluator, an element is larger and slower.
const EVALUATED: u32 = 200_000;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for path in programs("tests/space").into_iter().filter(|it| !it.ends_with("prelude.ml")) {
        let name = |way| format!("{}::{way}", path.display());
        for target in &TARGETS {
            let (tools, path) = ([target.runner(), &["time"]].concat(), path.clone());
            trials.push(needing(&tools, name(target.name), move || on_machine(&path, target)));
        }
        trials.push(needing(&["time"], name("evaluator"), move || evaluated(&path)));
    }
    trials
}

fn source(path: &Path) -> Result<String, Failed> {
    Ok(include_str!("../space/prelude.ml").to_owned() + &std::fs::read_to_string(path)?)
}

fn on_machine(path: &Path, target: &Target) -> Result<(), Failed> {
    ["-O0", "-O1", "-O2"].iter().try_for_each(|level| {
        let executable = target.build(&["--lang", "minicaml", level], &source(path)?)?;
        is_bounded(&[target.emulator, &[executable.to_str().unwrap()]].concat(), ELEMENTS)
            .map_err(|why| format!("at {level}: {}", why.message().unwrap_or_default()).into())
    })
}

fn evaluated(path: &Path) -> Result<(), Failed> {
    let (nanoc, source) = (env!("CARGO_BIN_EXE_nanoc"), source(path)?);
    is_bounded(&[nanoc, "run", "--lang", "minicaml", "--to", "cps", "-e", &source, "--"], EVALUATED)
}

fn is_bounded(command: &[&str], elements: u32) -> Result<(), Failed> {
    let peak = |elements: u32| -> Result<u64, Failed> {
        let mut timed = Command::new("time");
        let done = timed.args(["-f", "%M"]).args(command).arg(elements.to_string()).output()?;
        expect(&String::from_utf8(done.stdout)?, "done")?;
        Ok(String::from_utf8(done.stderr)?.trim().parse()?)
    };
    match [peak(5)?, peak(elements)?] {
        [short, long] if long < short + KILOBYTES => Ok(()),
        [short, long] => Err(format!("the peak grew from {short} KB to {long} KB").into()),
    }
}
