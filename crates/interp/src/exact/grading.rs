//! Gradings: weights under which the equation is homogeneous, so that a named constant can be set to 1.
//!
//! The equation is homogeneous for weights w exactly when the field (w_i x_i) is tangent to the image.

use implicitize_algebra::modular::{Lifter, Matrix, primes, rows_for};
use implicitize_algebra::{Control, Integer, Polynomial, RationalMap};
use itertools::Itertools;

use super::constants::{bare_coordinates, others, slice_at};
use super::solver::Trial;

pub(super) struct Grading {
    weights: Vec<i64>,
    axis: usize,
    /// The map with coordinate `axis` set to 1 and left out.
    pub(super) slice: RationalMap,
}

impl Grading {
    /// A grading in which a bare coordinate has weight. It is seen modulo one prime, so it is only likely.
    pub(super) fn find(map: &RationalMap, control: &Control) -> Option<Self> {
        bare_coordinates(map).next()?;
        let mut trial = primes().find_map(|field| Trial::new(map, field, control))?;
        let gradings = scaled_normals(&mut trial).echelon(trial.field).kernel();
        (0..gradings.columns()).cartesian_product(bare_coordinates(map).rev()).find_map(
            |(j, axis)| {
                let mut lifter = Lifter::new(gradings.rows());
                lifter.push(
                    trial.field,
                    Some(gradings.column(j)).filter(|weights| weights[axis] != 0.0)?,
                );
                let weights: Vec<i64> =
                    lifter.direction()?.iter().map(Integer::to_i64).collect::<Option<_>>()?;
                let slice = slice_at(map, axis, 1.into()).filter(|_| weights[axis] != 0)?;
                Some(Self { weights, axis, slice })
            },
        )
    }

    /// The least homogeneous polynomial that is `equation` on the slice, if that vanishes on the image.
    pub(super) fn restore(
        &self,
        equation: &Polynomial,
        map: &RationalMap,
        control: &Control,
    ) -> Option<Polynomial> {
        let equation = equation.embed(self.weights.len(), &others(map, self.axis));
        let unit = self.weights[self.axis];
        let weight = |monomial: &[u32]| {
            unit.signum()
                * monomial.iter().zip(&self.weights).map(|(&e, w)| i64::from(e) * w).sum::<i64>()
        };
        let heaviest = equation.support().map(|monomial| weight(monomial)).max()?;
        let restored = equation.map_monomials(self.weights.len(), |monomial| {
            monomial.with_exponent(self.axis, ((heaviest - weight(monomial)) / unit.abs()) as u32)
        });
        map.satisfies(&restored, control).then(|| restored.normalized())
    }
}

/// A row (x_i dF/dx_i) for each of a few random points: the relation among the gradients of log x_i.
fn scaled_normals(trial: &mut Trial) -> Matrix {
    let (field, map) = (trial.field, trial.map);
    let count = rows_for(map.coordinates().len());
    let points =
        (0..map.parameters()).map(|_| field.random_vector(count, &mut trial.random)).collect_vec();
    let log_gradient = |polynomial: &Polynomial| {
        let mut inverses = field.polynomial(polynomial).evaluate(&points);
        field.invert_all(&mut inverses);
        let partial = |j| {
            let mut values = field.polynomial(&polynomial.derivative(j)).evaluate(&points);
            field.multiply_all(&mut values, &inverses);
            values
        };
        Matrix::from_columns(count, (0..map.parameters()).map(partial))
    };
    let parts = map
        .coordinates()
        .iter()
        .map(|c| [c.numerator(), c.denominator()].map(log_gradient))
        .collect_vec();
    let normal = |k: usize| {
        let entry = |j, i: usize| field.sub(parts[i][0][(k, j)], parts[i][1][(k, j)]);
        Matrix::from_fn(map.parameters(), parts.len(), entry)
            .echelon(field)
            .kernel()
            .column(0)
            .to_vec()
    };
    Matrix::from_columns(parts.len(), (0..count).map(normal)).transpose()
}
