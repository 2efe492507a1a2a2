//! The limits of the machine: its memory, the reach of its branches and the size of its fields.

use crate::tools::{TARGETS, needing};
use libtest_mimic::{Failed, Trial};
use std::process::Command;

const LANGUAGE: &str = "lcpair+let+cond+letrec";

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        needing(
            &["qemu-ppc", "time"],
            "machine::sixteen_million_pairs_fit_in_64_mb".into(),
            memory,
        ),
        needing(
            &["powerpc-linux-gnu-readelf"],
            "machine::the_executable_is_well_formed".into(),
            well_formed,
        ),
    ];
    for (name, (source, expected)) in [
        ("long_branches", long_branches()),
        ("huge_frame", huge_frame()),
        ("huge_closure", huge_closure()),
    ] {
        for target in &TARGETS {
            let (same_source, same_expected) = (source.clone(), expected.clone());
            let (source, expected) = (source.clone(), expected.clone());
            trials.push(needing(
                target.runner(),
                format!("machine::{name}::{}", target.name),
                move || {
                    let done = nanoc::capture(
                        &["run", "--lang", LANGUAGE, "--to", target.name, "--nursery", "4096"],
                        &source,
                    );
                    expect(&done.output, &expected).map_err(|_| done.errors.into())
                },
            ));
            trials.push(needing(
                &target.all_tools(),
                format!("machine::{name}::{}::assembled", target.name),
                move || {
                    let assembly =
                        nanoc::capture(&["--lang", LANGUAGE, "--to", target.name], &same_source);
                    expect(&target.assemble_and_run(&assembly.output, "")?.output, &same_expected)
                },
            ));
        }
    }
    trials
}

fn expect(found: &str, expected: &str) -> Result<(), Failed> {
    if found.trim_end() == expected {
        Ok(())
    } else {
        Err(format!("expected {expected}, found {found}").into())
    }
}

/// Both arms of one `if` are far beyond the 32 KB that a conditional branch reaches.
fn long_branches() -> (String, String) {
    let arm = |step: i64| {
        format!("{}n{}", "(".repeat(3000), format!(") * 3 mod 1009 + {step}").repeat(3000))
    };
    let value = |start: i64, step: i64| (0..3000).fold(start, |n, _| n * 3 % 1009 + step);
    let source = format!("let f n = if n < 5 then {} else {} in (f 1, f 7)", arm(1), arm(2));
    (source, format!("({}, {})", value(1, 1), value(7, 2)))
}

/// 9,000 pairs are live at once, across calls and collections, in a frame of more than 32 KB.
fn huge_frame() -> (String, String) {
    let definitions: String = (0..9000).map(|n| format!("let x{n} = f {n} in ")).collect();
    let sum: String = (0..9000).map(|n| format!(" + fst x{n}")).collect();
    (format!("let f n = (n, n) in {definitions} 0{sum}"), (0..9000).sum::<i64>().to_string())
}

/// One closure is larger than 32 KB, and than the nursery that was asked for.
fn huge_closure() -> (String, String) {
    let definitions: String = (0..9000).map(|n| format!("let x{n} = a + {n} in ")).collect();
    let sum: String = (0..9000).map(|n| format!(" + x{n}")).collect();
    let total = |a: i64| (0..9000).map(|n| a + n).sum::<i64>();
    (
        format!("let make a = {definitions} fun b -> b{sum} in (make 1 0, make 2 0)"),
        format!("({}, {})", total(1), total(2)),
    )
}

fn build(language: &str, source: &str) -> Result<tempfile::TempPath, Failed> {
    let path = tempfile::NamedTempFile::new()?.into_temp_path();
    let done =
        nanoc::capture(&["--lang", language, "--to", "ppc", "-o", path.to_str().unwrap()], source);
    if done.status == 0 { Ok(path) } else { Err(done.errors.into()) }
}

fn memory() -> Result<(), Failed> {
    let row = crate::TABLES[0]
        .1
        .lines()
        .find(|row| row.ends_with("\t16777216"))
        .ok_or("the row is gone")?;
    let executable = build("lcpair", row.split('\t').nth(1).unwrap())?;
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

fn well_formed() -> Result<(), Failed> {
    let executable = build("letrec", "let rec answer x = answer in answer")?;
    let done = Command::new("powerpc-linux-gnu-readelf")
        .args(["--all", "--wide"])
        .arg(&executable)
        .output()?;
    let report = String::from_utf8(done.stdout)?;
    expect(&String::from_utf8(done.stderr)?, "")?;
    let as_wanted =
        ["PowerPC", "big endian", "EXEC", "user.answer"].iter().all(|it| report.contains(it));
    if as_wanted && !report.contains("RWE") && !report.contains("INTERP") {
        Ok(())
    } else {
        Err(report.into())
    }
}
