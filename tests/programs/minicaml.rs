//! Runs the programs of `tests/minicaml/` and `tests/ocaml/`, and the rows of `tests/cases/minicaml.tsv`
//! and `tests/ocaml/*.tsv`.
//!
//! Beside `NAME.ml`, `NAME.out` is what OCaml prints, `NAME.in` the input, `NAME.exit` a status other
//! than zero, and `NAME.line` the line that OCaml blames. `*_31.ml` and `*_64.ml` need that width.

use crate::tools::{Ended, STRESS, TARGETS, Target, each_dump, needing, programs};
use libtest_mimic::{Failed, Trial};
use nanoc::capture;
use std::path::{Path, PathBuf};
use std::process::Command;

fn beside(path: &Path, extension: &str) -> String {
    std::fs::read_to_string(path.with_extension(extension)).unwrap_or_default()
}

fn judge(path: &Path, done: Ended) -> Result<(), Failed> {
    let status = beside(path, "exit").trim().parse().unwrap_or(0);
    if (done.status, &done.output) == (status, &beside(path, "out")) {
        Ok(())
    } else {
        Err(format!("{done:?}").into())
    }
}

fn run(path: &Path, flags: &[&str]) -> Result<(), Failed> {
    let done = capture(&[&["run", path.to_str().unwrap()], flags].concat(), &beside(path, "in"));
    judge(path, Ended { status: done.status, output: done.output, errors: done.errors })
        .map_err(|why| format!("with {flags:?}: {}", why.message().unwrap_or_default()).into())
}

fn blames(path: &Path, severity: &str, status: u8) -> Result<(), Failed> {
    let done = capture(&["check", "--error-format", "short", path.to_str().unwrap()], "");
    let place = format!("{}:{}:", path.display(), beside(path, "line").trim());
    let first = done.errors.lines().find(|line| line.contains(severity));
    if done.status == status && first.is_some_and(|it| it.starts_with(&place)) {
        Ok(())
    } else {
        Err(done.errors.into())
    }
}

fn on_machine(path: PathBuf, target: &'static Target) -> Vec<Trial> {
    let name = |way| format!("{}::{}::{way}", path.display(), target.name);
    let ways: [&[&str]; 5] =
        [&["-O0", "--stress", "3"], &["-O1"], &["--verify"], STRESS[0], STRESS[1]];
    let (same, again) = (path.clone(), path.clone());
    let mut trials = vec![
        needing(target.runner(), name("levels"), move || {
            ways.iter().try_for_each(|way| run(&same, &[&["--to", target.name], *way].concat()))
        }),
        needing(&target.all_tools(), name("assembled"), move || {
            let assembly = capture(&["--to", target.name, again.to_str().unwrap()], "").output;
            judge(&again, target.assemble_and_run(&assembly, &beside(&again, "in"))?)
        }),
    ];
    if target.is_simulated {
        trials.push(Trial::test(name("simulator"), move || {
            run(&path, &["--to", target.name, "--engine", "sim"])
        }));
    }
    trials
}

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    let folders = ["minicaml/core", "minicaml/modules", "minicaml/warn", "ocaml"];
    for path in folders.iter().flat_map(|it| programs(&format!("tests/{it}"))) {
        let suits =
            |bits| !path.to_str().unwrap().ends_with(if bits == 32 { "_64.ml" } else { "_31.ml" });
        trials.extend(
            TARGETS.iter().filter(|it| suits(it.bits)).flat_map(|it| on_machine(path.clone(), it)),
        );
        if suits(64) {
            let (program, seed) = (path.clone(), trials.len());
            trials.push(Trial::test(format!("{}::dumps", path.display()), move || {
                each_dump(&[program.to_str().unwrap()], seed, |dump| {
                    let done = capture(&["run", "-O0", dump], &beside(&program, "in"));
                    judge(
                        &program,
                        Ended { status: done.status, output: done.output, errors: done.errors },
                    )
                })
            }));
            trials.push(Trial::test(format!("{}::evaluator", path.display()), move || {
                let own = if path.starts_with("tests/ocaml") { "ocaml" } else { "minicaml" };
                ["-O0", "-O2"].iter().try_for_each(|level| run(&path, &["--to", own, level]))
            }));
        }
    }
    for (folder, severity, status) in [("reject", " error: ", 1), ("warn", " warning: ", 0)] {
        for path in programs(&format!("tests/minicaml/{folder}")) {
            trials.push(Trial::test(format!("{}::line", path.display()), move || {
                blames(&path, severity, status)
            }));
        }
    }
    trials.extend(rows(Path::new("tests/cases/minicaml.tsv"), "minicaml"));
    let files = std::fs::read_dir("tests/ocaml").unwrap().map(|it| it.unwrap().path());
    trials.extend(
        files.filter(|it| it.extension().unwrap() == "tsv").flat_map(|it| rows(&it, "ocaml")),
    );
    trials.extend(TARGETS.iter().map(|target| {
        needing(target.runner(), format!("benchmarks::{}", target.name), move || benchmarks(target))
    }));
    trials
}

/// Each row is a program, its status and what it prints.
fn rows(table: &Path, language: &'static str) -> Vec<Trial> {
    let (text, mut trials) = (&*std::fs::read_to_string(table).unwrap().leak(), Vec::new());
    for (number, line) in (1..).zip(text.lines()).skip(1) {
        let name = format!("{}:{number}", table.file_stem().unwrap().display());
        let [source, status, output] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("row {name} is malformed")
        };
        trials.push(Trial::test(name.clone(), move || row(language, source, status, output)));
        trials.push(needing(&["ocaml"], name + "::oracle", move || oracle(source, status, output)));
    }
    trials
}

fn row(language: &str, source: &str, status: &str, output: &str) -> Result<(), Failed> {
    let simulated = STRESS.map(|stress| [&["--to", "ppc", "--engine", "sim"], stress].concat());
    for flags in [&["--to", language, "-O0"][..], &simulated[0], &simulated[1]] {
        let done = capture(&[&["run", "--verify", "--lang", language], flags].concat(), source);
        if (done.status.to_string().as_str(), done.output.as_str()) != (status, output) {
            return Err(format!("`{source}` gave {done:?}").into());
        }
    }
    Ok(())
}

/// The row says what OCaml does.
fn oracle(source: &str, status: &str, output: &str) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("row.ml"), source)?;
    let done = Command::new("ocaml").arg("row.ml").current_dir(&folder).output()?;
    let agrees = if status == "0" {
        done.status.success() && done.stdout == output.as_bytes()
    } else {
        let has_raised = String::from_utf8_lossy(&done.stderr).contains("Exception:");
        let is_refusal_expected = status == "1";
        !(done.status.success() || has_raised && is_refusal_expected)
    };
    if agrees { Ok(()) } else { Err(format!("OCaml gave {done:?}").into()) }
}

/// The programs of the benchmark are right at their small sizes.
fn benchmarks(target: &Target) -> Result<(), Failed> {
    for line in include_str!("../../benches/programs/sizes.tsv").lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let path = format!("benches/programs/{}.ml", cells[0]);
        // A collection at every allocation takes too long on an emulated machine.
        let stresses = &STRESS[usize::from(!target.emulator.is_empty())..];
        for &stress in [&[][..]].iter().chain(stresses) {
            let flags = [&["run", "--to", target.name, &path], stress, &["--", cells[1]]].concat();
            let done = capture(&flags, "");
            if done.output != beside(Path::new(&path), "small.out") {
                return Err(format!("{flags:?} gave {done:?}").into());
            }
        }
    }
    Ok(())
}
