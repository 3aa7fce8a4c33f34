//! Gradings that can be read off exponents: weights under which given polynomials are homogeneous.
//!
//! Those of an image that no parameterization shows are [`RationalMap::gradings`](implicitize_algebra::RationalMap::gradings).

use implicitize_algebra::exact::{Echelon, primitive};
use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Fingerprint, Integer, Rational};
use implicitize_ideal::Powers;
use implicitize_polytope::Lattice;
use itertools::Itertools;

use super::map::ScaledMap;

/// Weights past this are dropped, so that sums of weights times exponents fit a word.
const MAX_WEIGHT: i128 = 1 << 31;
/// With more parameters a finite grading's Hermite basis can take longer than a small search.
const MAX_PARAMETERS: usize = 8;

/// Independent gradings, each with a weight for every variable.
pub(super) type Gradings = Vec<Vec<i64>>;

pub(super) fn weight(weights: &[i64], monomial: &[(u32, u32)]) -> i64 {
    let terms =
        monomial.iter().map(|&(j, exponent)| weights[j as usize].wrapping_mul(exponent.into()));
    terms.fold(0, i64::wrapping_add)
}

/// A basis of the weights under which the two monomials of each pair weigh the same.
pub(super) fn equalizing<'a>(
    variables: usize,
    pairs: impl Iterator<Item = (&'a Powers, &'a Powers)>,
) -> Gradings {
    let mut basis: Gradings =
        (0..variables).map(|i| (0..variables).map(|j| (i == j).into()).collect()).collect();
    for (a, b) in pairs {
        let gap = |weights: &[i64]| i128::from(weight(weights, a)) - i128::from(weight(weights, b));
        let unequal = (0..basis.len()).filter(|&k| gap(&basis[k]) != 0);
        let Some(place) = unequal.min_by_key(|&k| gap(&basis[k]).abs()) else { continue };
        let pivot = basis.remove(place);
        basis.retain_mut(|weights| {
            let (own, other) = (gap(weights), gap(&pivot));
            if own == 0 {
                return true;
            }
            let entries = weights
                .iter()
                .zip(&pivot)
                .map(|(&w, &v)| other * i128::from(w) - own * i128::from(v));
            let content = entries.clone().fold(Integer::new(), |gcd, entry| gcd.gcd(&entry.into()));
            let entries = entries.map(|entry| entry / content.to_i128_wrapping()).collect_vec();
            *weights = entries.iter().map(|&entry| entry as i64).collect();
            entries.iter().all(|entry| entry.abs() < MAX_WEIGHT)
        });
    }
    basis
}

impl ScaledMap {
    /// The gradings of the parameters that make every coordinate homogeneous.
    pub(super) fn parameter_gradings(&self) -> Gradings {
        let parts = self.quotients.iter().flatten();
        equalizing(
            self.parameters,
            parts.flat_map(|part| part.iter().map(|term| &term.0).tuple_windows()),
        )
    }

    /// The weight of each coordinate under a grading of the parameters.
    pub(super) fn coordinate_weights(&self, weights: &[i64]) -> Vec<i64> {
        let of =
            |part: &[(Powers, Integer)]| part.first().map_or(0, |term| weight(weights, &term.0));
        self.quotients.iter().map(|[top, bottom]| of(top) - of(bottom)).collect()
    }
}

/// The grading of the coordinates by Z^n / Λ, where Λ is the lattice of the differences of exponents within
/// each numerator and denominator. For t^301, t^370 + t, t^411 that group is Z/369, which no weights show.
pub(super) struct FiniteGrading {
    /// The Hermite basis of Λ.
    basis: Vec<Vec<i64>>,
    degrees: Vec<Vec<i64>>,
}

impl FiniteGrading {
    /// `None` if the group has no torsion.
    pub(super) fn new(map: &ScaledMap) -> Option<Self> {
        let difference = |a: &[(u32, u32)], b: &[(u32, u32)]| {
            let mut vector = vec![0; map.parameters];
            a.iter().for_each(|&(j, exponent)| vector[j as usize] += i64::from(exponent));
            b.iter().for_each(|&(j, exponent)| vector[j as usize] -= i64::from(exponent));
            vector
        };
        let parts = map.quotients.iter().flatten().filter(|_| map.parameters <= MAX_PARAMETERS);
        let pairs = parts.flat_map(|part| part.iter().tuple_windows());
        let edges = pairs.map(|(a, b)| difference(&a.0, &b.0)).unique().collect_vec();
        let basis =
            Lattice::new(&edges).ok().filter(|lattice| lattice.index() > 1)?.basis().ok()?;
        let first = |part: &[(Powers, Integer)]| {
            part.first().map(|term| term.0.clone()).unwrap_or_default()
        };
        let degrees =
            map.quotients.iter().map(|[top, bottom]| difference(&first(top), &first(bottom)));
        // Then reducing a sum of degrees stays within 128 bits.
        let growth = |row: &Vec<i64>| row.iter().map(|&x| (x as f64).abs()).sum::<f64>().log2();
        (basis.iter().map(growth).sum::<f64>() < 60.0)
            .then(|| Self { degrees: degrees.collect(), basis })
    }

    /// A hash of a monomial's degree.
    pub(super) fn key(&self, monomial: impl Iterator<Item = (u32, u32)>) -> u64 {
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let sum = &mut [0i128; MAX_PARAMETERS][..self.basis[0].len()];
        for (j, exponent) in monomial {
            let own = sum.iter_mut().zip(&self.degrees[j as usize]);
            own.for_each(|(sum, &degree)| *sum += i128::from(degree) * i128::from(exponent));
        }
        for row in &self.basis {
            let Some(pivot) = row.iter().position(|&entry| entry != 0) else { continue };
            let times = sum[pivot].div_euclid(row[pivot].into());
            let own = sum.iter_mut().zip(row);
            own.for_each(|(sum, &entry)| *sum -= times * i128::from(entry));
        }
        sum.iter().fold(0, |key, &entry| (key ^ entry as u64).wrapping_mul(MULTIPLIER))
    }
}

/// Whether the total degree is a combination of the gradings. It errs with probability under 2^-100.
pub(super) fn include_degree(gradings: &Gradings, variables: usize, control: &Control) -> bool {
    // By Hadamard's bound, no minor is longer than this.
    let length =
        |w: &Vec<i64>| (1.0 + w.iter().map(|&x| (x as f64).powi(2)).sum::<f64>()).log2() / 2.0;
    let bits = gradings.iter().map(length).sum::<f64>() + (variables as f64 + 1.0).log2();
    let fields = control.random_fields(Fingerprint::new("total degree").with(gradings));
    fields.take(Field::trials(0.0, bits)).all(|field| {
        let entry = |i: usize, j: usize| {
            gradings.get(j).map_or(1.0, |w: &Vec<i64>| field.integer(&Integer::from(w[i])))
        };
        let matrix = Matrix::from_fn(variables, gradings.len() + 1, entry);
        matrix.echelon(field).dependent_columns().contains(&gradings.len())
    })
}

/// A combination of the gradings in which every weight is positive, if there is one that fits.
///
/// This is the dual simplex method with Bland's rule, for weights that are all at least 1.
pub(super) fn positive(gradings: &Gradings, variables: usize) -> Option<Vec<u32>> {
    let rows = gradings.iter().map(|weights| weights.iter().map(|&w| w.into()).collect()).collect();
    let echelon = Echelon::new(rows, variables);
    // Each row is 1 at its own variable of the basis, and 0 at the others.
    let (mut basis, mut rows) =
        (echelon.pivots().to_vec(), echelon.rows()[..echelon.rank()].to_vec());
    loop {
        let sum = |j: usize| rows.iter().map(|row: &Vec<Rational>| &row[j]).sum::<Rational>();
        let weights = (0..variables).map(sum).collect_vec();
        let Some(light) = weights.iter().position(|weight| *weight < 1) else {
            let fits = |weight: &Integer| weight.to_u32().filter(|&w| i128::from(w) < MAX_WEIGHT);
            return primitive(&weights).iter().map(fits).collect();
        };
        let chosen = (0..rows.len()).filter(|&k| rows[k][light] > 0).min_by_key(|&k| basis[k])?;
        let pivot = rows[chosen]
            .iter()
            .map(|entry| Rational::from(entry / &rows[chosen][light]))
            .collect_vec();
        for row in rows.iter_mut().filter(|row| row[light] != 0) {
            let factor = row[light].clone();
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a -= Rational::from(&factor * b));
        }
        (rows[chosen], basis[chosen]) = (pivot, light);
    }
}
