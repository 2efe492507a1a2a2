//! What a program should print.

use super::prelude;
use super::process::output_of;
use super::tree::Tree;
use super::ways::Way;
use crate::tools::TARGETS;

/// No program prints this.
const SEPARATOR: &str = "== the next program ==";

pub const TOOLS: [&str; 2] = ["ocamlc", "ocamlrun"];

/// One source that runs several programs in turn, after one prelude.
pub fn joined(programs: &[Tree]) -> String {
    let texts: Vec<String> = programs.iter().map(Tree::text).collect();
    prelude::before(&texts.join(&format!("let () = restart (); print_string \"{SEPARATOR}\"\n")))
}

/// What the joined programs print, from what each does.
pub fn joined_output(outputs: &[String]) -> String {
    outputs.join(SEPARATOR)
}

#[derive(Clone)]
pub enum Oracle {
    OCaml,
    /// A command that runs a file with 31-bit integers, such as `benches/ocaml-cross run31`.
    /// That one rounds floats twice, as an x87 does, so a last bit may very rarely differ.
    Command(String),
    /// nanoc itself at `-O0`, which cannot show a fault that is there at every level.
    Unoptimised,
}

impl Oracle {
    /// For a machine with so many bits in a word.
    pub fn of(bits: u32) -> Oracle {
        match (bits, std::env::var("NANOC_OCAML_31")) {
            (32, Ok(command)) => Oracle::Command(command),
            (32, Err(_)) => Oracle::Unoptimised,
            _ => Oracle::OCaml,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Oracle::OCaml => TOOLS[0],
            Oracle::Command(command) => command,
            Oracle::Unoptimised => "nanoc -O0",
        }
    }

    /// The output, or why there is none.
    pub fn answer(&self, source: &str) -> Result<String, String> {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name).display().to_string();
        let (file, program) = (path("random_program.ml"), path("program"));
        std::fs::write(&file, source).unwrap();
        match self {
            Oracle::OCaml => {
                output_of(&[TOOLS[0], "-w", "-a", &file, "-o", &program])?;
                output_of(&[TOOLS[1], &program])
            }
            Oracle::Command(command) => {
                output_of(&command.split(' ').chain([file.as_str()]).collect::<Vec<_>>())
            }
            Oracle::Unoptimised => {
                let narrow = TARGETS.iter().find(|it| it.bits == 32).unwrap();
                Way::on(narrow, "-O0").output(source)
            }
        }
    }

    /// An answer for each program, from one process unless some program has none.
    pub fn answers(&self, programs: &[Tree]) -> Vec<Result<String, String>> {
        match self.answer(&joined(programs)) {
            Ok(output) => output.split(SEPARATOR).map(|it| Ok(it.to_owned())).collect(),
            Err(why) if programs.len() == 1 => vec![Err(why)],
            Err(_) => {
                let halves = programs.chunks(programs.len().div_ceil(2));
                halves.flat_map(|it| self.answers(it)).collect()
            }
        }
    }
}
