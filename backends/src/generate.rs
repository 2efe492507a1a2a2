//! The stages of a back end, in order.

use crate::frames::FrameTable;
use crate::mir::Named;
use crate::object::{Line, Object, Parts};
use crate::regalloc::{self, Allocated};
use crate::select::{Code, select};
use crate::{Architecture, Machine, Observer, Options, Output, assembly, elf, lower};
use nanoc_core::{Diagnostic, Program, fault};
use std::sync::Mutex;

pub fn generate<A: Architecture>(
    program: &Program,
    machine: &'static Machine,
    options: &Options,
    observer: Observer,
) -> Result<Vec<u8>, Diagnostic> {
    let (functions, mut statics) = lower::lower(program, machine, options)?;
    observer(0, &|| {
        functions.user.iter().map(|it| format!("{}\n", Named(it, &statics.labels))).collect()
    });

    let allocate = |functions| in_parallel(functions, |it| regalloc::allocate(it, machine));
    let [user, runtime]: [Vec<Allocated>; 2] = [functions.user, functions.runtime].map(allocate);
    observer(1, &|| user.iter().map(|it| format!("{}\n", Named(it, &statics.labels))).collect());

    let (mut table, mut stubs) = (FrameTable::default(), Code::new(machine, false));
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
        let mut text = String::new();
        assembly::print(&object, machine, program.sources(), with_runtime, &mut text)
            .map_or_else(|error| fault(error.to_string()), |()| text)
    };
    let bytes = match options.output {
        Output::Executable => elf::write(&object, machine, program.sources())
            .unwrap_or_else(|error| fault(error.to_string())),
        output => assembly(output == Output::Assembly).into_bytes(),
    };
    observer(2, &|| assembly(false));
    Ok(bytes)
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
