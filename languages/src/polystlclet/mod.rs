use crate::prelude::*;

layer! {
    /// System F with local definitions.
    language polystlclet = polystlc + stlclet;
}
