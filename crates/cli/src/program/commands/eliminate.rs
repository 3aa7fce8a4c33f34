//! `implicitize eliminate` and `implicitize envelope`.

use std::ffi::OsString;

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Printing, transfer};
use crate::program::input;
use crate::{Modulus, Options, Setting};

const ELIMINATE_EXAMPLES: &str = "\
Examples:
  implicitize eliminate \"x = t^2 + 1\" \"y = t - 3\" --variables t
  implicitize eliminate \"a^2 + b^2 = L^2\" \"3x = a\" \"3y = 2b\" --variables a,b
  implicitize eliminate \"x cos t + y sin t = 1\" \"x sin t - y cos t = 2\" --variables t";

const ENVELOPE_EXAMPLES: &str = "\
Examples:
  implicitize envelope \"x/t + y/(1 - t) = 1\" --variables t
  implicitize envelope \"x/cos(t) + y/sin(t) = L\" --variables t
  implicitize envelope \"z = 2u x + 2v y - u^2 - v^2\" --variables u,v";

/// Eliminate symbols from equations
#[derive(Args)]
#[command(after_help = ELIMINATE_EXAMPLES)]
pub(crate) struct Eliminate {
    /// An equation, a file of them, or - for standard input
    #[arg(value_name = "EQUATION", required = true)]
    equations: Vec<OsString>,
    #[command(flatten)]
    choices: Choices,
}

/// Find the envelope of a family of curves or surfaces
#[derive(Args)]
#[command(after_help = ENVELOPE_EXAMPLES)]
pub(crate) struct Envelope {
    /// The family's equation, a file with it, or - for standard input
    equation: OsString,
    #[command(flatten)]
    choices: Choices,
}

#[derive(Args)]
struct Choices {
    /// The symbols to eliminate
    #[arg(long, value_name = "s,t", value_delimiter = ',', required = true)]
    variables: Vec<String>,
    /// Work in exact fractions throughout, and not modulo primes
    #[arg(long)]
    prove: bool,
    /// Work over the field of this prime
    #[arg(long, value_name = "P", value_parser = Modulus::parse)]
    modulus: Option<Modulus>,
    #[command(flatten)]
    printing: Printing,
}

impl Choices {
    fn options(&self, context: &Context) -> Options {
        let mut options = context.options().with_format(self.printing.format);
        transfer!(self => options; variables, prove, modulus);
        options
    }
}

impl Eliminate {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let equations = input::load_expressions(&self.equations)?;
        context.answer(&crate::eliminate(equations, &self.choices.options(context))?)
    }
}

impl Envelope {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let family = input::load_expressions(std::slice::from_ref(&self.equation))?.remove(0);
        context.answer(&crate::envelope(family, &self.choices.options(context))?)
    }
}
