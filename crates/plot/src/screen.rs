//! Patches as parallel rays see them: facets that follow them to a fraction of a pixel, projected along
//! the rays and sorted into square tiles. The normal is the patch's own, so no facet shows.

use std::ops::RangeInclusive;
use std::sync::Arc;

use implicitize_algebra::float::vector::{cross, dot, padded, sub, unit};
use implicitize_predicates::boxes::Bounds;
use implicitize_predicates::net::{Facet, Net};
use rayon::prelude::*;

use crate::{Frame, Vector};

/// How far a facet may stray, in pixels. Each is widened by as much, which closes the cracks between them.
const STRAY: f64 = 0.12;
/// The side of a tile and the longest of a facet, in pixels: a tile then holds about a dozen facets.
const TILE: f64 = 4.0;
const LONGEST: f64 = 32.0;
/// The most tiles along a side, which bounds their memory when the frame far exceeds the picture.
const MOST_TILES: f64 = 2500.0;

pub(crate) struct Screen<'a> {
    nets: &'a [Net],
    /// Each with the number of its net.
    facets: Arc<Vec<(usize, Facet)>>,
    /// Across the rays twice, and along them.
    axes: [Vector; 3],
    centre: Vector,
    /// The corners of each facet in those axes.
    shadows: Vec<[Vector; 4]>,
    margin: f64,
    /// The tiles cover the square of this half-side, `count` of them each way.
    radius: f64,
    count: usize,
    /// Where each tile's facets start among the `members`.
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl<'a> Screen<'a> {
    /// A screen for each unit direction, for pixels of width `pitch`.
    pub(crate) fn pair(
        nets: &'a [Net],
        frame: &Frame,
        directions: [Vector; 2],
        pitch: f64,
    ) -> [Self; 2] {
        let hull = Bounds::around(nets.iter().flat_map(Net::hull));
        let low = padded((0..3).map(|k| hull.low[k].max(frame.0[k][0])));
        let region = Bounds { low, high: padded((0..3).map(|k| hull.high[k].min(frame.0[k][1]))) };
        let pitch = pitch.max(region.diagonal() / (MOST_TILES * TILE)).max(f64::MIN_POSITIVE);
        let of_net = |(number, net): (usize, &Net)| {
            // A patch that winds through the whole picture many times gets coarser facets.
            let mut sizes = (0..f64::MANTISSA_DIGITS).map(|k| pitch * f64::from(k).exp2());
            let facets = sizes.find_map(|size| net.facets(&region, STRAY * size, LONGEST * size));
            facets.into_iter().flatten().map(move |facet| (number, facet))
        };
        let facets: Arc<Vec<_>> =
            Arc::new(nets.par_iter().enumerate().flat_map_iter(of_net).collect());
        let screen = |k: usize| Self::new(nets, facets.clone(), &region, directions[k], pitch);
        rayon::join(|| screen(0), || screen(1)).into()
    }

    fn new(
        nets: &'a [Net],
        facets: Arc<Vec<(usize, Facet)>>,
        region: &Bounds,
        along: Vector,
        pitch: f64,
    ) -> Self {
        let first = unit(cross(
            if along[2].abs() < 0.9 { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] },
            along,
        ));
        let (axes, centre) = ([first, cross(along, first), along], region.centre());
        let radius = region.diagonal() / 2.0 + pitch;
        let count = ((2.0 * radius / (TILE * pitch)) as usize).clamp(1, MOST_TILES as usize);
        let (shadows, starts, members) = (Vec::new(), Vec::new(), Vec::new());
        let margin = STRAY * pitch;
        let mut screen =
            Self { nets, facets, axes, centre, shadows, margin, radius, count, starts, members };
        let shadow = |(_, facet): &(usize, Facet)| facet.corners.map(|corner| screen.see(corner));
        screen.shadows = screen.facets.iter().map(shadow).collect();
        // A counting sort: each tile's end, which falls back to its start as the tile is filled.
        let mut starts = vec![0; count * count + 1];
        screen.each_tile(|tile, _| starts[tile] += 1);
        (1..starts.len()).for_each(|tile| starts[tile] += starts[tile - 1]);
        let mut members = vec![0; starts[count * count] as usize];
        screen.each_tile(|tile, facet| {
            starts[tile] -= 1;
            members[starts[tile] as usize] = facet;
        });
        Self { starts, members, ..screen }
    }

    fn see(&self, point: Vector) -> Vector {
        let offset = sub(point, self.centre);
        [dot(self.axes[0], offset), dot(self.axes[1], offset), dot(self.axes[2], offset)]
    }

    fn tile(&self, coordinate: f64) -> usize {
        let share = 0.5 + coordinate / (2.0 * self.radius);
        ((share * self.count as f64) as usize).min(self.count - 1)
    }

    /// Shows `visit` each facet with each tile that its box meets.
    fn each_tile(&self, mut visit: impl FnMut(usize, u32)) {
        for (facet, shadow) in (0..).zip(&self.shadows) {
            let Bounds { low, high } = Bounds::around(*shadow);
            let span =
                |k: usize| self.tile(low[k] - self.margin)..self.tile(high[k] + self.margin) + 1;
            for row in span(1) {
                span(0).for_each(|column| visit(row * self.count + column, facet));
            }
        }
    }

    /// The least distance in `range` from `origin` to a patch, with the unit normal there.
    pub(crate) fn hit(&self, origin: Vector, range: RangeInclusive<f64>) -> Option<(f64, Vector)> {
        let point @ [x, y, depth] = self.see(origin);
        let mut nearest: Option<(f64, u32, [f64; 2])> = None;
        let tile = self.tile(y) * self.count + self.tile(x);
        for &facet in &self.members[self.starts[tile] as usize..self.starts[tile + 1] as usize] {
            let shadow @ [a, b, c, d] = self.shadows[facet as usize];
            let Bounds { low, high } = Bounds::around(shadow);
            if (low[0] - x).max(x - high[0]).max(low[1] - y).max(y - high[1]) > self.margin {
                continue;
            }
            for (side, middle) in [b, d].into_iter().enumerate() {
                let Some([p, q, r]) = weights([a, middle, c], point, self.margin) else { continue };
                let t = p * a[2] + q * middle[2] + r * c[2] - depth;
                if range.contains(&t) && nearest.is_none_or(|(least, ..)| t < least) {
                    nearest = Some((t, facet, if side == 0 { [q + r, r] } else { [r, q + r] }));
                }
            }
        }
        let (t, facet, own) = nearest?;
        let (net, facet) = &self.facets[facet as usize];
        Some((t, self.nets[*net].normal(facet.parameters(own))))
    }
}

/// The barycentric coordinates of a point in the plane, if it is within about `margin` of the triangle.
#[inline]
fn weights([a, b, c]: [Vector; 3], point: Vector, margin: f64) -> Option<Vector> {
    let edge = |p: Vector, q: Vector| {
        let (x, y) = (q[0] - p[0], q[1] - p[1]);
        (x * (point[1] - p[1]) - y * (point[0] - p[0]), margin * (x.abs() + y.abs()))
    };
    let [(p, p_slack), (q, q_slack), (r, r_slack)] = [edge(b, c), edge(c, a), edge(a, b)];
    let sign = (p + q + r).signum();
    let [p, q, r] = [sign * p, sign * q, sign * r];
    let is_in = p >= -p_slack && q >= -q_slack && r >= -r_slack;
    let [p, q, r] = [p.max(0.0), q.max(0.0), r.max(0.0)];
    let sum = p + q + r;
    (is_in && sum > 0.0).then(|| [p / sum, q / sum, r / sum])
}
