//! From `kernel` to `checked`, which is where the back ends start.

mod closure_convert;
mod cps_convert;
mod insert_checks;
