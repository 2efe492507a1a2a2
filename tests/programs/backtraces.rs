//! With `-g`, backtraces have the lines of the program's own source that `ocamlopt` gives.
//!
//! `tests/backtraces/NAME.out` is what `ocamlopt -g` makes of `NAME.ml`, without the lines for its
//! library. With `NANOC_UPDATE` set, the tests write those files anew.

use crate::tools::{STRESS, TARGETS, Target, expect, needing, programs, succeed};
use libtest_mimic::{Failed, Trial};
use std::path::Path;
use std::process::Command;

const OCAML: &[&str] = &["ocamlopt"];

const UNCAUGHT: &str = "let rec fail n = if n = 0 then raise Not_found else 1 + fail (n - 1)
let () = print_int (fail 1)";

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for program in programs(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/backtraces")) {
        let name = |way| format!("backtraces::{}::{way}", program.file_stem().unwrap().display());
        let own = program.clone();
        trials.push(needing(OCAML, name("ocaml"), move || in_ocaml(&own)));
        for target in &TARGETS {
            let own = program.clone();
            trials
                .push(needing(target.runner(), name(target.name), move || in_nanoc(&own, target)));
        }
    }
    let name = "backtraces::need_the_flag_and_the_variable".into();
    trials.push(needing(TARGETS[2].runner(), name, need_the_flag_and_the_variable));
    trials
}

/// Runs a command in a folder that has the program, and keeps the lines that must agree.
fn transcript(command: &mut Command, folder: &Path) -> Result<String, Failed> {
    let done = command.env("OCAMLRUNPARAM", "b").current_dir(folder).output()?;
    let text = String::from_utf8([done.stdout, done.stderr].concat())?;
    let own = text.lines().filter(|line| !line.contains(" Stdlib"));
    Ok(own.map(|line| format!("{line}\n")).collect::<String>() + &format!("{}\n", done.status))
}

fn staged(program: &Path) -> Result<tempfile::TempDir, Failed> {
    let folder = tempfile::tempdir()?;
    std::fs::copy(program, folder.path().join("main.ml"))?;
    Ok(folder)
}

fn in_ocaml(program: &Path) -> Result<(), Failed> {
    let (folder, expected) = (staged(program)?, program.with_extension("out"));
    let flags = ["-g", "-w", "-a", "-inline", "0", "main.ml", "-o", "main"];
    succeed(Command::new(OCAML[0]).args(flags).current_dir(&folder))?;
    let found = transcript(&mut Command::new(folder.path().join("main")), folder.path())?;
    if std::env::var_os("NANOC_UPDATE").is_some() {
        std::fs::write(&expected, &found)?;
    }
    expect(&found, &std::fs::read_to_string(expected)?)
}

fn in_nanoc(program: &Path, target: &Target) -> Result<(), Failed> {
    let (folder, expected) = (staged(program)?, program.with_extension("out"));
    [&["-O0"][..], STRESS[0]].iter().try_for_each(|way| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nanoc"));
        command.args(["run", "-g", "--to", target.name, "main.ml"]).args(*way);
        expect(&transcript(&mut command, folder.path())?, &std::fs::read_to_string(&expected)?)
    })
}

fn need_the_flag_and_the_variable() -> Result<(), Failed> {
    let errors = |flags: &[&str], options: &str| -> Result<String, Failed> {
        let executable = TARGETS[2].build(&[flags, &["--lang", "minicaml"]].concat(), UNCAUGHT)?;
        let words = [TARGETS[2].emulator, &[executable.to_str().unwrap()]].concat();
        let done =
            Command::new(words[0]).args(&words[1..]).env("OCAMLRUNPARAM", options).output()?;
        Ok(String::from_utf8(done.stderr)?)
    };
    let bare = "Fatal error: exception Not_found\n";
    expect(&errors(&[], "b")?, bare)?;
    expect(&errors(&["-g"], "s=4k")?, bare)?;
    expect(&errors(&["-g"], "b=0")?, bare)?;
    let full = errors(&["-g"], "s=4k,b")?;
    if full.ends_with("line 2, characters 19-27\n") { Ok(()) } else { Err(full.into()) }
}
