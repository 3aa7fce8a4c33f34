//! Newton's basis N_k(x) = (x - c_0) ... (x - c_(k-1)) at distinct nodes modulo a prime.

use implicitize_algebra::modular::{Field, Matrix};

/// The first `count` of the values that `draw` gives whose `key`s are distinct and not zero.
///
/// `None` if the values keep repeating, as those of a function that is constant modulo the prime do.
pub(super) fn distinct_nodes(
    count: usize,
    mut draw: impl FnMut(usize) -> Vec<f64>,
    key: impl Fn(f64) -> u32,
) -> Option<Vec<f64>> {
    let mut seen = std::collections::HashSet::from([0]);
    let draws = (0..8).flat_map(|_| draw(count + 2));
    let nodes: Vec<f64> = draws.filter(|&node| seen.insert(key(node))).take(count).collect();
    (nodes.len() == count).then_some(nodes)
}

/// Column k holds the coefficients of N_k, the constant first. The matrix is upper triangular.
pub(super) fn to_monomials(field: Field, nodes: &[f64]) -> Matrix {
    let mut basis = Matrix::zeros(nodes.len(), nodes.len());
    let mut product = vec![1.0];
    for (k, &node) in nodes.iter().enumerate() {
        basis.column_mut(k)[..=k].copy_from_slice(&product);
        product.insert(0, 0.0);
        field.add_multiple(&mut product[..=k], -node, &basis.column(k)[..=k]);
    }
    basis
}

/// Column k holds the weights that take values at the nodes to the coefficient of N_k: the divided difference.
pub(super) fn from_values(field: Field, nodes: &[f64]) -> Matrix {
    let mut weights = Matrix::zeros(nodes.len(), nodes.len());
    let mut products = vec![1.0; nodes.len()];
    for (k, &node) in nodes.iter().enumerate() {
        let gap = |(i, &other): (usize, &f64)| if i == k { 1.0 } else { field.sub(other, node) };
        field.multiply_all(&mut products, &nodes.iter().enumerate().map(gap).collect::<Vec<_>>());
        let column = &mut weights.column_mut(k)[..=k];
        column.copy_from_slice(&products[..=k]);
        field.invert_all(column);
    }
    weights
}
