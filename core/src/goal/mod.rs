//! Goals: which passes take a program from one language to another, and in what order.

mod choose;
mod pass;
mod route;
mod schedule;
mod step;
mod translation;

pub use pass::Pass;
pub use schedule::Route;
pub use step::Step;
