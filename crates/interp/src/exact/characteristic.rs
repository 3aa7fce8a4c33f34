//! The characteristic polynomial c(z, x, y) = det(z - B_0 - x B_1 - y B_2), without evaluating it anywhere.
//!
//! The vector w = adj(z - B) v satisfies (z - B) w = c v. Compare the coefficients of x^i y^j:
//!
//! ```text
//! (z - B_0) w_ij - c_ij v = B_1 w_(i-1)j + B_2 w_i(j-1)
//! ```
//!
//! In the basis v, B_0 v, B_0^2 v, ... the left side is division with remainder by c_00, which gives
//! w_ij and c_ij. So all the work is one matrix product for each degree: D^5 / 3 multiplications for
//! size D, where a determinant at each point of a grid would take D^6 / 18.

use implicitize_algebra::Stop;
use implicitize_algebra::modular::{Field, Matrix};

use super::solver::Trial;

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
    let mut adjugate = companion.adjugate(&[1.0], &Matrix::zeros(size, size), 1, size);
    for degree in 1..=size {
        trial.control.checkpoint()?;
        let (lanes, powers) = (if has_y { degree + 1 } else { 1 }, size - degree + 1);
        let right_side = companion.right_side(&adjugate, lanes, powers);
        let mut quotients = vec![0.0; lanes * (powers - 1)];
        for (j, dividend) in dividends(&right_side, lanes).into_iter().enumerate() {
            let (quotient, remainder) = field.divide(dividend, &companion.polynomial);
            quotients
                .iter_mut()
                .skip(j)
                .step_by(lanes)
                .zip(quotient)
                .for_each(|(entry, q)| *entry = -q);
            tables[..powers]
                .iter_mut()
                .zip(remainder)
                .for_each(|(table, r)| table[(degree - j, j)] = r);
        }
        adjugate = companion.adjugate(&quotients, &right_side, lanes, powers - 1);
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

/// For each lane, the sum of z^r times component r.
fn dividends(vectors: &Matrix, lanes: usize) -> Vec<Vec<f64>> {
    let mut sums = vec![0.0; vectors.rows() + (vectors.columns() - 1) * lanes];
    for r in 0..vectors.columns() {
        sums[r * lanes..].iter_mut().zip(vectors.column(r)).for_each(|(sum, entry)| *sum += entry);
    }
    (0..lanes).map(|lane| sums.iter().skip(lane).step_by(lanes).copied().collect()).collect()
}

/// The pencil in the basis that makes B_0 a companion matrix.
///
/// The vectors w_ij of one degree are kept as one matrix, with a column for each component and a
/// row for each power of z and, within that, each j, called a lane.
struct Companion {
    field: Field,
    /// c_00, the constant first.
    polynomial: Vec<f64>,
    /// The transposes of -B_1 and -B_2, stacked.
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
        others.iter().for_each(|other| system.append(&other.multiply(&basis, field)));
        let solved = system.eliminate_square(field)?;
        let entry = |i: usize, j| solved[(j, 1 + i)];
        let others = Matrix::from_fn(others.len() * size, size, entry);
        Some(Self { field, polynomial: [solved.column(0), &[1.0]].concat(), others })
    }

    /// Minus the right sides for the next degree, which has `lanes` lanes.
    fn right_side(&self, adjugate: &Matrix, lanes: usize, powers: usize) -> Matrix {
        let (size, earlier_lanes) = (adjugate.columns(), adjugate.rows() / powers);
        if earlier_lanes == lanes {
            return adjugate.multiply(&self.others, self.field);
        }
        // Multiplying by x keeps the lane, and multiplying by y moves to the next.
        let mut spread = Matrix::zeros(lanes * powers, 2 * size);
        for column in 0..2 * size {
            let target = &mut spread.column_mut(column)[column / size..];
            for (to, from) in
                target.chunks_mut(lanes).zip(adjugate.column(column % size).chunks(earlier_lanes))
            {
                to[..earlier_lanes].copy_from_slice(from);
            }
        }
        spread.multiply(&self.others, self.field)
    }

    /// The vectors with last components `last`, from w_(r-1) = z w_r + c_r `last` + `right_side`_r.
    fn adjugate(&self, last: &[f64], right_side: &Matrix, lanes: usize, powers: usize) -> Matrix {
        let (size, rows) = (right_side.columns(), lanes * powers);
        let mut vectors = Matrix::zeros(rows, size);
        let mut component = last.to_vec();
        component.resize(rows + lanes, 0.0);
        for r in (0..size).rev() {
            vectors.column_mut(r).copy_from_slice(&component[..rows]);
            component.copy_within(..rows, lanes);
            component[..lanes].fill(0.0);
            component.iter_mut().zip(right_side.column(r)).for_each(|(entry, side)| *entry += side);
            self.field.add_multiple(&mut component, self.polynomial[r], last);
        }
        vectors
    }
}
