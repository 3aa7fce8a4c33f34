//! How often the degree of a curve is found from noisy samples.

use anyhow::{Result, ensure};
use implicitize_algebra::{Control, Polynomial, Random};
use implicitize_syzygy::{Degree, Options, Samples};
use itertools::Itertools;
use rand::RngExt;

use crate::harness::{Bench, Cell, Table};

const SAMPLES: usize = 100;
const MAX_DEGREE: u32 = 12;
const NOISES: [f64; 4] = [1e-9, 1e-6, 1e-4, 1e-2];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let (trials, highest) = if bench.quick { (5, 6) } else { (100, 8) };
    let mut options = Options::new();
    options.max_degree = Some(MAX_DEGREE);
    let columns = NOISES.map(|noise| format!("noise {noise:e}"));
    let mut table = Table::new(
        "The degree from noisy samples",
        &format!(
            "The percentage of {trials} trials that find the degree. Each is a rational curve in the plane or in \
             space with random coefficients, at {SAMPLES} random parameters in [-1, 1], with uniform noise of \
             this standard deviation in each coordinate. Degrees up to {MAX_DEGREE} are tried."
        ),
        &["degree"].into_iter().chain(columns.iter().map(String::as_str)).collect_vec(),
    );
    for degree in 1..=highest {
        let mut row = vec![Cell::from(degree)];
        for noise in NOISES {
            let is_found = |trial: &usize| {
                let rows = samples(
                    degree,
                    2 + trial % 2,
                    noise,
                    &mut Control::new().random(*trial as u64),
                );
                let estimate = Samples::new(rows, 1).and_then(|samples| samples.estimate(&options));
                estimate.is_ok_and(|estimate| *estimate.degree() == Degree::Total(degree))
            };
            let percentage = (0..trials).filter(is_found).count() * 100 / trials;
            ensure!(
                percentage >= 95 || degree > 6 || noise > 1e-6,
                "degree {degree} was found in only {percentage}% at noise {noise:e}"
            );
            row.push(percentage.into());
        }
        table.push(row);
    }
    Ok(vec![table])
}

fn samples(degree: u32, ambient: usize, noise: f64, random: &mut Random) -> Vec<Vec<f64>> {
    let mut unit = || random.random_range(-1.0..1.0);
    let forms = (0..=ambient)
        .map(|_| Polynomial::<f64>::univariate((0..=degree).map(|_| unit())))
        .collect_vec();
    let row = |_| {
        let t = [unit()];
        let coordinate = |form: &Polynomial<f64>| {
            form.evaluate(&t) / forms[0].evaluate(&t) + noise * 3f64.sqrt() * unit()
        };
        t.into_iter().chain(forms[1..].iter().map(coordinate)).collect()
    };
    (0..SAMPLES).map(row).collect()
}
