//! `implicitize chow`.

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Printing, transfer};
use crate::program::input::InputArguments;

const EXAMPLES: &str = "\
Examples:
  implicitize chow \"x = t, y = t^2, z = t^3\"
  implicitize chow \"s, t, s*t, s^2\" --json
  implicitize chow \"x = cos t, y = sin t, z = cos 2t\" --cones --method sylvester

For a variety of dimension k, write k + 1 hyperplanes u0 + u1*x + u2*y + ... as the rows of a matrix.
The variable p02 is its minor on columns 0 and 2. The form is zero when they meet on the variety.";

/// Find the Chow form of a curve or surface, or cones that cut it out
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Chow {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    printing: Printing,
    /// Print cones whose intersection is the variety (--method projection or sylvester)
    #[arg(long)]
    cones: bool,
    /// Check the answer deterministically, not at random points
    #[arg(long)]
    prove: bool,
}

impl Chow {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options().with_format(self.printing.format);
        transfer!(self => options; cones, prove);
        crate::streaming::chow(self.input.load(&mut options)?, &options, context.sink())
    }
}
