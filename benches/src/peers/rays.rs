//! Seeded rays at known points of Newell's teaset, and the same job in Open CASCADE.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::Control;
use implicitize_algebra::float::norm;
use implicitize_algebra::roots::nearest_f64;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::geometry::surface::{Aim, Surface, numbers, read};
use crate::harness::{Bench, Cell, Peer, Run, Table, repository_file};

const MODELS: [&str; 3] = ["teapot.bpt", "teacup.newell", "teaspoon.newell"];

/// How far a reported hit may be from the point that its parameters give.
const ON_PATCH: f64 = 1e-9;

/// The rays at each patch that are put to Open CASCADE.
const THEIR_RAYS: usize = 200;

fn csv(rays: &[[f64; 6]]) -> String {
    rays.iter().map(|ray| ray.iter().join(",") + "\n").collect()
}

/// The greatest distance from a known point to its hit, and that from a hit to its patch.
fn errors(run: &Run, rays: &[[f64; 6]], surfaces: &[Surface], aim: Aim) -> Result<[f64; 2]> {
    ensure!(run.output.lines().count() == rays.len(), "some rays got no answer");
    let mut worst = [0f64; 2];
    for (line, ray) in run.output.lines().zip(rays) {
        let answer: Value = serde_json::from_str(line)?;
        let stretches = answer["stretches"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|stretch| numbers(&stretch["t"]));
        let mut gap = stretches
            .map(|range| (1f64.clamp(range[0], range[1]) - 1.0).abs())
            .fold(f64::INFINITY, f64::min);
        for hit in answer["hits"].as_array().context("no hits")? {
            let t = hit["t"].as_f64().context("no t")?;
            let point = surfaces[hit["patch"].as_u64().context("no patch")? as usize]
                .point(&numbers(&hit["parameters"]));
            worst[1] = worst[1].max(norm(&[0, 1, 2].map(|k| ray[k] + t * ray[k + 3] - point[k])));
            gap = gap.min((t - 1.0).abs());
        }
        ensure!(gap <= aim.radius(), "the ray {ray:?} missed its point by {gap:e}");
        ensure!(worst[1] <= ON_PATCH, "a hit of the ray {ray:?} is {:e} off its patch", worst[1]);
        worst[0] = worst[0].max(gap);
    }
    Ok(worst)
}

pub(super) fn teaset(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Rays at the teaset",
        "Each ray is aimed at a known point and shot at the whole model, as one process on one thread \
         that reads CSV and writes JSON. None is missed. The last columns are the greatest distance \
         from a known point to its hit, and from any hit to its patch.",
        &["model", "aim", "rays", "time a ray", "memory", "off the point", "off the patch"],
    );
    let mut random = Control::new().with_seed(bench.seed).random(0);
    for (name, path) in
        MODELS.iter().filter_map(|name| Some((name, bench.data_file(&format!("teaset/{name}"))?)))
    {
        let surfaces = read(&path)?.iter().map(Surface::new).collect_vec();
        for (aim, count) in [(Aim::Anywhere, 33_334), (Aim::Seams, 3334), (Aim::Grazing, 3334)] {
            let count = if bench.quick { count / 10 } else { count };
            let rays = (0..count)
                .map(|index| surfaces[index % surfaces.len()].ray(aim, &mut random))
                .collect_vec();
            let run = bench.ours(&[
                "ray",
                &path,
                "--rays",
                &bench.file("rays.csv", csv(&rays))?,
                "--json",
                "--threads",
                "1",
            ])?;
            let errors = errors(&run, &rays, &surfaces, aim)?.map(Cell::Real);
            let cost = [Cell::Seconds(run.seconds / count as f64), Cell::Bytes(run.peak_bytes)];
            let row =
                [name.to_string().into(), format!("{aim:?}").to_lowercase().into(), count.into()];
            table.push(row.into_iter().chain(cost).chain(errors));
        }
    }
    Ok(vec![table])
}

pub(super) fn open_cascade(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "A ray against one teapot patch",
        "Rays aimed at known points of each patch in turn, on one thread. Our time is that of a whole \
         process for each patch, with reading and writing; Open CASCADE's is that of its calls to \
         GeomAPI_IntCS alone, on 200 of its rays. A miss is a known point with no hit within 1e-5.",
        &[
            "rays",
            "time a ray",
            "missed",
            "Open CASCADE",
            "its rays",
            "it missed",
            "Open CASCADE / ours",
        ],
    );
    let Some(path) = bench.data_file("teaset/teapot.bpt") else { return Ok(Vec::new()) };
    let patches = read(&path)?;
    let (surfaces, each) =
        (patches.iter().map(Surface::new).collect_vec(), if bench.quick { 500 } else { 10_000 });
    let (mut random, mut seconds, mut jobs) =
        (Control::new().with_seed(bench.seed).random(1), 0.0, Vec::new());
    for (index, patch) in patches.iter().enumerate() {
        let rays = (0..each).map(|_| surfaces[index].ray(Aim::Anywhere, &mut random)).collect_vec();
        let (file, number) = (bench.file("rays.csv", csv(&rays))?, index.to_string());
        let run = bench.ours(&[
            "ray",
            &path,
            "--patch",
            &number,
            "--rays",
            &file,
            "--json",
            "--threads",
            "1",
        ])?;
        errors(&run, &rays, &surfaces, Aim::Anywhere)?;
        seconds += run.seconds;
        let points = patch
            .points()
            .iter()
            .map(|point| point.iter().map(nearest_f64).collect_vec())
            .collect_vec();
        jobs.push(
            json!({ "degrees": patch.degrees(), "points": points, "rays": rays[..THEIR_RAYS] }),
        );
    }
    let (count, jobs) = (each * patches.len(), bench.file("jobs.json", json!(jobs).to_string())?);
    let ours = seconds / count as f64;
    let outcome = bench
        .peer(Peer::OpenCascade, &[&repository_file("benches/drivers/open_cascade.py"), &jobs])?;
    let theirs =
        match outcome.run().map(|run| serde_json::from_str::<Value>(&run.output)).transpose()? {
            Some(report) => {
                let time = report["seconds"].as_f64().context("no time")?
                    / (THEIR_RAYS * patches.len()) as f64;
                [
                    Cell::Seconds(time),
                    (THEIR_RAYS * patches.len()).into(),
                    Cell::Count(report["missed"].as_u64().context("no misses")?),
                    Cell::Ratio(time / ours),
                ]
            }
            None => [(); 4].map(|()| Cell::Empty),
        };
    table.push([count.into(), Cell::Seconds(ours), 0usize.into()].into_iter().chain(theirs));
    Ok(vec![table])
}
