//! Writes a stage to standard error or to a file.

use super::{Inspector, Stage, diff};
use crate::console::{Console, Exit, REJECTED, reason};
use crate::files;
use nanoc_core::{Diagnostic, LayerFiles, fault};

/// The RON form of a stage that is no tree.
#[derive(serde::Serialize)]
struct Lines<'a> {
    format: &'a str,
    version: u32,
    pass: &'a str,
    lines: Vec<&'a str>,
}

pub fn listing_as_ron(Stage { pass, listing, .. }: &Stage) -> String {
    let lines =
        Lines { format: "nanoc-listing", version: 1, pass, lines: listing.text.lines().collect() };
    let ron = ron::ser::to_string_pretty(&lines, ron::ser::PrettyConfig::new().new_line("\n"));
    ron.unwrap_or_else(|error| fault(error.to_string())) + "\n"
}

impl Inspector<'_> {
    pub(super) fn dump(
        &self,
        stage: &Stage,
        ron: Option<String>,
        console: &mut Console,
    ) -> Result<(), Exit> {
        let Stage { pass, language, listing, is_changed, .. } = stage;
        let is_coloured = self.options.dump_dir.is_none() && console.has_colour();
        let changes = self
            .options
            .diff
            .then(|| diff::unified(&self.previous.text, &listing.text, is_coloured));
        let Some(folder) = &self.options.dump_dir else {
            let is_named =
                self.options.dump_after.iter().any(|it| it == pass) || self.passes_done == 1;
            let text = changes.as_deref().unwrap_or(if *is_changed || is_named {
                &listing.text
            } else {
                ""
            });
            let verdict = if *is_changed { "" } else { ", unchanged" };
            console.remark(match ron {
                Some(ron) => format!("// after {pass}\n{ron}"),
                None => format!("(* after {pass}: {language}{verdict} *)\n{text}"),
            });
            return Ok(());
        };
        std::fs::create_dir_all(folder).map_err(|error| {
            let message = format!("cannot make `{}`: {}", folder.display(), reason(&error));
            console.fail(REJECTED, Diagnostic::error(message))
        })?;
        // At the end, so that the lines of a source keep their numbers.
        let verdict =
            if *is_changed { String::new() } else { format!("(* unchanged by {pass} *)\n") };
        let whole =
            ron.map_or_else(|| (*language, listing.text.clone() + &verdict), |ron| ("ron", ron));
        for (extension, text) in [whole].into_iter().chain(changes.map(|it| ("diff", it))) {
            let path = folder.join(format!("{:02}-{pass}.{extension}", self.passes_done));
            if self.inputs.iter().any(|input| files::is_same(input, &path)) {
                return Err(console.usage(Diagnostic::error(format!(
                    "the dump `{}` would replace the source",
                    path.display()
                ))));
            }
            files::write(&path, text.as_bytes(), false, console)?;
        }
        // With these beside it, the extension of a dump is enough to read it.
        for (name, text) in LayerFiles::loaded() {
            let path = folder.join(format!("{name}.layer"));
            let is_there =
                std::fs::read_to_string(&path).is_ok_and(|old| old.replace("\r\n", "\n") == text);
            if !is_there {
                files::write(&path, text.as_bytes(), false, console)?;
            }
        }
        Ok(())
    }
}
