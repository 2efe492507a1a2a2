use crate::prelude::*;

layer! {
    /// The lambda calculus with pairs and sums.
    language lcpairsum = lcpair + lcsum + pairsum;
}
