use crate::prelude::*;

layer! {
    /// The simply typed lambda calculus with pairs and sums.
    language stlcpairsum = stlcpair + stlcsum + typedpairsum + lcpairsum;
}
