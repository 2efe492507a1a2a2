//! Parsers that `build.rs` generates.

#![forbid(unsafe_code)]

/// The example of the guide.
pub mod calculator {
    include!(concat!(env!("OUT_DIR"), "/calculator.rs"));
}

/// The grammar of the benchmark.
pub mod statements {
    include!(concat!(env!("OUT_DIR"), "/statements.rs"));
}

/// Borrowed values, parameters, actions in the middle of rules, and recovery.
pub mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

/// Takes a letter for each token, and gives the tree or the position of the error.
pub type Parse = fn(&str) -> Result<String, usize>;

/// Random grammars with their parsers.
pub const RANDOM: &[(&str, Parse)] = include!(concat!(env!("OUT_DIR"), "/random.rs"));
