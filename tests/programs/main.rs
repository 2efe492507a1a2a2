//! Runs every row of `tests/cases/*.tsv` in every way there is, and the tests that need other tools.
//!
//! A row holds a language, a source, an exit status and a line of output.

mod extension;
mod library;
mod machine;
mod tools;

use libtest_mimic::{Arguments, Failed, Trial};
use std::process::Command;
use tools::{BINUTILS, QEMU, needing};

#[derive(Clone, Copy)]
struct Row {
    language: &'static str,
    source: &'static str,
    status: u8,
    output: &'static str,
}

const TABLES: [(&str, &str); 2] = [
    ("conformance", include_str!("../cases/conformance.tsv")),
    ("layers", include_str!("../cases/layers.tsv")),
];

fn main() {
    let mut trials = machine::trials();
    trials.extend(extension::trials());
    trials.extend(library::trials());
    for (table, text) in TABLES {
        for (number, line) in (1..).zip(text.lines()).skip(1) {
            let [language, source, status, output] = line.split('\t').collect::<Vec<_>>()[..]
            else {
                panic!("{table}:{number} is malformed")
            };
            let row = Row { language, source, status: status.parse().unwrap(), output };
            let name = |way| format!("{table}:{number}::{way}");
            trials.push(Trial::test(name("evaluator"), move || row.run(&[])));
            trials.push(Trial::test(name("simulator"), move || row.on_machine("sim")));
            trials.push(needing(QEMU, name("qemu"), move || row.on_machine("qemu")));
            if row.status != 1 {
                trials.push(needing(&[QEMU, BINUTILS].concat(), name("assembled"), move || {
                    row.assembled()
                }));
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

    fn on_machine(self, engine: &str) -> Result<(), Failed> {
        ["-O0", "-O2"]
            .iter()
            .try_for_each(|level| self.run(&["--to", "ppc", "--engine", engine, level]))
    }

    fn assembled(self) -> Result<(), Failed> {
        let folder = tempfile::tempdir()?;
        let assembly =
            nanoc::capture(&["--lang", self.language, "--to", "ppc", "-O0"], self.source).output;
        let done = Command::new(QEMU[0])
            .args(["-cpu", "750"])
            .arg(tools::link(&assembly, folder.path())?)
            .output()?;
        let status = done.status.code().ok_or("it was ended by a signal")? as u8;
        self.judge(status, &String::from_utf8(done.stdout)?, &String::from_utf8(done.stderr)?)
    }
}
