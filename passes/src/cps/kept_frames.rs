//! The functions that are not inlined in a program that could tell. With backtraces, it would miss
//! their frames. With weak blocks or finalisers, it may rely on a function to keep alive what that
//! is going to return, though the caller ignores it.

use super::mark_raises::MARK;
use nanoc_core::Span;
use nanoc_languages::cps::Function;
use nanoc_languages::flow::{Call, Compute};
use nanoc_languages::loops::{ForDown, ForUp, WhileLoop};
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::Traced;
use rustc_hash::FxHashSet;

/// The fact that a program could tell.
#[derive(Clone)]
pub struct KeepsFrames {
    /// The loops of the source. The functions that they become are inlined as ever.
    pub loops: FxHashSet<Span>,
}

impl KeepsFrames {
    /// For a program whose loops have not been lowered.
    pub fn new(program: &Program) -> KeepsFrames {
        let is_loop = |&node: &Node| {
            program.is::<WhileLoop>(node)
                || program.is::<ForUp>(node)
                || program.is::<ForDown>(node)
        };
        let nodes = (0..program.node_count()).map(|index| program.node(index));
        KeepsFrames { loops: nodes.filter(is_loop).map(|it| program.span(it)).collect() }
    }
}

/// Whether a `cps` function must stay one. In a backtrace, inlined code of the library takes the
/// place of its call. That is wrong for a function within that code, and for one that only raises.
pub fn keeps_frame(program: &Program, function: Node) -> bool {
    let Some(KeepsFrames { loops }) = program.fact() else { return false };
    let span = program.span(function);
    let is_visible = |node| {
        program.is::<Call>(node)
            || program.get::<Compute>(node).is_some_and(|it| it.primitive.as_str() == MARK)
    };
    let parts = || program.descendants(function).skip(1);
    if program.sources().is_own(span) {
        return !loops.contains(&span) && parts().any(is_visible);
    } else if program.fact::<Traced>().is_none() {
        return false;
    }
    let exit = program.read::<Function>(function).exits[0];
    let returns = parts().any(|it| program.uses(it).contains(&exit));
    (!returns || parts().any(|it| program.is::<Function>(it))) && parts().any(is_visible)
}

/// The same at a call. A copy that has been made for it has its span.
pub fn keeps_frame_at(program: &Program, function: Node, call: Node) -> bool {
    keeps_frame(program, function) && program.span(function) != program.span(call)
}
