//! A real algebraic point: rational functions of one algebraic number.

use std::cmp::Ordering;

use implicitize_algebra::roots::{Ball, RealRoot};
use implicitize_algebra::{Polynomial, Rational};

/// What a point stands for in its solution set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is isolated, even among the complex solutions.
    Isolated,
    /// It lies on a complex curve of solutions, where a real arc may end, turn or be a single point.
    Landmark,
    /// It is one of infinitely many real solutions around it.
    Free,
}

/// The point with coordinates `numerators[i](root) / denominator(root)`.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    root: RealRoot,
    numerators: Vec<Polynomial>,
    denominator: Polynomial,
    pub(crate) role: Role,
    /// The coordinates, at the working precision `bits`; empty until first needed.
    balls: Vec<Ball>,
    bits: u32,
}

impl Solution {
    /// The denominator must not vanish at the root.
    pub(super) fn new(
        root: RealRoot,
        numerators: Vec<Polynomial>,
        denominator: Polynomial,
    ) -> Self {
        Self { root, numerators, denominator, role: Role::Isolated, balls: Vec::new(), bits: 0 }
    }

    /// The point without coordinates.
    pub(super) fn empty() -> Self {
        Self::new(Rational::new().into(), Vec::new(), Polynomial::one(1))
    }

    pub(crate) fn of_root(root: RealRoot) -> Self {
        Self::new(root, vec![Polynomial::variable(1, 0)], Polynomial::one(1))
    }

    pub(super) fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Inserts a rational coordinate.
    pub(super) fn with_coordinate(self, index: usize, value: &Rational) -> Self {
        let mut numerators: Vec<_> =
            self.numerators.iter().map(|p| p.scale(value.denom())).collect();
        numerators.insert(index, self.denominator.scale(value.numer()));
        Self::new(self.root, numerators, self.denominator.scale(value.denom())).with_role(self.role)
    }

    /// The multiplicity of the root that the point is made from.
    pub(crate) fn multiplicity(&self) -> u32 {
        self.root.multiplicity()
    }

    /// The coordinates, if the root is rational.
    pub(crate) fn rational_coordinates(&mut self) -> Option<Vec<Rational>> {
        let root = [self.root.to_rational()?];
        let denominator = self.denominator.evaluate_rational(&root);
        Some(self.numerators.iter().map(|p| p.evaluate_rational(&root) / &denominator).collect())
    }

    /// Raises the working precision.
    fn sharpen(&mut self) {
        loop {
            self.bits = (3 * self.bits).max(160);
            let root = [self.root.enclose(self.bits)];
            let denominator = Ball::evaluate(&self.denominator, &root);
            let balls =
                self.numerators.iter().map(|p| Ball::evaluate(p, &root).divide(&denominator));
            if let Some(balls) = balls.collect() {
                self.balls = balls;
                return;
            }
        }
    }

    /// The exact sign of a polynomial at the point.
    pub(crate) fn sign(&mut self, polynomial: &Polynomial) -> Ordering {
        if polynomial.is_constant() {
            return polynomial.leading_coefficient().cmp0();
        }
        let mut may_vanish = true;
        loop {
            if let Some(sign) = self.enclose(polynomial).sign() {
                return sign;
            }
            if std::mem::take(&mut may_vanish) && self.is_zero_of(polynomial) {
                return Ordering::Equal;
            }
            self.sharpen();
        }
    }

    fn is_zero_of(&mut self, polynomial: &Polynomial) -> bool {
        if let Some(point) = self.rational_coordinates() {
            return polynomial.evaluate_rational(&point) == 0;
        }
        let values = [&self.numerators[..], std::slice::from_ref(&self.denominator)].concat();
        self.root.sign_of(&polynomial.homogenize(polynomial.degree()).compose(&values)).is_eq()
    }

    /// The quotient of two polynomials at the point to `bits` significant bits; zero is exact. The
    /// denominator must not vanish there.
    pub(crate) fn ratio(
        &mut self,
        numerator: &Polynomial,
        denominator: &Polynomial,
        bits: u32,
    ) -> Rational {
        if self.sign(numerator).is_eq() {
            return Rational::new();
        }
        if numerator.is_constant() && denominator.is_constant() {
            return Rational::from((
                numerator.leading_coefficient(),
                denominator.leading_coefficient(),
            ));
        }
        loop {
            let [top, bottom] = [numerator, denominator].map(|p| self.enclose(p));
            match top.divide(&bottom) {
                Some(ball) if ball.is_accurate_to(bits) => return ball.centre(),
                _ => self.sharpen(),
            }
        }
    }

    fn enclose(&mut self, polynomial: &Polynomial) -> Ball {
        if self.bits == 0 {
            self.sharpen();
        }
        Ball::evaluate(polynomial, &self.balls)
    }
}
