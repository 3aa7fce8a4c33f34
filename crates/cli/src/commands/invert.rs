//! `implicitize invert`.

use clap::Args;
use implicitize_predicates::Coordinate;
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::Failure;
use crate::query::{Points, Preparation, Question, Subject, list, numbers};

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

struct Inversion<'a>(&'a Subject, &'a Context);

impl Invert {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let subject = self.preparation.prepare(false, context)?;
        let queries = self.points.queries(subject.object.variables())?;
        queries.answer(&Inversion(&subject, context), subject.is_floating, context)
    }
}

impl Question for Inversion<'_> {
    fn answer(&self, point: &[impl Coordinate], alone: bool) -> Result<String, Failure> {
        let Self(subject, context) = self;
        let (preimages, tolerance) = (subject.object.invert(point)?, subject.object.tolerance());
        if preimages.is_empty() && tolerance == 0.0 {
            context
                .note("no real parameters give the point exactly; --tolerance allows for rounding");
        }
        if !context.wants_json() {
            return Ok(list(preimages.iter().map(|preimage| subject.describe(preimage)), alone));
        }
        let answer = json!({
            "parameters": preimages.iter().map(|preimage| numbers(&preimage.parameters)).collect::<Value>(),
            "names": subject.object.parameters(),
            "infinite": preimages.iter().any(|preimage| preimage.is_free && !preimage.is_limit),
            "preimages": subject.preimages(&preimages),
            "certainty": subject.certainty(tolerance > 0.0),
        });
        Ok(answer.to_string())
    }
}
