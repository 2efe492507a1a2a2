//! Programs, and nanoc itself, on real kernels and processors.

mod children;
mod kernel;
mod launching;
mod memory;
mod processors;
mod scripts;

use crate::tools::{TARGETS, Target, needing};
use libtest_mimic::{Failed, Trial};
use std::path::Path;
use std::process::Command;

const NANOC: &str = env!("CARGO_BIN_EXE_nanoc");
const MINICAML: &[&str] = &["--lang", "minicaml"];

/// The flags of `nanoc run` for the ways in which nanoc itself runs the program, with their names.
const WITHIN_NANOC: [(&str, &[&str]); 3] = [
    ("evaluator", &["--to", "cps"]),
    ("ppc::simulator", &["--to", "ppc", "--engine", "sim"]),
    ("ppc64le::simulator", &["--to", "ppc64le", "--engine", "sim"]),
];

pub fn trials() -> Vec<Trial> {
    let all = [
        children::trials,
        kernel::trials,
        launching::trials,
        memory::trials,
        processors::trials,
        scripts::trials,
    ];
    all.iter().flat_map(|trials| trials()).collect()
}

/// The machine that the host is, if any.
fn host() -> Option<&'static Target> {
    TARGETS.iter().find(|target| target.emulator.is_empty())
}

/// The words that run an executable.
fn running<'a>(target: &Target, executable: &'a Path) -> Vec<&'a str> {
    [target.emulator, &[executable.to_str().unwrap()]].concat()
}

/// The words that run a source through `nanoc run`.
fn nanoc_run<'a>(flags: &[&'a str], source: &'a str) -> Vec<&'a str> {
    [&[NANOC, "run"], MINICAML, flags, &["-e", source]].concat()
}

fn command(words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).env_remove("NANOC_STACK");
    command
}

/// The output and the errors of a command, and how it ended unless that was well.
fn transcript(command: &mut Command) -> Result<String, Failed> {
    let done = command.output()?;
    let mut text = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    if !done.status.success() {
        text += &done.status.to_string();
    }
    Ok(text)
}

/// Words that run a command after a script, with mounts that no other process sees.
fn with_own_mounts(script: &str) -> [&str; 7] {
    ["unshare", "--map-root-user", "--mount", "sh", "-ec", script, "sh"]
}

/// Many containers forbid mounts. The test is then listed as ignored, even in CI.
fn needing_mounts(
    tools: &[&str],
    name: String,
    test: impl FnOnce() -> Result<(), Failed> + Send + 'static,
) -> Trial {
    static ARE_ALLOWED: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        let done = command(&with_own_mounts("mount -t tmpfs none /proc")).output();
        done.is_ok_and(|it| it.status.success())
    });
    if *ARE_ALLOWED {
        needing(tools, name, test)
    } else {
        Trial::test(format!("{name} (needs a mount namespace)"), test).with_ignored_flag(true)
    }
}
