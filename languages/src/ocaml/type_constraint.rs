//! `type 'a t = 'b list constraint 'a = 'b * 'b` makes a parameter more than a variable.

use crate::datatype::{CONSTRAIN, DECLARATION, Declaration};
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `constraint 'a = t` after the declaration of a type.
    language type-constraint: minicaml;

    syntax DECLARATION = own:DECLARATION "constraint" left:TYPE "=" right:TYPE => {
        cx.extension_mut::<Constraints>(own).0.extend([left, right]);
        own
    };
}

/// The two sides of each constraint of a declaration.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
struct Constraints(Vec<Node>);

readable!(Constraints);

impl Extension for Constraints {
    const LAYER: &'static str = "type-constraint";

    fn nodes(&mut self) -> Vec<&mut Node> {
        self.0.iter_mut().collect()
    }
}

fn sides(program: &Program, declaration: Node) -> Vec<Node> {
    program.extension::<Constraints>(declaration).map(|it| it.0.clone()).unwrap_or_default()
}

#[cases(RESOLVE, type-constraint)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Declaration { .. } => {
            sides(cx, node).into_iter().for_each(|side| cx.resolve(side));
            next!()
        }
    }
}

#[cases(CONSTRAIN, type-constraint)]
fn constrain(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Declaration { .. } => sides(cx, node).chunks(2).try_for_each(|both| {
            let (left, right) = (cx.elaborate(both[0])?, cx.elaborate(both[1])?);
            cx.agree(both[1], right, left)
        }),
    }
}
