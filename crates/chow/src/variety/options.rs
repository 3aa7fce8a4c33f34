//! The choices a caller may make about a variety's answers.

use implicitize_algebra::Control;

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
