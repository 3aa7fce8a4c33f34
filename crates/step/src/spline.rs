//! B-spline curves and surfaces, with the knots that their subtypes state or imply.

use std::iter::repeat_n;

use implicitize_solid::brep::Nurbs;
use itertools::Itertools;

use crate::Error;
use crate::entity::{Entity, Fields};
use crate::placement::point;

const SUBTYPES: [&str; 4] = ["B_SPLINE_", "UNIFORM_", "QUASI_UNIFORM_", "BEZIER_"];

/// Whether it is a spline of this `kind`, `CURVE` or `SURFACE`.
pub(crate) fn is_spline(entity: Entity, kind: &str) -> bool {
    let stems =
        entity.names().filter_map(|name| name.trim_end_matches("_WITH_KNOTS").strip_suffix(kind));
    stems.into_iter().any(|stem| SUBTYPES.contains(&stem))
}

/// The full knot vector for `count` control points. `stated` gives its multiplicities and values.
fn knots(
    entity: Entity,
    (degree, count): (usize, usize),
    stated: Option<(Fields, [usize; 2])>,
) -> Result<(usize, Vec<f64>), Error> {
    let total = count + degree + 1;
    let is = |stem: &str| entity.names().any(|name| name.starts_with(stem));
    let knots = if let Some((fields, [multiplicities, values])) = stated {
        let multiplicities = fields.list(multiplicities)?.each(Fields::count)?;
        let (values, sum) =
            (fields.list(values)?.each(Fields::number)?, multiplicities.iter().sum::<usize>());
        if values.len() != multiplicities.len() {
            return Err(entity.error("does not have one multiplicity for each knot"));
        } else if sum != total {
            return Err(entity.error(format!(
                "has {sum} knots, but {count} points of degree {degree} need {total}"
            )));
        }
        values
            .into_iter()
            .zip(multiplicities)
            .flat_map(|(knot, times)| repeat_n(knot, times))
            .collect()
    } else if is("UNIFORM_") {
        (0..total).map(|k| k as f64 - degree as f64).collect()
    } else if is("QUASI_UNIFORM_") {
        (0..total).map(|k| k.min(count).saturating_sub(degree) as f64).collect()
    } else if is("BEZIER_") && degree > 0 && count % degree == 1 % degree {
        (0..total).map(|k| (k.min(count).saturating_sub(1) / degree) as f64).collect()
    } else {
        return Err(entity.error("has no knots that fit its control points"));
    };
    Ok((degree, knots))
}

fn checked(entity: Entity, nurbs: Result<Nurbs, implicitize_solid::Error>) -> Result<Nurbs, Error> {
    nurbs.map_err(|cause| match cause {
        implicitize_solid::Error::Invalid(problem) => {
            entity.error(format!("is no spline: {problem}"))
        }
        other => other.into(),
    })
}

pub(crate) fn curve(entity: Entity) -> Result<Nurbs, Error> {
    let fields = entity.own("B_SPLINE_CURVE", 1);
    let points = fields.list(1)?.each(point)?;
    let stated = entity
        .is("B_SPLINE_CURVE_WITH_KNOTS")
        .then(|| (entity.own("B_SPLINE_CURVE_WITH_KNOTS", 6), [0, 1]));
    let parameter = knots(entity, (fields.count(0)?, points.len()), stated)?;
    let weights = || entity.own("RATIONAL_B_SPLINE_CURVE", 6).list(0)?.each(Fields::number);
    let weights = entity.is("RATIONAL_B_SPLINE_CURVE").then(weights).transpose()?;
    checked(entity, Nurbs::new(vec![parameter], points, weights))
}

pub(crate) fn surface(entity: Entity) -> Result<Nurbs, Error> {
    let fields = entity.own("B_SPLINE_SURFACE", 1);
    let rows = fields.list(2)?.each(|rows, row| rows.list(row)?.each(point))?;
    let Ok(columns) = rows.iter().map(Vec::len).all_equal_value() else {
        return Err(entity.error("needs rows of control points that are equally long"));
    };
    let stated = entity
        .is("B_SPLINE_SURFACE_WITH_KNOTS")
        .then(|| entity.own("B_SPLINE_SURFACE_WITH_KNOTS", 8));
    let parameters = [rows.len(), columns].into_iter().enumerate().map(|(k, count)| {
        knots(entity, (fields.count(k)?, count), stated.map(|fields| (fields, [k, k + 2])))
    });
    let weights = || {
        let rows = entity.own("RATIONAL_B_SPLINE_SURFACE", 8).list(0)?;
        rows.each(|rows, row| rows.list(row)?.each(Fields::number)).map(|rows| rows.concat())
    };
    let weights = entity.is("RATIONAL_B_SPLINE_SURFACE").then(weights).transpose()?;
    checked(entity, Nurbs::new(parameters.try_collect()?, rows.concat(), weights))
}

/// A polyline as a spline of degree 1, whose parameter counts its segments.
pub(crate) fn polyline(entity: Entity) -> Result<Nurbs, Error> {
    let points = entity.own("POLYLINE", 1).list(0)?.each(point)?;
    let knots =
        (0..points.len() + 2).map(|k| k.min(points.len()).saturating_sub(1) as f64).collect();
    checked(entity, Nurbs::new(vec![(1, knots)], points, None))
}
