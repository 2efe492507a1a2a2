//! The `nanoc` command.

fn main() -> std::process::ExitCode {
    nanoc::main()
}
