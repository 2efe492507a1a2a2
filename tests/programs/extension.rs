//! A crate made by `nanoc new` builds and works outside the checkout.

use crate::tools::{in_ci, succeed};
use libtest_mimic::{Failed, Trial};
use std::process::Command;

/// It compiles all of nanoc once more, so outside CI it runs only with `--include-ignored`.
pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("extension::a_new_crate_builds_and_runs (slow)", new_crate)
            .with_ignored_flag(!in_ci()),
    ]
}

fn new_crate() -> Result<(), Failed> {
    let outside = tempfile::tempdir()?;
    succeed(
        Command::new(env!("CARGO_BIN_EXE_nanoc")).args(["new", "my-layer"]).current_dir(&outside),
    )?;
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).current_dir(outside.path().join("my-layer"));
        succeed(
            command
                .env("CARGO_TARGET_DIR", outside.path().join("target"))
                .env("CARGO_PROFILE_DEV_DEBUG", "0"),
        )
    };
    let tested = cargo(&["test"])?;
    let ran = cargo(&[
        "run",
        "--",
        "run",
        "--lang",
        "stlcpair+my-layer",
        "--to",
        "ppc",
        "-e",
        "(max 1 2, max 4 3)",
    ])?;
    if tested.contains("2 passed") && ran == "(2, 4)\n" {
        Ok(())
    } else {
        Err(format!("{tested}{ran}").into())
    }
}
