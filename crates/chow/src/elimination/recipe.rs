//! A resultant or discriminant as a product of powers of sparse resultants.

use super::error::{EliminationError, Result, within};
use super::terms::{Support, coefficient_support, numbers};
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Integer, Polynomial, Rational};
use implicitize_polytope::{System, VertexOracle};
use itertools::Itertools;

/// The greatest degree in the coefficients.
const MAX_DEGREE: f64 = 100_000.0;

/// A power of the resultant of `n + 1` polynomials whose supports generate the lattice of rank `n`.
#[derive(Clone, Debug)]
pub(super) struct Factor {
    pub(super) supports: Vec<Support>,
    /// Each coefficient of these polynomials: which of the user's it is, and times what.
    pub(super) sources: Vec<(usize, i64)>,
    /// The resultant's degree in the coefficients of each polynomial.
    pub(super) degrees: Vec<u32>,
    pub(super) power: i64,
    /// Every prime that divides all coefficients of this resultant divides this number.
    pub(super) suspects: Integer,
}

impl Factor {
    pub(super) fn new(
        supports: Vec<Support>,
        sources: Vec<(usize, i64)>,
        control: &Control,
    ) -> Result<Factor> {
        let degrees = System::new(supports.clone())?.oracle(control)?.degrees();
        let total = degrees.iter().map(Integer::to_f64).sum();
        within("the degree in the coefficients", total, MAX_DEGREE)?;
        let degrees = degrees.iter().map(Integer::to_u32_wrapping).collect();
        Ok(Factor { supports, sources, degrees, power: 1, suspects: 1.into() })
    }

    pub(super) fn degree(&self) -> u32 {
        self.degrees.iter().sum()
    }

    /// Each polynomial's points beside their sources.
    fn polynomials(&self) -> impl Iterator<Item = (&Support, &[(usize, i64)])> {
        let mut rest = &self.sources[..];
        self.supports.iter().map(move |own| (own, rest.split_off(..own.len()).unwrap_or_default()))
    }

    /// The oracle of this resultant's Newton polytope in the symbols of these coefficients.
    pub(super) fn oracle(
        &self,
        coefficients: &[Polynomial],
        control: &Control,
    ) -> Result<VertexOracle> {
        let lifted = self.polynomials().map(|(support, sources)| {
            let terms = support.iter().zip(sources).flat_map(|(point, &(source, _))| {
                let symbols = coefficient_support(&coefficients[source]).into_iter();
                symbols.map(move |symbols| [&point[..], &symbols].concat())
            });
            terms.collect()
        });
        Ok(System::new(lifted.collect())?.oracle(control)?)
    }

    /// Sombra's bound, in bits: a resultant is at most the product of the polynomials' 1-norms,
    /// each to its degree.
    fn height(&self, norm: impl Fn(usize) -> Integer) -> f64 {
        let bits = self.polynomials().map(|(_, sources)| {
            log2(&sources.iter().map(|&(source, times)| norm(source) * times.abs()).sum())
        });
        bits.zip(&self.degrees).map(|(bits, &degree)| bits * f64::from(degree)).sum()
    }
}

fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    (mantissa.log2() + f64::from(exponent)).max(0.0)
}

/// A polynomial in the coefficients of some supports: up to sign, the product of the factors, each
/// without its content, over the divisor.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    pub(super) supports: Vec<Support>,
    /// The first is a multiple of the whole product.
    pub(super) factors: Vec<Factor>,
    pub(super) divisor: Integer,
    /// Sets of coefficients. The sign is fixed at the first set where, with those coefficients 1
    /// and the others 0, the value is not zero.
    pub(super) references: Vec<Vec<usize>>,
    pub(super) negative_at_reference: bool,
}

impl Recipe {
    /// One factor to the first power.
    pub(super) fn of(supports: Vec<Support>, factor: Factor) -> Recipe {
        let (factors, references) = (vec![factor], Vec::new());
        Recipe { supports, factors, divisor: 1.into(), references, negative_at_reference: false }
    }

    pub(super) fn resultant(supports: Vec<Support>, control: &Control) -> Result<Recipe> {
        let dimension = supports[0][0].len();
        if supports.len() != dimension + 1 {
            return Err(EliminationError::Count { found: supports.len(), dimension });
        }
        // The reference is x_0^d, x_1^e, ..., 1, where the classical resultant is 1.
        let (mut reference, mut count) = (Vec::new(), 0);
        for (axis, support) in supports.iter().enumerate() {
            let highest = support.iter().position_max_by_key(|point| point.get(axis));
            reference.extend(highest.map(|place| count + place));
            count += support.len();
        }
        let factor = Factor::new(supports.clone(), (0..count).map(|i| (i, 1)).collect(), control)?;
        Ok(Recipe { references: vec![reference], ..Recipe::of(supports, factor) })
    }

    /// The number of coefficients.
    pub(super) fn length(&self) -> usize {
        self.supports.iter().map(Vec::len).sum()
    }

    /// The total degree in the coefficients.
    pub(super) fn degree(&self) -> u32 {
        self.factors.iter().map(|factor| factor.power * i64::from(factor.degree())).sum::<i64>()
            as u32
    }

    /// What the value is multiplied by when each polynomial is divided by its denominator.
    pub(super) fn scale(&self, denominators: &[Integer]) -> Rational {
        let total = [self.degree()];
        let degrees = if self.supports.len() == 1 { &total[..] } else { &self.factors[0].degrees };
        let powers =
            denominators.iter().zip(degrees).map(|(base, &degree)| base.clone().pow(degree));
        (1, powers.product::<Integer>()).into()
    }

    /// A bound on the bits of the answer's coefficients. A divisor of the first factor has no
    /// greater Mahler measure, and its coefficients are at most that measure times multinomials.
    pub(super) fn height(&self, coefficients: &[Polynomial]) -> f64 {
        let norms = coefficients.iter().map(Polynomial::norm).collect_vec();
        match &self.factors[..] {
            [only] => only.height(|source| norms[source].clone()),
            all => {
                all[0].height(|_| 1.into()) + f64::from(self.degree()) * log2(&norms.iter().sum())
            }
        }
    }

    /// The coefficients at which the sign is fixed, in order of preference. After the references
    /// come the primes and their powers, at which distinct monomials grow at distinct rates.
    pub(super) fn sign_points(&self) -> impl Iterator<Item = Vec<Polynomial>> {
        let indicator =
            |set: &Vec<usize>| numbers((0..self.length()).map(|i| set.contains(&i).into()));
        let powers = |power: u32| {
            let primes =
                std::iter::successors(Some(Integer::from(2)), |p| Some(p.clone().next_prime()));
            numbers(primes.take(self.length()).map(|prime| prime.pow(power)))
        };
        self.references.iter().map(indicator).chain((1..).map(powers))
    }
}
