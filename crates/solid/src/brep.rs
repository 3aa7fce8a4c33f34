//! A boundary representation as a reader finds it, before anything is checked or prepared.

use std::fmt;
use std::sync::Arc;

pub use crate::curve::Curve;
pub use crate::nurbs::Nurbs;
pub use crate::space::{Frame, Placement, Vector};
pub use crate::surface::Spline;

/// Where a file defines something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub entity: u64,
    pub line: usize,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} on line {}", self.entity, self.line)
    }
}

/// A surface with the parameters of ISO 10303-42.
#[derive(Clone, Debug)]
pub enum Surface {
    Plane(Frame),
    /// The radius at height v is `radius + slope * v`; a cylinder has slope 0.
    Cone {
        frame: Frame,
        radius: f64,
        slope: f64,
    },
    /// A sphere has a `major` radius of 0. One that cuts itself has an outer and an inner sheet.
    Torus {
        frame: Frame,
        major: f64,
        minor: f64,
        is_outer: Option<bool>,
    },
    Spline(Arc<Spline>),
    /// A curve, or its part over a range, moved along a vector.
    Extrusion {
        curve: Curve,
        range: Option<[f64; 2]>,
        vector: Vector,
    },
    /// The same, turned about the frame's third axis.
    Revolution {
        curve: Curve,
        range: Option<[f64; 2]>,
        frame: Frame,
    },
    Offset {
        basis: Box<Surface>,
        distance: f64,
    },
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub label: Label,
    pub curve: Curve,
    /// Where it starts and ends, as indices of vertices.
    pub vertices: [usize; 2],
    /// Whether it runs the way of its curve.
    pub is_forward: bool,
}

#[derive(Clone, Debug)]
pub struct Face {
    pub label: Label,
    pub surface: Surface,
    /// Whether its normal is its surface's.
    pub is_forward: bool,
    /// The edges of all its loops, in any order, each with whether the face is on its left.
    pub edges: Vec<(usize, bool)>,
    /// Its loops of a single vertex.
    pub vertices: Vec<usize>,
}

/// The faces of one solid, voids included, or of a set of open shells.
#[derive(Clone, Debug, Default)]
pub struct Brep {
    pub vertices: Vec<Vector>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// Whether the file says that the faces enclose a volume.
    pub is_solid: bool,
    pub uncertainty: Option<f64>,
}

/// One use of a [`Brep`] in an assembly.
#[derive(Clone, Debug)]
pub struct Instance {
    pub part: usize,
    pub placement: Placement,
    pub name: Arc<str>,
}
