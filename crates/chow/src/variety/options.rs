//! The choices a caller may make about a variety's answers.

use implicitize_algebra::Control;
use implicitize_ideal::Modulus;
use implicitize_interp::Method;

/// How each cone is found. Both give the same cones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConeMethod {
    /// Interpolate the equation of the projection from the vertex.
    #[default]
    Projection,
    /// For space curves: the resultant of two planes through the vertex and a symbolic point.
    Sylvester,
}

/// Options of a [`Variety`](crate::Variety).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VarietyOptions {
    pub(super) prove: bool,
    pub(super) cone_method: ConeMethod,
    pub(super) control: Control,
    // Only `EquationOptions` sets these.
    pub(super) method: Method,
    pub(super) ideal: bool,
    pub(super) max_degree: Option<u32>,
    pub(super) modulus: Option<Modulus>,
}

impl VarietyOptions {
    /// Probable answers by the fastest method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to check deterministically that each polynomial vanishes.
    pub fn with_proof(self, prove: bool) -> Self {
        Self { prove, ..self }
    }

    /// Sets how cones are found.
    pub fn with_cone_method(self, cone_method: ConeMethod) -> Self {
        Self { cone_method, ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// Options of [`equations_with`](crate::equations_with).
#[derive(Clone, Debug, Default)]
pub struct EquationOptions(pub(super) VarietyOptions);

impl EquationOptions {
    /// Probable equations over the rationals that cut the image out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to find generators of the whole ideal. None is redundant if the ideal has a positive grading.
    pub fn with_ideal(self, ideal: bool) -> Self {
        Self(VarietyOptions { ideal, ..self.0 })
    }

    /// Finds generators for the polynomials of the ideal up to this total degree.
    pub fn with_max_degree(self, degree: u32) -> Self {
        Self(VarietyOptions { max_degree: Some(degree), ..self.0 })
    }

    /// Works over the field of this prime. Named constants then count as coordinates.
    pub fn with_modulus(self, modulus: Modulus) -> Self {
        Self(VarietyOptions { modulus: Some(modulus), ..self.0 })
    }

    /// Sets the method for a hypersurface over the rationals.
    pub fn with_method(self, method: Method) -> Self {
        Self(VarietyOptions { method, ..self.0 })
    }

    /// Whether to check deterministically that each polynomial vanishes.
    pub fn with_proof(self, prove: bool) -> Self {
        Self(self.0.with_proof(prove))
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self(self.0.with_control(control))
    }
}
