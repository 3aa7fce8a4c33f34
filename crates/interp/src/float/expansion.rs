//! A polynomial in the basis it was computed in.

use implicitize_algebra::float::{self, Frame, chebyshev, dot, norm};
use implicitize_algebra::{Monomial, Polynomial, Rational};
use itertools::Itertools;

use super::columns::Columns;

/// A sum of products of Chebyshev polynomials, or of powers, of the local coordinates (x - centre) / radius.
///
/// This form is accurate in double precision however far the object is from the origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    pub(crate) columns: Columns,
    pub(crate) coefficients: Vec<f64>,
    /// The size of the object.
    pub(super) size: f64,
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

    /// The value and the gradient at a point.
    pub(crate) fn jet(&self, point: &[f64]) -> (f64, Vec<f64>) {
        self.columns.jet(&self.coefficients, point)
    }

    /// The signed first-order distance f / |∇f| of a point, which its normal may follow.
    pub(crate) fn offset(&self, record: &[f64]) -> f64 {
        let (value, gradient) = self.jet(&record[..self.columns.dimension()]);
        if value == 0.0 { 0.0 } else { value / norm(&gradient) }
    }

    /// The size of the offsets that this `share` of `points` stays within. Singular points do not sway it.
    pub(crate) fn usual_distance(&self, points: &[Vec<f64>], share: f64) -> f64 {
        quantile(points, share, |point| self.offset(point))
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
    /// This many place a quantile to within two percent of the points.
    const MOST: usize = 500;
    // Multiples of the golden ratio follow no line of a grid.
    let scattered =
        |k: usize| ((k as f64 * 0.618_033_988_749_895).fract() * points.len() as f64) as usize;
    let chosen = (0..points.len().min(MOST))
        .map(|k| &points[if points.len() > MOST { scattered(k) } else { k }]);
    let mut sizes = chosen.map(|point| measure(point).abs()).collect_vec();
    Some(float::quantile(&mut sizes, share)).filter(|size| !size.is_nan()).unwrap_or(f64::INFINITY)
}
