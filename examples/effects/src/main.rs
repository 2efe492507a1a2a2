//! The `nanoc` command with this crate linked in.

use nanoc_effects as _;

fn main() -> std::process::ExitCode {
    nanoc::main()
}
