//! The examples of `views`, whole and broken, and solvers that fail.

use crate::tools::{STRESS, TARGETS, expect, needing};
use libtest_mimic::{Failed, Trial};
use nanoc::capture;

const LANGUAGE: [&str; 4] = ["--lang", "minicaml+views", "--error-format", "short"];

/// An example, a part of it, what replaces that, and the warning that follows.
const BREAKAGES: &str = include_str!("../cases/broken_views.tsv");

fn example(name: &str, extension: &str) -> String {
    std::fs::read_to_string(format!("examples/views/{name}.{extension}")).unwrap()
}

/// The command itself, with another solver.
fn with_solver(solver: &str, arguments: &[&str]) -> Result<(String, String), Failed> {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_nanoc"));
    let done = command.env("NANOC_SOLVER", solver).args(arguments).args(LANGUAGE).output()?;
    let [output, errors] = [done.stdout, done.stderr].map(String::from_utf8);
    if done.status.success() { Ok((output?, errors?)) } else { Err(errors?.into()) }
}

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for name in ["naturals", "lists", "avl", "cps"] {
        let machines = TARGETS.iter().map(|it| (it.name, it.runner()));
        for (target, runner) in machines.chain([("kernel", &[][..])]) {
            trials.push(needing(
                &[runner, &["z3"]].concat(),
                format!("views::{name}::{target}"),
                move || {
                    STRESS.iter().try_for_each(|stress| {
                        let done = capture(
                            &[&["run", "--verify", "--to", target], *stress, &LANGUAGE].concat(),
                            &example(name, "ml"),
                        );
                        expect(&(done.errors + &done.output), &example(name, "out"))
                    })
                },
            ));
        }
    }
    for (number, line) in (1..).zip(BREAKAGES.lines()).skip(1) {
        let [name, old, new, warning] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("row {number} is malformed")
        };
        trials.push(needing(&["z3"], format!("views::broken:{number}"), move || {
            let broken = example(name, "ml").replacen(old, &new.replace("\\n", "\n"), 1);
            let done = capture(&[&["check"], &LANGUAGE[..]].concat(), &broken);
            if done.status == 0 && done.errors.contains(warning) {
                Ok(())
            } else {
                Err(done.errors.into())
            }
        }));
    }
    trials.push(Trial::test("views::structure_needs_no_solver", || {
        expect(&with_solver("no-such-solver", &["check", "examples/views/cps.ml"])?.1, "")
    }));
    let failing = [
        ("no-such-solver", &[][..], "could not be started"),
        ("true", &["true"], "has stopped"),
        ("cat", &["cat"], "makes no sense"),
        ("sleep 60", &["sleep"], "within ten seconds"),
    ];
    for (solver, tools, reason) in failing {
        trials.push(needing(tools, format!("views::solver::{solver}"), move || {
            let (output, errors) = with_solver(solver, &["run", "examples/views/naturals.ml"])?;
            let says_all = |line: &str| {
                ["left unverified whether", reason, "apt install z3"]
                    .iter()
                    .all(|it| line.contains(it))
            };
            assert!(errors.lines().count() == 3 && errors.lines().all(says_all), "{errors}");
            expect(&output, &example("naturals", "out"))
        }));
    }
    #[cfg(unix)]
    trials.push(needing(&["sh", "z3"], "views::solver::starts_once".to_owned(), || {
        let folder = tempfile::tempdir()?;
        let (script, log) = (folder.path().join("solver"), folder.path().join("log"));
        std::fs::write(&script, format!("echo started >> '{}'; exec z3 -in", log.display()))?;
        for name in ["cps", "avl"] {
            let path = format!("examples/views/{name}.ml");
            expect(&with_solver(&format!("sh {}", script.display()), &["check", &path])?.1, "")?;
        }
        expect(&std::fs::read_to_string(log)?, "started")
    }));
    trials
}
