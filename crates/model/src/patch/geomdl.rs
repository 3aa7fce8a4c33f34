//! The JSON that geomdl (NURBS-Python) exports.

use rug::Rational;
use serde_json::Value;

use super::file::{CONTROL_POINTS, Collector};
use super::trimming::trimmed;
use super::{Patch, TrimmingLoop};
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
    let mut trimming_points = 0;
    let add = |spline: &Entry| {
        let (pieces, trims) = (pieces(spline)?, spline.get("trims"));
        let loops = match trims.value.is_null() {
            true => Vec::new(),
            false if pieces[0].degrees().len() == 1 => {
                return Err(trims.error("only a surface has trims"));
            }
            false => loops(&trims, &pieces, &mut trimming_points)?,
        };
        collector.add_object(trimmed(pieces, loops))
    };
    data.list(add).map(drop)
}

/// A trim removes what it encloses, unless it is `reversed`: then only that is kept. Removal wins.
fn loops(trims: &Entry, surface: &[Patch], points: &mut usize) -> Result<Vec<TrimmingLoop>, Error> {
    let mut curve = |entry: &Entry| {
        let found = trimming_curve(entry)?;
        *points += found.len() * found[0].points().len();
        CONTROL_POINTS.check(*points).map(|()| found)
    };
    let mut loops = trims.get("data").list(|trim| {
        let curves = match trim.get("type").value.as_str() {
            Some("container") => trim.get("data").list(&mut curve)?,
            _ => vec![curve(trim)?],
        };
        let sense = trim.get("reversed").value;
        let is_kept =
            sense.as_bool().unwrap_or_else(|| sense.as_f64().is_some_and(|flag| flag != 0.0));
        Ok(TrimmingLoop { curves, weight: i32::from(is_kept) })
    })?;
    loops.retain(|own| !own.curves.is_empty());
    let kept = loops.iter().map(|own| own.weight).sum::<i32>().max(1);
    loops.iter_mut().filter(|own| own.weight == 0).for_each(|hole| hole.weight = -kept);
    // geomdl scales the knots that it reads to run from 0 to 1, and the trims stay as they are.
    let ranges = [0, 1].map(|k| {
        [&surface[0].knot_intervals[k][0], &surface[surface.len() - 1].knot_intervals[k][1]]
    });
    let pieces = || loops.iter().flat_map(|own| own.curves.iter().flatten());
    if pieces().flat_map(|piece| &piece.points[0]).all(|t| *t >= 0 && *t <= 1) {
        for point in loops
            .iter_mut()
            .flat_map(|own| own.curves.iter_mut().flatten())
            .flat_map(|piece| &mut piece.points)
        {
            for (t, [low, high]) in point.iter_mut().zip(ranges) {
                *t = Rational::from(high - low) * &*t + low;
            }
        }
    }
    Ok(loops)
}

/// A spline, or the polyline through a `freeform`'s points.
fn trimming_curve(entry: &Entry) -> Result<Vec<Patch>, Error> {
    if entry.get("type").value.as_str() != Some("freeform") {
        return Some(pieces(entry)?)
            .filter(|pieces| pieces[0].degrees().len() == 1)
            .ok_or_else(|| entry.expected("a curve"));
    }
    let points = entry.get("points").list(|point| point.list(Entry::number))?;
    if points.len() < 2 {
        return Err(entry.get("points").expected("two or more points"));
    }
    points
        .windows(2)
        .map(|ends| Patch::polynomial(&[1], ends.to_vec()).map_err(|cause| entry.error(cause)))
        .collect()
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
