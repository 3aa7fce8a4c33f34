//! `implicitize member`.

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::queries::{Points, Preparation};
use crate::query;

const EXAMPLES: &str = "\
Examples:
  implicitize member \"x = cos t, y = sin t\" --point 3/5,-4/5 --point 1,1
  implicitize member \"x = t, y = t^2\" --domain 0..1 --point 2,4 --json
  implicitize member teapot.bpt --points scan.csv --tolerance 1e-3

A formula without a domain stands for its whole variety, the zero set of its equation.";

/// Tell whether points lie on the object
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Member {
    #[command(flatten)]
    points: Points,
    #[command(flatten)]
    preparation: Preparation,
    /// Ask about the whole variety, beyond the patches or the domain
    #[arg(long)]
    variety: bool,
}

impl Member {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let object = self.preparation.object(context.options().with_variety(self.variety))?;
        self.points.ask(query::Member, &object, context)
    }
}
