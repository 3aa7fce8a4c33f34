//! The point of the object that is nearest to a given one.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::{Certainty, Coefficient};
use implicitize_predicates::{self as predicates, Coordinate};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::report::{Notes, Number, Numbers, Text, tuple};
use super::{Object, Query};
use crate::{Answer, Input, Options, Result};

/// The query of [`Object::nearest`].
#[derive(Clone, Copy, Debug)]
pub struct Nearest;

/// The query of [`Object::signed_nearest`].
#[derive(Clone, Copy, Debug)]
pub struct SignedNearest;

/// The nearest point. It derefs to the distance, the point and its parameters.
#[derive(Clone, Debug)]
pub struct Projection {
    found: predicates::Nearest,
    notes: Notes,
    object: Object,
}

/// [`Object::nearest`] for a single point, or with the option `signed` [`Object::signed_nearest`].
pub fn nearest(
    input: impl Into<Input>,
    point: &[impl Coordinate],
    options: &Options,
) -> Result<Projection> {
    if !options.signed {
        options.refuse(&["fill_rule"], "the option `signed`")?;
    }
    let object = Object::read_with("nearest", &["signed", "fill_rule"], input.into(), options)?;
    if options.signed { object.signed_nearest(point) } else { object.nearest(point) }
}

impl Object {
    /// The nearest point within the domain, ends and edges included. Of several, it gives one.
    pub fn nearest(&self, point: &[impl Coordinate]) -> Result<Projection> {
        Ok(self.projection(self.geometry().nearest(point)?, &[]))
    }

    /// [`nearest`](Self::nearest), with a negative distance inside a closed object.
    pub fn signed_nearest(&self, point: &[impl Coordinate]) -> Result<Projection> {
        Ok(self.projection(self.geometry().signed_nearest(point)?, self.geometry().closure_notes()))
    }

    fn projection(&self, found: predicates::Nearest, notes: &[String]) -> Projection {
        let tie = found
            .is_tied
            .then_some("there is a tie: several points are equally near, and one is given");
        let notes = Notes::new(self, notes.iter().map(String::as_str).chain(tie));
        Projection { found, notes, object: self.clone() }
    }
}

impl Query for Nearest {
    type Answer = Projection;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Projection> {
        object.nearest(row)
    }
}

impl Query for SignedNearest {
    type Answer = Projection;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Projection> {
        object.signed_nearest(row)
    }
}

impl Deref for Projection {
    type Target = predicates::Nearest;

    fn deref(&self) -> &predicates::Nearest {
        &self.found
    }
}

impl Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "distance {} at {}", (self.distance + 0.0).literal(), tuple(&self.point))?;
        if let Some(preimage) = &self.preimage {
            write!(f, " [{}]", self.object.describe(preimage))?;
        }
        f.write_str(if self.is_tied { ", tied" } else { "" })
    }
}

impl Serialize for Projection {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("distance", &Number(self.distance))?;
        keys.serialize_entry("point", &Numbers(&self.point))?;
        self.object.write_keys(self.preimage.as_ref(), &mut keys)?;
        keys.serialize_entry("tied", &self.is_tied)?;
        keys.serialize_entry("certainty", &Text(self.found.certainty))?;
        keys.end()
    }
}

impl Answer for Projection {
    fn certainty(&self) -> Certainty {
        self.found.certainty
    }

    fn notes(&self) -> &[String] {
        self.notes.of(&self.object)
    }
}
