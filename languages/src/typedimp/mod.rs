use crate::prelude::*;

layer! {
    /// Typed statements over typed expressions.
    language typedimp = typedstmt + imp;
}
