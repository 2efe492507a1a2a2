//! `nanoc grammar check` against Bison: on random grammars, on the examples in Debian's packages,
//! and on the grammars of `../shared/grammars`, which are no part of this repository.

#[path = "../../syntax/tests/suite/random.rs"]
mod random;

use crate::tools::needing;
use libtest_mimic::{Failed, Trial};
use serde_json::Value;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn trials() -> Vec<Trial> {
    let examples =
        |package: &str| files(&Path::new("/usr/share/doc").join(package).join("examples"));
    let (bison, ml_yacc) = (examples("bison"), examples("ml-yacc"));
    // Slim containers install no documentation, so these may be missing even in CI.
    let absent = [bison.is_empty(), ml_yacc.is_empty(), !Path::new(SHARED).exists()];
    vec![
        needing(&["bison"], "grammars::random".to_owned(), random_grammars),
        Trial::test("grammars::bison_examples", move || {
            bison.iter().try_for_each(|it| agrees(it, false))
        })
        .with_ignored_flag(absent[0]),
        Trial::test("grammars::ml_yacc_examples", move || {
            ml_yacc.iter().try_for_each(|it| check(it, &[]).map(drop))
        })
        .with_ignored_flag(absent[1]),
        Trial::test("grammars::shared", shared).with_ignored_flag(absent[2]),
    ]
}

const SHARED: &str = "../shared/grammars";

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().map(|it| it.unwrap().path());
    let is_grammar =
        |path: &Path| path.extension().is_some_and(|it| it == "y" || it == "yy" || it == "grm");
    paths.flat_map(|path| if is_grammar(&path) { vec![path] } else { files(&path) }).collect()
}

fn check(path: &Path, flags: &[&str]) -> Result<Value, Failed> {
    let done = nanoc::capture(
        &[&["grammar", "check", path.to_str().unwrap(), "--format", "json"], flags].concat(),
        "",
    );
    serde_json::from_str(&done.output).map_err(|why| format!("{why}: {done:?}").into())
}

fn counts(result: &Value) -> [u64; 3] {
    ["states", "shift_reduce", "reduce_reduce"].map(|it| result[it].as_u64().unwrap())
}

fn agrees(path: &Path, is_canonical: bool) -> Result<(), Failed> {
    let (folder, method) = (tempfile::tempdir()?, if is_canonical { "lr1" } else { "lalr" });
    let mut bison = Command::new("bison");
    bison.env("LC_ALL", "C").current_dir(&folder).args(["-v", "-b", "it"]).arg(path);
    bison.args(is_canonical.then_some("-Dlr.type=canonical-lr")).output()?;
    let Ok(report) = std::fs::read_to_string(folder.path().join("it.output")) else {
        return if check(path, &[]).is_err() {
            Ok(())
        } else {
            Err(format!("Bison refuses {}", path.display()).into())
        };
    };
    // With useless rules Bison has more states than the textbook construction.
    if is_canonical && report.contains("useless in grammar") {
        return agrees(path, false);
    }
    let mut expected = [0; 3];
    for line in report.lines().filter(|it| it.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        let before = |kind| {
            words.iter().position(|it| *it == kind).map_or(0, |it| words[it - 1].parse().unwrap())
        };
        let more = [u64::from(words.len() == 2), before("shift/reduce"), before("reduce/reduce")];
        (0..3).for_each(|it| expected[it] += more[it]);
    }
    match counts(&check(path, &["--method", method, "--budget", "0"])?) {
        found if found == expected => Ok(()),
        found => Err(format!(
            "{found:?}, not {expected:?}, by {method} for\n{}",
            std::fs::read_to_string(path)?
        )
        .into()),
    }
}

fn random_grammars() -> Result<(), Failed> {
    let levels = ["", "%left a b\n%right c\n", "%nonassoc c a\n%precedence d\n%left b\n"];
    for seed in crate::tools::seeds(60) {
        let file = tempfile::Builder::new().suffix(".y").tempfile()?;
        let rules = random::grammar(seed);
        let rules: String =
            rules.lines().map(|it| it.split(" {").next().unwrap().to_owned() + "\n").collect();
        std::fs::write(&file, levels[seed as usize % 3].to_owned() + &rules)?;
        agrees(file.path(), seed % 2 == 1)?;
    }
    Ok(())
}

/// Checks a tree against productions that were read without nanoc. Lists its nodes: a production,
/// or for a leaf the symbol alone and `false`.
fn nodes<'a>(tree: &'a Value, productions: &HashSet<Vec<&str>>) -> Vec<(Vec<&'a str>, bool)> {
    let children = tree["children"].as_array();
    let symbols = [tree].into_iter().chain(children.into_iter().flatten());
    let rule: Vec<&str> = symbols.map(|it| it["symbol"].as_str().unwrap()).collect();
    assert!(children.is_none() || productions.contains(&rule), "{rule:?}");
    let below = children.into_iter().flatten().flat_map(|child| nodes(child, productions));
    [(rule, children.is_some())].into_iter().chain(below).collect()
}

fn shared() -> Result<(), Failed> {
    for row in std::fs::read_to_string(format!("{SHARED}/bison.tsv"))?.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let path = Path::new(SHARED).join(cells[0]);
        let (text, result) = (std::fs::read_to_string(&path)?, check(&path, &[])?);
        let mut productions = HashSet::new();
        for (left, alternatives) in
            text.split("%%").nth(1).unwrap().split(';').filter_map(|it| it.split_once(':'))
        {
            let words =
                alternatives.split('|').map(|it| it.split('%').next().unwrap().split_whitespace());
            productions.extend(
                words.map(|right| [left.trim()].into_iter().chain(right).collect::<Vec<_>>()),
            );
        }
        let ([states, shifts, reductions], conflicts) =
            (counts(&result), result["conflicts"].as_array().unwrap());
        assert_eq!([states, shifts, reductions].map(|it| it.to_string()), cells[1..4], "{row}");
        assert_eq!(conflicts.len() as u64, shifts + reductions);
        for conflict in conflicts {
            let [one, other] = [0, 1].map(|it| nodes(&conflict["derivations"][it], &productions));
            let same_leaves = one.iter().filter(|it| !it.1).eq(other.iter().filter(|it| !it.1));
            let unifies = same_leaves && one[0].0[0] == other[0].0[0] && one != other;
            assert!(unifies || conflict["unifying"] == false, "{row}: {conflict}");
        }
        assert!(cells[5] == "0" || conflicts.iter().any(|it| it["unifying"] == true), "{row}");
    }
    Ok(())
}
