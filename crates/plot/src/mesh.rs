//! Bicubic patches that follow any formula's surface to a fraction of a pixel.

use implicitize_algebra::Rational;
use implicitize_algebra::float::norm;
use implicitize_model::Patch;
use itertools::Itertools;
use rayon::prelude::*;

use crate::{Frame, Sweep};

/// Cells each way to begin with, how often one is quartered for accuracy, and how often before it is given up.
const CELLS: usize = 24;
const DEEP: u32 = 3;
const DEEPEST: u32 = 7;

/// The distance from the surface that a cell aims at, and the most it may keep, as shares of the frame.
const ACCURACY: f64 = 1e-4;
const WORST: f64 = 2e-3;

/// Row i gives the control point i of the cubic through four equally spaced values.
const CONTROLS: [[f64; 4]; 4] =
    [[6.0, 0.0, 0.0, 0.0], [-5.0, 18.0, -9.0, 2.0], [2.0, -9.0, 18.0, -5.0], [0.0, 0.0, 0.0, 6.0]];

/// The weights of those four values in the cubic's value at 1/6, where it strays most.
const AT_A_SIXTH: [f64; 4] = [1.875, 5.625, -1.875, 0.375];

/// The combination of a 4 by 4 grid with these weights, in sixths, down and across.
fn mix(grid: &[Vec<f64>], down: [f64; 4], across: [f64; 4]) -> Vec<f64> {
    let coordinate = |axis: usize| {
        (0..16).map(|k| down[k / 4] * across[k % 4] * grid[k][axis]).sum::<f64>() / 36.0
    };
    (0..3).map(coordinate).collect()
}

/// The patches for the part of the surface in the frame. Cells that hold a pole or a jump are left out.
pub(crate) fn patches(sweep: &Sweep, frame: &Frame) -> Vec<Patch> {
    let width = 1.0 / CELLS as f64;
    let corners = (0..CELLS)
        .cartesian_product(0..CELLS)
        .map(|(i, j)| [i as f64 * width, j as f64 * width])
        .collect_vec();
    corners.into_par_iter().flat_map_iter(|corner| cell(sweep, frame, corner, width, 0)).collect()
}

fn cell(sweep: &Sweep, frame: &Frame, corner: [f64; 2], width: f64, depth: u32) -> Vec<Patch> {
    let at =
        |down: f64, across: f64| sweep.at(&[corner[0] + down * width, corner[1] + across * width]);
    let grid =
        (0..16).filter_map(|k| at(f64::from(k / 4) / 3.0, f64::from(k % 4) / 3.0)).collect_vec();
    if grid.is_empty() || !frame.meets(&Frame::around(&grid).widened(0.1)) {
        return Vec::new();
    }
    let stray =
        at(1.0 / 6.0, 1.0 / 6.0).filter(|_| grid.len() == 16).map_or(f64::INFINITY, |point| {
            norm(
                &point
                    .iter()
                    .zip(mix(&grid, AT_A_SIXTH, AT_A_SIXTH))
                    .map(|(a, b)| a - b)
                    .collect_vec(),
            ) / frame.diagonal()
        });
    if (stray > ACCURACY && depth < DEEP) || (stray > WORST && depth < DEEPEST) {
        let half = width / 2.0;
        let quarters = [0.0, half].into_iter().cartesian_product([0.0, half]);
        return quarters
            .flat_map(|(a, b)| cell(sweep, frame, [corner[0] + a, corner[1] + b], half, depth + 1))
            .collect();
    } else if stray > WORST {
        return Vec::new();
    }
    let exact = |(down, across)| {
        mix(&grid, down, across).into_iter().filter_map(Rational::from_f64).collect()
    };
    Patch::polynomial(
        &[3, 3],
        CONTROLS.into_iter().cartesian_product(CONTROLS).map(exact).collect(),
    )
    .into_iter()
    .collect()
}
