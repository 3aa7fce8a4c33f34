//! Hilbert series of monomial ideals, as N(t) / prod (1 - t^w) over the variables' weights w.
//!
//! Both N(I + m) = N(I) - t^deg(m) N(I : m) and N(I) = N(I + m) + t^deg(m) N(I : m) are used: the
//! first as a basis grows, the second with a pivot m (Bigatti, *Computation of Hilbert-Poincaré series*).

use std::collections::HashMap;

use crate::Powers;

/// Numerators are held modulo this prime, as their coefficients pass 2^127 from codimension 130 on.
/// Values of the Hilbert function and degrees under 2^126 are still exact.
const PRIME: u128 = (1 << 127) - 1;

/// The work charged for one step of the recursion and for each generator in it, in about nanoseconds.
const CALL_WORK: usize = 300;
const GENERATOR_WORK: usize = 100;

fn add(a: u128, b: u128) -> u128 {
    (a + b).min((a + b).wrapping_sub(PRIME))
}

fn sub(a: u128, b: u128) -> u128 {
    add(a, PRIME - b)
}

fn signed(value: u128) -> i128 {
    if value > PRIME / 2 { -((PRIME - value) as i128) } else { value as i128 }
}

/// A polynomial in t, as its nonzero terms ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Numerator(Vec<(u64, u128)>);

impl Numerator {
    fn one() -> Self {
        Self(vec![(0, 1)])
    }

    /// The sum or difference with t^`shift` times `other`.
    fn combine(&self, operation: fn(u128, u128) -> u128, shift: u64, other: &Self) -> Self {
        let mut terms = Vec::with_capacity(self.0.len() + other.0.len());
        let mut own = self.0.iter().copied().peekable();
        for &(power, value) in &other.0 {
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < power + shift)));
            let sum =
                operation(own.next_if(|term| term.0 == power + shift).map_or(0, |t| t.1), value);
            terms.extend((sum != 0).then_some((power + shift, sum)));
        }
        terms.extend(own);
        Self(terms)
    }

    /// The product with 1 - t^`degree`.
    fn cut(&self, degree: u64) -> Self {
        self.combine(sub, degree, self)
    }

    /// The product with the numerator of the ideal that `generators` generate minimally.
    ///
    /// That can take exponential time, so it draws on `work`, and gives `None` once that is spent.
    fn times(
        mut self,
        mut generators: Vec<Powers>,
        weights: &[u32],
        work: &mut u64,
    ) -> Option<Self> {
        let cost = CALL_WORK + generators.len() * (GENERATOR_WORK + 4 * self.0.len());
        *work = work.checked_sub(cost as u64)?;
        let weigh = |powers: &[(u32, u32)]| {
            powers.iter().map(|&(v, e)| u64::from(weights[v as usize]) * u64::from(e)).sum()
        };
        let mut uses = vec![0u32; weights.len()];
        generators.iter().flatten().for_each(|&(variable, _)| uses[variable as usize] += 1);
        let is_alone = |m: &mut Powers| m.iter().all(|&(variable, _)| uses[variable as usize] == 1);
        let alone: Vec<u64> = generators.extract_if(.., is_alone).map(|m| weigh(&m)).collect();
        for component in components(generators) {
            let (variable, exponent) = pivot(&component, &uses);
            let power_in = |m: &Powers| m.iter().find(|p| p.0 == variable).map_or(0, |p| p.1);
            let mut sum: Vec<Powers> =
                component.iter().filter(|m| power_in(m) < exponent).cloned().collect();
            sum.push(Powers::from_slice(&[(variable, exponent)]));
            let quotient =
                self.clone().times(divided(component, variable, exponent), weights, work)?;
            self = self.times(sum, weights, work)?.combine(
                add,
                weigh(&[(variable, exponent)]),
                &quotient,
            );
        }
        Some(alone.into_iter().fold(self, |product, degree| product.cut(degree)))
    }
}

/// The generators in groups that share no variable.
fn components(mut generators: Vec<Powers>) -> Vec<Vec<Powers>> {
    let mut groups = Vec::new();
    while let Some(first) = generators.pop() {
        // Variables that are equal modulo 128 count as one, which only joins groups.
        let bits = |m: &Powers| m.iter().fold(0u128, |bits, p| bits | 1 << (p.0 % 128));
        let (mut reached, mut group, mut count) = (bits(&first), vec![first], 0);
        while count < group.len() {
            count = group.len();
            group.extend(generators.extract_if(.., |m| {
                let meets = bits(m) & reached != 0;
                reached |= if meets { bits(m) } else { 0 };
                meets
            }));
        }
        groups.push(group);
    }
    groups
}

/// The most used variable, to its median power among the generators that are no power of it.
fn pivot(generators: &[Powers], uses: &[u32]) -> (u32, u32) {
    let mixed = || generators.iter().filter(|m| m.len() > 1).flatten();
    let variable =
        mixed().map(|p| p.0).max_by_key(|&v| uses[v as usize]).expect("two generators meet");
    let mut exponents: Vec<u32> = mixed().filter(|p| p.0 == variable).map(|p| p.1).collect();
    let middle = (exponents.len() - 1) / 2;
    (variable, *exponents.select_nth_unstable(middle).1)
}

/// The minimal generators of the colon by a power of a variable.
fn divided(generators: Vec<Powers>, variable: u32, exponent: u32) -> Vec<Powers> {
    let (mut changed, mut others): (Vec<_>, Vec<_>) =
        generators.into_iter().partition(|m| m.iter().any(|p| p.0 == variable));
    for monomial in &mut changed {
        monomial.retain(|p| {
            p.1 = if p.0 == variable { p.1.saturating_sub(exponent) } else { p.1 };
            p.1 > 0
        });
    }
    let divides =
        |a: &Powers, b: &Powers| a.iter().all(|p| b.iter().any(|q| p.0 == q.0 && p.1 <= q.1));
    changed.sort_by_key(|m| m.iter().map(|p| u64::from(p.1)).sum::<u64>());
    let mut kept: Vec<Powers> = Vec::new();
    for monomial in changed {
        if !kept.iter().any(|divisor| divides(divisor, &monomial)) {
            kept.push(monomial);
        }
    }
    others.retain(|monomial| !kept.iter().any(|divisor| divides(divisor, monomial)));
    kept.extend(others);
    kept
}

/// The Hilbert series of the quotient of a weighted polynomial ring by an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    numerator: Numerator,
    weights: Vec<u32>,
}

impl HilbertSeries {
    /// The series of the ring whose variables have these weights.
    pub fn of_ring(weights: Vec<u32>) -> Self {
        Self { numerator: Numerator::one(), weights }
    }

    /// The series of the quotient by some monomials, none of which divides another.
    pub fn of_monomials(weights: Vec<u32>, generators: Vec<Powers>) -> Self {
        let numerator = Numerator::one().times(generators, &weights, &mut { u64::MAX });
        Self { numerator: numerator.expect("the work has no limit"), weights }
    }

    /// The series of the quotient by a further form of this degree that is no zero divisor.
    pub fn cut(&self, degree: u32) -> Self {
        Self { numerator: self.numerator.cut(degree.into()), weights: self.weights.clone() }
    }

    /// Adds a monomial m of this degree to the ideal I, given the minimal generators of I : m, if `work` suffices.
    pub(crate) fn with_monomial(
        self,
        degree: u32,
        colon: Vec<Powers>,
        work: &mut u64,
    ) -> Option<Self> {
        let quotient = Numerator::one().times(colon, &self.weights, work)?;
        Some(Self { numerator: self.numerator.combine(sub, degree.into(), &quotient), ..self })
    }

    /// The first degree in which the two Hilbert functions differ, and by how much this one is greater.
    pub(crate) fn first_excess(&self, other: &Self) -> Option<(u64, i128)> {
        let difference = self.numerator.combine(sub, 0, &other.numerator);
        difference.0.first().map(|&(power, value)| (power, signed(value)))
    }

    /// The nonzero terms of N(t) as powers and coefficients, ascending; exact while under 2^126.
    pub fn numerator(&self) -> Vec<(u64, i128)> {
        self.numerator.0.iter().map(|&(power, value)| (power, signed(value))).collect()
    }

    /// The order of N at t = 1, and the value there of the other factor. `None` if N is zero.
    fn at_one(&self) -> Option<(usize, i128)> {
        let terms: HashMap<u64, u128> = self.numerator.0.iter().copied().collect();
        let powers = 0..=self.numerator.0.last()?.0;
        let mut dense: Vec<u128> =
            powers.map(|power| terms.get(&power).map_or(0, |v| *v)).collect();
        (0..).find_map(|order| {
            // Partial sums divide by 1 - t, and the last is the remainder.
            (1..dense.len()).for_each(|k| dense[k] = add(dense[k], dense[k - 1]));
            dense.pop().filter(|&value| value != 0).map(|value| (order, signed(value)))
        })
    }

    /// The Krull dimension of the quotient; `None` for the unit ideal.
    pub fn dimension(&self) -> Option<usize> {
        self.at_one().map(|(codimension, _)| self.weights.len() - codimension)
    }

    /// The degree of the ideal if all weights are 1: in dimension 0, the number of its points. Zero for the unit ideal.
    pub fn degree(&self) -> u128 {
        self.at_one().map_or(0, |(_, value)| value.unsigned_abs())
    }
}
