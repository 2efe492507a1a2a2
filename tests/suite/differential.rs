//! Random programs behave the same in every language on the way, and on the machine.

use crate::generator::{Dialect, Generator};
use crate::{MACHINES, seeds};
use nanoc::{Captured, capture};

const UNTYPED: &str = "lcpairsum+let+cond+letrec";
const TYPED: Dialect = Dialect { annotated: true, faulty: false, effects: false };
const FAULTY: Dialect = Dialect { annotated: false, faulty: true, effects: false };

/// Compares everything with the evaluator of the source language, and returns that one's result.
fn agree(language: &str, source: &str) -> Captured {
    let run = |flags: &[&str]| {
        capture(&[&["run", "--verify", "--lang", language], flags].concat(), source)
    };
    let expected = run(&["--to", language]);
    assert!(matches!(expected.status, 0 | 2), "{source}\n{}", expected.errors);
    for level in ["-O0", "-O2"] {
        for target in ["kernel", "cps", "closed", "checked"] {
            assert_eq!(run(&["--to", target, level]), expected, "in {target} at {level}: {source}");
        }
        for memory in
            [&["--stress", "1", "--nursery", "0"][..], &["--stress=2", "--nursery=256"], &[]]
        {
            for machine in MACHINES {
                let done = run(&[machine, memory, &[level]].concat());
                assert_eq!(done, expected, "{machine:?} at {level} with {memory:?}: {source}");
            }
        }
    }
    // Each dump is a program with the same meaning, though its errors are in other places.
    let folder = tempfile::tempdir().unwrap();
    capture(
        &["--lang", language, "--to", "checked", "--dump-dir", folder.path().to_str().unwrap()],
        source,
    );
    let dumps: Vec<_> =
        folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(dumps.len() > 6);
    for dump in dumps {
        let language = dump.extension().unwrap().to_str().unwrap();
        let again = capture(&["run", dump.to_str().unwrap(), "--to", language], "");
        let text = std::fs::read_to_string(&dump).unwrap();
        assert_eq!(
            (again.status, &again.output),
            (expected.status, &expected.output),
            "{dump:?} of {source}\n{text}{}",
            again.errors
        );
    }
    expected
}

#[test]
fn well_typed_programs_never_go_wrong() {
    for seed in seeds() {
        assert_eq!(
            agree("stlcpairsum+let+cond+letrec", &Generator::new(seed, TYPED).program()).status,
            0
        );
    }
}

#[test]
fn inference_accepts_them_without_annotations() {
    for seed in seeds() {
        let (annotated, bare) = (
            Generator::new(seed, TYPED).program(),
            Generator::new(seed, Dialect::default()).program(),
        );
        let expected = capture(&["run", "--lang", "stlcpairsum+let+cond+letrec"], &annotated);
        assert_eq!(
            capture(&["run", "--lang", "letpoly+pair+sum+cond+letrec"], &bare),
            expected,
            "{bare}"
        );
    }
}

#[test]
fn faulty_programs_fail_with_the_same_words() {
    let statuses: Vec<u8> = seeds()
        .map(|seed| agree(UNTYPED, &Generator::new(seed, FAULTY).program()).status)
        .collect();
    assert!(statuses.contains(&0) && statuses.contains(&2));
}

#[test]
fn what_a_checker_accepts_of_the_faulty_ones_can_only_divide_by_zero() {
    for seed in seeds() {
        let source = Generator::new(seed, FAULTY).program();
        let done = capture(&["run", "--lang", "letpoly+pair+sum+cond+letrec"], &source);
        assert!(
            done.status < 2 || done.errors.ends_with("division by zero\n"),
            "{source}\n{}",
            done.errors
        );
    }
}

#[test]
fn effects_happen_in_the_same_order() {
    for seed in seeds() {
        let body = Generator::new(seed, Dialect { effects: true, ..FAULTY }).integer();
        agree("minicaml-dyn+pair+sum", &format!("let main () = print_int {body}"));
    }
}

#[test]
fn statements_agree() {
    for seed in seeds() {
        assert_eq!(
            agree("typedimp+lcpairsum+let+cond+letrec", &Generator::new(seed, TYPED).block(2))
                .status,
            0
        );
    }
}

#[test]
fn encodings_and_lifting_keep_an_integer_result() {
    for seed in seeds() {
        let source = Generator::new(seed, Dialect::default()).integer();
        let expected = crate::output(&["run", "--lang", UNTYPED, "--to", UNTYPED], &source);
        for target in
            ["letrec+cond", "letrec+cond+pair", "letrec+cond+sum+let", "lifted", "lifted+pairsum"]
        {
            let text = crate::output(&["--verify", "--lang", UNTYPED, "--to", target], &source);
            assert_eq!(
                crate::output(&["run", "--lang", target, "--to", target], &text),
                expected,
                "in {target}: {source}"
            );
            let on_machine =
                ["run", "--lang", UNTYPED, "--via", target, "--to", "ppc", "--engine", "sim"];
            assert_eq!(crate::output(&on_machine, &source), expected, "via {target}: {source}");
        }
    }
}

#[test]
fn integers_wrap_at_the_width_of_the_target() {
    let edges: [i128; 10] =
        [0, -1, 3, 16383, -16385, 32768, 1 << 29, (1 << 30) - 1, -(1 << 30), 715_827_883];
    type Operator = fn(i128, i128) -> i128;
    let operators: [(&str, Operator); 5] = [
        ("+", |a, b| a + b),
        ("-", |a, b| a - b),
        ("*", |a, b| a * b),
        ("/", |a, b| a / b),
        ("mod", |a, b| a % b),
    ];
    for flags in MACHINES.iter().copied().chain([&["--to", "cps"][..]]) {
        let bits = if flags[1] == "ppc" { 31 } else { 63 };
        let (mut source, mut expected) = (String::new(), String::new());
        let scaled =
            edges.map(|edge| if bits == 63 && edge.abs() > 1 << 20 { edge << 32 } else { edge });
        for (a, b) in scaled.iter().flat_map(|&a| scaled[1..].iter().map(move |&b| (a, b))) {
            for (operator, compute) in operators {
                // Once for folding, once with a constant operand, and once with none.
                source += &format!(
                    "a := {a}; b := {b}; print ({a}) {operator} ({b}); print a {operator} ({b}); print a {operator} b;\n"
                );
                expected +=
                    &format!("{}\n", compute(a, b) << (128 - bits) >> (128 - bits)).repeat(3);
            }
        }
        for level in ["-O0", "-O2"] {
            assert_eq!(
                crate::output(&[&["run", "--lang", "imp", level], flags].concat(), &source),
                expected
            );
        }
    }
}
