//! Real points of a system, enclosed in balls at any precision.

use implicitize_algebra::roots::{Ball, RealRoot, real_roots};
use implicitize_algebra::{Polynomial, Rational, RationalFunction};
use itertools::Itertools;

use crate::system::{Step, System};

/// A value that this many times the usual precision cannot tell from zero is taken for zero.
const CONFIRMATION: u32 = 8;

/// The choices that fix a real point: the values of the free variables and of the zeros, and the side
/// of each two-sided root. It may cover only the first variables of a system.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) seeds: Vec<RealRoot>,
    /// Enough binary places to settle every sign.
    pub(crate) bits: u32,
}

pub(crate) fn exactly(value: impl Into<Rational>) -> RealRoot {
    RealRoot::from(value.into())
}

/// Encloses a function's value; `None` where its denominator may vanish.
pub(crate) fn enclose(function: &RationalFunction, balls: &[Ball]) -> Option<Ball> {
    Ball::evaluate(function.numerator(), balls)
        .divide(&Ball::evaluate(function.denominator(), balls))
}

/// The polynomial with some variables set, up to a factor.
pub(crate) fn specialized(polynomial: &Polynomial, values: &[(usize, Rational)]) -> Polynomial {
    let set = |p: Polynomial<Rational>, (variable, value): &(usize, Rational)| {
        p.substitute(*variable, value)
    };
    values.iter().fold(polynomial.to_rational(), set).normalized()
}

/// The real roots of a polynomial in which only one variable occurs.
pub(crate) fn zeros(polynomial: &Polynomial) -> Vec<RealRoot> {
    real_roots(&Polynomial::univariate(polynomial.dense_coefficients()))
}

impl System {
    /// The seeds that a variable may have, given the values of the free ones.
    pub(crate) fn seeds(&self, variable: usize, free: &[(usize, Rational)]) -> Vec<RealRoot> {
        match &self.steps[variable] {
            Step::Free => {
                free.iter().filter(|pair| pair.0 == variable).map(|pair| exactly(&pair.1)).collect()
            }
            Step::Zero(polynomial) => zeros(&specialized(polynomial, free)),
            Step::Cosine(_) => {
                self.defining(variable).and_then(|p| zeros(&p).pop()).into_iter().collect()
            }
            Step::Root { is_two_sided: true, .. } => vec![exactly(1), exactly(-1)],
            _ => vec![exactly(1)],
        }
    }

    /// The point of the numbers alone, if they are real.
    pub(crate) fn number_point(&self) -> Option<Point> {
        self.settle((0..self.numbers).flat_map(|variable| self.seeds(variable, &[])).collect())
    }

    /// The real points with these values of the free variables.
    pub(crate) fn points_over(&self, numbers: &Point, free: &[(usize, Rational)]) -> Vec<Point> {
        let choices = (self.numbers..self.width()).map(|variable| self.seeds(variable, free));
        let seeds =
            choices.multi_cartesian_product().map(|rest| [&numbers.seeds[..], &rest].concat());
        seeds.filter_map(|seeds| self.settle(seeds)).collect()
    }

    /// The point with these seeds, if it is real and finite and meets the conditions.
    pub(crate) fn settle(&self, seeds: Vec<RealRoot>) -> Option<Point> {
        let mut point = Point { seeds, bits: self.bits() };
        let mut balls = self.balls(&point, 0);
        let is_clear = |balls: &Vec<Ball>| {
            (0..point.seeds.len()).all(|variable| !self.is_flat(variable, balls))
        };
        let is_whole = point.seeds.len() == self.width();
        let is_finite = |balls: &Vec<Ball>| {
            !is_whole || self.coordinates.iter().all(|f| enclose(f, balls).is_some())
        };
        if balls.as_ref().is_some_and(|balls| !is_clear(balls) || !is_finite(balls)) {
            point.bits *= CONFIRMATION;
            balls = self.balls(&point, 0);
        }
        let balls = balls.filter(is_finite)?;
        let holds =
            |condition| enclose(condition, &balls).is_some_and(|value| value.sign().is_none());
        (!is_whole || self.conditions.iter().all(holds)).then_some(point)
    }

    /// Whether a variable is a root or sign of zero.
    pub(crate) fn is_flat(&self, variable: usize, balls: &[Ball]) -> bool {
        self.steps[variable].argument().is_some() && balls[variable].sign().is_none()
    }

    /// Every variable to at least `bits` places; `None` if one is not real or not finite.
    pub(crate) fn balls(&self, point: &Point, bits: u32) -> Option<Vec<Ball>> {
        let bits = bits.max(point.bits);
        let mut balls = vec![exactly(0).enclose(bits); self.width()];
        for (variable, (step, seed)) in self.steps.iter().zip(&point.seeds).enumerate() {
            let Some(argument) = step.argument() else {
                balls[variable] = seed.clone().enclose(bits);
                continue;
            };
            let argument = enclose(argument, &balls)?;
            let Some(sign) = argument.sign() else { continue };
            balls[variable] = match step {
                Step::Root { index, .. } => argument.root(*index)?,
                _ => exactly(sign as i32).enclose(bits),
            };
            if seed.bounds()[0] < 0 {
                balls[variable] = Ball::evaluate(&-self.variable(variable), &balls);
            }
        }
        Some(balls)
    }

    /// The variables of an equation at a point: the coordinates, the constants and the numbers.
    fn image(&self, point: &Point, bits: u32) -> Option<Vec<Ball>> {
        let balls = self.balls(point, bits)?;
        let ambient = self.ambient().into_iter().map(|function| enclose(&function, &balls));
        ambient.chain(balls[..self.numbers].iter().cloned().map(Some)).collect()
    }

    /// Whether equations vanish at a point. `false` is certain, and `true` holds to over 200 bits of
    /// their smallest term.
    pub(crate) fn satisfies(&self, point: &Point, equations: &[Polynomial]) -> bool {
        let Some(rough) = self.image(point, 0) else { return false };
        // Fixed point loses this many bits of a value, or of what it multiplies.
        let loss = |ball: &Ball| {
            let centre = ball.centre();
            let size =
                centre.numer().significant_bits().abs_diff(centre.denom().significant_bits());
            ball.sign().map_or(0, |_| size + 1)
        };
        let worst = rough.iter().map(loss).max().unwrap_or(0);
        let needed = |p: &Polynomial| 2 * p.degree() * worst + p.norm().significant_bits();
        let bits = point.bits + equations.iter().map(needed).max().unwrap_or(0);
        let Some(image) = self.image(point, bits) else { return false };
        equations.iter().all(|equation| Ball::evaluate(equation, &image).sign().is_none())
    }
}
