//! Damaged sources, dumps and grammars get a result or a message, and never a report of a bug.
//!
//! `NANOC_KEEP=FILE` saves each input before it is tried, which finds one that hangs.

use crate::{Folder, seeds};
use fastrand::Rng;
use nanoc::capture;
use std::fs;

const ODD: [&str; 22] = [
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "\"",
    "'",
    "\\",
    "(*",
    "%",
    "\n",
    "\0",
    "é",
    "\u{201c}",
    "_",
    "0",
    "-1",
    "255",
    "4294967295",
    "4611686018427387904",
    "1e999",
];

/// Words, with whatever follows them up to a space, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let pattern =
        regex::Regex::new(r"[A-Za-z0-9_]+[ \n]*|[-+*/<>=:|&@.]+[ \n]*|[^ ][ \n]*").unwrap();
    pattern.find_iter(text).map(|it| it.as_str()).collect()
}

/// Most changes put a piece in the place of one like it, so that many results get past the parser.
fn damaged(original: &[&str], random: &mut Rng) -> String {
    let sort = |piece: &str| {
        piece.chars().next().map(|it| (it.is_ascii_digit(), it.is_uppercase(), it.is_lowercase()))
    };
    let mut pieces = original.to_vec();
    for _ in 0..random.usize(1..3) {
        let (at, from) = (random.usize(..pieces.len()), random.usize(..original.len()));
        let run = |random: &mut Rng, start: usize, all: usize| {
            start..(start + random.usize(1..8)).min(all)
        };
        match random.u8(..12) {
            0 => pieces[at] = random.choice(ODD).unwrap(),
            1 => pieces.insert(at, random.choice(ODD).unwrap()),
            2 => _ = pieces.splice(run(random, at, pieces.len()), [""]),
            3 => _ = pieces.splice(at..at, original[run(random, from, original.len())].to_vec()),
            4 if random.u8(..4) == 0 => pieces.truncate(at + 1),
            _ => {
                pieces[at] =
                    original[from..].iter().find(|it| sort(it) == sort(pieces[at])).unwrap_or(&" ")
            }
        }
    }
    pieces.concat()
}

/// `samples` are file names with their texts.
fn fuzz(samples: &[(String, String)], rounds: usize, commands: &[&[&str]]) {
    let (folder, mut failures, mut statuses) = (Folder::new(), Vec::new(), [0; 2]);
    let samples: Vec<_> = samples.iter().map(|(name, text)| (name, pieces(text))).collect();
    for seed in seeds() {
        let mut random = Rng::with_seed(seed);
        for _ in 0..rounds {
            let ((name, pieces), command) =
                (random.choice(&samples).unwrap(), random.choice(commands).unwrap());
            let text = damaged(pieces, &mut random);
            std::env::var_os("NANOC_KEEP")
                .into_iter()
                .for_each(|path| fs::write(path, &text).unwrap());
            let done = capture(
                &[command, &[&folder.with(name, &text), "--error-format", "human"][..]].concat(),
                "",
            );
            statuses[usize::from(done.status != 0)] += 1;
            if done.status > 2
                || done.status != 0 && done.errors.is_empty() && done.output.is_empty()
            {
                let kept = std::env::temp_dir().join(format!("fuzz-{seed}-{name}"));
                fs::write(&kept, text).unwrap();
                let message =
                    done.errors.lines().rfind(|it| it.starts_with("error")).unwrap_or_default();
                failures.push(format!("{command:?} {}: {message}", kept.display()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(statuses[0] > 0 && statuses[1] > 0, "{statuses:?}");
}

fn files(folders: &[&str], wanted: impl Fn(&str) -> bool) -> Vec<(String, String)> {
    let paths =
        folders.iter().flat_map(|it| fs::read_dir(it).unwrap()).map(|it| it.unwrap().path());
    let read = |path: std::path::PathBuf| {
        Some((path.file_name()?.to_str()?.to_owned(), fs::read_to_string(path).ok()?))
    };
    let mut all: Vec<_> = paths.filter_map(read).filter(|it| wanted(&it.0)).collect();
    all.sort();
    all
}

const COMPILE: [&[&str]; 2] = [&["--to", "ppc", "--verify"], &["--to", "x86-64", "-O0"]];

/// The rows of a table of cases, whose source is in a column.
fn rows(table: &str, column: usize, name: impl Fn(&str) -> String) -> Vec<(String, String)> {
    let cells = table.lines().skip(1).map(|it| it.split('\t').collect::<Vec<_>>());
    cells
        .filter(|it| !it[column].trim().is_empty())
        .map(|it| (name(it[0]), it[column].to_owned()))
        .collect()
}

#[test]
fn small_languages() {
    let tables = [include_str!("../cases/conformance.tsv"), include_str!("../cases/layers.tsv")];
    fuzz(&tables.map(|it| rows(it, 1, |language| format!("a.{language}"))).concat(), 8, &COMPILE);
}

#[test]
fn minicaml() {
    let programs =
        files(&["tests/minicaml/core", "tests/minicaml/modules", "tests/minicaml/reject"], |it| {
            it.ends_with(".ml")
        });
    fuzz(
        &[programs, rows(include_str!("../cases/minicaml.tsv"), 0, |_| "a.ml".to_owned())].concat(),
        3,
        &COMPILE,
    );
}

#[test]
fn views() {
    let examples = files(&["examples/views"], |it| it.ends_with(".ml") && it != "avl.ml");
    fuzz(&examples, 1, &[&["--lang", "views", "--to", "cps", "-O0", "--verify"]]);
}

#[test]
fn dumps() {
    let folder = Folder::new();
    for (source, format) in [
        ("gcd.imp", "ron"),
        ("twice.polystlclet", "ron"),
        ("fibonacci.lcpair", "text"),
        ("primes.minicaml-dyn", "text"),
        ("sum.ml", "text"),
    ] {
        let flags = ["--to", "checked", "--dump-format", format, "--dump-dir", &folder.path("")];
        crate::output(&[&[format!("examples/{source}").as_str()], &flags[..]].concat(), "");
    }
    fuzz(&files(&[&folder.path("")], |_| true), 6, &COMPILE);
}

#[test]
fn grammars() {
    let samples = files(&["syntax/examples", "syntax/generated/grammars"], |it| it.ends_with(".y"));
    let others = [
        (
            "a.mly",
            "%token <int> N\n%token P\n%left P\n%start e\n%type <int> e\n%%\ne: N { $1 } | e P e { $1 + $3 };",
        ),
        (
            "a.grm",
            "%%\n%term N of int | P\n%nonterm e of int\n%pos int\n%prefer P\n%change -> N\n%%\ne : N (N) | e P e (e1 + e2)",
        ),
    ];
    let commands: [&[&str]; 6] = [
        &["grammar", "check", "--budget", "500"],
        &["grammar", "check", "--budget", "500", "--format", "json"],
        &["grammar", "check", "--budget", "500", "--method", "lr1", "--report"],
        &["grammar", "check", "-k", "2"],
        &["grammar", "transform"],
        &["grammar", "generate"],
    ];
    fuzz(
        &[samples, others.map(|it| (it.0.to_owned(), it.1.to_owned())).to_vec()].concat(),
        10,
        &commands,
    );
}
