//! The choices a caller may make about a resultant or discriminant.

use implicitize_algebra::Control;

/// How a resultant or discriminant is found. All methods give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EliminationMethod {
    /// The fastest for this input.
    #[default]
    Auto,
    /// Interpolation from values, which are determinants.
    Values,
    /// Interpolation of the generic polynomial from its zeros, which the Horn-Kapranov
    /// parameterization gives, and then substitution. A proof is made by values.
    Kernel,
}

impl EliminationMethod {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Values, Self::Kernel];

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Values => "values",
            Self::Kernel => "kernel",
        }
    }
}

/// Options of [`resultant`](crate::resultant) and [`discriminant`](crate::discriminant).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EliminationOptions {
    pub(super) method: EliminationMethod,
    pub(super) dense: bool,
    pub(super) prove: bool,
    pub(super) control: Control,
}

impl EliminationOptions {
    /// The fastest method, the supports as written, and a probable answer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn with_method(self, method: EliminationMethod) -> Self {
        Self { method, ..self }
    }

    /// Whether each support is all monomials up to the polynomial's degree, absent ones with
    /// coefficient zero. That gives the classical resultant or discriminant. `n` homogeneous
    /// polynomials in `n` variables, and one in several for a discriminant, are taken as forms.
    pub fn with_dense_supports(self, dense: bool) -> Self {
        Self { dense, ..self }
    }

    /// Whether to use primes until their product passes a bound on the coefficients.
    pub fn with_proof(self, prove: bool) -> Self {
        Self { prove, ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
