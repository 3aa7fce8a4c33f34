//! F4's linear algebra. Several rows are reduced at once, one in each lane of a vector, so that a
//! sparse pivot row is read once for all of them.

use implicitize_algebra::modular::vectorized;
use rayon::prelude::*;

use crate::Modulus;
use crate::matrix::{Halt, Limits, Matrix, NONE, Row};
use crate::packed::Packed;

/// Rows reduced at once: their sums in one column fill a cache line.
const LANES: usize = 8;
/// Batches of rows reduced side by side. It is fixed, so that the work counted is the same on any machine.
const WAVE: usize = 8;
/// A matrix with fewer entries is reduced sooner than a thread wakes.
const PARALLEL_ENTRIES: usize = 20_000;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Sums([u64; LANES]);

/// A sparse row: columns ascending, and their residues.
#[derive(Clone, Default)]
struct Vector {
    columns: Vec<u32>,
    coefficients: Vec<u32>,
}

type View<'a> = (&'a [u32], &'a [u32]);

impl Vector {
    fn view(&self) -> View<'_> {
        (&self.columns, &self.coefficients)
    }

    fn push(&mut self, column: u32, coefficient: u32) {
        if coefficient != 0 {
            self.columns.push(column);
            self.coefficients.push(coefficient);
        }
    }

    /// Cancels the entry at the first column of the monic `pivot`.
    fn eliminate(&mut self, pivot: &Self, modulus: Modulus) {
        let Ok(place) = self.columns.binary_search(&pivot.columns[0]) else { return };
        let factor = modulus.negate(self.coefficients[place]);
        let old = std::mem::take(self);
        let mut own = old.columns.into_iter().zip(old.coefficients).peekable();
        for (&column, &coefficient) in pivot.columns.iter().zip(&pivot.coefficients) {
            while let Some((earlier, value)) = own.next_if(|entry| entry.0 < column) {
                self.push(earlier, value);
            }
            let value = own.next_if(|entry| entry.0 == column).map_or(0, |entry| entry.1);
            self.push(column, modulus.add(value, modulus.mul(factor, coefficient)));
        }
        own.for_each(|(column, value)| self.push(column, value));
    }
}

/// A closed matrix, and the pivot rows found in it so far.
pub(crate) struct Reduction<'a> {
    matrix: &'a Matrix<'a>,
    modulus: Modulus,
    found: Vec<Vector>,
    /// For each column, the found row that leads there.
    leaders: Vec<u32>,
    pub(crate) work: u64,
}

impl<'a> Reduction<'a> {
    pub(crate) fn new(matrix: &'a Matrix<'a>, modulus: Modulus) -> Self {
        let leaders = vec![NONE; matrix.pivots.len()];
        Self { matrix, modulus, found: Vec::new(), leaders, work: matrix.work() }
    }

    fn view(&self, row: Row<'a>) -> View<'a> {
        (&self.matrix.entries[row.start..][..row.coefficients.len()], row.coefficients)
    }

    /// The remainders of at most `LANES` rows by all the pivots, and the work done. `sums` stays zero.
    fn sweep(&self, rows: &[View<'_>], sums: &mut Vec<Sums>) -> (Vec<Vector>, u64) {
        sums.resize(self.leaders.len(), Sums::default());
        for (lane, (columns, coefficients)) in rows.iter().enumerate() {
            columns
                .iter()
                .zip(*coefficients)
                .for_each(|(&j, &c)| sums[j as usize].0[lane] = c.into());
        }
        let first =
            rows.iter().filter_map(|row| row.0.first()).min().map_or(sums.len(), |&j| j as usize);
        let (modulus, sums) = (self.modulus, &mut sums[..]);
        let square = u64::from(modulus.prime()).pow(2);
        // A sum takes at most one product for each column.
        let may_overflow = square.checked_mul(sums.len() as u64 + 1).is_none();
        let (mut remainders, mut work) = (vec![Vector::default(); rows.len()], sums.len() - first);
        vectorized(
            #[inline(always)]
            || {
                for column in first..sums.len() {
                    if sums[column].0.iter().fold(0, |all, sum| all | sum) == 0 {
                        continue;
                    }
                    let mut values = [0; LANES];
                    for (value, sum) in values.iter_mut().zip(std::mem::take(&mut sums[column]).0) {
                        *value = modulus.reduce(sum);
                    }
                    let pivot = match (self.matrix.pivots[column], self.leaders[column]) {
                        _ if values == [0; LANES] => continue,
                        (Some(row), _) => self.view(row),
                        (None, NONE) => {
                            remainders
                                .iter_mut()
                                .zip(values)
                                .for_each(|(r, v)| r.push(column as u32, v));
                            continue;
                        }
                        (None, index) => self.found[index as usize].view(),
                    };
                    work += pivot.0.len() + LANES;
                    values.iter_mut().for_each(|value| *value = modulus.negate(*value));
                    if may_overflow {
                        add_multiples(sums, pivot, values, |sum| sum.min(sum.wrapping_sub(square)));
                    } else {
                        add_multiples(sums, pivot, values, |sum| sum);
                    }
                }
            },
        );
        (remainders, work as u64)
    }

    /// The remainders of any number of rows.
    fn sweep_all(&self, rows: &[View<'_>], sums: &mut Vec<Sums>) -> (Vec<Vector>, u64) {
        let batches: Vec<_> = if self.matrix.entries.len() < PARALLEL_ENTRIES || rows.len() <= LANES
        {
            rows.chunks(LANES).map(|batch| self.sweep(batch, sums)).collect()
        } else {
            let sweep = |sums: &mut Vec<Sums>, batch| self.sweep(batch, sums);
            rows.par_chunks(LANES).with_min_len(2).map_init(Vec::new, sweep).collect()
        };
        let work = batches.iter().map(|batch| batch.1).sum();
        (batches.into_iter().flat_map(|batch| batch.0).collect(), work)
    }

    fn check(&self, limits: Limits<'_>) -> Result<(), Halt> {
        let entries: usize = self.found.iter().map(|row| row.columns.len()).sum();
        limits.check(self.work, self.matrix.bytes() + 48 * entries)
    }

    /// The remainder of each row.
    pub(crate) fn remainders(self, limits: Limits<'_>) -> Result<Vec<Packed>, Halt> {
        let (mut all, mut sums) = (Vec::new(), Vec::new());
        for wave in self.matrix.rows.chunks(LANES * WAVE) {
            self.check(limits)?;
            let rows: Vec<_> = wave.iter().map(|&row| self.view(row)).collect();
            let remainders = self.sweep_all(&rows, &mut sums).0.into_iter();
            all.extend(remainders.map(|r| self.matrix.polynomial(&r.columns, r.coefficients)));
        }
        Ok(all)
    }

    /// The new rows of the reduced echelon form, each with the number of the row that first gave it.
    ///
    /// Once there are `expected` of them, the other rows are taken to give none.
    pub(crate) fn echelon(
        &mut self,
        expected: usize,
        limits: Limits<'_>,
    ) -> Result<Vec<(usize, Packed)>, Halt> {
        let (mut origins, mut sums) = (Vec::new(), Vec::new());
        for (wave, start) in self.matrix.rows.chunks(LANES * WAVE).zip((0..).step_by(LANES * WAVE))
        {
            if self.found.len() >= expected {
                break;
            }
            self.check(limits)?;
            let rows: Vec<_> = wave.iter().map(|&row| self.view(row)).collect();
            let (remainders, work) = self.sweep_all(&rows, &mut sums);
            self.work += work;
            let left: Vec<_> =
                (start..).zip(remainders).filter(|(_, r)| !r.columns.is_empty()).collect();
            for batch in left.chunks(LANES) {
                let rows: Vec<_> = batch.iter().map(|(_, row)| row.view()).collect();
                let (remainders, work) = self.sweep(&rows, &mut sums);
                self.work += work;
                let before = self.found.len();
                for (&(origin, _), row) in batch.iter().zip(remainders) {
                    origins.extend(self.insert(row, before).then_some(origin));
                }
            }
        }
        let tails: Vec<_> =
            self.found.iter().map(|r| (&r.columns[1..], &r.coefficients[1..])).collect();
        let (tails, work) = self.sweep_all(&tails, &mut sums);
        self.work += work;
        let polynomials = self.found.iter().zip(tails).map(|(row, mut tail)| {
            tail.columns.insert(0, row.columns[0]);
            tail.coefficients.insert(0, 1);
            self.matrix.polynomial(&tail.columns, tail.coefficients)
        });
        Ok(origins.into_iter().zip(polynomials).collect())
    }

    /// Makes a pivot of a row that all but the found rows from `fresh` on have reduced; false if none is left.
    fn insert(&mut self, mut row: Vector, fresh: usize) -> bool {
        for pivot in &self.found[fresh..] {
            row.eliminate(pivot, self.modulus);
            self.work += 2 * row.columns.len() as u64;
        }
        let Some(&lead) = row.coefficients.first() else { return false };
        let inverse = self.modulus.inverse(lead);
        row.coefficients.iter_mut().for_each(|c| *c = self.modulus.mul(*c, inverse));
        self.leaders[row.columns[0] as usize] = self.found.len() as u32;
        self.found.push(row);
        true
    }
}

/// Adds to each lane its multiple of the pivot row, less that row's first entry.
#[inline(always)]
fn add_multiples(
    sums: &mut [Sums],
    pivot: View<'_>,
    factors: [u32; LANES],
    bound: impl Fn(u64) -> u64,
) {
    for (&column, &coefficient) in pivot.0[1..].iter().zip(&pivot.1[1..]) {
        let mut lanes = sums[column as usize].0;
        for lane in 0..LANES {
            lanes[lane] =
                bound(lanes[lane].wrapping_add(u64::from(factors[lane]) * u64::from(coefficient)));
        }
        sums[column as usize].0 = lanes;
    }
}
