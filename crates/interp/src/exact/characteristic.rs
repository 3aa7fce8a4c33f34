//! The characteristic polynomial c(z, x, y) = det(z - B_0 - x B_1 - y B_2), without evaluating it anywhere.
//!
//! The vector w = adj(z - B) v satisfies (z - B) w = c v. Compare the coefficients of x^i y^j:
//!
//! ```text
//! (z - B_0) w_ij - c_ij v = B_1 w_(i-1)j + B_2 w_i(j-1)
//! ```
//!
//! In the basis v, B_0 v, B_0^2 v, ... the left side is division with remainder by c_00, and Horner's
//! rule gives w_ij and c_ij. So all the work is one matrix product for each degree: D^5 / 3
//! multiplications for size D, where a determinant at each point of a grid would take D^6 / 18.

use implicitize_algebra::Stop;
use implicitize_algebra::modular::{Field, Matrix, vectorized};

use super::solver::Trial;

/// The entries of one product. They stay in the second cache until Horner's rule has used them.
const PRODUCT_ENTRIES: usize = 24_000;

/// For each power k of z, the coefficients of x^i y^j in row i and column j.
///
/// `matrices` are B_0, B_1 and, unless y is absent, B_2. `None` unless the polynomial is seen to be squarefree.
pub(super) fn characteristic(
    trial: &mut Trial,
    matrices: &[Matrix],
) -> Result<Option<Vec<Matrix>>, Stop> {
    let (field, size) = (trial.field, matrices[0].rows());
    // Expanding about a random point keeps B_0 away from the singular points.
    let centre = field.random_vector(2, &mut trial.random);
    let mut base = matrices[0].clone();
    for (matrix, &offset) in matrices[1..].iter().zip(&centre) {
        (0..size).for_each(|j| field.add_multiple(base.column_mut(j), offset, matrix.column(j)));
    }
    let start = field.random_vector(size, &mut trial.random);
    let companion = Companion::new(field, &base, &matrices[1..], start);
    let Some(companion) = companion.filter(|found| field.is_squarefree(&found.polynomial)) else {
        return Ok(None);
    };

    let has_y = matrices.len() == 3;
    let table = |k: usize| Matrix::zeros(size - k + 1, if has_y { size - k + 1 } else { 1 });
    let mut tables: Vec<Matrix> = (0..=size).map(table).collect();
    tables.iter_mut().zip(&companion.polynomial).for_each(|(table, &value)| table[(0, 0)] = value);
    let (mut adjugate, mut next) = (companion.first(), Adjugate::default());
    for degree in 1..=size {
        trial.control.checkpoint()?;
        let coefficients = companion.raise(&adjugate, &mut next);
        for (j, coefficients) in coefficients.chunks(size).enumerate() {
            let tables = tables[..adjugate.powers].iter_mut().zip(coefficients);
            tables.for_each(|(table, &value)| table[(degree - j, j)] = value);
        }
        std::mem::swap(&mut adjugate, &mut next);
    }
    let [in_x, in_y] = [0, 1].map(|i| shifted_powers(field, centre[i], size));
    let unshift = |table: &Matrix| {
        let left = in_x.block(0..table.rows(), 0..table.rows());
        let right = in_y.block(0..table.columns(), 0..table.columns()).transpose();
        left.multiply(table, field).multiply(&right, field)
    };
    Ok(Some(tables.iter().map(unshift).collect()))
}

/// Column k holds the coefficients of (x - `centre`)^k.
fn shifted_powers(field: Field, centre: f64, degree: usize) -> Matrix {
    field.newton_basis(&vec![centre; degree + 1])
}

/// The coefficients in z of the vectors w_ij of one degree i + j.
///
/// They stand side by side, by the power of z and within that by j. If there is a y, a zero vector
/// stands before each power and at the end, so that w_i(j-1) is always just before w_(i-1)j.
#[derive(Default)]
struct Adjugate {
    entries: Vec<f64>,
    powers: usize,
    /// The vectors for each power, the zero one included: as many as the next degree has.
    stride: usize,
}

/// The pencil in the basis that makes B_0 a companion matrix.
struct Companion {
    field: Field,
    /// c_00, the constant first.
    polynomial: Vec<f64>,
    /// B_2, unless y is absent, and B_1, side by side.
    others: Matrix,
}

impl Companion {
    /// `None` if `start` is not a cyclic vector of `base`.
    fn new(field: Field, base: &Matrix, others: &[Matrix], start: Vec<f64>) -> Option<Self> {
        let size = base.rows();
        let first = Matrix::from_columns(size, [start]);
        let krylov: Vec<_> = std::iter::successors(Some(first), |v| Some(base.multiply(v, field)))
            .take(size + 1)
            .collect();
        let mut system = Matrix::from_columns(size, krylov.iter().map(|vector| vector.column(0)));
        let basis = system.block(0..size, 0..size);
        others.iter().rev().for_each(|other| system.append(&other.multiply(&basis, field)));
        let solved = system.eliminate_square(field)?;
        let others = Matrix::from_fn(size, others.len() * size, |i, j| -solved[(i, 1 + j)]);
        Some(Self { field, polynomial: [solved.column(0), &[1.0]].concat(), others })
    }

    /// The size of the matrices, and the number of zero vectors before each power.
    fn shape(&self) -> (usize, usize) {
        (self.others.rows(), self.others.columns() / self.others.rows() - 1)
    }

    /// w_00, whose coefficient of z^k is the quotient of c_00 by z^(k + 1).
    fn first(&self) -> Adjugate {
        let (size, zeros) = self.shape();
        let (stride, mut entries) = (1 + zeros, vec![0.0; (size * (1 + zeros) + zeros) * size]);
        for k in 0..size {
            let quotient = &self.polynomial[k + 1..];
            entries[(k * stride + zeros) * size..][..quotient.len()].copy_from_slice(quotient);
        }
        Adjugate { entries, powers: size, stride }
    }

    /// Makes `next` the vectors of the next degree, and gives the coefficients of each c_ij in turn.
    ///
    /// With R the right side, u_(k-1) = B_0 u_k + R_k ends at u_(-1) = -c, and w_k = u_k + c div z^(k + 1).
    fn raise(&self, current: &Adjugate, next: &mut Adjugate) -> Vec<f64> {
        let (field, (size, zeros), powers) = (self.field, self.shape(), current.powers);
        let (width, gap) = (current.stride * size, zeros * size);
        (next.powers, next.stride) = (powers - 1, current.stride + zeros);
        // This has room for u_(powers - 1) too, which is zero.
        next.entries.resize(powers * (gap + width), 0.0);
        next.entries[(powers - 1) * (gap + width)..].fill(0.0);
        let together = (PRODUCT_ENTRIES / width).clamp(1, powers);
        let (mut sides, mut last) = (vec![0.0; together * width], vec![0.0; width]);
        for low in (0..powers).step_by(together).rev() {
            let sides = &mut sides[..together.min(powers - low) * width];
            self.others.multiply_windows(&current.entries[low * width..], size, sides, field);
            for (k, side) in (low..powers).zip(sides.chunks(width)).rev() {
                let (lower, upper) = next.entries.split_at_mut(k * (gap + width));
                upper[..gap].fill(0.0);
                let start = lower.len().checked_sub(width);
                let target = start.map_or(&mut last[..], |start| &mut lower[start..]);
                self.horner_step(target, &upper[gap..][..width], side);
            }
        }
        field.scale_all(&mut last, -1.0);
        for (k, vectors) in next.entries.chunks_mut(gap + width).take(powers - 1).enumerate() {
            for (vector, own) in vectors[gap..].chunks_mut(size).zip(last.chunks(size)) {
                field.add_multiple(vector, 1.0, &own[k + 1..powers]);
            }
        }
        last
    }

    /// Sets each of `targets` to B_0 times its vector, plus its side.
    fn horner_step(&self, targets: &mut [f64], vectors: &[f64], sides: &[f64]) {
        let (field, size) = (self.field, self.others.rows());
        let polynomial = &self.polynomial[..size];
        vectorized(
            #[inline(always)]
            || {
                let inputs = vectors.chunks_exact(size).zip(sides.chunks_exact(size));
                for (target, (vector, side)) in targets.chunks_exact_mut(size).zip(inputs) {
                    let top = vector[size - 1];
                    target[0] = field.reduce(side[0] - top * polynomial[0]);
                    let terms = vector.iter().zip(&side[1..]).zip(&polynomial[1..]);
                    for (entry, ((lower, side), own)) in target[1..].iter_mut().zip(terms) {
                        *entry = field.reduce(lower + side - top * own);
                    }
                }
            },
        );
    }
}
