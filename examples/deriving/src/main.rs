//! The `nanoc` command with this crate linked in.

use nanoc_deriving as _;

fn main() -> std::process::ExitCode {
    nanoc::main()
}
