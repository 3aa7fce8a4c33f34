//! Exact rays at planted points of patches of any size, at any distance from the origin.

use anyhow::{Result, ensure};
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Random, Rational};
use implicitize_model::Patch;
use implicitize_predicates::{Object, Options};
use itertools::Itertools;
use rand::RngExt;

use crate::harness::{Bench, Cell, Table};

const RAYS_A_PATCH: usize = 20;

/// How far the t of a hit may be from the planted one, 2. A hit at a fold has half the digits.
const ALLOWED: f64 = 1e-6;

/// A vector of thousandths, times `scale`.
fn vector(scale: &Rational, random: &mut Random) -> Vec<Rational> {
    (0..3).map(|_| Rational::from((random.random_range(-1000..=1000), 1000)) * scale).collect()
}

/// A polynomial or rational patch. One in four has a collapsed edge, and one in four is flat.
fn patch(offset: &Rational, scale: &Rational, random: &mut Random) -> Result<(Patch, bool)> {
    let (degrees, kind) =
        ([(); 2].map(|()| random.random_range(1..=3usize)), random.random_range(0..4));
    let count = (degrees[0] + 1) * (degrees[1] + 1);
    let mut points = (0..count).map(|_| vector(scale, random)).collect_vec();
    if kind == 0 {
        let apex = points[0].clone();
        points[..=degrees[1]].fill(apex);
    } else if kind == 1 {
        // Near a regular grid, so that the flat patch does not fold over.
        for (index, point) in points.iter_mut().enumerate() {
            let place = [index / (degrees[1] + 1), index % (degrees[1] + 1)];
            (0..2).for_each(|k| {
                point[k] = point[k].clone() / 20 + scale.clone() * place[k] / degrees[k]
            });
            flatten(point);
        }
    }
    points.iter_mut().flatten().for_each(|x| *x += offset);
    let weights =
        (0..count).map(|_| random.random_range(1..=if kind == 2 { 4 } else { 1 }).into()).collect();
    Ok((Patch::rational(&degrees, points, weights)?, kind == 1))
}

/// Moves a vector into the plane of the flat patches.
fn flatten(vector: &mut [Rational]) {
    vector[2] = (vector[0].clone() + vector[1].clone() * 3u32) / 10u32;
}

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Rays far from the origin",
        "Exact rays at planted points of random patches of sizes from 1e-6 to 1e6, a half of them on an \
         edge or a corner. Rays that lie in a flat patch must be contained in it. None is missed.",
        &["offset", "rays", "in a flat patch", "missed", "largest error in t"],
    );
    let mut random = Control::new().with_seed(bench.seed).random(0);
    for offset in [0, 1000, 1_000_000, 10_000_000, 100_000_000] {
        let (patches, mut flat, mut worst) = (if bench.quick { 50 } else { 1000 }, 0usize, 0f64);
        for _ in 0..patches {
            let scale = Rational::from(10).pow(random.random_range(-6..=6i32));
            let (patch, is_flat) = patch(&offset.into(), &scale, &mut random)?;
            let (map, object) =
                (patch.map(), Object::from_patches(std::slice::from_ref(&patch), &Options::new())?);
            for _ in 0..RAYS_A_PATCH {
                let planted = [(); 2].map(|()| random.random_range(-20..=120).clamp(0, 100));
                let lies_in = is_flat && planted.iter().all(|t| (1..100).contains(t));
                let mut direction = vector(&scale, &mut random);
                if lies_in {
                    flatten(&mut direction);
                }
                let target = map.evaluate(&planted.map(|t| (t, 100).into())).unwrap_or_default();
                let origin = target
                    .iter()
                    .zip(&direction)
                    .map(|(x, step)| x - step.clone() * 2u32)
                    .collect_vec();
                let shot = object.ray(&origin, &direction)?;
                let stretches = shot
                    .stretches
                    .iter()
                    .map(|stretch| 2f64.clamp(stretch.range[0], stretch.range[1]));
                let hits = shot.hits.iter().filter(|_| !lies_in).map(|hit| hit.t);
                let error =
                    hits.chain(stretches).map(|t| (t - 2.0).abs()).fold(f64::INFINITY, f64::min);
                ensure!(
                    error <= ALLOWED,
                    "the ray {origin:?} + t {direction:?} gave {shot:?} on {patch:?}"
                );
                (flat, worst) = (flat + usize::from(lies_in), worst.max(error));
            }
        }
        let counts = [offset, patches * RAYS_A_PATCH, flat, 0].map(Cell::from);
        table.push(counts.into_iter().chain([Cell::Real(worst)]));
    }
    Ok(vec![table])
}
