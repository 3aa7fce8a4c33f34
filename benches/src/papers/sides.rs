//! Exact sidedness on the bicubic beside plain floating evaluation of its equation.

use std::fs;

use anyhow::{Result, ensure};
use implicitize_algebra::{Control, Polynomial, Rational};
use implicitize_predicates::Object;
use itertools::Itertools;
use rand::RngExt;

use crate::harness::{Bench, Cell, Table, example_file};

const POINTS: usize = 5000;

/// The coefficients in z of each power of y, of each power of x, all highest first.
fn nested(equation: &Polynomial<f64>) -> Vec<Vec<Vec<f64>>> {
    let parts = |p: &Polynomial<f64>, variable| p.coefficients_in(variable).into_iter().rev();
    parts(equation, 0)
        .map(|p| {
            parts(&p, 1).map(|p| parts(&p, 2).map(|p| p.leading_coefficient()).collect()).collect()
        })
        .collect()
}

fn horner(nested: &[Vec<Vec<f64>>], [x, y, z]: [f64; 3]) -> f64 {
    let in_z = |row: &Vec<f64>| row.iter().fold(0.0, |sum, coefficient| sum * z + coefficient);
    nested
        .iter()
        .fold(0.0, |sum, plane| sum * x + plane.iter().fold(0.0, |sum, row| sum * y + in_z(row)))
}

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Sidedness on the bicubic",
        "Library calls on random points of a cube about the origin. The plain evaluation is Horner's \
         rule in doubles on the 715 terms, with no error bound. Signs are checked in exact arithmetic.",
        &["half side of the cube", "exact side", "plain evaluation", "side / plain"],
    );
    let bicubic: Object = fs::read_to_string(example_file("bicubic.txt"))?.parse()?;
    let equation = &bicubic.equations(0)?[0];
    let (plain, mut random) =
        (nested(&equation.to_f64()), Control::new().with_seed(bench.seed).random(0));
    for reach in [1u32, 10, 100] {
        let points = (0..POINTS)
            .map(|_| [(); 3].map(|()| f64::from(reach) * random.random_range(-1.0..1.0)))
            .collect_vec();
        let (sides, ours) = bench
            .time(|| points.iter().map(|point| bicubic.side(point)).collect::<Result<Vec<_>, _>>());
        let (_, theirs) =
            bench.time(|| points.iter().map(|&point| horner(&plain, point)).collect_vec());
        for (point, side) in points.iter().zip(sides?).take(POINTS / 10) {
            let exact = point.iter().filter_map(|&x| Rational::from_f64(x)).collect_vec();
            ensure!(
                equation.evaluate_rational(&exact).cmp0() == side,
                "{point:?} got the wrong side"
            );
        }
        let each = |seconds: f64| Cell::Seconds(seconds / POINTS as f64);
        table.push([reach.into(), each(ours), each(theirs), Cell::Ratio(ours / theirs)]);
    }
    Ok(vec![table])
}
