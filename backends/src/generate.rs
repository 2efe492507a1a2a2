//! The stages of a back end, in order.

use crate::frames::FrameTable;
use crate::mir::Function;
use crate::object::{Line, Object, Origins, Parts};
use crate::regalloc::{self, Allocated};
use crate::select::{Code, select};
use crate::verify::Verifier;
use crate::{
    Architecture, Machine, Observer, Options, Output, assembly, elf, failed, lower, reach,
};
use nanoc_core::{Diagnostic, Listing, Program, fault};
use std::sync::Mutex;

/// So it is in nanoc's own tests, whatever their flags, and not in its benchmarks.
const ALWAYS_VERIFIES: bool = cfg!(all(feature = "always-verify", debug_assertions));

pub fn generate<A: Architecture>(
    program: &Program,
    machine: &'static Machine,
    options: &Options,
    observer: Observer,
) -> Result<Vec<u8>, Diagnostic> {
    let (functions, mut statics, places) = lower::lower(program, machine, options)?;
    let blocks = functions.user.iter().flat_map(|it| it.ordered());
    observer(0, blocks.map(|it| it.1.instructions.len()).sum(), &|| {
        listing(|out| functions.user.iter().try_for_each(|it| it.list(&statics.labels, out)))
    });

    let verifier = (options.verify || ALWAYS_VERIFIES).then(|| Verifier {
        machine,
        labels: &statics.labels,
        compiled: functions.all().filter(|it| !it.is_runtime).map(|it| it.label).collect(),
        allocator: statics.anchors.allocate_stub,
    });
    let allocate_all = |functions| {
        let allocated = in_parallel(functions, |it| allocate(it, machine, verifier.as_ref()));
        allocated.into_iter().collect::<Result<Vec<Allocated>, Diagnostic>>()
    };
    let (mut user, mut runtime) = (allocate_all(functions.user)?, allocate_all(functions.runtime)?);
    let compiled = user.iter_mut().chain(&mut runtime).filter(|it| !it.is_runtime);
    reach::trace(&mut compiled.collect::<Vec<_>>(), &mut statics, machine);
    let steps = user.iter().flat_map(|it| &it.stretches).map(|it| it.steps.len());
    observer(1, steps.sum(), &|| {
        listing(|out| user.iter().try_for_each(|it| it.list(&statics.labels, out)))
    });

    let (mut table, mut stubs) = (FrameTable::new(places), Code::new(machine, &Options::default()));
    let [user, mut runtime]: [Vec<Line<A>>; 2] = [user, runtime].map(|functions| {
        functions
            .into_iter()
            .flat_map(|it| select(&it, machine, options, &mut statics, &mut table))
            .collect()
    });
    A::stubs(&mut stubs, &statics.anchors, options.nursery);
    runtime.extend(stubs.lines);
    table.write(&mut statics);
    let object = Object { text: Parts { user, runtime }, statics };
    let size = |line: &Line<A>| if let Line::Instruction(it) = line { it.size() } else { 0 };
    if object.text.all().map(size).sum::<u64>() >= machine.most_code {
        let limit = machine.most_code >> 20;
        return Err(Diagnostic::error(format!(
            "the program is too large: this target has at most {limit} MiB of code"
        )));
    }
    let origins = Origins { sources: program.sources(), folder: &options.folder };
    let assembly =
        |with_runtime| listing(|out| assembly::print(&object, machine, origins, with_runtime, out));
    let bytes = match options.output {
        Output::Executable => {
            elf::write(&object, machine, origins).unwrap_or_else(|error| fault(error.to_string()))
        }
        output => assembly(output == Output::Assembly).text.into_bytes(),
    };
    let instructions = object.text.user.iter().filter(|it| matches!(it, Line::Instruction(_)));
    observer(2, instructions.count(), &|| assembly(false));
    Ok(bytes)
}

fn allocate(
    mut function: Function,
    machine: &'static Machine,
    verifier: Option<&Verifier>,
) -> Result<Allocated, Diagnostic> {
    let Some(verifier) = verifier else { return Ok(regalloc::allocate(&mut function, machine)) };
    let movable = verifier.check_layout(&function).map_err(|why| failed(0, &why))?;
    let allocated = regalloc::allocate(&mut function, machine);
    verifier.check_allocation(&function, &movable, &allocated).map_err(|why| failed(1, &why))?;
    Ok(allocated)
}

fn listing(write: impl FnOnce(&mut Listing) -> std::fmt::Result) -> Listing {
    let mut listing = Listing::default();
    write(&mut listing).map_or_else(|error| fault(error.to_string()), |()| listing)
}

/// Maps items on as many threads as pay, and keeps their order.
fn in_parallel<T: Send, U: Send>(items: Vec<T>, map: impl Fn(T) -> U + Sync) -> Vec<U> {
    const ITEMS_FOR_A_THREAD: usize = 200;
    let wanted = (items.len() / ITEMS_FOR_A_THREAD).min(crate::threads::affordable());
    let threads = if wanted > 1 {
        std::thread::available_parallelism().map_or(1, usize::from).min(wanted)
    } else {
        1
    };
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || queue.lock().ok()?.next();
    let work =
        || std::iter::from_fn(next).map(|(index, item)| (index, map(item))).collect::<Vec<_>>();
    let mut done = std::thread::scope(|scope| {
        let others: Vec<_> = (1..threads)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let mut done = work();
        others.into_iter().for_each(|it| {
            done.extend(it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        done
    });
    done.sort_by_key(|it| it.0);
    done.into_iter().map(|it| it.1).collect()
}
