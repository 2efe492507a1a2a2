//! nanoc against `ocamlopt`, in the code that it makes and in compiling. Every figure is a ratio
//! within one run. Words after `--` choose among the sections `x86-64`, `ppc64le`, `ppc` and `compiling`.
//!
//! It needs `ocamlopt`, GNU `time` and Python; for `ppc64le` also what `benches/ocaml-cross` lists.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

type Outcome<T> = Result<T, Box<dyn Error>>;

const NANOC: &str = env!("CARGO_BIN_EXE_nanoc");
const OCAMLOPT: [&str; 5] = ["ocamlopt", "-w", "-a", "-inline", "200"];
const QEMU: [&str; 5] = ["qemu-ppc64le", "-cpu", "power9", "-L", "/usr/powerpc64le-linux-gnu"];
const BENCHES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");

struct Program {
    name: &'static str,
    small: &'static str,
    large: &'static str,
}

/// The least time and memory of some runs, and what the last one printed.
#[derive(Clone)]
struct Cost {
    seconds: f64,
    kilobytes: f64,
    output: String,
    errors: String,
}

fn measure(words: &[&str]) -> Outcome<Cost> {
    let started = Instant::now();
    let done = Command::new("time").args(["-f", "%M", "-o", "memory"]).args(words).output()?;
    let (seconds, errors) = (started.elapsed().as_secs_f64(), String::from_utf8(done.stderr)?);
    if !done.status.success() {
        return Err(format!("{words:?} failed: {errors}").into());
    }
    let kilobytes = std::fs::read_to_string("memory")?.trim().parse()?;
    Ok(Cost { seconds, kilobytes, output: String::from_utf8(done.stdout)?, errors })
}

/// Runs two commands in turn.
fn race(rounds: usize, commands: [&[&str]; 2]) -> Outcome<[Cost; 2]> {
    let mut best = [measure(commands[0])?, measure(commands[1])?];
    for _ in 1..rounds {
        for (best, command) in best.iter_mut().zip(commands) {
            let cost = measure(command)?;
            *best = Cost {
                seconds: best.seconds.min(cost.seconds),
                kilobytes: best.kilobytes.min(cost.kilobytes),
                ..cost
            };
        }
    }
    Ok(best)
}

fn mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// Prints a table of run times, and returns the ratios.
fn running(programs: &[Program], target: &str) -> Outcome<Vec<f64>> {
    println!("\n| {target} | nanoc | ocamlopt | Time | Memory |\n|---|---|---|---|---|");
    let (mut times, mut memories) = (Vec::new(), Vec::new());
    for Program { name, large, .. } in programs {
        std::fs::copy(format!("{BENCHES}/programs/{name}.ml"), "program.ml")?;
        measure(&[NANOC, "--to", target, "program.ml", "-o", "ours"])?;
        let (emulator, rounds): (&[&str], _) =
            if target == "x86-64" { (&[], 5) } else { (&QEMU, 1) };
        match emulator {
            [] => measure(&[&OCAMLOPT[..], &["program.ml", "-o", "theirs"]].concat())?,
            _ => measure(&[&format!("{BENCHES}/ocaml-cross"), target, "program.ml", "theirs"])?,
        };
        let commands = ["./ours", "./theirs"].map(|it| [emulator, &[it, large]].concat());
        let [ours, theirs] = race(rounds, [&commands[0], &commands[1]])?;
        let expected = std::fs::read_to_string(format!("{BENCHES}/programs/{name}.large.out"))?;
        if ours.output != expected || theirs.output != expected {
            return Err(format!("{name} printed something else").into());
        }
        let (time, memory) = (ours.seconds / theirs.seconds, ours.kilobytes / theirs.kilobytes);
        println!(
            "| {name} | {:.2} s | {:.2} s | {time:.2} | {memory:.2} |",
            ours.seconds, theirs.seconds
        );
        times.push(time);
        memories.push(memory);
    }
    println!("| Geometric mean | | | {:.2} | {:.2} |", mean(&times), mean(&memories));
    Ok(times)
}

fn instructions(programs: &[Program]) -> Outcome<()> {
    println!("\n| Instructions | ppc to ppc64le |\n|---|---|");
    let mut ratios = Vec::new();
    for Program { name, small, .. } in programs {
        let count = |target| -> Outcome<f64> {
            let run = measure(&[
                NANOC,
                "run",
                "--stats",
                "--to",
                target,
                &format!("{BENCHES}/programs/{name}.ml"),
                "--",
                small,
            ])?;
            Ok(run.errors.rsplit(' ').next().unwrap_or_default().trim().parse()?)
        };
        ratios.push(count("ppc")? / count("ppc64le")?);
        println!("| {name} | {:.2} |", ratios[ratios.len() - 1]);
    }
    println!("| Geometric mean | {:.2} |", mean(&ratios));
    Ok(())
}

fn compiling() -> Outcome<()> {
    std::fs::write("line.ml", "let () = Printf.printf \"%d %s\\n\" 42 \"lines\"\n")?;
    for lines in ["10000", "100000"] {
        std::fs::write(
            format!("large{lines}.ml"),
            measure(&[&format!("{BENCHES}/generate-large"), lines])?.output,
        )?;
    }
    println!("\n| Source to executable | nanoc | ocamlopt | Ratio |\n|---|---|---|---|");
    let ours = |source| [NANOC, "--to", "x86-64", source, "-o", "ours"];
    for (source, rounds) in [("line.ml", 15), ("large10000.ml", 3)] {
        for (label, peer) in [("-inline 200", &OCAMLOPT[..]), ("default", &OCAMLOPT[..3])] {
            let [ours, theirs] =
                race(rounds, [&ours(source), &[peer, &[source, "-o", "theirs"]].concat()])?;
            if measure(&["./ours"])?.output != measure(&["./theirs"])?.output {
                return Err(format!("{source} printed something else").into());
            }
            println!(
                "| {source}, {label} | {:.3} s | {:.3} s | {:.2} |",
                ours.seconds,
                theirs.seconds,
                ours.seconds / theirs.seconds
            );
        }
    }
    let [small, large] = race(2, [&ours("large10000.ml"), &ours("large100000.ml")])?;
    println!(
        "\nTen times the lines take {:.1} times the time and {:.1} times the memory.",
        large.seconds / small.seconds,
        large.kilobytes / small.kilobytes
    );
    Ok(())
}

/// One bar for each program and machine, beside a line for `ocamlopt`.
fn chart(programs: &[Program], ratios: [Vec<f64>; 2]) -> Outcome<String> {
    const UNIT: f64 = 400.0;
    let (height, colours) =
        (50 + 26 * programs.len(), [("x86-64", "#1f6fb2"), ("ppc64le", "#e08a1e")]);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='640' height='{height}' font-family='sans-serif' font-size='12'>\n"
    );
    writeln!(svg, "<rect width='640' height='{height}' fill='white'/>")?;
    for (machine, (name, colour)) in colours.into_iter().enumerate() {
        writeln!(
            svg,
            "<text x='{}' y='20' fill='{colour}' font-weight='bold'>{name}</text>",
            100 + 70 * machine
        )?;
        for (row, ratio) in ratios[machine].iter().enumerate() {
            writeln!(
                svg,
                "<rect x='100' y='{}' width='{:.0}' height='10' fill='{colour}'/>",
                34 + 26 * row + 10 * machine,
                ratio * UNIT
            )?;
        }
    }
    for (row, program) in programs.iter().enumerate() {
        writeln!(
            svg,
            "<text x='92' y='{}' text-anchor='end'>{}</text>",
            48 + 26 * row,
            program.name
        )?;
    }
    let peer = 100.0 + UNIT;
    writeln!(
        svg,
        "<path d='M{peer} 26V{}' stroke='black'/><text x='{peer}' y='20' text-anchor='middle'>the time of ocamlopt</text></svg>",
        height - 10
    )?;
    Ok(svg)
}

fn main() -> Outcome<()> {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let wants = |section: &str| chosen.is_empty() || chosen.iter().any(|it| it == section);
    let read = |line: &'static str| {
        line.split('\t')
            .collect::<Vec<_>>()
            .try_into()
            .ok()
            .map(|[name, small, large]: [_; 3]| Program { name, small, large })
    };
    let programs: Vec<Program> =
        include_str!("programs/sizes.tsv").lines().skip(1).filter_map(read).collect();
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    let native = wants("x86-64").then(|| running(&programs, "x86-64")).transpose()?;
    let emulated = wants("ppc64le").then(|| running(&programs, "ppc64le")).transpose()?;
    wants("ppc").then(|| instructions(&programs)).transpose()?;
    wants("compiling").then(compiling).transpose()?;
    if let Some((native, emulated)) = native.zip(emulated) {
        std::fs::write(
            Path::new(BENCHES).join("../docs/performance.svg"),
            chart(&programs, [native, emulated])?,
        )?;
    }
    Ok(())
}
