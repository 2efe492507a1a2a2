//! From a `checked` program and the run-time system to the machine IR. Only the parts of the
//! run-time system that the program can reach are lowered.

mod backtraces;
mod calls;
mod intrinsics;
pub mod layout;
mod low;
mod multiply_add;
mod runtime;
mod statics;
mod terms;
mod unboxing;
mod values;
mod wide;

pub use runtime::{OwnSource, RareSource, RuntimeSource, source as runtime_source};

use crate::mir::{Builder, Class, Function, Operand};
use crate::object::{Label, Parts, Statics};
use crate::places::Places;
use crate::{Machine, Options};
use nanoc_core::{Diagnostic, List, Program, Symbol};
use runtime::Runtime;
use rustc_hash::FxHashSet;
use statics::Pool;

/// A larger block, whose size is not known until the program runs, is not worth copying out of the nursery.
const LARGEST_YOUNG: u32 = 2048;

/// Under stress, allocation starts up to this many bytes past the limit of the nursery.
const STRESS_SLACK: u32 = 1024;

/// What is shared between the functions of a program while they are lowered.
struct Unit<'a> {
    machine: &'static Machine,
    options: &'a Options,
    convention: layout::Convention,
    /// Whether a program may change a block that it has made immutable.
    changes_constants: bool,
    pool: Pool,
    runtime: Runtime,
    /// The primitives that the program has.
    primitives: FxHashSet<Symbol>,
    /// Whether it can tell that a block has died, so that it matters which are static.
    sees_deaths: bool,
    /// Where the table of places will be, if the program keeps backtraces.
    places: Option<Label>,
    functions: Vec<Function>,
    most_arguments: usize,
    /// The most bytes that are allocated at once.
    largest_allocation: u32,
}

pub fn lower(
    program: &Program,
    machine: &'static Machine,
    options: &Options,
) -> Result<(Parts<Function>, Statics, Option<Places>), Diagnostic> {
    let source = runtime::source()?;
    let mut pool = Pool::new(machine);
    let runtime = Runtime::new(source, &mut pool);
    let functions = Vec::new();
    let mut unit = Unit {
        machine,
        options,
        convention: layout::Convention::Kinds,
        changes_constants: false,
        pool,
        runtime,
        primitives: FxHashSet::default(),
        sees_deaths: false,
        places: None,
        functions,
        most_arguments: 0,
        largest_allocation: 0,
    };
    let user = terms::lower(&mut unit, program);
    unit.pool.end_user_data();
    let places = backtraces::describe_calls(&mut unit, program, &user);
    while let Some(routine) = unit.runtime.pending.pop() {
        low::lower_routine(&mut unit, routine);
    }
    let any_allocation = unit.largest_allocation + LARGEST_YOUNG;
    let nursery = match options.stress {
        Some(_) => options.nursery + STRESS_SLACK + any_allocation,
        None => options.nursery.max(any_allocation),
    };
    let statics = unit.pool.finish(unit.most_arguments, nursery);
    Ok((Parts { user, runtime: unit.functions }, statics, places))
}

impl Unit<'_> {
    fn uses(&self, primitive: &str) -> bool {
        self.primitives.contains(&primitive.into())
    }

    fn start_function(&self, label: Label, arity: usize, class: Class) -> (Builder, List<Operand>) {
        Builder::new(self.machine, label, arity, class, self.pool.anchors.arguments)
    }

    fn end_function(&mut self, builder: Builder) {
        self.most_arguments = self.most_arguments.max(builder.most_arguments);
        self.largest_allocation = self.largest_allocation.max(builder.largest_allocation);
        self.functions.push(builder.finish());
    }
}
