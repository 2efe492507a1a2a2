//! A curried function becomes a worker that takes all its arguments at once, and a wrapper that
//! collects them. A call that has them all goes straight to the worker.
//!
//! `f(x) = g where g(y) = body` becomes `f_all(x, y) = body` and `f(a) = g where g(b) = f_all(a, b)`.
//! The worker does without an argument that is not used, which the wrapper would otherwise keep alive.

use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{Call, Continuation, Jump};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// A longer chain is split, which keeps the time linear.
const MOST_PARAMETERS: usize = 32;

/// Gives curried functions an entry that takes all their arguments.
#[pass(cps, level = 2, after = "simplify")]
fn uncurry(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, uses) = (program.root, count_uses(program, program.root));
    program.root = Splitter { program, uses, workers: FxHashMap::default() }.visit(root);
    Ok(())
}

pub fn count_uses(program: &Program, root: Node) -> Vec<u32> {
    let mut uses = vec![0; program.name_count()];
    program.each_node(root, |node| program.each_use(node, |name| uses[name.index()] += 1));
    uses
}

/// What a wrapper calls.
pub struct Worker {
    name: Name,
    /// For each parameter of the wrapper, whether it is passed on.
    takes: List<bool>,
}

impl Worker {
    fn select<T>(&self, all: impl IntoIterator<Item = T>) -> List<T> {
        all.into_iter().zip(&self.takes).filter(|it| *it.1).map(|it| it.0).collect()
    }
}

/// The worker of each wrapper.
pub type Workers = FxHashMap<Name, Worker>;

struct Splitter<'a> {
    program: &'a mut Program,
    uses: Vec<u32>,
    workers: Workers,
}

holds_program!(mut Splitter<'_>);

impl Splitter<'_> {
    fn visit(&mut self, node: Node) -> Node {
        let Some(Functions { functions, body }) = self.get(node) else {
            let node = saturated(self.program, node, &self.workers, |_, name| {
                self.uses[name.index()] == 1
            })
            .unwrap_or(node);
            return Program::map_children(self, node, |cx, child| deep(|| cx.visit(child)));
        };
        let split: List<(Node, Option<Node>)> =
            functions.into_iter().map(|function| self.split(function)).collect();
        let functions = split
            .into_iter()
            .flat_map(|(worker, wrapper)| [deep(|| self.visit(worker))].into_iter().chain(wrapper))
            .collect();
        let body = deep(|| self.visit(body));
        self.origin = self.span(node);
        self.add(Functions { functions, body })
    }

    /// The worker and the wrapper, or the function itself.
    fn split(&mut self, function: Node) -> (Node, Option<Node>) {
        let next = |&outer: &Node| {
            returned(self, outer)
                .filter(|&inner| self.uses[self.read::<Function>(inner).name.index()] == 1)
        };
        let chain: List<Function> = std::iter::successors(Some(function), next)
            .take(MOST_PARAMETERS)
            .map(|it| self.read(it))
            .collect();
        let [first, .., last] = &chain[..] else { return (function, None) };
        self.origin = self.span(function);
        let all: List<Name> = chain.iter().flat_map(|it| it.parameters.clone()).collect();
        let is_taken = |it: &Name| self.uses[it.index()] > 0 || last.parameters.contains(it);
        let takes = all.iter().map(is_taken).collect();
        let (name, is_curried) = (self.fresh_like(first.name), all.len() == chain.len());
        let entry = Worker { name, takes };
        let (parameters, exits) = (entry.select(all), last.exits.clone());
        let worker = self.add(Function { name, parameters, exits, body: last.body });

        let mut renamed = |names: &List<Name>| {
            names.iter().map(|&it| self.fresh_like(it)).collect::<List<Name>>()
        };
        let mut stages: Vec<_> =
            chain.iter().map(|it| (it.name, renamed(&it.parameters), renamed(&it.exits))).collect();
        let passed = entry.select(stages.iter().flat_map(|it| &it.1));
        let arguments = passed.into_iter().map(|&name| self.add(Variable { name })).collect();
        self.workers.extend(is_curried.then_some((first.name, entry)));
        let call = Call {
            function: self.add(Variable { name }),
            arguments,
            exits: stages[stages.len() - 1].2.clone(),
        };
        let mut body = self.add(call);
        while let Some((name, parameters, exits)) = stages.pop() {
            body = self.add(Function { name, parameters, exits, body });
            if let Some((_, _, outer_exits)) = stages.last() {
                let arguments = List::from_elem(self.add(Variable { name }), 1);
                let done = self.add(Jump { target: outer_exits[0], arguments });
                body = self.add(Functions { functions: List::from_elem(body, 1), body: done });
            }
        }
        (worker, Some(body))
    }
}

/// The function that a function does nothing but return.
pub fn returned(program: &Program, function: Node) -> Option<Node> {
    let Function { exits, body, .. } = program.read(function);
    let Functions { functions, body } = program.get(body)?;
    let (Jump { target, arguments }, &[inner]) = (program.get(body)?, &functions[..]) else {
        return None;
    };
    let Variable { name } = program.get(*arguments.first()?)?;
    (target == exits[0] && name == program.read::<Function>(inner).name).then_some(inner)
}

/// The worker of a function, if that is a wrapper.
pub fn worker_of(program: &Program, function: Node) -> Option<Worker> {
    let chain: List<Node> = std::iter::successors(Some(function), |&it| returned(program, it))
        .take(MOST_PARAMETERS)
        .collect();
    let chain: List<Function> = chain.into_iter().map(|it| program.read(it)).collect();
    let [_, .., last] = &chain[..] else { return None };
    let Call { function, arguments, exits } = program.get(last.body)?;
    let Variable { name } = program.get(function)?;
    let (mut passed, mut takes) = (arguments.iter().peekable(), List::new());
    for stage in &chain {
        let &[parameter] = &stage.parameters[..] else { return None };
        let is_it = |&&atom: &&Node| program.get(atom) == Some(Variable { name: parameter });
        takes.push(passed.next_if(is_it).is_some());
    }
    let is_passed_on = passed.next().is_none() && takes.last() == Some(&true);
    let is_own = chain.iter().any(|it| it.name == name || it.parameters.contains(&name));
    (is_passed_on && !is_own && exits == last.exits).then_some(Worker { name, takes })
}

/// If a term starts by giving a wrapper all its arguments one by one, that term with one call of the
/// worker instead. `is_single` says whether a name has no other use in the term.
pub fn saturated(
    program: &mut Program,
    node: Node,
    workers: &Workers,
    is_single: impl Fn(&Program, Name) -> bool,
) -> Option<Node> {
    let mut term: Continuation = program.get(node)?;
    let mut call: Call = program.get(term.scope)?;
    let worker = workers.get(&program.get::<Variable>(call.function)?.name)?;
    loop {
        let following = program.get::<Continuation>(term.body);
        let next: Call = program.get(following.as_ref().map_or(term.body, |it| it.scope))?;
        let result = *term.parameters.first().filter(|_| call.exits[0] == term.name)?;
        if program.get(next.function) != Some(Variable { name: result })
            || !is_single(program, result)
            || !is_single(program, term.name)
        {
            return None;
        }
        call.arguments.extend(next.arguments);
        call.exits = next.exits;
        if call.arguments.len() == worker.takes.len() {
            program.origin = program.span(node);
            call.function = program.add(Variable { name: worker.name });
            call.arguments = worker.select(call.arguments);
            let scope = program.add(call);
            return Some(
                following.map_or(scope, |rest| program.add(Continuation { scope, ..rest })),
            );
        }
        term = following?;
    }
}
