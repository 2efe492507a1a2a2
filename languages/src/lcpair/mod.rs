use crate::prelude::*;

layer! {
    /// The lambda calculus with pairs.
    language lcpair = lc + pair;
}
