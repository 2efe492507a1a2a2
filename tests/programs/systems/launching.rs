//! `nanoc run` on systems that hinder running a program from memory.

use super::{command, host, nanoc_run, needing_mounts, transcript, with_own_mounts};
use crate::tools::{TARGETS, expect, needing};
use libtest_mimic::{Failed, Trial};
use std::os::unix::process::ExitStatusExt;

const GREETING: &str = r#"let () = print_string (Sys.getenv "WORD" ^ Sys.argv.(1)); exit 3"#;
const WITHOUT_PROC: &str = "mount -t tmpfs none /proc; exec \"$@\"";

const REFUSED: &[&str] = &["-e", "inject=memfd_create:error=EACCES"];
const NOT_EXECUTABLE: &[&str] = &["-e", "inject=execve:error=EACCES:when=1"];

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    let native = host().map(|_| ("native", &[][..], &[][..]));
    let emulated = ("qemu", &["--to", "ppc", "--engine", "qemu"][..], TARGETS[0].runner());
    for (way, flags, tools) in native.into_iter().chain([emulated]) {
        let name = |what| format!("systems::launching::{what}::{way}");
        let with_strace = [tools, &["strace"]].concat();
        trials.push(needing(&with_strace, name("without_memory_files"), || {
            greets(&traced(REFUSED), flags)
        }));
        trials.push(needing_mounts(tools, name("without_proc"), || {
            greets(&with_own_mounts(WITHOUT_PROC), flags)
        }));
        trials.push(needing_mounts(&with_strace, name("without_either"), || {
            greets(&[&with_own_mounts(WITHOUT_PROC), &traced(REFUSED)[..]].concat(), flags)
        }));
    }
    if host().is_some() {
        let name = |what| format!("systems::launching::{what}");
        trials.push(needing(&["strace"], name("memory_files_do_not_run"), || {
            greets(&traced(NOT_EXECUTABLE), &[])
        }));
        trials.push(needing_mounts(&["strace"], name("nothing_runs"), nothing_runs));
        trials.push(needing_mounts(&[], name("a_closed_pipe_ends_it_without_proc"), closed_pipe));
    }
    trials
}

fn traced(fault: &[&'static str]) -> Vec<&'static str> {
    [&["strace", "-o", "/dev/null"], fault].concat()
}

/// The program gets its argument and its environment, gives its status, and leaves no file.
fn greets(prefix: &[&str], flags: &[&str]) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let mut run = command(&[prefix, &nanoc_run(flags, GREETING), &["--", "there"]].concat());
    let found = transcript(run.env("WORD", "hello ").env("TMPDIR", folder.path()))?;
    expect(&found, "hello thereexit status: 3")?;
    expect(&folder.path().read_dir()?.count().to_string(), "0")
}

fn nothing_runs() -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let mounts = with_own_mounts(
        r#"for it in "$TMPDIR" /dev/shm /var/tmp; do mount -t tmpfs -o noexec none "$it"; done
        exec "$@""#,
    );
    let mut run = command(&[&mounts, &traced(REFUSED)[..], &nanoc_run(&[], GREETING)].concat());
    let found = transcript(run.env("TMPDIR", folder.path()))?;
    let wanted = ["cannot run the program: permission denied", "set TMPDIR", "exit status: 1"];
    if wanted.iter().all(|it| found.contains(it)) { Ok(()) } else { Err(found.into()) }
}

fn closed_pipe() -> Result<(), Failed> {
    const SIGPIPE: i32 = 13;
    let (reader, writer) = std::io::pipe()?;
    drop(reader);
    let endless = nanoc_run(&[], "let () = while true do print_newline () done");
    let done = command(&[&with_own_mounts(WITHOUT_PROC), &endless[..]].concat())
        .stdout(writer)
        .output()?;
    if done.status.signal() == Some(SIGPIPE) { Ok(()) } else { Err(format!("{done:?}").into()) }
}
