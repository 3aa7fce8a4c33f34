//! A polynomial in the basis it was computed in.

use implicitize_algebra::float::{add_multiple, chebyshev, dot, norm};
use implicitize_algebra::{Monomial, Polynomial, Rational};
use itertools::Itertools;

use super::columns::{Columns, Frame};

/// A sum of products of Chebyshev polynomials, or of powers, of the local coordinates (x - centre) / radius.
///
/// This form is accurate in double precision however far the object is from the origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    pub(crate) columns: Columns,
    pub(crate) coefficients: Vec<f64>,
    /// The size of the object.
    size: f64,
}

impl Expansion {
    /// A combination of the leading `columns`, for an object of this `size`.
    pub(crate) fn new(columns: &Columns, coefficients: Vec<f64>, size: f64) -> Self {
        let support = columns.support[..coefficients.len()].to_vec();
        Self {
            columns: Columns::new(support, columns.frame.clone(), columns.chebyshev),
            coefficients,
            size,
        }
    }

    pub(crate) fn of_monomials(polynomial: &Polynomial<f64>, size: f64) -> Self {
        let (support, coefficients) = polynomial.terms().iter().rev().cloned().unzip();
        Self {
            columns: Columns::new(support, Frame::unit(polynomial.variables()), false),
            coefficients,
            size,
        }
    }

    /// The quotient of a sum of powers by a monomial; terms that it does not divide are dropped.
    pub(crate) fn divided(&self, factor: &Monomial) -> Self {
        let (support, coefficients) =
            self.terms().filter_map(|(m, c)| Some((m.divide(factor)?, c))).unzip();
        Self {
            columns: Columns::new(support, self.columns.frame.clone(), false),
            coefficients,
            size: self.size,
        }
    }

    /// Whether the exponent k stands for the Chebyshev polynomial T_k, and not for the k-th power.
    pub fn is_chebyshev(&self) -> bool {
        self.columns.chebyshev
    }

    /// The origin of the local coordinates.
    pub fn centre(&self) -> &[f64] {
        &self.columns.frame.centre
    }

    /// The unit of each local coordinate.
    pub fn radius(&self) -> &[f64] {
        &self.columns.frame.radius
    }

    /// The exponents and the coefficient of each term, lowest first.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, f64)> {
        self.columns.support.iter().zip(self.coefficients.iter().copied())
    }

    /// The value at a point in the user's coordinates. Panics unless it has one for each variable.
    pub fn evaluate(&self, point: &[f64]) -> f64 {
        dot(&self.columns.values(point), &self.coefficients)
    }

    /// An estimate of the distance from `point` to the zero set: |f| / |∇f|, refined by Newton's method when it is large.
    pub fn distance(&self, point: &[f64]) -> f64 {
        /// Under this share of the box, curvature changes the first estimate by about as little.
        const NEAR: f64 = 1e-3;
        let first = self.offset(point).abs();
        if first <= NEAR * self.size {
            return first;
        }
        self.projected_distance(point).unwrap_or(first)
    }

    fn projected_distance(&self, point: &[f64]) -> Option<f64> {
        let (mut moved, longest) = (point.to_vec(), self.size / 8.0);
        for _ in 0..40 {
            let (value, gradient) = self.columns.jet(&self.coefficients, &moved);
            let slope = norm(&gradient);
            let step = (value / slope).clamp(-longest, longest);
            add_multiple(&mut moved, -step / slope, &gradient);
            let travelled = norm(&moved.iter().zip(point).map(|(a, b)| a - b).collect_vec());
            if step.abs() <= 1e-3 * travelled && step.abs() < longest {
                return Some(travelled);
            }
        }
        None
    }

    /// The signed first-order distance f / |∇f| of a point, which its normal may follow.
    pub(crate) fn offset(&self, record: &[f64]) -> f64 {
        let (value, gradient) =
            self.columns.jet(&self.coefficients, &record[..self.columns.dimension()]);
        if value == 0.0 { 0.0 } else { value / norm(&gradient) }
    }

    /// The size of the offsets that this `share` of `points` stays within. Singular points do not sway it.
    pub(crate) fn usual_distance(&self, points: &[Vec<f64>], share: f64) -> f64 {
        quantile(points, share, |point| self.offset(point))
    }

    /// The larger of `known` and the point's distance.
    ///
    /// At a singular point f and ∇f are both mere rounding, so a nearer change of sign overrules their quotient.
    pub(crate) fn farther(&self, known: f64, point: &[f64], estimate: f64) -> f64 {
        let mut distance = estimate.min(self.size);
        if distance <= known {
            return known;
        }
        let is_positive = self.evaluate(point) > 0.0;
        let changes_sign = |step: f64| {
            (0..point.len()).cartesian_product([step, -step]).any(|(axis, step)| {
                let mut moved = point.to_vec();
                moved[axis] += step;
                (self.evaluate(&moved) > 0.0) != is_positive
            })
        };
        let steps = std::iter::successors(Some(distance / 2.0), |step| Some(step / 2.0));
        let steps = steps.take_while(|&step| step > known / 2.0 && step > f64::EPSILON * self.size);
        distance = steps.filter(|&step| changes_sign(step)).fold(distance, f64::min);
        distance.max(known)
    }

    /// The greatest distance of any of `points`.
    pub(crate) fn greatest_distance(&self, points: &[Vec<f64>]) -> f64 {
        points.iter().fold(0.0, |known, point| self.farther(known, point, self.distance(point)))
    }

    /// The same polynomial in the user's coordinates, without rounding.
    pub fn expanded(&self) -> Polynomial<Rational> {
        let exact = |x: f64| Rational::from_f64(x).unwrap_or_default();
        let dimension = self.columns.dimension();
        let mut polynomial =
            Polynomial::from_terms(dimension, self.terms().map(|(m, c)| (m.clone(), exact(c))));
        for axis in 0..dimension {
            let rate = exact(self.radius()[axis]).recip();
            let local = [Polynomial::univariate([-exact(self.centre()[axis]) * &rate, rate])];
            let highest = polynomial.degree_in(axis);
            let factors = match self.is_chebyshev() {
                true => chebyshev::polynomials(highest)
                    .iter()
                    .map(|t| t.to_rational().compose(&local))
                    .collect_vec(),
                false => (0..=highest).map(|power| local[0].pow(power)).collect(),
            };
            let terms = polynomial.terms().iter().flat_map(|(monomial, coefficient)| {
                let factor = factors[monomial[axis] as usize].terms().iter();
                factor.map(move |(power, part)| {
                    (monomial.with_exponent(axis, power[0]), Rational::from(coefficient * part))
                })
            });
            polynomial = Polynomial::from_terms(dimension, terms.collect_vec());
        }
        polynomial
    }
}

/// The magnitude of `measure` that this `share` of a few hundred of `points` stays within.
pub(crate) fn quantile(points: &[Vec<f64>], share: f64, measure: impl Fn(&[f64]) -> f64) -> f64 {
    const MOST: usize = 500;
    // Multiples of the golden ratio follow no line of a grid.
    let scattered =
        |k: usize| ((k as f64 * 0.618_033_988_749_895).fract() * points.len() as f64) as usize;
    let chosen = (0..points.len().min(MOST))
        .map(|k| &points[if points.len() > MOST { scattered(k) } else { k }]);
    let sizes = chosen.map(|point| measure(point).abs()).sorted_by(f64::total_cmp).collect_vec();
    Some(sizes[(share * sizes.len() as f64) as usize])
        .filter(|size| !size.is_nan())
        .unwrap_or(f64::INFINITY)
}
