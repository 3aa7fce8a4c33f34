//! The whole ideal modulo a prime, by eliminating the parameters from the graph of the map.

use implicitize_algebra::{Control, Stop};
use implicitize_ideal::{Basis, HilbertSeries, Modulus, Order, Powers, Sparse};
use itertools::Itertools;

use super::gradings::{self, Gradings, weight};
use super::map::{ModularMap, degree, total_degree};
use super::ring::Ring;

/// An elimination in progress.
pub(super) struct Elimination {
    modulus: Modulus,
    basis: Basis,
    /// Whether `basis` will be the reduced one of the image's ideal in the graded order, once eliminated.
    is_final: bool,
}

/// `polynomial` times `factor` and a sign, with its variables moved up by `offset`.
fn moved(
    polynomial: &Sparse,
    offset: usize,
    factor: Option<usize>,
    sign: u32,
    modulus: Modulus,
) -> impl Iterator<Item = (Powers, u32)> {
    polynomial.terms.iter().map(move |(monomial, coefficient)| {
        let powers = monomial.iter().map(|&(j, exponent)| (j + offset as u32, exponent));
        let powers = powers.chain(factor.map(|j| (j as u32, 1))).sorted();
        (powers.collect(), modulus.mul(*coefficient, sign))
    })
}

/// Pads each term with a power of `variable` up to the highest weight.
pub(super) fn homogenize(polynomial: &mut Sparse, weigh: impl Fn(&Powers) -> u32, variable: usize) {
    let highest = polynomial.terms.iter().map(|term| weigh(&term.0)).fold(0, u32::max);
    for (monomial, _) in &mut polynomial.terms {
        let missing = highest - weigh(monomial);
        monomial.extend((missing > 0).then_some((variable as u32, missing)));
    }
}

/// Sets the variables from `count` on to 1, in a polynomial that is homogeneous in them.
pub(super) fn dehomogenized(mut polynomial: Sparse, count: usize) -> Sparse {
    polynomial.terms.iter_mut().for_each(|term| term.0.retain(|power| (power.0 as usize) < count));
    polynomial
}

impl Elimination {
    pub(super) fn new(ring: &Ring, map: &ModularMap) -> Result<Self, Stop> {
        let (modulus, count, denominators) = (map.modulus, ring.coordinates, map.denominators());
        // The variables are an inverse of each denominator, the parameters, and the coordinates.
        let (inverses, first) = (denominators.len(), denominators.len() + map.parameters);
        let extend = |weights: &Vec<i64>| {
            let of_inverses = denominators.iter().map(|q| -weight(weights, &q.terms[0].0));
            let of_coordinates = ring.map.coordinate_weights(weights).into_iter().take(count);
            of_inverses.chain(weights.iter().copied()).chain(of_coordinates).collect()
        };
        let gradings: Gradings = ring.parameter_gradings.iter().map(extend).collect();
        let minus = modulus.negate(1);
        let graph = map.quotients.iter().take(count).zip(first..).map(|([top, bottom], x)| {
            let left = moved(bottom, inverses, Some(x), 1, modulus);
            Sparse { terms: left.chain(moved(top, inverses, None, minus, modulus)).collect() }
        });
        let units = denominators.iter().enumerate().map(|(w, q)| Sparse {
            terms: moved(q, inverses, Some(w), 1, modulus)
                .chain([(Powers::new(), minus)])
                .collect(),
        });
        let mut equations = graph.chain(units).collect_vec();
        let (mut basis, is_final) = if inverses > 0 {
            (Basis::new(modulus, Order::grevlex(first + count).eliminating(first)), true)
        } else {
            // The graph of forms is a complete intersection, with the series of the parameters' ring.
            let weights = Self::weights(map, count, &gradings);
            let signed = weights.iter().map(|&w| w.into()).collect_vec();
            let weigh = |monomial: &Powers| weight(&signed, monomial) as u32;
            equations.iter_mut().for_each(|equation| homogenize(equation, weigh, first + count));
            let cuts = weights[first..first + count].iter();
            let series =
                cuts.fold(HilbertSeries::of_ring(weights.clone()), |series, &w| series.cut(w));
            let is_final = weights[first..].iter().all_equal();
            let order = Order::weighted(weights).eliminating_by_degree(first);
            (Basis::new(modulus, order).with_hilbert_series(series), is_final)
        };
        basis = basis.with_grading(&gradings);
        equations.iter().try_for_each(|equation| basis.add_sparse(equation))?;
        Ok(Self { modulus, basis, is_final })
    }

    /// Positive weights that make a polynomial map's graph homogeneous, if need be with one more variable.
    fn weights(map: &ModularMap, count: usize, gradings: &Gradings) -> Vec<u32> {
        let numerators = || map.quotients.iter().take(count).map(|[top, _]| top);
        let degrees = numerators().map(|top| total_degree(top).max(1));
        let mut weights = std::iter::repeat_n(1, map.parameters).chain(degrees).collect_vec();
        if numerators()
            .all(|top| top.terms.iter().all(|term| degree(&term.0) == total_degree(top).max(1)))
        {
            return weights;
        }
        gradings::positive(gradings, weights.len()).unwrap_or_else(|| {
            weights.push(1);
            weights
        })
    }

    /// Works for about `work`. Once finished, gives the reduced basis of the homogeneous ideal, ascending.
    pub(super) fn run(
        &mut self,
        ring: &Ring,
        work: u64,
        control: &Control,
    ) -> Result<Option<Vec<Sparse>>, Stop> {
        while self.basis.complete_within(work, control)? {
            let found = self.basis.eliminated_sparse(control)?.into_iter();
            let mut found = found.map(|g| dehomogenized(g, ring.coordinates)).collect_vec();
            if self.is_final {
                found.iter_mut().for_each(|g| homogenize(g, |m| degree(m), ring.coordinates));
                return Ok(Some(found));
            }
            self.basis = Basis::new(self.modulus, Order::grevlex(ring.coordinates));
            if found.iter().all(|g| ring.is_homogeneous(g)) {
                self.basis = self.basis.clone().with_grading(&ring.gradings);
            }
            found.iter().try_for_each(|g| self.basis.add_sparse(g))?;
            self.is_final = true;
        }
        Ok(None)
    }
}

/// Those of some forms, homogeneous in positive `weights`, that are outside the ideal of the lighter
/// ones and the earlier ones of their own weight.
pub(super) fn essential(
    forms: &[Sparse],
    weights: Vec<u32>,
    gradings: &Gradings,
    modulus: Modulus,
    control: &Control,
) -> Result<Vec<usize>, Stop> {
    let signed = weights.iter().map(|&w| w.into()).collect_vec();
    let heaviest = forms.iter().map(|form| weight(&signed, &form.terms[0].0)).fold(0, i64::max);
    let mut basis = Basis::new(modulus, Order::weighted(weights)).with_grading(gradings);
    forms.iter().try_for_each(|form| basis.add_sparse(form))?;
    basis.advance(heaviest as u32, control)?;
    Ok(basis.essential())
}
