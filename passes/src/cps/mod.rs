//! From `kernel` to `checked`, which is where the back ends start.

mod closure_convert;
mod cps_convert;
mod insert_checks;
pub mod kept_frames;
pub mod mark_raises;
mod safe_points;

pub use cps_convert::HasCasts;
