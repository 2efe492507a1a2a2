//! What programs ask of the kernel, and what they make of its answers.

use super::{MINICAML, WITHIN_NANOC, command, host, nanoc_run, running, transcript};
use crate::tools::{TARGETS, Target, expect, needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::fs;

const OWN_NAME: &str = "let () = print_string Sys.executable_name";

pub fn trials() -> Vec<Trial> {
    let name = |what: &str| format!("systems::{what}");
    let mut trials = vec![
        needing(TARGETS[0].runner(), name("ppc_asks_for_large_files"), asks_for_large_files),
        Trial::test(name("a_source_that_is_run_is_its_own_executable"), name_of_a_source),
        Trial::test(name("given_input_is_a_file"), given_input_is_a_file),
        Trial::test(name("the_count_ignores_the_environment"), count_ignores_environment),
    ];
    for target in &TARGETS {
        let name = name(&format!("executable_name::{}", target.name));
        trials.push(needing(target.runner(), name, || executable_name(target)));
    }
    if let Some(target) = host().filter(|_| cfg!(target_env = "gnu")) {
        trials.push(needing(&["strace"], name("every_error_has_a_text"), || error_texts(target)));
    }
    trials
}

/// qemu opens every file as a large one, so only its log shows what a kernel would be asked.
fn asks_for_large_files() -> Result<(), Failed> {
    let source = r#"let () = ignore (open_in "/dev/null", Sys.file_exists "/dev/null")"#;
    let executable = TARGETS[0].build(MINICAML, source)?;
    let log = transcript(command(&running(&TARGETS[0], &executable)).env("QEMU_STRACE", "1"))?;
    let has_call = |start, flag| log.lines().any(|it| it.contains(start) && it.contains(flag));
    if has_call(" open(\"/dev/null\"", "O_LARGEFILE") && has_call(" stat64(", "/dev/null") {
        Ok(())
    } else {
        Err(log.into())
    }
}

fn executable_name(target: &Target) -> Result<(), Failed> {
    let (executable, folder) = (target.build(MINICAML, OWN_NAME)?, tempfile::tempdir()?);
    std::os::unix::fs::symlink(&executable, folder.path().join("link"))?;
    let found = succeed(command(&running(target, "./link".as_ref())).current_dir(&folder))?;
    expect(&found, executable.canonicalize()?.to_str().unwrap())
}

fn name_of_a_source() -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("name.ml"), OWN_NAME)?;
    let usual = [&[][..], &["--to", "ppc"]];
    for flags in WITHIN_NANOC.map(|it| it.1).into_iter().chain(usual) {
        let mut run = command(&[super::NANOC, "run", "./name.ml"]);
        expect(&succeed(run.args(flags).current_dir(&folder))?, "./name.ml")?;
    }
    Ok(())
}

fn given_input_is_a_file() -> Result<(), Failed> {
    let source = "let () = seek_in stdin 4; print_string (read_line ()); \
        seek_in stdin 0; print_string (read_line ()); print_int (in_channel_length stdin)";
    for flags in WITHIN_NANOC.map(|it| it.1).into_iter().chain([&[][..]]) {
        let done = nanoc::capture(&nanoc_run(flags, source)[1..], "one\ntwo\n");
        expect(&(done.output + &done.errors), "twoone8")?;
    }
    Ok(())
}

fn count_ignores_environment() -> Result<(), Failed> {
    let words = nanoc_run(&["--to", "ppc", "--stats"], "let () = print_int 1");
    let bare = transcript(command(&words).env_clear())?;
    expect(&transcript(command(&words).env("NANOC_STACK", "1M"))?, &bare)
}

/// The oracle is the C library, whose texts OCaml passes on.
fn error_texts(target: &Target) -> Result<(), Failed> {
    const ONLY_ON_POWERPC: i32 = 58;
    let source = r#"let () = try Sys.remove "" with Sys_error why -> print_string why"#;
    let executable = target.build(MINICAML, source)?;
    for number in (1..=135).filter(|&it| it != ONLY_ON_POWERPC) {
        let fault = format!("inject=unlink:error={number}");
        let mut traced = command(&["strace", "-e", "trace=unlink", "-e", &fault]);
        let found = succeed(traced.arg(&executable))?;
        let expected = std::io::Error::from_raw_os_error(number);
        expect(&format!("{found} (os error {number})"), &format!(": {expected}"))?;
    }
    Ok(())
}
