//! The trimmed surfaces of OBJ and geomdl files, put together again from their Bézier pieces.

use std::sync::Arc;

use implicitize_algebra::Control;
use implicitize_algebra::roots::nearest_f64;
use implicitize_model::{Patch, TrimmingLoop};
use implicitize_predicates::boxes::Bounds;
use implicitize_predicates::net::Net;
use implicitize_predicates::net::vector::padded;
use itertools::Itertools;

use crate::assembly::Assembly;
use crate::bezier::part;
use crate::brep::{Instance, Placement};
use crate::error::{Error, invalid};
use crate::face::{Edge, Face};
use crate::part::{Part, in_parallel};
use crate::space::{Vector, distance};
use crate::surface::{Source, Spline, Surface};
use crate::tolerance::Tolerance;
use crate::trim::Trim;

fn net(patch: &Patch) -> Result<Net, Error> {
    let degrees = [patch.degrees()[0], patch.degrees().get(1).copied().unwrap_or(0)];
    let points = patch.points().iter().map(|point| padded(point.iter().map(nearest_f64)));
    let net = Net::new(degrees, points.zip(patch.weights().iter().map(nearest_f64)));
    let is_in_range = net.hull().flatten().all(|x| x.abs() < 1e50);
    match is_in_range {
        true => Ok(net),
        false => invalid("a trimmed surface's coordinates and weights must be within 1e50"),
    }
}

fn segment(ends: [Vector; 2]) -> Net {
    Net::new([1, 0], ends.into_iter().map(|end| (end, 1.0)))
}

/// A loop's pieces end to end, each curve turned to start nearer to where the last one ended.
fn chained(own: &TrimmingLoop) -> Result<Vec<Net>, Error> {
    let curves: Vec<Vec<Net>> =
        own.curves.iter().map(|curve| curve.iter().map(net).try_collect()).try_collect()?;
    let ends = |curve: &[Net]| [curve[0].point([0.0; 2]), curve[curve.len() - 1].point([1.0, 0.0])];
    let mut chain: Vec<Net> = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let [start, end] = ends(curve);
        let is_reversed = if index == 0 {
            let next = ends(&curves[1 % curves.len()]);
            let gap = |point: Vector| distance(point, next[0]).min(distance(point, next[1]));
            gap(start) < gap(end)
        } else {
            let last = ends(&chain)[1];
            let is_reversed = distance(end, last) < distance(start, last);
            chain.push(segment([last, if is_reversed { end } else { start }]));
            is_reversed
        };
        match is_reversed {
            true => chain.extend(curve.iter().rev().map(|net| part(net, 0, [1.0, 0.0]))),
            false => chain.extend_from_slice(curve),
        }
    }
    let [start, end] = ends(&chain);
    chain.push(segment([end, start]));
    Ok(chain)
}

/// The distinct knots of pieces that are a whole grid, in its order.
fn grid(pieces: &[Patch]) -> Option<[Vec<f64>; 2]> {
    let intervals = [0, 1].map(|k| {
        pieces.iter().map(|piece| &piece.knot_intervals()[k]).sorted().dedup().collect_vec()
    });
    let expected = intervals[0].iter().cartesian_product(&intervals[1]).map(|(&u, &v)| [u, v]);
    let is_whole =
        expected.eq(pieces.iter().map(|piece| [0, 1].map(|k| &piece.knot_intervals()[k])));
    let is_joined = intervals.iter().all(|all| all.windows(2).all(|pair| pair[0][1] == pair[1][0]));
    let breaks = intervals.map(|all| {
        all.iter().map(|own| &own[0]).chain([&all[all.len() - 1][1]]).map(nearest_f64).collect_vec()
    });
    let is_rising =
        |all: &Vec<f64>| all.windows(2).all(|pair| (1e-50..1e50).contains(&(pair[1] - pair[0])));
    (is_whole && is_joined && breaks.iter().all(is_rising)).then_some(breaks)
}

fn face(pieces: &[Patch], tolerance: Tolerance) -> Result<Face, Error> {
    let Some(breaks) = grid(pieces) else {
        return invalid("the knots of a trimmed surface are too close or too large for doubles");
    };
    let spline = Spline::new(breaks, pieces.iter().map(net).try_collect()?, Source::Patches);
    let [[left, right], [bottom, top]] = spline.domain.map(|range| range.ends);
    let mut loops: Vec<_> = pieces[0]
        .trimming()
        .iter()
        .map(|own| Ok::<_, Error>((chained(own)?, own.weight)))
        .try_collect()?;
    if loops.iter().all(|(_, weight)| *weight < 0) {
        let corners =
            [[left, bottom, 0.0], [right, bottom, 0.0], [right, top, 0.0], [left, top, 0.0]];
        loops.push((corners.into_iter().circular_array_windows().map(segment).collect(), 1));
    }
    let surface = Surface::Spline(Arc::new(spline));
    let trim = Trim::of_loops(&surface, &loops, tolerance.accuracy());
    let edges = trim
        .edges(&surface, tolerance.accuracy())
        .map(|spans| Arc::new(Edge::of_spans(spans)))
        .collect();
    Ok(Face { label: None, kind: "spline", surface, trim, is_forward: true, edges, slack: 0.0 })
}

impl Assembly {
    /// Prepares surface patches in space, trimmed or not, as one set of faces. They keep their order
    /// as their numbers, and their own parameters.
    pub fn from_patches(patches: &[Patch], control: &Control) -> Result<Self, Error> {
        let is_surface = |patch: &Patch| patch.degrees().len() == 2 && patch.dimension() == 3;
        if patches.is_empty() || !patches.iter().all(is_surface) {
            return invalid("trimming applies to surfaces with three coordinates");
        }
        let points = patches
            .iter()
            .flat_map(Patch::points)
            .map(|point| padded(point.iter().map(nearest_f64)));
        let tolerance = Tolerance::new(&Bounds::around(points), None);
        if !(1e-50..1e50).contains(&tolerance.size) {
            return invalid("the trimmed surfaces have no size between 1e-50 and 1e50");
        }
        let is_same = |a: &Patch, b: &Patch| {
            a.object() == b.object() && std::ptr::eq(a.trimming(), b.trimming())
        };
        let splines = patches.chunk_by(is_same).flat_map(|pieces| {
            pieces.chunks(if grid(pieces).is_some() { pieces.len() } else { 1 })
        });
        let faces = in_parallel(&splines.collect_vec(), control, |pieces| {
            face(pieces, tolerance).map(Arc::new)
        })?;
        let whole = Instance { part: 0, placement: Placement::IDENTITY, name: "".into() };
        Self::new(vec![Arc::new(Part::of_faces(faces, false, None)?)], vec![whole], 0)
    }
}
