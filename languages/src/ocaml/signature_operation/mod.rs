//! The ways to make a signature that Mini-Caml lacks, one layer for each.

pub mod abstract_signature;
pub mod applied_path;
mod local_substitution;
pub mod module_constraint;
pub mod signature_of;

use crate::prelude::*;

layer! {
    /// `module type of`, `with module`, local substitutions, abstract signatures and `F(X).t`.
    language signature-operation: signature-of + module-constraint + local-substitution
        + abstract-signature + applied-path;
}
