//! With `-g`, gdb shows a backtrace with source lines.

use crate::tools::{TARGETS, Target, expect, needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::process::{Command, Stdio};
use std::time::Duration;

const GDB: &str = "gdb-multiarch";

const SOURCE: &str = "let inner = Sys.opaque_identity (fun n -> n)
let rec leaf n =
  if n = 0 then inner 1 else leaf (n - 1) + 1
let rec outer n =
  if n = 0 then
    leaf 1 * 2
  else
    outer (n - 1) + 1
let () = print_int (outer 2)
";

pub fn trials() -> Vec<Trial> {
    let trial = |target: &'static Target| {
        let name = format!("debugging::backtrace::{}", target.name);
        needing(&[target.runner(), &[GDB]].concat(), name, || backtrace(target))
    };
    let mut trials: Vec<Trial> = TARGETS.iter().map(trial).collect();
    let tools = [&TARGETS[0].all_tools()[..], &[GDB]].concat();
    trials.push(needing(&tools, "debugging::source_from_elsewhere".into(), source_from_elsewhere));
    trials
}

/// The source has a relative name, and gdb and the assembler are run in another folder.
fn source_from_elsewhere() -> Result<(), Failed> {
    let (home, elsewhere) = (tempfile::tempdir()?, tempfile::tempdir()?);
    std::fs::write(home.path().join("deep.ml"), SOURCE)?;
    for output in ["direct", "listing.s"] {
        let mut nanoc = Command::new(env!("CARGO_BIN_EXE_nanoc"));
        nanoc.args(["-g", "--to", "ppc", "deep.ml", "-o"]).arg(elsewhere.path().join(output));
        succeed(nanoc.current_dir(&home))?;
    }
    let run = |tool: &str, arguments: &[&str]| {
        succeed(Command::new(tool).args(arguments).current_dir(&elsewhere))
    };
    run(&TARGETS[0].tool("as"), &["listing.s", "-o", "listing.o"])?;
    run(&TARGETS[0].tool("ld"), &["listing.o", "-o", "assembled"])?;
    ["direct", "assembled"].iter().try_for_each(|executable| {
        let shown = run(GDB, &["-batch", "-nx", "-ex", "list deep.ml:6,6", executable])?;
        expect(&shown, "6\t    leaf 1 * 2")
    })
}

fn backtrace(target: &Target) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let [source, socket] = ["deep.ml", "socket"].map(|it| folder.path().join(it));
    std::fs::write(&source, SOURCE)?;
    let executable = target.build(&["-g", "-O1", source.to_str().unwrap()], "")?;
    let mut emulator = None;
    let start = match target.emulator {
        [] => "starti".into(),
        [program, flags @ ..] => {
            let mut command = Command::new(program);
            command.args(flags).arg("-g").arg(&socket).arg(&executable).stderr(Stdio::null());
            emulator = Some(command.spawn()?);
            for _ in (0..500).take_while(|_| !socket.exists()) {
                std::thread::sleep(Duration::from_millis(20));
            }
            format!("target remote {}", socket.display())
        }
    };
    let steps = [&start, "break deep.ml:3", "continue", "backtrace", "kill"];
    let mut command = Command::new(GDB);
    command.args(["-batch", "-nx"]).args(steps.iter().flat_map(|it| ["-ex", it])).arg(&executable);
    let report = succeed(&mut command);
    emulator.map(|mut it| it.kill().and(it.wait())).transpose()?;
    let report = report?;
    let frame = |line: &str| {
        // gdb shows `user.f` as `user[f]`.
        let function = line.split_once("user")?.1.split(' ').next()?.trim_matches(['.', '[', ']']);
        Some(format!("{function}:{} ", line.rsplit_once("deep.ml:")?.1))
    };
    let frames: String =
        report.lines().filter(|it| it.starts_with('#')).filter_map(frame).collect();
    let trouble = if report.contains("Backtrace stopped") { "!" } else { "" };
    expect(&(frames + trouble), "leaf:3 outer:6 outer:8 outer:8 program:9")
        .map_err(|_| report.into())
}
