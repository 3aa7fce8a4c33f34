//! Depth-first subdivision of a net by de Casteljau's algorithm.

use implicitize_algebra::bernstein;
use smallvec::SmallVec;

use super::vector::{Vector, length, scaled, sub};
use super::{Net, Weighted};

/// Doubles cannot halve a parameter range much further than this.
const NARROWEST: f64 = 4.0 * f64::EPSILON;

/// A tangent takes some thousand cells, but a sliver can take 2^50. At this count exact arithmetic is faster.
const MOST_CELLS: usize = 100_000;

/// A part of a patch with its own control points, whose convex hull holds it.
pub(super) struct Cell<'a> {
    pub(super) degrees: [usize; 2],
    pub(super) points: &'a [Weighted],
    pub(super) window: Window,
}

/// A rectangle of a patch's parameters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) corner: [f64; 2],
    pub(super) widths: [f64; 2],
}

impl Window {
    pub(super) const WHOLE: Self = Self { corner: [0.0; 2], widths: [1.0; 2] };

    /// The patch's parameters at the window's own.
    #[inline(always)]
    pub(super) fn parameters(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        [self.corner[0] + u * self.widths[0], self.corner[1] + v * self.widths[1]]
    }

    /// The nearest parameters within the window.
    #[inline(always)]
    pub(super) fn clamp(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let (low, high) = (self.corner, self.parameters([1.0; 2]));
        [u.clamp(low[0], high[0]), v.clamp(low[1], high[1])]
    }
}

/// An affine map of the unit square that is close to a cell's weighted coordinates.
pub(super) struct Chord {
    pub(super) centre: Vector,
    pub(super) slopes: [Vector; 2],
}

/// The weighted coordinates, with those after the first `count` set to zero.
fn spatial(point: &Weighted, count: usize) -> Vector {
    [point[0], point[1], if count > 2 { point[2] } else { 0.0 }]
}

/// The least and greatest value.
pub fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let start = [f64::INFINITY, f64::NEG_INFINITY];
    values.fold(start, |[low, high], x| {
        [if x < low { x } else { low }, if x > high { x } else { high }]
    })
}

impl Cell<'_> {
    /// Whether the cell lies beyond `margin` on one side of the plane through the origin with this unit normal.
    pub(super) fn avoids(&self, normal: Vector, margin: f64) -> bool {
        let (mut above, mut below) = (true, true);
        for &[x, y, z, w] in self.points {
            let height = x * normal[0] + y * normal[1] + z * normal[2];
            above &= height > margin * w;
            below &= height < -margin * w;
        }
        above || below
    }

    pub(super) fn least_weight(&self) -> f64 {
        range(self.points.iter().map(|point| point[3]))[0]
    }

    /// The chord through the corners, in the first `count` coordinates.
    pub(super) fn chord(&self, count: usize) -> Chord {
        let (last, row) = (self.points.len() - 1, self.degrees[1]);
        let [a, b, c, d] =
            [0, row, last - row, last].map(|index| spatial(&self.points[index], count));
        let mix = |sb: f64, sc: f64, sa: f64| {
            [0, 1, 2].map(|k| (d[k] + sb * b[k] + sc * c[k] + sa * a[k]) / 2.0)
        };
        Chord {
            centre: scaled(mix(1.0, 1.0, 1.0), 0.5),
            slopes: [mix(-1.0, 1.0, -1.0), mix(1.0, -1.0, -1.0)],
        }
    }

    /// Whether every control point is within `distance` of its place on the chord.
    pub(super) fn follows(&self, chord: &Chord, count: usize, distance: f64) -> bool {
        let share = |index: usize, k: usize| index as f64 / self.degrees[k].max(1) as f64 - 0.5;
        self.points.chunks_exact(self.degrees[1] + 1).enumerate().all(|(i, row)| {
            row.iter().enumerate().all(|(j, point)| {
                let offset = sub(spatial(point, count), chord.centre);
                length(sub(
                    sub(offset, scaled(chord.slopes[0], share(i, 0))),
                    scaled(chord.slopes[1], share(j, 1)),
                )) <= distance
            })
        })
    }

    /// Calls `visit` with each difference of neighbouring control points along one parameter.
    pub(super) fn each_step(&self, parameter: usize, mut visit: impl FnMut(Vector)) {
        let columns = self.degrees[1] + 1;
        let mut between = |a: &Weighted, b: &Weighted| visit(sub(spatial(b, 3), spatial(a, 3)));
        if parameter == 0 {
            self.points.iter().zip(&self.points[columns..]).for_each(|(a, b)| between(a, b));
        } else {
            self.points
                .chunks_exact(columns)
                .for_each(|row| row.windows(2).for_each(|p| between(&p[0], &p[1])));
        }
    }

    /// The parameter along which the first `count` coordinates move most; `None` if it cannot be halved.
    pub(super) fn longest(&self, count: usize) -> Option<usize> {
        let extents = [0, 1].map(|parameter| {
            let mut sum = 0.0;
            self.each_step(parameter, |step| {
                sum += step[..count].iter().map(|x| x.abs()).sum::<f64>()
            });
            sum / (self.degrees[1 - parameter] + 1) as f64
        });
        Some(usize::from(extents[1] > extents[0])).filter(|&parameter| self.can_halve(parameter))
    }

    pub(super) fn can_halve(&self, parameter: usize) -> bool {
        self.window.widths[parameter] > NARROWEST
    }
}

impl Net {
    /// Shows `visit` the whole patch, and both halves of every cell for which it names a parameter to halve.
    /// `None` if that takes too many cells.
    pub(super) fn subdivide(&self, mut visit: impl FnMut(&Cell) -> Option<usize>) -> Option<()> {
        let size = self.points.len();
        let mut nets: SmallVec<[Weighted; 128]> = SmallVec::from_slice(&self.points);
        let mut boxes: SmallVec<[([f64; 2], [f64; 2]); 8]> =
            SmallVec::from_slice(&[([0.0; 2], [1.0; 2])]);
        for _ in 0..MOST_CELLS {
            let Some((corner, mut widths)) = boxes.pop() else { return Some(()) };
            let start = nets.len() - size;
            let Some(parameter) = visit(&Cell {
                degrees: self.degrees,
                points: &nets[start..],
                window: Window { corner, widths },
            }) else {
                nets.truncate(start);
                continue;
            };
            nets.resize(start + 2 * size, [0.0; 4]);
            let (upper, lower) = nets[start..].split_at_mut(size);
            bernstein::halve(self.degrees, parameter, upper, lower);
            widths[parameter] /= 2.0;
            let mut middle = corner;
            middle[parameter] += widths[parameter];
            boxes.extend([(middle, widths), (corner, widths)]);
        }
        None
    }
}
