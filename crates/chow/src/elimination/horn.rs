//! Interpolation from zeros, through the Horn-Kapranov parameterization.
//!
//! A polynomial is singular at (1, ..., 1) exactly when its coefficients lie in the kernel of the
//! matrix of its exponents with a row of ones; for a resultant, of the Cayley configuration. The
//! other zeros differ from those by scalings of the variables, which multiply all monomials of
//! the answer alike, so those dimensions are dropped.

use super::error::{EliminationError, Result, within};
use super::lift::{MAX_BITS, checks_needed, random_field};
use super::recipe::Recipe;
use super::terms::{Support, cayley};
use implicitize_algebra::modular::{Field, Lifter, Matrix, primes, rows_for};
use implicitize_algebra::{Control, Monomial, Polynomial, Random};

/// Random vectors of the kernel, as one list for each coefficient.
fn zeros(
    configuration: &Support,
    count: usize,
    field: Field,
    random: &mut Random,
) -> Vec<Vec<f64>> {
    let (rows, columns) = (configuration[0].len(), configuration.len());
    let matrix = Matrix::from_fn(rows, columns, |i, j| field.integer(&configuration[j][i].into()));
    let kernel = matrix.echelon(field).kernel().transpose();
    let weights = Matrix::from_fn(count, kernel.rows(), |_, _| field.random(random));
    let points = weights.multiply(&kernel, field);
    (0..columns).map(|j| points.column(j).to_vec()).collect()
}

/// Whether the singular polynomials with this support have codimension above 1. That is when the
/// Hessian at the singular point is always degenerate. `false` is certain.
pub(super) fn is_defective(support: &Support, control: &Control) -> bool {
    let (dimension, mut random) = (support[0].len(), control.random(1));
    if dimension <= 1 {
        return support.len() < 3;
    }
    let configuration = cayley(std::slice::from_ref(support));
    (0..10).all(|_| {
        let field = random_field(&mut random);
        let coefficients = zeros(&configuration, 1, field, &mut random);
        let hessian = Matrix::from_fn(dimension, dimension, |i, j| {
            support.iter().zip(&coefficients).fold(0.0, |sum, (point, coefficient)| {
                let [a, b] = [i, j].map(|axis| field.integer(&point[axis].into()));
                field.reduce(sum + field.mul(a, b) * coefficient[0])
            })
        });
        hessian.echelon(field).rank() < dimension
    })
}

/// The generic polynomial up to sign, given monomials of its multidegree that include its own.
pub(super) fn from_zeros(
    recipe: &Recipe,
    monomials: &[Monomial],
    height: f64,
    control: &Control,
) -> Result<Polynomial> {
    let count = monomials.len();
    control.reserve(8.0 * (count as f64).powi(2), "the interpolation matrix")?;
    within("the bits of a coefficient", height, MAX_BITS)?;
    let (configuration, mut random) = (cayley(&recipe.supports), control.random(2));
    let mut lifter = Lifter::new(count);
    let checks = checks_needed(recipe.degree(), 2.0 * height);
    for (field, tried) in primes().take(height as usize / 8 + 30).zip(0..) {
        control.report("interpolating modulo primes", tried, None)?;
        let points = zeros(&configuration, rows_for(count), field, &mut random);
        let kernel =
            field.monomial_matrix(&points, monomials).echelon_with(field, control)?.kernel();
        if kernel.columns() != 1 {
            continue;
        }
        lifter.push(field, kernel.column(0));
        let Some(entries) = lifter.direction() else { continue };
        let candidate =
            Polynomial::from_terms(recipe.length(), monomials.iter().cloned().zip(entries));
        let vanishes = |_| {
            let field = random_field(&mut random);
            field.polynomial(&candidate).evaluate(&zeros(&configuration, 1, field, &mut random))
        };
        if (0..checks).map(vanishes).all(|values| values[0] == 0.0) {
            return Ok(candidate);
        }
    }
    Err(EliminationError::Unverified)
}
