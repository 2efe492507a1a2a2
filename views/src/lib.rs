//! The layer `views`: pattern matching on abstract types, after JMatch 2.0. `docs/views.md` is its manual.
//!
//! It is an extension like any other, and uses only nanoc's public interface. A definition is typed
//! as it is written (`typing.rs`), and then solved for each of its modes (`solve/`). The plans that
//! this gives are verified (`verify/`). Once modules are flattened, each use of a view has its
//! implementation, and it is solved again to be turned into code (`lower/`).

mod comparison;
mod declare;
mod findings;
mod language;
mod lower;
mod resolve;
mod solve;
mod syntax;
mod typing;
mod verify;
