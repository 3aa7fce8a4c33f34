//! `implicitize inside`.

use clap::Args;

use crate::parts::model::FillRule;
use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::transfer;
use crate::program::queries::{Points, Preparation};
use crate::query;

const EXAMPLES: &str = "\
Examples:
  implicitize inside \"M 0 0 Q 1 2 2 0 Z\" --point 1,1/2 --point 1,1
  implicitize inside drawing.svg --points grid.csv --fill-rule evenodd
  implicitize inside \"x = (3 + cos v) cos u, y = (3 + cos v) sin u, z = sin v\" --point 3,0,0

In the plane the answer is exact, and --json adds the winding number.";

/// Tell whether points are inside a closed path, curve or surface: inside, boundary or outside
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Inside {
    #[command(flatten)]
    points: Points,
    #[command(flatten)]
    preparation: Preparation,
    /// Which winding numbers are inside a plane curve [default: nonzero, or each SVG element's own]
    #[arg(long, value_name = "nonzero|evenodd")]
    fill_rule: Option<FillRule>,
}

impl Inside {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options();
        transfer!(self => options; fill_rule);
        self.points.ask(query::Inside, &self.preparation.object(options)?, context)
    }
}
