//! `implicitize ray`.

use std::path::PathBuf;

use clap::Args;
use implicitize_algebra::Coefficient;
use implicitize_predicates::{Coordinate, Hit, Shot, Stretch};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::context::Context;
use crate::failure::Failure;
use crate::query::{Preparation, Queries, Question, Subject, list, number, numbers, tuple, vector};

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
}

struct Shooting<'a>(&'a Subject, &'a Context);

impl Ray {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let subject = self.preparation.prepare(self.variety, context)?;
        let queries = match &self.rays {
            Some(path) => Queries::Rays(path, subject.object.variables()),
            None => {
                let origin = vector("--origin", self.origin.as_deref().unwrap_or_default())?;
                let direction =
                    vector("--direction", self.direction.as_deref().unwrap_or_default())?;
                if origin.len() != direction.len() {
                    let (own, other) = (origin.len(), direction.len());
                    return Err(Failure::bad_input(format!(
                        "the origin has {own} coordinates, but the direction has {other}"
                    )));
                }
                Queries::Given(vec![[origin, direction].concat()])
            }
        };
        queries.answer(&Shooting(&subject, context), subject.is_floating, context)
    }
}

impl Question for Shooting<'_> {
    fn answer(&self, row: &[impl Coordinate], alone: bool) -> Result<String, Failure> {
        let Self(subject, context) = self;
        let (origin, direction) = row.split_at(row.len() / 2);
        let shot = subject.object.ray(origin, direction)?;
        if shot.unreached > 0 {
            context.note("the ray also meets the variety where no real parameters lead; --variety lists those hits");
        }
        Ok(if context.wants_json() { self.json(&shot) } else { self.text(&shot, alone) })
    }
}

impl Shooting<'_> {
    fn text(&self, shot: &Shot, alone: bool) -> String {
        let subject = self.0;
        let hit = |hit: &Hit| {
            let multiplicity = if hit.multiplicity > 1 {
                format!(", multiplicity {}", hit.multiplicity)
            } else {
                String::new()
            };
            let sheets = hit
                .preimages
                .iter()
                .map(|preimage| format!(" [{}]", subject.describe(preimage)))
                .format("");
            format!("t = {} at {}{multiplicity}{sheets}", hit.t.literal(), tuple(&hit.point))
        };
        let stretch = |Stretch { patch, range: [from, to], .. }: &Stretch| {
            let place = if subject.patches.is_empty() {
                String::new()
            } else {
                format!(" in patch {}", subject.number(*patch))
            };
            format!("contained{place} from t = {} to {}", from.literal(), to.literal())
        };
        list(shot.hits.iter().map(hit).chain(shot.stretches.iter().map(stretch)), alone)
    }

    fn json(&self, shot: &Shot) -> String {
        let subject = self.0;
        let hit = |hit: &Hit| {
            let mut keys = Map::with_capacity(8);
            keys.extend([("t".into(), number(hit.t)), ("point".into(), numbers(&hit.point))]);
            keys.insert("multiplicity".into(), hit.multiplicity.into());
            keys.extend(subject.keys(hit.preimages.first()));
            keys.extend(
                hit.preimages
                    .get(1..)
                    .filter(|more| !more.is_empty())
                    .map(|more| ("also".into(), subject.preimages(more))),
            );
            keys
        };
        let stretch = |stretch: &Stretch| json!({ "t": numbers(&stretch.range), "patch": subject.number(stretch.patch) });
        let mut answer = Map::with_capacity(4);
        answer.insert("hits".into(), shot.hits.iter().map(hit).collect());
        answer.insert("contained".into(), shot.contained.into());
        answer.insert("stretches".into(), shot.stretches.iter().map(stretch).collect());
        answer.insert("certainty".into(), subject.certainty(subject.is_floating).into());
        serde_json::to_string(&Value::Object(answer)).unwrap_or_default()
    }
}
