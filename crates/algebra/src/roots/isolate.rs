//! Isolation of real roots by bisection under Descartes' rule of signs.

use std::sync::Arc;

use itertools::Itertools;
use rug::{Integer, Rational};

use super::root::{Bracket, Place, RealRoot};
use crate::Polynomial;

/// The distinct real roots of a polynomial in one variable, in increasing order and in disjoint intervals.
///
/// The zero polynomial gives none.
pub fn real_roots(polynomial: &Polynomial) -> Vec<RealRoot> {
    isolate(polynomial, None)
}

/// The roots of [`real_roots`] that lie in `lower..=upper`, found without isolating the rest.
pub fn real_roots_between(
    polynomial: &Polynomial,
    lower: &Rational,
    upper: &Rational,
) -> Vec<RealRoot> {
    let mut roots = isolate(polynomial, Some([lower, upper]));
    roots.retain_mut(|root| root.compare(lower).is_ge() && root.compare(upper).is_le());
    roots
}

type Window<'a> = Option<[&'a Rational; 2]>;

fn isolate(polynomial: &Polynomial, window: Window) -> Vec<RealRoot> {
    assert_eq!(polynomial.variables(), 1, "roots are those of a polynomial in one variable");
    let mut roots = Vec::new();
    for (factor, multiplicity) in squarefree_factors(polynomial) {
        roots.extend(
            simple_roots(factor, window).into_iter().map(|place| RealRoot { place, multiplicity }),
        );
    }
    separate(&mut roots);
    roots
}

/// Coprime squarefree factors, each with the power to which it divides the polynomial.
fn squarefree_factors(polynomial: &Polynomial) -> Vec<(Polynomial, u32)> {
    let quotient =
        |a: &Polynomial, b: &Polynomial| a.divide(b).expect("a gcd divides both arguments");
    let mut factors = Vec::new();
    if polynomial.is_constant() {
        return factors;
    }
    let mut repeated = polynomial.gcd(&polynomial.derivative(0));
    let (mut distinct, mut power) = (quotient(polynomial, &repeated), 1);
    while !distinct.is_constant() {
        let higher = distinct.gcd(&repeated);
        factors.push((quotient(&distinct, &higher), power));
        (repeated, distinct, power) = (quotient(&repeated, &higher), higher, power + 1);
    }
    factors
}

/// Sorts distinct roots, refining them until their intervals are disjoint.
fn separate(roots: &mut [RealRoot]) {
    let mut bits = 4;
    loop {
        roots.sort_by_cached_key(RealRoot::bounds);
        let touching: Vec<usize> = (1..roots.len())
            .filter(|&i| roots[i - 1].bounds()[1] >= roots[i].bounds()[0])
            .collect();
        if touching.is_empty() {
            return;
        }
        for index in touching {
            roots[index - 1].refine(bits);
            roots[index].refine(bits);
        }
        bits *= 2;
    }
}

fn simple_roots(squarefree: Polynomial, window: Window) -> Vec<Place> {
    let mut exact = Vec::new();
    let mut coefficients = squarefree.dense_coefficients();
    if coefficients[0] == 0 {
        exact.push(Rational::new());
        coefficients.remove(0);
    }
    let mut intervals = Vec::new();
    match &coefficients[..] {
        [_] => {}
        [constant, slope] => exact.push(-Rational::from((constant, slope))),
        _ => [1, -1]
            .into_iter()
            .for_each(|sign| bisect(&coefficients, sign, window, &mut intervals, &mut exact)),
    }
    // An exact root may be the end of another's interval, so the intervals refer to what is left.
    let rest = exact.iter().fold(squarefree, |rest, root| {
        let factor = Polynomial::univariate([-root.numer().clone(), root.denom().clone()]);
        rest.divide(&factor).expect("a root gives a linear factor")
    });
    let coefficients: Arc<[Integer]> = rest.dense_coefficients().into();
    let brackets = intervals.into_iter().map(|ends| {
        let scale = ends.iter().map(|end| end.denom().significant_bits() - 1).max().unwrap_or(0);
        let [lower, upper] = ends.map(|end| (end << scale).into_numer_denom().0);
        Place::Between(Bracket { coefficients: coefficients.clone(), lower, upper, scale })
    });
    brackets.chain(exact.into_iter().map(Place::Exact)).collect()
}

/// Finds the roots of one sign. Each pending polynomial has on (0, 1) the roots of a dyadic interval.
fn bisect(
    coefficients: &[Integer],
    sign: i32,
    window: Window,
    intervals: &mut Vec<[Rational; 2]>,
    exact: &mut Vec<Rational>,
) {
    let bound = root_bound(coefficients);
    let scaled =
        (0u32..).zip(coefficients).map(|(i, c)| Integer::from(c << (bound * i)) * sign.pow(i));
    let mut pending = vec![(scaled.collect_vec(), Rational::new(), Rational::from(sign) << bound)];
    while let Some((mut part, start, length)) = pending.pop() {
        let mut ends = [start.clone(), Rational::from(&start + &length)];
        ends.sort();
        if window.is_some_and(|[lower, upper]| ends[1] <= *lower || ends[0] >= *upper) {
            continue;
        }
        match sign_changes(shifted_by_one(part.iter().rev().cloned().collect())) {
            0 => {}
            1 => intervals.push(ends),
            _ => {
                halve(&mut part);
                let half = length >> 1u32;
                let (mut right, middle) =
                    (shifted_by_one(part.clone()), Rational::from(&start + &half));
                if right[0] == 0 {
                    exact.push(middle.clone());
                    right.remove(0);
                }
                pending.extend([(part, start, half.clone()), (right, middle, half)]);
            }
        }
    }
}

/// Every root is smaller in size than 2 to this power (Fujiwara's bound).
fn root_bound(coefficients: &[Integer]) -> u32 {
    let mut sizes = coefficients.iter().rev().map(Integer::significant_bits);
    let leading = sizes.next().unwrap_or(0);
    (1u32..)
        .zip(sizes)
        .map(|(gap, size)| (size + 1).saturating_sub(leading).div_ceil(gap))
        .max()
        .unwrap_or(0)
        + 1
}

/// p(x + 1).
fn shifted_by_one(mut coefficients: Vec<Integer>) -> Vec<Integer> {
    for start in 0..coefficients.len() {
        for index in (start + 1..coefficients.len()).rev() {
            let (low, high) = coefficients.split_at_mut(index);
            low[index - 1] += &high[0];
        }
    }
    coefficients
}

/// Replaces p(x) by the least integer multiple of p(x / 2) by a power of two.
fn halve(coefficients: &mut [Integer]) {
    (0u32..).zip(coefficients.iter_mut().rev()).for_each(|(gap, c)| *c <<= gap);
    let common = coefficients.iter().filter_map(|c| c.find_one(0)).min().unwrap_or(0);
    coefficients.iter_mut().for_each(|c| *c >>= common);
}

fn sign_changes(coefficients: Vec<Integer>) -> usize {
    coefficients
        .iter()
        .map(Integer::cmp0)
        .filter(|sign| sign.is_ne())
        .dedup()
        .count()
        .saturating_sub(1)
}
