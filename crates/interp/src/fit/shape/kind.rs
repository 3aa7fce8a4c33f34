//! The kinds of shape, and their names.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use crate::InterpolationError;

macro_rules! kinds {
    ($($kind:ident $name:literal),* $(,)?) => {
        /// What a shape is. Those in [`FITTED`](Self::FITTED) can be asked for; the others only name a conic or quadric.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ShapeKind {
            $(#[doc = concat!("Named `", $name, "`.")] $kind),*
        }

        impl ShapeKind {
            /// The usual name, in lower case.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name),*
                }
            }
        }
    };
}

kinds! {
    Line "line",
    Circle "circle",
    Ellipse "ellipse",
    Plane "plane",
    Sphere "sphere",
    Ellipsoid "ellipsoid",
    Cylinder "cylinder",
    Cone "cone",
    Torus "torus",
    Hyperbola "hyperbola",
    Parabola "parabola",
    IntersectingLines "intersecting lines",
    ParallelLines "parallel lines",
    HyperboloidOfOneSheet "hyperboloid of one sheet",
    HyperboloidOfTwoSheets "hyperboloid of two sheets",
    EllipticParaboloid "elliptic paraboloid",
    HyperbolicParaboloid "hyperbolic paraboloid",
    EllipticCone "elliptic cone",
    EllipticCylinder "elliptic cylinder",
    HyperbolicCylinder "hyperbolic cylinder",
    ParabolicCylinder "parabolic cylinder",
    IntersectingPlanes "intersecting planes",
    ParallelPlanes "parallel planes",
}

impl ShapeKind {
    /// The kinds that [`FitOptions::with_shape`](crate::FitOptions::with_shape) takes.
    pub const FITTED: &'static [Self] = &[
        Self::Line,
        Self::Circle,
        Self::Ellipse,
        Self::Plane,
        Self::Sphere,
        Self::Ellipsoid,
        Self::Cylinder,
        Self::Cone,
        Self::Torus,
    ];

    pub(super) fn is_curve(self) -> bool {
        matches!(self, Self::Line | Self::Circle | Self::Ellipse)
    }

    /// The name with its article.
    pub(super) fn one(self) -> String {
        match self.name() {
            name if name.ends_with("lines") || name.ends_with("planes") => {
                format!("a pair of {name}")
            }
            name if name.starts_with('e') => format!("an {name}"),
            name => format!("a {name}"),
        }
    }
}

impl fmt::Display for ShapeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for ShapeKind {
    type Err = InterpolationError;

    /// Reads the name of a kind that can be fitted, in any case.
    fn from_str(name: &str) -> Result<Self, InterpolationError> {
        let mut kinds = Self::FITTED.iter().copied();
        kinds.find(|kind| kind.name().eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            let known = Self::FITTED.iter().join(", ");
            InterpolationError::Invalid(format!(
                "`{name}` cannot be fitted; the shapes are {known}"
            ))
        })
    }
}
