use crate::prelude::*;

layer! {
    /// Pairs and sums.
    language pairsum = pair + sum;
}
