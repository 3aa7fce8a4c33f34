//! The choices a caller may make about an exact equation.

use std::fmt;

use implicitize_algebra::{Control, Monomial};

/// How the equation is found modulo each prime. All give the same equation.
///
/// A method that does not apply to the input falls back to [`Kernel`](Self::Kernel).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest for this input.
    #[default]
    Auto,
    /// Read off a constant coordinate or a graph, or substitute for a curve's parameter.
    Direct,
    /// The kernel of one interpolation matrix on the predicted support, as in the papers.
    Kernel,
    /// Many small systems, one for each slice x = c.
    Slices,
    /// The determinant of a square matrix of moving lines, planes or hypersurfaces: for plane curves
    /// that are traced once, and maps without base points.
    Syzygy,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Direct, Self::Kernel, Self::Slices, Self::Syzygy];

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Direct => "direct",
            Self::Kernel => "kernel",
            Self::Slices => "slices",
            Self::Syzygy => "syzygy",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Options of [`implicitize_with`](crate::implicitize_with).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) prove: bool,
    pub(crate) support: Option<Vec<Monomial>>,
    pub(crate) control: Control,
}

impl Options {
    /// The fastest method, a probable answer, and a predicted support.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to check the equation deterministically.
    pub fn with_proof(self, prove: bool) -> Self {
        Self { prove, ..self }
    }

    /// Interpolates on these monomials, in the coordinates and then the constants, in place of a prediction.
    ///
    /// It is enough that some multiple of the equation lies on them.
    pub fn with_support(self, support: impl IntoIterator<Item = Monomial>) -> Self {
        Self { support: Some(support.into_iter().collect()), ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
