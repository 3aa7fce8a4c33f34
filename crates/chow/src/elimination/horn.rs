//! Interpolation from zeros, through the Horn-Kapranov parameterization (Kalinka, section 3.3).
//!
//! A polynomial is singular at (1, ..., 1) exactly when its coefficients lie in the kernel of the
//! matrix of its exponents with a row of ones; for a resultant, of the Cayley configuration. The
//! other zeros differ from those by scalings of the variables, which multiply all monomials of
//! the answer alike, so those dimensions are dropped.

use super::error::{EliminationError, Result, within};
use super::lift::MAX_BITS;
use super::recipe::Recipe;
use super::terms::{Support, cayley};
use implicitize_algebra::modular::{Candidate, Field, Image, Lifting, Matrix, Problem, rows_for};
use implicitize_algebra::{Control, Fingerprint, Monomial, Polynomial, Random};

/// A Hessian that is not always degenerate seems so, at a random zero, under once in 2^12 times.
const DEFECT_TRIALS: usize = 10;

/// Random vectors of the kernel, as one list for each coefficient.
fn zeros(
    configuration: &Support,
    count: usize,
    field: Field,
    random: &mut Random,
) -> Vec<Vec<f64>> {
    let (rows, columns) = (configuration[0].len(), configuration.len());
    let matrix = Matrix::from_fn(rows, columns, |i, j| field.integer(&configuration[j][i].into()));
    let kernel = matrix.echelon(field).kernel().transpose();
    let weights = Matrix::from_fn(count, kernel.rows(), |_, _| field.random(random));
    let points = weights.multiply(&kernel, field);
    (0..columns).map(|j| points.column(j).to_vec()).collect()
}

/// Whether the singular polynomials with this support have codimension above 1. That is when the
/// Hessian at the singular point is always degenerate. `false` is certain.
pub(super) fn is_defective(support: &Support, control: &Control) -> bool {
    let (dimension, input) = (support[0].len(), Fingerprint::new("defect").with(support));
    if dimension <= 1 {
        return support.len() < 3;
    }
    let configuration = cayley(std::slice::from_ref(support));
    let mut random = control.random_for(input.with(&0u32));
    control.random_fields(input).take(DEFECT_TRIALS).all(|field| {
        let coefficients = zeros(&configuration, 1, field, &mut random);
        let hessian = Matrix::from_fn(dimension, dimension, |i, j| {
            support.iter().zip(&coefficients).fold(0.0, |sum, (point, coefficient)| {
                let [a, b] = [i, j].map(|axis| field.integer(&point[axis].into()));
                field.reduce(sum + field.mul(a, b) * coefficient[0])
            })
        });
        hessian.echelon(field).rank() < dimension
    })
}

/// The generic polynomial up to sign, given monomials of its multidegree that include its own.
pub(super) fn from_zeros(
    recipe: &Recipe,
    monomials: &[Monomial],
    height: f64,
    control: &Control,
) -> Result<Polynomial> {
    let count = monomials.len();
    control.reserve(8.0 * (count as f64).powi(2), "the interpolation matrix")?;
    within("the bits of a coefficient", height, MAX_BITS)?;
    let configuration = cayley(&recipe.supports);
    let input = Fingerprint::new("zeros").with(&configuration);
    let problem = Zeros { recipe, configuration, monomials, height, input, control };
    let lifting = Lifting::new("interpolating modulo primes", input, control);
    lifting.run(&problem)?.ok_or(EliminationError::Unverified)
}

struct Zeros<'a> {
    recipe: &'a Recipe,
    configuration: Support,
    monomials: &'a [Monomial],
    height: f64,
    input: Fingerprint,
    control: &'a Control,
}

impl Problem for Zeros<'_> {
    type Plan = ();
    type Answer = Polynomial;
    type Error = EliminationError;

    fn plan(&self, field: Field) -> Result<Option<((), Image)>> {
        Ok(self.image(&(), field)?.map(|image| ((), image)))
    }

    fn image(&self, (): &(), field: Field) -> Result<Option<Image>> {
        let (count, mut random) = (self.monomials.len(), self.control.random(field.prime().into()));
        let points = zeros(&self.configuration, rows_for(count), field, &mut random);
        let matrix = field.monomial_matrix(&points, self.monomials);
        let kernel = matrix.echelon_with(field, self.control)?.kernel();
        Ok((kernel.columns() == 1).then(|| vec![kernel.column(0).to_vec()]))
    }

    fn check(&self, (): &(), candidate: Candidate) -> Result<Option<Polynomial>> {
        let bits = self.height + self.height.max(candidate.bits.into());
        let terms = self.monomials.iter().cloned().zip(candidate.vectors.into_iter().flatten());
        let polynomial = Polynomial::from_terms(self.recipe.length(), terms);
        let mut random = self.control.random_for(self.input.with(&0u32));
        let vanishes = |field: Field| {
            let zero = zeros(&self.configuration, 1, field, &mut random);
            field.value(&polynomial, &zero.concat()) == 0.0
        };
        let trials = Field::trials(self.recipe.degree().into(), bits);
        let passes = self.control.random_fields(self.input).take(trials).all(vanishes);
        Ok(passes.then_some(polynomial))
    }
}
