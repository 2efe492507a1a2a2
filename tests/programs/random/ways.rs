//! The ways in which nanoc can run a program.

use super::oracle::Oracle;
use super::process::output_of;
use super::shrink::shrink;
use super::tree::Tree;
use crate::tools::{TARGETS, Target};
use fastrand::Rng;
use std::fmt;

const EVALUATORS: [&str; 3] = ["--to ocaml -O0", "--to cps", "--to closed"];
const LEVELS: [&str; 8] = ["-O0", "-O1", "-O2", "-O2", "-O2", "-O2", "-O2", "-O2"];
const SOURCE: [&str; 4] = ["--lang", "ocaml", "--error-format", "short"];

pub struct Way {
    /// Nothing for an evaluator.
    pub target: Option<&'static Target>,
    flags: String,
}

impl Way {
    pub fn on(target: &'static Target, flags: &str) -> Way {
        Way { target: Some(target), flags: flags.to_owned() }
    }

    /// The machines take turns. The level and the treatment of the heap are drawn.
    pub fn drawn(seed: u64) -> Way {
        let mut random = Rng::with_seed(seed);
        let flags = format!("{} {}", random.choice(LEVELS).unwrap(), heap_flags(&mut random));
        Way::on(&TARGETS[seed as usize % TARGETS.len()], &flags)
    }

    /// An evaluator, every machine at `-O2`, and one at a lower level.
    pub fn several(seed: u64) -> Vec<Way> {
        let (mut random, turn) = (Rng::with_seed(seed), seed as usize);
        let mut ways =
            vec![Way { target: None, flags: EVALUATORS[turn % EVALUATORS.len()].into() }];
        let lower = (&TARGETS[turn % TARGETS.len()], LEVELS[turn % 2]);
        for (target, level) in TARGETS.iter().map(|it| (it, "-O2")).chain([lower]) {
            ways.push(Way::on(target, &format!("{level} {}", heap_flags(&mut random))));
        }
        ways.into_iter().map(Way::verified).collect()
    }

    pub fn verified(self) -> Way {
        Way { flags: self.flags + " --verify", ..self }
    }

    pub fn bits(&self) -> u32 {
        self.target.map_or(64, |it| it.bits)
    }

    /// What a program prints, or else that with the way in which it failed.
    pub fn output(&self, source: &str) -> Result<String, String> {
        let flags: Vec<&str> = SOURCE.into_iter().chain(self.flags.split_whitespace()).collect();
        let Some(target) = self.target else {
            let done = nanoc::capture(&[&["run"], &flags[..]].concat(), source);
            return match done.status {
                0 => Ok(done.output),
                status => Err(format!("{}[status {status}] {}", done.output, errors(&done.errors))),
            };
        };
        let executable =
            target.build(&flags, source).map_err(|it| errors(it.message().unwrap_or_default()))?;
        output_of(&[target.emulator, &[executable.to_str().unwrap()]].concat())
    }

    /// How a program's output differs from what is expected, if it does.
    pub fn difference(&self, source: &str, expected: &str) -> Option<String> {
        let found = self.output(source).unwrap_or_else(|failure| failure);
        (found != expected)
            .then(|| format!("with {self} it prints {found:?}\nrather than {expected:?}"))
    }

    /// A small part of a program that goes wrong in this way, and how it does.
    pub fn shrunk(&self, program: Tree) -> String {
        let oracle = Oracle::of(self.bits());
        let difference = |source: &str| self.difference(source, &oracle.answer(source).ok()?);
        let small = shrink(program, &|it| difference(it).is_some()).source();
        format!("{small}\n{}", difference(&small).unwrap_or_default())
    }
}

impl fmt::Display for Way {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(target) = self.target {
            write!(out, "--to {} ", target.name)?;
        }
        out.write_str(self.flags.trim_end())
    }
}

/// A small program never fills the usual nursery, so most ways make it collect sooner.
fn heap_flags(random: &mut Rng) -> String {
    let stress = format!("--stress {}", random.u16(1..));
    match random.u8(..8) {
        0 => String::new(),
        1 => "--nursery 512".to_owned(),
        2 | 3 => format!("{stress} --nursery 0"),
        _ => stress,
    }
}

/// A random program earns many warnings.
fn errors(messages: &str) -> String {
    messages.lines().filter(|it| !it.contains("warning")).collect::<Vec<_>>().join("\n")
}
