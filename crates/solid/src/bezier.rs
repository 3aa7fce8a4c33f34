//! What trimmed faces need of a Bézier net: its parts, its nearly flat cells, and the foot of a point.
//!
//! The foot minimises f = |S - p|² / 2, whose Hessian is Sᵢ·Sⱼ + (S - p)·Sᵢⱼ (Piegl and Tiller,
//! *The NURBS Book*, section 6.1).

use implicitize_algebra::bernstein;
use implicitize_predicates::net::Net;
use smallvec::{SmallVec, smallvec};

use crate::space::{Vector, along, cross, distance, dot, length, scaled, sub, unit};

/// A point of a surface's parameter plane. A curve uses only the first.
pub(crate) type Parameters = [f64; 2];

/// Coordinates times the weight, then the weight.
pub(crate) type Weighted = [f64; 4];

/// A flat cell's control points stray from their chords by this share of its length: an arc of 23°.
const BEND: f64 = 0.1;

/// Newton's method doubles its digits at each step; this many allow for singular points too.
const MOST_STEPS: usize = 40;

pub(crate) fn weighted(point: Vector, weight: f64) -> Weighted {
    [point[0] * weight, point[1] * weight, point[2] * weight, weight]
}

pub(crate) fn unweighted([x, y, z, w]: Weighted) -> (Vector, f64) {
    ([x / w, y / w, z / w], w)
}

#[inline]
pub(crate) fn mix<const N: usize>(a: [f64; N], b: [f64; N], share: f64) -> [f64; N] {
    std::array::from_fn(|k| (1.0 - share) * a[k] + share * b[k])
}

/// The part of a net over a range of one parameter. A falling range reverses it.
pub(crate) fn part(net: &Net, parameter: usize, [from, to]: [f64; 2]) -> Net {
    let (degrees, points) = (net.degrees(), net.weighted());
    let (degree, strides) = (degrees[parameter], [degrees[1] + 1, 1]);
    let mut result = points.to_vec();
    let mut row = Vec::with_capacity(degree + 1);
    for line in 0..=degrees[1 - parameter] {
        let index = |k: usize| line * strides[1 - parameter] + k * strides[parameter];
        // Control point k is the blossom at `to`, k times, and `from`.
        let mut stage: Vec<Weighted> = (0..=degree).map(|k| points[index(k)]).collect();
        for k in 0..=degree {
            row.clone_from(&stage);
            (0..degree - k).for_each(|_| contract(&mut row, from));
            result[index(k)] = row[0];
            contract(&mut stage, to);
        }
    }
    Net::new(degrees, result.into_iter().map(unweighted))
}

/// One round of de Casteljau's algorithm.
fn contract(row: &mut Vec<Weighted>, t: f64) {
    let count = row.len() - 1;
    bernstein::lower(row, 1, count, |a, b| mix(*a, *b, t));
    row.pop();
}

/// Shows `visit` nearly flat parts that tile the net, in order, each with its range in both parameters.
pub(crate) fn flatten(net: Net, depth: u32, mut visit: impl FnMut(Net, [[f64; 2]; 2])) {
    let mut stack = vec![(net, [[0.0, 1.0f64]; 2], depth)];
    while let Some((net, ranges, depth)) = stack.pop() {
        let Some(k) = most_bent(&net).filter(|_| depth > 0) else {
            visit(net, ranges);
            continue;
        };
        for half in [[0.5, 1.0], [0.0, 0.5]] {
            let mut own = ranges;
            own[k] = half.map(|share| mix([ranges[k][0]], [ranges[k][1]], share)[0]);
            stack.push((part(&net, k, half), own, depth - 1));
        }
    }
}

/// The parameter to halve, unless the net is flat.
fn most_bent(net: &Net) -> Option<usize> {
    let (degrees, points): (_, SmallVec<[Vector; 16]>) = (net.degrees(), net.hull().collect());
    let strides = [degrees[1] + 1, 1];
    let [(bend_u, along_u), (bend_v, along_v)] = [0, 1].map(|k| {
        let (mut stray, mut longest) = (0f64, f64::MIN_POSITIVE);
        for line in 0..=degrees[1 - k] {
            let point = |index: usize| points[line * strides[1 - k] + index * strides[k]];
            let ends = [point(0), point(degrees[k])];
            longest = longest.max(distance(ends[0], ends[1]));
            for inner in (1..degrees[k]).map(point) {
                let foot = mix(ends[0], ends[1], share_along(ends, inner));
                stray = stray.max(distance(foot, inner));
            }
        }
        (stray / longest, longest)
    });
    if bend_u.max(bend_v) > BEND {
        return Some(usize::from(bend_v > bend_u));
    }
    let last = points.len() - 1;
    let [a, b, c, d] = [0, degrees[1], last - degrees[1], last].map(|index| points[index]);
    let twist = dot(sub(sub(d, c), sub(b, a)), unit(cross(sub(d, a), sub(c, b)))).abs();
    (twist > 4.0 * BEND * along_u.min(along_v)).then_some(usize::from(along_v > along_u))
}

/// Where the point of a segment nearest to `point` is, from 0 to 1.
pub(crate) fn share_along([start, end]: [Vector; 2], point: Vector) -> f64 {
    let step = sub(end, start);
    (dot(sub(point, start), step) / dot(step, step).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// A point with its first derivatives, and the second in the order uu, uv, vv.
#[derive(Clone, Copy)]
pub(crate) struct Jet {
    pub(crate) point: Vector,
    pub(crate) slopes: [Vector; 2],
    bends: [Vector; 3],
}

/// The Bernstein polynomials of a degree at t, each with two derivatives.
fn basis(degree: usize, t: f64) -> SmallVec<[[f64; 3]; 8]> {
    let mut basis: SmallVec<[[f64; 3]; 8]> = smallvec![[0.0; 3]; degree + 1];
    basis[0][0] = 1.0;
    for order in 1..=degree {
        let (mut before, n) = ([0.0; 3], order as f64);
        for entry in &mut basis[..=order] {
            let [value, slope, _] = *entry;
            let next = [
                (1.0 - t) * value + t * before[0],
                n * (before[0] - value),
                n * (before[1] - slope),
            ];
            before = std::mem::replace(entry, next);
        }
    }
    basis
}

pub(crate) fn jet(net: &Net, [u, v]: Parameters) -> Jet {
    let (down, across) = (basis(net.degrees()[0], u), basis(net.degrees()[1], v));
    let add = |sum: &mut Weighted, factor: f64, term: &Weighted| {
        (0..4).for_each(|k| sum[k] += factor * term[k]);
    };
    let [mut s, mut su, mut sv, mut suu, mut suv, mut svv] = [[0.0; 4]; 6];
    for (row, by_u) in net.weighted().chunks_exact(across.len()).zip(&down) {
        let mut sums = [[0.0; 4]; 3];
        for (point, by_v) in row.iter().zip(&across) {
            add(&mut sums[0], by_v[0], point);
            add(&mut sums[1], by_v[1], point);
            add(&mut sums[2], by_v[2], point);
        }
        add(&mut s, by_u[0], &sums[0]);
        add(&mut su, by_u[1], &sums[0]);
        add(&mut suu, by_u[2], &sums[0]);
        add(&mut sv, by_u[0], &sums[1]);
        add(&mut suv, by_u[1], &sums[1]);
        add(&mut svv, by_u[0], &sums[2]);
    }
    let inverse = 1.0 / s[3];
    let point = scaled([s[0], s[1], s[2]], inverse);
    let reduced = |d: Weighted| scaled(along([d[0], d[1], d[2]], point, -d[3]), inverse);
    let (slopes, rates) = ([reduced(su), reduced(sv)], [su[3] * inverse, sv[3] * inverse]);
    let bend = |d: Weighted, i: usize, j: usize| {
        along(along(reduced(d), slopes[i], -rates[j]), slopes[j], -rates[i])
    };
    Jet { point, slopes, bends: [bend(suu, 0, 0), bend(suv, 0, 1), bend(svv, 1, 1)] }
}

/// A point of a curve or surface that is nearer to a target than its neighbours are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub(crate) parameters: Parameters,
    pub(crate) point: Vector,
    pub(crate) distance: f64,
}

impl Foot {
    pub(crate) const NONE: Self =
        Self { parameters: [0.0; 2], point: [0.0; 3], distance: f64::INFINITY };

    pub(crate) fn new(parameters: Parameters, point: Vector, target: Vector) -> Self {
        Self { parameters, point, distance: distance(point, target) }
    }

    pub(crate) fn or_nearer(self, other: Self) -> Self {
        if other.distance < self.distance { other } else { self }
    }
}

/// The Hessian of f with only this share of the first fundamental form, as uu, uv, vv.
fn hessian(jet: &Jet, offset: Vector, share: f64) -> [f64; 3] {
    let [a, b] = jet.slopes;
    let form = [dot(a, a), dot(a, b), dot(b, b)];
    [0, 1, 2].map(|k| share * form[k] + dot(offset, jet.bends[k]))
}

/// The point of the unit square where a quadratic with this gradient at `start` is least.
fn least_in_square(gradient: [f64; 2], [uu, uv, vv]: [f64; 3], start: Parameters) -> Parameters {
    let determinant = uu * vv - uv * uv;
    let inner = [
        start[0] + (uv * gradient[1] - vv * gradient[0]) / determinant,
        start[1] + (uv * gradient[0] - uu * gradient[1]) / determinant,
    ];
    if uu > 0.0 && determinant > 0.0 && inner.iter().all(|t| (0.0..=1.0).contains(t)) {
        return inner;
    }
    let (mut best, mut least) = (start, 0.0);
    for (fixed, value) in [(1, start[1]), (0, start[0]), (0, 0.0), (0, 1.0), (1, 0.0), (1, 1.0)] {
        let (free, curvatures, moved) = (1 - fixed, [uu, vv], value - start[fixed]);
        let (slope, mut point) = (gradient[free] + uv * moved, [value; 2]);
        let step = -slope / curvatures[free].max(f64::MIN_POSITIVE);
        point[free] = (start[free] + step).clamp(0.0, 1.0);
        let step = point[free] - start[free];
        let change = moved * (gradient[fixed] + 0.5 * curvatures[fixed] * moved)
            + step * (slope + 0.5 * curvatures[free] * step);
        if change < least {
            (best, least) = (point, change);
        }
    }
    best
}

/// Descends to a foot of `target`, and tells whether the target is well short of the centres of
/// curvature there, so that a flat cell has no other.
pub(crate) fn descend(net: &Net, start: Parameters, target: Vector) -> (Foot, bool) {
    let mut here = jet(net, start);
    let mut foot = Foot::new(start, here.point, target);
    let noise = 4.0 * f64::EPSILON * (length(target) + length(here.point));
    for _ in 0..MOST_STEPS {
        let (offset, from) = (sub(here.point, target), foot.parameters);
        let gradient = here.slopes.map(|slope| dot(slope, offset));
        let goal = least_in_square(gradient, hessian(&here, offset, 1.0), from);
        let stride = |k: usize| (goal[k] - from[k]).abs() * length(here.slopes[k]);
        let stride = stride(0) + stride(1);
        if stride <= noise {
            break;
        }
        let better = [1.0, 0.3, 0.05, 1e-3].into_iter().find_map(|share| {
            let parameters = if share == 1.0 { goal } else { mix(from, goal, share) };
            let trial = jet(net, parameters);
            let next = Foot::new(parameters, trial.point, target);
            (next.distance <= foot.distance + noise).then_some((trial, next))
        });
        let Some((trial, next)) = better else { break };
        let has_stalled = next.distance >= foot.distance - noise;
        (here, foot) = (trial, next);
        if has_stalled {
            break;
        }
    }
    let [uu, uv, vv] = hessian(&here, sub(here.point, target), 0.5);
    (foot, uu > 0.0 && (net.degrees()[1] == 0 || uu * vv > uv * uv))
}

/// Shows `visit` the feet of `target` on a flat cell, some perhaps more than once.
pub(crate) fn each_foot(net: &Net, target: Vector, mut visit: impl FnMut(Foot)) {
    let (foot, is_alone) = descend(net, [0.5; 2], target);
    visit(foot);
    if !is_alone {
        let corners = [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]];
        let count = if net.degrees()[1] == 0 { 2 } else { 4 };
        corners[..count].iter().for_each(|&corner| visit(descend(net, corner, target).0));
    }
}
