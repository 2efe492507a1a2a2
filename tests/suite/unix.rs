//! The command and its programs among pipes, signals and full disks.

use crate::Folder;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

fn nanoc(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nanoc"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Each way to run a program that needs no outside tool.
fn runs(source: &str) -> impl Iterator<Item = Command> {
    let ways = crate::MACHINES.iter().copied().chain([&["--to", "cps"][..]]);
    ways.map(move |way| nanoc(&[&["run", "--lang", "minicaml", "-e", source], way].concat()))
}

#[test]
fn a_closed_pipe_is_quiet() {
    let others = [nanoc(&["--to", "ppc", "examples/sum.ml"]), nanoc(&["langs", "minicaml"])];
    for mut command in runs("let () = while true do print_endline \"y\" done").chain(others) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let done = command.stdout(writer).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&done.stderr), "", "{command:?}");
    }
}

#[test]
fn a_full_disk_and_an_unwritable_path_are_named() {
    let compile = |more: &[&str]| nanoc(&[&["--to", "ppc", "examples/sum.ml"], more].concat());
    let mut piped = compile(&[]);
    piped.stdout(File::create("/dev/full").unwrap());
    let cases = [
        (piped, "cannot write the output: no space left"),
        (compile(&["-o", "/dev/full"]), "cannot write `/dev/full`: no space left"),
        (compile(&["-o", "no/such/a"]), "cannot write `no/such/a`: its folder does not exist"),
        (compile(&["-o", "examples"]), "cannot write `examples`: is a directory"),
    ];
    for (mut command, wanted) in cases {
        let done = command.output().unwrap();
        assert!(
            done.status.code() == Some(1) && String::from_utf8_lossy(&done.stderr).contains(wanted),
            "{done:?}"
        );
    }
    for mut command in runs("let () = print_endline \"a\"") {
        let done = command.stdout(File::create("/dev/full").unwrap()).output().unwrap();
        assert!(
            !done.status.success()
                && String::from_utf8_lossy(&done.stderr).contains("o space left"),
            "{command:?}: {done:?}"
        );
    }
}

/// The limit on a file's size kills the command in the middle of writing.
#[test]
fn a_write_that_is_cut_short_leaves_nothing() {
    let folder = Folder::new();
    let old = folder.with("a.s", "old");
    let script = ["-c", "ulimit -c 0; ulimit -f 4; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_nanoc")];
    let done = Command::new("/bin/sh")
        .args(script)
        .args(["--to", "ppc", "examples/sum.ml", "-o", &old])
        .output()
        .unwrap();
    assert!(!done.status.success());
    assert_eq!(
        (folder.names(), fs::read_to_string(old).unwrap()),
        (vec!["a.s".to_owned()], "old".to_owned())
    );
}

#[test]
fn a_killed_run_leaves_no_file_and_no_process() {
    let folder = Folder::new();
    for mut command in runs("let () = print_endline \"a\"; ignore (read_line ())") {
        let mut child = command.env("TMPDIR", folder.path("")).spawn().unwrap();
        let (_input, mut output) = (child.stdin.take(), child.stdout.take().unwrap());
        output.read_exact(&mut [0; 2]).unwrap();
        child.kill().unwrap();
        assert_eq!((child.wait().unwrap().signal(), output.read(&mut [0]).unwrap()), (Some(9), 0));
        assert_eq!(folder.names(), [""; 0]);
    }
}

#[test]
fn programs_take_short_reads_and_flush_at_exit() {
    let source = "let () = print_endline \"?\"; let s = really_input_string stdin 6 in print_string (s ^ read_line () ^ String.make 200_000 'x'); exit 3";
    for mut command in runs(source) {
        let mut child = command.spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
        for byte in b"abcdefgh\n" {
            child.stdin.as_mut().unwrap().write_all(&[*byte]).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        let done = child.wait_with_output().unwrap();
        assert_eq!(
            (done.status.code(), done.stdout.len(), &done.stdout[..9]),
            (Some(3), 200_008, &b"abcdefghx"[..])
        );
    }
}
