//! Tests of interpolation matrices, approximate equations and fits, against exact equations and planted shapes.

mod approximate;
mod fit;
mod matrix;
mod shapes;

use implicitize_interp::algebra::Polynomial;
use implicitize_interp::implicitize;
use implicitize_interp::model::Formula;

fn corpus(name: &str) -> Formula {
    let path = format!("{}/tests/corpus/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}

fn exact(formula: &Formula) -> Polynomial {
    implicitize(&formula.parameterization().unwrap()).unwrap().into_polynomial()
}
