//! `implicitize nearest`.

use clap::Args;

use crate::parts::model::FillRule;
use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::transfer;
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
    /// Which winding numbers are inside a plane curve [default: nonzero, or each SVG element's own]
    #[arg(long, value_name = "nonzero|evenodd", requires = "signed")]
    fill_rule: Option<FillRule>,
}

impl Nearest {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options();
        transfer!(self => options; fill_rule);
        let object = self.preparation.object(options)?;
        match self.signed {
            true => self.points.ask(query::SignedNearest, &object, context),
            false => self.points.ask(query::Nearest, &object, context),
        }
    }
}
