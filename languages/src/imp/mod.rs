use crate::prelude::*;

layer! {
    /// Statements over expressions.
    language imp = stmt + expr;
}
