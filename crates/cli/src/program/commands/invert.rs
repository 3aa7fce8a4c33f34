//! `implicitize invert`.

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::queries::{Points, Preparation};
use crate::query;

const EXAMPLES: &str = "\
Examples:
  implicitize invert \"x = t^2 - 1, y = t^3 - t\" --point 0,0
  implicitize invert \"x = cos t, y = sin t\" --domain 0..2pi --point 0.7071,-0.7071 --tolerance 1e-4
  implicitize invert teapot.bpt --point 0,0,3.15 --json";

/// Find every real parameter value that gives a point
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Invert {
    #[command(flatten)]
    points: Points,
    #[command(flatten)]
    preparation: Preparation,
}

impl Invert {
    pub(crate) fn run(&self, context: &Context) -> Result {
        self.points.ask(query::Invert, &self.preparation.object(context.options())?, context)
    }
}
