//! The run-time system of compiled programs, written once for all targets in the language `low`.
//!
//! Its routines hold raw words, which the collector knows nothing of. So none of them allocates.

macro_rules! sources {
    ($($name:literal),*) => {$(
        inventory::submit!(nanoc_backends::RuntimeSource { name: $name, text: include_str!($name) });
    )*};
}

sources!("machine.low", "values.low", "primitives.low", "compare.low");
sources!("output.low", "show.low", "errors.low", "start.low");
sources!("collect.low", "roots.low", "remember.low");
