//! The floating matrix of a bicubic patch, and one inversion with it.

use std::hint::black_box;

use criterion::Criterion;
use implicitize_syzygy::{Control, FloatMatrix, Patch, Rational};
use rand::RngExt;

fn main() {
    let mut random = Control::new().random(0);
    let mut coordinate = || Rational::from((random.random_range(-9999..=9999), 1000));
    let points = (0..16).map(|_| (0..3).map(|_| coordinate()).collect()).collect();
    let patch = Patch::polynomial(&[3, 3], points).unwrap();
    let build = || FloatMatrix::new(&black_box(&patch).map(), &[0.0..=1.0, 0.0..=1.0]).unwrap();

    let matrix = build();
    let point = patch.map().evaluate(&[(1, 4).into(), (1, 2).into()]).unwrap();
    let point: Vec<f64> = point.iter().map(Rational::to_f64).collect();
    let invert = || matrix.parameters(black_box(&point), 1e-10).unwrap();
    assert_eq!((matrix.rows(), matrix.columns()), (18, 18));
    assert!((invert()[0][0] - 0.25).abs() < 1e-8);

    let mut criterion = Criterion::default().configure_from_args();
    criterion.bench_function("bicubic matrix from control points", |bencher| bencher.iter(build));
    criterion.bench_function("bicubic inversion", |bencher| bencher.iter(invert));
    criterion.final_summary();
}
