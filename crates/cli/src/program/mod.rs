//! The program: arguments, files and progress around the library.

mod arguments;
mod commands;
mod context;
mod files;
mod flags;
mod input;
mod messages;
mod progress;
mod queries;
mod save;
mod shorthand;

use std::ffi::OsString;

use self::context::Context;
use crate::{Error, ErrorKind};

type Result<T = ()> = std::result::Result<T, Error>;

/// Runs the program with these arguments, its own name first, and gives the exit code.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match arguments::parse(words.into_iter()) {
        Ok(arguments) => arguments,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            return help_or_error.exit_code() as u8;
        }
    };
    let outcome = Context::new(arguments.global).and_then(|context| {
        let outcome = arguments.task.run(&context);
        outcome.and(context.flush())
    });
    let Err(error) = outcome else { return 0 };
    let code = match error.kind() {
        // Whoever read the output has stopped reading, which is no error.
        ErrorKind::Cancelled => return 0,
        ErrorKind::NoAnswer => 1,
        ErrorKind::Limit => 3,
        _ => 2,
    };
    messages::tell("error", &error.to_string());
    code
}
