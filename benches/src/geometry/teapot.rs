//! The nearest point of the teapot beside Open CASCADE, and its first hit beside Embree.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::Control;
use implicitize_algebra::float::norm;
use implicitize_algebra::roots::nearest_f64;
use implicitize_model::Patch;
use implicitize_predicates::{Object, Options};
use itertools::Itertools;
use rand::RngExt;
use serde_json::{Value, json};

use super::surface::{Aim, Surface, numbers, read};
use crate::harness::{Bench, Cell, Peer, Table, repository_file};

/// Cells each way of the grid on each patch: for Embree's 262,144 triangles, and for the dense samples.
const CELLS: u32 = 64;

/// The points put to Open CASCADE.
const THEIR_POINTS: usize = 100;

fn control_points(patch: &Patch) -> Value {
    let points = patch.points().iter().map(|point| point.iter().map(nearest_f64).collect_vec());
    json!({ "degrees": patch.degrees(), "points": points.collect_vec() })
}

/// The grid of each patch in turn, row by row.
fn grids(surfaces: &[Surface]) -> Vec<[f64; 3]> {
    let grid = (0..=CELLS)
        .cartesian_product(0..=CELLS)
        .map(|(i, j)| [i, j].map(|k| f64::from(k) / f64::from(CELLS)));
    surfaces.iter().cartesian_product(grid).map(|(surface, at)| surface.point(&at)).collect()
}

/// The seconds and the answers that a driver reports.
fn report(bench: &Bench, peer: Peer, driver: &str, job: &Value) -> Result<Option<(f64, Vec<f64>)>> {
    let files = [
        repository_file(&format!("benches/drivers/{driver}.py")),
        bench.file("job.json", job.to_string())?,
    ];
    let outcome = bench.peer(peer, &[&files[0], &files[1]])?;
    let Some(run) = outcome.run() else { return Ok(None) };
    let report: Value = serde_json::from_str(&run.output)?;
    Ok(Some((report["seconds"].as_f64().context("no time")?, numbers(&report["answers"]))))
}

pub(super) fn nearest(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "The nearest point of the teapot",
        "Random points in its box, and within 0.01 of its surface, in process and on one thread. Open \
         CASCADE runs BRepExtrema_DistShapeShape on the 32 faces, for 100 of the points. For these, \
         neither it nor any of 135,200 samples is nearer than our point. The last column counts its \
         distances that are larger by 1e-6.",
        &["points", "time", "Open CASCADE", "Open CASCADE / ours", "it was farther"],
    );
    let Some(path) = bench.data_file("teaset/teapot.bpt") else { return Ok(Vec::new()) };
    let (patches, mut random) = (read(&path)?, Control::new().with_seed(bench.seed).random(0));
    let (object, samples) = (
        Object::from_patches(&patches, &Options::new())?,
        grids(&patches.iter().map(Surface::new).collect_vec()),
    );
    let extents = [0, 1, 2].map(|k| {
        samples.iter().fold([f64::MAX, f64::MIN], |[low, high], p| [low.min(p[k]), high.max(p[k])])
    });
    for (name, is_near) in [("in the box", false), ("near the surface", true)] {
        let mut point = || match is_near {
            true => samples[random.random_range(0..samples.len())]
                .map(|x| x + random.random_range(-0.005..0.005)),
            false => extents.map(|[low, high]| random.random_range(low..high)),
        };
        let points = (0..2000).map(|_| point()).collect_vec();
        let (found, seconds) = bench.time(|| {
            points
                .iter()
                .map(|point| Ok(object.nearest(point)?.distance))
                .collect::<Result<Vec<f64>>>()
        });
        let (distances, each) = (found?, seconds / points.len() as f64);
        for (point, distance) in points.iter().zip(&distances).take(THEIR_POINTS) {
            let is_nearer = |sample: &[f64; 3]| {
                norm(&[0, 1, 2].map(|k| sample[k] - point[k])) < distance - 1e-12
            };
            ensure!(
                !samples.iter().any(is_nearer),
                "a sample is nearer to {point:?} than {distance}"
            );
        }
        let job = json!({ "patches": patches.iter().map(control_points).collect_vec(), "points": points[..THEIR_POINTS] });
        let mut row = vec![name.into(), Cell::Seconds(each), Cell::Empty, Cell::Empty, Cell::Empty];
        if let Some((seconds, theirs)) =
            report(bench, Peer::OpenCascade, "open_cascade_nearest", &job)?
        {
            let excesses = || theirs.iter().zip(&distances).map(|(theirs, ours)| theirs - ours);
            ensure!(excesses().all(|excess| excess > -1e-7), "Open CASCADE found a nearer point");
            let (time, farther) =
                (seconds / THEIR_POINTS as f64, excesses().filter(|&excess| excess > 1e-6).count());
            row.splice(2.., [Cell::Seconds(time), Cell::Ratio(time / each), farther.into()]);
        }
        table.push(row);
    }
    Ok(vec![table])
}

pub(super) fn first_hit(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "The first hit on the teapot",
        "Rays at random points of the surface, in process and on one thread. Embree meets 262,144 \
         triangles in single precision. Its error is the median distance between its hit and ours.",
        &["rays", "first hit", "all hits", "Embree", "ours / Embree", "Embree's error"],
    );
    let Some(path) = bench.data_file("teaset/teapot.bpt") else { return Ok(Vec::new()) };
    let (patches, mut random) = (read(&path)?, Control::new().with_seed(bench.seed).random(1));
    let (object, surfaces) = (
        Object::from_patches(&patches, &Options::new())?,
        patches.iter().map(Surface::new).collect_vec(),
    );
    let rays = surfaces
        .iter()
        .cycle()
        .take(32_000)
        .map(|surface| surface.ray(Aim::Anywhere, &mut random))
        .collect_vec();
    let first = |ray: &[f64; 6]| {
        Ok(object.first_hit(&ray[..3], &ray[3..])?.hits.first().context("a ray missed")?.t)
    };
    let (hits, seconds) = bench.time(|| rays.iter().map(first).collect::<Result<Vec<f64>>>());
    let all = |ray: &[f64; 6]| {
        Ok(object.ray(&ray[..3], &ray[3..])?.hits.first().context("a ray missed")?.t)
    };
    let (same, all_seconds) = bench.time(|| rays.iter().map(all).collect::<Result<Vec<f64>>>());
    let (hits, each) = (hits?, |seconds: f64| Cell::Seconds(seconds / rays.len() as f64));
    ensure!(hits == same?, "a first hit is not the first of all hits");
    let mut row = vec![
        rays.len().into(),
        each(seconds),
        each(all_seconds),
        Cell::Empty,
        Cell::Empty,
        Cell::Empty,
    ];
    let job = json!({ "cells": CELLS, "vertices": grids(&surfaces), "rays": rays });
    if let Some((their_seconds, theirs)) = report(bench, Peer::Embree, "embree", &job)? {
        let errors = theirs
            .iter()
            .zip(&hits)
            .map(|(a, b)| (a - b).abs())
            .sorted_by(f64::total_cmp)
            .collect_vec();
        row.splice(
            3..,
            [
                each(their_seconds),
                Cell::Ratio(seconds / their_seconds),
                Cell::Real(errors[errors.len() / 2]),
            ],
        );
    }
    table.push(row);
    Ok(vec![table])
}
