//! Layer files. They have the notation of `layer!`, and become the same tables, while nanoc runs.
//!
//! The tables are never freed, like those that are linked in. `names.rs` does what the Rust compiler
//! does for the macro: it finds what each name means.

mod class;
mod layer;
mod names;
mod production;
mod rules;
mod trial;

use crate::language::{LayerFile, Registry};
use crate::{Diagnostic, Language, Site};
use nanoc_notation::{self as notation, Declaration, Span, Word};

/// The layer files of one command.
///
/// Those that are loaded belong to the current thread: [`Language::named`] finds each by its name
/// and by its path. Languages that were named before then do not know of them.
pub struct LayerFiles<'a> {
    /// Gives the text of a file, or says why not.
    read: &'a mut dyn FnMut(&str) -> Result<String, String>,
    files: Vec<File>,
    /// Other paths that lead to the same texts.
    aliases: Vec<LayerFile>,
}

/// A file that has been parsed.
struct File {
    source: LayerFile,
    written: notation::Layer,
}

impl<'a> LayerFiles<'a> {
    /// The most bytes that a layer file may have.
    pub const LIMIT: usize = 256 << 10;

    /// Loads the files among the parts of some languages, and those that they need: a layer `name`
    /// that is not otherwise known is looked for in `name.layer`, beside the file that mentions it.
    pub fn load<'b>(
        languages: impl IntoIterator<Item = &'b str>,
        read: &'a mut dyn FnMut(&str) -> Result<String, String>,
    ) -> Result<(), Diagnostic> {
        let mut all = LayerFiles { read, files: Vec::new(), aliases: Vec::new() };
        let languages: Vec<&str> = languages.into_iter().collect();
        for path in
            languages.iter().copied().flat_map(Language::parts).filter(|it| it.ends_with(".layer"))
        {
            let text = (all.read)(path)
                .map_err(|why| Diagnostic::error(format!("cannot read `{path}`: {why}")))?;
            all.add(path, text)?;
        }
        all.add_neighbours()?;
        all.register(languages.first().copied())
    }

    /// Forgets those that this thread has loaded.
    pub fn forget() {
        Registry::restore(None);
    }

    /// The layers of those that are loaded.
    #[doc(hidden)]
    pub fn layers() -> Vec<&'static crate::language::Layer> {
        let all = Registry::get().map_or(&[][..], |it| &it.layers);
        all.iter().copied().filter(|it| it.site.is_in_file()).collect()
    }

    /// The name and the text of each that is loaded.
    pub fn loaded() -> Vec<(&'static str, &'static str)> {
        Registry::get()
            .map_or(&[][..], |it| &it.files)
            .iter()
            .map(|it| (it.name, it.text))
            .collect()
    }

    fn add(&mut self, path: &str, text: String) -> Result<(), Diagnostic> {
        let path: &str = leak(path);
        let loaded = Registry::get()?.files.iter().copied();
        let known: Vec<LayerFile> = loaded.chain(self.files.iter().map(|it| it.source)).collect();
        if let Some(&same) = known.iter().find(|it| it.text == text) {
            self.aliases.push(LayerFile { path, ..same });
            return Ok(());
        } else if text.len() > Self::LIMIT {
            let message = format!(
                "`{path}` is too large: a layer file has at most {} KiB",
                Self::LIMIT >> 10
            );
            return Err(Diagnostic::error(message).in_text(path, "", 0..0));
        }
        let mut source = LayerFile { path, text: text.leak(), name: "" };
        let written = notation::parse(source.text)
            .map_err(|error| source.error(error.span(), error.to_string()))?;
        source.name = leak(&written.name.text);
        if let Some(other) = known.iter().find(|it| it.name == source.name) {
            let message = format!("`{}` declares a layer `{}` too", other.path, other.name);
            return Err(source.error(written.name.span, message));
        }
        self.files.push(File { source, written });
        Ok(())
    }

    fn add_neighbours(&mut self) -> Result<(), Diagnostic> {
        let (registry, mut done) = (Registry::get()?, 0);
        while let Some(file) = self.files.get(done) {
            let source = file.source;
            for Word { text: name, span } in file.mentioned() {
                if registry.find(&name).is_some()
                    || self.files.iter().any(|it| it.source.name == name)
                {
                    continue;
                }
                let path =
                    std::path::Path::new(source.path).with_file_name(format!("{name}.layer"));
                let path = path.to_string_lossy();
                if let Ok(text) = (self.read)(&path) {
                    self.add(&path, text)?;
                }
                if !self.files.iter().any(|it| it.source.name == name) {
                    let error = source.error(span, format!("unknown layer `{name}`"));
                    let error =
                        error.note(format!("it is not built in, and no file `{path}` declares it"));
                    return Err(error.maybe_help(registry.suggest(&name)));
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// Parents come before their children, and all layers before any pass.
    fn register(self, source: Option<&str>) -> Result<(), Diagnostic> {
        if self.files.is_empty() && self.aliases.is_empty() {
            return Ok(());
        }
        let before = Registry::get()?;
        let outcome = self.register_in(before, source);
        outcome.inspect_err(|_| Registry::restore(Some(before)))
    }

    fn register_in(
        &self,
        before: &'static Registry,
        source: Option<&str>,
    ) -> Result<(), Diagnostic> {
        let sources: Vec<LayerFile> =
            self.files.iter().map(|it| it.source).chain(self.aliases.clone()).collect();
        let mut registry = before.extend(&[], &[], &sources).map_err(Diagnostic::error)?;
        let mut waiting: Vec<&File> = self.files.iter().collect();
        while let Some(first) = waiting.first() {
            let waits = |file: &File, parent: &Word| {
                let is_hidden_one =
                    parent.text == file.source.name && before.find(&parent.text).is_some();
                !is_hidden_one && waiting.iter().any(|it| it.source.name == parent.text)
            };
            let is_ready = |file: &&File| !file.written.parents.iter().any(|it| waits(file, it));
            let Some(ready) = waiting.iter().position(is_ready) else {
                return Err(first
                    .source
                    .error(first.written.name.span, "layers cannot extend each other in a cycle"));
            };
            let layer = layer::declare(registry, waiting.remove(ready))?;
            registry = registry.extend(&[layer], &[], &[]).map_err(Diagnostic::error)?;
        }
        let mut passes = Vec::new();
        for file in &self.files {
            file.translators()
                .try_for_each(|it| rules::translator(file, it).map(|pass| passes.push(pass)))?;
        }
        registry.extend(&[], &passes, &[]).map_err(Diagnostic::error)?;
        self.files.iter().try_for_each(trial::try_layer)?;
        // Its library will be read anyway, so that is the one to try templates with.
        let library = source.and_then(|it| Language::named(it).ok()?.library());
        passes.into_iter().try_for_each(|pass| trial::try_pass(pass, library))
    }
}

/// Loads the layer files that a dump holds, as paths and texts.
pub(crate) fn stored(files: &[(String, String)]) -> Result<(), Diagnostic> {
    let mut no_others = |_: &str| Err(String::new());
    let mut all = LayerFiles { read: &mut no_others, files: Vec::new(), aliases: Vec::new() };
    for (path, text) in files {
        all.add(
            &if path.ends_with(".layer") { path.clone() } else { format!("{path}.layer") },
            text.clone(),
        )?;
    }
    all.add_neighbours()?;
    all.register(None)
}

impl File {
    fn translators(&self) -> impl Iterator<Item = &notation::Translator> {
        let all = self.written.declarations.iter();
        all.filter_map(|it| if let Declaration::Translator(it) = it { Some(it) } else { None })
    }

    /// The layers that it names.
    fn mentioned(&self) -> Vec<Word> {
        let mut all = self.written.parents.clone();
        for notation::Translator { header, .. } in self.translators() {
            all.extend(header.source.iter().chain(&header.target).chain(&header.when).cloned());
        }
        for declaration in &self.written.declarations {
            match declaration {
                Declaration::Library(name) => all.push(name.clone()),
                Declaration::Withdraw(withdrawals) => {
                    all.extend(withdrawals.iter().filter_map(|it| {
                        if let notation::Withdrawal::Layer(name) = it {
                            Some(name.clone())
                        } else {
                            None
                        }
                    }))
                }
                _ => {}
            }
        }
        all
    }
}

impl LayerFile {
    /// What comes after the last token has no span of its own.
    fn bytes(&self, span: Span) -> std::ops::Range<usize> {
        let end = self.text.trim_end().len();
        Some(span.byte_range())
            .filter(|it| it.end > 0 && self.text.get(it.clone()).is_some())
            .unwrap_or(end..end)
    }

    fn site(&self, span: Span) -> Site {
        Site {
            file: self.path,
            line: span.start().line as u32,
            module: &self.text[self.bytes(span)],
        }
    }

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).in_text(self.path, self.text, self.bytes(span))
    }

    fn needs_rust(&self, span: Span) -> Diagnostic {
        let error = self.error(span, "this is Rust, which a layer file cannot hold");
        error.help("`nanoc new NAME` makes a crate, whose `layer!` takes the same declarations")
    }
}

fn leak(text: impl ToString) -> &'static str {
    text.to_string().leak()
}

fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn keep_all<T, E>(values: impl IntoIterator<Item = Result<T, E>>) -> Result<&'static [T], E> {
    values.into_iter().collect::<Result<Vec<T>, E>>().map(|all| &*all.leak())
}

fn words(all: impl IntoIterator<Item = impl ToString>) -> &'static [&'static str] {
    all.into_iter().map(leak).collect::<Vec<_>>().leak()
}
