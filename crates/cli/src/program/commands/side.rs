//! `implicitize side`.

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::queries::{Points, Preparation};
use crate::query;

const EXAMPLES: &str = "\
Examples:
  implicitize side \"x = cos t, y = sin t\" --point -1/3,1/3 --point 1,1e-40
  implicitize side \"x = a cos t, y = b sin t\" --set a=2,b=1 --points grid.csv
  implicitize side teapot.bpt --patch 4 --point 0,0,2

For a file of several patches, a line holds the sign for each.";

/// Give the sign of the normalised equation at points: -1, 0 or 1
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Side {
    #[command(flatten)]
    points: Points,
    #[command(flatten)]
    preparation: Preparation,
}

impl Side {
    pub(crate) fn run(&self, context: &Context) -> Result {
        self.points.ask(query::Side, &self.preparation.object(context.options())?, context)
    }
}
