//! Dense kernels modulo any prime below 2^31.

use implicitize_algebra::modular::{Field, Matrix, vectorized};
use implicitize_algebra::{Control, Stop};
use implicitize_ideal::Modulus;

use super::extension::Residues;

/// Columns updated together, so that each pivot's multipliers are read from memory once for them all.
const PANEL: usize = 16;

/// A vector of a kernel: its nonzero entries by descending position, the first being 1.
pub(super) type Relation = Vec<(u32, u32)>;

/// The kernel's reduced echelon basis: for each column that depends on earlier ones, how it does.
///
/// `field` is the modulus as a [`Field`], whose elimination is several times faster, if it is one.
pub(super) fn kernel(
    matrix: Matrix,
    modulus: Modulus,
    field: Option<Field>,
    control: &Control,
) -> Result<Vec<Relation>, Stop> {
    let Some(field) = field else { return wide_kernel(matrix, modulus, control) };
    let echelon = matrix.echelon_with(field, control)?;
    if echelon.dependent_columns().is_empty() {
        return Ok(Vec::new());
    }
    let kernel = echelon.kernel();
    let relation = |j| {
        let entries = kernel.column(j).iter().enumerate().rev().filter(|(_, c)| **c != 0.0);
        entries.map(|(i, &c)| (i as u32, field.to_u32(c))).collect()
    };
    Ok((0..kernel.columns()).map(relation).collect())
}

/// Subtracts a multiple of `others`. Sums are left unreduced: each step adds under 2^31 to them.
fn subtract(residues: Residues, values: &mut [f64], factor: f64, others: &[f64]) {
    vectorized(
        #[inline(always)]
        move || {
            for (value, &other) in values.iter_mut().zip(others) {
                *value -= residues.product::<true>(factor, other);
            }
        },
    );
}

/// A column's pivot, and the column: U down to the pivot's row, and L below it.
struct Pivot {
    position: u32,
    inverse: f64,
    column: Vec<f64>,
}

fn wide_kernel(matrix: Matrix, modulus: Modulus, control: &Control) -> Result<Vec<Relation>, Stop> {
    let residues = Residues::new(modulus);
    let times = |a, b| residues.reduce(residues.product::<true>(a, b));
    let update = |column: &mut [f64], row: usize, pivot: &Pivot| {
        let (top, rest) = column.split_at_mut(row + 1);
        top[row] = residues.reduce(top[row]);
        if top[row] != 0.0 {
            subtract(residues, rest, top[row], &pivot.column[row + 1..]);
        }
    };
    let (mut pivots, mut relations) = (Vec::<Pivot>::new(), Vec::new());
    let mut rows: Vec<usize> = (0..matrix.rows()).collect();
    for start in (0..matrix.columns()).step_by(PANEL) {
        control.checkpoint()?;
        let load = |j| rows.iter().map(|&i| matrix[(i, j)]).collect::<Vec<_>>();
        let mut panel: Vec<_> =
            (start..matrix.columns().min(start + PANEL)).rev().map(load).collect();
        for (row, pivot) in pivots.iter().enumerate() {
            panel.iter_mut().for_each(|column| update(column, row, pivot));
        }
        for position in start as u32.. {
            let (Some(mut column), rank) = (panel.pop(), pivots.len()) else { break };
            column[rank..].iter_mut().for_each(|entry| *entry = residues.reduce(*entry));
            let Some(row) = (rank..column.len()).find(|&i| column[i] != 0.0) else {
                let mut relation = vec![(position, 1)];
                for (i, pivot) in pivots.iter().enumerate().rev() {
                    let value = times(residues.reduce(column[i]), pivot.inverse);
                    if value != 0.0 {
                        subtract(residues, &mut column[..i], value, &pivot.column);
                        relation.push((pivot.position, residues.to_u32(-value)));
                    }
                }
                relations.push(relation);
                continue;
            };
            rows.swap(rank, row);
            let others = pivots.iter_mut().map(|pivot| &mut pivot.column).chain(&mut panel);
            others.chain([&mut column]).for_each(|column| column.swap(rank, row));
            let inverse = residues.reduce(modulus.inverse(residues.to_u32(column[rank])).into());
            column[rank + 1..].iter_mut().for_each(|entry| *entry = times(*entry, inverse));
            let pivot = Pivot { position, inverse, column };
            panel.iter_mut().for_each(|column| update(column, rank, &pivot));
            pivots.push(pivot);
        }
    }
    Ok(relations)
}
