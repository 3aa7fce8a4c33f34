//! Dense interpolation in Newton's basis N_k(x) = (x - c_0) ... (x - c_(k-1)), in any number of variables.
//!
//! A polynomial of degree D is fixed by its values at the points (c_i, c'_j, ...) with i + j + ... <= D.
//! Divided differences along every axis give its coefficients on the products N_i(x) N'_j(y) ..., which
//! are then expanded along every axis. Both steps are triangular, so they stay within the simplex.

use std::collections::HashMap;

use super::{Field, Matrix};
use crate::Monomial;

/// Lines are transformed together until they fill this many columns of a matrix product.
const COLUMNS: usize = 48;

impl Field {
    /// Column k holds the coefficients of N_k, the constant first. The matrix is upper triangular.
    pub fn newton_basis(self, nodes: &[f64]) -> Matrix {
        let mut basis = Matrix::zeros(nodes.len(), nodes.len());
        let mut product = vec![1.0];
        for (k, &node) in nodes.iter().enumerate() {
            basis.column_mut(k)[..=k].copy_from_slice(&product);
            product.insert(0, 0.0);
            self.add_multiple(&mut product[..=k], -node, &basis.column(k)[..=k]);
        }
        basis
    }

    /// Column k holds the weights that take values at distinct nodes to the coefficient of N_k.
    pub fn divided_differences(self, nodes: &[f64]) -> Matrix {
        let mut weights = Matrix::zeros(nodes.len(), nodes.len());
        let mut products = vec![1.0; nodes.len()];
        for (k, &node) in nodes.iter().enumerate() {
            let gap = |(i, &other): (usize, &f64)| if i == k { 1.0 } else { self.sub(other, node) };
            self.multiply_all(
                &mut products,
                &nodes.iter().enumerate().map(gap).collect::<Vec<_>>(),
            );
            let column = &mut weights.column_mut(k)[..=k];
            column.copy_from_slice(&products[..=k]);
            self.invert_all(column);
        }
        weights
    }
}

/// The monomials up to a degree, each of which also numbers a point to interpolate at.
#[derive(Clone, Debug)]
pub struct Simplex {
    degree: u32,
    monomials: Vec<Monomial>,
    /// For each axis, the positions of the points on each line along it, the longest lines first.
    lines: Vec<Vec<Vec<usize>>>,
}

impl Simplex {
    /// The simplex of this degree.
    pub fn new(variables: usize, degree: u32) -> Self {
        let monomials = Monomial::up_to_degree(variables, degree);
        let position: HashMap<&Monomial, usize> = monomials.iter().zip(0..).collect();
        let along = |axis: usize| {
            let line = |start: &Monomial| {
                let steps = 0..=degree - start.degree();
                steps.map(|step| position[&start.with_exponent(axis, step)]).collect()
            };
            monomials.iter().filter(|m| m[axis] == 0 && m.degree() < degree).map(line).collect()
        };
        let lines = (0..variables).map(along).collect();
        Self { degree, monomials, lines }
    }

    /// The degree.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The monomials, ascending.
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// The points, as one vector for each coordinate, given one more than the degree of distinct nodes for each.
    pub fn points(&self, nodes: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let axis = |j: usize| self.monomials.iter().map(|m| nodes[j][m[j] as usize]).collect();
        (0..self.lines.len()).map(axis).collect()
    }

    /// Turns values at the [`points`](Self::points) into coefficients on the monomials.
    ///
    /// `values` has a run for each point, which holds the values there of any number of polynomials.
    pub fn interpolate(&self, field: Field, nodes: &[Vec<f64>], values: &mut [f64]) {
        for (lines, nodes) in self.lines.iter().zip(nodes) {
            self.transform(field, lines, &field.divided_differences(nodes), values);
        }
        for (lines, nodes) in self.lines.iter().zip(nodes) {
            self.transform(field, lines, &field.newton_basis(nodes).transpose(), values);
        }
    }

    /// Multiplies each line, as a row, by `change`.
    fn transform(&self, field: Field, lines: &[Vec<usize>], change: &Matrix, values: &mut [f64]) {
        let width = values.len() / self.monomials.len();
        for group in lines.chunks(COLUMNS.div_ceil(width)) {
            let length = group[0].len();
            let mut rows = Matrix::zeros(group.len() * width, length);
            // The places of the kth points of those lines that are long enough.
            let places = |k: usize| group.iter().map_while(move |line| Some(line.get(k)? * width));
            for k in 0..length {
                let runs = rows.column_mut(k).chunks_exact_mut(width).zip(places(k));
                runs.for_each(|(run, at)| copy(run, &values[at..][..width]));
            }
            let rows = rows.multiply(&change.block(0..length, 0..length), field);
            for k in 0..length {
                let runs = rows.column(k).chunks_exact(width).zip(places(k));
                runs.for_each(|(run, at)| copy(&mut values[at..][..width], run));
            }
        }
    }
}

/// A single value is not worth a call to the system's copying.
#[inline(always)]
fn copy(target: &mut [f64], source: &[f64]) {
    match (target, source) {
        ([only], [value]) => *only = *value,
        (target, source) => target.copy_from_slice(source),
    }
}
