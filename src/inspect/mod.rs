//! Looks at the program after each pass: its time, size, text and behaviour.

mod behaviour;
mod diff;
mod dump;

use crate::arguments::{DumpFormat, Inspection};
use crate::console::{Console, Exit};
use crate::pipeline::Plan;
use behaviour::Watcher;
use nanoc_core::{Diagnostic, Listing, Program, Spellings, did_you_mean};
use nanoc_languages::module::is_as_written;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// What a pass left behind.
#[derive(Clone)]
pub struct Stage {
    pub pass: &'static str,
    /// The language of its text, which is what its files end in.
    pub language: &'static str,
    pub time: Duration,
    pub size: usize,
    pub is_tree: bool,
    pub listing: Listing,
    /// Whether its text differs from that of the stage before.
    pub is_changed: bool,
}

pub struct Inspector<'a> {
    options: &'a Inspection,
    plan: &'a Plan,
    /// The files that no dump may replace.
    pub inputs: &'a [PathBuf],
    /// For each pass, whether it is dumped.
    wanted: Vec<bool>,
    passes_done: usize,
    since: Instant,
    spellings: Spellings,
    previous: Listing,
    /// The program as it was parsed, while RON may still need that.
    parsed: Option<Program>,
    pub watcher: Option<Watcher>,
    /// The source and every stage, if they are to be kept.
    pub kept: Option<Vec<Stage>>,
}

impl<'a> Inspector<'a> {
    /// Refuses to dump after a pass that is not in the plan.
    pub fn new(options: &'a Inspection, plan: &'a Plan) -> Result<Self, Diagnostic> {
        let passes: Vec<&str> = plan.pass_names().collect();
        let named: Vec<&str> = options.dump_after.iter().map(|it| plan.current_name(it)).collect();
        if let Some(unknown) = named.iter().find(|&&name| name != "all" && !passes.contains(&name))
        {
            return Err(Diagnostic::error(format!("this route has no pass `{unknown}`"))
                .note(format!("its passes are {}", passes.join(", ")))
                .maybe_help(did_you_mean(unknown, passes.iter().copied())));
        }
        let by_default = named.is_empty() && (options.dump_dir.is_some() || options.diff);
        let is_wanted =
            |pass: &&str| by_default || named.iter().any(|name| *name == "all" || name == pass);
        Ok(Inspector {
            options,
            plan,
            inputs: &[],
            wanted: passes.iter().map(is_wanted).collect(),
            passes_done: 0,
            since: Instant::now(),
            spellings: Spellings::default(),
            previous: Listing::default(),
            parsed: None,
            watcher: options.verify_behaviour.then(|| Watcher::new(plan)).transpose()?,
            kept: None,
        })
    }

    pub fn verifies(&self) -> bool {
        self.options.verify || self.options.verify_behaviour
    }

    /// Whether any text is made.
    pub fn lists(&self) -> bool {
        self.kept.is_some() || self.wanted.contains(&true)
    }

    fn hides_library(&self) -> bool {
        !self.options.dump_library && self.options.dump_dir.is_none()
    }

    /// Looks at the program that has just been read.
    pub fn parsed(&mut self, program: &mut Program, console: &mut Console) -> Result<(), Exit> {
        let since = self.since.elapsed();
        if self.lists() {
            let languages = self.plan.steps.iter().map(|step| self.plan.route.notation(step));
            languages.chain([self.plan.source]).for_each(|it| self.spellings.avoid(it));
            self.parsed = (self.options.dump_format == DumpFormat::Ron).then(|| program.clone());
        }
        self.since = Instant::now() - since;
        self.tree("parse", program, console)?;
        if let Some([source]) = self.kept.as_deref_mut() {
            source.listing = program.source_listing();
        }
        Ok(())
    }

    /// Looks at the result of the next step of the plan.
    pub fn after_step(&mut self, program: &mut Program, console: &mut Console) -> Result<(), Exit> {
        let (steps, since) = (&self.plan.steps[self.passes_done..], self.since.elapsed());
        self.passes_done += 1;
        let mut shown = self.lists().then(|| program.clone());
        if let Some(copy) = &mut shown {
            // What an extension does to a program with modules is shown as it will be without them.
            let mut onwards = steps[1..].iter().filter(|it| !it.pass.is_optional());
            let mut last = &steps[0];
            while self.plan.route.notation(last).library().is_some()
                && !is_as_written(copy)
                && let Some(step) = onwards.next().filter(|it| it.run(copy, false))
            {
                last = step;
            }
            copy.set_language(if is_as_written(copy) {
                self.plan.source
            } else {
                self.plan.route.notation(last)
            });
        }
        self.since = Instant::now() - since;
        self.tree(steps[0].pass.name, shown.as_ref().unwrap_or(program), console)?;
        if let Some(watcher) = &mut self.watcher {
            watcher.check(self.passes_done - 1, program, console)?;
        }
        self.since = Instant::now();
        Ok(())
    }

    fn tree(
        &mut self,
        pass: &'static str,
        program: &Program,
        console: &mut Console,
    ) -> Result<(), Exit> {
        if !self.lists() && !self.options.time_passes {
            return Ok(());
        }
        let mut stage = self.stage(pass, program.language().name(), true);
        if self.options.time_passes || self.kept.is_some() {
            stage.size = program.descendants(program.root).count();
        }
        if self.lists() && !is_as_written(program) {
            self.spellings.update(program);
            self.parsed = None;
        }
        if self.needs_text() {
            let own = (self.hides_library() && !is_as_written(program))
                .then(|| program.without_library());
            stage.listing = own.as_ref().unwrap_or(program).listing(&self.spellings);
        }
        let is_saved =
            self.options.dump_format == DumpFormat::Ron && self.is_wanted(self.passes_done);
        let ron = is_saved.then(|| self.parsed.as_ref().unwrap_or(program).to_ron());
        self.finish(stage, ron, console)
    }

    /// Looks at a stage of the back end.
    pub fn after_machine_stage(
        &mut self,
        (pass, _, language): (&'static str, &str, &'static str),
        size: usize,
        list: &dyn Fn() -> Listing,
        program: &Program,
        console: &mut Console,
    ) -> Result<(), Exit> {
        self.passes_done += 1;
        let mut stage = Stage { size, ..self.stage(pass, language, false) };
        if self.needs_text() {
            stage.listing = if self.hides_library() {
                list().without_library(program.sources())
            } else {
                list()
            };
        }
        let is_saved =
            self.options.dump_format == DumpFormat::Ron && self.is_wanted(self.passes_done);
        let ron = is_saved.then(|| dump::listing_as_ron(&stage));
        self.finish(stage, ron, console)
    }

    fn stage(&self, pass: &'static str, language: &'static str, is_tree: bool) -> Stage {
        let (time, listing) = (self.since.elapsed(), Listing::default());
        Stage { pass, language, time, size: 0, is_tree, listing, is_changed: true }
    }

    /// Stage 0 is the source.
    fn is_wanted(&self, stage: usize) -> bool {
        stage.checked_sub(1).and_then(|pass| self.wanted.get(pass)) == Some(&true)
    }

    fn needs_text(&self) -> bool {
        self.kept.is_some()
            || self.is_wanted(self.passes_done)
            || self.is_wanted(self.passes_done + 1)
    }

    fn finish(
        &mut self,
        mut stage: Stage,
        ron: Option<String>,
        console: &mut Console,
    ) -> Result<(), Exit> {
        stage.is_changed = stage.listing.text != self.previous.text;
        if self.options.time_passes {
            let (Stage { pass, size, .. }, unit) =
                (&stage, if stage.is_tree { "nodes" } else { "instructions" });
            console.remark(format_args!(
                "{pass:<22}{:>10.3} ms {size:>9} {unit}",
                stage.time.as_secs_f64() * 1e3
            ));
        }
        if self.is_wanted(self.passes_done) {
            self.dump(&stage, ron, console)?;
        }
        self.kept.iter_mut().for_each(|kept| kept.push(stage.clone()));
        (self.previous, self.since) = (stage.listing, Instant::now());
        Ok(())
    }
}
