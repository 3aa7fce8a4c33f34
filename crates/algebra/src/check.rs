//! Checking that a polynomial F vanishes on the image of a map.
//!
//! With the map written over one denominator as (f_1, ..., f_n) / q, and D the degree of F, this
//! says that G = q^D F(f / q) is the zero polynomial. Both checks need only bounds on the degrees
//! and the coefficients of G, and never expand it.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use rug::{Assign, Integer};

use crate::modular::{Field, WideField, primes};
use crate::polynomial::PARALLEL_TERMS;
use crate::{Certainty, Control, Fingerprint, Polynomial, RationalMap, Stop};

/// Grid points evaluated together.
const BLOCK: u64 = 4096;
/// The most term evaluations a proof may take: about an hour of one core.
const MAX_PROOF_WORK: f64 = 1e13;

/// An equation of this many terms, on integers of this many bits, takes as long as two random primes.
const SMALL_TERMS: usize = 16;
const SMALL_BITS: u64 = 16_000;

/// The term evaluations that the map's own value at a point counts for.
const POINT_WORK: usize = 100;

/// The greatest `weight` of a term of G, for a weight that adds over products.
fn heaviest_term(
    equation: &Polynomial,
    forms: &[Polynomial],
    weight: impl Fn(&Polynomial) -> f64,
) -> f64 {
    let weights: Vec<f64> = forms.iter().map(weight).collect();
    let degree = equation.degree();
    let of_term = |monomial: &crate::Monomial| {
        let powers = monomial.iter().copied().chain([degree - monomial.degree()]);
        powers.zip(&weights).map(|(power, weight)| f64::from(power) * weight).sum::<f64>()
    };
    equation.support().map(of_term).fold(0.0, f64::max)
}

/// A bound on the bits of the coefficients of G.
fn height(equation: &Polynomial, forms: &[Polynomial]) -> f64 {
    let bits = |polynomial: &Polynomial| f64::from(polynomial.norm().significant_bits());
    bits(equation) + heaviest_term(equation, forms, bits)
}

impl RationalMap {
    /// Whether `equation` vanishes on the image, tested at random points modulo random 62-bit primes.
    ///
    /// `false` is certain; `true` is wrong with probability under 2^-100.
    pub fn satisfies(&self, equation: &Polynomial, control: &Control) -> bool {
        if let Some(verdict) = self.vanishes_at_a_large_value(equation) {
            return verdict;
        }
        let parts = self.coordinates().iter().flat_map(|c| [c.numerator(), c.denominator()]);
        let size: f64 = parts.map(|p| f64::from(p.degree() + p.norm().significant_bits())).sum();
        let bad =
            f64::from(equation.degree()) * size + f64::from(equation.norm().significant_bits());
        let mut random = control.random_for(Fingerprint::new("vanishing").with(self));
        let trials: Vec<_> =
            (0..WideField::trials(bad)).map(|_| self.random_value(&mut random)).collect();
        let vanishes =
            |(field, _, point): &(WideField, _, Vec<u64>)| field.evaluate(equation, point) == 0;
        match equation.terms().len() < PARALLEL_TERMS {
            true => trials.iter().all(vanishes),
            false => trials.par_iter().all(vanishes),
        }
    }

    /// For a small curve, whether the numerator of `equation` along it is zero at a power of two past
    /// twice its coefficients, and so is zero (Kronecker). That costs less than finding the primes.
    fn vanishes_at_a_large_value(&self, equation: &Polynomial) -> Option<bool> {
        let terms = equation.terms();
        if self.parameters() != 1 || terms.len() > SMALL_TERMS {
            return None;
        }
        let parts = self.coordinates().iter().enumerate();
        let parts = parts.map(|(i, c)| (equation.degree_in(i), [c.numerator(), c.denominator()]));
        let weight = |size: fn(&Polynomial) -> u32| -> u64 {
            let of = |(degree, [p, q]): (u32, [&Polynomial; 2])| {
                u64::from(degree) * u64::from(size(p).max(size(q)))
            };
            parts.clone().map(of).sum()
        };
        let bits = |polynomial: &Polynomial| polynomial.norm().significant_bits();
        let place = weight(bits) + u64::from(bits(equation)) + 1;
        if place.saturating_mul(weight(Polynomial::degree).max(1)) > SMALL_BITS {
            return None;
        }
        let packed = |polynomial: &Polynomial| -> Integer {
            let terms = polynomial.terms().iter();
            terms.map(|(m, c)| Integer::from(c << (m[0] * place as u32))).sum()
        };
        // For each coordinate p/q, the products p^k q^(degree - k).
        let table = |(degree, pair): (u32, [&Polynomial; 2])| {
            let [p, q] = pair.map(packed);
            let mut powers = vec![Integer::from(1)];
            for last in 0..degree as usize {
                powers.push(Integer::from(&powers[last] * &p));
                powers[..=last].iter_mut().for_each(|power| *power *= &q);
            }
            powers
        };
        let tables: Vec<_> = parts.map(table).collect();
        let (mut sum, mut term) = (Integer::new(), Integer::new());
        for (monomial, coefficient) in terms {
            term.assign(coefficient);
            monomial.iter().zip(&tables).for_each(|(&k, table)| term *= &table[k as usize]);
            sum += &term;
        }
        Some(sum == 0)
    }

    /// Whether `equation` vanishes on the image, decided without chance.
    ///
    /// G is evaluated on a grid larger than its degrees, modulo primes whose product passes its coefficients.
    pub fn prove(&self, equation: &Polynomial, control: &Control) -> Result<bool, Stop> {
        let forms = self.homogeneous();
        let sides: Vec<u64> = (0..self.parameters())
            .map(|j| heaviest_term(equation, &forms, |f| f.degree_in(j).into()) as u64 + 1)
            .collect();
        let total_degree = heaviest_term(equation, &forms, |f| f.degree().into()) as u64;
        let points: f64 = sides.iter().map(|&side| side as f64).product();
        let needed = (height(equation, &forms) / f64::from(Field::BITS - 1)).ceil() as usize + 1;
        let fields: Vec<Field> = primes().take(needed).collect();
        let work = points * (equation.terms().len() + POINT_WORK) as f64 * needed as f64;
        if work > MAX_PROOF_WORK || fields.len() < needed || total_degree >= 1 << (Field::BITS - 1)
        {
            return Err(Stop::TooLarge(format!(
                "a proof would take {points:.1e} points modulo {needed} primes, which is past the limit; \
                 without the option `prove` the answer is wrong with probability under 2^-100"
            )));
        }
        let blocks = (points as u64).div_ceil(BLOCK);
        let (steps, done) = (blocks * needed as u64, AtomicU64::new(0));
        let vanishes = |step: u64| {
            control.report("proving", done.fetch_add(1, Ordering::Relaxed), Some(steps))?;
            let start = step % blocks * BLOCK;
            let grid = grid_points(&sides, total_degree, start..(start + BLOCK).min(points as u64));
            Ok(vanishes_at(fields[(step / blocks) as usize], equation, &forms, &grid))
        };
        (0..steps).into_par_iter().map(vanishes).try_reduce(|| true, |a, b| Ok(a && b))
    }

    /// Runs [`satisfies`](Self::satisfies), then [`prove`](Self::prove) if `prove` is set; `None` if the equation is wrong.
    pub fn check(
        &self,
        equation: &Polynomial,
        prove: bool,
        control: &Control,
    ) -> Result<Option<Certainty>, Stop> {
        Ok(match self.satisfies(equation, control) {
            false => None,
            true if prove => self.prove(equation, control)?.then_some(Certainty::Proved),
            true => Some(Certainty::Probable),
        })
    }
}

/// The points of a box with these numbers that lie under the total degree: a lower set, so unisolvent.
fn grid_points(sides: &[u64], total_degree: u64, numbers: std::ops::Range<u64>) -> Vec<Vec<f64>> {
    // A map with no parameters still has one point, so there is always one column.
    let mut columns = vec![Vec::new(); sides.len().max(1)];
    let mut point = vec![0; columns.len()];
    for mut number in numbers {
        for (entry, side) in point.iter_mut().zip(sides) {
            (*entry, number) = (number % side, number / side);
        }
        if point.iter().sum::<u64>() <= total_degree {
            columns.iter_mut().zip(&point).for_each(|(column, &entry)| column.push(entry as f64));
        }
    }
    columns
}

fn vanishes_at(
    field: Field,
    equation: &Polynomial,
    forms: &[Polynomial],
    grid: &[Vec<f64>],
) -> bool {
    if grid[0].is_empty() {
        return true;
    }
    let mut values: Vec<Vec<f64>> =
        forms.iter().map(|f| field.polynomial(f).evaluate(grid)).collect();
    let mut scales = values.pop().expect("the denominator is last");
    // Where q vanishes, G is the leading form of F at the numerators.
    let poles: Vec<usize> = (0..scales.len()).filter(|&k| scales[k] == 0.0).collect();
    let at_poles: Vec<Vec<f64>> =
        values.iter().map(|v| poles.iter().map(|&k| v[k]).collect()).collect();
    let leading_form = field.polynomial(&equation.homogeneous_part(equation.degree()));
    field.invert_all(&mut scales);
    values.iter_mut().for_each(|column| field.multiply_all(column, &scales));
    let finite = field.polynomial(equation).evaluate(&values);
    leading_form.evaluate(&at_poles).iter().all(|&value| value == 0.0)
        && finite.iter().zip(&scales).all(|(&value, &scale)| value == 0.0 || scale == 0.0)
}
