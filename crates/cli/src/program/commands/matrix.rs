//! `implicitize matrix`.

use std::ffi::OsString;

use clap::Args;

use crate::Show;
use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Printing, Reading, choice, transfer};
use crate::program::input;

const EXAMPLES: &str = "\
Examples:
  implicitize matrix \"x = 3t/(1+t^3), y = 3t^2/(1+t^3)\"
  implicitize matrix teapot.bpt --patch 4 --approximate --json
  implicitize matrix --samples curve.csv --method doubling --show parameterization
  implicitize matrix --samples surface.csv --parameters 2 --show square
  implicitize matrix --samples trail.csv --parameters 0

With --samples, --parameters K says that the first K columns (default 1) are parameter values;
0 reads a trail of points in order. Methods for exact samples: slopes, doubling, three-values.";

/// Find a matrix whose rank drops exactly on the curve or surface
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Matrix {
    /// A formula, a file of patches, or - for standard input
    #[arg(required_unless_present = "samples", conflicts_with = "samples")]
    input: Option<OsString>,
    /// Read rows of parameter values and points, with no formula
    #[arg(long, value_name = "POINTS")]
    samples: Option<OsString>,
    /// The columns of the samples to read, by name or number, parameters first
    #[arg(long, value_name = "t,x,y", value_delimiter = ',')]
    columns: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// The degree of the syzygies, or one for each parameter [default: the critical degree]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    nu: Vec<u32>,
    /// Compute in floating point; rounded or noisy decimal samples do so anyway
    #[arg(long)]
    approximate: bool,
    /// The highest degree to try on samples
    #[arg(long, value_name = "D")]
    max_degree: Option<u32>,
    /// Take the first degree that fits floating samples within this share of their spread
    #[arg(long, value_name = "1e-6")]
    tolerance: Option<f64>,
    /// What to print: the matrix, the square one of moving lines or planes and quadrics, a curve's
    /// mu-basis, the square matrix's determinant, or the parameterization
    #[arg(long, value_name = "WHAT", default_value = "matrix", value_parser = choice::<Show>())]
    show: Show,
    #[command(flatten)]
    printing: Printing,
}

impl Matrix {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options().with_format(self.printing.format);
        self.reading.apply(&mut options);
        transfer!(self => options; columns, nu, approximate, max_degree, tolerance, show);
        options.samples = self.samples.is_some();
        let input =
            input::load(self.samples.iter().chain(&self.input).next().expect("one is required"))?;
        let mut print = context.sink();
        crate::streaming::matrix(input, &options, |matrix| {
            context.note_all(crate::Answer::notes(&matrix));
            if let Some(legend) = matrix.legend().filter(|_| !context.wants_json()) {
                context.note(legend);
            }
            print(matrix)
        })
    }
}
