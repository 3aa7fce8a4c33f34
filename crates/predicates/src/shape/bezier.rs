//! A formula over a box as a Bézier patch: its forms in the Bernstein basis are the weighted points.

use implicitize_algebra::{Polynomial, Rational, bernstein};
use implicitize_model::Patch;
use itertools::Itertools;

use super::Shape;

/// Above this degree in a parameter, nets are too ill-conditioned to settle many rays.
const HIGHEST_DEGREE: usize = 12;

/// The degree of the forms in each variable.
fn degrees(forms: &[Polynomial]) -> Vec<usize> {
    let degree = |k| forms.iter().map(|form| form.degree_in(k) as usize).max().unwrap_or(0);
    (0..forms[0].variables()).map(degree).collect()
}

/// The patch of the forms over a box, if its weights have one sign.
fn patch(forms: &[Polynomial], ends: &[[Rational; 2]]) -> Option<Patch> {
    let degrees = degrees(forms);
    let mut nets = forms.iter().map(|p| bernstein::coefficients(p, &degrees, ends)).collect_vec();
    let weights = nets.pop().filter(|weights| weights.iter().all(|weight| *weight != 0))?;
    let point = |(index, weight): (usize, &Rational)| {
        nets.iter().map(|net| Rational::from(&net[index] / weight)).collect()
    };
    let points = weights.iter().enumerate().map(point).collect();
    Patch::rational(&degrees, points, weights.iter().map(|w| w.clone() / &weights[0]).collect())
        .ok()
}

impl Shape {
    /// The patch of a surface in space whose parameters are plain and have rational bounds.
    pub(crate) fn as_surface_patch(&self) -> Option<Patch> {
        if (self.ranges.len(), self.dimension, self.forms.len()) != (2, 2, 4)
            || degrees(&self.forms).into_iter().any(|degree| degree > HIGHEST_DEGREE)
        {
            return None;
        }
        let ends = self.ranges.iter().map(|range| Some(range.fractions()?.map(Clone::clone)));
        patch(&self.forms, &ends.collect::<Option<Vec<_>>>()?)
    }
}
