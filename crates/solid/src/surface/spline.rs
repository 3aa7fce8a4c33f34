//! A grid of rational Bézier patches, cut into nearly flat cells.

use implicitize_predicates::boxes::{Bounds, Hierarchy};
use implicitize_predicates::net::Net;

use super::Range;
use crate::bezier::{Foot, Parameters, descend, each_foot, flatten, jet, unweighted};
use crate::curve::locate;
use crate::nurbs::Nurbs;
use crate::space::{Frame, Vector, cross, distance, nearest_first, scaled, sub};
use crate::tolerance::Tolerance;

/// A patch is halved at most this often, and less where that would give a spline over `CELLS`.
const DEEPEST: u32 = 12;
const SHALLOWEST: u32 = 4;
const CELLS: usize = 1 << 14;

/// Neighbouring points of an edge are a few patches apart at most; else a search is quicker.
const MOST_HOPS: usize = 8;

/// What a spline was made from, which its equations must respect.
#[derive(Debug)]
pub(crate) enum Source {
    Nurbs,
    /// The first parameter's curves, and the vector from the first column of each patch to the last.
    Extrusion(Vec<Net>, Vector),
    /// The second parameter's curves, turned in four quarters about the frame's third axis.
    Revolution(Vec<Net>, Frame),
    /// Patches that follow an offset surface.
    Offset,
    /// The patches of an OBJ or geomdl file, which has them exactly.
    Patches,
}

/// A surface of Bézier patches.
#[derive(Debug)]
pub struct Spline {
    pub(crate) breaks: [Vec<f64>; 2],
    /// The first parameter's spans outermost.
    pub(crate) nets: Vec<Net>,
    pub(crate) source: Source,
    pub(crate) domain: [Range; 2],
    /// Whether a parameter stands for the angle of conic arcs, with which it agrees at the breaks.
    pub(crate) is_angle: [bool; 2],
    pub(crate) cells: Vec<Cell>,
    hierarchy: Hierarchy,
}

/// A nearly flat part of a patch.
#[derive(Debug)]
pub(crate) struct Cell {
    pub(crate) net: Net,
    pub(crate) patch: usize,
    pub(crate) ranges: [[f64; 2]; 2],
    /// A box that fits the cell closely, in a frame of its own.
    pub(crate) frame: Frame,
    pub(crate) slab: Bounds,
    /// Whether it reaches an end of the spline's domain.
    pub(crate) is_outermost: bool,
}

fn stretched([from, to]: [f64; 2], share: f64) -> f64 {
    (1.0 - share) * from + share * to
}

impl Cell {
    fn new(net: Net, patch: usize, ranges: [[f64; 2]; 2], is_outermost: bool) -> Self {
        let [a, b, c, d] = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|at| net.point(at));
        let is_wider = distance(a, b) + distance(c, d) > distance(a, c) + distance(b, d);
        let [near, far] = if is_wider { [c, b] } else { [b, c] };
        let frame = Frame::new(a, cross(sub(d, a), sub(c, b)), sub(sub(d, near), sub(a, far)));
        let slab = Bounds::around(net.hull().map(|point| frame.local(point)));
        Self { net, patch, ranges, frame, slab, is_outermost }
    }

    /// The spline's parameters at the cell's own.
    pub(crate) fn parameters(&self, own: Parameters) -> Parameters {
        [0, 1].map(|k| stretched(self.ranges[k], own[k]))
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.net.hull())
    }

    /// Shows `visit` the feet of a point, unless the whole cell is further away than `bound`.
    pub(crate) fn each_foot(&self, target: Vector, bound: f64, mut visit: impl FnMut(Foot)) {
        if self.slab.distance(self.frame.local(target)) <= bound {
            each_foot(&self.net, target, |foot| {
                visit(Foot { parameters: self.parameters(foot.parameters), ..foot });
            });
        }
    }
}

impl Spline {
    /// The surface, which is closed or has a pole where that holds within `uncertainty`.
    pub fn of_nurbs(nurbs: &Nurbs, uncertainty: Option<f64>) -> Self {
        let tolerance = Tolerance::new(&Bounds::around(nurbs.points.iter().copied()), uncertainty);
        let (breaks, nets) = ([nurbs.breaks(0), nurbs.breaks(1)], nurbs.nets());
        Self::new(breaks, nets, Source::Nurbs).closed_within(tolerance.closure())
    }

    pub(crate) fn new(breaks: [Vec<f64>; 2], nets: Vec<Net>, source: Source) -> Self {
        let domain = breaks.each_ref().map(|all| Range::between([all[0], all[all.len() - 1]]));
        let depth = (CELLS / nets.len()).max(1).ilog2().clamp(SHALLOWEST, DEEPEST);
        let (mut cells, columns) = (Vec::new(), breaks[1].len() - 1);
        for (patch, net) in nets.iter().enumerate() {
            let place = [patch / columns, patch % columns];
            flatten(net.clone(), depth, |net, shares| {
                let ranges = [0, 1].map(|k| {
                    let ends = [breaks[k][place[k]], breaks[k][place[k] + 1]];
                    shares[k].map(|share| stretched(ends, share))
                });
                let is_outermost =
                    (0..2).any(|k| (0..2).any(|end| ranges[k][end] == domain[k].ends[end]));
                cells.push(Cell::new(net, patch, ranges, is_outermost));
            });
        }
        let hierarchy = Hierarchy::new(cells.iter().map(Cell::bounds));
        Self { breaks, nets, source, domain, is_angle: [false; 2], cells, hierarchy }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        *self.hierarchy.bounds()
    }

    /// The curves at those ends of the domain that are neither seam nor pole.
    pub(crate) fn open_ends(&self) -> impl Iterator<Item = Vec<Net>> {
        let ends = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
        ends.filter(|&(k, end)| !self.domain[k].is_periodic && !self.domain[k].has_pole[end]).map(
            |(k, end)| {
                let curve = |other: usize| {
                    let mut place = [other; 2];
                    place[k] = end * (self.breaks[k].len() - 2);
                    let net = &self.nets[self.index(place)];
                    let (degrees, strides) = (net.degrees(), [net.degrees()[1] + 1, 1]);
                    let point = |step: usize| {
                        net.weighted()[end * degrees[k] * strides[k] + step * strides[1 - k]]
                    };
                    Net::new([degrees[1 - k], 0], (0..=degrees[1 - k]).map(point).map(unweighted))
                };
                (0..self.breaks[1 - k].len() - 1).map(curve).collect()
            },
        )
    }

    /// Finds the seams and poles, which files do not state reliably.
    pub(crate) fn closed_within(mut self, gap: f64) -> Self {
        const SAMPLES: u32 = 16;
        let found = [0, 1].map(|k| {
            let line = |share: f64| -> Vec<Vector> {
                let point = |sample: u32| {
                    let mut shares = [f64::from(sample) / f64::from(SAMPLES); 2];
                    shares[k] = share;
                    self.jet([0, 1].map(|k| stretched(self.domain[k].ends, shares[k]))).0
                };
                (0..=SAMPLES).map(point).collect()
            };
            let [first, middle, last] = [0.0, 0.45, 1.0].map(line);
            let apart = |other: &[Vector]| {
                first.iter().zip(other).map(|(a, b)| distance(*a, *b)).fold(0.0, f64::max)
            };
            let extent = |line: &[Vector]| Bounds::around(line.iter().copied()).diagonal();
            // A sliver is narrower than the gap all over, and is neither closed nor pointed.
            let is_nil = |value: f64, typical: f64| value <= gap && value < 0.1 * typical;
            let is_periodic = is_nil(apart(&last), apart(&middle));
            let widest = extent(&first).max(extent(&middle)).max(extent(&last));
            let has_pole = [&first, &last].map(|end| !is_periodic && is_nil(extent(end), widest));
            Range { is_periodic, has_pole, ..self.domain[k] }
        });
        self.domain = found;
        self
    }

    /// The row and column of the patch at these parameters, and its own parameters.
    fn place(&self, parameters: Parameters) -> ([usize; 2], Parameters) {
        let [(row, u), (column, v)] =
            [0, 1].map(|k| locate(&self.breaks[k], self.domain[k].reduce(parameters[k])));
        ([row, column], [u, v])
    }

    fn index(&self, [row, column]: [usize; 2]) -> usize {
        row * (self.breaks[1].len() - 1) + column
    }

    /// The index of the patch at these parameters, and its own parameters.
    pub(crate) fn patch_at(&self, parameters: Parameters) -> (usize, Parameters) {
        let (place, own) = self.place(parameters);
        (self.index(place), own)
    }

    fn span(&self, parameter: usize, index: usize) -> [f64; 2] {
        [self.breaks[parameter][index], self.breaks[parameter][index + 1]]
    }

    pub(crate) fn jet(&self, parameters: Parameters) -> (Vector, [Vector; 2]) {
        let (place, own) = self.place(parameters);
        let found = jet(&self.nets[self.index(place)], own);
        let slopes = [0, 1].map(|k| {
            let [from, to] = self.span(k, place[k]);
            scaled(found.slopes[k], 1.0 / (to - from))
        });
        (found.point, slopes)
    }

    /// Descends from patch to patch.
    fn walk(&self, start: Parameters, target: Vector) -> Foot {
        let ((mut place, mut own), mut best) = (self.place(start), Foot::NONE);
        for _ in 0..MOST_HOPS {
            let foot = descend(&self.nets[self.index(place)], own, target).0;
            if foot.distance >= best.distance {
                break;
            }
            own = foot.parameters;
            let parameters = [0, 1].map(|k| stretched(self.span(k, place[k]), own[k]));
            best = Foot { parameters, ..foot };
            let before = place;
            for k in 0..2 {
                let (count, wraps) = (self.breaks[k].len() - 1, self.domain[k].is_periodic);
                if own[k] == 0.0 && (wraps || place[k] > 0) {
                    (place[k], own[k]) = ((place[k] + count - 1) % count, 1.0);
                } else if own[k] == 1.0 && (wraps || place[k] + 1 < count) {
                    (place[k], own[k]) = ((place[k] + 1) % count, 0.0);
                }
            }
            if place == before && own == foot.parameters {
                break;
            }
        }
        best
    }

    pub(crate) fn project(&self, target: Vector, hint: Option<Parameters>, enough: f64) -> Foot {
        let mut best = hint.map_or(Foot::NONE, |start| self.walk(start, target));
        if best.distance > enough {
            // Another sheet must be clearly nearer to be preferred to the one that the edge is on.
            let mut bound = 0.9 * best.distance;
            nearest_first(&self.hierarchy, target, bound, |cell| {
                self.cells[cell].each_foot(target, bound, |foot| {
                    if foot.distance < bound {
                        (best, bound) = (foot, foot.distance);
                    }
                });
                bound
            });
        }
        best
    }

    /// An arc of angle δ has turned by 2 atan((2t - 1) tan(δ / 4)) from its middle at t.
    pub(super) fn reported(&self, parameters: Parameters) -> Parameters {
        let (place, own) = self.place(parameters);
        [0, 1].map(|k| {
            let span @ [from, to] = self.span(k, place[k]);
            if self.is_angle[k] {
                from.midpoint(to) + 2.0 * ((2.0 * own[k] - 1.0) * ((to - from) / 4.0).tan()).atan()
            } else {
                stretched(span, own[k])
            }
        })
    }
}
