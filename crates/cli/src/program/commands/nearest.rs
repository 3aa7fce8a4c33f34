//! `implicitize nearest`.

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::queries::{Points, Preparation};
use crate::query;

const EXAMPLES: &str = "\
Examples:
  implicitize nearest \"M 0 0 C 1 2 3 2 4 0\" --point 1,3
  implicitize nearest \"x = 2 cos t, y = sin t\" --point 1/2,0 --signed
  implicitize nearest teapot.bpt --points scan.csv --json

The point is the nearest of the whole object within its domain, ends and edges included.";

/// Find the nearest point of the object, and its distance
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Nearest {
    #[command(flatten)]
    points: Points,
    #[command(flatten)]
    preparation: Preparation,
    /// Make the distance negative inside a closed object
    #[arg(long)]
    signed: bool,
}

impl Nearest {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let options = context.options();
        let object = self.preparation.object(options)?;
        match self.signed {
            true => self.points.ask(query::SignedNearest, &object, context),
            false => self.points.ask(query::Nearest, &object, context),
        }
    }
}
