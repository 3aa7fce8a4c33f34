//! The rows that one exact point gives, over the rationals and modulo a prime.

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Monomial, Polynomial, Rational};
use itertools::Itertools;

use super::tangents;

/// A point and directions in which the equation's derivative vanishes there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sample {
    pub(crate) point: Vec<Rational>,
    pub(crate) tangents: Vec<Vec<Rational>>,
}

impl Sample {
    /// A point with a normal, which may be empty.
    pub(crate) fn new(point: &[Rational], normal: &[Rational]) -> Self {
        Self { point: point.to_vec(), tangents: tangents(normal) }
    }

    /// Whether `polynomial`, which has this `gradient`, is in the kernel of the sample's rows.
    pub(crate) fn satisfies(&self, polynomial: &Polynomial, gradient: &[Polynomial]) -> bool {
        let needed = if self.tangents.is_empty() { &[] } else { gradient };
        let slopes = needed.iter().map(|part| part.evaluate_rational(&self.point)).collect_vec();
        let is_level = |tangent: &Vec<Rational>| {
            tangent.iter().zip(&slopes).map(|(a, b)| Rational::from(a * b)).sum::<Rational>() == 0
        };
        polynomial.evaluate_rational(&self.point) == 0 && self.tangents.iter().all(is_level)
    }

    pub(crate) fn all_satisfy(samples: &[Self], polynomial: &Polynomial) -> bool {
        let gradient = gradient(polynomial);
        samples.iter().all(|sample| sample.satisfies(polynomial, &gradient))
    }

    pub(super) fn rows(&self, support: &[Monomial]) -> impl Iterator<Item = Vec<Rational>> {
        let terms = support
            .iter()
            .map(|m| Polynomial::from_terms(m.len(), [(m.clone(), Rational::from(1))]))
            .collect_vec();
        let values = terms.iter().map(|term| term.evaluate(&self.point)).collect();
        let slope = |term: &Polynomial<Rational>, tangent: &[Rational]| {
            tangent
                .iter()
                .enumerate()
                .map(|(i, step)| term.derivative(i).evaluate(&self.point) * step)
                .sum()
        };
        let slopes = self
            .tangents
            .iter()
            .map(move |tangent| terms.iter().map(|term| slope(term, tangent)).collect());
        [values].into_iter().chain(slopes)
    }
}

/// The rows of `samples` modulo a prime; `None` if it divides a denominator.
pub(super) fn reduce(samples: &[Sample], support: &[Monomial], field: Field) -> Option<Matrix> {
    let variables = support[0].len();
    let by_axis = |vectors: &[&Vec<Rational>]| {
        (0..variables)
            .map(|i| vectors.iter().map(|vector| field.rational(&vector[i])).collect())
            .collect::<Option<Vec<Vec<f64>>>>()
    };
    let points = by_axis(&samples.iter().map(|sample| &sample.point).collect_vec())?;
    let values = field.monomial_matrix(&points, support);
    let (owners, steps): (Vec<usize>, Vec<_>) = samples
        .iter()
        .enumerate()
        .flat_map(|(k, sample)| sample.tangents.iter().map(move |tangent| (k, tangent)))
        .unzip();
    if owners.is_empty() {
        return Some(values);
    }
    let mut matrix = Matrix::from_fn(samples.len() + owners.len(), support.len(), |i, j| {
        if i < samples.len() { values[(i, j)] } else { 0.0 }
    });
    for (axis, steps) in by_axis(&steps)?.iter().enumerate() {
        let lowered =
            support.iter().map(|m| m.with_exponent(axis, m[axis].saturating_sub(1))).collect_vec();
        let lowered = field.monomial_matrix(&points, &lowered);
        for (j, monomial) in support.iter().enumerate() {
            let terms = owners
                .iter()
                .zip(steps)
                .map(|(&k, &step)| field.mul(lowered[(k, j)], step))
                .collect_vec();
            field.add_multiple(
                &mut matrix.column_mut(j)[samples.len()..],
                monomial[axis].into(),
                &terms,
            );
        }
    }
    Some(matrix)
}

pub(crate) fn gradient(polynomial: &Polynomial) -> Vec<Polynomial> {
    (0..polynomial.variables()).map(|i| polynomial.derivative(i)).collect()
}

pub(crate) fn row_count(samples: &[Sample]) -> usize {
    samples.iter().map(|sample| 1 + sample.tangents.len()).sum()
}
