//! The monomials that a resultant or discriminant can have in the user's symbols.
//!
//! Its Newton polytope may have far too many vertices to list. So the oracle is asked only about
//! some natural weights, and the monomials are the points between those bounds in the coset of the
//! lattice that the gradings leave.

use super::error::{Result, within};
use super::recipe::Recipe;
use super::search::{Bound, Search};
use super::terms::{cayley, coefficient_support};
use implicitize_algebra::{Control, Monomial, Polynomial};
use implicitize_polytope::{Error::Overflow, Lattice, VertexOracle};
use itertools::Itertools;

/// The greatest degree in one symbol.
const MAX_DEGREE: f64 = 1e6;
/// The weight of a zero coefficient. Any weight gives true bounds, and a great one tight bounds.
const ZERO_WEIGHT: i64 = 1 << 40;
/// Weights are shared among a monomial's symbols in whole parts of this number.
const PARTS: i64 = 60;
/// With more symbols than this the oracle takes long enough to look for a refusal on the way.
const MANY_SYMBOLS: usize = 32;
/// Weights and bounds are clamped to these, so that no sum in the search overflows.
const MAX_WEIGHT: i64 = 1 << 20;
const MAX_BOUND: i128 = 1 << 61;

/// The oracles of a recipe's factors, with their powers. Least weights add under products.
struct Oracles<'a> {
    factors: Vec<(VertexOracle, i64)>,
    /// The vertices found so far.
    seen: Vec<Vec<i64>>,
    control: &'a Control,
}

/// The sum of the weights at a point.
fn weigh(weights: &[i64], point: &[i64]) -> i64 {
    let sum: i128 = weights.iter().zip(point).map(|(&w, &x)| i128::from(w) * i128::from(x)).sum();
    sum.clamp(-MAX_BOUND, MAX_BOUND) as i64
}

impl Oracles<'_> {
    /// A point of the answer's coset that has the least weight its monomials can have.
    fn lowest(&mut self, weights: &[i64]) -> Result<Vec<i64>> {
        let mut total = vec![0i64; weights.len()];
        for (oracle, power) in &mut self.factors {
            for (sum, entry) in total.iter_mut().zip(oracle.minimise(weights, self.control)?) {
                *sum =
                    entry.checked_mul(*power).and_then(|x| sum.checked_add(x)).ok_or(Overflow)?;
            }
        }
        self.seen.push(total.clone());
        Ok(total)
    }

    fn bound(&mut self, weights: Vec<i64>) -> Result<Bound> {
        let mut least = |sign: i64| -> Result<i64> {
            let signed = [ZERO_WEIGHT].into_iter().chain(weights[1..].iter().map(|w| sign * w));
            let signed = signed.collect_vec();
            Ok(weigh(&signed, &self.lowest(&signed)?))
        };
        Ok(Bound { low: least(1)?, high: -least(-1)?, weights })
    }

    /// Whether the bounds that the vertices so far reach, which the true ones contain, already hold over `cap` points.
    fn outgrow(
        &self,
        weights: &[Vec<i64>],
        steps: &[Option<Vec<i64>>],
        cap: usize,
    ) -> Result<bool> {
        // A vertex that needs a zero coefficient is no monomial of the answer.
        if self.seen.iter().any(|vertex| vertex[0] != 0) {
            return Ok(false);
        }
        let span = |value: &dyn Fn(&Vec<i64>) -> i64| {
            <[i64; 2]>::from(self.seen.iter().map(value).minmax().into_option().unwrap_or_default())
        };
        let bound = |weights: &Vec<i64>| {
            let [low, high] = span(&|vertex| weigh(weights, vertex));
            Bound { weights: weights.clone(), low, high }
        };
        let ranges = (0..steps.len()).map(|symbol| span(&|vertex| vertex[symbol])).collect_vec();
        if ranges.iter().any(|&[low, high]| low < 0 || high as f64 > MAX_DEGREE) {
            return Ok(false);
        }
        let bounds = weights.iter().map(bound).collect();
        let search = Search { ranges, bounds, steps, control: self.control };
        Ok(!search.seems_within(self.seen[0].clone(), cap)?)
    }
}

/// Monomials that include all of the answer's; `None` if they are more than `cap`.
pub(super) fn candidates(
    recipe: &Recipe,
    coefficients: &[Polynomial],
    cap: usize,
    control: &Control,
) -> Result<Option<Vec<Monomial>>> {
    let length = coefficients[0].variables();
    if length == 1 {
        return Ok(Some(vec![Monomial::one(1)]));
    }
    let oracles = recipe.factors.iter().map(|f| Ok((f.oracle(coefficients, control)?, f.power)));
    let mut oracles =
        Oracles { factors: oracles.collect::<Result<_>>()?, seen: Vec::new(), control };
    let (weights, steps) = (natural_weights(recipe, coefficients), &steps(recipe, coefficients)?);
    let mut ranges = vec![[0, 0]];
    for symbol in 1..length {
        let Bound { low, high, .. } =
            oracles.bound((0..length).map(|j| i64::from(j == symbol)).collect())?;
        if low > high {
            return Ok(Some(Vec::new()));
        }
        within("the degree in one symbol", high as f64, MAX_DEGREE)?;
        ranges.push([low.max(0), high]);
        let is_due = length > MANY_SYMBOLS && symbol.is_power_of_two() && symbol > 1;
        if is_due && oracles.outgrow(&weights, steps, cap)? {
            return Ok(None);
        }
    }
    let bounds = weights.into_iter().map(|weights| oracles.bound(weights)).try_collect()?;
    let origin = oracles.lowest(&vec![0; length])?;
    Search { ranges, bounds, steps, control }.points(origin, cap)
}

/// For each symbol, the basis vector that starts there, of the lattice of differences of exponents.
fn steps(recipe: &Recipe, coefficients: &[Polynomial]) -> Result<Vec<Option<Vec<i64>>>> {
    let configuration = cayley(&recipe.supports);
    let terms = configuration.iter().zip(coefficients).flat_map(|(point, coefficient)| {
        coefficient_support(coefficient)
            .into_iter()
            .map(move |symbols| [&point[..], &symbols].concat())
    });
    let mut steps = vec![None; coefficients[0].variables()];
    for vector in Lattice::new(&terms.collect_vec())?.basis()? {
        let (degrees, symbols) = vector.split_at(configuration[0].len());
        if let Some(start) = symbols.iter().position(|&x| x != 0)
            && degrees.iter().all(|&x| x == 0)
        {
            steps[start] = Some(symbols.to_vec());
        }
    }
    Ok(steps)
}

/// Weights on the symbols that come from weights on the coefficients: all alike, one polynomial's,
/// and an exponent's distance from a side of its support.
fn natural_weights(recipe: &Recipe, coefficients: &[Polynomial]) -> Vec<Vec<i64>> {
    let (configuration, length) = (cayley(&recipe.supports), coefficients[0].variables());
    let coordinate = |axis: usize| configuration.iter().map(|point| point[axis]).collect_vec();
    let from_top = |height: &dyn Fn(&Vec<i64>) -> i64| {
        let depths = recipe.supports.iter().flat_map(|support| {
            let top = support.iter().map(height).fold(0, i64::max);
            support.iter().map(move |point| top - height(point))
        });
        depths.collect_vec()
    };
    let on_coefficients = (0..configuration[0].len())
        .map(coordinate)
        .chain((0..recipe.supports[0][0].len()).map(|axis| from_top(&|point| point[axis])))
        .chain([from_top(&|point| point.iter().sum()), vec![1; coefficients.len()]]);
    let on_symbols = |weights: Vec<i64>| {
        let mut least: Vec<Option<i64>> = vec![None; length];
        for (coefficient, weight) in coefficients.iter().zip(weights) {
            for monomial in coefficient.support() {
                for symbol in monomial.iter().positions(|&power| power > 0) {
                    let share = PARTS * weight.min(MAX_WEIGHT) / i64::from(monomial.degree());
                    least[symbol] = Some(least[symbol].map_or(share, |old| old.min(share)));
                }
            }
        }
        least.into_iter().map(Option::unwrap_or_default).collect_vec()
    };
    let total = (0..length).map(|symbol| i64::from(symbol > 0)).collect();
    on_coefficients.map(on_symbols).chain([total]).unique().collect()
}
