//! x86-64 processors without FMA3, or whose kernel has not turned it on.

use super::{MINICAML, command};
use crate::tools::{TARGETS, expect, needing, seeds, succeed};
use fastrand::Rng;
use libtest_mimic::{Failed, Trial};
use std::fs;
use std::path::Path;

const QEMU: &str = "qemu-x86_64";

/// The first x86-64 there was, qemu's default, one with AVX alone, and one with FMA3 turned off.
const WITHOUT_FMA: [&str; 4] = ["Opteron_G1", "qemu64", "max,-fma", "max,-xsave"];

pub fn trials() -> Vec<Trial> {
    let name = |what| format!("systems::without_fma::{what}");
    vec![
        needing(&[QEMU], name("multiply_add_rounds_once"), multiply_add),
        needing(&[QEMU], name("the_maths_functions_give_the_same_bits"), maths),
        needing(&[QEMU], name("the_instruction_is_used_where_it_exists"), instruction_is_used),
    ]
}

/// A float whose bits come in long runs, which is what carries and ties are made of.
fn near(random: &mut Rng, exponent: i64) -> f64 {
    let run = |random: &mut Rng| (1_u64 << random.u32(0..=52)) - 1;
    let fraction = match random.u8(0..4) {
        0 => random.u64(..),
        1 => random.u64(..) & !run(random),
        2 => run(random) ^ run(random),
        _ => run(random) ^ run(random) ^ run(random) ^ run(random),
    };
    let (sign, biased) = (random.u64(0..2), (exponent + 1023).clamp(0, 2046) as u64);
    f64::from_bits(sign << 63 | biased << 52 | fraction & ((1 << 52) - 1))
}

/// Products near one, near overflow and among the subnormals, with addends that overlap or cancel.
fn operands(random: &mut Rng) -> [f64; 3] {
    let product = [0, 1023, -1022, -1074, random.i64(-2200..2200)][random.usize(0..5)];
    let (product, first) = (product + random.i64(-3..=3), random.i64(-1030..=1023));
    let (a, b) = (near(random, first), near(random, product - first));
    let distance = [random.i64(-3..=3), random.i64(-130..=130), random.i64(-2200..2200)];
    let c = match random.usize(0..4) {
        3 => f64::from_bits((-a * b).to_bits().wrapping_add_signed(random.i64(-2..=2))),
        which => near(random, product + distance[which]),
    };
    [a, b, c]
}

fn multiply_add() -> Result<(), Failed> {
    let source =
        "let read () = Int64.float_of_bits (String.get_int64_be (really_input_string stdin 8) 0)
        let () = try while true do
            let a = read () in let b = read () in let c = read () in
            let bytes = Bytes.create 8 in
            Bytes.set_int64_be bytes 0 (Int64.bits_of_float (Float.fma a b c));
            print_bytes bytes
          done with End_of_file -> ()";
    let edges = [0.0, 5e-324, f64::MIN_POSITIVE, 0.5, 1.0, f64::MAX, f64::INFINITY, f64::NAN];
    let edges = [edges, edges.map(|it| -it)].concat();
    let mut cases = Vec::new();
    for &a in &edges {
        for &b in &edges {
            cases.extend(edges.iter().map(|&c| [a, b, c]));
        }
    }
    for mut random in seeds(20).map(Rng::with_seed) {
        cases.extend((0..10_000).map(|_| operands(&mut random)));
    }
    let (executable, input) =
        (TARGETS[2].build(MINICAML, source)?, tempfile::NamedTempFile::new()?);
    fs::write(&input, cases.iter().flatten().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>())?;
    let done =
        command(&[QEMU, "-cpu", "qemu64"]).arg(&executable).stdin(input.reopen()?).output()?;
    let results = done.stdout.as_chunks().0;
    if results.len() != cases.len() {
        return Err(format!("it stopped early: {}", done.status).into());
    }
    for ([a, b, c], &bytes) in cases.into_iter().zip(results) {
        let (found, expected) = (f64::from_be_bytes(bytes), a.mul_add(b, c));
        if found.to_bits() != expected.to_bits() && !(found.is_nan() && expected.is_nan()) {
            return Err(format!("{a:e} * {b:e} + {c:e} is {expected:e}, not {found:e}").into());
        }
    }
    Ok(())
}

fn maths() -> Result<(), Failed> {
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/library");
    let files = ["check.ml", "maths.ml"].map(|it| library.join(it).display().to_string());
    let executable = TARGETS[2].build(&[&files[0], &files[1]], "")?;
    let on = |processor| succeed(command(&[QEMU, "-cpu", processor]).arg(&executable));
    let expected = on("max")?;
    WITHOUT_FMA.into_iter().try_for_each(|processor| expect(&on(processor)?, &expected))
}

/// qemu's log names each routine that is reached.
fn instruction_is_used() -> Result<(), Failed> {
    let source = "let () = exit (truncate (exp (float (Array.length Sys.argv))) - 2)";
    let (executable, log) = (TARGETS[2].build(MINICAML, source)?, tempfile::NamedTempFile::new()?);
    let mut found = Vec::new();
    for processor in ["max", "qemu64"] {
        let mut run = command(&[QEMU, "-cpu", processor, "-d", "in_asm", "-D"]);
        succeed(run.arg(log.path()).arg(&executable))?;
        found.push(fs::read_to_string(&log)?.contains("IN: runtime.multiply_add"));
    }
    expect(&format!("{found:?}"), "[false, true]")
}
