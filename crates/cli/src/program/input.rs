//! INPUT: a formula, a file or standard input.

use std::ffi::OsString;
use std::path::Path;

use clap::Args;

use super::flags::Reading;
use super::{Result, files, shorthand};
use crate::{Input, Options};

/// One INPUT with its flags.
#[derive(Args)]
pub(crate) struct InputArguments {
    /// A formula, a file (formula, .bpt, Newell, OBJ, geomdl JSON, SVG, STEP), or - for standard input
    #[arg(value_parser = clap::builder::OsStringValueParser::new())]
    input: OsString,
    #[command(flatten)]
    reading: Reading,
}

impl InputArguments {
    /// The input, once its flags are in `options`.
    pub(crate) fn load(&self, options: &mut Options) -> Result<Input> {
        self.reading.apply(options);
        load(&self.input)
    }
}

/// The file that an argument names, or else the argument's own text.
pub(crate) fn load(argument: &OsString) -> Result<Input> {
    match argument.to_str().map(shorthand::unescape) {
        Some(text) if !Path::new(text).exists() && !Input::looks_like_path(text) => Ok(text.into()),
        Some(text) => files::input(Path::new(text)),
        None => files::input(Path::new(argument)),
    }
}

/// Arguments that are each a polynomial, a file of them, or `-`.
pub(crate) fn load_expressions(arguments: &[OsString]) -> Result<Vec<Input>> {
    let one = |argument: &OsString| {
        let word = shorthand::unescape(argument.to_str().unwrap_or("-"));
        let has_suffix = (Path::new(word).extension())
            .is_some_and(|suffix| suffix.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
        let is_file = word == "-" || has_suffix || Path::new(word).is_file();
        if is_file { load(argument) } else { Ok(word.into()) }
    };
    arguments.iter().map(one).collect()
}
