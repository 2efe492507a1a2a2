//! Shows the program, and the time taken, after each pass.

use crate::arguments::{DumpFormat, Inspection};
use crate::console::{Console, Exit, REJECTED, reason};
use crate::files;
use nanoc_core::{Diagnostic, Program, did_you_mean};
use std::time::Instant;

/// What a pass left behind.
pub enum Stage<'a> {
    Tree(&'a Program),
    /// What its files end in, and its text.
    Listing(&'a str, &'a dyn Fn() -> String),
}

/// The RON form of a stage that is no tree.
#[derive(serde::Serialize)]
struct Listing<'a> {
    format: &'a str,
    version: u32,
    pass: &'a str,
    lines: Vec<&'a str>,
}

pub struct Inspector<'a> {
    options: &'a Inspection,
    passes_done: usize,
    since: Instant,
}

impl<'a> Inspector<'a> {
    /// Refuses to dump after a pass that is not among `passes`.
    pub fn new(options: &'a Inspection, passes: &[&str]) -> Result<Self, Diagnostic> {
        match options
            .dump_after
            .iter()
            .find(|&name| name != "all" && !passes.contains(&name.as_str()))
        {
            None => Ok(Inspector { options, passes_done: 0, since: Instant::now() }),
            Some(unknown) => Err(Diagnostic::error(format!("this route has no pass `{unknown}`"))
                .note(format!("its passes are {}", passes.join(", ")))
                .maybe_help(did_you_mean(unknown, passes.iter().copied()))),
        }
    }

    pub fn verifies(&self) -> bool {
        self.options.verify
    }

    pub fn time(&mut self, pass: &str, console: &mut Console) {
        if self.options.time_passes {
            console.remark(format_args!(
                "{pass:<22}{:>10.3} ms",
                self.since.elapsed().as_secs_f64() * 1e3
            ));
        }
        self.since = Instant::now();
    }

    pub fn after(&mut self, pass: &str, stage: Stage, console: &mut Console) -> Result<(), Exit> {
        self.time(pass, console);
        self.passes_done += 1;
        let Inspection { dump_after, dump_format, dump_dir, .. } = self.options;
        let by_default = dump_after.is_empty() && dump_dir.is_some();
        if !by_default && !dump_after.iter().any(|name| name == "all" || name == pass) {
            return Ok(());
        }
        let (extension, text) = match (stage, dump_format) {
            (Stage::Tree(program), DumpFormat::Text) => {
                (program.language().name(), program.to_text())
            }
            (Stage::Tree(program), DumpFormat::Ron) => ("ron", program.to_ron()),
            (Stage::Listing(extension, text), DumpFormat::Text) => (extension, text()),
            (Stage::Listing(_, text), DumpFormat::Ron) => {
                let text = text();
                let listing = Listing {
                    format: "nanoc-listing",
                    version: 1,
                    pass,
                    lines: text.lines().collect(),
                };
                let ron = ron::ser::to_string_pretty(
                    &listing,
                    ron::ser::PrettyConfig::new().new_line("\n"),
                );
                ("ron", ron.unwrap_or_else(|error| nanoc_core::fault(error.to_string())) + "\n")
            }
        };
        match (dump_dir, dump_format) {
            (None, DumpFormat::Text) => {
                console.remark(format_args!("(* after {pass}: {extension} *)\n{text}"))
            }
            (None, DumpFormat::Ron) => console.remark(format_args!("// after {pass}\n{text}")),
            (Some(folder), _) => {
                std::fs::create_dir_all(folder).map_err(|error| {
                    console.fail(
                        REJECTED,
                        Diagnostic::error(format!(
                            "cannot make `{}`: {}",
                            folder.display(),
                            reason(&error)
                        )),
                    )
                })?;
                let path = folder.join(format!("{:02}-{pass}.{extension}", self.passes_done));
                files::write(&path, text.as_bytes(), false, console)?;
            }
        }
        self.since = Instant::now();
        Ok(())
    }
}
