//! Whether a point lies on the object.

use std::fmt::{self, Display};

use implicitize_algebra::{Certainty, Rational};
use implicitize_predicates::Coordinate;
use serde_json::{Value, json};

use super::{Object, Query};
use crate::answer::serialize_by_json;
use crate::{Answer, Input, Options, Result};

/// The query of [`Object::member`].
#[derive(Clone, Copy, Debug)]
pub struct Member;

/// Whether a point lies on the object. It prints as `true` or `false`.
#[derive(Clone, Debug)]
pub struct Membership {
    /// The answer. A formula without a domain stands for its whole variety.
    pub is_member: bool,
    certainty: Certainty,
    object: Object,
    point: Vec<Rational>,
}

/// [`Object::member`] for a single point.
pub fn member(
    input: impl Into<Input>,
    point: &[impl Coordinate],
    options: &Options,
) -> Result<Membership> {
    Object::read("member", input.into(), options)?.member(point)
}

impl Object {
    /// Whether the point lies on the object.
    pub fn member(&self, point: &[impl Coordinate]) -> Result<Membership> {
        let found = self.geometry().membership(point)?;
        let point = point.iter().filter_map(Coordinate::exact).collect();
        Ok(Membership {
            is_member: found.value,
            certainty: found.certainty,
            object: self.clone(),
            point,
        })
    }
}

impl Query for Member {
    type Answer = Membership;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Membership> {
        object.member(row)
    }
}

impl Membership {
    /// Whether the point is on the variety; `None` if that is undecided, or would take the equations of many patches.
    pub fn on_variety(&self) -> Option<bool> {
        let Some(geometry) = self.object.geometry().untrimmed() else {
            return self.is_member.then_some(true);
        };
        if self.is_member || geometry.is_variety() {
            return Some(self.is_member);
        }
        (geometry.patches() == 1).then(|| geometry.on_variety(&self.point).ok()).flatten()
    }

    /// Whether real parameters in the domain give the point; `None` if that is undecided.
    pub fn on_patch(&self) -> Option<bool> {
        let variety = self.object.geometry().untrimmed().filter(|geometry| geometry.is_variety());
        if let Some(geometry) = variety.filter(|_| self.is_member) {
            return geometry.invert(&self.point).ok().map(|found| !found.is_empty());
        }
        Some(self.is_member)
    }

    fn json(&self) -> Value {
        json!({
            "member": self.is_member,
            "on_variety": self.on_variety(),
            "on_patch": self.on_patch(),
            "tolerance": self.object.geometry().tolerance(),
            "certainty": self.certainty.to_string(),
        })
    }
}

impl Display for Membership {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.is_member.fmt(f)
    }
}

serialize_by_json!(Membership);

impl Answer for Membership {
    fn certainty(&self) -> Certainty {
        self.certainty
    }

    fn notes(&self) -> &[String] {
        self.object.notes()
    }
}
