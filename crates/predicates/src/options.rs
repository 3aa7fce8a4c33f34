//! The choices a caller may make about an object.

use implicitize_algebra::{Control, Rational};
use implicitize_model::{FillRule, Interval, Outline};

/// What answers membership, sidedness, inversion and rays.
///
/// A matrix is exact unless a tolerance is in force, and for rays unless one was given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest: the equation behind a floating filter, and subdivision for patches.
    #[default]
    Auto,
    /// A hypersurface's interpolation matrix: its rank, the sign of its determinant, and its stored last row.
    Interpolation,
    /// The syzygy matrix: its rank, its kernel, and its pencil along a ray. It gives no sides.
    Syzygy,
}

/// How an [`Object`](crate::Object) is prepared; the defaults suit most uses.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) domain: Vec<Option<Interval>>,
    pub(crate) constants: Vec<(String, Rational)>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) method: Method,
    pub(crate) whole_variety: bool,
    pub(crate) fill_rule: Option<FillRule>,
    pub(crate) outlines: Vec<Outline>,
    pub(crate) control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the parameters of a formula: one entry for each, `None` for no bound.
    pub fn with_domain(
        self,
        domain: impl IntoIterator<Item = impl Into<Option<Interval>>>,
    ) -> Self {
        Self { domain: domain.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives a named constant a value. Constants without one count as further coordinates.
    pub fn with_constant(mut self, name: impl Into<String>, value: impl Into<Rational>) -> Self {
        self.constants.push((name.into(), value.into()));
        self
    }

    /// The distance within which a point counts as lying on the object; 0 asks for exact answers.
    ///
    /// Formulas are exact by default, and their rays always. For patches the default is 1e-9 of the
    /// model's size for points and 1e-12 for rays; their sides are exact.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the method.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Makes membership and rays refer to the whole variety, whatever the parameters reach.
    pub fn with_whole_variety(self, whole_variety: bool) -> Self {
        Self { whole_variety, ..self }
    }

    /// Which winding numbers are inside a plane curve. The default is nonzero, or an outline's own rule.
    pub fn with_fill_rule(self, fill_rule: FillRule) -> Self {
        Self { fill_rule: Some(fill_rule), ..self }
    }

    /// Makes patches a drawing, as read with them from an SVG file: its inside is that of any element.
    ///
    /// A line closes each open subpath of a filled element. Open strokes count only if they all join up.
    pub fn with_outlines(self, outlines: Vec<Outline>) -> Self {
        Self { outlines, ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
