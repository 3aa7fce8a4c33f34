//! Floating factorisations, against planted answers and their defining identities.

use implicitize_algebra::Control;
use implicitize_algebra::float::{Complex, Matrix, chebyshev, norm};
use rand::RngExt;

fn random(rows: usize, columns: usize, seed: u64) -> Matrix {
    let mut random = Control::new().random(seed);
    Matrix::from_fn(rows, columns, |_, _| random.random_range(-1.0..1.0))
}

fn of_rank(rows: usize, columns: usize, rank: usize) -> Matrix {
    random(rows, rank, 1).multiply(&random(rank, columns, 2))
}

#[track_caller]
fn assert_close(a: &Matrix, b: &Matrix) {
    let mut difference = a.clone();
    difference.add_multiple(-1.0, b);
    assert!(difference.norm() <= 1e-12 * (1.0 + b.norm()), "off by {}", difference.norm());
}

const SHAPES: [(usize, usize, usize); 9] = [
    (0, 3, 0),
    (3, 0, 0),
    (4, 4, 0),
    (1, 1, 1),
    (5, 9, 3),
    (9, 5, 5),
    (300, 13, 12),
    (400, 150, 70),
    (140, 160, 139),
];

#[test]
fn the_running_factor_keeps_the_gram_matrix() {
    for (rows, columns, rank) in SHAPES {
        let a = of_rank(rows, columns, rank);
        let r = a.triangular_factor();
        assert_close(&r.transpose().multiply(&r), &a.transpose().multiply(&a));
        assert!((0..columns).all(|j| r.column(j)[j + 1..].iter().all(|&entry| entry == 0.0)));
    }
}

#[test]
fn svd_and_qr_find_a_planted_rank_and_kernel() {
    for (rows, columns, rank) in SHAPES {
        let a = of_rank(rows, columns, rank);
        let svd = a.svd().unwrap();
        assert_eq!(svd.rank(1e-12), rank);
        assert!(svd.gap(rank) > 1e9);
        assert!(a.multiply(&svd.kernel(rank)).norm() <= 1e-14 * a.norm());
        assert_close(&svd.right().transpose().multiply(svd.right()), &Matrix::identity(columns));
        assert!((norm(&a.singular_values().unwrap()) - a.norm()).abs() <= 1e-12 * a.norm());

        let qr = a.pivoted_qr();
        assert_eq!(qr.rank(1e-12), rank);
        assert_close(
            &qr.q(0).multiply(&qr.r()),
            &Matrix::from_fn(rows, columns, |i, j| a[(i, qr.order()[j])]),
        );
        assert!(qr.q(rank).transpose().multiply(&a).norm() <= 1e-14 * a.norm());
    }
}

#[test]
fn extreme_entries_are_scaled_or_refused() {
    for scale in [1e-200, 1e200] {
        let a = of_rank(30, 6, 4);
        assert_eq!(Matrix::from_fn(30, 6, |i, j| a[(i, j)] * scale).svd().unwrap().rank(1e-12), 4);
    }
    for rows in [2, 5] {
        assert!(Matrix::from_fn(rows, 2, |_, _| f64::NAN).svd().is_none());
    }
}

#[test]
fn solvers_recover_a_planted_solution() {
    let (tall, square, x) = (random(50, 20, 3), random(20, 20, 4), random(20, 1, 5));
    assert_close(&tall.least_squares(&tall.multiply(&x), 1e-13).unwrap(), &x);
    let solved = square.plu().solve(&square.apply(x.column(0))).unwrap();
    assert_close(&Matrix::from_rows(&[solved], 20).transpose(), &x);
    assert_eq!(Matrix::from_rows(&[vec![1.0, 2.0], vec![4.0, 4.0]], 2).plu().determinant(), -4.0);
    assert_eq!(Matrix::zeros(3, 3).plu().determinant(), 0.0);
    let almost_square = random(21, 20, 6);
    let row = almost_square.plu().last_row();
    assert!(norm(&row) >= 1.0 && norm(&almost_square.apply_transpose(&row)) < 1e-12);
}

#[test]
fn pencils_give_planted_real_complex_and_infinite_eigenvalues() {
    for size in [4, 18, 90] {
        // A rotation block, the integers from 2, and one infinite eigenvalue.
        let mut a =
            Matrix::from_fn(size, size, |i, j| if i == j && i > 1 { i as f64 } else { 0.0 });
        (a[(0, 1)], a[(1, 0)]) = (1.0, -1.0);
        let mut b = Matrix::identity(size);
        b[(size - 1, size - 1)] = 0.0;
        let [left, right] = [7, 8].map(|seed| random(size, size, seed).pivoted_qr().q(0));
        let [a, b] = [a, b].map(|matrix| left.multiply(&matrix).multiply(&right));
        let pairs = a.generalized_eigenvalues(&b).unwrap();
        let planted =
            (2..size - 1).map(|k| Complex::from(k as f64)).chain([Complex::I, -Complex::I]);
        for value in planted {
            assert!(
                pairs.iter().any(|(alpha, beta)| (alpha / beta - value).norm() < 1e-9),
                "{value}"
            );
        }
        assert_eq!(pairs.iter().filter(|(alpha, beta)| *beta < 1e-10 * alpha.norm()).count(), 1);
    }
    assert!(Matrix::zeros(3, 3).generalized_eigenvalues(&Matrix::zeros(3, 3)).is_none());
}

#[test]
fn chebyshev_values_match_the_exact_polynomials() {
    let mut values = [0.0; 8];
    for x in chebyshev::nodes(7) {
        chebyshev::values(x, &mut values);

        assert!(values[7].abs() < 1e-14);
        for (k, exact) in chebyshev::polynomials(7).iter().enumerate() {
            assert!((exact.to_f64().evaluate(&[x]) - values[k]).abs() < 1e-13);
        }
    }
}

#[test]
fn eigenvalues_are_right_where_the_qr_iteration_stalls() {
    // Day's matrices: swaps coupled in a ring. Their eigenvalues are ±√(1 + η ω), ω a root of unity.
    for (blocks, exponent) in [2, 3, 4, 8].into_iter().flat_map(|k| (1..32).map(move |e| (k, e))) {
        let (size, coupling) = (2 * blocks, 10f64.powf(-f64::from(exponent) / 2.0));
        for sign in [1.0, -1.0] {
            let mut a = Matrix::from_fn(size, size, |i, j| f64::from(i ^ 1 == j));
            (1..blocks).for_each(|k| a[(2 * k, 2 * k - 1)] = coupling);
            a[(0, size - 1)] = sign * coupling;
            let values = a.eigenvalues().unwrap();
            for value in &values {
                let root = (value * value - 1.0).norm();
                assert!((root - coupling).abs() < 1e-12, "{blocks}, {coupling:e}: {values:?}");
            }
            assert!(values.iter().sum::<Complex>().norm() < 1e-12);
        }
        let mut a = Matrix::from_fn(4, 4, |i, j| f64::from(i ^ 1 == j));
        (a[(1, 2)], a[(2, 1)]) = (coupling, -coupling);
        assert!(a.eigenvalues().unwrap().iter().all(|value| (value.norm() - 1.0).abs() < 1e-12));
    }
}

#[test]
fn symmetric_matrices_are_factorised() {
    for size in [1, 2, 3, 14] {
        let a = random(size + 2, size, 9);
        let gram = a.transpose().multiply(&a);
        let r = gram.cholesky().unwrap();
        assert_close(&r.transpose().multiply(&r), &gram);
        let mut indefinite = gram;
        indefinite.add_multiple(-a.norm().powi(2) / size as f64 - 0.1, &Matrix::identity(size));
        assert!(indefinite.cholesky().is_none());
        let (values, vectors) = indefinite.symmetric_eigen();
        assert!(values.is_sorted());
        let scaled = Matrix::from_fn(size, size, |i, j| vectors[(i, j)] * values[j]);
        assert_close(&scaled.multiply(&vectors.transpose()), &indefinite);
    }
}
