//! Spells out the dynamic checks, except where a value's kind is known or the program is typed.
//!
//! `let y = %add(x, x) in ...` becomes `expect x: "an integer" in let y = %add(x, x) in ...`.

use nanoc_languages::base::{BOOLEAN, FUNCTION, INTEGER, Meaning, WellTyped};
use nanoc_languages::checked::Expect;
use nanoc_languages::closed::{Closure, Closures, Code, Module};
use nanoc_languages::flow::{Branch, Call, Compute, Continuation, Jump, Table, sort_of_constant};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// Makes dynamic checks explicit, and drops those that cannot fail.
#[pass(closed -> checked)]
fn insert_checks(program: &mut Program) -> Result<(), Diagnostic> {
    let Module { mut codes, main } = program.read(program.root);
    let (typed, sorts) =
        (program.fact::<WellTyped>().is_some(), vec![Sort::Any; program.name_count()]);
    // All that is left to do for a typed program is to choose cheaper primitives.
    let mut has_shortcuts = false;
    program.each_node(program.root, |node| {
        has_shortcuts |= program
            .get::<Compute>(node)
            .is_some_and(|it| Primitive::named(it.primitive).shortcut.is_some())
    });
    if typed && !has_shortcuts {
        return Ok(());
    }
    let (trail, tests, passed, homes) = Default::default();
    let mut cx = Inserter { program, typed, sorts, trail, tests, passed, homes };
    for &node in &codes {
        cx.homes.insert(cx.read::<Code>(node).name, node);
    }
    nanoc_languages::closed::callees(&cx)
        .keys()
        .for_each(|name| cx.sorts[name.index()] = Sort::Only(&FUNCTION));
    // Code comes before the code that makes its closure, where the captured sorts are found.
    let main = cx.visit(main);
    codes.iter_mut().rev().for_each(|code| *code = cx.visit(*code));
    program.root = program.add(Module { codes, main });
    Ok(())
}

struct Inserter<'a> {
    program: &'a mut Program,
    typed: bool,
    /// What is known of each variable here.
    sorts: Vec<Sort>,
    /// What was known before each check or test on the way here.
    trail: Vec<(Name, Sort)>,
    /// The booleans that tell whether an atom has a kind.
    tests: FxHashMap<Name, (Node, &'static Kind)>,
    /// For each continuation, what all the jumps so far agree on.
    passed: FxHashMap<Name, List<Sort>>,
    homes: FxHashMap<Name, Node>,
}

holds_program!(mut Inserter<'_>);

impl Inserter<'_> {
    fn visit(&mut self, node: Node) -> Node {
        let mark = self.trail.len();
        let mut checks = self.demands(node);
        checks.retain(|&mut (atom, sort)| {
            let unproven = !sort.includes(self.sort(atom));
            if unproven {
                self.learn(atom, sort);
            }
            unproven && !self.typed
        });
        let term = deep(|| self.inside(node));
        self.forget(mark);
        self.origin = self.span(node);
        checks.into_iter().rfold(term, |body, (atom, sort)| {
            let value = self.copy(atom);
            self.add(Expect::new(value, sort, body))
        })
    }

    /// What a term needs of its atoms. A comparison is first specialised if it can be.
    fn demands(&mut self, node: Node) -> List<(Node, Sort)> {
        if let Some(compute) = self.get::<Compute>(node) {
            let mut primitive = Primitive::named(compute.primitive);
            if let Some((kinds, cheaper)) = primitive.shortcut
                && compute
                    .operands
                    .iter()
                    .any(|&atom| kinds.iter().any(|kind| self.sort(atom) == Sort::Only(kind)))
            {
                primitive = cheaper;
                self.overwrite(node, Compute { primitive: cheaper.name.into(), ..compute.clone() });
            }
            return compute.operands.into_iter().zip(primitive.operands.iter().copied()).collect();
        }
        let tested = self.get::<Branch>(node).map(|it| (it.condition, Sort::Only(&BOOLEAN)));
        let tested = tested.or(self.get::<Table>(node).map(|it| (it.index, Sort::Only(&INTEGER))));
        tested
            .or(self.get::<Call>(node).map(|it| (it.function, Sort::Only(&FUNCTION))))
            .into_iter()
            .collect()
    }

    fn inside(&mut self, node: Node) -> Node {
        if let Some(Compute { name, primitive, operands, .. }) = self.get(node) {
            let primitive = Primitive::named(primitive);
            self.sorts[name.index()] = primitive.result;
            if let Meaning::Test(kind) = primitive.meaning {
                self.tests.insert(name, (operands[0], kind));
            }
        } else if let Some(Closures { closures, .. }) = self.get(node) {
            closures.into_iter().for_each(|closure| self.closure(closure));
        } else if let Some(Jump { target, arguments }) = self.get(node) {
            self.pass(target, arguments.iter().map(|&atom| self.sort(atom)).collect());
        } else if let Some(Call { exits, .. }) = self.get(node) {
            exits.into_iter().for_each(|exit| self.pass(exit, List::from_elem(Sort::Any, 1)));
        } else if let Some(Continuation { name, parameters, scope, body }) = self.get(node) {
            let scope = self.visit(scope);
            for (parameter, sort) in
                parameters.iter().zip(self.passed.remove(&name).unwrap_or_default())
            {
                self.sorts[parameter.index()] = sort;
            }
            let body = self.visit(body);
            self.overwrite(node, Continuation { name, parameters, scope, body });
            return node;
        } else if let Some(Branch { condition, yes, no }) = self.get(node) {
            let (yes, no) = (self.arm(condition, true, yes), self.arm(condition, false, no));
            self.overwrite(node, Branch { condition, yes, no });
            return node;
        }
        Program::map_children(self, node, Self::visit)
    }

    fn closure(&mut self, closure: Node) {
        let Closure { name, code, captured } = self.read(closure);
        self.sorts[name.index()] = Sort::Only(&FUNCTION);
        for (inside, outside) in
            self.read::<Code>(self.homes[&code]).captured.into_iter().zip(captured)
        {
            self.sorts[inside.index()] = self.sorts[outside.index()];
        }
    }

    fn arm(&mut self, condition: Node, outcome: bool, arm: Node) -> Node {
        let mark = self.trail.len();
        if let Some(&(tested, kind)) =
            self.get::<Variable>(condition).and_then(|it| self.tests.get(&it.name))
            && let [only] =
                Sort::Like(kind).kinds().filter(|&it| (it == kind) == outcome).collect::<List<_>>()
                    [..]
        {
            self.learn(tested, Sort::Only(only));
        }
        let arm = self.visit(arm);
        self.forget(mark);
        arm
    }

    fn pass(&mut self, target: Name, sorts: List<Sort>) {
        let agreed = self.passed.entry(target).or_insert_with(|| sorts.clone());
        agreed
            .iter_mut()
            .zip(sorts)
            .filter(|(agreed, sort)| !agreed.includes(*sort))
            .for_each(|it| *it.0 = Sort::Any);
    }

    fn sort(&self, atom: Node) -> Sort {
        self.get(atom).map_or_else(
            || sort_of_constant(self, atom),
            |Variable { name }| self.sorts[name.index()],
        )
    }

    fn learn(&mut self, atom: Node, sort: Sort) {
        if let Some(Variable { name }) = self.get(atom) {
            self.trail.push((name, std::mem::replace(&mut self.sorts[name.index()], sort)));
        }
    }

    fn forget(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(name, sort)| self.sorts[name.index()] = sort);
    }
}
