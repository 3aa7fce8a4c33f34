//! An equation from its slices x = c_k, each known only up to a factor.
//!
//! With L_k Lagrange's basis at the c_k, the equation is the sum of factor_k L_k(x) G_k. That it
//! vanishes at a few more points is a small linear system in the factors.

use implicitize_algebra::modular::{Matrix, rows_for};
use implicitize_algebra::{Monomial, Stop};

use super::solver::Trial;

/// Eight matrices of doubles, each with a row for each slice, are held at once.
const ENTRY_BYTES: f64 = 64.0;

/// What the slices say about the equation.
pub(super) enum Assembly {
    /// Its degree in x is not below the number of slices.
    TooFew,
    /// Its degree in x is less than the slices allow, and this many of them determine it.
    Enough(usize),
    /// Its coefficients on [`support`].
    Equation(Vec<f64>),
}

/// The products of `columns`, which are free of `axis`, with its first `count` powers.
pub(super) fn support(columns: &[Monomial], axis: usize, count: usize) -> Vec<Monomial> {
    let powers =
        |column| (0..count as u32).map(move |power| Monomial::with_exponent(column, axis, power));
    columns.iter().flat_map(powers).collect()
}

/// Row k of `slices` holds the coefficients on `columns` of the slice at `levels[k]`.
pub(super) fn assemble(
    trial: &mut Trial,
    axis: usize,
    levels: &[f64],
    columns: &[Monomial],
    mut slices: Matrix,
) -> Result<Assembly, Stop> {
    let (field, count) = (trial.field, levels.len());
    trial.control.reserve(ENTRY_BYTES * (count * (count + columns.len())) as f64, "the slices")?;
    let differences = field.divided_differences(levels).transpose();
    let lagrange = field.newton_basis(levels).multiply(&differences, field);

    let points = trial.sample(rows_for(count));
    let mut system = field.powers(&points[axis], count as u32 - 1).multiply(&lagrange, field);
    let values = field.monomial_matrix(&points, columns).multiply(&slices.transpose(), field);
    (0..count).for_each(|k| field.multiply_all(system.column_mut(k), values.column(k)));
    // The solutions are the equation times the polynomials in x that keep its degree under `count`.
    let factors = system.echelon_with(field, trial.control)?.kernel();
    Ok(match factors.columns() {
        0 => Assembly::TooFew,
        1 => {
            (0..columns.len())
                .for_each(|j| field.multiply_all(slices.column_mut(j), factors.column(0)));
            let equation = lagrange.multiply(&slices, field);
            Assembly::Equation(
                (0..columns.len()).flat_map(|j| equation.column(j)).copied().collect(),
            )
        }
        solutions => Assembly::Enough(count + 1 - solutions),
    })
}
