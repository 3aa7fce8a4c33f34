//! `implicitize polytope`.

use std::ffi::OsString;

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Reading, transfer};
use crate::program::input;

const EXAMPLES: &str = "\
Examples:
  implicitize polytope \"x = s + t^2, y = t + s^2, z = s t\" --count
  implicitize polytope supports.txt --volume --json
  implicitize polytope --newton \"1 + x^2 y\" \"x + y + 1/x\" --sum --points
  implicitize polytope --newton \"x^2 + y^2 - 1\" \"x y - 2\" --mixed-volume
  implicitize polytope --resultant \"a x^2 + b x + c\" \"d x + f\" --variables x

A formula or patch gives its predicted polytope, a ResPol file its resultant polytope, and a file
of integer points their convex hull.";

/// Predict the equation's Newton polytope, or compute other lattice polytopes
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct PolytopeCommand {
    /// A formula, a file (formula, patches, ResPol, integer points), or - for standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<OsString>,
    #[command(flatten)]
    reading: Reading,
    /// The inputs are polynomials: give their Newton polytopes
    #[arg(long, group = "polynomials", conflicts_with_all = READING)]
    newton: bool,
    /// The inputs are polynomials: give their resultant's Newton polytope, for generic numbers
    #[arg(long, group = "polynomials", conflicts_with_all = READING, requires = "variables")]
    resultant: bool,
    /// The variables of the polynomials [default: all their symbols]
    #[arg(long, value_name = "x,y", value_delimiter = ',', requires = "polynomials")]
    variables: Vec<String>,
    /// Give the Minkowski sum of the polytopes
    #[arg(long)]
    sum: bool,
    /// Give the mixed volume of n polytopes in n-space
    #[arg(long, conflicts_with_all = ["sum", "count", "points", "volume"])]
    mixed_volume: bool,
    /// Count the lattice points
    #[arg(long)]
    count: bool,
    /// List the lattice points
    #[arg(long)]
    points: bool,
    /// Give the volume within the affine hull
    #[arg(long)]
    volume: bool,
}

const READING: [&str; 4] = ["parameters", "constants", "domain", "patch"];

impl PolytopeCommand {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options();
        self.reading.apply(&mut options);
        transfer!(self => options; newton, resultant, variables, sum, mixed_volume, count, points, volume);
        let inputs = match self.newton || self.resultant {
            true => input::load_expressions(&self.inputs)?,
            false => self.inputs.iter().map(input::load).collect::<Result<_>>()?,
        };
        context.answer(&crate::polytope(inputs, &options)?)
    }
}
