//! Which parameters of continuations and loops hold their floats unboxed.
//!
//! One does if only floats can reach it. In a typed program it also does if some do, and arithmetic
//! shows that its type is `float`. Generic code that looks at what a value is proves nothing.

use fixedbitset::FixedBitSet;
use nanoc_languages::base::{FLOAT, Meaning, WellTyped};
use nanoc_languages::flow::{Call, Compute, Continuation, Jump, Loop, Procedure};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Flow {
    /// From each variable to the parameters that it is passed to, and the other way.
    onwards: FxHashMap<Name, List<Name>>,
    backwards: FxHashMap<Name, List<Name>>,
    floats: Vec<Name>,
    in_arithmetic: Vec<Name>,
    /// Parameters that get something other than a variable of their function.
    foreign: Vec<Name>,
    /// What is inspected, or is known to be something else.
    doubtful: Vec<Name>,
}

pub fn unboxed(program: &Program, nodes: &[Node]) -> FixedBitSet {
    let (mut flow, mut parameters) = (Flow::default(), FxHashMap::default());
    let variable = |&atom: &Node| program.get::<Variable>(atom).map(|it| it.name);
    for compute in nodes.iter().filter_map(|&it| program.get::<Compute>(it)) {
        let primitive = Primitive::named(compute.primitive);
        let operands = compute.operands.iter().filter_map(variable);
        if primitive.result == Sort::Only(&FLOAT) {
            flow.floats.push(compute.name);
            if matches!(primitive.meaning, Meaning::Pure(_) | Meaning::Float) {
                flow.in_arithmetic.push(compute.name);
                flow.in_arithmetic
                    .extend(operands.filter(|_| primitive.operands[0] == primitive.result));
            }
        } else if primitive.result != Sort::Any {
            flow.doubtful.push(compute.name);
            flow.doubtful.extend(operands.filter(|_| primitive.operands == [Sort::Any]));
        }
    }
    if flow.floats.is_empty() {
        return FixedBitSet::new();
    }
    for &node in nodes {
        if let Some(Continuation { name, parameters: own, .. }) = program.get(node) {
            parameters.insert(name, own);
        } else if let Some(Loop { name, parameters: own, arguments, .. }) = program.get(node) {
            flow.pass(&own, arguments.iter().map(variable));
            parameters.insert(name, own);
        } else if let Some(Jump { target, arguments }) = program.get(node) {
            flow.pass(parameters.get(&target).map_or(&[], |it| it), arguments.iter().map(variable));
        } else if let Some(Call { exits, .. }) = program.get(node) {
            flow.foreign.extend(exits.iter().filter_map(|it| parameters.get(it)).flatten());
        } else if let Some(Procedure { .. }) = program.get(node) {
            parameters.clear();
        }
    }
    flow.solve(program)
}

impl Flow {
    fn pass(&mut self, parameters: &[Name], arguments: impl Iterator<Item = Option<Name>>) {
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            match argument {
                Some(argument) => {
                    self.onwards.entry(argument).or_default().push(parameter);
                    self.backwards.entry(parameter).or_default().push(argument);
                }
                None => [&mut self.foreign, &mut self.doubtful]
                    .into_iter()
                    .for_each(|it| it.push(parameter)),
            }
        }
    }

    fn solve(mut self, program: &Program) -> FixedBitSet {
        let reach = |mut pending: Vec<Name>, edges: &[&FxHashMap<Name, List<Name>>]| {
            let mut reached = FixedBitSet::with_capacity(program.name_count());
            while let Some(name) = pending.pop() {
                if !reached.put(name.index()) {
                    pending.extend(edges.iter().filter_map(|it| it.get(&name)).flatten());
                }
            }
            reached
        };
        let (sources, both) = (reach(self.floats.clone(), &[]), [&self.onwards, &self.backwards]);
        self.foreign.extend(
            self.onwards
                .keys()
                .filter(|it| !sources[it.index()] && !self.backwards.contains_key(it)),
        );
        let mut unknown = reach(self.foreign, &both[..1]);
        if program.fact::<WellTyped>().is_some() {
            let mut proven = reach(self.in_arithmetic, &both);
            proven.difference_with(&reach(self.doubtful, &both));
            unknown.difference_with(&proven);
        }
        let mut fed = reach(self.floats, &both[..1]);
        fed.difference_with(&unknown);
        fed
    }
}
