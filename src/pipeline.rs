//! From the arguments to a plan, and from a source through the plan's passes.

use crate::arguments::{self, Build, Source};
use crate::console::{Console, Exit};
use crate::dump::{Inspector, Stage};
use crate::files;
use nanoc_backends::{Backend, Options, Output, STAGES};
use nanoc_core::{Diagnostic, Language, Program, Route, Step, did_you_mean};
use nanoc_languages::base::{ENTER, EVALUATE};
use nanoc_languages::{expr::BIND, module};

/// Everything that is settled before a program is read.
pub struct Plan {
    pub source: &'static Language,
    pub steps: Vec<Step>,
    pub backend: Option<&'static Backend>,
    pub integer_bits: Option<u32>,
}

/// The language that `--lang` or the file's extension names.
pub fn source_language(source: &Source) -> Result<&'static Language, Diagnostic> {
    if let Some(name) = &source.lang {
        return Language::named(name);
    }
    let help = "name it with `--lang`; `nanoc langs` lists the languages";
    let Some((path, extension)) =
        source.files.first().and_then(|path| Some((path, path.extension()?.to_str()?)))
    else {
        return Err(Diagnostic::error("nothing says what language the source is in").help(help));
    };
    Language::named(if matches!(extension, "ml" | "mli") { "minicaml" } else { extension }).map_err(
        |error| {
            error
                .note(format!("the language was taken from the extension of `{}`", path.display()))
                .help(help)
        },
    )
}

/// The machines and languages that a program in `source` can be compiled to.
pub fn targets(source: &'static Language) -> Result<Vec<&'static str>, Diagnostic> {
    let reaches = |target: &'static Language| {
        target.has_programs() && Route::new(source, &[target], 0).is_ok()
    };
    let machines =
        if reaches(Language::named(nanoc_backends::SOURCE)?) { Backend::all() } else { Vec::new() };
    let languages = Language::catalogue()?.into_iter().filter(|entry| reaches(entry.language));
    Ok(machines
        .iter()
        .map(|backend| backend.name)
        .chain(languages.map(|entry| entry.name))
        .collect())
}

impl Plan {
    /// Without a target, the plan only checks the program.
    pub fn new(source: &'static Language, route: &arguments::Route) -> Result<Plan, Diagnostic> {
        source.check()?;
        if !source.has_programs() {
            let error = Diagnostic::error(format!("`{source}` has no whole programs"));
            return Err(
                error.help(format!("compose it with a language that has: `--lang lc+{source}`"))
            );
        }
        let backend =
            Backend::all().into_iter().find(|backend| route.to.as_deref() == Some(backend.name));
        let mut stops: Vec<&Language> =
            route.via.iter().map(|name| Language::named(name)).collect::<Result<_, _>>()?;
        let with_choices = |error: Diagnostic| match targets(source) {
            Ok(targets) => {
                error.note(format!("the targets of `{source}` are {}", targets.join(", ")))
            }
            Err(worse) => worse,
        };
        if let Some(name) = route.to.as_deref() {
            stops.push(Language::named(backend.map_or(name, |_| nanoc_backends::SOURCE)).map_err(
                |_| {
                    let hint = did_you_mean(name, targets(source).unwrap_or_default());
                    with_choices(Diagnostic::error(format!("unknown target `{name}`")))
                        .maybe_help(hint)
                },
            )?);
        }
        // No text is read or written in the language that a back end starts from.
        stops
            .iter()
            .take(stops.len() - usize::from(backend.is_some()))
            .try_for_each(|stop| stop.check())?;
        let steps = Route::new(source, &stops, route.level).map_err(|error| {
            match (error.message().starts_with("there is no route"), backend) {
                (false, _) => error,
                (true, None) => with_choices(error),
                (true, Some(backend)) => {
                    error.note(format!("the back end for {} starts from there", backend.name))
                }
            }
        })?;
        Ok(Plan {
            source,
            steps: steps.steps().to_vec(),
            backend,
            integer_bits: backend.map(Backend::integer_bits),
        })
    }

    /// Goes on, if need be, to a language that has an evaluator: to the nearest at level 0, and
    /// otherwise to optimised `cps`, which runs several times as fast.
    pub fn for_evaluation(mut self, level: u8) -> Result<Plan, Diagnostic> {
        let has_evaluator = |language| {
            EVALUATE.table(language).and(ENTER.table(language)).and(BIND.table(language)).map(drop)
        };
        let reached = self.steps.last().map_or(self.source, |step| step.output);
        if let Err(lack) = has_evaluator(reached) {
            let goal = Language::named(if level == 0 { "kernel" } else { "cps" })?;
            let onwards = Route::new(reached, &[goal], level).map_err(|obstacle| match obstacle
                .severity()
            {
                nanoc_core::Severity::Bug => obstacle,
                _ => lack.note(format!("nor can it be lowered: {obstacle}")),
            })?;
            let needed = onwards
                .steps()
                .iter()
                .take_while(|step| level > 0 || has_evaluator(step.input).is_err());
            self.steps.extend(needed.filter(|step| !step.pass.is_check()));
        }
        Ok(Plan { integer_bits: Some(63), ..self })
    }

    /// The name and the summary of each pass, with the language that it leaves the program in.
    pub fn passes(&self) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
        let steps =
            self.steps.iter().map(|step| (step.pass.name, step.pass.summary, step.output.name()));
        steps.chain(self.backend.into_iter().flat_map(|_| STAGES))
    }

    pub fn inspector<'a>(
        &self,
        options: &'a arguments::Inspection,
        console: &mut Console,
    ) -> Result<Inspector<'a>, Exit> {
        Inspector::new(options, &self.passes().map(|pass| pass.0).collect::<Vec<_>>())
            .map_err(|error| console.usage(error))
    }

    pub fn empty_program(&self) -> Program {
        let mut program = Program::new(self.source);
        program.settings.integer_bits = self.integer_bits;
        program
    }

    /// Reads the source and takes it through every step.
    pub fn translate(
        &self,
        source: &Source,
        inspector: &mut Inspector,
        console: &mut Console,
    ) -> Result<Program, Exit> {
        let (texts, mut program) = (files::read(source, console)?, self.empty_program());
        let parsed = match &texts[..] {
            _ if self.source.has_category(&module::FILE) => {
                module::read_files(&mut program, &texts)
            }
            [(name, text)] => program.parse(name, text),
            _ => {
                return Err(console.usage(Diagnostic::error(format!(
                    "a program in `{}` is one file",
                    self.source
                ))));
            }
        };
        parsed.unwrap_or_else(|error| program.report(error));
        console.report(&mut program)?;
        inspector.time("parse", console);
        for step in &self.steps {
            // The author of an extension learns of a mistake at once, not from a later pass.
            let is_ours = ["nanoc_passes::", "nanoc_languages::"]
                .iter()
                .any(|it| step.pass.site.module.starts_with(it));
            _ = step.run(&mut program, inspector.verifies() || !is_ours);
            console.report(&mut program)?;
            inspector.after(step.pass.name, Stage::Tree(&program), console)?;
        }
        Ok(program)
    }

    /// The whole compilation: machine code if the plan has a back end, and otherwise source text.
    pub fn build(
        &self,
        build: &Build,
        output: Output,
        console: &mut Console,
    ) -> Result<Vec<u8>, Exit> {
        self.backend.into_iter().for_each(Backend::prepare);
        let mut inspector = self.inspector(&build.inspection, console)?;
        let program = self.translate(&build.source, &mut inspector, console)?;
        let Some(backend) = self.backend else { return Ok(program.to_text().into_bytes()) };
        let (mut options, mut inspected) = (Options::default(), Ok(()));
        (options.output, options.debug) = (output, build.debug);
        options.nursery = build.nursery.unwrap_or(options.nursery);
        let compiled = backend.compile(&program, &options, &mut |stage, text| {
            if inspected.is_ok() {
                inspected = inspector.after(
                    STAGES[stage].0,
                    Stage::Listing(STAGES[stage].2, text),
                    console,
                );
            }
        });
        inspected?;
        compiled.map_err(|error| console.fail(0, error))
    }
}
