//! What the queries return.

use std::cmp::Ordering;

use implicitize_algebra::{Certainty, Polynomial};

/// An answer, and how far it can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified<T> {
    /// The answer.
    pub value: T,
    /// That of the weakest step it rests on.
    pub certainty: Certainty,
}

impl<T> Certified<T> {
    #[doc(hidden)]
    pub fn new(value: T, certainty: Certainty) -> Self {
        Self { value, certainty }
    }
}

/// The weakest certainty among the steps of one query.
#[derive(Clone, Copy)]
pub(crate) struct Steps(pub(crate) Certainty);

impl Default for Steps {
    fn default() -> Self {
        Self(Certainty::Proved)
    }
}

impl Steps {
    /// Runs a query that records its steps.
    pub(crate) fn certify<T, E>(
        query: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<Certified<T>, E> {
        let mut steps = Self::default();
        query(&mut steps).map(|value| Certified { value, certainty: steps.0 })
    }

    pub(crate) fn add(&mut self, certainty: Certainty) {
        self.0 = self.0.max(certainty);
    }

    pub(crate) fn approximate_if(&mut self, is_approximate: bool) {
        if is_approximate {
            self.add(Certainty::Approximate);
        }
    }

    pub(crate) fn add_preimages(&mut self, preimages: &[Preimage]) {
        self.approximate_if(preimages.iter().any(|preimage| preimage.is_estimated));
    }
}

/// Parameter values that give a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preimage {
    /// The index of the patch; 0 for a formula.
    pub patch: usize,
    /// The user's own parameters, such as angles. A patch's run from 0 to 1.
    pub parameters: Vec<f64>,
    /// The point is only approached there: a parameter is infinite, or the map reads 0/0.
    pub is_limit: bool,
    /// These values are a sample of infinitely many that give the point.
    pub is_free: bool,
    /// It is a limit at a base point, which is found by a numerical test.
    pub(crate) is_estimated: bool,
}

impl Preimage {
    #[doc(hidden)]
    pub fn new(parameters: Vec<f64>, is_free: bool) -> Self {
        let is_limit = parameters.iter().any(|t| t.is_infinite());
        Self { patch: 0, is_limit, parameters, is_free, is_estimated: false }
    }

    #[doc(hidden)]
    pub fn on(self, patch: usize) -> Self {
        Self { patch, ..self }
    }

    /// Limits come last, and before that the order is by patch and then by value.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let by_value = self.parameters.partial_cmp(&other.parameters).unwrap_or(Ordering::Equal);
        (self.is_limit, self.patch).cmp(&(other.is_limit, other.patch)).then(by_value)
    }
}

/// A point where a ray meets the object.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The point is `origin + t * direction`.
    pub t: f64,
    /// The point.
    pub point: Vec<f64>,
    /// 1 for a plain crossing; more for a tangent, or where the object crosses itself.
    pub multiplicity: u32,
    /// Its parameters on each patch or sheet through the point; none on an object without parameters.
    pub preimages: Vec<Preimage>,
}

impl Hit {
    #[doc(hidden)]
    pub fn new(t: f64, point: Vec<f64>, multiplicity: u32, preimages: Vec<Preimage>) -> Self {
        Self { t, point, multiplicity, preimages }
    }
}

/// A range over which a ray or curve runs inside the object.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// The index of the patch it runs in.
    pub patch: usize,
    /// The first and last value of the ray's or curve's parameter; either may be infinite.
    pub range: [f64; 2],
}

impl Stretch {
    #[doc(hidden)]
    pub fn new(patch: usize, range: [f64; 2]) -> Self {
        Self { patch, range }
    }
}

/// Everything a ray meets.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// The isolated hits, nearest first. A hit on a seam is listed once.
    pub hits: Vec<Hit>,
    /// Whether some length of the ray lies in the object; for a formula without a domain, in its variety.
    pub contained: bool,
    /// Where it does, nearest first.
    pub stretches: Vec<Stretch>,
    /// For a formula without a domain, the number of further hits on its variety that no real parameters give.
    pub unreached: usize,
    /// That of the weakest step it rests on.
    pub certainty: Certainty,
}

impl Default for Shot {
    fn default() -> Self {
        let (hits, stretches) = (Vec::new(), Vec::new());
        Self { hits, contained: false, stretches, unreached: 0, certainty: Certainty::Proved }
    }
}

/// An isolated point of an intersection.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// The point.
    pub point: Vec<f64>,
    /// Its parameters on the first object and on the second, where they are known.
    pub preimages: [Vec<Preimage>; 2],
}

/// A part that two objects share, of the dimension of the smaller.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// The patch of each object.
    pub patches: [usize; 2],
    /// For a curve, the range of its parameter; that of the first, if both are curves.
    pub range: Option<[f64; 2]>,
}

/// The curve in which two surface patches meet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// The patch of each object.
    pub patches: [usize; 2],
    /// Vanishes at the parameters of the second patch whose points lie on the variety of the first.
    /// It is squarefree and normalised, and zero if the patches share their variety.
    pub equation: Polynomial,
    /// The equation's variables: parameters, or functions of them such as `cos(u)`.
    pub variables: Vec<String>,
    /// Points of both patches, in order along each branch. A closed branch repeats its first point.
    pub polylines: Vec<Vec<[f64; 3]>>,
}

/// What two objects have in common.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// Isolated points, each listed once.
    pub points: Vec<Crossing>,
    /// Shared arcs or areas.
    pub overlaps: Vec<Overlap>,
    /// For two surfaces, the curves in which they meet.
    pub sections: Vec<Section>,
    /// That of the weakest step it rests on. A section's polylines are approximate whatever it says.
    pub certainty: Certainty,
    /// `false` if two surfaces may also touch at a point, or meet in a tiny loop, that is not listed.
    pub is_complete: bool,
}

impl Default for Intersection {
    fn default() -> Self {
        let (points, overlaps, sections) = (Vec::new(), Vec::new(), Vec::new());
        Self { points, overlaps, sections, certainty: Certainty::Proved, is_complete: true }
    }
}

/// The real zeros of a polynomial in a rectangle.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// Each is closed, and repeats its first point, or has both ends on the rectangle's border.
    pub polylines: Vec<Vec<[f64; 2]>>,
    /// Zeros with no others near them.
    pub points: Vec<[f64; 2]>,
    /// Whether every loop and isolated zero is known to be listed.
    pub is_complete: bool,
}
