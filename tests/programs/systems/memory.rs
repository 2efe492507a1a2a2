//! Programs, and nanoc, where there is little memory.

use super::{MINICAML, NANOC, WITHIN_NANOC, command, host, nanoc_run, running, transcript};
use super::{needing_mounts, with_own_mounts};
use crate::tools::{TARGETS, Target, expect, needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::fs;
use std::process::Command;

/// Prints how many frames fit on the stack.
const DEPTH: &str = "let depth = ref 0 let rec down () = incr depth; 1 + down () \
    let () = try ignore (down ()) with Stack_overflow -> print_int !depth";

/// Each of its frames keeps a block alive, so the heap grows with the stack.
const ENDLESS: &str = "let rec down list = let rest = down (1 :: list) in rest + List.length list \
    let () = try ignore (down []) with Stack_overflow -> print_string \"overflow\"";

const UNDER_256_MB: &[&str] = &["prlimit", "--as=268435456"];

pub fn trials() -> Vec<Trial> {
    let name = |what: &str| format!("systems::memory::{what}");
    let mut trials = vec![
        needing(&["prlimit"], name("nanoc_works_in_256_mb"), nanoc_works),
        needing(&["prlimit"], name("nanoc_says_when_it_has_no_stack"), nanoc_lacks_stack),
        needing_mounts(&[], name("nanoc_fits_a_container"), nanoc_fits_a_container),
    ];
    for target in &TARGETS {
        let name = |what| name(&format!("{what}::{}", target.name));
        trials.push(needing(target.runner(), name("variable"), || variable(target)));
        trials.push(needing(&[qemu(target)], name("small_machines"), || small_machines(target)));
        if target.is_simulated {
            let tools = [qemu(target), "prlimit"];
            trials.push(needing(&tools, name("limit_on_data"), || limit_on_data(target)));
        }
    }
    for (way, flags) in WITHIN_NANOC {
        trials.push(needing(&["prlimit"], name(&format!("overflow_in_256_mb::{way}")), || {
            let words = [UNDER_256_MB, &nanoc_run(flags, ENDLESS)].concat();
            expect(&transcript(&mut command(&words))?, "overflow")
        }));
    }
    if let Some(target) = host() {
        trials.push(needing(&["prlimit"], name("programs_run_in_64_mb"), || in_64_mb(target)));
    }
    trials
}

fn qemu(target: &Target) -> &'static str {
    target.runner().first().unwrap_or(&"qemu-x86_64")
}

/// Measures a stack in MiB, against one that the variable sets.
struct Gauge {
    executable: tempfile::TempPath,
    frames_in_each: f64,
}

impl Gauge {
    fn new(target: &Target) -> Result<Gauge, Failed> {
        let executable = target.build(MINICAML, DEPTH)?;
        let frames = succeed(command(&running(target, &executable)).env("NANOC_STACK", "1M"))?;
        Ok(Gauge { executable, frames_in_each: frames.parse()? })
    }

    fn expect(&self, mebibytes: u32, command: &mut Command) -> Result<(), Failed> {
        let frames: f64 = succeed(command)?.parse()?;
        expect(&(frames / self.frames_in_each).round().to_string(), &mebibytes.to_string())
    }
}

fn variable(target: &Target) -> Result<(), Failed> {
    let gauge = Gauge::new(target)?;
    let mut run = command(&running(target, &gauge.executable));
    for (size, mebibytes) in [("3145728", 3), ("5120k", 5), ("7m", 7), ("16M", 16)] {
        gauge.expect(mebibytes, run.env("NANOC_STACKS", "1").env("NANOC_STACK", size))?;
    }
    for size in ["M", "0", "-1", "64MB", "1.5G", "64 M", "unlimited"] {
        let complaint = "run-time error: NANOC_STACK is not a size such as 64M\nexit status: 2";
        expect(&transcript(run.env("NANOC_STACK", size))?, complaint)?;
    }
    Ok(())
}

/// qemu looks for each file under `-L` first, so the program can be shown any machine.
fn small_machines(target: &Target) -> Result<(), Failed> {
    const MEMORY: &str = "proc/meminfo";
    const GROUPS: &str = "proc/self/cgroup";
    const ROOT_1: &str = "sys/fs/cgroup/memory/memory.limit_in_bytes";
    const ROOT_2: &str = "sys/fs/cgroup/memory.max";
    const LARGE: [(&str, &str); 4] = [
        (MEMORY, "MemTotal:       67108864 kB\nMemFree:               1 kB\n"),
        (GROUPS, "5:cpu:/other\n4:memory:/outer/inner\n0::/slice/unit\n"),
        (ROOT_1, "9223372036854771712\n"),
        (ROOT_2, "max\n"),
    ];
    let machines: [(&[(&str, &str)], u32); 7] = [
        (&[], 8 * target.bits),
        (&[(MEMORY, "MemTotal:         262144 kB\n")], 32),
        (&[(ROOT_2, "268435456\n"), (GROUPS, "0::/\n")], 32),
        (&[(ROOT_1, "134217728\n")], 16),
        (&[("sys/fs/cgroup/slice/unit/memory.max", "67108864\n"), (ROOT_2, "268435456\n")], 8),
        (&[("sys/fs/cgroup/memory/outer/memory.limit_in_bytes", "33554432\n")], 4),
        (&[(ROOT_2, "16777216\n"), (GROUPS, "")], 2),
    ];
    let gauge = Gauge::new(target)?;
    for (files, mebibytes) in machines {
        let root = tempfile::tempdir()?;
        for (path, text) in LARGE.iter().chain(files) {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap())?;
            fs::write(path, text)?;
        }
        let mut run = command(&[qemu(target), "-L"]);
        gauge.expect(mebibytes, run.arg(root.path()).arg(&gauge.executable))?;
    }
    Ok(())
}

/// qemu itself needs more addresses than a small limit on those would leave.
fn limit_on_data(target: &Target) -> Result<(), Failed> {
    let gauge = Gauge::new(target)?;
    let words = [vec!["prlimit", "--data=536870912"], running(target, &gauge.executable)];
    gauge.expect(64, &mut command(&words.concat()))
}

fn in_64_mb(target: &Target) -> Result<(), Failed> {
    let (gauge, endless) = (Gauge::new(target)?, target.build(MINICAML, ENDLESS)?);
    for limit in ["--as=67108864", "--data=67108864"] {
        gauge.expect(8, command(&["prlimit", limit]).arg(&gauge.executable))?;
        expect(&transcript(command(&["prlimit", limit]).arg(&endless))?, "overflow")?;
    }
    let mut greedy = command(&["prlimit", "--as=67108864"]);
    let found = transcript(greedy.arg(&endless).env("NANOC_STACK", "1G"))?;
    expect(&found, "run-time error: out of memory\nexit status: 2")
}

/// The program has enough functions for several threads.
fn nanoc_works() -> Result<(), Failed> {
    let mut source = String::from("let f0 x = x\n");
    for number in 1..=1000 {
        source += &format!("let f{number} x = f{} x + 1\n", number - 1);
    }
    source += "let () = print_int (f1000 0)";
    for flags in WITHIN_NANOC.map(|it| it.1).into_iter().chain([&[][..], &["--to", "ppc"]]) {
        let words = [UNDER_256_MB, &nanoc_run(flags, &source), &["-O1"]].concat();
        expect(&transcript(&mut command(&words))?, "1000")?;
    }
    let hungry = "let () = print_int (Array.length (Array.make 40_000_000 0))";
    let simulated = nanoc_run(&["--to", "ppc64le", "--engine", "sim"], hungry);
    let words = [UNDER_256_MB, &simulated].concat();
    expect(&transcript(&mut command(&words))?, "run-time error: out of memory\nexit status: 2")
}

fn nanoc_lacks_stack() -> Result<(), Failed> {
    let source = tempfile::NamedTempFile::new()?;
    fs::write(&source, format!("{}1", "- ".repeat(1_000_000)))?;
    let words = [UNDER_256_MB, &[NANOC, "--lang", "expr", "--to", "ppc"]].concat();
    expect(&transcript(command(&words).arg(source.path()))?, "error: out of memory\nexit status: 1")
}

/// A limit that is only written down enforces nothing, so this compares the depths reached.
fn nanoc_fits_a_container() -> Result<(), Failed> {
    let container = with_own_mounts(
        "mount -t tmpfs none /sys/fs/cgroup
        echo 268435456 > /sys/fs/cgroup/memory.max; exec \"$@\"",
    );
    for (_, flags) in WITHIN_NANOC {
        let depth =
            |prefix: &[&str]| succeed(&mut command(&[prefix, &nanoc_run(flags, DEPTH)].concat()));
        expect(&depth(&container)?, &depth(UNDER_256_MB)?)?;
    }
    Ok(())
}
