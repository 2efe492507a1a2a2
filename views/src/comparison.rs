//! Where types have rows, `<` and `>` are tokens of their own, so formulas must name them.

use crate::declare::call;
use crate::syntax::{ALIASED, RELATION};
use nanoc_languages::prelude::*;

layer! {
    /// `<` and `>` in the formulas of views, in a language with rows.
    language row-views = view-terms + type-alias;

    syntax RELATION = left:ALIASED "<" right:ALIASED => { call(cx, "<", &[left, right]) }
        | left:ALIASED ">" right:ALIASED => { call(cx, ">", &[left, right]) };
}
