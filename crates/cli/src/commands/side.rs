//! `implicitize side`.

use clap::Args;
use implicitize_predicates::Coordinate;
use itertools::Itertools;
use serde_json::json;

use crate::context::Context;
use crate::failure::Failure;
use crate::query::{Points, Preparation, Question, Subject};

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

struct Sidedness<'a> {
    subject: &'a Subject,
    wants_json: bool,
    has_tolerance: bool,
}

impl Side {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let subject = self.preparation.prepare(false, context)?;
        let has_tolerance = self.preparation.tolerance.is_some_and(|tolerance| tolerance > 0.0);
        let question =
            Sidedness { subject: &subject, wants_json: context.wants_json(), has_tolerance };
        self.points.queries(subject.object.variables())?.answer(&question, false, context)
    }
}

impl Question for Sidedness<'_> {
    fn answer(&self, point: &[impl Coordinate], _: bool) -> Result<String, Failure> {
        let (subject, object) = (self.subject, &self.subject.object);
        let sides: Vec<i8> = (0..object.patches())
            .map(|patch| object.side_of_patch(patch, point).map(|side| side as i8))
            .try_collect()?;
        if !self.wants_json {
            return Ok(sides.iter().join(" "));
        }
        let certainty = subject.certainty(self.has_tolerance);
        let line = |(patch, side): (usize, &i8)| match subject.patches.is_empty() {
            true => json!({ "side": side, "certainty": certainty }),
            false => {
                json!({ "side": side, "certainty": certainty, "patch": subject.number(patch) })
            }
        };
        Ok(sides.iter().enumerate().map(line).join("\n"))
    }
}
