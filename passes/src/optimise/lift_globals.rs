//! What the program computes once, and its functions need, goes in a global. So the functions at the
//! top need no closures. So does what is used much later, which keeps the main frame small. On a
//! machine that is safe for space, since the collector empties a global that no code to come can read.
//!
//! `let x = ... in let fun f(y) = ... x ...` becomes
//! `let x = ... in let _ = %set_global(0, x) in let fun f(y) = let z = %global(0) in ... z ...`.

use nanoc_languages::base::WellTyped;
use nanoc_languages::cps::Function;
use nanoc_languages::flow::{Compute, Continuation, Loop, Term};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// A value that outlasts this many other definitions goes in a global.
const FAR: usize = 1000;

/// Puts top-level values in globals.
#[pass(cps, level = 2, after = "promote-references")]
fn lift_globals(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, (single, numbers)) = (program.root, Default::default());
    let mut cx = Lifter { program, single, numbers };
    // In a program without types, a closure keeps what is known of the sorts of its variables.
    // The evaluator would never free a global.
    if cx.fact::<WellTyped>().is_some() && !cx.settings.is_evaluated {
        cx.survey(root, Context::Once);
    }
    if !cx.numbers.is_empty() {
        cx.root = cx.visit(root);
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Once,
    Loop,
    Function,
}

struct Lifter<'a> {
    program: &'a mut Program,
    /// The variables that are bound once, each with the number of those before it.
    single: FxHashMap<Name, usize>,
    numbers: FxHashMap<Name, i64>,
}

holds_program!(mut Lifter<'_>);

impl Lifter<'_> {
    /// The variables that a term binds to values, and its part that has them.
    fn bound(&self, node: Node) -> Option<(List<Name>, Node)> {
        let computed = self.get::<Compute>(node).map(|it| (List::from_elem(it.name, 1), it.body));
        computed.or_else(|| self.get::<Continuation>(node).map(|it| (it.parameters, it.body)))
    }

    fn survey(&mut self, node: Node, mut context: Context) {
        if let Some(Variable { name }) = self.get(node) {
            let is_far = |&at: &usize| context == Context::Function || at + FAR < self.single.len();
            if self.single.get(&name).is_some_and(is_far) {
                let next = self.numbers.len() as i64;
                self.numbers.entry(name).or_insert(next);
            }
        } else if self.is::<Function>(node) {
            context = Context::Function;
        } else if context == Context::Once {
            context = if self.is::<Loop>(node) { Context::Loop } else { context };
            for name in self.bound(node).into_iter().flat_map(|it| it.0) {
                self.single.insert(name, self.single.len());
            }
        }
        self.children(node).into_iter().for_each(|child| deep(|| self.survey(child, context)));
    }

    fn compute(
        &mut self,
        name: Name,
        primitive: &str,
        global: Name,
        value: Option<Node>,
        body: Node,
    ) -> Node {
        let number = Integer { value: self.numbers[&global] };
        let operands = [self.add(number)].into_iter().chain(value).collect();
        self.add(Compute { name, primitive: primitive.into(), operands, body })
    }

    fn visit(&mut self, node: Node) -> Node {
        let (bound, mut reads) = (self.bound(node), List::<(Name, Name)>::new());
        let result = Program::map_children(self, node, |cx, child| {
            if let Some(Variable { name }) =
                cx.get(child).filter(|it: &Variable| cx.numbers.contains_key(&it.name))
            {
                let local = cx.fresh_like(name);
                reads.push((local, name));
                cx.overwrite(child, Variable { name: local });
            }
            let mut result = if cx.is::<Term>(child) || cx.is::<Function>(child) {
                deep(|| cx.visit(child))
            } else {
                child
            };
            for &name in bound.iter().filter(|it| it.1 == child).flat_map(|it| &it.0) {
                if cx.numbers.contains_key(&name) {
                    cx.origin = cx.span(node);
                    let (ignored, value) = (cx.fresh("_"), cx.add(Variable { name }));
                    result = cx.compute(ignored, "set_global", name, Some(value), result);
                }
            }
            result
        });
        self.origin = self.span(node);
        reads
            .into_iter()
            .fold(result, |body, (local, global)| self.compute(local, "global", global, None, body))
    }
}
