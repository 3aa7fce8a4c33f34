//! Where the rank of a syzygy matrix drops along a line.
//!
//! On the line the matrix is a pencil A + t B with at least as many columns as rows. Random
//! combinations of the columns make it square, and its determinant a multiple of the gcd of the minors.

use implicitize_algebra::float::{self, norm};
use implicitize_algebra::{Control, Integer, Polynomial, Random, Rational};
use implicitize_syzygy::{FloatMatrix, SyzygyMatrix};
use itertools::Itertools;
use rand::RngExt;

use super::{nearest_t, on_line};
use crate::solve::common_factor;
use crate::tolerance::{CLUSTER, FARTHEST_ROOT, RANK};

/// Square pencils whose determinants' gcd is taken.
const COMPRESSIONS: usize = 3;

type Table = Vec<Vec<Integer>>;

#[derive(Debug)]
pub(crate) struct Pencil {
    pub(super) matrix: SyzygyMatrix,
    /// Square compressions, each as the coefficient of every coordinate and then the constant part.
    squares: Vec<Vec<Table>>,
}

fn random_integers(count: usize, random: &mut Random) -> Vec<Integer> {
    (0..count).map(|_| Integer::from(random.random_range(-1_000_000..=1_000_000))).collect()
}

/// The sum of products of two lists.
fn dot<'a>(a: impl IntoIterator<Item = &'a Integer>, b: &[Integer]) -> Integer {
    a.into_iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Bareiss's elimination, in which every division is exact.
fn determinant(mut rows: Table) -> Integer {
    let (mut previous, mut sign) = (Integer::from(1), 1);
    while let Some(column) = rows.len().checked_sub(1) {
        let Some(found) = rows.iter().rposition(|row| row[column] != 0) else {
            return Integer::new();
        };
        sign *= if found == column { 1 } else { -1 };
        let mut pivot = rows.swap_remove(found);
        for row in &mut rows {
            let factor = row.swap_remove(column);
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry *= &pivot[column];
                *entry -= &factor * above;
                entry.div_exact_mut(&previous);
            }
        }
        previous = pivot.swap_remove(column);
    }
    previous * sign
}

/// A multiple of the polynomial with these values at 0, 1, 2, ..., from its forward differences.
fn through(mut values: Vec<Integer>) -> Polynomial {
    let (mut sum, mut binomial) = (Polynomial::<Rational>::zero(1), Polynomial::one(1));
    for order in 0..values.len() as i32 {
        sum = sum + binomial.scale(&Rational::from(&values[0]));
        binomial =
            binomial * Polynomial::univariate([-order, 1].map(|c| Rational::from((c, order + 1))));
        values = values.iter().tuple_windows().map(|(a, b)| Integer::from(b - a)).collect();
    }
    sum.normalized()
}

impl Pencil {
    pub(super) fn new(matrix: SyzygyMatrix, control: &Control) -> Self {
        let (parts, mut random) = (matrix.pencil(), control.random(1));
        let mut compress = || {
            let mixes = (0..matrix.rows())
                .map(|_| random_integers(matrix.columns(), &mut random))
                .collect_vec();
            let mixed = |row: &Vec<Integer>| mixes.iter().map(|mix| dot(row, mix)).collect();
            parts.iter().map(|part| part.iter().map(mixed).collect()).collect()
        };
        let squares = if matrix.rows() == matrix.columns() {
            vec![parts.clone()]
        } else {
            (0..COMPRESSIONS).map(|_| compress()).collect()
        };
        Self { matrix, squares }
    }

    /// The gcd of the largest minors along the line with these numerators and denominator.
    pub(super) fn along(&self, line: &[Polynomial]) -> Polynomial {
        let size = self.matrix.rows();
        let points = (0..=size)
            .map(|t| line.iter().map(|form| form.evaluate(&[t.into()])).collect_vec())
            .collect_vec();
        let determinants = self.squares.iter().map(|parts| {
            let entry = |point: &[Integer], i: usize, j: usize| {
                dot(parts.iter().map(|part| &part[i][j]), point)
            };
            let at = |point: &Vec<Integer>| {
                (0..size).map(|i| (0..size).map(|j| entry(point, i, j)).collect()).collect()
            };
            through(points.iter().map(at).map(determinant).collect())
        });
        common_factor(&determinants.collect_vec())
    }
}

/// The singular value below which a floating matrix has lost rank, for a tolerance in distance.
pub(super) fn threshold(matrix: &FloatMatrix, tolerance: f64) -> f64 {
    (tolerance / matrix.scale()).max(RANK)
}

/// The real eigenvalues of a floating matrix along a line, with their multiplicities.
pub(super) fn eigenvalues(
    matrix: &FloatMatrix,
    origin: &[f64],
    direction: &[f64],
) -> Option<Vec<(f64, u32)>> {
    // Starting beside the object, with its size as the step, balances the pencil.
    let (middle, unit) =
        (nearest_t(origin, direction, matrix.center()), matrix.scale() / norm(direction));
    let mut random = Control::new().random(2);
    let mix = float::Matrix::from_fn(matrix.columns(), matrix.rows(), |_, _| {
        random.random_range(-1.0..1.0)
    });
    let step = matrix.along(&direction.iter().map(|d| -d * unit).collect_vec());
    let pairs = matrix
        .evaluate(&on_line(origin, direction, middle))
        .multiply(&mix)
        .generalized_eigenvalues(&step.multiply(&mix))?;
    let values = pairs
        .into_iter()
        .map(|(top, bottom)| top / bottom)
        .filter(|z| z.im.abs() <= CLUSTER && z.re.abs() < FARTHEST_ROOT);
    let values = values.map(|z| z.re).sorted_by(f64::total_cmp).collect_vec();
    let clusters = values.chunk_by(|a, b| b - a <= CLUSTER);
    Some(
        clusters
            .map(|same| {
                (middle + unit * same.iter().sum::<f64>() / same.len() as f64, same.len() as u32)
            })
            .collect(),
    )
}
