use crate::prelude::*;

layer! {
    /// The simply typed lambda calculus with local definitions.
    language stlclet = stlc + typedlet + lclet;
}
