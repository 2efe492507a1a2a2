//! The languages that passes go through, and that of the run-time system.

// In direct style.
pub mod explicit;
pub mod join;
mod kernel;
mod lifted;
pub mod primitive;

// With continuations.
pub mod checked;
pub mod closed;
pub mod cps;
pub mod flow;

// For the run-time system.
pub mod low;
