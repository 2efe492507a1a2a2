//! Hands a program's text to the command that runs it.

use std::ffi::OsString;
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

/// A text in a temporary file. That has a name, since runners choose a language by its extension.
pub struct Script {
    path: PathBuf,
    /// No other user's files are beside the script, where a runner may look for modules.
    _folder: TempDir,
}

impl Script {
    pub fn new(text: &[u8], extension: &str) -> io::Result<Script> {
        let folder = tempfile::Builder::new().prefix("nanoc").tempdir()?;
        let path = folder.path().join(format!("program.{extension}"));
        std::fs::write(&path, text)?;
        Ok(Script { path, _folder: folder })
    }

    /// Its output is collected if its input is given. Otherwise it has the streams of this process.
    pub fn run(
        &self,
        runner: &str,
        options: &[&str],
        arguments: &[OsString],
        input: Option<&[u8]>,
    ) -> io::Result<Output> {
        let mut command = Command::new(runner);
        command.args(options).arg(&self.path).args(arguments);
        let Some(input) = input else {
            return command.spawn()?.wait_with_output();
        };
        let mut file = tempfile::tempfile()?;
        file.write_all(input)?;
        file.rewind()?;
        command.stdin(file).output()
    }
}
