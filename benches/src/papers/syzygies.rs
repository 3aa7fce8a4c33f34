//! Emiris, Gavriil and Konaxis, Interpolation of syzygies for implicit matrix representations: Examples 1 to 3.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::{Control, Rational};
use implicitize_syzygy::{Degree, Options, Samples, SyzygyMatrix};
use itertools::Itertools;
use rand::RngExt;

use super::example::Example;
use crate::harness::{Bench, Cell, Table};

/// The object, its degree, the dimensions of its syzygies of degree 0 to 4, and the shape of the paper's matrix.
const CASES: [(&str, u32, [usize; 5], [usize; 2]); 3] = [
    ("folium", 3, [0, 1, 3, 5, 7], [3, 3]),
    ("viviani", 4, [0, 2, 5, 8, 11], [4, 8]),
    ("steiner", 2, [0, 2, 9, 19, 32], [6, 9]),
];
const SAMPLES: usize = 80;

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let caption = format!(
        "From {SAMPLES} exact samples alone: the degree, the dimensions of the syzygies of degree 0 to 4, and the matrix, \
         whose rank must drop at a fresh point of the object and not beside it. The paper, in Maple 18, gives no times."
    );
    let columns = ["example", "degree", "dimensions", "matrix", "paper matrix", "time"];
    let (mut table, control) =
        (Table::new("Syzygies, Examples 1 to 3", &caption, &columns), Control::new());
    for (name, degree, dimensions, shape) in CASES {
        let (example, mut random) = (Example::load(name)?, control.random(0));
        let map = example.exact.map();
        let mut row = || {
            let values = (0..map.parameters())
                .map(|_| Rational::from(random.random_range(2..10_000)))
                .collect_vec();
            map.evaluate(&values).map(|point| [values, point].concat()).context("a pole")
        };
        let samples = Samples::new((0..SAMPLES).map(|_| row()).try_collect()?, map.parameters())?;
        let (matrix, seconds) =
            bench.time(|| SyzygyMatrix::new(&samples.recover(&Options::new())?));
        let (matrix, found) = (matrix?, samples.dimensions(4, &control)?);
        ensure!(
            *matrix.degree() == Degree::Total(degree) && found == dimensions,
            "wrong degree or dimensions for {name}"
        );
        let on = row()?.split_off(map.parameters());
        let beside = on.iter().map(|x| x + Rational::from((1, 1000))).collect_vec();
        let size = [matrix.rows(), matrix.columns()];
        ensure!(
            size == shape && matrix.contains(&on) && !matrix.contains(&beside),
            "a wrong matrix for {name}"
        );
        let [ours, theirs] =
            [size, shape].map(|[rows, columns]| Cell::from(format!("{rows} × {columns}")));
        table.push([
            name.into(),
            degree.into(),
            found.iter().join(" ").into(),
            ours,
            theirs,
            Cell::Seconds(seconds),
        ]);
    }
    Ok(vec![table])
}
