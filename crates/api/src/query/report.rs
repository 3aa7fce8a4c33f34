//! Numbers, parameters and notes as text and as JSON.

use std::fmt::Display;

use implicitize_algebra::Coefficient;
use implicitize_algebra::roots::nearest_f64;
use implicitize_predicates::Preimage;
use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use super::Object;

/// A JSON number, or the string `inf` or `-inf`.
pub(super) struct Number(pub(super) f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_finite() {
            serializer.serialize_f64(self.0 + 0.0)
        } else {
            serializer.collect_str(&self.0)
        }
    }
}

pub(super) struct Numbers<'a>(pub(super) &'a [f64]);

impl Serialize for Numbers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().copied().map(Number))
    }
}

/// A JSON string of what a value prints.
pub(super) struct Text<T>(pub(super) T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A part of an answer, with the object that numbers its patches. Batches serialise these directly,
/// as building a [`Value`] would take longer than the query.
pub(super) struct On<'a, T: ?Sized>(pub(super) &'a Object, pub(super) &'a T);

impl<T> Serialize for On<'_, [T]>
where
    for<'a> On<'a, T>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|part| On(self.0, part)))
    }
}

impl Serialize for On<'_, Preimage> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        self.0.write_keys(Some(self.1), &mut keys)?;
        keys.end()
    }
}

pub(super) fn numbers(values: &[f64]) -> Value {
    json!(Numbers(values))
}

/// Such as `(1, -0.5)`.
pub(super) fn tuple(values: &[f64]) -> String {
    format!("({})", values.iter().map(|value| (value + 0.0).literal()).format(", "))
}

/// The parts of one answer, a line each.
pub(super) fn list(mut parts: impl Iterator<Item = String>) -> String {
    Some(parts.join("\n")).filter(|text| !text.is_empty()).unwrap_or_else(|| "none".into())
}

/// The notes of a query's answer: the object's, which are copied only if the answer adds its own.
#[derive(Clone, Debug)]
pub(super) struct Notes(Option<Vec<String>>);

impl Notes {
    pub(super) fn new(object: &Object, own: impl IntoIterator<Item = impl ToString>) -> Self {
        let own = own.into_iter().map(|note| note.to_string()).collect_vec();
        Self((!own.is_empty()).then(|| [object.notes(), &own].concat()))
    }

    pub(super) fn of<'a>(&'a self, object: &'a Object) -> &'a [String] {
        self.0.as_deref().unwrap_or(object.notes())
    }
}

impl Object {
    /// For a piece of a spline, the spline's own parameters.
    fn knots(&self, preimage: &Preimage) -> Option<Vec<f64>> {
        let intervals = self.0.patches.get(preimage.patch)?.1.knot_intervals();
        let on_spline = intervals
            .iter()
            .zip(&preimage.parameters)
            .map(|([low, high], t)| (1.0 - t) * nearest_f64(low) + t * nearest_f64(high));
        intervals.iter().any(|[low, high]| *low != 0 || *high != 1).then(|| on_spline.collect())
    }

    /// Such as `u = 0.5, v = 1 on patch 3`.
    pub(super) fn describe(&self, preimage: &Preimage) -> String {
        let values = self.parameters().iter().zip(&preimage.parameters);
        let mut text =
            values.map(|(name, value)| format!("{name} = {}", value.literal())).join(", ");
        let remarks = [
            self.has_patches().then(|| format!(" on patch {}", self.number(preimage.patch))),
            self.knots(preimage).map(|knots| format!(", at knots {}", tuple(&knots))),
            preimage.is_limit.then(|| " in the limit".into()),
            preimage.is_free.then(|| ", and infinitely many more".into()),
        ];
        text.extend(remarks.into_iter().flatten());
        text
    }

    /// The keys that describe a preimage. Without one, the parameters are an empty list.
    pub(super) fn write_keys<M: SerializeMap>(
        &self,
        preimage: Option<&Preimage>,
        keys: &mut M,
    ) -> Result<(), M::Error> {
        keys.serialize_entry("parameters", &Numbers(preimage.map_or(&[], |p| &p.parameters)))?;
        keys.serialize_entry("patch", &self.number(preimage.map_or(0, |p| p.patch)))?;
        if let Some(knots) = preimage.and_then(|p| self.knots(p)) {
            keys.serialize_entry("knots", &Numbers(&knots))?;
        }
        let flags =
            preimage.into_iter().flat_map(|p| [("limit", p.is_limit), ("infinite", p.is_free)]);
        flags
            .filter(|(_, is_set)| *is_set)
            .try_for_each(|(key, _)| keys.serialize_entry(key, &true))
    }

    /// A JSON list with an object for each preimage.
    pub(super) fn preimages(&self, preimages: &[Preimage]) -> Value {
        json!(On(self, preimages))
    }
}
