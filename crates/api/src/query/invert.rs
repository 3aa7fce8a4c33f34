//! The parameters that give a point.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::Certainty;
use implicitize_predicates::{Coordinate, Preimage};
use serde_json::{Value, json};

use super::report::{Notes, list, numbers};
use super::{Object, Query};
use crate::answer::serialize_by_json;
use crate::{Answer, Input, Options, Result};

/// The query of [`Object::invert`].
#[derive(Clone, Copy, Debug)]
pub struct Invert;

/// Every real parameter value that gives a point. It derefs to a slice.
#[derive(Clone, Debug)]
pub struct Preimages {
    preimages: Vec<Preimage>,
    certainty: Certainty,
    notes: Notes,
    object: Object,
}

/// [`Object::invert`] for a single point.
pub fn invert(
    input: impl Into<Input>,
    point: &[impl Coordinate],
    options: &Options,
) -> Result<Preimages> {
    Object::read("invert", input.into(), options)?.invert(point)
}

impl Object {
    /// Every real parameter value that gives the point.
    pub fn invert(&self, point: &[impl Coordinate]) -> Result<Preimages> {
        let found = self.geometry().inversion(point)?;
        let note = (found.value.is_empty() && self.geometry().tolerance() == 0.0).then_some(
            "no real parameters give the point exactly; the option `tolerance` allows for rounding",
        );
        let (notes, object) = (Notes::new(self, note), self.clone());
        Ok(Preimages { preimages: found.value, certainty: found.certainty, notes, object })
    }
}

impl Query for Invert {
    type Answer = Preimages;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Preimages> {
        object.invert(row)
    }
}

impl Preimages {
    fn json(&self) -> Value {
        json!({
            "parameters": self.iter().map(|preimage| numbers(&preimage.parameters)).collect::<Value>(),
            "names": self.object.parameters(),
            "infinite": self.iter().any(|preimage| preimage.is_free && !preimage.is_limit),
            "preimages": self.object.preimages(self),
            "certainty": self.certainty.to_string(),
        })
    }
}

impl Deref for Preimages {
    type Target = [Preimage];

    fn deref(&self) -> &[Preimage] {
        &self.preimages
    }
}

impl Display for Preimages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        list(self.iter().map(|preimage| self.object.describe(preimage))).fmt(f)
    }
}

serialize_by_json!(Preimages);

impl Answer for Preimages {
    fn certainty(&self) -> Certainty {
        self.certainty
    }

    fn notes(&self) -> &[String] {
        self.notes.of(&self.object)
    }
}
