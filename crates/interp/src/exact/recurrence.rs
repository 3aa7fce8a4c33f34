//! Minimal polynomials of many linearly recurrent sequences at once.
//!
//! A sequence is a functional L(z^k) = a_k, and its minimal polynomial is the last of its monic
//! orthogonal polynomials, which obey P_(k+1) = (z - alpha) P_k - beta P_(k-1). Unlike Berlekamp
//! and Massey's method this never branches, so it runs across the sequences in vector registers.

use implicitize_algebra::modular::{Field, Matrix, vectorized};

/// For sequences in the rows of `terms`, their minimal polynomials in the rows, the constants first.
///
/// `None` unless all have the same degree and no Hankel minor below it vanishes, which for
/// random sequences fails about once in a prime's worth of steps.
pub(super) fn minimal_polynomials(field: Field, terms: &Matrix) -> Option<Matrix> {
    let count = terms.rows();
    let (mut earlier, mut current) = (Vec::new(), vec![vec![1.0; count]]);
    let (mut earlier_inverse, mut earlier_ratio) = (vec![0.0; count], vec![0.0; count]);
    for k in 0..terms.columns() / 2 {
        let norm = pair(field, &current, terms, k);
        match norm.iter().filter(|&&value| value == 0.0).count() {
            0 => {}
            zeros if zeros == count => break,
            _ => return None,
        }
        let (mut inverse, mut ratio, mut beta) =
            (norm.clone(), pair(field, &current, terms, k + 1), norm);
        field.invert_all(&mut inverse);
        field.multiply_all(&mut ratio, &inverse);
        field.multiply_all(&mut beta, &earlier_inverse);
        let mut alpha = ratio.clone();
        field.add_multiple(&mut alpha, -1.0, &earlier_ratio);
        advance(field, &mut earlier, &current, &alpha, &beta);
        (earlier, current) = (current, earlier);
        (earlier_inverse, earlier_ratio) = (inverse, ratio);
    }
    Some(Matrix::from_columns(count, current))
}

/// L(z^shift P) for each sequence.
fn pair(field: Field, polynomial: &[Vec<f64>], terms: &Matrix, shift: usize) -> Vec<f64> {
    let mut sums = vec![0.0; terms.rows()];
    vectorized(
        #[inline(always)]
        || {
            for (i, coefficients) in polynomial.iter().enumerate() {
                let products = coefficients.iter().zip(terms.column(shift + i));
                for (sum, (p, a)) in sums.iter_mut().zip(products) {
                    *sum += p * a;
                }
                if (i + 1) % Field::MAX_PRODUCTS == 0 || i + 1 == polynomial.len() {
                    field.reduce_all(&mut sums);
                }
            }
        },
    );
    sums
}

/// Replaces `earlier` by (z - alpha) `current` - beta `earlier`.
fn advance(
    field: Field,
    earlier: &mut Vec<Vec<f64>>,
    current: &[Vec<f64>],
    alpha: &[f64],
    beta: &[f64],
) {
    let zeros = vec![0.0; alpha.len()];
    earlier.resize(current.len(), zeros.clone());
    vectorized(
        #[inline(always)]
        || {
            for (i, next) in earlier.iter_mut().enumerate() {
                let lower = if i == 0 { &zeros } else { &current[i - 1] };
                let inputs = lower.iter().zip(&current[i]).zip(alpha.iter().zip(beta));
                for (entry, ((lower, same), (alpha, beta))) in next.iter_mut().zip(inputs) {
                    *entry = field.reduce(lower - alpha * same - beta * *entry);
                }
            }
        },
    );
    earlier.push(vec![1.0; alpha.len()]);
}
