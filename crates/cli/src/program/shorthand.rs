//! What users may leave out: the command `equation`, and any escape for a leading minus sign.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command};

/// Put before a formula that starts with a minus sign, so that it is not taken for a flag.
const ESCAPE: &str = " ";

/// Rewrites the process's arguments into the strict form that clap expects.
pub(crate) fn expand(command: &Command, words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut words = words.peekable();
    let mut expanded = vec![words.next().unwrap_or_default()];
    let mut first_operand = None;
    while let Some(mut word) = words.next() {
        let text = word.to_string_lossy().into_owned();
        if text == "--" {
            first_operand.get_or_insert(expanded.len());
            expanded.extend([word].into_iter().chain(words.by_ref()));
            break;
        } else if !is_flag(command, &text) {
            first_operand.get_or_insert(expanded.len());
            if text.starts_with('-') && text != "-" {
                word = [ESCAPE.as_ref(), word.as_os_str()].join("".as_ref());
            }
        } else if options(command).any(|option| takes_value(option, &text))
            && let Some(value) = words.next_if(|value| !value.to_string_lossy().starts_with("--"))
        {
            word.push("=");
            word.push(value);
        }
        expanded.push(word);
    }
    if let Some(index) = first_operand {
        let name = if is_command(command, &expanded[index]) {
            expanded.remove(index)
        } else {
            "equation".into()
        };
        expanded.insert(1, name);
    }
    expanded
}

/// An operand as the user typed it.
pub(crate) fn unescape(operand: &str) -> &str {
    operand.strip_prefix(ESCAPE).filter(|rest| rest.starts_with('-')).unwrap_or(operand)
}

fn options(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_subcommands().chain([command]).flat_map(Command::get_arguments)
}

fn is_flag(command: &Command, text: &str) -> bool {
    let Some(rest) = text.strip_prefix('-').filter(|rest| !rest.is_empty()) else { return false };
    let is_short = |option: &Arg| option.get_short().is_some_and(|short| rest.starts_with(short));
    rest.starts_with('-')
        || rest.chars().all(char::is_alphabetic)
        || options(command).any(is_short) && !rest.contains([',', ';', '^', '*', '+', '\n'])
}

fn takes_value(option: &Arg, flag: &str) -> bool {
    let is_long = option.get_long().is_some_and(|long| flag.strip_prefix("--") == Some(long));
    let is_short = option.get_short().is_some_and(|short| flag.chars().eq(['-', short]));
    (is_long || is_short) && option.get_action().takes_values()
}

/// A bare word that names no file is a command, perhaps mistyped: clap then suggests the right one.
fn is_command(command: &Command, word: &OsString) -> bool {
    let is_bare = word.to_str().is_some_and(|word| word.chars().all(char::is_alphabetic));
    command.find_subcommand(word).is_some()
        || is_bare && !word.is_empty() && !Path::new(word).exists()
}
