//! Kalinka, Changing representation of curves and surfaces: Tables 1 and 2, and the samplings of section 2.1.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::Control;
use implicitize_interp::{
    Basis, ExactMatrix, FloatMatrix, InterpolationMatrix, MatrixOptions, Method, Options, Sampling,
    approximate, coefficient_error, evaluation_norm, implicitize_with,
};
use implicitize_syzygy::SquareMatrix;
use itertools::Itertools;

use super::example::Example;
use crate::harness::{Bench, Cell, Table};

const HARDWARE: &str = "Columns marked \"paper\" are Maple 14 on a 2.2 GHz Core 2 Duo; ours are library calls on this machine.";

/// The curve, and the paper's seconds for interpolation and for μ-bases.
const CURVES: [(&str, f64, f64); 7] = [
    ("trisectrix", 0.02, 0.016),
    ("folium", 0.012, 0.024),
    ("tricuspoid", 0.044, 0.016),
    ("bean", 0.036, 0.028),
    ("talbot", 0.324, 0.072),
    ("fifth-heart", 0.104, 0.08),
    ("ranunculoid", 1.376, 0.3),
];

/// The conoid, and the paper's exact seconds, numeric seconds, and accuracies (a) and (b).
const CONOIDS: [(&str, [f64; 4]); 5] = [
    ("pluecker-03", [0.016, 0.031, 1e-15, 9.07e-10]),
    ("pluecker-05", [0.016, 0.032, 1e-10, 3.57e-8]),
    ("pluecker-07", [0.031, 0.046, 1e-11, 9.97e-8]),
    ("pluecker-09", [0.046, 0.063, 1e-10, 1.35e-7]),
    ("pluecker-11", [0.078, 0.078, 1e-11, 1.07e-6]),
];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    Ok(vec![curves(bench)?, conoids(bench)?, samplings(bench)?])
}

/// The seconds that the papers' method, one kernel on the predicted support, takes to find the right equation.
fn interpolate(bench: &Bench, example: &Example) -> Result<f64> {
    let options = Options::new().with_method(Method::Kernel);
    let (found, seconds) = bench.time(|| implicitize_with(&example.exact, &options));
    example.check("interpolation", found?.polynomial())?;
    Ok(seconds)
}

fn curves(bench: &Bench) -> Result<Table> {
    let caption = format!(
        "{HARDWARE} The paper names its curves without formulas, so every input is a textbook stand-in of the stated degree."
    );
    let columns = [
        "curve (stand-in)",
        "degree",
        "interpolation",
        "paper interpolation",
        "μ-basis",
        "paper μ-basis",
    ];
    let (mut table, control) =
        (Table::new("Kalinka, Table 1: plane curves", &caption, &columns), Control::new());
    for (name, paper_interpolation, paper_basis) in CURVES {
        let example = Example::load(name)?;
        let (found, basis) =
            bench.time(|| SquareMatrix::new(example.exact.map(), &control)?.equation(&control));
        let found = found?;
        example.check("the μ-basis", &found)?;
        let seconds = [interpolate(bench, &example)?, paper_interpolation, basis, paper_basis];
        table.push(
            [name.into(), found.degree().into()].into_iter().chain(seconds.map(Cell::Seconds)),
        );
    }
    Ok(table)
}

fn conoids(bench: &Bench) -> Result<Table> {
    let caption = format!(
        "{HARDWARE} Numeric is the SVD of the floating matrix on the predicted support, with nothing rounded afterwards. \
         (a) is the distance between coefficient vectors of norm 1. (b) is the equation's greatest value on a grid over \
         [-1, 1]^2; the paper does not give its points. The last column is (a) for `--approximate`."
    );
    let columns = [
        "degree",
        "exact",
        "paper exact",
        "numeric",
        "paper numeric",
        "(a)",
        "paper (a)",
        "(b)",
        "paper (b)",
        "(a) of the command",
    ];
    let mut table = Table::new("Kalinka, Table 2: Plücker's conoids", &caption, &columns);
    for (name, [paper_exact, paper_numeric, paper_a, paper_b]) in CONOIDS {
        let example = Example::load(name)?;
        let (matrix, numeric) =
            bench.time(|| FloatMatrix::sample(&example.exact, &MatrixOptions::new()));
        let (found, expected) =
            (matrix?.equation().context("the floating matrix has no kernel")?, example.expected()?);
        let side = (0..40).map(|k| f64::from(k) / 19.5 - 1.0);
        let grid = side
            .clone()
            .cartesian_product(side)
            .map(|(s, t)| example.formula.evaluate(&[s, t]))
            .collect_vec();
        let (a, b) = (coefficient_error(&found, &expected), evaluation_norm(&found, &grid));
        let command = coefficient_error(
            approximate(&example.formula, &MatrixOptions::new())?.equation.polynomial(),
            &expected,
        );
        ensure!(
            a.max(command) < 1e-12,
            "the coefficients of {name} are off by {a:e} and {command:e}"
        );
        let seconds =
            [interpolate(bench, &example)?, paper_exact, numeric, paper_numeric].map(Cell::Seconds);
        table.push(
            [expected.degree().into()]
                .into_iter()
                .chain(seconds)
                .chain([a, paper_a, b, paper_b, command].map(Cell::Real)),
        );
    }
    Ok(table)
}

fn samplings(bench: &Bench) -> Result<Table> {
    let caption = "The coefficient error (a), and in brackets the condition number, of the floating kernel on the predicted \
        support. The paper gives no figures: it found integers and complex values stable, random fractions unreliable, and \
        Chebyshev nodes best for Bézier input. An error near 1 means that the sampling fails in that basis, and a dash that no \
        kernel was found. The last column is the time of the exact matrix, whose equation is checked.";
    let columns =
        ["input", "sampling", "plain monomials", "scaled monomials", "Chebyshev basis", "exact"];
    let mut table = Table::new("Kalinka, section 2.1: samplings", caption, &columns);
    for name in ["bean", "talbot", "pluecker-07", "enneper"].into_iter().take(if bench.quick {
        3
    } else {
        4
    }) {
        let example = Example::load(name)?;
        let expected = example.expected()?;
        for &sampling in Sampling::ALL.iter().filter(|&&sampling| sampling != Sampling::Auto) {
            let options = MatrixOptions::new().with_sampling(sampling);
            let accuracy = |basis| {
                let matrix =
                    FloatMatrix::sample(&example.exact, &options.clone().with_basis(basis)).ok()?;
                let error = coefficient_error(&matrix.equation()?, &expected);
                Some(format!("{error:.0e} ({:.0e})", matrix.conditioning().condition))
            };
            let accuracies = [Basis::Monomial, Basis::Scaled, Basis::Chebyshev]
                .map(|basis| accuracy(basis).unwrap_or("-".into()).into());
            let mut exact = Cell::Empty;
            if !matches!(sampling, Sampling::UnitCircle | Sampling::RootsOfUnity) {
                let (matrix, seconds) =
                    bench.time(|| ExactMatrix::sample(&example.exact, &options));
                example.check(
                    sampling.name(),
                    &matrix?.equation().context("no kernel")?.normalized(),
                )?;
                exact = Cell::Seconds(seconds);
            }
            table.push(
                [name.into(), sampling.name().into()].into_iter().chain(accuracies).chain([exact]),
            );
        }
    }
    Ok(table)
}
