//! The hits of a line that plainly crosses a patch of bidegree up to (3, 3), or plainly misses it.
//!
//! The tests are those of [`shoot`](super::shoot), on the two coordinates across the line alone. Each is a
//! 4 by 4 array, so that a test takes a few vector instructions. Anything else is left to that search.

use smallvec::SmallVec;

use super::Net;
use super::shoot::{Axis, NetHit, newton};
use super::subdivision::Window;
use crate::tolerance::STEP_NOISE;

/// A cell of a millionth of the patch that is still undecided is at an edge or a tangent.
const NARROWEST: f64 = 1e-6;
/// A crossing takes about three cells that pass the first test, and a graze some dozens.
const MOST_CELLS: usize = 200;
/// Newton's method is tried where the chord has its zero within this many widths of the cell's centre.
const CHORD_REACH: f64 = 0.65;

/// One weighted coordinate of a bicubic's control points, row by row.
type Grid = [[f64; 4]; 4];

#[derive(Clone, Copy)]
struct Cell {
    x: Grid,
    y: Grid,
    window: Window,
}

/// Entry n takes the coefficients of degree n to those of degree 3.
const ELEVATIONS: [Grid; 3] = {
    let (third, rest) = (1.0 / 3.0, 2.0 / 3.0);
    let [first, second, last] = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
    [
        [first; 4],
        [first, [rest, third, 0.0, 0.0], [third, rest, 0.0, 0.0], second],
        [first, [third, rest, 0.0, 0.0], [0.0, rest, third, 0.0], last],
    ]
};

#[inline(always)]
fn mixed(a: f64, first: &[f64; 4], b: f64, second: &[f64; 4]) -> [f64; 4] {
    let mut sum = [0.0; 4];
    for k in 0..4 {
        sum[k] = a * first[k] + b * second[k];
    }
    sum
}

#[inline(always)]
fn transposed(grid: &Grid) -> Grid {
    let column = |j: usize| [grid[0][j], grid[1][j], grid[2][j], grid[3][j]];
    [column(0), column(1), column(2), column(3)]
}

#[inline(always)]
fn elevated(grid: Grid, degree: usize) -> Grid {
    let Some(weights) = ELEVATIONS.get(degree) else { return grid };
    let mut rows = [[0.0; 4]; 4];
    for (row, [a, b, c, _]) in rows.iter_mut().zip(weights) {
        *row = mixed(1.0, &mixed(*a, &grid[0], *b, &grid[1]), *c, &grid[2]);
    }
    rows
}

/// De Casteljau's algorithm on the rows.
#[inline(always)]
fn halves([a, b, c, d]: &Grid) -> [Grid; 2] {
    #[inline(always)]
    fn mean(a: &[f64; 4], b: &[f64; 4]) -> [f64; 4] {
        [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1]), 0.5 * (a[2] + b[2]), 0.5 * (a[3] + b[3])]
    }
    let (ab, bc, cd) = (mean(a, b), mean(b, c), mean(c, d));
    let (abc, bcd) = (mean(&ab, &bc), mean(&bc, &cd));
    let middle = mean(&abc, &bcd);
    [[*a, ab, abc, middle], [middle, bcd, cd, *d]]
}

/// The least and greatest entry.
#[inline(always)]
fn extremes(rows: &[[f64; 4]]) -> [f64; 2] {
    let (less, more) =
        (|a: f64, b: f64| if a < b { a } else { b }, |a: f64, b: f64| if a > b { a } else { b });
    let (mut low, mut high) = (rows[0], rows[0]);
    for row in &rows[1..] {
        for k in 0..4 {
            (low[k], high[k]) = (less(low[k], row[k]), more(high[k], row[k]));
        }
    }
    [
        less(less(low[0], low[2]), less(low[1], low[3])),
        more(more(high[0], high[2]), more(high[1], high[3])),
    ]
}

/// Whether all entries lie beyond the margin on one side. No weight is over 1, so the points do too.
#[inline(always)]
fn avoids(grid: &Grid, margin: f64) -> bool {
    let [low, high] = extremes(grid);
    (low > margin) | (high < -margin)
}

/// The least and the greatest magnitude of a difference of neighbouring rows; the least is 0 unless they have one sign.
#[inline(always)]
fn steps(grid: &Grid) -> [f64; 2] {
    let step = |i: usize| mixed(1.0, &grid[i + 1], -1.0, &grid[i]);
    let [low, high] = extremes(&[step(0), step(1), step(2)]);
    [low.max(-high).max(0.0), high.max(-low)]
}

impl Cell {
    #[inline(always)]
    fn of(net: &Net) -> Self {
        let ([mut x, mut y], [m, n]) = ([[[0.0; 4]; 4]; 2], net.degrees);
        for (i, row) in net.points.chunks_exact(n + 1).enumerate().take(4) {
            for (j, point) in row.iter().enumerate().take(4) {
                (x[j][i], y[j][i]) = (point[0], point[1]);
            }
        }
        let (x, y) = (transposed(&elevated(x, n)), transposed(&elevated(y, n)));
        Self { x: elevated(x, m), y: elevated(y, m), window: Window::WHOLE }
    }

    #[inline(always)]
    fn is_clear(&self, tolerance: f64) -> bool {
        avoids(&self.x, tolerance) || avoids(&self.y, tolerance)
    }

    /// The coordinate across the direction in which the corners move from one end of a parameter to the other.
    #[inline(always)]
    fn across(&self, parameter: usize) -> Grid {
        let sign = if parameter == 0 { 1.0 } else { -1.0 };
        let slope = |g: &Grid| (g[3][3] - g[0][0]) + sign * (g[3][0] - g[0][3]);
        let (x, y) = (slope(&self.x), slope(&self.y));
        // No longer than a unit vector, which only widens the margin.
        let scale = 1.0 / (x.abs() + y.abs()).max(f64::MIN_POSITIVE.sqrt());
        let row = |i: usize| mixed(-y * scale, &self.x[i], x * scale, &self.y[i]);
        [row(0), row(1), row(2), row(3)]
    }

    /// Adds the quarters that come near the line to `pending`.
    #[inline(always)]
    fn quarter(&self, tolerance: f64, pending: &mut SmallVec<[Self; 8]>) {
        let (x, y) = (halves(&self.x), halves(&self.y));
        let widths = [0.5 * self.window.widths[0], 0.5 * self.window.widths[1]];
        for i in 0..2 {
            if avoids(&x[i], tolerance) || avoids(&y[i], tolerance) {
                continue;
            }
            let (x, y) = (halves(&transposed(&x[i])), halves(&transposed(&y[i])));
            for j in 0..2 {
                if !(avoids(&x[j], tolerance) || avoids(&y[j], tolerance)) {
                    let corner = self.window.parameters([0.5 * i as f64, 0.5 * j as f64]);
                    let window = Window { corner, widths };
                    pending.push(Self { x: transposed(&x[j]), y: transposed(&y[j]), window });
                }
            }
        }
    }
}

/// Where the chord of a coordinate that mainly the row moves is zero, from -1/2 at the first row to 1/2 at the last.
#[inline(always)]
fn chord_zero(grid: &Grid) -> f64 {
    // The corners alone would miss the bulge of the middle.
    let centre = 0.25 * (grid[1][1] + grid[1][2] + grid[2][1] + grid[2][2]);
    -2.0 * centre / (grid[3][0] + grid[3][3] - grid[0][0] - grid[0][3])
}

/// The hits of the third axis on `net`, with heights for t, if all are simple. One on a cell's border may repeat.
#[inline(always)]
pub(super) fn hits(net: &Net, axis: &Axis) -> Option<Vec<NetHit>> {
    if net.degrees[0] > 3 || net.degrees[1] > 3 {
        return None;
    }
    let (tolerance, whole) = (axis.tolerance(), Cell::of(net));
    let (mut found, mut pending) = (Vec::new(), SmallVec::<[Cell; 8]>::new());
    if !whole.is_clear(tolerance) {
        pending.push(whole);
    }
    for _ in 0..MOST_CELLS {
        let Some(cell) = pending.pop() else { return Some(found) };
        let (by_u, by_v) = (cell.across(1), cell.across(0));
        if avoids(&by_u, tolerance) || avoids(&by_v, tolerance) {
            continue;
        }
        let turned = transposed(&by_v);
        let [u, v] = [chord_zero(&by_u), chord_zero(&turned)];
        if u.abs() < CHORD_REACH && v.abs() < CHORD_REACH {
            let (own_u, own_v) = (steps(&by_u)[0], steps(&turned)[0]);
            let (other_u, other_v) = (steps(&by_v)[1], steps(&transposed(&by_u))[1]);
            let noise = STEP_NOISE * (own_u + own_v + other_u + other_v);
            let start = [(0.5 + u).clamp(0.0, 1.0), (0.5 + v).clamp(0.0, 1.0)];
            if own_u * own_v > other_u * other_v + noise
                && let Some(hit) = newton(net, &cell.window, start, axis)
            {
                found.push(hit);
                continue;
            }
        }
        if cell.window.widths[0] < NARROWEST {
            break;
        }
        cell.quarter(tolerance, &mut pending);
    }
    None
}
