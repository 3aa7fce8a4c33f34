//! The squared distance from the origin over a cell, as a quotient |D|² / w² in Bernstein form.
//!
//! The quotient lies between the quotients of the coefficients. Where it equals c, its critical points
//! are those of H = |D|² - c w², whose derivatives the differences of H's coefficients bound.

use smallvec::{SmallVec, smallvec};

use super::bernstein;
use super::curve::binomials;
use super::subdivision::{Cell, range};

pub(super) struct Squares {
    degrees: [usize; 2],
    /// The coefficients of |D|² and of w², row by row.
    entries: SmallVec<[[f64; 2]; 64]>,
}

/// The bounds on H's differences over a cell.
pub(super) struct Differences {
    /// The first differences in each parameter.
    pub(super) slopes: [[f64; 2]; 2],
    /// The second differences in each parameter.
    pub(super) bends: [[f64; 2]; 2],
    pub(super) twist: [f64; 2],
}

impl Squares {
    pub(super) fn new(cell: &Cell, is_polynomial: bool) -> Self {
        let degrees = cell.degrees.map(|degree| 2 * degree);
        let (columns, [down, across]) = (degrees[1] + 1, cell.degrees.map(binomials));
        let mut terms: SmallVec<[(usize, [f64; 4]); 16]> = SmallVec::new();
        for (i, row) in cell.points.chunks_exact(across.len()).enumerate() {
            for (j, &[x, y, z, w]) in row.iter().enumerate() {
                let factor = down[i] * across[j];
                terms.push((i * columns + j, [x * factor, y * factor, z * factor, w * factor]));
            }
        }
        let mut entries: SmallVec<[[f64; 2]; 64]> = smallvec![[0.0; 2]; (degrees[0] + 1) * columns];
        let (sums, terms) = (&mut entries[..], &terms[..]);
        for (index, &(place, a)) in terms.iter().enumerate() {
            let mut add = |other: usize, b: &[f64; 4], times: f64| {
                let sum = &mut sums[place + other];
                sum[0] += times * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
                sum[1] += times * a[3] * b[3];
            };
            add(place, &a, 1.0);
            terms[..index].iter().for_each(|(other, b)| add(*other, b, 2.0));
        }
        let [down, across] = degrees.map(binomials);
        for (row, height) in sums.chunks_exact_mut(columns).zip(down) {
            for ([top, bottom], width) in row.iter_mut().zip(&across) {
                *top /= height * width;
                *bottom = if is_polynomial { 1.0 } else { *bottom / (height * width) };
            }
        }
        Self { degrees, entries }
    }

    /// Bounds on the squared distance.
    pub(super) fn levels(&self) -> [f64; 2] {
        range(self.entries.iter().map(|[top, bottom]| top / bottom))
    }

    /// Bounds on the distance, up to rounding.
    pub(super) fn distances(&self) -> [f64; 2] {
        self.levels().map(|level| level.max(0.0).sqrt())
    }

    /// Bounds that hold for c anywhere between these levels.
    pub(super) fn differences(&self, levels: &[f64]) -> Differences {
        let nothing = range(std::iter::empty());
        let mut all = Differences { slopes: [nothing; 2], bends: [nothing; 2], twist: nothing };
        let widen = |[low, high]: &mut [f64; 2], x: f64| {
            *low = if x < *low { x } else { *low };
            *high = if x > *high { x } else { *high };
        };
        let ([rows, last], columns) = (self.degrees, self.degrees[1] + 1);
        let entries = &self.entries[..];
        for level in levels {
            let h = |index: usize| entries[index][0] - level * entries[index][1];
            for i in 0..=rows {
                for j in 0..=last {
                    let (at, here) = (i * columns + j, h(i * columns + j));
                    for (k, stride, place) in [(0, columns, i), (1, 1, j)] {
                        if place > 0 {
                            widen(&mut all.slopes[k], here - h(at - stride));
                        }
                        if place > 1 {
                            widen(
                                &mut all.bends[k],
                                here - 2.0 * h(at - stride) + h(at - 2 * stride),
                            );
                        }
                    }
                    if i > 0 && j > 0 {
                        widen(
                            &mut all.twist,
                            here - h(at - 1) - h(at - columns) + h(at - columns - 1),
                        );
                    }
                }
            }
        }
        all
    }

    /// About the least second difference of H in any direction, if that is proved positive in spite
    /// of the `noise` in each difference. H is then strictly convex.
    pub(super) fn convexity(&self, differences: &Differences, noise: f64) -> Option<f64> {
        let ([m, n], Differences { bends, twist, .. }) =
            (self.degrees.map(|d| d as f64), differences);
        let [uu, vv] = bends.map(|[least, _]| least - noise);
        let uv = twist[1].max(-twist[0]) + noise;
        let determinant = uu * vv - m * n / ((m - 1.0) * (n - 1.0)) * uv * uv;
        (uu > 0.0 && determinant > 0.0).then(|| determinant / (uu + vv))
    }

    /// Newton's step towards a critical point, with c the level at these parameters of the cell.
    pub(super) fn step(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let (down, across) =
            (bernstein::<3>(self.degrees[0], u), bernstein::<3>(self.degrees[1], v));
        // The derivatives of both nets, by their order in u and then in v.
        let mut jets = [[[0.0; 2]; 3]; 3];
        for (row, height) in self.entries.chunks_exact(across.len()).zip(down) {
            let mut sums = [[0.0; 2]; 3];
            for (entry, basis) in row.iter().zip(&across) {
                (0..3).for_each(|j| (0..2).for_each(|k| sums[j][k] += basis[j] * entry[k]));
            }
            for (i, jet) in jets.iter_mut().enumerate() {
                (0..3 - i).for_each(|j| (0..2).for_each(|k| jet[j][k] += height[i] * sums[j][k]));
            }
        }
        let level = jets[0][0][0] / jets[0][0][1];
        let h = |i: usize, j: usize| jets[i][j][0] - level * jets[i][j][1];
        let determinant = h(2, 0) * h(0, 2) - h(1, 1) * h(1, 1);
        [h(1, 1) * h(0, 1) - h(0, 2) * h(1, 0), h(1, 1) * h(1, 0) - h(2, 0) * h(0, 1)]
            .map(|x| x / determinant)
    }
}
