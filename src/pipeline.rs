//! From the arguments to a plan, and from a source through the plan's passes.

use crate::arguments::{self, Build};
use crate::backend::{Backend, TextBackend};
use crate::console::{Console, Exit, REJECTED};
use crate::input::Input;
use crate::inspect::Inspector;
use nanoc_backends::{Backend as Machine, Options, Output, STAGES};
use nanoc_core::{Diagnostic, Language, Program, Route, Step, did_you_mean};
use nanoc_languages::base::{ENTER, EVALUATE};
use nanoc_languages::expr::BIND;

/// Everything that is settled before a program is read.
#[derive(Clone)]
pub struct Plan {
    pub source: &'static Language,
    pub route: Route,
    pub steps: Vec<Step>,
    pub backend: Option<Backend>,
    pub integer_bits: Option<u32>,
    is_evaluated: bool,
    level: u8,
}

pub fn has_evaluator(language: &'static Language) -> Result<(), Diagnostic> {
    EVALUATE.table(language).and(ENTER.table(language)).and(BIND.table(language)).map(drop)
}

/// The back ends and languages that a program in `source` can be compiled to.
pub fn targets(source: &'static Language) -> Result<Vec<&'static str>, Diagnostic> {
    let reaches = |target: &'static Language| {
        target.has_programs() && Route::new(source, &[target], 0).is_ok()
    };
    let mut names = Vec::new();
    // Most back ends start from one language, and its route need be sought only once.
    let mut latest: Option<(&Language, bool)> = None;
    for backend in Backend::all() {
        let Ok(start) = backend.source() else { continue };
        let known = latest.filter(|&(language, _)| language == start);
        let is_reached = known.map_or_else(|| reaches(start), |(_, verdict)| verdict);
        latest = Some((start, is_reached));
        if is_reached && !names.contains(&backend.name()) {
            names.push(backend.name());
        }
    }
    for entry in Language::catalogue()? {
        if !names.contains(&entry.name) && reaches(entry.language) {
            names.push(entry.name);
        }
    }
    Ok(names)
}

impl Plan {
    /// Without a target, the plan only checks the program.
    pub fn new(source: &'static Language, route: &arguments::Route) -> Result<Plan, Diagnostic> {
        Plan::unpruned(source, route)?.skipping(&route.skip)
    }

    /// Leaves optimisations out.
    pub fn skipping(mut self, names: &[String]) -> Result<Plan, Diagnostic> {
        let optional =
            || self.steps.iter().filter(|it| it.pass.is_optional()).map(|it| it.pass.name);
        let is_optional =
            |name| self.steps.iter().any(|it| it.pass.is_optional() && it.pass.is_called(name));
        if let Some(other) = names.iter().find(|&name| !is_optional(name)) {
            let all = optional().collect::<Vec<_>>().join(", ");
            return Err(Diagnostic::error(format!("this route has no optimisation `{other}`"))
                .note(format!(
                    "those that it has are: {}",
                    if all.is_empty() { "none" } else { &all }
                ))
                .maybe_help(did_you_mean(other, optional())));
        }
        self.steps.retain(|step| !names.iter().any(|name| step.pass.is_called(name)));
        Ok(self)
    }

    /// The plan with all its optimisations.
    pub fn unpruned(
        source: &'static Language,
        route: &arguments::Route,
    ) -> Result<Plan, Diagnostic> {
        let backend = route.to.as_deref().map(Backend::named).transpose()?;
        Plan::with_backend(source, route, backend.flatten())
    }

    /// The same for a back end that is already chosen. Without one, any target is a language.
    pub fn with_backend(
        source: &'static Language,
        route: &arguments::Route,
        backend: Option<Backend>,
    ) -> Result<Plan, Diagnostic> {
        source.check()?;
        if !source.has_programs() {
            let error = Diagnostic::error(format!("`{source}` has no whole programs"));
            return Err(
                error.help(format!("compose it with a language that has: `--lang lc+{source}`"))
            );
        }
        let mut stops: Vec<&Language> =
            route.via.iter().map(|name| Language::named(name)).collect::<Result<_, _>>()?;
        let with_choices = |error: Diagnostic| match targets(source) {
            Ok(targets) if targets.is_empty() => error,
            Ok(targets) => {
                error.note(format!("the targets of `{source}` are {}", targets.join(", ")))
            }
            Err(worse) => worse,
        };
        if let Some(backend) = backend {
            stops.push(backend.source()?);
        } else if let Some(name) = route.to.as_deref() {
            stops.push(Language::named(name).map_err(|_| {
                let hint = did_you_mean(name, targets(source).unwrap_or_default());
                with_choices(Diagnostic::error(format!("unknown target `{name}`"))).maybe_help(hint)
            })?);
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
                    error.note(format!("the back end for {} starts from there", backend.name()))
                }
            }
        })?;
        Ok(Plan {
            source,
            steps: steps.steps().to_vec(),
            route: steps,
            backend,
            integer_bits: backend.map(Backend::integer_bits),
            is_evaluated: false,
            level: route.level,
        })
    }

    /// Modules are gone once names are resolved, so a program with them has no text but its source.
    pub fn for_text(mut self) -> Result<Plan, Diagnostic> {
        let target = self.steps.last().map_or(self.source, |step| step.output);
        if self.backend.is_none() && target.library().is_some() {
            self.steps.retain(|step| !step.pass.is_optional());
            if let Some(step) = self.steps.iter().find(|step| !step.pass.is_check()) {
                let name = step.pass.name;
                return Err(Diagnostic::error(format!(
                    "a program has no text in `{target}` after `{name}`"
                ))
                .help(format!(
                    "`--to kernel --dump-after {name}` shows it without its modules and types"
                )));
            }
        }
        Ok(self)
    }

    /// Goes on, if need be, to a language that has an evaluator: to the nearest at level 0, and
    /// otherwise to optimised `cps`, which runs several times as fast.
    pub fn for_evaluation(mut self, level: u8) -> Result<Plan, Diagnostic> {
        let reached = self.steps.last().map_or(self.source, |step| step.output);
        if let Err(lack) = has_evaluator(reached) {
            let goal = Language::named(if level == 0 { "nanoc.kernel" } else { "nanoc.cps" })?;
            let onwards = Route::new(reached, &[goal], level).map_err(|obstacle| match obstacle
                .severity()
            {
                nanoc_core::Severity::Bug => obstacle,
                _ if obstacle.blames_layer_file() => obstacle,
                _ => lack.note(format!("nor can it be lowered: {obstacle}")),
            })?;
            let needed = onwards
                .steps()
                .iter()
                .take_while(|step| level > 0 || has_evaluator(step.input).is_err());
            self.steps.extend(needed.filter(|step| !step.pass.is_check()));
        }
        Ok(Plan { integer_bits: Some(63), is_evaluated: true, level, ..self })
    }

    /// The name and the summary of each pass, with the language that it leaves the program in.
    pub fn passes(&self) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
        let steps =
            self.steps.iter().map(|step| (step.pass.name, step.pass.summary, step.output.name()));
        steps.chain(self.backend.into_iter().flat_map(Backend::stages))
    }

    /// Spares the work of naming their languages.
    pub fn pass_names(&self) -> impl Iterator<Item = &'static str> {
        let stages = self.backend.into_iter().flat_map(Backend::stages);
        self.steps.iter().map(|step| step.pass.name).chain(stages.map(|it| it.0))
    }

    /// The name that a pass of the plan has now, if it once had this one.
    pub fn current_name<'a>(&self, name: &'a str) -> &'a str {
        self.steps.iter().find(|step| step.pass.is_called(name)).map_or(name, |step| step.pass.name)
    }

    pub fn inspector<'a>(
        &'a self,
        options: &'a arguments::Inspection,
        console: &mut Console,
    ) -> Result<Inspector<'a>, Exit> {
        Inspector::new(options, self).map_err(|error| console.usage(error))
    }

    pub fn empty_program(&self) -> Program {
        let mut program = Program::new(self.source);
        self.configure(&mut program);
        program
    }

    /// Tells the passes where the program will run.
    pub fn configure(&self, program: &mut Program) {
        program.settings.integer_bits = self.integer_bits;
        program.settings.is_evaluated = self.is_evaluated;
        program.settings.level = self.level;
    }

    /// Reads the source and takes it through every step.
    pub fn translate<'a>(
        &self,
        input: &Input<'a>,
        inspector: &mut Inspector<'a>,
        console: &mut Console,
    ) -> Result<Program, Exit> {
        let program = input.read(self, console)?;
        self.take_steps(program, input, inspector, console)
    }

    fn take_steps<'a>(
        &self,
        mut program: Program,
        input: &Input<'a>,
        inspector: &mut Inspector<'a>,
        console: &mut Console,
    ) -> Result<Program, Exit> {
        (inspector.inputs, console.blames_input) = (&input.source.files, input.is_unchecked());
        console.report(&mut program)?;
        inspector.parsed(&mut program, console)?;
        for step in &self.steps {
            console.progress.begin(step.pass.name);
            // The author of an extension learns of a mistake at once, not from a later pass.
            let is_ours = step.pass.site.is_built_in();
            _ = step.run(&mut program, inspector.verifies() || !is_ours || input.is_unchecked());
            console.report(&mut program)?;
            inspector.after_step(&mut program, console)?;
        }
        Ok(program)
    }

    /// The whole compilation: what the plan's back end makes, and otherwise source text.
    pub fn build<'a>(
        &self,
        input: &Input<'a>,
        build: &Build,
        output: Output,
        inspector: &mut Inspector<'a>,
        console: &mut Console,
    ) -> Result<Vec<u8>, Exit> {
        if let Some(Backend::Machine(machine)) = self.backend {
            machine.prepare();
        }
        let mut program = input.read(self, console)?;
        program.settings.is_traced =
            build.debug && matches!(self.backend, Some(Backend::Machine(_)));
        let program = self.take_steps(program, input, inspector, console)?;
        match self.backend {
            Some(Backend::Machine(machine)) => {
                let options = machine_options(build, output, inspector);
                generate_code(machine, &program, &options, inspector, console)
            }
            Some(Backend::Text(backend)) => write_text(backend, &program, inspector, console),
            None => {
                console.progress.begin("print");
                Ok(program.to_text().into_bytes())
            }
        }
    }
}

fn generate_code(
    machine: &Machine,
    program: &Program,
    options: &Options,
    inspector: &mut Inspector,
    console: &mut Console,
) -> Result<Vec<u8>, Exit> {
    console.progress.begin(STAGES[0].0);
    let mut inspected = Ok(());
    let compiled = machine.compile(program, options, &mut |stage, size, list| {
        console.progress.begin(STAGES.get(stage + 1).map_or("write", |it| it.0));
        if inspected.is_ok() {
            inspected = inspector.after_machine_stage(STAGES[stage], size, list, program, console);
        }
    });
    console.progress.end();
    inspected?;
    compiled.map_err(|error| console.fail(0, error))
}

fn write_text(
    backend: &TextBackend,
    program: &Program,
    inspector: &mut Inspector,
    console: &mut Console,
) -> Result<Vec<u8>, Exit> {
    let stage = backend.stage();
    console.progress.begin(stage.0);
    let written = backend.write(program);
    console.progress.end();
    let listing =
        written.map_err(|error| Exit(console.show(error, program.sources()).max(REJECTED)))?;
    let lines = listing.text.lines().count();
    inspector.after_machine_stage(stage, lines, &|| listing.clone(), program, console)?;
    Ok(listing.text.into_bytes())
}

fn machine_options(build: &Build, output: Output, inspector: &Inspector) -> Options {
    /// Small enough that a short program collects many times.
    const STRESSED_NURSERY: u32 = 4096;
    let mut options = Options::default();
    options.output = output;
    options.debug = build.debug;
    options.origins = inspector.lists();
    options.verify = inspector.verifies();
    options.stress = build.stress;
    if let Some(bytes) = build.nursery.or(build.stress.and(Some(STRESSED_NURSERY))) {
        options.nursery = bytes;
    }
    if let Ok(folder) = std::env::current_dir() {
        options.folder = folder;
    }
    options
}
