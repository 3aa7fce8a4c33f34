//! `implicitize member`.

use clap::Args;
use implicitize_predicates::Coordinate;
use serde_json::json;

use crate::context::Context;
use crate::failure::Failure;
use crate::query::{Points, Preparation, Question, Subject};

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

struct Membership<'a>(&'a Subject, &'a Context);

impl Member {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let subject = self.preparation.prepare(self.variety, context)?;
        let queries = self.points.queries(subject.object.variables())?;
        queries.answer(&Membership(&subject, context), subject.is_floating, context)
    }
}

impl Question for Membership<'_> {
    fn answer(&self, point: &[impl Coordinate], _: bool) -> Result<String, Failure> {
        let Self(subject, context) = self;
        let object = &subject.object;
        let member = object.contains(point)?;
        if !context.wants_json() {
            return Ok(member.to_string());
        }
        // The other reading is null where it is undecided, or would take the equations of many patches.
        let (on_variety, on_patch) = match (object.is_variety(), member) {
            (true, true) => (Some(true), object.invert(point).ok().map(|found| !found.is_empty())),
            (false, false) if object.patches() == 1 => (object.on_variety(point).ok(), Some(false)),
            (false, false) => (None, Some(false)),
            _ => (Some(member), Some(member)),
        };
        let (tolerance, certainty) =
            (object.tolerance(), subject.certainty(object.tolerance() > 0.0));
        let answer = json!({
            "member": member, "on_variety": on_variety, "on_patch": on_patch,
            "tolerance": tolerance, "certainty": certainty,
        });
        Ok(answer.to_string())
    }
}
