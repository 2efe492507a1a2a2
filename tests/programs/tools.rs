//! Outside tools. A test that lacks one is listed as ignored, except in CI, where it fails.

use libtest_mimic::{Failed, Trial};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const QEMU: &[&str] = &["qemu-ppc"];
pub const BINUTILS: &[&str] = &["powerpc-linux-gnu-as", "powerpc-linux-gnu-ld"];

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

/// Makes an executable from assembly, with binutils alone.
pub fn link(assembly: &str, folder: &Path) -> Result<PathBuf, Failed> {
    std::fs::write(folder.join("a.s"), assembly)?;
    succeed(
        Command::new(BINUTILS[0])
            .args(["-m750cl", "--fatal-warnings", "a.s", "-o", "a.o"])
            .current_dir(folder),
    )?;
    succeed(
        Command::new(BINUTILS[1]).args(["--fatal-warnings", "a.o", "-o", "a"]).current_dir(folder),
    )?;
    Ok(folder.join("a"))
}
