//! The top of the command line.

use std::ffi::OsString;
use std::io::Write;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use super::commands::Command;
use super::context::Context;
use super::flags::Global;
use super::{Result, shorthand};

const EXAMPLES: &str = "\
Examples:
  implicitize \"x = 3t/(1+t^3), y = 3t^2/(1+t^3)\"
  implicitize \"x = a cos t, y = b sin t\" --format latex
  implicitize teapot.bpt --patch 0 --json

Without a command, `equation` is meant. `implicitize COMMAND --help` has more examples.
Exit codes: 0 an answer, 1 no answer exists, 2 bad input or usage, 3 past a limit.";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  source <(implicitize completions bash)
  implicitize completions zsh > ~/.zfunc/_implicitize
  implicitize completions fish > ~/.config/fish/completions/implicitize.fish";

/// Turns a parametric curve or surface, or a point cloud, into its implicit equation, and answers
/// geometric questions with it.
#[derive(Parser)]
#[command(name = "implicitize", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(override_usage = "implicitize [COMMAND] <INPUT> [OPTIONS]")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) task: Task,
    #[command(flatten)]
    pub(crate) global: Global,
}

#[derive(Subcommand)]
pub(crate) enum Task {
    #[command(flatten)]
    Command(Command),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Task {
    pub(crate) fn run(self, context: &Context) -> Result {
        match self {
            Self::Command(command) => command.run(context),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(
                    shell,
                    &mut Arguments::command(),
                    "implicitize",
                    &mut script,
                );
                context.write(|output| output.write_all(&script))
            }
        }
    }
}

/// The error is a usage error, or the help where that is the answer.
pub(crate) fn parse(words: impl Iterator<Item = OsString>) -> clap::error::Result<Arguments> {
    let words: Vec<OsString> = words.collect();
    if let Some(arguments) = parse_usual(&words) {
        return Ok(arguments);
    }
    let command = Arguments::command();
    let words = shorthand::expand(&command, words.into_iter());
    let matches = command.try_get_matches_from(words);
    matches.and_then(|matches| Arguments::from_arg_matches(&matches)).map_err(|mut error| {
        let word = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
        if error.kind() == ErrorKind::UnknownArgument {
            // Clap would suggest `--` here, which no formula needs.
            let tip = (!word.starts_with('-')).then(|| "put a formula in quotes".into());
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(Vec::from_iter(tip)));
        }
        error
    })
}

/// A correct line that starts with its command or its input. Only that command's flags are set up,
/// since those of all take as long as a small job.
fn parse_usual(words: &[OsString]) -> Option<Arguments> {
    let first = words.get(1)?.to_str().filter(|word| !word.starts_with('-'))?;
    let name = if first.chars().all(char::is_alphabetic) { first } else { "equation" };
    let command =
        Global::augment_args(clap::Command::new("implicitize").subcommand(Command::alone(name)?));
    let words = shorthand::expand(&command, words.iter().cloned());
    Arguments::from_arg_matches(&command.try_get_matches_from(words).ok()?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_consistent_and_has_examples() {
        Arguments::command().debug_assert();
        for command in Arguments::command().get_subcommands() {
            let flags = |command: &clap::Command| command.get_arguments().count();
            let alone = Command::alone(command.get_name());
            assert_eq!(
                alone.as_ref().map(flags),
                (command.get_name() != "completions").then(|| flags(command))
            );
            let help = command.get_after_help().or(command.get_after_long_help());
            assert!(
                help.is_some_and(|help| help.to_string().contains("implicitize ")),
                "{command}"
            );
        }
    }
}
