//! The papers' interpolation matrix M: a column for each monomial of a support, a row for each point.
//!
//! A kernel vector of M holds the coefficients of a polynomial that vanishes at the points. With
//! normals, a point also gives a row of derivatives along each tangent, so a half (curves) or a
//! third (surfaces) of the points suffice.

mod error;
mod exact;
pub(crate) mod float_rows;
mod floating;
pub(crate) mod modular;
mod options;
pub(crate) mod sample;
mod sampling;
mod shape;
mod support;

use implicitize_algebra::{Coefficient, Monomial, Polynomial};

pub use self::error::InterpolationError;
pub use self::exact::ExactMatrix;
pub use self::floating::{Conditioning, FloatMatrix, coefficient_error, evaluation_norm};
pub use self::options::{Basis, Factorization, MatrixOptions, Sampling};
pub use self::shape::Shape;
pub(crate) use self::support::{MAX_COLUMNS, degree_within, lowest_support, simplex};

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::ExactMatrix {}
    impl Sealed for super::FloatMatrix {}
}

/// What [`ExactMatrix`] and [`FloatMatrix`] share. A matrix is factorised when it is built.
///
/// ```
/// use implicitize_interp::{ExactMatrix, FloatMatrix, InterpolationMatrix, MatrixOptions, Parameterization};
///
/// let circle: Parameterization = "x = cos t, y = sin t".parse()?;
/// let options = MatrixOptions::new().with_degree(3);
/// let exact = ExactMatrix::sample(&circle, &options)?;
/// assert_eq!(exact.corank(), 3);
/// assert_eq!(exact.equation().unwrap().display(&["x", "y"]).to_string(), "x^2 + y^2 - 1");
///
/// let floating = FloatMatrix::sample(&circle, &options)?;
/// assert!(floating.contains(&[0.6, 0.8]) && floating.last_pivot(&[0.0, 0.0]).unwrap() < 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait InterpolationMatrix: sealed::Sealed + Sized {
    /// The type of coordinates and coefficients.
    type Number: Coefficient;

    /// The matrix of points sampled on a formula, parameterization or patch.
    ///
    /// Named constants count as further coordinates. Unless `options` give a support or a degree,
    /// the support is predicted.
    fn sample<'a>(
        shape: impl Into<Shape<'a>>,
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError>;

    /// The matrix of given points, with a normal for each if `normals` is not empty.
    ///
    /// `options` must give a support or a degree.
    fn from_points(
        points: &[Vec<Self::Number>],
        normals: &[Vec<Self::Number>],
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError>;

    /// The monomials of the columns, ascending.
    fn support(&self) -> &[Monomial];

    /// The number of points used.
    fn points(&self) -> usize;

    /// The number of rows.
    fn rows(&self) -> usize;

    /// The dimension of the kernel.
    fn corank(&self) -> usize;

    /// The kernel's polynomial with the lowest first term, which is positive; `None` at corank 0.
    ///
    /// For a sampled hypersurface a monomial factor is divided out, so this is its equation at any corank.
    fn equation(&self) -> Option<Polynomial<Self::Number>>;

    /// The papers' membership test: whether the row of `point` leaves the rank unchanged.
    ///
    /// If all of the kernel has a monomial factor, its zeros pass too; [`last_pivot`](Self::last_pivot) is free of that.
    /// Panics unless the point has one coordinate for each variable.
    fn contains(&self, point: &[Self::Number]) -> bool;

    /// The value of [`equation`](Self::equation) at `point`, up to a positive constant.
    ///
    /// At corank 1 this is the papers' det M(point): the product of the point's row with the stored
    /// last row of the factorisation. Panics unless the point has one coordinate for each variable.
    fn last_pivot(&self, point: &[Self::Number]) -> Option<Self::Number>;
}

/// Vectors that span the space orthogonal to `normal`; none if it is zero.
pub(crate) fn tangents<C: Coefficient>(normal: &[C]) -> Vec<Vec<C>> {
    let size = |i: &usize| (!normal[*i].is_zero(), normal[*i].to_f64().abs().to_bits());
    let Some(main) = (0..normal.len()).max_by_key(size).filter(|&i| !normal[i].is_zero()) else {
        return Vec::new();
    };
    let tangent = |other: usize| {
        let mut tangent = vec![C::zero(); normal.len()];
        (tangent[main], tangent[other]) = (-normal[other].clone(), normal[main].clone());
        tangent
    };
    (0..normal.len()).filter(|&other| other != main).map(tangent).collect()
}

/// The number of coordinates that all points and normals share.
pub(crate) fn dimension<C>(
    points: &[Vec<C>],
    normals: &[Vec<C>],
) -> Result<usize, InterpolationError> {
    let problem = match points.first().map(Vec::len) {
        None | Some(0) => "there are no points".to_owned(),
        Some(_) if !normals.is_empty() && normals.len() != points.len() => {
            format!("there are {} points but {} normals", points.len(), normals.len())
        }
        Some(dimension) => {
            match points.iter().chain(normals).position(|point| point.len() != dimension) {
                Some(index) => format!(
                    "point {} or its normal lacks the {dimension} coordinates of the first",
                    index % points.len() + 1
                ),
                None => return Ok(dimension),
            }
        }
    };
    Err(InterpolationError::Invalid(problem))
}
