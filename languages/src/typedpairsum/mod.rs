use crate::prelude::*;

layer! {
    /// Typed pairs and sums.
    language typedpairsum = typedpair + typedsum + pairsum;
}
