//! `implicitize list`.

use std::ffi::OsString;

use clap::Args;

use crate::program::context::Context;
use crate::program::flags::transfer;
use crate::program::{Result, input};

const EXAMPLES: &str = "\
Examples:
  implicitize list bracket.step
  implicitize list assembly.stp --json

A face's number is its patch in the other commands.";

/// List the solids and faces of a STEP file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct List {
    /// A STEP file, or - for standard input
    #[arg(value_parser = clap::builder::OsStringValueParser::new())]
    input: OsString,
    /// List only this face, counted from 0
    #[arg(long, value_name = "K")]
    patch: Option<usize>,
}

impl List {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options();
        transfer!(self => options; patch);
        context.answer(&crate::list(input::load(&self.input)?, &options)?)
    }
}
