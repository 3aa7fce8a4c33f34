//! Numbers, parameters and notes as text and as JSON.

use implicitize_algebra::Coefficient;
use implicitize_algebra::roots::nearest_f64;
use implicitize_predicates::Preimage;
use itertools::Itertools;
use serde_json::{Map, Value};

use super::Object;

/// A JSON number, or the string `inf` or `-inf`.
pub(super) fn number(value: f64) -> Value {
    if value.is_finite() { (value + 0.0).into() } else { value.to_string().into() }
}

pub(super) fn numbers(values: &[f64]) -> Value {
    values.iter().copied().map(number).collect()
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
    pub(super) fn keys(&self, preimage: Option<&Preimage>) -> Map<String, Value> {
        let mut keys = Map::with_capacity(8);
        keys.insert("parameters".into(), numbers(preimage.map_or(&[], |p| &p.parameters)));
        keys.insert("patch".into(), self.number(preimage.map_or(0, |p| p.patch)).into());
        keys.extend(
            preimage.and_then(|p| self.knots(p)).map(|knots| ("knots".into(), numbers(&knots))),
        );
        keys.extend(preimage.filter(|p| p.is_limit).map(|_| ("limit".into(), true.into())));
        keys.extend(preimage.filter(|p| p.is_free).map(|_| ("infinite".into(), true.into())));
        keys
    }

    /// A JSON list with an object for each preimage.
    pub(super) fn preimages(&self, preimages: &[Preimage]) -> Value {
        preimages.iter().map(|preimage| self.keys(Some(preimage))).collect()
    }
}
