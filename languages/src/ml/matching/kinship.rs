//! Without types, refuses a match whose patterns ask one part of a value to be of two families. The
//! first test of that part would be a run-time error for one of them.

use super::*;
use rustc_hash::FxHashMap;
use std::mem::{Discriminant, discriminant};

/// What the heads in one place must share.
#[derive(PartialEq)]
enum Family {
    Tuple(usize),
    Constructors(Option<Name>),
    Other(Discriminant<Head>),
}

/// What the patterns so far ask of one part of a value, and of the parts of that.
#[derive(Default)]
struct Place {
    family: Option<Family>,
    parts: FxHashMap<(Head, usize), Place>,
}

pub(super) fn check(program: &Program, arms: &[Arm]) -> Result<(), Diagnostic> {
    let mut whole = Place::default();
    arms.iter().try_for_each(|arm| whole.add(program, arm.pattern))
}

impl Place {
    fn add(&mut self, program: &Program, pattern: Node) -> Result<(), Diagnostic> {
        let (head, parts) = match shape(program, pattern) {
            Shape::Alias(_, None) => return Ok(()),
            Shape::Alias(_, Some(inner)) => return deep(|| self.add(program, inner)),
            Shape::Either(left, right) => {
                return [left, right].into_iter().try_for_each(|it| deep(|| self.add(program, it)));
            }
            Shape::Test(heads, parts) => (heads[0].clone(), parts),
        };
        let family = match head {
            Head::Tuple => Family::Tuple(parts.len()),
            Head::Constructor(name) => Family::Constructors(
                Constructors::get(program, name).family.as_ref().map(|it| it[0]),
            ),
            _ => Family::Other(discriminant(&head)),
        };
        if self.family.replace(family).is_some_and(|earlier| Some(earlier) != self.family) {
            let message = "this pattern is for another kind of value than an earlier one";
            return Err(program.error(pattern, message));
        }
        for (index, part) in parts.into_iter().enumerate() {
            let place = self.parts.entry((head.clone(), index)).or_default();
            part.map_or(Ok(()), |part| deep(|| place.add(program, part)))?;
        }
        Ok(())
    }
}
