//! Makes one expression of a program and of what it needs from the library.
//!
//! ```text
//! module F (X : S) = struct let y = X.x + 1 end
//! module M = F (struct let x = 2 end)
//! let z = M.y
//! ```
//!
//! becomes `val x = 2 in val y = x + 1 in val z = y in ...`. The method is the static interpretation
//! of modules (Elsman, 1999): this pass evaluates the module language, and leaves the core language
//! behind as code. A functor that is too dear to copy becomes a function from record to record.
//!
//! It is the last pass that knows types. It leaves the layout of each, and the function that each
//! comparison means.

mod answer;
mod backtraces;
mod casts;
mod choice;
mod constructors;
mod environment;
mod functors;
mod items;
mod knots;
mod lifetimes;
mod output;
mod records;

use crate::ml::build::{call, integer, perform, variable};
use environment::{Entity, Environment, Frame, Module, ModuleId};
use nanoc_core::Namespace;
use nanoc_languages::ml::{CONSTRUCTORS, Declarations, FIELDS, File, TYPES};
use nanoc_languages::module::elaboration::{self as graph, Key};
use nanoc_languages::module::is_interactive;
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::CASTS;
use nanoc_languages::unit::Unit;
use output::{Output, Sink};
use rustc_hash::{FxHashMap, FxHashSet};

/// Turns modules into plain definitions.
#[pass(
    module + file -> lc + let + unit + primitive,
    before = "lower-labels",
    before = "lower-loops",
    before = "lower-tuples",
    before = "compile-matches"
)]
fn flatten_modules(program: &mut Program) -> Result<(), Diagnostic> {
    let File { items, .. } = program.read(program.root);
    let mut known = std::mem::take(program.fact_mut::<Known>());
    known.has_casts |= casts::are_in(program, &items);
    let budget = functors::Budget::for_program(program);
    let formats_floats = items::may_format_floats(program, &items);
    // The types of the layers that have been lowered are still in use.
    program.set_language(program.language().with(program.written_in()));
    let program = Checker::new(program);
    let (bound, respelt) = Default::default();
    let mut cx = Flattener {
        program,
        known,
        budget,
        formats_floats,
        is_defining_hooks: true,
        bound,
        respelt,
    };
    cx.root = functors::unless_exhausted(|| cx.whole_program(&items))?;
    for (constructor, word) in std::mem::take(&mut cx.respelt) {
        cx.respell(constructor, CONSTRUCTORS.spell(word));
    }
    // From here on they have the scopes that their definitions give them.
    for name in std::mem::take(&mut cx.bound) {
        cx.set_member(name, false);
    }
    let known = std::mem::take(&mut cx.known);
    if is_interactive(&cx) {
        cx.record(known);
    }
    Ok(())
}

/// What has been flattened so far. It is a fact for the next phrase of a session.
#[derive(Clone, Default)]
struct Known {
    environment: Environment,
    output: Output,
    constructors: constructors::Met,
    functors: functors::Compiled,
    layouts: records::Layouts,
    /// How many of the library's hooks are defined.
    hooks: usize,
    has_casts: bool,
    /// For each forwarder of a recursive module, the cell with what its member is now.
    latest: FxHashMap<Name, Name>,
}

struct Flattener<'a> {
    program: Checker<'a>,
    known: Known,
    budget: functors::Budget,
    formats_floats: bool,
    is_defining_hooks: bool,
    /// The members of modules that have become plain variables.
    bound: Vec<Name>,
    /// The constructors of lists, each with the word that dumps have for it.
    respelt: Vec<(Name, &'static str)>,
}

holds_program!(mut Flattener<'_>);

/// Where a piece of the program is being flattened.
#[derive(Clone, Copy)]
struct Place {
    frame: Frame,
    /// Where its definitions go.
    sink: Sink,
    /// The modules that the names of its exceptions start with, if any lead there.
    path: Option<constructors::Path>,
    /// Whether it is evaluated only once in a run.
    is_once: bool,
    /// Whether its nodes belong to a functor, so that each application needs a copy.
    is_shared: bool,
    /// Whether it is the library's, whose definitions come in the order in which they are needed.
    is_on_demand: bool,
}

impl Place {
    fn outermost(sink: Sink) -> Place {
        let is_on_demand = sink == Sink::LIBRARY;
        Place { frame: Frame::TOP, sink, path: None, is_once: true, is_shared: false, is_on_demand }
    }
}

impl Flattener<'_> {
    fn whole_program(&mut self, items: &[Node]) -> Node {
        self.known.output.begin();
        self.predefined_constructors();
        self.is_defining_hooks = false;
        self.define_hooks();
        let sink = self.known.output.open();
        if self.known.has_casts {
            self.origin = Default::default();
            let (ignored, notice) = (self.fresh("_"), perform(self, CASTS.name, &[]));
            self.emit_value(sink, ignored, notice);
        }
        for &item in items {
            let path = self.file_path(item);
            self.items(&[item], Place { path, ..Place::outermost(sink) });
        }
        // These calls stand for no source.
        self.origin = Default::default();
        let start = self.call_hook("__start");
        let start = self.with_backtraces(start);
        let finish = match is_interactive(self) {
            // A tail call would drop the variables that later phrases need.
            true => {
                let (pause, unit) = (self.call_hook("__pause"), self.add(Unit {}));
                self.sequence(pause, unit)
            }
            false => self.call_hook("__finish"),
        };
        let own = self.close(sink, finish);
        self.origin = Default::default();
        let main = self.sequence(start, own);
        let linked = self.close(Sink::LIBRARY, main);
        self.keep_top_level_alive(own, linked);
        self.close(Sink::LAYOUTS, linked)
    }

    fn call_hook(&mut self, hook: &str) -> Node {
        let unit = self.add(Unit {});
        call(self, hook, &[unit])
    }

    fn sequence(&mut self, first: Node, second: Node) -> Node {
        let ignored = self.fresh("_");
        crate::ml::build::define(self, ignored, first, second)
    }

    /// Defines the values of the library that passes refer to, before any code that they may be put
    /// in. A dump has them by their spellings.
    fn define_hooks(&mut self) {
        if std::mem::replace(&mut self.is_defining_hooks, true) {
            return;
        }
        while let Some((spelling, name)) = graph::hook(self, self.known.hooks) {
            self.known.hooks += 1;
            let mut flat = self.flat(Frame::TOP, name, None);
            if self.spelling(flat) != spelling {
                self.origin = self.name_span(name);
                let value = variable(self, flat);
                flat = self.fresh(spelling);
                self.emit_value(Sink::LIBRARY, flat, value);
            }
            Declarations::predefine(self, spelling, flat);
        }
        self.is_defining_hooks = false;
    }
}
