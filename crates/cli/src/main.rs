//! The `implicitize` program.

fn main() -> std::process::ExitCode {
    implicitize::run_program(std::env::args_os()).into()
}
