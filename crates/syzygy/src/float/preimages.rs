//! Parameter values from a kernel that is spanned by the Chebyshev basis at each of them.
//!
//! Since s T_k = (T_(k+1) + T_(k-1)) / 2, multiplying by a parameter shifts the kernel's rows.
//! The shifts commute, and their common eigenvectors are the basis at each preimage. The kernel is that
//! of the matrix representation at a point (Emiris, Gavriil and Konaxis, "Interpolation of syzygies", section 3.5).

use implicitize_algebra::Monomial;
use implicitize_algebra::float::{Matrix, dot, norm};

/// Arbitrary numbers, unlike any input, that mix the parameters.
fn mixing(axis: usize) -> f64 {
    0.137_035_9 / (axis as f64 + 0.618_033_9)
}

/// The real finite preimages in unit parameters, ascending; `None` if the shifts do not separate them.
pub(super) fn read(
    kernel: &Matrix,
    monomials: &[Monomial],
    tolerance: f64,
) -> Option<Vec<Vec<f64>>> {
    if kernel.columns() == 0 {
        return Some(Vec::new());
    }
    let (base, shifted) = shifts(kernel, monomials);
    // Dividing by a mixture, not by the base, keeps a preimage at infinity harmless.
    let (mut mixture, mut separator) = (base.clone(), Matrix::zeros(base.rows(), base.columns()));
    for (axis, shift) in shifted.iter().enumerate() {
        mixture.add_multiple(mixing(axis), shift);
        separator.add_multiple(mixing(axis).sqrt(), shift);
    }
    if *mixture.singular_values()?.last()? <= tolerance {
        return None;
    }
    let quotient = mixture.least_squares(&separator, 0.0)?;
    // A double preimage splits by the square root of the error.
    let cluster = tolerance.sqrt();
    let mut values: Vec<f64> =
        (quotient.eigenvalues()?.iter()).filter(|z| z.im.abs() <= cluster).map(|z| z.re).collect();
    values.sort_by(f64::total_cmp);
    let mut found = Vec::new();
    for group in values.chunk_by(|a, b| b - a <= cluster) {
        let mut singular = quotient.clone();
        let mean = group.iter().sum::<f64>() / group.len() as f64;
        singular.add_multiple(-mean, &Matrix::identity(quotient.rows()));
        let vector = singular.svd()?.right().column(quotient.rows() - 1).to_vec();
        let low = base.apply(&vector);
        if norm(&low) > cluster * norm(&mixture.apply(&vector)) {
            let ratio = |shift: &Matrix| dot(&low, &shift.apply(&vector)) / dot(&low, &low);
            found.push(shifted.iter().map(ratio).collect::<Vec<f64>>());
        }
    }
    found.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Some(found)
}

/// The rows that can be multiplied by every parameter, and their products with each.
fn shifts(kernel: &Matrix, monomials: &[Monomial]) -> (Matrix, Vec<Matrix>) {
    let axes = 0..monomials[0].len();
    let row =
        |m: &Monomial, axis, index| monomials.binary_search(&m.with_exponent(axis, index)).ok();
    let neighbours = |m: &Monomial, axis: usize| {
        Some([row(m, axis, m[axis] + 1)?, row(m, axis, m[axis].abs_diff(1))?])
    };
    let low: Vec<(usize, Vec<[usize; 2]>)> = (monomials.iter().enumerate())
        .filter_map(|(i, m)| {
            Some((i, axes.clone().map(|axis| neighbours(m, axis)).collect::<Option<_>>()?))
        })
        .collect();
    let shift = |axis: usize| {
        Matrix::from_fn(low.len(), kernel.columns(), |i, j| {
            low[i].1[axis].iter().map(|&k| kernel[(k, j)] / 2.0).sum()
        })
    };
    (
        Matrix::from_fn(low.len(), kernel.columns(), |i, j| kernel[(low[i].0, j)]),
        axes.map(shift).collect(),
    )
}
