//! The relaxed value restriction: a definition that computes is polymorphic only in the types that
//! it gives out and never takes in.

use super::*;
use crate::atom::Atom;
use crate::{character::Character, lc::Fun, sequence::Sequence};
use rustc_hash::FxHashSet;

type Test = fn(&Program, Node) -> bool;
type Shape = fn(&Program, Node) -> Option<(i64, usize)>;

/// Whether evaluating a node makes nothing mutable. By default it may.
pub static IS_VALUE: Operator<Test> =
    Operator::<Test>::new("is-value", "ml", Phrase::class).with_default(|_, _| false);

/// The tag and the size of the block that an expression makes, if it plainly makes one.
pub static BLOCK_SHAPE: Operator<Shape> =
    Operator::<Shape>::new("block-shape", "ml", Expr::class).with_default(|_, _| None);

pub fn are_values(program: &Program, nodes: &[Node]) -> bool {
    nodes.iter().all(|&node| deep(|| IS_VALUE.case(program, node)(program, node)))
}

#[cases(IS_VALUE, ml)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Atom {} | Character { .. } | Unit {} | Fun { .. } | Item {} => true,
        Pair { .. } | Local { .. } => are_values(cx, &cx.children(node)),
        If { yes, no, .. } => are_values(cx, &[yes, no]),
        Sequence { second, .. } => are_values(cx, &[second]),
    }
}

impl Checker<'_> {
    /// For the first children of a type, whether values of them can be put in.
    pub(crate) fn input_positions(&mut self, whole: Node) -> List<bool> {
        let is_function = self.is::<Arrow>(whole) || self.is::<crate::label::LabelledArrow>(whole);
        match self.get(whole) {
            Some(Named { name, .. }) => self.type_info(name).is_input.clone(),
            None => List::from_elem(is_function, 1),
        }
    }

    /// The largest parts of a type that are in input positions.
    pub(crate) fn inputs(&mut self, whole: Node) -> Vec<Node> {
        let (mut pending, mut seen, mut inputs) = (vec![whole], FxHashSet::default(), Vec::new());
        while let Some(next) = pending.pop() {
            let part = self.find(next);
            if !seen.insert(part) {
                continue;
            }
            let is_input = self.input_positions(part);
            for (index, child) in self.children(part).into_iter().enumerate() {
                if is_input.get(index) == Some(&true) {
                    inputs.push(child)
                } else {
                    pending.push(child)
                }
            }
        }
        inputs
    }

    /// Keeps the unknowns in the inputs of a type from being generalised by the current definition.
    pub(crate) fn restrict(&mut self, whole: Node) {
        for input in self.inputs(whole) {
            let anchor = self.unknown();
            self.set_level(anchor, self.level - 1);
            self.unify(input, anchor);
        }
    }
}
