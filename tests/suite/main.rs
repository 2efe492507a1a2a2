//! The tests that need no outside tool.

mod commands;
mod composition;
mod diagnostics;
mod differential;
mod docs;
mod files;
mod generator;
mod large;

/// The output of a command that must succeed without a word.
#[track_caller]
fn output(arguments: &[&str], input: &str) -> String {
    let done = nanoc::capture(arguments, input);
    assert!(
        done.status == 0 && done.errors.is_empty(),
        "{arguments:?} gave {}:\n{}",
        done.status,
        done.errors
    );
    done.output
}
