use crate::prelude::*;

layer! {
    /// The simply typed lambda calculus with sums.
    language stlcsum = stlc + typedsum + lcsum;
}
