//! The memory of compiled programs, and the form of their files.

use crate::tools::{TARGETS, Target, expect, needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::process::Command;

const MINICAML: &[&str] = &["--lang", "minicaml"];

pub fn trials() -> Vec<Trial> {
    let name = "machine::sixteen_million_pairs_fit_in_64_mb".into();
    let mut trials = vec![needing(&["qemu-ppc", "time"], name, memory)];
    for target in &TARGETS {
        let name = |what| format!("machine::{what}::{}", target.name);
        let readelf = target.tool("readelf");
        trials.push(needing(&[&readelf], name("well_formed"), || well_formed(target)));
        trials.push(Trial::test(name("one_line_is_small"), || one_line_is_small(target)));
        trials.push(needing(target.runner(), name("stack_overflow"), || stack_overflow(target)));
        if target.is_simulated {
            trials.push(Trial::test(name("a_deep_stack_is_scanned_once"), || deep_stack(target)));
        }
        if target.emulator.is_empty() {
            trials.push(needing(&["prlimit"], name("out_of_memory"), || out_of_memory(target)));
        }
    }
    trials
}

fn memory() -> Result<(), Failed> {
    let row = crate::TABLES[0]
        .1
        .lines()
        .find(|row| row.ends_with("\t16777216"))
        .ok_or("the row is gone")?;
    let executable = TARGETS[0].build(&["--lang", "lcpair"], row.split('\t').nth(1).unwrap())?;
    let done = Command::new("time")
        .args(["-f", "%M", "qemu-ppc", "-cpu", "750"])
        .arg(&executable)
        .output()?;
    let kilobytes: u32 = String::from_utf8(done.stderr)?.trim().parse()?;
    expect(&String::from_utf8(done.stdout)?, "16777216")?;
    if kilobytes < 64_000 {
        Ok(())
    } else {
        Err(format!("it took {kilobytes} KB, qemu included").into())
    }
}

fn well_formed(target: &Target) -> Result<(), Failed> {
    let flags = ["--lang", "letrec", "-g"];
    let executable = target.build(&flags, "let rec answer x = answer in answer")?;
    let done = Command::new(target.tool("readelf"))
        .args(["--all", "--debug-dump", "--wide"])
        .arg(&executable)
        .output()?;
    let report = String::from_utf8(done.stdout)?;
    expect(&String::from_utf8(done.stderr)?, "")?;
    // A profiler takes the names of functions from symbols with a size.
    let is_named = report.lines().any(|line| {
        let cells: Vec<&str> = line.split_whitespace().collect();
        matches!(cells[..], [_, _, size, "FUNC", .., "user.answer"] if size != "0")
    });
    if is_named && report.contains("EXEC") && !report.contains("RWE") && !report.contains("INTERP")
    {
        Ok(())
    } else {
        Err(report.into())
    }
}

fn one_line_is_small(target: &Target) -> Result<(), Failed> {
    let executable = target.build(MINICAML, r#"let () = Printf.printf "%d %s\n" 42 "lines""#)?;
    match executable.metadata()?.len() {
        ..40_000 => Ok(()),
        size => Err(format!("it has {size} bytes").into()),
    }
}

fn stack_overflow(target: &Target) -> Result<(), Failed> {
    let source = "let rec f n = 1 + f (n + 1) \
        let () = print_int (try f 0 with Stack_overflow -> 7); print_int (f 0)";
    let done = nanoc::capture(&[&["run", "--to", target.name], MINICAML].concat(), source);
    let found = format!("{} {} {}", done.status, done.output, done.errors);
    expect(&found, "2 7 Fatal error: exception Stack_overflow")
}

fn deep_stack(target: &Target) -> Result<(), Failed> {
    let instructions = |depth: u32| -> Result<u64, Failed> {
        let source = format!(
            "let rec f n = if n = 0 then 0 else let p = Sys.opaque_identity (n, n) in \
             let rest = f (n - 1) in rest + fst p - n let () = print_int (f {depth})"
        );
        let flags = ["run", "--stats", "--nursery", "4096", "--to", target.name];
        let done = nanoc::capture(&[&flags, MINICAML].concat(), &source);
        expect(&done.output, "0")?;
        Ok(done.errors.trim_start_matches("instructions:").trim().parse()?)
    };
    match [instructions(30_000)?, instructions(300_000)?] {
        [few, many] if many < 20 * few => Ok(()),
        counts => Err(format!("ten times the depth took {counts:?} instructions").into()),
    }
}

fn out_of_memory(target: &Target) -> Result<(), Failed> {
    let source = "let rec f l = f (Array.make 100 0 :: l) let () = print_endline \"before\"; f []";
    let executable = target.build(MINICAML, source)?;
    let mut command = Command::new("sh");
    command.args(["-c", "prlimit --as=800000000 \"$0\" 2>&1; echo $?"]).arg(&executable);
    expect(&succeed(&mut command)?, "before\nrun-time error: out of memory\n2")
}
