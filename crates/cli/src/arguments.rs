//! The top of the command line, and the flags that every command takes.

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::shorthand;

const EXAMPLES: &str = "\
Examples:
  implicitize \"x = 3t/(1+t^3), y = 3t^2/(1+t^3)\"
  implicitize \"x = a cos t, y = b sin t\" --format latex
  implicitize teapot.bpt --patch 0 --json

Without a command, `equation` is meant. `implicitize COMMAND --help` has more examples.
Exit codes: 0 an answer, 1 no answer exists, 2 bad input or usage, 3 past a limit.";

/// Turns a parametric curve or surface, or a point cloud, into its implicit equation, and answers
/// geometric questions with it.
#[derive(Parser)]
#[command(name = "implicitize", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(override_usage = "implicitize [COMMAND] <INPUT> [OPTIONS]")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) global: Global,
}

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub(crate) struct Global {
    /// Write one JSON object a line
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Use this algorithm in place of the fastest
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) method: Option<String>,
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Seed the random choices
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Refuse a job that needs more memory, such as 500M or 16G
    #[arg(long, global = true, value_name = "SIZE", default_value = "4G", value_parser = size)]
    pub(crate) max_memory: u64,
    /// Print no notes and no progress
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,
}

/// Reads the process's arguments; prints help or a usage error and exits where that is the answer.
pub(crate) fn parse() -> Arguments {
    let command = Arguments::command();
    let words = shorthand::expand(&command, std::env::args_os());
    let matches = command.try_get_matches_from(words);
    matches.and_then(|matches| Arguments::from_arg_matches(&matches)).unwrap_or_else(|mut error| {
        let word = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
        if error.kind() == ErrorKind::UnknownArgument {
            // Clap would suggest `--` here, which no formula needs.
            let tip = (!word.starts_with('-')).then(|| "put a formula in quotes".into());
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(Vec::from_iter(tip)));
        }
        error.exit()
    })
}

/// Bytes, from a number with an optional K, M, G or T, each 1024 times the last.
fn size(text: &str) -> Result<u64, String> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('b').trim_end_matches('i');
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err("expected a size such as 500M or 16G".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_consistent_and_has_examples() {
        Arguments::command().debug_assert();
        for command in Arguments::command().get_subcommands() {
            let help = command.get_after_help().or(command.get_after_long_help());
            assert!(
                help.is_some_and(|help| help.to_string().contains("implicitize ")),
                "{command}"
            );
        }
    }

    #[test]
    fn sizes_take_units() {
        assert_eq!(
            ["100", "2k", "1.5 MiB", "1GB"].map(size),
            [100, 2048, 3 << 19, 1 << 30].map(Ok)
        );
        assert!(["", "G", "-1G", "1X", "nan"].iter().all(|text| size(text).is_err()));
    }
}
