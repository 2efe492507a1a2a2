//! Long runs, which are started by hand. Programs are compiled in groups, and each group runs in
//! one way, which its seeds settle.
//!
//! ```sh
//! NANOC_BULK=0..100000 cargo test --test programs random::bulk
//! NANOC_SHRINK=1234 cargo test --test programs random::shrink_one
//! NANOC_WRITE=0..400 cargo test --test programs random::write
//! ```
//!
//! Sources are written to `target/tmp/random/`, or to the folder in `NANOC_RANDOM_FOLDER`.
//! `NANOC_GROUP=1` compiles each program alone, which is slower but gives the optimiser other work.
//! `NANOC_WAY='x86-64 -O2'` gives every program the same machine and flags.

use super::generate::program;
use super::oracle::{Oracle, joined, joined_output};
use super::tree::Tree;
use super::ways::Way;
use crate::tools::TARGETS;
use libtest_mimic::Failed;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Mutex;

/// How many programs share a compilation, since reading the library costs as much as a program.
const GROUP: u64 = 16;

/// How many groups a thread takes at once. Those of one width share a process of the oracle.
const BATCH: usize = 3;

/// How many programs there are between two lines of progress.
const PROGRESS: usize = 1000;

fn way_of(seed: u64) -> Way {
    let Ok(given) = std::env::var("NANOC_WAY") else { return Way::drawn(seed / GROUP) };
    let (machine, flags) = given.split_once(' ').unwrap_or((&given, ""));
    let target = TARGETS.iter().find(|it| it.name == machine);
    Way::on(target.expect("NANOC_WAY starts with a machine"), flags)
}

fn save(name: &str, text: &str) -> PathBuf {
    let usual = || PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("random");
    let folder = std::env::var_os("NANOC_RANDOM_FOLDER").map_or_else(usual, PathBuf::from);
    let path = folder.join(format!("{name}.ml"));
    std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, text)).unwrap();
    path
}

#[derive(Default)]
struct Tally {
    by_machine: BTreeMap<&'static str, usize>,
    failed: usize,
    /// The oracle refused these or did not finish them, which is a fault of the forms.
    unanswered: usize,
}

impl Tally {
    fn count(&mut self, way: &Way, programs: usize) {
        let before = self.total();
        *self.by_machine.entry(way.target.map_or("evaluator", |it| it.name)).or_default() +=
            programs;
        if before / PROGRESS != self.total() / PROGRESS {
            println!("{}", self.summary());
        }
    }

    fn total(&self) -> usize {
        self.by_machine.values().sum()
    }

    fn summary(&self) -> String {
        let machines: Vec<String> =
            self.by_machine.iter().map(|(name, count)| format!("{name} {count}")).collect();
        format!(
            "{} programs ({}): {} failed, {} without an answer",
            self.total(),
            machines.join(", "),
            self.failed,
            self.unanswered
        )
    }
}

/// Goes on after a failure, and saves its source.
pub fn run(seeds: Range<u64>) -> Result<(), Failed> {
    println!("The oracle for 31 bits is {}.", Oracle::of(32).name());
    let seeds: Vec<u64> = seeds.collect();
    let groups: Vec<&[u64]> = seeds.chunk_by(|a, b| a / GROUP == b / GROUP).collect();
    let together = std::env::var("NANOC_GROUP").map_or(Ok(GROUP as usize), |it| it.parse())?;
    let batches = Mutex::new(groups.chunks(BATCH));
    let next = || batches.lock().unwrap().next();
    let tally = Mutex::new(Tally::default());
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(|it| run_batch(it, together, &tally)));
        }
    });
    let tally = tally.into_inner()?;
    println!("{}", tally.summary());
    if tally.failed + tally.unanswered == 0 { Ok(()) } else { Err(tally.summary().into()) }
}

fn run_batch(groups: &[&[u64]], together: usize, tally: &Mutex<Tally>) {
    for bits in [32, 64] {
        let groups = groups.iter().filter(|it| way_of(it[0]).bits() == bits);
        let seeds: Vec<u64> = groups.flat_map(|it| it.iter().copied()).collect();
        if seeds.is_empty() {
            continue;
        }
        let programs: Vec<Tree> = seeds.iter().copied().map(program).collect();
        let answers = Oracle::of(bits).answers(&programs);
        assert_eq!(answers.len(), programs.len());
        let mut cases = Vec::new();
        for ((seed, program), answer) in seeds.into_iter().zip(programs).zip(answers) {
            match answer {
                Ok(expected) => cases.push(Case { seed, program, expected }),
                Err(why) => {
                    complain(&format!("unanswered_{seed}"), &program.source(), &why);
                    tally.lock().unwrap().unanswered += 1;
                }
            }
        }
        let groups = cases.chunk_by(|a, b| a.seed / GROUP == b.seed / GROUP);
        for group in groups.flat_map(|it| it.chunks(together)) {
            let way = way_of(group[0].seed);
            let failed = failures(group, &way);
            let mut tally = tally.lock().unwrap();
            tally.failed += failed;
            tally.count(&way, group.len());
        }
    }
}

struct Case {
    seed: u64,
    program: Tree,
    expected: String,
}

/// The programs of a group that fails are tried alone. The group is blamed if none of them fails.
fn failures(group: &[Case], way: &Way) -> usize {
    let programs: Vec<Tree> = group.iter().map(|it| it.program.clone()).collect();
    let outputs: Vec<String> = group.iter().map(|it| it.expected.clone()).collect();
    let whole = joined(&programs);
    let Some(difference) = way.difference(&whole, &joined_output(&outputs)) else { return 0 };
    let mut failed = 0;
    for Case { seed, program, expected } in group {
        let source = program.source();
        if let Some(difference) = way.difference(&source, expected) {
            complain(&format!("seed_{seed}"), &source, &difference);
            failed += 1;
        }
    }
    if failed == 0 {
        complain(&format!("group_{}", group[0].seed), &whole, &difference);
    }
    failed.max(1)
}

fn complain(name: &str, source: &str, why: &str) {
    let path = save(name, source);
    std::fs::write(path.with_extension("txt"), why).unwrap();
    println!("{}: {:.90}", path.display(), why.lines().next().unwrap_or_default());
}

pub fn shrink_one(seed: u64) -> Result<(), Failed> {
    let (program, way) = (program(seed), way_of(seed));
    let expected = Oracle::of(way.bits()).answer(&program.source())?;
    match way.difference(&program.source(), &expected) {
        None => Ok(()),
        Some(_) => Err(way.shrunk(program).into()),
    }
}

/// The first line of each file has some flags to compile it with.
pub fn write(seeds: Range<u64>) -> Result<(), Failed> {
    for seed in seeds {
        save(
            &format!("seed_{seed}"),
            &format!("(* {} *)\n{}", Way::drawn(seed), program(seed).source()),
        );
    }
    Ok(())
}
