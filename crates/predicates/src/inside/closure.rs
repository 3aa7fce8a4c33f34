//! Whether a surface is closed: its edges cancel in pairs, so that every line crosses it an even
//! number of times. Both are tested at samples.

use implicitize_algebra::Rational;
use itertools::Itertools;
use rayon::prelude::*;

use super::space::directions;
use super::{open, tuple};
use crate::boxes::{Bounds, Hierarchy};
use crate::coordinate::nearest;
use crate::net::vector::add;
use crate::net::{Net, Search};
use crate::shape::Shape;
use crate::stretch::samples;
use crate::tolerance::{CLOSURE, EDGE_STEP, POINT, SIZES};
use crate::{Error, Object};

/// Samples of each edge of a patch: more than twice a cubic's degree, so that they show its gaps.
const PATCH_SAMPLES: i32 = 7;

/// Samples each way of a formula's domain, and of each of its edges. Each costs exact rays.
const FORMULA_SAMPLES: i32 = 3;

/// Lines that are tried through a sample until one is clear.
const LINES: usize = 4;

/// A gap between samples may be this many times as wide as at them.
const WIDENING: f64 = 2.0;

impl Object {
    /// The width of the gaps between the patches of a closed surface; 0 for a formula.
    pub(super) fn gap(&self) -> Result<f64, Error> {
        match self.pieces[0].patch {
            Some(_) => self.gap_between_patches(),
            None => self.pieces[0]
                .shape()
                .map_or(Ok(()), |shape| self.check_formula(shape))
                .map(|()| 0.0),
        }
    }

    fn gap_between_patches(&self) -> Result<f64, Error> {
        let size = self.size();
        if !SIZES.contains(&size) {
            return Err(Error::Inapplicable(format!(
                "a model of size {size:e} is beyond the test for being closed; scale it"
            )));
        }
        let (allowed, rounding) =
            (self.options.tolerance.unwrap_or(CLOSURE * size), 8.0 * self.rounding());
        let nets = self.pieces.iter().filter_map(|piece| piece.net.as_ref());
        let edges = nets.flat_map(Net::edges).collect_vec();
        let hierarchy = Hierarchy::new(edges.iter().map(|(edge, ..)| Bounds::around(edge.hull())));
        let gap_at = |index: usize, t: f64| {
            let (edge, fixed, value) = &edges[index];
            let (point, mut gaps) = (edge.point([t, 0.0]), Vec::new());
            hierarchy.each(
                |bounds| bounds.distance(point) <= allowed + rounding,
                |other| {
                    let mut search = Search::new(point, size);
                    if other != index && edges[other].0.approach(other, &mut search).is_some() {
                        gaps.push(search.best().distance);
                    }
                },
            );
            // Other edges may pass within the tolerance too, at a thin part, but further off.
            let least = gaps.iter().copied().fold(f64::INFINITY, f64::min);
            let partners =
                gaps.iter().filter(|&&gap| gap <= 2.0 * WIDENING * least + POINT * size).count();
            if least <= allowed + rounding && partners % 2 == 1 {
                return Ok(if least <= rounding { 0.0 } else { WIDENING * least });
            }
            let fault = if least <= allowed + rounding {
                "an odd number of faces meet".into()
            } else {
                format!("no other edge comes within {allowed:.1e}")
            };
            let (name, place) =
                (&self.parameters()[*fixed], tuple(&add(point, self.anchor.rounded())));
            Err(open(format!(
                "{fault} at {place}, on the edge {name} = {value} of patch {}",
                index / 4
            )))
        };
        let is_collapsed =
            |index: usize| Bounds::around(edges[index].0.hull()).diagonal() <= allowed + rounding;
        let widest = |index: usize| match is_collapsed(index) {
            true => Ok(Some(Bounds::around(edges[index].0.hull()).diagonal())
                .filter(|&length| length > rounding)
                .unwrap_or(0.0)),
            false => samples([0.0, 1.0], PATCH_SAMPLES)
                .into_iter()
                .try_fold(0.0, |most, t| gap_at(index, t).map(|gap| gap.max(most))),
        };
        let gaps: Vec<Result<f64, Error>> = (0..edges.len()).into_par_iter().map(widest).collect();
        gaps.into_iter().fold_ok(0.0, f64::max)
    }

    /// Whether a line through the image of these parameters crosses an odd number of times.
    fn is_odd_at(&self, shape: &Shape, parameters: [f64; 2], first: usize) -> Result<bool, Error> {
        let Some(point) = shape.point(&parameters) else { return Ok(false) };
        let size = self.bezier_form().and_then(|bezier_form| {
            Rational::from_f64(bezier_form.object.size().log2().round().exp2())
        });
        for way in directions().skip(first).take(LINES) {
            let step = size.clone().unwrap_or_else(|| 1.into()) >> 12u32;
            let origin =
                point.iter().zip(&way).map(|(x, way)| step.clone() * way + x).collect_vec();
            if let Some(ahead) = self.crossings(&origin, &way)?
                && let Some(behind) = self.crossings(&origin, &way.map(|x| -x))?
            {
                return Ok((ahead + behind) % 2 == 1);
            }
        }
        Ok(false)
    }

    fn check_formula(&self, shape: &Shape) -> Result<(), Error> {
        if shape.dimension < 2 {
            return Err(open("the surface has collapsed to a curve or a point"));
        }
        let place =
            |parameters: [f64; 2]| tuple(&nearest(&shape.point(&parameters).unwrap_or_default()));
        let windows = [0, 1].map(|k| shape.ranges[k].window());
        let [down, across] = windows.map(|window| samples(window, FORMULA_SAMPLES));
        for (k, side) in (0..2).cartesian_product(0..2) {
            let (end, length) = (windows[k][side], windows[k][1] - windows[k][0]);
            let is_periodic = shape.ranges[k]
                .chart
                .period()
                .is_some_and(|period| length >= period * (1.0 - f64::EPSILON));
            let step = EDGE_STEP * if length.is_finite() { length } else { end.abs().max(1.0) };
            for &other in [&across, &down][k].iter().filter(|_| end.is_finite() && !is_periodic) {
                let at = |value: f64| if k == 0 { [value, other] } else { [other, value] };
                if self.is_odd_at(shape, at(end - step), 0)?
                    != self.is_odd_at(shape, at(end + step), 0)?
                {
                    let name = &self.parameters()[k];
                    return Err(open(format!(
                        "nothing joins its edge {name} = {end}, as at {}",
                        place(at(end))
                    )));
                }
            }
        }
        for (index, (&u, &v)) in down.iter().cartesian_product(&across).enumerate() {
            if self.is_odd_at(shape, [u, v], index)? {
                return Err(open(format!(
                    "it has a hole: a line through {} enters it and never leaves",
                    place([u, v])
                )));
            }
        }
        Ok(())
    }
}
