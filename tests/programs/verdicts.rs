//! nanoc accepts a program exactly when `ocamlc -i` does, and what it accepts runs as OCaml runs it.
//!
//! Each program is one of `tests/verdicts/`, which are well typed, after one or two seeded damages to
//! its declarations, signatures or functor arguments. Those end at the line `(* uses *)`.

use crate::tools::{needing, programs, seeds};
use fastrand::Rng;
use libtest_mimic::{Failed, Trial};
use regex::Regex;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

const USES: &str = "(* uses *)\n";

/// Each text may take the place of any other in its row.
const SYNONYMS: [&[&str]; 9] = [
    &["int", "string", "float", "bool", "int list", "int ref", "(int -> int)"],
    &["'a", "'b", "'c", "int", "'a list", "'a ref"],
    &["type 'a", "type +'a", "type -'a", "type !'a", "type nonrec 'a"],
    &[" = ", " = private ", " := "],
    &["{ ", "{ mutable "],
    &["mutable ", ""],
    &["private ", ""],
    &["list", "ref", "option", "array", "Lazy.t"],
    &["include ", "open "],
];

static WORD: LazyLock<Regex> = LazyLock::new(|| Regex::new("'?[A-Za-z][A-Za-z0-9_]*").unwrap());

pub fn trials() -> Vec<Trial> {
    let trial = |path: std::path::PathBuf| {
        let name = format!("verdicts::{}", path.file_stem().unwrap().display());
        needing(&["ocamlc", "ocaml"], name, move || agrees_when_damaged(&path))
    };
    programs("tests/verdicts").into_iter().map(trial).collect()
}

fn agrees_when_damaged(path: &Path) -> Result<(), Failed> {
    let whole = std::fs::read_to_string(path)?;
    let (declarations, uses) = whole.split_once(USES).ok_or("it has no line for its uses")?;
    if !verdict(&whole)? {
        return Err("it is not well typed as it stands".into());
    }
    let mut refused = 0;
    for seed in seeds(40) {
        let (mut random, mut text) = (Rng::with_seed(seed), declarations.to_owned());
        for _ in 0..random.usize(1..=2) {
            text = std::iter::repeat_with(|| damaged(&text, &mut random)).flatten().next().unwrap();
        }
        // Without its uses, a program is refused only for its declarations.
        let is_accepted = verdict(&text)? && verdict(&(text + uses))?;
        refused += usize::from(!is_accepted);
    }
    if refused > 0 { Ok(()) } else { Err("no damage did any harm".into()) }
}

fn damaged(text: &str, random: &mut Rng) -> Option<String> {
    let mut lines: Vec<&str> = text.lines().collect();
    let line = random.usize(..lines.len());
    match random.u8(..10) {
        0..=3 => {
            let row = random.choice(SYNONYMS)?;
            let old = random.choice(row).filter(|it| !it.is_empty())?;
            let (start, _) = random.choice(text.match_indices(old).collect::<Vec<_>>())?;
            return Some(
                [&text[..start], random.choice(row)?, &text[start + old.len()..]].concat(),
            );
        }
        4..=6 => return another_name(text, random),
        7 => _ = lines.remove(line),
        8 => lines.swap(line, line.checked_sub(1)?),
        _ => lines[line] = lines[line].split_once(" = ")?.0,
    }
    Some(lines.join("\n") + "\n")
}

/// Puts a name of the program in the place of one that looks like it.
fn another_name(text: &str, random: &mut Rng) -> Option<String> {
    const KEYWORDS: &str = "and as class constraint else end exception external fun function \
        functor if in include inherit let match method module mutable object of open private rec sig \
        struct then type val with";
    let is_name = |it: &regex::Match| !KEYWORDS.split_whitespace().any(|word| word == it.as_str());
    let names: Vec<_> = WORD.find_iter(text).filter(is_name).collect();
    let (old, new) = (random.choice(&names)?, random.choice(&names)?.as_str());
    let look =
        |name: &str| (name.starts_with('\''), name.starts_with(char::is_uppercase), name.len() > 1);
    let is_fit = old.as_str() != new && look(old.as_str()) == look(new);
    is_fit.then(|| [&text[..old.start()], new, &text[old.end()..]].concat())
}

/// Whether a program is well typed. It is an error if nanoc and OCaml differ.
fn verdict(items: &str) -> Result<bool, Failed> {
    // Only a whole file may repeat the name of a type, as a session may.
    let source = format!("module Whole = struct\n{items}end\n");
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("a.ml"), &source)?;
    let oracle =
        |words: &[&str]| Command::new(words[0]).args(&words[1..]).current_dir(&folder).output();
    let expected = oracle(&["ocamlc", "-w", "-a", "-i", "a.ml"])?;
    let found = nanoc::capture(&["check", "--lang", "ocaml"], &source);
    if found.status == 1 && found.errors.contains("not supported") {
        return Ok(false);
    } else if found.status != u8::from(!expected.status.success()) {
        let said = String::from_utf8_lossy(&expected.stderr);
        return Err(format!("{source}\nOCaml says:\n{said}\nnanoc says:\n{}", found.errors).into());
    } else if found.status != 0 || !items.contains("print_") {
        return Ok(found.status == 0);
    }
    let printed = oracle(&["ocaml", "-w", "-a", "a.ml"])?.stdout;
    // The evaluator checks the kind of each value. At -O0 functors are functions, and then copies.
    for level in ["-O0", "-O1"] {
        let run = nanoc::capture(
            &["run", "--verify", "--lang", "ocaml", "--to", "kernel", level],
            &source,
        );
        if run.output.as_bytes() != printed
            || run.status > 2
            || run.errors.contains("run-time error")
        {
            return Err(format!("{source}\nat {level} gave {run:?}").into());
        }
    }
    Ok(true)
}
