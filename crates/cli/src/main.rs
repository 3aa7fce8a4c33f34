//! The `implicitize` command: arguments, files and output around the library crates.

mod answer;
mod arguments;
mod commands;
mod context;
mod failure;
mod files;
mod input;
mod picture;
mod progress;
mod query;
mod shorthand;

use std::process::ExitCode;

use crate::context::Context;
use crate::failure::Failure;

fn main() -> ExitCode {
    let arguments = arguments::parse();
    let outcome = Context::new(arguments.global).and_then(|context| {
        let outcome = arguments.command.run(&context);
        outcome.and(context.flush())
    });
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
