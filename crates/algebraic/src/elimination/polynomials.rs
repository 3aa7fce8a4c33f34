//! Rational and trigonometric equations as polynomial ones.
//!
//! A formula has an angle `a` as `T = tan(a/2)`, which misses `a = pi`. Here it becomes `c = cos a` and
//! `s = sin a` with `c^2 + s^2 = 1`, by `(1, T, T^2) ∝ (1 + c, s, 1 - c)`. Where a function has odd degree in
//! `T`, as `tan` has, they are the cosine and sine of `a/2`, and `(1, T) ∝ (c, s)`.

use implicitize_algebra::{Polynomial, RationalFunction};
use implicitize_model::{Chart, Parameter};
use itertools::Itertools;

/// Equations in the `unknowns` first variables and the symbols that are kept.
#[derive(Clone)]
pub(super) struct Polynomials {
    pub(super) equations: Vec<Polynomial>,
    /// The denominators, and the exponentials.
    pub(super) nonzero: Vec<Polynomial>,
    pub(super) unknowns: usize,
}

impl Polynomials {
    /// The zeros of functions of the parameters' chart variables, and then of the other symbols.
    pub(super) fn new(functions: &[RationalFunction], parameters: &[Parameter]) -> Self {
        let angles =
            parameters.iter().positions(|p| matches!(p.chart, Chart::Angle(_))).collect_vec();
        // The sines come first, and each cosine takes its angle's place.
        let width = angles.len() + functions[0].variables();
        let (variable, one) = (|index| Polynomial::variable(width, index), Polynomial::one(width));
        let places = (angles.len()..width).collect_vec();
        let embedded = |f: &RationalFunction| {
            [f.numerator(), f.denominator()].map(|p| p.embed(width, &places))
        };
        let mut fractions = functions.iter().map(embedded).collect_vec();
        let mut equations = Vec::new();
        for (sine, &angle) in angles.iter().enumerate() {
            let (c, s) = (variable(places[angle]), variable(sine));
            let is_even = functions.iter().all(|f| f.degree_in(angle) % 2 == 0);
            for (fraction, function) in fractions.iter_mut().zip(functions) {
                let degree = function.degree_in(angle);
                let power = |j: u32| match is_even {
                    true => {
                        (&one - &c).pow(j / 2) * s.pow(j % 2) * (&one + &c).pow((degree - j) / 2)
                    }
                    false => s.pow(j) * c.pow(degree - j),
                };
                for part in fraction {
                    let terms = part.coefficients_in(places[angle]).into_iter().zip(0..);
                    *part = terms
                        .fold(Polynomial::zero(width), |sum, (factor, j)| sum + factor * power(j));
                }
            }
            equations.push(c.pow(2) + s.pow(2) - one.clone());
        }
        let exponentials =
            parameters.iter().positions(|p| matches!(p.chart, Chart::Exponential(_)));
        let mut nonzero = exponentials.map(|index| variable(places[index])).collect_vec();
        for [top, bottom] in fractions {
            equations.push(top);
            nonzero.extend((!bottom.is_constant()).then(|| bottom.normalized()));
        }
        Self { equations, nonzero, unknowns: angles.len() + parameters.len() }
    }

    /// Substitutes for each unknown that some equation gives, with a coefficient of 1 or -1, as a
    /// linear function of the other unknowns. That is exact over every field.
    pub(super) fn without_linear(mut self) -> Self {
        let (unknowns, width) = (self.unknowns, self.equations[0].variables());
        let solved = |equation: &Polynomial, unknown: usize| {
            let is_linear = equation
                .support()
                .all(|m| m[..unknowns].iter().all(|&e| e == 0) || m.degree() == 1);
            let [rest, slope] =
                <[_; 2]>::try_from(equation.coefficients_in(unknown)).ok().filter(|_| is_linear)?;
            (slope.norm() == 1).then(|| -(rest * slope))
        };
        for unknown in 0..unknowns {
            let Some(value) = self.equations.iter().find_map(|equation| solved(equation, unknown))
            else {
                continue;
            };
            let mut values =
                (0..width).map(|index| Polynomial::variable(width, index)).collect_vec();
            values[unknown] = value;
            self.equations
                .iter_mut()
                .chain(&mut self.nonzero)
                .for_each(|p| *p = p.compose(&values));
        }
        self
    }

    /// The same set as the zeros of polynomials, with `w h = 1` for one more unknown `w` for each `h`.
    pub(super) fn closed(self) -> Self {
        let nonzero = self.nonzero.iter().unique().collect_vec();
        let width = nonzero.len() + self.equations[0].variables();
        let places = (nonzero.len()..width).collect_vec();
        let inverses = nonzero.iter().enumerate().map(|(w, h)| {
            Polynomial::variable(width, w) * h.embed(width, &places) - Polynomial::one(width)
        });
        let equations =
            self.equations.iter().map(|p| p.embed(width, &places)).chain(inverses).collect();
        Self { equations, nonzero: Vec::new(), unknowns: self.unknowns + nonzero.len() }
    }
}
