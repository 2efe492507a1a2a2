//! Which parameters of continuations and loops hold their floats or wide integers unboxed.
//!
//! One does if only numbers of one kind can reach it. Where a type has values of just one kind, it
//! also does if some do, and arithmetic shows its type. Generic code that looks at what a value is
//! proves nothing.

use crate::Machine;
use fixedbitset::FixedBitSet;
use nanoc_languages::base::{FLOAT, INT64, Meaning, MixedKinds, WIDE_KINDS, WellTyped};
use nanoc_languages::flow::{Call, Compute, Continuation, Jump, Loop, Procedure};
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::DISGUISE;
use rustc_hash::FxHashMap;

type Edges = FxHashMap<Name, List<Name>>;

#[derive(Default)]
struct Flow {
    /// From each variable to the parameters that it is passed to, and the other way.
    onwards: Edges,
    backwards: Edges,
    /// Parameters that get a constant, and those that get the result of a call.
    constant: Vec<Name>,
    returned: Vec<Name>,
}

/// What primitives tell of one kind of number.
#[derive(Default)]
struct Evidence {
    made: Vec<Name>,
    in_arithmetic: Vec<Name>,
    /// What is inspected, or is known to be something else.
    doubtful: Vec<Name>,
}

pub fn parameters(
    program: &Program,
    nodes: &[Node],
    machine: &Machine,
) -> FxHashMap<Name, &'static Kind> {
    let computes = || nodes.iter().filter_map(|&it| program.get::<Compute>(it));
    // A parameter is one register.
    let mut absent = vec![&FLOAT];
    absent.extend(WIDE_KINDS.into_iter().filter(|&it| machine.word == 8 || *it != INT64));
    let mut kinds = Vec::new();
    for compute in computes() {
        let result = Primitive::named(compute.primitive).result;
        kinds.extend(absent.extract_if(.., |it| result == Sort::Only(it)));
    }
    let mut unboxed = FxHashMap::default();
    if kinds.is_empty() {
        return unboxed;
    }
    let flow = Flow::of(program, nodes);
    for kind in kinds {
        let mut evidence = Evidence::default();
        computes().for_each(|it| evidence.add(program, &it, kind));
        let chosen = flow.solve(program, evidence);
        let parameters = flow.backwards.keys().filter(|it| chosen.contains(it.index()));
        unboxed.extend(parameters.map(|&it| (it, kind)));
    }
    unboxed
}

fn variable(program: &Program, atom: Node) -> Option<Name> {
    program.get::<Variable>(atom).map(|it| it.name)
}

impl Evidence {
    fn add(&mut self, program: &Program, compute: &Compute, kind: &'static Kind) {
        let primitive = Primitive::named(compute.primitive);
        let operands = compute.operands.iter().filter_map(|&it| variable(program, it));
        if primitive.result == Sort::Only(kind) {
            self.made.push(compute.name);
            // Generic code reads a flat array too.
            if *kind != FLOAT || matches!(primitive.meaning, Meaning::Pure(_) | Meaning::Float) {
                self.in_arithmetic.push(compute.name);
                let is_closed = primitive.operands.first() == Some(&primitive.result);
                self.in_arithmetic.extend(operands.filter(|_| is_closed));
            }
        } else if std::ptr::eq(primitive, &DISGUISE) {
            self.doubtful.push(compute.name);
        } else if primitive.result != Sort::Any {
            self.doubtful.push(compute.name);
            self.doubtful.extend(operands.filter(|_| primitive.operands == [Sort::Any]));
        }
    }
}

impl Flow {
    fn of(program: &Program, nodes: &[Node]) -> Flow {
        let (mut flow, mut parameters) = (Flow::default(), FxHashMap::default());
        for &node in nodes {
            if let Some(Continuation { name, parameters: own, .. }) = program.get(node) {
                parameters.insert(name, own);
            } else if let Some(Loop { name, parameters: own, arguments, .. }) = program.get(node) {
                flow.pass(program, &own, &arguments);
                parameters.insert(name, own);
            } else if let Some(Jump { target, arguments }) = program.get(node) {
                flow.pass(program, parameters.get(&target).map_or(&[], |it| it), &arguments);
            } else if let Some(Call { exits, .. }) = program.get(node) {
                flow.returned.extend(exits.iter().filter_map(|it| parameters.get(it)).flatten());
            } else if let Some(Procedure { .. }) = program.get(node) {
                parameters.clear();
            }
        }
        flow
    }

    fn pass(&mut self, program: &Program, parameters: &[Name], arguments: &[Node]) {
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            match variable(program, argument) {
                Some(argument) => {
                    self.onwards.entry(argument).or_default().push(parameter);
                    self.backwards.entry(parameter).or_default().push(argument);
                }
                None => self.constant.push(parameter),
            }
        }
    }

    fn solve(&self, program: &Program, evidence: Evidence) -> FixedBitSet {
        let reach = |mut pending: Vec<Name>, edges: &[&Edges]| {
            let mut reached = FixedBitSet::with_capacity(program.name_count());
            while let Some(name) = pending.pop() {
                if !reached.put(name.index()) {
                    pending.extend(edges.iter().filter_map(|it| it.get(&name)).flatten());
                }
            }
            reached
        };
        let Evidence { made, in_arithmetic, mut doubtful } = evidence;
        let (sources, both) = (reach(made.clone(), &[]), [&self.onwards, &self.backwards]);
        let is_foreign = |it: &&Name| !sources[it.index()] && !self.backwards.contains_key(it);
        let foreign = self.onwards.keys().filter(is_foreign);
        let foreign = foreign.chain(&self.constant).chain(&self.returned).copied().collect();
        let mut unknown = reach(foreign, &both[..1]);
        if program.fact::<WellTyped>().is_some() && program.fact::<MixedKinds>().is_none() {
            doubtful.extend(&self.constant);
            let mut proven = reach(in_arithmetic, &both);
            proven.difference_with(&reach(doubtful, &both));
            unknown.difference_with(&proven);
        }
        let mut fed = reach(made, &both[..1]);
        fed.difference_with(&unknown);
        fed
    }
}
