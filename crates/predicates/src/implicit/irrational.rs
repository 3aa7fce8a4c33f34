//! Equations whose coefficients hold real algebraic numbers.
//!
//! Each number is one more unknown, with its own equation. Of the solutions, those of the conjugate
//! equations are dropped: there the numbers have other values.

use std::cmp::Ordering;

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Polynomial, Rational};
use itertools::Itertools;

use crate::shape::weight;
use crate::solve::{Solution, fix, solve};
use crate::tolerance::KNOWN_BITS;
use crate::{Error, Hit, Shot, Stretch};

/// Values of a number that share this many bits are the same. That no conjugate comes so near is checked.
const SAME_BITS: u32 = KNOWN_BITS / 2;

/// Several numbers need a Gröbner basis, which takes seconds with more solutions on a line than this.
const MOST_SOLUTIONS: f64 = 24.0;

#[derive(Debug)]
pub(crate) struct Irrational {
    /// In the coordinates and then the numbers, each with a positive first coefficient.
    pub(super) polynomials: Vec<Polynomial>,
    /// The numbers' own equations.
    pub(super) definitions: Vec<Polynomial>,
    exact: Solution,
    /// The numbers to [`KNOWN_BITS`] bits.
    values: Vec<Rational>,
}

fn coordinates(solution: &mut Solution, count: usize) -> Vec<Rational> {
    let one = Polynomial::one(count);
    (0..count).map(|i| solution.ratio(&Polynomial::variable(count, i), &one, KNOWN_BITS)).collect()
}

fn agree(a: &Rational, b: &Rational, bits: u32) -> bool {
    Rational::from(a - b).abs() << bits <= b.clone().abs()
}

/// The coefficients of the monomials in the first `count` variables, highest first.
fn coefficients(polynomial: &Polynomial, count: usize) -> Vec<Polynomial> {
    let split = polynomial.terms().iter().map(|(monomial, value)| {
        let [outer, inner] =
            [&monomial[..count], &monomial[count..]].map(implicitize_algebra::Monomial::new);
        (outer, (inner, value.clone()))
    });
    let groups = split.into_group_map().into_iter().sorted_by(|a, b| b.0.cmp(&a.0));
    groups.map(|(_, terms)| Polynomial::from_terms(polynomial.variables() - count, terms)).collect()
}

impl Irrational {
    pub(super) fn new(
        polynomials: &[Polynomial],
        definitions: &[Polynomial],
        control: &Control,
    ) -> Result<Self, Error> {
        let count = definitions.len();
        let conjugates =
            solve(definitions, &Polynomial::one(count), &vec![Vec::new(); count], control)?.points;
        let mut conjugates = conjugates
            .into_iter()
            .map(|mut point| (coordinates(&mut point, count), point))
            .collect_vec();
        for index in 0..count {
            let largest = conjugates
                .iter()
                .map(|(values, _)| values[index].clone())
                .max()
                .unwrap_or_default();
            conjugates.retain(|(values, _)| agree(&values[index], &largest, SAME_BITS - 2));
        }
        let Ok((values, exact)) = conjugates.into_iter().exactly_one() else {
            return Err(Error::Invalid(
                "a number in the equation is not real, or too near a conjugate".into(),
            ));
        };
        let mut numbers =
            Self { polynomials: Vec::new(), definitions: definitions.to_vec(), exact, values };
        for polynomial in polynomials {
            let signed =
                |sign: Ordering| if sign.is_lt() { -polynomial } else { polynomial.clone() };
            numbers.polynomials.extend(numbers.leading_sign(polynomial).map(signed));
        }
        if numbers.polynomials.is_empty() {
            return Err(Error::Invalid("the equation holds everywhere".into()));
        }
        Ok(numbers)
    }

    /// The sign of the first coefficient that the numbers do not make zero.
    fn leading_sign(&self, polynomial: &Polynomial) -> Option<Ordering> {
        let (mut exact, count) = (self.exact.clone(), polynomial.variables() - self.values.len());
        coefficients(polynomial, count)
            .iter()
            .map(|value| exact.sign(value))
            .find(|sign| sign.is_ne())
    }

    /// Positive multiples of the polynomials with the numbers rounded.
    pub(super) fn rounded(&self) -> Vec<Polynomial> {
        let round = |rest: Polynomial, value| fix(&rest, rest.variables() - 1, value);
        self.polynomials.iter().map(|p| self.values.iter().rev().fold(p.clone(), round)).collect()
    }

    pub(super) fn is_solvable(&self) -> bool {
        let count = self.polynomials[0].variables() - self.definitions.len();
        let monomials = self.polynomials.iter().flat_map(|polynomial| polynomial.support());
        let degree = monomials.map(|monomial| monomial[..count].iter().sum::<u32>()).max();
        let degrees = self.definitions.iter().enumerate().map(|(own, p)| p.degree_in(own));
        self.definitions.len() == 1
            || degrees.chain(degree).map(f64::from).product::<f64>() <= MOST_SOLUTIONS
    }

    /// The sign of each polynomial at the point.
    pub(crate) fn signs(&self, point: &[Rational]) -> impl Iterator<Item = Ordering> {
        self.polynomials.iter().map(move |polynomial| {
            self.exact
                .clone()
                .sign(&point.iter().fold(polynomial.clone(), |rest, x| fix(&rest, 0, x)))
        })
    }

    /// Whether a solution of the definitions, known to [`KNOWN_BITS`] bits, is the numbers themselves.
    pub(super) fn is_own(&self, values: &[Rational]) -> bool {
        values.iter().zip(&self.values).all(|(value, own)| agree(value, own, SAME_BITS))
    }

    /// The hits of the ray whose coordinates are these forms in t, the denominator last.
    pub(crate) fn shoot(&self, line: &[Polynomial], control: &Control) -> Result<Shot, Error> {
        let count = 1 + self.values.len();
        let line = line.iter().map(|form| form.embed(count, &[0])).collect_vec();
        let (point, scale) = (&line[..line.len() - 1], weight(&line));
        let numbers = (1..count).map(|index| &Polynomial::variable(count, index) * scale);
        let forms = point.iter().cloned().chain(numbers).chain([scale.clone()]).collect_vec();
        let along = self.polynomials.iter().map(|p| p.homogenize(p.degree()).compose(&forms));
        let along = along.filter(|along| self.leading_sign(along).is_some()).collect_vec();
        let mut shot = Shot::default();
        if along.is_empty() {
            shot.contained = true;
            shot.stretches.push(Stretch { patch: 0, range: [0.0, f64::INFINITY] });
            return Ok(shot);
        }
        let definitions =
            self.definitions.iter().map(|p| p.embed(count, &(1..count).collect_vec()));
        let system = definitions.chain(along.iter().cloned()).collect_vec();
        let findings = solve(&system, &Polynomial::one(count), &vec![Vec::new(); count], control)?;
        if findings.is_partial {
            return Err(Error::Inapplicable(
                "the ray lies in a conjugate of the equation; write that in lower terms".into(),
            ));
        }
        for mut found in findings.points {
            let values = coordinates(&mut found, count);
            if !self.is_own(&values[1..]) || values[0] < 0 {
                continue;
            }
            let order = |along: &Polynomial| {
                let derivatives =
                    std::iter::successors(Some(along.clone()), |p| Some(p.derivative(0)));
                derivatives.take_while(|derivative| found.sign(derivative).is_eq()).count() as u32
            };
            let multiplicity = along.iter().map(order).min().unwrap_or(1);
            let point = point.iter().map(|x| nearest_f64(&found.ratio(x, scale, 64))).collect();
            shot.hits.push(Hit {
                t: nearest_f64(&values[0]),
                point,
                multiplicity,
                preimages: Vec::new(),
            });
        }
        shot.hits.sort_by(|a, b| a.t.total_cmp(&b.t));
        Ok(shot)
    }
}
