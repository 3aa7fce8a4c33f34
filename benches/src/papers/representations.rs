//! Matrix representations by means of interpolation: ray shooting (section 3) and space curves (section 4).

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use implicitize_algebra::{Control, Polynomial, Rational};
use implicitize_chow::{ConeMethod, Variety, VarietyOptions};
use implicitize_predicates::{Method, Object, Options};
use itertools::Itertools;

use super::example::Example;
use crate::harness::{Bench, Cell, Table};

/// The surface, and what the paper and its preprint report.
const SURFACES: [(&str, &str); 3] = [
    ("bicubic", "floating PLU in under 0.5 s, with significant error; exact is \"infeasible\""),
    ("moebius", "exact QR and one ray in 2 s; our input is a textbook stand-in"),
    ("crossed", "no time given; our input is a textbook stand-in"),
];

/// The curve, its degree, the kernel's dimension in twice that degree, the number of quadrics, and a remark.
const CURVES: [(&str, u32, usize, usize, &str); 2] = [
    ("twisted-cubic", 3, 65, 3, "Example 2"),
    ("two-cylinders", 4, 133, 2, "a stand-in for Example 3"),
];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    Ok(vec![rays(bench)?, space_curves(bench)?])
}

fn rays(bench: &Bench) -> Result<Table> {
    let caption = "A ray aimed at a known point, with all its hits and their parameters, in exact arithmetic. The first ray \
        includes building the matrix. The paper ran Maple 14 on a 3 GHz Core i5; the rays here are our own.";
    let columns = ["surface", "method", "first ray", "next ray", "hits", "paper"];
    let mut table =
        Table::new("Matrix representations, section 3: ray shooting", caption, &columns);
    for (name, paper) in SURFACES {
        let example = Example::load(name)?;
        let target = example
            .exact
            .map()
            .evaluate(&[(1, 3), (2, 5)].map(Rational::from))
            .context("a pole")?;
        let direction = [1, 2, -7].map(Rational::from);
        let origin =
            target.iter().zip(&direction).map(|(x, step)| Rational::from(x - step)).collect_vec();
        let mut counts = Vec::new();
        for (label, method) in [
            ("interpolation", Method::Interpolation),
            ("syzygy", Method::Syzygy),
            ("default", Method::Auto),
        ] {
            let (object, first) = bench.time(|| {
                let object = Object::new(&example.exact, &Options::new().with_method(method))?;
                object.ray(&origin, &direction).map(|_| object)
            });
            let object = object?;
            let (shot, next) = bench.time(|| object.ray(&origin, &direction));
            let hits = shot?.hits;
            ensure!(
                hits.iter().any(|hit| (hit.t - 1.0).abs() < 1e-12),
                "{label} misses the target on {name}"
            );
            counts.push(hits.len());
            let paper = if method == Method::Interpolation { paper } else { "" };
            table.push([
                name.into(),
                label.into(),
                Cell::Seconds(first),
                Cell::Seconds(next),
                hits.len().into(),
                paper.into(),
            ]);
        }
        ensure!(counts.iter().all_equal(), "the methods disagree on {name}");
    }
    Ok(table)
}

fn space_curves(bench: &Bench) -> Result<Table> {
    let caption = "Cones by the paper's Sylvester resultant, and equations by interpolation. The paper's Theorem 6 is wrong: \
        three cones can leave isolated points, so there are at least four. The kernel is that of all monomials up to twice the degree.";
    let columns = [
        "curve",
        "degree",
        "cones",
        "time of cones",
        "kernel",
        "paper kernel",
        "quadrics",
        "time of equations",
        "remark",
    ];
    let mut table =
        Table::new("Matrix representations, section 4: space curves", caption, &columns);
    for (name, degree, paper_kernel, quadrics, remark) in CURVES {
        let example = Example::load(name)?;
        let variety = || {
            Variety::new(
                &example.exact,
                VarietyOptions::new().with_cone_method(ConeMethod::Sylvester),
            )
        };
        let (cones, cone_time) = bench.time(|| variety()?.cones());
        let (equations, equation_time) = bench.time(|| variety()?.equations());
        let (cones, equations, kernel) =
            (cones?.equations, equations?, variety()?.kernel_dimension(2 * degree)?);
        let are_right = |found: &[Polynomial], counts: RangeInclusive<usize>, degree| {
            let is_right = |p: &Polynomial| {
                p.degree() == degree && example.exact.map().satisfies(p, &Control::new())
            };
            counts.contains(&found.len()) && found.iter().all(is_right)
        };
        ensure!(are_right(cones.polynomials(), 4..=6, degree), "wrong cones for {name}");
        ensure!(
            are_right(equations.polynomials(), quadrics..=quadrics, 2) && kernel == paper_kernel,
            "wrong equations for {name}"
        );
        table.push([
            name.into(),
            degree.into(),
            cones.polynomials().len().into(),
            Cell::Seconds(cone_time),
            kernel.into(),
            paper_kernel.into(),
            quadrics.into(),
            Cell::Seconds(equation_time),
            remark.into(),
        ]);
    }
    Ok(table)
}
