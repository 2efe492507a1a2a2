//! Programs among files, pipes and descriptors that a shell sets up.
//!
//! `tests/systems/NAME.sh` runs `NAME.ml` as `"$@"`, in a folder that holds only a socket, and may
//! start with `# needs: TOOL`. `NAME.out` is what it prints with OCaml, and `NANOC_UPDATE` writes
//! that anew. Where 31-bit integers matter, `NAME.31.out` is from `benches/ocaml-cross run31`.

use super::{MINICAML, WITHIN_NANOC, command, nanoc_run, running, transcript};
use crate::tools::{TARGETS, expect, needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::fs;
use std::path::{Path, PathBuf};

pub fn trials() -> Vec<Trial> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/systems");
    let mut paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "sh"));
    paths.sort();
    paths.into_iter().flat_map(|path| Script(Box::leak(path.into())).trials()).collect()
}

#[derive(Clone, Copy)]
struct Script(&'static Path);

impl Script {
    fn trials(self) -> Vec<Trial> {
        let text = fs::read_to_string(self.0).unwrap();
        let own_tools: Vec<&str> =
            text.lines().filter_map(|it| it.strip_prefix("# needs: ")).collect();
        let tools = |more: &[&'static str]| [&own_tools, more].concat();
        let name = |way| format!("systems::{}::{way}", self.0.file_stem().unwrap().display());
        let mut trials = vec![needing(&tools(&["ocamlc"]), name("ocaml"), move || self.in_ocaml())];
        for target in &TARGETS {
            trials.push(needing(&tools(target.runner()), name(target.name), move || {
                let executable = target.build(MINICAML, &self.source()?)?;
                expect(&self.run(&running(target, &executable))?, &self.expected(target.bits)?)
            }));
        }
        for (way, flags) in WITHIN_NANOC {
            trials.push(needing(&tools(&[]), name(way), move || {
                let target = TARGETS.iter().find(|it| flags.contains(&it.name));
                let found = self.run(&[nanoc_run(flags, &self.source()?), vec!["--"]].concat())?;
                expect(&found, &self.expected(target.map_or(64, |it| it.bits))?)
            }));
        }
        trials
    }

    fn source(self) -> std::io::Result<String> {
        fs::read_to_string(self.0.with_extension("ml"))
    }

    fn expected(self, bits: u32) -> std::io::Result<String> {
        let narrow = Some(self.0.with_extension("31.out")).filter(|it| bits == 32 && it.exists());
        fs::read_to_string(narrow.unwrap_or(self.0.with_extension("out")))
    }

    fn run(self, program: &[&str]) -> Result<String, Failed> {
        let folder = tempfile::tempdir()?;
        let _socket = std::os::unix::net::UnixListener::bind(folder.path().join("socket"))?;
        let mut shell = command(&["sh", "-c", "exec 2>&1; . \"$0\""]);
        transcript(shell.arg(self.0).args(program).current_dir(&folder).env("LC_ALL", "C"))
    }

    fn in_ocaml(self) -> Result<(), Failed> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("program.ml"), self.source()?)?;
        succeed(command(&["ocamlc", "program.ml", "-o", "program"]).current_dir(&folder))?;
        let found = self.run(&[folder.path().join("program").to_str().unwrap()])?;
        if std::env::var_os("NANOC_UPDATE").is_some() {
            fs::write(self.0.with_extension("out"), &found)?;
        }
        expect(&found, &self.expected(64)?)
    }
}
