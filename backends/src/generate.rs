//! The stages of a back end, in order.

use crate::frames::FrameTable;
use crate::object::{Line, Object, Parts};
use crate::regalloc::{self, Allocated};
use crate::select::{Code, select};
use crate::{Architecture, Machine, Observer, Options, Output, assembly, elf, lower};
use nanoc_core::{Diagnostic, Listing, Program, fault};
use std::sync::Mutex;

pub fn generate<A: Architecture>(
    program: &Program,
    machine: &'static Machine,
    options: &Options,
    observer: Observer,
) -> Result<Vec<u8>, Diagnostic> {
    let (functions, mut statics) = lower::lower(program, machine, options)?;
    let blocks =
        functions.user.iter().flat_map(|it| it.order.iter().map(|id| &it.blocks[id.index()]));
    observer(0, blocks.map(|it| it.instructions.len()).sum(), &|| {
        listing(|out| functions.user.iter().try_for_each(|it| it.list(&statics.labels, out)))
    });

    let allocate = |functions| in_parallel(functions, |it| regalloc::allocate(it, machine));
    let [user, runtime]: [Vec<Allocated>; 2] = [functions.user, functions.runtime].map(allocate);
    let steps = user.iter().flat_map(|it| &it.stretches).map(|it| it.steps.len());
    observer(1, steps.sum(), &|| {
        listing(|out| user.iter().try_for_each(|it| it.list(&statics.labels, out)))
    });

    let (mut table, mut stubs) = (FrameTable::default(), Code::new(machine, &Options::default()));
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
    let assembly = |with_runtime| {
        listing(|out| assembly::print(&object, machine, program.sources(), with_runtime, out))
    };
    let bytes = match options.output {
        Output::Executable => elf::write(&object, machine, program.sources())
            .unwrap_or_else(|error| fault(error.to_string())),
        output => assembly(output == Output::Assembly).text.into_bytes(),
    };
    let instructions = object.text.user.iter().filter(|it| matches!(it, Line::Instruction(_)));
    observer(2, instructions.count(), &|| assembly(false));
    Ok(bytes)
}

fn listing(write: impl FnOnce(&mut Listing) -> std::fmt::Result) -> Listing {
    let mut listing = Listing::default();
    write(&mut listing).map_or_else(|error| fault(error.to_string()), |()| listing)
}

/// Maps items on as many threads as pay, and keeps their order.
fn in_parallel<T: Send, U: Send>(items: Vec<T>, map: impl Fn(T) -> U + Sync) -> Vec<U> {
    const ITEMS_FOR_A_THREAD: usize = 200;
    let wanted = items.len() / ITEMS_FOR_A_THREAD;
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
