//! The surface S + d N of a spline, which is not rational: patches of degree 7 follow it.

use implicitize_predicates::net::Net;
use itertools::Itertools;

use super::{Source, Spline, Surface};
use crate::bezier::mix;
use crate::error::{Error, invalid};
use crate::interpolate::{CHECKS, NODES, ORDER, evaluate, interpolate};
use crate::space::{Vector, along, distance};
use crate::tolerance::Tolerance;

/// Past this many patches the normal jumps somewhere, and no more will help.
const MOST_PATCHES: usize = 1 << 12;

type Grid = [[Vector; ORDER]; ORDER];

/// The control points over a rectangle, and the error along each parameter.
fn fitted(point: impl Fn(f64, f64) -> Vector) -> (Grid, [f64; 2]) {
    let rows = NODES.map(|u| interpolate(&NODES.map(|v| point(u, v))));
    let columns: Grid = std::array::from_fn(|j| interpolate(&rows.map(|row| row[j])));
    let grid: Grid = std::array::from_fn(|i| columns.map(|column| column[i]));
    let error =
        |u: f64, v: f64| distance(evaluate(grid.map(|row| evaluate(row, v)), u), point(u, v));
    // The checks keep off the breaks, where the normal may be another patch's.
    let pairs = CHECKS.map(|t| t.clamp(1e-6, 1.0 - 1e-6)).into_iter().cartesian_product([1, 4, 6]);
    let errors = pairs.map(|(check, node)| [error(check, NODES[node]), error(NODES[node], check)]);
    (grid, errors.fold([0.0; 2], |[a, b], [u, v]| [u.max(a), v.max(b)]))
}

pub(super) fn offset(
    basis: &Surface,
    spline: &Spline,
    by: f64,
    tolerance: Tolerance,
) -> Result<Spline, Error> {
    let (mut breaks, mut allowed) = (spline.breaks.clone(), 0.1 * tolerance.uncertainty());
    while breaks[0].len() * breaks[1].len() <= MOST_PATCHES.max(16 * spline.nets.len()) {
        let (mut grids, mut middles) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (down, across) in breaks[0].windows(2).cartesian_product(breaks[1].windows(2)) {
            let (grid, errors) = fitted(|u, v| {
                let at = [mix([down[0]], [down[1]], u)[0], mix([across[0]], [across[1]], v)[0]];
                along(basis.point(at), basis.normal(at), by)
            });
            grids.push(grid);
            for (k, span) in [down, across].into_iter().enumerate() {
                middles[k].extend((errors[k] > allowed).then(|| span[0].midpoint(span[1])));
            }
        }
        if middles.iter().all(Vec::is_empty) {
            let nets = stitched(grids, breaks[1].len() - 1);
            return Ok(Spline::new(breaks, nets, Source::Offset).closed_within(tolerance.closure()));
        }
        if grids.len() > MOST_PATCHES / 16 {
            // The normal is noisy somewhere, as near a pole; that is no reason to refuse the face.
            allowed = tolerance.closure();
        }
        for (breaks, middles) in breaks.iter_mut().zip(middles) {
            breaks.extend(middles);
            breaks.sort_by(f64::total_cmp);
            breaks.dedup();
        }
    }
    invalid("its surface is the offset of one with a crease or a point, which has no normal")
}

/// Gives neighbours the same border, so that no ray slips between them.
fn stitched(mut grids: Vec<Grid>, columns: usize) -> Vec<Net> {
    for index in 0..grids.len() {
        if index >= columns {
            grids[index][0] = grids[index - columns][ORDER - 1];
        }
        if index % columns > 0 {
            (0..ORDER).for_each(|row| grids[index][row][0] = grids[index - 1][row][ORDER - 1]);
        }
    }
    let net = |grid: &Grid| Net::new([ORDER - 1; 2], grid.as_flattened().iter().map(|&p| (p, 1.0)));
    grids.iter().map(net).collect()
}
