//! The compositions that have names. Any other is written with `+`.

use crate::prelude::*;

layer! {
    /// Statements over expressions.
    language imp = stmt + expr;
}

layer! {
    /// The lambda calculus with local definitions.
    language lclet = lc + let;
}

layer! {
    /// The lambda calculus with pairs.
    language lcpair = lc + pair;
}

layer! {
    /// The lambda calculus with pairs and sums.
    language lcpairsum = lcpair + lcsum + pairsum;
}

layer! {
    /// The lambda calculus with sums.
    language lcsum = lc + sum;
}

layer! {
    /// Pairs and sums.
    language pairsum = pair + sum;
}

layer! {
    /// System F with local definitions.
    language polystlclet = polystlc + stlclet;
}

layer! {
    /// The simply typed lambda calculus with local definitions.
    language stlclet = stlc + typedlet + lclet;
}

layer! {
    /// The simply typed lambda calculus with pairs.
    language stlcpair = stlc + typedpair + lcpair;
}

layer! {
    /// The simply typed lambda calculus with pairs and sums.
    language stlcpairsum = stlcpair + stlcsum + typedpairsum + lcpairsum;
}

layer! {
    /// The simply typed lambda calculus with sums.
    language stlcsum = stlc + typedsum + lcsum;
}

layer! {
    /// Typed statements over typed expressions.
    language typedimp = typedstmt + imp;
}

layer! {
    /// Typed pairs and sums.
    language typedpairsum = typedpair + typedsum + pairsum;
}
