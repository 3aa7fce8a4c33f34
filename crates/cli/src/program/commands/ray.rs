//! `implicitize ray`.

use std::path::PathBuf;

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::queries::{Preparation, ask_file, vector};
use crate::{Object, query};

const EXAMPLES: &str = "\
Examples:
  implicitize ray \"x = s, y = t, z = s^2 t^2\" --origin -1,2,0 --direction 1,0,0
  implicitize ray \"x = cos t, y = sin t\" --domain 0..pi --origin 0,-2 --direction 0,1
  implicitize ray teapot.bpt --rays rays.csv --json

A hit is the point origin + t * direction, with t >= 0.";

/// Find every hit of a ray, nearest first
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Ray {
    /// Where the ray starts
    #[arg(long, value_name = "X,Y,Z", required_unless_present = "rays", requires = "direction")]
    origin: Option<String>,
    /// Its direction, whose length is the unit of t
    #[arg(long, value_name = "X,Y,Z", required_unless_present = "rays", requires = "origin")]
    direction: Option<String>,
    /// A file with one ray a row, the origin and then the direction, or - for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["origin", "direction"])]
    rays: Option<PathBuf>,
    #[command(flatten)]
    preparation: Preparation,
    /// Also list the hits on the variety that no parameters in the domain give
    #[arg(long)]
    variety: bool,
    /// Give the nearest hit alone
    #[arg(long)]
    first: bool,
}

impl Ray {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let object = self.preparation.object(context.options().with_variety(self.variety))?;
        if let Some(path) = &self.rays {
            return match self.first {
                true => ask_file(query::FirstHit, &object, path, context),
                false => ask_file(query::Ray, &object, path, context),
            };
        }
        let origin = vector("--origin", self.origin.as_deref().unwrap_or_default())?;
        let direction = vector("--direction", self.direction.as_deref().unwrap_or_default())?;
        let shoot = if self.first { Object::first_hit } else { Object::ray };
        context.answer(&shoot(object.in_dimension(origin.len()), &origin, &direction)?)
    }
}
