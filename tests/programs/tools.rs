//! Outside tools. A test that lacks one is listed as ignored, except in CI, where it fails.

use libtest_mimic::{Failed, Trial};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A machine, with the tools that make and run its programs.
pub struct Target {
    pub name: &'static str,
    pub bits: u32,
    pub is_simulated: bool,
    /// The command in front of an executable.
    pub emulator: &'static [&'static str],
    assembler: &'static [&'static str],
    linker: &'static str,
}

pub static TARGETS: [Target; 3] = [
    Target {
        name: "ppc",
        bits: 32,
        is_simulated: true,
        emulator: &["qemu-ppc", "-cpu", "750"],
        assembler: &["powerpc-linux-gnu-as", "-m750cl"],
        linker: "powerpc-linux-gnu-ld",
    },
    Target {
        name: "ppc64le",
        bits: 64,
        is_simulated: true,
        emulator: &["qemu-ppc64le", "-cpu", "power8"],
        assembler: &["powerpc64le-linux-gnu-as"],
        linker: "powerpc64le-linux-gnu-ld",
    },
    Target {
        name: "x86-64",
        bits: 64,
        is_simulated: false,
        emulator: if cfg!(all(target_arch = "x86_64", target_os = "linux")) {
            &[]
        } else {
            &["qemu-x86_64"]
        },
        assembler: &["x86_64-linux-gnu-as"],
        linker: "x86_64-linux-gnu-ld",
    },
];

/// The two kinds of stress: a collection at every allocation, and at seeded intervals.
pub const STRESS: [&[&str]; 2] = [&["--stress", "1", "--nursery", "0"], &["--stress", "2"]];

/// The `.ml` files of a folder, in order.
pub fn programs(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<PathBuf> =
        entries.filter(|it| it.extension() == Some("ml".as_ref())).collect();
    all.sort();
    assert!(!all.is_empty());
    all
}

pub fn in_ci() -> bool {
    std::env::var_os("CI").is_some()
}

pub fn needing(
    tools: &[&str],
    name: String,
    test: impl FnOnce() -> Result<(), Failed> + Send + 'static,
) -> Trial {
    let path = std::env::var_os("PATH").unwrap_or_default();
    match tools
        .iter()
        .find(|tool| !std::env::split_paths(&path).any(|folder| folder.join(tool).is_file()))
    {
        None => Trial::test(name, test),
        Some(missing) => {
            let complaint = format!("needs {missing}");
            Trial::test(format!("{name} ({complaint})"), move || Err(complaint.into()))
                .with_ignored_flag(!in_ci())
        }
    }
}

/// The standard output of a command that must succeed.
pub fn succeed(command: &mut Command) -> Result<String, Failed> {
    let done = command.output()?;
    let [output, errors] =
        [done.stdout, done.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    if done.status.success() {
        Ok(output)
    } else {
        Err(format!("{command:?} failed:\n{output}{errors}").into())
    }
}

/// What a program did.
#[derive(Debug)]
pub struct Ended {
    pub status: u8,
    pub output: String,
    pub errors: String,
}

impl Target {
    /// What it takes to run an executable.
    pub fn runner(&self) -> &'static [&'static str] {
        &self.emulator[..self.emulator.len().min(1)]
    }

    pub fn all_tools(&self) -> Vec<&'static str> {
        [self.runner(), &[self.assembler[0], self.linker]].concat()
    }

    /// The name of one of its binutils.
    pub fn tool(&self, name: &str) -> String {
        self.linker.replace("-ld", &format!("-{name}"))
    }

    /// Compiles a source to a temporary executable.
    pub fn build(&self, flags: &[&str], source: &str) -> Result<tempfile::TempPath, Failed> {
        let path = tempfile::NamedTempFile::new()?.into_temp_path();
        let flags = [flags, &["--to", self.name, "-o", path.to_str().unwrap()]].concat();
        let done = nanoc::capture(&flags, source);
        if done.status == 0 { Ok(path) } else { Err(done.errors.into()) }
    }

    /// Makes an executable from assembly, with binutils alone, and runs it.
    pub fn assemble_and_run(&self, assembly: &str, input: &str) -> Result<Ended, Failed> {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join("a.s"), assembly)?;
        std::fs::write(folder.path().join("input"), input)?;
        let assembler = [&self.assembler[1..], &["--fatal-warnings", "a.s", "-o", "a.o"]].concat();
        succeed(Command::new(self.assembler[0]).args(assembler).current_dir(&folder))?;
        succeed(
            Command::new(self.linker)
                .args(["--fatal-warnings", "a.o", "-o", "a"])
                .current_dir(&folder),
        )?;
        let executable = folder.path().join("a");
        let words = [self.emulator, &[executable.to_str().unwrap()]].concat();
        let done = Command::new(words[0])
            .args(&words[1..])
            .stdin(std::fs::File::open(folder.path().join("input"))?)
            .output()?;
        let [output, errors] =
            [done.stdout, done.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        Ok(Ended {
            status: done.status.code().ok_or("it was ended by a signal")? as u8,
            output,
            errors,
        })
    }
}

/// Compares two texts but for the spaces at their ends.
pub fn expect(found: &str, expected: &str) -> Result<(), Failed> {
    if found.trim_end() == expected.trim_end() {
        Ok(())
    } else {
        Err(format!("expected {expected}\nfound    {found}").into())
    }
}

/// Checks dumps of a program that are programs themselves. That is two in text and one in RON, chosen
/// by `seed`, or all if `NANOC_SEEDS` is set.
pub fn each_dump(
    source: &[&str],
    seed: usize,
    check: impl Fn(&str) -> Result<(), Failed>,
) -> Result<(), Failed> {
    let (mut random, folder) = (fastrand::Rng::with_seed(seed as u64), tempfile::tempdir()?);
    let language = if source[0] == "--lang" { source[1] } else { "minicaml" };
    let route = nanoc::capture(&["passes", "--lang", language, "--to", "checked"], "").output;
    let passes: Vec<&str> = route.lines().filter_map(|it| it.split(' ').next()).collect();
    for (format, count) in [("text", 2), ("ron", 1)] {
        let count = if std::env::var_os("NANOC_SEEDS").is_some() { passes.len() } else { count };
        let chosen = random.choose_multiple(passes.iter().copied(), count).join(",");
        let flags =
            ["--to", "checked", "--dump-format", format, "--dump-after", &chosen, "--dump-dir"];
        let done =
            nanoc::capture(&[source, &flags, &[folder.path().to_str().unwrap()]].concat(), "");
        assert_eq!(done.status, 0, "{}", done.errors);
    }
    for path in folder.path().read_dir()?.map(|it| it.unwrap().path()) {
        check(path.to_str().unwrap())
            .map_err(|why| format!("{}: {}", path.display(), why.message().unwrap_or_default()))?;
    }
    Ok(())
}

/// The usual few seeds, or those of `NANOC_SEEDS=1000` or `NANOC_SEEDS=1000..2000`.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    std::env::var("NANOC_SEEDS").map_or(0..usual, |given| seed_range(&given).unwrap())
}

/// The seeds of `1000` or `1000..2000`.
pub fn seed_range(text: &str) -> Result<std::ops::Range<u64>, Failed> {
    let (first, end) = text.split_once("..").unwrap_or(("0", text));
    Ok(first.parse()?..end.parse()?)
}
