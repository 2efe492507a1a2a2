//! What a command is to compile: sources in some language, or a tree in RON.

use crate::arguments::Source;
use crate::console::{Console, Exit, REJECTED};
use crate::files;
use crate::pipeline::Plan;
use nanoc_core::{Diagnostic, Language, Program};
use nanoc_languages::module;

pub struct Input<'a> {
    pub source: &'a Source,
    pub language: &'static Language,
    saved: Option<Program>,
}

impl<'a> Input<'a> {
    /// Finds the language by `--lang` or by the file's extension. Only a dump is read for that.
    pub fn new(source: &'a Source, console: &mut Console) -> Result<Self, Exit> {
        let help = "name it with `--lang`; `nanoc langs` lists the languages";
        let first = source.files.first().and_then(|path| Some((path, path.extension()?.to_str()?)));
        let language = match (source.lang.as_deref(), first) {
            (Some("ron"), _) | (None, Some((_, "ron"))) => return Input::saved(source, console),
            (Some(name), _) => Language::named(name),
            (None, None) => {
                Err(Diagnostic::error("nothing says what language the source is in").help(help))
            }
            (None, _) if source.is_ocaml() => Language::named("nanoc.ocaml"),
            (None, Some((path, extension))) => Language::named(&extension.to_ascii_lowercase())
                .map_err(|error| {
                    error
                        .note(format!(
                            "the language was taken from the extension of `{}`",
                            path.display()
                        ))
                        .help(help)
                }),
        };
        let language = language.and_then(|it| source.without.applied_to(it));
        Ok(Input { source, language: language.map_err(|error| console.usage(error))?, saved: None })
    }

    fn saved(source: &'a Source, console: &mut Console) -> Result<Self, Exit> {
        const LIMIT: usize = 1 << 30;
        let [(name, text)] = &files::read(source, LIMIT, console)?[..] else {
            return Err(console.usage(Diagnostic::error("a dump is one file")));
        };
        if !source.without.is_empty() {
            return Err(console.usage(Diagnostic::error("a dump names its own language")));
        }
        let program =
            Program::from_ron(name, text).map_err(|error| console.fail(REJECTED, error))?;
        Ok(Input { source, language: program.language(), saved: Some(program) })
    }

    /// Whether it may be wrong in ways that no check looks for, as a dump that was edited may be.
    pub fn is_unchecked(&self) -> bool {
        self.saved.is_some() || self.language.withdraws_layers()
    }

    /// The program, with whatever there is to report about its syntax.
    pub fn read(&self, plan: &Plan, console: &mut Console) -> Result<Program, Exit> {
        let mut program = self.saved.clone().unwrap_or_else(|| Program::new(self.language));
        plan.configure(&mut program);
        if self.saved.is_some() {
            return Ok(program);
        }
        let texts = files::read(self.source, nanoc_core::Sources::LIMIT, console)?;
        let parsed = match &texts[..] {
            _ if self.language.library().is_some() => module::read_files(&mut program, &texts),
            [(name, text)] => program.parse(name, text),
            _ => {
                return Err(console.usage(Diagnostic::error(format!(
                    "a program in `{}` is one file",
                    self.language
                ))));
            }
        };
        parsed.unwrap_or_else(|error| program.report(error));
        Ok(program)
    }
}
