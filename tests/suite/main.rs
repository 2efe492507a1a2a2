//! The tests that need no outside tool.

mod ancestry;
mod commands;
mod composition;
mod diagnostics;
mod differential;
mod docs;
mod dumps;
mod files;
mod fuzz;
mod generator;
mod grammars;
mod large;
mod layer_files;
mod library_marks;
mod primitives;
mod repair;
mod saved;
mod session;
#[cfg(target_os = "linux")]
mod unix;
mod views;

/// The flags that run a program on each machine that needs no outside tool.
const MACHINES: &[&[&str]] = &[
    &["--to", "ppc", "--engine", "sim"],
    &["--to", "ppc64le", "--engine", "sim"],
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    &["--to", "x86-64"],
];

/// `NANOC_SEEDS=5000 cargo test --test suite` tries more random programs than the usual few.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("NANOC_SEEDS").map_or(40, |count| count.parse().unwrap())
}

/// The output of a command that must succeed without a word.
#[track_caller]
fn output(arguments: &[&str], input: &str) -> String {
    let done = nanoc::capture(arguments, input);
    assert!(
        done.status == 0 && done.errors.is_empty(),
        "{arguments:?} gave {}:\n{}",
        done.status,
        done.errors
    );
    done.output
}

/// A temporary folder.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn with(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}
