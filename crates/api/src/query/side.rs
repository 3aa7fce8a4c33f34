//! The sign of the equation at a point.

use std::fmt::{self, Display};

use implicitize_algebra::Certainty;
use implicitize_predicates::Coordinate;
use itertools::Itertools;
use serde_json::{Value, json};

use super::{Object, Query};
use crate::answer::serialize_by_json;
use crate::{Answer, Input, Options, Result};

/// The query of [`Object::side`].
#[derive(Clone, Copy, Debug)]
pub struct Side;

/// The sign of each patch's normalised equation at a point. Several signs serialise as a list.
#[derive(Clone, Debug)]
pub struct Sides {
    /// -1, 0 or 1 for each patch; one sign for any other object.
    pub signs: Vec<i8>,
    certainties: Vec<Certainty>,
    object: Object,
}

/// [`Object::side`] for a single point.
pub fn side(
    input: impl Into<Input>,
    point: &[impl Coordinate],
    options: &Options,
) -> Result<Sides> {
    Object::read("side", input.into(), options)?.side(point)
}

impl Object {
    /// The sign of the normalised equation at the point.
    pub fn side(&self, point: &[impl Coordinate]) -> Result<Sides> {
        let sides = self.geometry().sides(point)?.into_iter();
        let (signs, certainties) = sides.map(|found| (found.value as i8, found.certainty)).unzip();
        Ok(Sides { signs, certainties, object: self.clone() })
    }
}

impl Query for Side {
    type Answer = Sides;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Sides> {
        object.side(row)
    }

    fn is_floating(&self, _: &Object) -> bool {
        false
    }
}

impl Sides {
    fn each(&self) -> impl Iterator<Item = Value> {
        self.signs.iter().zip(&self.certainties).enumerate().map(|(patch, (side, certainty))| {
            let mut keys = json!({ "side": side, "certainty": certainty.to_string() });
            if self.object.has_patches() {
                keys["patch"] = self.object.number(patch).into();
            }
            keys
        })
    }

    fn json(&self) -> Value {
        self.each().exactly_one().unwrap_or_else(Iterator::collect)
    }
}

impl Display for Sides {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.signs.iter().format(" ").fmt(f)
    }
}

serialize_by_json!(Sides);

impl Answer for Sides {
    fn certainty(&self) -> Certainty {
        self.certainties.iter().copied().fold(Certainty::Proved, Certainty::max)
    }

    fn notes(&self) -> &[String] {
        self.object.notes()
    }

    fn to_json(&self) -> String {
        self.each().join("\n")
    }
}
