//! `implicitize equation`.

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Printing, choice, transfer};
use crate::program::input::InputArguments;
use crate::{Basis, Factorization, Modulus, Sampling, Setting};

const EXAMPLES: &str = "\
Examples:
  implicitize \"x = cos(t)^3, y = sin(t)^3\"
  implicitize \"x = (R + r cos v) cos u, y = (R + r cos v) sin u, z = r sin v\"
  implicitize \"x = a p^2, y = 2a p\" --parameters p --prove --json
  implicitize \"M 0 0 C 1 2 3 2 4 0\" --format glsl
  implicitize \"x = t, y = sin t\" --approximate --degree 3 --domain 0..pi
  implicitize \"x = t^3, y = t^4, z = t^5\" --ideal --modulus 2
  implicitize model.txt --max-degree 3
  implicitize \"x = t, y = sqrt(1 - t^2) + sin(pi/5) t\"
  implicitize \"x = a cos t, y = b sin t\" --offset d
  implicitize teapot.bpt --patch 0";

/// Find the implicit equation (the default command)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Equation {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    printing: Printing,
    /// Find the equation of both offsets at this distance, a number or a name
    #[arg(long, value_name = "D", conflicts_with = "approximate")]
    offset: Option<String>,
    /// Check the equation deterministically, not at random points
    #[arg(long)]
    prove: bool,
    #[command(flatten)]
    search: Searching,
    #[command(flatten)]
    approximation: Approximating,
}

/// The flags of a search for an ideal.
#[derive(Args)]
#[command(next_help_heading = "Ideals")]
struct Searching {
    /// Find generators of all the polynomials that vanish on the image
    #[arg(long, conflicts_with = "approximate")]
    ideal: bool,
    /// Find those generators up to this degree
    #[arg(long, value_name = "D", conflicts_with = "approximate")]
    max_degree: Option<u32>,
    /// Work modulo this prime, which is below 2^31
    #[arg(long, value_name = "P", conflicts_with = "approximate", value_parser = Modulus::parse)]
    modulus: Option<Modulus>,
}

/// The flags of a floating equation.
#[derive(Args)]
#[command(next_help_heading = "Floating point")]
struct Approximating {
    /// Find a floating equation over the domain; the formula may use any real function
    #[arg(long, conflicts_with = "prove")]
    approximate: bool,
    /// Use at most this degree [default: the true one, or the lowest that fits to rounding]
    #[arg(long, value_name = "D", requires = "approximate", value_parser = clap::value_parser!(u32).range(1..))]
    degree: Option<u32>,
    /// Where to take the parameters
    #[arg(long, value_name = "NAME", requires = "approximate", value_parser = choice::<Sampling>())]
    sampling: Option<Sampling>,
    /// The polynomials of the matrix's columns
    #[arg(long, value_name = "NAME", requires = "approximate", value_parser = choice::<Basis>())]
    basis: Option<Basis>,
    /// How to find the kernel [default: svd]
    #[arg(long, alias = "factorisation", value_name = "NAME", requires = "approximate", value_parser = choice::<Factorization>())]
    factorization: Option<Factorization>,
    /// Interpolate the normals too, at a half or a third of the points
    #[arg(long, requires = "approximate")]
    normals: bool,
}

impl Equation {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options().with_format(self.printing.format);
        transfer!(self => options; offset, prove);
        transfer!(self.search => options; ideal, max_degree, modulus);
        transfer!(self.approximation => options; approximate, degree, sampling, basis, factorization, normals);
        let input = self.input.load(&mut options)?;
        let (options, sink) = context.preview(options);
        crate::streaming::equation(input, &options, sink)
    }
}
