use crate::prelude::*;

layer! {
    /// The lambda calculus with sums.
    language lcsum = lc + sum;
}
