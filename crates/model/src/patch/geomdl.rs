//! The JSON that geomdl (NURBS-Python) exports.

use rug::Rational;
use serde_json::Value;

use super::Patch;
use super::file::Collector;
use crate::{Error, Place, parse_number};

/// A value and its path, for messages.
struct Entry<'a> {
    value: &'a Value,
    path: String,
}

impl<'a> Entry<'a> {
    fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::Invalid(format!("{}: {problem}", self.path.trim_start_matches('.')))
    }

    fn get(&self, key: &str) -> Self {
        Self { value: &self.value[key], path: format!("{}.{key}", self.path) }
    }

    fn expected(&self, what: &str) -> Error {
        let missing = if self.value.is_null() { "missing; " } else { "" };
        self.error(format!("{missing}geomdl's format has {what} here"))
    }

    fn list<T>(&self, mut read: impl FnMut(&Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let values = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        let entry = |(index, value)| Self { value, path: format!("{}[{index}]", self.path) };
        values.iter().enumerate().map(|indexed| read(&entry(indexed))).collect()
    }

    fn number(&self) -> Result<Rational, Error> {
        let text = self.value.as_number().map(|number| number.as_str()).or(self.value.as_str());
        parse_number(text.ok_or_else(|| self.expected("a number"))?)
            .map_err(|cause| self.error(cause))
    }

    fn count(&self) -> Result<usize, Error> {
        let count =
            Some(self.number()?).filter(Rational::is_integer).and_then(|n| n.numer().to_u32());
        count.map(|count| count as usize).ok_or_else(|| self.expected("a whole number"))
    }
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let root: Value = serde_json::from_str(text).map_err(|error| {
        let place = Place { line: error.line(), column: error.column().max(1) };
        let problem = error.to_string().split(" at line ").next().unwrap_or_default().to_owned();
        Error::Syntax { place, problem: format!("not JSON: {problem}") }
    })?;
    let data = Entry { value: &root, path: String::new() }.get("shape").get("data");
    let add = |spline: &Entry| {
        if !spline.get("trims").value.is_null() {
            collector.note("trimming curves are ignored");
        }
        collector.add_object(pieces(spline)?)
    };
    data.list(add).map(drop)
}

fn pieces(spline: &Entry) -> Result<Vec<Patch>, Error> {
    let has = |key| !spline.get(key).value.is_null();
    if has("degree_w") {
        return Err(spline.error("volumes are not supported, only curves and surfaces"));
    }
    let mut parameters = Vec::new();
    for suffix in if has("degree_u") { &["_u", "_v"][..] } else { &[""] } {
        let [degree, knots, size] =
            ["degree", "knotvector", "size"].map(|key| spline.get(&format!("{key}{suffix}")));
        let (degree, values) = (degree.count()?, knots.list(Entry::number)?);
        if !size.value.is_null() && values.len() != size.count()? + degree + 1 {
            let wanted = size.count()? + degree + 1;
            return Err(knots.error(format!("{wanted} knots are needed, not {}", values.len())));
        }
        parameters.push((degree, values));
    }
    let net = spline.get("control_points");
    let points = net.get("points").list(|point| point.list(Entry::number))?;
    let weights = match net.get("weights") {
        weights if weights.value.is_null() => vec![Rational::from(1); points.len()],
        weights => weights.list(Entry::number)?,
    };
    Patch::split_spline(&parameters, &points, &weights).map_err(|error| match error {
        Error::Invalid(problem) => spline.error(problem),
        other => other,
    })
}
