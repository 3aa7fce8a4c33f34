//! The control net of a formula over a rectangle.

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Integer, Polynomial, Rational};
use itertools::Itertools;

use super::Net;
use crate::shape::Shape;

/// Above this degree in a parameter, nets are too ill-conditioned to settle many rays.
const HIGHEST_DEGREE: u32 = 12;

/// The coefficient of the Bernstein polynomial with these indices, from the power basis.
fn bernstein_coefficient(
    polynomial: &Polynomial<Rational>,
    degrees: [u32; 2],
    indices: [u32; 2],
) -> Rational {
    let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
        let choose = |n: u32, k: usize| Integer::from(n).binomial(monomial[k]);
        (0..2)
            .map(|k| Rational::from((choose(indices[k], k), choose(degrees[k], k))))
            .product::<Rational>()
            * coefficient
    });
    terms.sum()
}

impl Net {
    /// The net of a surface in space whose parameters are plain and have rational bounds, if its weights
    /// have one sign.
    pub(crate) fn of_shape(shape: &Shape) -> Option<Self> {
        let degrees = [0, 1].map(|k| {
            shape.forms.iter().filter(|p| k < p.variables()).map(|p| p.degree_in(k)).max()
        });
        let degrees = [degrees[0]?, degrees[1]?];
        if (shape.ranges.len(), shape.dimension, shape.forms.len()) != (2, 2, 4)
            || degrees[0].max(degrees[1]) > HIGHEST_DEGREE
        {
            return None;
        }
        let stretch = |k: usize| {
            let [low, high] = shape.ranges[k].exact.clone();
            Some(Polynomial::univariate([low.clone()?, high? - low?]).embed(2, &[k]))
        };
        let change = [stretch(0)?, stretch(1)?];
        let forms =
            shape.forms.iter().map(|form| form.to_rational().compose(&change)).collect_vec();
        let scale = Some(bernstein_coefficient(&forms[3], degrees, [0, 0]))
            .filter(|weight| *weight != 0)?;
        let points = (0..=degrees[0]).cartesian_product(0..=degrees[1]).map(|indices| {
            let [x, y, z, weight] =
                [0, 1, 2, 3].map(|k| bernstein_coefficient(&forms[k], degrees, indices.into()));
            let relative =
                Some(nearest_f64(&(weight.clone() / &scale))).filter(|&weight| weight > 0.0)?;
            Some(([x, y, z].map(|value| nearest_f64(&(value / &weight))), relative))
        });
        Some(Self::new(
            degrees.map(|degree| degree as usize),
            points.collect::<Option<Vec<_>>>()?.into_iter(),
        ))
    }
}
