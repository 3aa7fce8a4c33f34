//! `implicitize resultant` and `implicitize discriminant`.

use std::ffi::OsString;

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Printing, transfer};
use crate::program::input;
use crate::{Error, Input, Modulus, Options, Setting};

const RESULTANT_EXAMPLES: &str = "\
Examples:
  implicitize resultant \"a x^2 + b x + c\" \"d x + f\" --variables x
  implicitize resultant \"x^2 + y^2 - r\" \"x y - 1\" \"x + y - s\" --variables x,y
  implicitize resultant \"x^2 + 1\" \"x^2 - 1\" --variables x --dense

The answer is the value itself, with its sign and content, and may be a number or 0.";

const DISCRIMINANT_EXAMPLES: &str = "\
Examples:
  implicitize discriminant \"x^3 + p x + q\" --variables x
  implicitize discriminant \"x^3 + y^3 + 1 + k x y\" --variables x,y
  implicitize discriminant \"y^2 - x^3 - a x - b\" --variables x,y --dense

The answer is the value itself, with its sign and content, and may be a number or 0.
The A-discriminant sees only singular points with nonzero coordinates; --dense sees all.";

/// Find the sparse resultant of n + 1 polynomials in n variables
#[derive(Args)]
#[command(after_help = RESULTANT_EXAMPLES)]
pub(crate) struct Resultant {
    #[command(flatten)]
    problem: Problem,
}

/// Find the A-discriminant of a polynomial
#[derive(Args)]
#[command(after_help = DISCRIMINANT_EXAMPLES)]
pub(crate) struct Discriminant {
    #[command(flatten)]
    problem: Problem,
}

#[derive(Args)]
struct Problem {
    /// A polynomial, a file of them, or - for standard input
    #[arg(value_name = "POLY", required = true)]
    polynomials: Vec<OsString>,
    /// The variables to eliminate; other symbols are part of the coefficients
    #[arg(long, value_name = "x,y", value_delimiter = ',', required = true)]
    variables: Vec<String>,
    /// Count every monomial up to the degree as present, which gives the classical answer
    #[arg(long)]
    dense: bool,
    /// Work modulo this prime, which is below 2^31
    #[arg(long, value_name = "P", value_parser = Modulus::parse)]
    modulus: Option<Modulus>,
    /// Use enough primes to pass a bound on the coefficients
    #[arg(long)]
    prove: bool,
    #[command(flatten)]
    printing: Printing,
}

impl Resultant {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let (polynomials, options) = self.problem.load(context)?;
        context.answer(&crate::resultant(polynomials, &options)?)
    }
}

impl Discriminant {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let (polynomials, options) = self.problem.load(context)?;
        let count = polynomials.len();
        let [polynomial] = &polynomials[..] else {
            return Err(Error::bad_input(format!(
                "a discriminant takes one polynomial, not {count}"
            )));
        };
        context.answer(&crate::discriminant(polynomial, &options)?)
    }
}

impl Problem {
    fn load(&self, context: &Context) -> Result<(Vec<Input>, Options)> {
        let mut options = context.options().with_format(self.printing.format);
        transfer!(self => options; variables, dense, modulus, prove);
        Ok((input::load_expressions(&self.polynomials)?, options))
    }
}
