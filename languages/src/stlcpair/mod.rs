use crate::prelude::*;

layer! {
    /// The simply typed lambda calculus with pairs.
    language stlcpair = stlc + typedpair + lcpair;
}
