//! The traps that other compilers fell into, on every machine. Rust computes what each must print.
//! Those of the front end are in `tests/suite/large.rs`.

use crate::tools::{STRESS, TARGETS, Target, expect, needing};
use libtest_mimic::{Failed, Trial};

/// From the bits of an integer, a program and its output.
type Trap = fn(u32) -> (String, String);

const TRAPS: [(&str, Trap); 8] = [
    ("long_branches", long_branches),
    ("huge_frame", huge_frame),
    ("huge_closure", huge_closure),
    ("huge_record", huge_record),
    ("many_constants", many_constants),
    ("constants_at_the_edges", constants_at_the_edges),
    ("odd_offsets_and_every_register", odd_offsets_and_every_register),
    ("floats_on_a_g3", floats_on_a_g3),
];

/// `hide` keeps a value from the optimiser.
const PRELUDE: &str = "let hide x = Sys.opaque_identity x let show n = print_int n; print_char ' '";

pub fn trials() -> Vec<Trial> {
    let each = |target: &'static Target| {
        TRAPS.map(|(name, trap)| {
            let name = format!("traps::{name}::{}", target.name);
            needing(&target.all_tools(), name, move || avoids(target, trap))
        })
    };
    TARGETS.iter().flat_map(each).collect()
}

fn avoids(target: &Target, trap: Trap) -> Result<(), Failed> {
    let (source, expected) = trap(target.bits - 1);
    let source = format!("{PRELUDE}\n{source}");
    let flags = ["--lang", "minicaml", "--to", target.name];
    for way in [&[&["-O0"], STRESS[1]].concat(), STRESS[0]] {
        let done = nanoc::capture(&[&["run"], way, &flags[..]].concat(), &source);
        expect(&(done.errors + &done.output), &expected)?;
    }
    expect(&target.assemble_and_run(&nanoc::capture(&flags, &source).output, "")?.output, &expected)
}

fn all(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Both arms of an `if`, and the call of the collector, are far beyond the 32 KB that a conditional
/// branch reaches.
fn long_branches(_: u32) -> (String, String) {
    let arm = |step| "(".repeat(3000) + "fst p" + &format!(") * 3 mod 1009 + {step}").repeat(3000);
    let value = |start: i64, step: i64| (0..3000).fold(start, |n, _| n * 3 % 1009 + step);
    let function = format!("let p = hide (n, n) in if n < 5 then {} else {}", arm(1), arm(2));
    (
        format!(
            "let f = hide (fun n -> {function}) let () = for _ = 1 to 999 do ignore (f 1) done; show (f 1); show (f 7)"
        ),
        format!("{} {}", value(1, 1), value(7, 2)),
    )
}

/// 9,000 pairs are live at once, across calls and collections, in a frame of more than 32 KB.
fn huge_frame(_: u32) -> (String, String) {
    let definitions = all(9000, |n| format!("let x{n} = f {n} in "));
    let sum = all(9000, |n| format!(" + fst x{n}"));
    (
        format!("let () = hide (fun f -> {definitions} show (0{sum})) (fun n -> n, n)"),
        (0..9000).sum::<i64>().to_string(),
    )
}

/// One closure is larger than 32 KB, and than the nursery.
fn huge_closure(_: u32) -> (String, String) {
    let definitions = all(9000, |n| format!("let x{n} = a + {n} in "));
    let sum = all(9000, |n| format!(" + x{n}"));
    (
        format!("let make a = {definitions} hide (fun b -> b{sum}) let () = show (hide make 2 0)"),
        (2..9002).sum::<i64>().to_string(),
    )
}

fn huge_record(_: u32) -> (String, String) {
    let fields = all(9000, |n| format!("mutable f{n} : int list; "));
    let values = all(9000, |n| format!("f{n} = [{n}]; "));
    (
        format!(
            "type t = {{ {fields} }} let r = hide {{ {values} }} \
             let () = r.f8999 <- 7 :: r.f8200; Gc.minor (); List.iter show (r.f4100 @ r.f8999)"
        ),
        "4100 7 8200".into(),
    )
}

/// The floats alone take more than 64 KB.
fn many_constants(_: u32) -> (String, String) {
    let sum = all(9000, |n| format!("add {n}.5 \"s{n}\";"));
    let total: f64 = (0..9000).map(|n| f64::from(n) + 1.5 + n.to_string().len() as f64).sum();
    (
        format!(
            "let t = ref 0. let add = hide (fun x s -> t := !t +. x +. float (String.length s)) \
             let () = {sum} show (truncate !t)"
        ),
        total.to_string(),
    )
}

/// Each operator has a constant operand near each power of two at which instructions split one.
fn constants_at_the_edges(bits: u32) -> (String, String) {
    type Operator = fn(i128, i128) -> i128;
    let operators: [(&str, Operator); 10] = [
        ("x + c", |x, c| x + c),
        ("c - x", |x, c| c - x),
        ("x * c", |x, c| x * c),
        ("x / c", |x, c| x / c),
        ("x mod c", |x, c| x % c),
        ("x land c", |x, c| x & c),
        ("x lor c", |x, c| x | c),
        ("x lxor c", |x, c| x ^ c),
        ("compare x c", |x, c| (x - c).signum()),
        ("if x < c then 1 else 0", |x, c| (x < c).into()),
    ];
    let wrap = |value: i128| value << (128 - bits) >> (128 - bits);
    let powers =
        [3, 6, 7, 14, 15, 16, 29, 30, 31, 32, 47, 61, 62].into_iter().filter(|&it| it < bits);
    let edges = powers.flat_map(|power| [-1, 0, 1].map(|step| (1 << power) + step));
    let constants: Vec<i128> = edges.flat_map(|it| [wrap(it), wrap(-it)]).collect();
    let values = all(constants.len(), |n| format!("{};", constants[n]));
    let (mut source, mut expected) = (format!("let values = hide [{values}]\n"), String::new());
    for &c in &constants {
        for (text, compute) in operators {
            let step = text.replace(" c", &format!(" ({c})")).replace("c - ", &format!("({c}) - "));
            source += &format!(
                "let () = show (List.fold_left (fun sum x -> sum * 3 + ({step})) 0 values)\n"
            );
            let sum = constants.iter().fold(0, |sum, &x| wrap(sum * 3 + wrap(compute(x, c))));
            expected += &format!("{sum} ");
        }
    }
    (source, expected)
}

/// `ld` needs an offset divisible by four, and `r0` reads as zero in an address.
fn odd_offsets_and_every_register(_: u32) -> (String, String) {
    let definitions = all(40, |n| format!("let a{n} = rows.({n}) in "));
    let sum = all(40, |n| format!(" + a{n}.(i + 1) - a{n}.(1)"));
    (
        format!(
            "let f rows i = {definitions} 0{sum} \
             let () = show (hide f (Array.init 40 (fun n -> [|0; n; 3 * n|])) 1); \
             let b = Bytes.init 16 Char.chr in Printf.printf \"%Lx\" (Bytes.get_int64_be b 3)"
        ),
        format!("{} 30405060708090a", (0..40).sum::<i64>() * 2),
    )
}

/// A G3 has no `fsqrt`, `isel` or `fcfid`.
fn floats_on_a_g3(_: u32) -> (String, String) {
    let numbers: [i32; 6] = [0, 2, -3, 10, (1 << 30) - 1, -(1 << 30)];
    let line = |n: i32| format!("{:.17} {}\n", f64::from(n).abs().sqrt(), n.min(5));
    (
        all(numbers.len(), |n| {
            format!(
                "let () = let n = hide ({}) in Printf.printf \"%.17f %d\\n\" (sqrt (abs_float (float n))) (min n 5)\n",
                numbers[n]
            )
        }),
        numbers.map(line).concat(),
    )
}
