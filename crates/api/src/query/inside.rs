//! Whether a point is inside a closed object.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::Certainty;
use implicitize_predicates::{Coordinate, FillRule, Inclusion};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::report::{Notes, Text};
use super::{Object, Query};
use crate::{Answer, Input, Options, Result, Setting};

/// The query of [`Object::inside`].
#[derive(Clone, Copy, Debug)]
pub struct Inside;

/// Where a point lies. It derefs to the location and winding number, and prints as `inside`,
/// `boundary` or `outside`.
#[derive(Clone, Debug)]
pub struct Placement {
    found: Inclusion,
    notes: Notes,
    object: Object,
}

/// [`Object::inside`] for a single point. It also takes the option `fill_rule`.
pub fn inside(
    input: impl Into<Input>,
    point: &[impl Coordinate],
    options: &Options,
) -> Result<Placement> {
    Object::read_with("inside", &["fill_rule"], input.into(), options)?.inside(point)
}

impl Object {
    /// Whether the point is inside a closed path, curve or surface, on it, or outside.
    pub fn inside(&self, point: &[impl Coordinate]) -> Result<Placement> {
        let found = self.geometry().inside(point)?;
        Ok(Placement {
            found,
            notes: Notes::new(self, self.geometry().closure_notes()),
            object: self.clone(),
        })
    }
}

impl Setting for FillRule {
    fn parse(text: &str) -> Result<Self> {
        Ok(text.parse()?)
    }

    fn choices() -> Vec<&'static str> {
        vec!["nonzero", "evenodd"]
    }
}

impl Query for Inside {
    type Answer = Placement;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Placement> {
        object.inside(row)
    }
}

impl Deref for Placement {
    type Target = Inclusion;

    fn deref(&self) -> &Inclusion {
        &self.found
    }
}

impl Display for Placement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.fmt(f)
    }
}

impl Serialize for Placement {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("location", &Text(self.location))?;
        if self.object.variables().len() == 2 {
            keys.serialize_entry("winding", &self.winding)?;
        }
        keys.serialize_entry("certainty", &Text(self.found.certainty))?;
        keys.end()
    }
}

impl Answer for Placement {
    fn certainty(&self) -> Certainty {
        self.found.certainty
    }

    fn notes(&self) -> &[String] {
        self.notes.of(&self.object)
    }
}
