//! Runs every row of `tests/cases/*.tsv` in every way there is, and the tests that need other tools.
//!
//! A row holds a language, a source, an exit status and a line of output.

mod backtraces;
mod compatibility;
mod debugging;
mod explore;
mod grammars;
mod library;
mod machine;
mod minicaml;
mod random;
mod signals;
mod space;
mod stress;
mod systems;
mod tools;
mod traps;
mod verdicts;
mod views;

use libtest_mimic::{Arguments, Failed, Trial};
use std::sync::OnceLock;
use tools::{STRESS, TARGETS, Target, each_dump, needing};

#[derive(Clone, Copy)]
struct Row {
    language: &'static str,
    source: &'static str,
    status: u8,
    output: &'static str,
    is_short: &'static OnceLock<bool>,
}

const TABLES: [(&str, &str); 2] = [
    ("conformance", include_str!("../cases/conformance.tsv")),
    ("layers", include_str!("../cases/layers.tsv")),
];

fn main() {
    let mut trials = machine::trials();
    trials.extend(traps::trials());
    trials.extend(systems::trials());
    trials.extend(space::trials());
    trials.extend(stress::trials());
    trials.extend(debugging::trials());
    trials.extend(backtraces::trials());
    trials.extend(signals::trials());
    trials.extend(explore::trials());
    trials.extend(minicaml::trials());
    trials.extend(library::trials());
    trials.extend(grammars::trials());
    trials.extend(views::trials());
    trials.extend(verdicts::trials());
    trials.extend(compatibility::trials());
    trials.extend(random::trials());
    for (table, text) in TABLES {
        for (number, line) in (1..).zip(text.lines()).skip(1) {
            let [language, source, status, output] = line.split('\t').collect::<Vec<_>>()[..]
            else {
                panic!("{table}:{number} is malformed")
            };
            let (status, is_short) = (status.parse().unwrap(), Box::leak(Box::default()));
            let row = Row { language, source, status, output, is_short };
            trials.push(Trial::test(format!("{table}:{number}::evaluator"), move || {
                row.run(&["--to", row.language])
            }));
            if row.status != 1 {
                trials.push(Trial::test(format!("{table}:{number}::dumps"), move || {
                    let again = |dump: &str| {
                        nanoc::capture(&["run", dump, "--to", "ppc", "--engine", "sim", "-O0"], "")
                    };
                    each_dump(&["--lang", row.language, "-e", row.source], number, |dump| {
                        let done = again(dump);
                        row.judge(done.status, &done.output, &done.errors)
                    })
                }));
            }
            for target in &TARGETS {
                let name = |way| format!("{table}:{number}::{}::{way}", target.name);
                if target.is_simulated {
                    trials.push(Trial::test(name("simulator"), move || {
                        row.on_machine(target, &["--engine", "sim"])
                    }));
                }
                trials.push(needing(target.runner(), name("executable"), move || {
                    row.on_machine(target, &[])
                }));
                if row.status != 1 {
                    trials.push(needing(&target.all_tools(), name("assembled"), move || {
                        row.assembled(target)
                    }));
                }
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

impl Row {
    fn judge(self, status: u8, output: &str, errors: &str) -> Result<(), Failed> {
        let expected =
            if self.output.is_empty() { String::new() } else { format!("{}\n", self.output) };
        if (status, output) == (self.status, &expected) && errors.is_empty() == (status == 0) {
            return Ok(());
        }
        Err(format!(
            "`{}` gave status {status}, output {output:?} and errors:\n{errors}",
            self.source
        )
        .into())
    }

    fn run(self, flags: &[&str]) -> Result<(), Failed> {
        let done = nanoc::capture(
            &[&["run", "--verify", "--lang", self.language], flags].concat(),
            self.source,
        );
        self.judge(done.status, &done.output, &done.errors)
    }

    fn on_machine(self, target: &Target, engine: &[&str]) -> Result<(), Failed> {
        let mut ways: Vec<&[&str]> = vec![&["-O0"], &["-O2"]];
        if target.emulator.is_empty()
            || *self.is_short.get_or_init(|| self.takes_few_instructions())
        {
            ways.extend(STRESS);
        }
        ways.iter().try_for_each(|way| self.run(&[&["--to", target.name], *way, engine].concat()))
    }

    /// Under stress, a long program would take minutes on an emulated machine.
    fn takes_few_instructions(self) -> bool {
        let flags = ["run", "--stats", "--to", "ppc", "--lang", self.language];
        let errors = nanoc::capture(&flags, self.source).errors;
        let count = errors.rsplit_once("instructions: ").map_or("0", |it| it.1.trim());
        count.parse::<u64>().unwrap() < 1_000_000
    }

    fn assembled(self, target: &Target) -> Result<(), Failed> {
        let assembly =
            nanoc::capture(&["--lang", self.language, "--to", target.name, "-O0"], self.source)
                .output;
        let done = target.assemble_and_run(&assembly, "")?;
        self.judge(done.status, &done.output, &done.errors)
    }
}
