//! A proof that an equation vanishes near a real point, by exact division and certain signs.
//!
//! With the formula put in, the equation is a polynomial `G` in the system's variables. If `f` is the
//! polynomial of the last variable `z`, and `f = D E` with `D = gcd(f, G)`, then `G(z) = 0` as soon as
//! `E(z) != 0`. A ball shows that; the gcd needs the same test for the earlier variables.

use implicitize_algebra::roots::Ball;
use implicitize_algebra::{Control, Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::point::Point;
use crate::resultant::{leading, pseudo_divide};
use crate::system::{Step, System};

/// A product of two polynomials with this many pairs of terms takes about a minute.
const MOST_PAIRS: f64 = 5e8;

struct Prover<'a> {
    system: &'a System,
    point: &'a Point,
    control: &'a Control,
}

impl System {
    /// Proves that an equation vanishes near each point.
    pub(crate) fn prove(
        &self,
        equation: &Polynomial,
        points: &[Point],
        control: &Control,
    ) -> Result<()> {
        let mut forms = RationalMap::new(self.width(), self.ambient()).homogeneous();
        let ambient = forms.len() - 1;
        let own_degree = |m: &Monomial| m[..ambient].iter().sum::<u32>();
        let degree = equation.support().map(own_degree).max().unwrap_or(0);
        let homogeneous = equation.map_monomials(equation.variables() + 1, |m| {
            m.iter().copied().chain([degree - own_degree(m)]).collect()
        });
        forms.splice(ambient..ambient, (0..self.numbers).map(|number| self.variable(number)));
        let spans = (0..self.width())
            .map(|v| forms.iter().map(|form| form.degree_in(v) * degree).max().unwrap_or(0));
        let terms: f64 = spans.map(|span| f64::from(span + 1)).product();
        afford(terms.sqrt() * terms.min(MOST_PAIRS))?;
        let mut value = homogeneous.compose(&forms);
        for variable in (0..self.width()).rev() {
            control.report(
                "proving",
                (self.width() - variable) as u64,
                Some(self.width() as u64),
            )?;
            // A sign may be zero, and so no root of its polynomial.
            if let (Some(defining), false) =
                (self.defining(variable), matches!(self.steps[variable], Step::Sign(_)))
            {
                value = pseudo_divide(&value, &defining, variable).1.normalized();
            }
        }
        for point in points {
            if !(Prover { system: self, point, control }).is_zero(&value)? {
                return Err(undecided());
            }
        }
        Ok(())
    }
}

fn afford(pairs: f64) -> Result<()> {
    if pairs <= MOST_PAIRS {
        return Ok(());
    }
    let message = "a proof is past the limit on work; without the option `prove` the answer is wrong with probability under 2^-100";
    Err(Stop::TooLarge(message.into()).into())
}

fn undecided() -> Error {
    Error::Unsupported("no proof was found; leave out the option `prove`".into())
}

impl Prover<'_> {
    fn balls(&self, polynomial: &Polynomial) -> Result<Vec<Ball>> {
        let bits = 2 * self.point.bits + polynomial.norm().significant_bits();
        self.system.balls(self.point, bits).ok_or_else(undecided)
    }

    /// Whether a polynomial vanishes near the point. Both answers are certain.
    fn is_zero(&self, polynomial: &Polynomial) -> Result<bool> {
        self.control.checkpoint()?;
        if polynomial.is_zero() {
            return Ok(true);
        }
        let balls = self.balls(polynomial)?;
        let is_bound =
            |&v: &usize| polynomial.degree_in(v) > 0 && !matches!(self.system.steps[v], Step::Free);
        if Ball::evaluate(polynomial, &balls).sign().is_some() {
            return Ok(false);
        }
        let variable = (0..self.system.width()).rfind(is_bound).ok_or_else(undecided)?;
        let step = &self.system.steps[variable];
        if let (Some(argument), true) = (step.argument(), self.system.is_flat(variable, &balls)) {
            let is_flat = self.is_zero(argument.numerator())?;
            return if is_flat {
                self.is_zero(&polynomial.substitute(variable, &0.into()))
            } else {
                Err(undecided())
            };
        } else if let (Step::Sign(_), Some(sign)) = (step, balls[variable].sign()) {
            return self.is_zero(&polynomial.substitute(variable, &(sign as i32).into()));
        }
        let defining = self.system.defining(variable).ok_or_else(undecided)?;
        let (mut gcd, mut next) = (defining.clone(), polynomial.clone());
        let mut rest = pseudo_divide(&next, &gcd, variable).1;
        loop {
            next = self.trimmed(rest.normalized(), variable)?;
            if next.is_zero() {
                break;
            }
            afford((next.terms().len() as f64).powi(2))?;
            rest = pseudo_divide(&gcd, &next, variable).1;
            gcd = next;
        }
        let cofactor = pseudo_divide(&defining, &gcd, variable).0;
        let is_root = Ball::evaluate(&cofactor, &self.balls(&cofactor)?).sign().is_some();
        if is_root { Ok(true) } else { Err(undecided()) }
    }

    /// The polynomial without its highest powers of `variable` whose coefficients vanish.
    fn trimmed(&self, mut polynomial: Polynomial, variable: usize) -> Result<Polynomial> {
        while !polynomial.is_zero() && self.is_zero(&leading(&polynomial, variable))? {
            let degree = polynomial.degree_in(variable);
            let lower = polynomial.terms().iter().filter(|term| term.0[variable] < degree);
            polynomial =
                Polynomial::from_terms(polynomial.variables(), lower.cloned().collect_vec());
        }
        Ok(polynomial)
    }
}
