//! One suite for every back end of the interpolation matrix.

use implicitize_interp::algebra::{Coefficient, Monomial, Rational};
use implicitize_interp::{
    Basis, ExactMatrix, Factorization, FloatMatrix, InterpolationError, InterpolationMatrix,
    MatrixOptions, Sampling, coefficient_error,
};

use crate::{corpus, exact};

trait Backend: InterpolationMatrix {
    const TOLERANCE: f64;
    fn number(value: i32) -> Self::Number;

    fn point(values: &[i32]) -> Vec<Self::Number> {
        values.iter().map(|&value| Self::number(value)).collect()
    }
}

impl Backend for ExactMatrix {
    const TOLERANCE: f64 = 1e-15;
    fn number(value: i32) -> Rational {
        value.into()
    }
}

impl Backend for FloatMatrix {
    const TOLERANCE: f64 = 1e-9;
    fn number(value: i32) -> f64 {
        value.into()
    }
}

#[track_caller]
fn check<M: Backend>(name: &str, options: &MatrixOptions) -> M {
    let formula = corpus(name);
    let matrix = M::sample(&formula, options).unwrap();
    let error = coefficient_error(&matrix.equation().expect(name).to_f64(), &exact(&formula));
    assert!(error < M::TOLERANCE, "{name} is off by {error:e} with {options:?}");
    matrix
}

fn finds_equations<M: Backend>(options: MatrixOptions) {
    for name in [
        "folium",
        "cardioid",
        "tricuspoid",
        "steiner",
        "bourgain",
        "base-point-quadric",
        "pluecker-05",
    ] {
        check::<M>(name, &options);
    }
}

fn higher_corank_gives_no_multiple<M: Backend>(options: MatrixOptions) {
    assert_eq!(check::<M>("sphere", &options.clone().with_degree(4)).corank(), 10);
    let shifted = Monomial::up_to_degree(2, 4).into_iter().map(|m| &m * &Monomial::new(&[1, 2]));
    let matrix = check::<M>("folium", &options.clone().with_support(shifted));
    assert_eq!(matrix.corank(), 3);
    assert!(
        matrix.contains(&M::point(&[0, 5]))
            && matrix.last_pivot(&M::point(&[0, 5])).unwrap() > M::number(0)
    );
    let too_low = M::sample(&corpus("folium"), &options.with_degree(2)).unwrap();
    assert!(too_low.corank() == 0 && too_low.equation().is_none());
}

fn normals_save_points<M: Backend>(options: MatrixOptions) {
    for (name, share) in [("cardioid", 2), ("steiner", 3)] {
        let options = options.clone().with_degree(4);
        let (plain, fewer) =
            (check::<M>(name, &options), check::<M>(name, &options.with_normals(true)));
        assert!(fewer.points() <= plain.points().div_ceil(share) + 1, "{name}: {}", fewer.points());
    }
    let points = [[5, 0], [3, 4], [-4, 3]].map(|point| M::point(&point));
    let circle = M::from_points(&points, &points, &options.clone().with_degree(2)).unwrap();
    assert_eq!((circle.rows(), circle.corank()), (6, 1));
    assert!(circle.contains(&M::point(&[0, -5])));
    assert_eq!(M::from_points(&points, &[], &options.with_degree(2)).unwrap().corank(), 3);
}

fn answers_queries<M: Backend>(options: MatrixOptions) {
    let cardioid = check::<M>("cardioid", &options);
    assert!(cardioid.contains(&M::point(&[1, 0])) && !cardioid.contains(&M::point(&[0, 0])));
    let pivot = |point: [i32; 2]| cardioid.last_pivot(&M::point(&point)).unwrap().to_f64();
    assert!(pivot([0, 0]) < 0.0 && pivot([1, 1]) > 0.0);
    assert!(M::from_points(&[], &[], &options.clone().with_degree(2)).is_err());
    assert!(
        M::from_points(&[M::point(&[1, 2]), M::point(&[1])], &[], &options.clone().with_degree(2))
            .is_err()
    );
    assert!(M::sample(&corpus("folium"), &options.with_degree(u32::MAX)).is_err());
}

macro_rules! suite {
    ($($name:ident: $backend:ty = $options:expr;)*) => {$(
        #[test]
        fn $name() {
            finds_equations::<$backend>($options);
            higher_corank_gives_no_multiple::<$backend>($options);
            normals_save_points::<$backend>($options);
            answers_queries::<$backend>($options);
        }
    )*};
}

suite! {
    modular: ExactMatrix = MatrixOptions::new();
    rational: ExactMatrix = MatrixOptions::new().with_rational_elimination(true);
    svd: FloatMatrix = MatrixOptions::new();
    qr: FloatMatrix = MatrixOptions::new().with_factorization(Factorization::Qr);
    plu: FloatMatrix = MatrixOptions::new().with_factorization(Factorization::Plu);
    scaled: FloatMatrix = MatrixOptions::new().with_basis(Basis::Scaled);
}

#[test]
fn every_sampling_and_basis_finds_a_small_equation() {
    for &sampling in Sampling::ALL {
        let options = MatrixOptions::new().with_sampling(sampling);
        for &basis in Basis::ALL.iter().filter(|_| sampling != Sampling::Integers) {
            check::<FloatMatrix>("bourgain", &options.clone().with_basis(basis));
        }
        check::<FloatMatrix>("pluecker-03", &options.clone().with_basis(Basis::Scaled));
        match ExactMatrix::sample(&corpus("bean"), &options) {
            Ok(matrix) => assert_eq!(matrix.equation(), Some(exact(&corpus("bean")).to_rational())),
            Err(error) => assert_eq!(error, InterpolationError::NeedsFloating(sampling)),
        }
    }
}

#[test]
fn the_papers_coranks_are_reproduced() {
    for (name, degree, corank) in [("twisted-cubic", 6, 65), ("two-cylinders", 8, 133)] {
        let matrix = ExactMatrix::sample(&corpus(name), &MatrixOptions::new().with_degree(degree));
        assert_eq!(matrix.unwrap().corank(), corank);
    }
}
