//! Each call of a small function gets a copy of its own, which the simplifier then dissolves. So does
//! a call that gives a known function to a larger one; that copy is searched for calls in turn.
//! Both are bounded, so the program grows by a constant factor at most.

use crate::optimise::simplify::{Scratch, simplified, simplify};
use crate::optimise::uncurry::{Workers, saturated, worker_of};
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{Call, Continuation, Loop};
use nanoc_languages::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes in a function that is inlined: in code that runs once, in other code, in a loop, and
/// where it is given a known function.
const TINY: usize = 16;
const SMALL: usize = 40;
const MEDIUM: usize = 80;
const LARGE: usize = 400;

/// What a loop counts for. It takes long enough for a call not to matter.
const LOOP: usize = 24;

/// How many copies may be searched within each other.
const DEEPEST: usize = 4;

/// Inlines small functions, and specialises those that are given known functions.
#[pass(cps, level = 2, after = "make-loops")]
fn inline(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, (models, functions, workers, given, scratch, copies)) =
        (program.root, Default::default());
    program.root = Inliner {
        program,
        models,
        functions,
        workers,
        given,
        scratch,
        copies,
        within: None,
        allowed: TINY,
    }
    .visit(root);
    simplify(program)
}

struct Inliner<'a> {
    program: &'a mut Program,
    /// The functions that can be copied, with their sizes.
    models: FxHashMap<Name, (Node, usize)>,
    functions: FxHashSet<Name>,
    workers: Workers,
    /// The known functions that parameters of copies stand for.
    given: FxHashMap<Name, Name>,
    scratch: Scratch,
    /// How many copies have been made.
    copies: usize,
    /// The innermost copy that is being searched, and how deep that is.
    within: Option<(Node, usize)>,
    /// How large a function may be to be inlined here.
    allowed: usize,
}

holds_program!(mut Inliner<'_>);

impl Inliner<'_> {
    fn visit(&mut self, node: Node) -> Node {
        if let Some(Variable { name }) = self.get(node) {
            self.given
                .get(&name)
                .copied()
                .into_iter()
                .for_each(|name| self.overwrite(node, Variable { name }));
            node
        } else if let Some(Functions { functions, body }) = self.get(node) {
            let functions = self.group(&functions);
            let body = deep(|| self.visit(body));
            self.origin = self.span(node);
            self.add(Functions { functions, body })
        } else if self.is::<Call>(node) {
            self.children(node).into_iter().for_each(|atom| _ = self.visit(atom));
            self.call(node).unwrap_or(node)
        } else {
            let (node, outside) = (self.joined(node).unwrap_or(node), self.allowed);
            self.allowed = if self.is::<Loop>(node) {
                MEDIUM
            } else if self.is::<Function>(node) {
                SMALL
            } else {
                outside
            };
            let result = Program::map_children(self, node, |cx, child| deep(|| cx.visit(child)));
            self.allowed = outside;
            result
        }
    }

    /// A copy may give a known function all its arguments.
    fn joined(&mut self, node: Node) -> Option<Node> {
        let (copy, first) =
            (self.within?.0, self.get::<Call>(self.get::<Continuation>(node)?.scope)?);
        self.visit(first.function);
        let is_single = |program: &Program, name| {
            program.descendants(copy).filter(|&it| program.uses(it).contains(&name)).count() == 1
        };
        saturated(self.program, node, &self.workers, is_single)
    }

    fn group(&mut self, functions: &[Node]) -> List<Node> {
        for &function in functions {
            let name = self.read::<Function>(function).name;
            self.functions.insert(name);
            if let Some(worker) = worker_of(self, function) {
                self.workers.insert(name, worker);
            }
        }
        let is_alone = functions.len() == 1;
        functions.iter().map(|&function| self.function(function, is_alone)).collect()
    }

    fn function(&mut self, node: Node, is_alone: bool) -> Node {
        let (copies, Function { name, .. }) = (self.copies, self.read(node));
        // The worker stays a call in a wrapper, which is then small and still looks like one.
        if self.workers.contains_key(&name) {
            let variables: List<Node> =
                self.descendants(node).filter(|&it| self.is::<Variable>(it)).collect();
            variables.into_iter().for_each(|it| _ = self.visit(it));
            self.models.insert(name, (node, 0));
            return node;
        }
        let mut node = deep(|| self.visit(node));
        if is_alone && copies != self.copies && self.size(node, name, 4 * LARGE).is_some() {
            let function: Function = self.read(node);
            let body = simplified(self.program, &mut self.scratch, function.body, false);
            self.origin = self.span(node);
            node = self.add(Function { body, ..function });
        }
        if let Some(size) = self.size(node, name, LARGE).filter(|_| is_alone)
            && !crate::cps::kept_frames::keeps_frame(self, node)
        {
            self.models.insert(name, (node, size));
        }
        node
    }

    /// The number of nodes in a function, unless it has too many or is recursive.
    fn size(&self, function: Node, name: Name, most: usize) -> Option<usize> {
        let is_recursion = |node| self.get(node) == Some(Variable { name });
        self.descendants(function).try_fold(0, |size, node| {
            (size < most && !is_recursion(node))
                .then_some(size + if self.is::<Loop>(node) { LOOP } else { 1 })
        })
    }

    fn call(&mut self, node: Node) -> Option<Node> {
        let call: Call = self.read(node);
        let &(model, size) = self.models.get(&self.get::<Variable>(call.function)?.name)?;
        let known = |&atom: &Node| {
            self.get::<Variable>(atom).map(|it| it.name).filter(|it| self.functions.contains(it))
        };
        let (known, depth): (List<Option<Name>>, _) =
            (call.arguments.iter().map(known).collect(), self.within.map_or(0, |it| it.1));
        let is_searched = known.iter().any(Option::is_some) && depth < DEEPEST;
        if !is_searched && size > self.allowed {
            return None;
        }
        self.copies += 1;
        let copy = self.copy(model);
        let mut function: Function = self.read(copy);
        if is_searched {
            self.given.extend(
                function
                    .parameters
                    .iter()
                    .zip(known)
                    .filter_map(|(&parameter, name)| Some((parameter, name?))),
            );
            let outer = self.within.replace((copy, depth + 1));
            function.body = deep(|| self.visit(function.body));
            self.within = outer;
        }
        self.origin = self.span(node);
        let call = Call { function: self.add(Variable { name: function.name }), ..call };
        let (body, functions) = (self.add(call), List::from_elem(self.add(function), 1));
        Some(self.add(Functions { functions, body }))
    }
}
