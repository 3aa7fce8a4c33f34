//! LU modulo a prime beside faer's LU of doubles, which is its speed limit, on one thread.

use criterion::{BatchSize, BenchmarkId, Criterion};
use implicitize_algebra::Control;
use implicitize_algebra::modular::{Matrix, primes};

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let (field, mut random) = (primes().next().unwrap(), Control::new().random(0));
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("lu");
    for size in [200, 715, 2000] {
        let modular = Matrix::from_fn(size, size, |_, _| field.random(&mut random));
        let floating = faer::Mat::from_fn(size, size, |i, j| modular[(i, j)]);
        group.bench_function(BenchmarkId::new("modular", size), |bencher| {
            bencher.iter_batched(
                || modular.clone(),
                |copy| copy.echelon(field),
                BatchSize::PerIteration,
            );
        });
        // `partial_piv_lu` would also time copies of the matrix and of both factors.
        group.bench_function(BenchmarkId::new("faer", size), |bencher| {
            bencher.iter_batched(|| floating.clone(), factorize_in_place, BatchSize::PerIteration);
        });
    }
    group.finish();
    criterion.final_summary();
}

fn factorize_in_place(mut matrix: faer::Mat<f64>) -> faer::Mat<f64> {
    use faer::dyn_stack::{MemBuffer, MemStack};
    use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};

    let (size, par) = (matrix.nrows(), faer::Par::Seq);
    let (mut order, mut inverse) = (vec![0usize; size], vec![0usize; size]);
    let mut scratch =
        MemBuffer::new(lu_in_place_scratch::<usize, f64>(size, size, par, Default::default()));
    let stack = MemStack::new(&mut scratch);
    lu_in_place(matrix.as_mut(), &mut order, &mut inverse, par, stack, Default::default());
    matrix
}
