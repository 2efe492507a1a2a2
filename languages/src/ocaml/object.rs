//! To be written.

use crate::prelude::*;

layer! {
    /// To be written.
    language object: type-alias;
}
