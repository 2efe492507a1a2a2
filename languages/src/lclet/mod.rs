use crate::prelude::*;

layer! {
    /// The lambda calculus with local definitions.
    language lclet = lc + let;
}
