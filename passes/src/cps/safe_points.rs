//! Safe points, where finalisers and the handlers of signals run. Only a program that has some gets
//! any. A safe point is a test and a plain call, so the optimiser needs no rule for it, and an
//! exception goes to the handler of its place.
//!
//! `let rec f x = g x` becomes
//! `let rec f x = let _ = if %is_quiet(0) then 0 else %event_handler(0) 0 in g x`.
//!
//! Code can only go on for long through recursion, or through a function whose callers are not
//! known. So those functions have one before their first call, and the top level has one after each
//! call. The library has none of these, and so its channels and tables are never found half
//! changed.

use crate::ml::build::{define, integer, perform};
use nanoc_languages::base::Meaning;
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::prelude::*;
use nanoc_languages::{cond::If, join::Join, r#let::Let, primitive::Perform};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many tests and definitions may come before the safe point of a function.
const LONGEST_LEAD: usize = 8;

/// Gives a `kernel` program its safe points.
pub fn insert(program: &mut Program) {
    let exempt = only_called(program);
    let mut pending = vec![(program.root, true)];
    while let Some((node, is_top_level)) = pending.pop() {
        let stays_at_top = is_top_level && !program.is::<Fun>(node);
        pending.extend(program.children(node).into_iter().map(|it| (it, stays_at_top)));
        if !program.sources().is_own(program.span(node)) {
            continue;
        }
        program.origin = program.span(node);
        if let Some(Fun { parameter, body }) = program.get(node) {
            if !program.is::<Fun>(body) && !exempt.contains(&node) && is_busy(program, body) {
                let body = on_busy_path(program, body, LONGEST_LEAD);
                program.overwrite(node, Fun { parameter, body });
            }
        } else if let Some(Let { pattern, value, body }) = program.get(node)
            && is_top_level
            && ends_in_call(program, value)
        {
            let body = after_safe_point(program, body);
            program.overwrite(node, Let { pattern, value, body });
        }
    }
}

/// Spares the base case of a recursion, which then needs no frame.
fn on_busy_path(program: &mut Program, node: Node, lead: usize) -> Node {
    let parts = program.children(node);
    let mut busy = parts.iter().copied().filter(|&it| is_busy(program, it));
    let only = busy.next().filter(|_| lead > 0 && busy.next().is_none());
    let is_later = |part| match (program.get(node), program.get(node)) {
        (Some(If { condition, .. }), _) => part != condition,
        (_, Some(Let { body, .. })) => part == body,
        _ => program.is::<Join>(node),
    };
    match only.filter(|&it| is_later(it)) {
        Some(only) => Program::map_children(&mut &mut *program, node, |cx, part| {
            if part == only { on_busy_path(cx, part, lead - 1) } else { part }
        }),
        None => after_safe_point(program, node),
    }
}

fn after_safe_point(program: &mut Program, body: Node) -> Node {
    let [first, second, argument, yes] = [(); 4].map(|()| integer(program, 0));
    let condition = perform(program, "is_quiet", &[first]);
    let function = perform(program, "event_handler", &[second]);
    let no = program.add(Apply { function, argument });
    let (ignored, test) = (program.fresh("_"), program.add(If { condition, yes, no }));
    define(program, ignored, test, body)
}

/// Whether code calls or allocates.
fn is_busy(program: &Program, body: Node) -> bool {
    let makes_block =
        |it: Perform| matches!(Primitive::named(it.primitive).meaning, Meaning::Block { .. });
    let mut nodes = program.descendants(body);
    nodes.any(|node| program.is::<Apply>(node) || program.get(node).is_some_and(makes_block))
}

fn ends_in_call(program: &Program, mut node: Node) -> bool {
    while let Some(Let { body, .. }) = program.get(node) {
        node = body;
    }
    program.is::<Apply>(node)
}

/// A function that `let` defines.
struct Defined {
    arity: usize,
    /// The `fun` for its last parameter.
    innermost: Node,
    /// Its uses, less the calls that give it all its arguments.
    other_uses: isize,
}

/// The functions that are not recursive, and are only used in calls with all their arguments.
fn only_called(program: &Program) -> FxHashSet<Node> {
    let mut defined: FxHashMap<Name, Defined> = FxHashMap::default();
    // A definition is met before its uses.
    for node in program.descendants(program.root) {
        if let Some(Let { pattern, value, .. }) = program.get(node) {
            let inner = |&it: &Node| program.get::<Fun>(it).map(|it| it.body);
            let functions = std::iter::successors(Some(value), inner);
            let functions = functions.take_while(|&it| program.is::<Fun>(it));
            if let Some((innermost, arity)) = functions.zip(1..).last() {
                let Bind { name } = program.read(pattern);
                defined.insert(name, Defined { arity, innermost, other_uses: 0 });
            }
            continue;
        }
        let (mut head, mut arguments) = (node, 0);
        while let Some(Apply { function, .. }) = program.get(head) {
            (head, arguments) = (function, arguments + 1);
        }
        let Some(Variable { name }) = program.get(head) else { continue };
        if let Some(function) = defined.get_mut(&name) {
            function.other_uses += isize::from(arguments == 0);
            function.other_uses -= isize::from(arguments == function.arity);
        }
    }
    defined.into_values().filter(|it| it.other_uses == 0).map(|it| it.innermost).collect()
}
