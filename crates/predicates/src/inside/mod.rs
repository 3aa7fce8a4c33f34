//! Whether a point is inside a closed object: by its winding number in the plane, by the parity of
//! a ray's crossings in space, and by its sign for an equation.

mod arc;
mod closure;
mod implicit;
mod loops;
mod region;
mod space;
mod traced;

use std::cmp::Ordering;
use std::fmt;

use implicitize_algebra::{Certainty, Coefficient};
use implicitize_algebraic::Closure;
use itertools::Itertools;

use self::region::Region;
use crate::answers::Steps;
use crate::coordinate::{Coordinate, exact};
use crate::piece::cached;
use crate::{Error, FillRule, Object};

/// Where a point lies relative to a closed object. As a number it is -1, 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    /// Outside.
    Outside = -1,
    /// On the curve or surface itself.
    Boundary = 0,
    /// Inside.
    Inside = 1,
}

impl Location {
    fn of(is_inside: bool) -> Self {
        if is_inside { Self::Inside } else { Self::Outside }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Outside => "outside",
            Self::Boundary => "boundary",
            Self::Inside => "inside",
        })
    }
}

/// Where a point lies, and how often the object winds around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inclusion {
    /// Inside, on the boundary, or outside.
    pub location: Location,
    /// The turns of a plane curve around the point, positive from x to y; in a drawing, those of the
    /// last element that holds it. None on the boundary, in space, or for an equation.
    pub winding: Option<i32>,
    /// That of the weakest step it rests on.
    pub certainty: Certainty,
}

impl Inclusion {
    #[doc(hidden)]
    pub fn new(location: Location, winding: Option<i32>, certainty: Certainty) -> Self {
        Self { location, winding, certainty }
    }
}

/// What shows an object to be closed, and is kept for its queries.
#[derive(Debug)]
pub(crate) enum Enclosure {
    Plane(Box<Region>),
    /// With the width of the gaps between patches.
    Space(f64),
    /// With the equation's sign far away.
    Equation(Ordering),
    Traced(Closure),
}

fn open(reason: impl fmt::Display) -> Error {
    Error::Inapplicable(format!("only a closed object has an inside, but {reason}"))
}

/// Such as `(1, -0.5)`.
fn tuple(values: &[f64]) -> String {
    format!("({})", values.iter().map(|value| (value + 0.0).literal()).format(", "))
}

impl Object {
    /// Whether the point is inside a closed path, curve or surface, on it, or outside.
    ///
    /// In the plane the answer is exact, and follows the [fill rule](crate::Options::with_fill_rule).
    /// In space and for an equation the rule is even-odd. An open object is an error that says where it is open.
    ///
    /// ```
    /// use implicitize_predicates::{Location, Object};
    ///
    /// let astroid: Object = "x = cos(t)^3, y = sin(t)^3".parse()?;
    /// assert_eq!(astroid.inside(&[0.25, 0.25])?.winding, Some(1));
    /// assert_eq!(astroid.inside(&[1, 0])?.location, Location::Boundary);
    /// # Ok::<(), implicitize_predicates::Error>(())
    /// ```
    pub fn inside(&self, point: &[impl Coordinate]) -> Result<Inclusion, Error> {
        self.check_constants()?;
        self.check_dimension(point.len())?;
        let mut steps = Steps::default();
        let (location, winding) = match cached(&self.enclosure, || self.enclose())? {
            Enclosure::Plane(region) => self.locate_in_plane(region, point, &mut steps)?,
            Enclosure::Space(gap) => (self.locate_in_space(*gap, point, &mut steps)?, None),
            Enclosure::Traced(closure) => {
                self.locate_in_traced(closure, &exact(point)?, &mut steps)?
            }
            Enclosure::Equation(outside) => {
                steps.approximate_if(self.irrational.is_some());
                let side = self.sidedness(0, point)?;
                steps.add(side.certainty);
                (
                    if side.value.is_eq() {
                        Location::Boundary
                    } else {
                        Location::of(side.value != *outside)
                    },
                    None,
                )
            }
        };
        Ok(Inclusion { location, winding, certainty: steps.0 })
    }

    /// What [`inside`](Self::inside) did about the open subpaths of a drawing, once it has been called.
    pub fn closure_notes(&self) -> &[String] {
        match self.enclosure.get() {
            Some(Ok(Enclosure::Plane(region))) => &region.notes,
            _ => &[],
        }
    }

    fn enclose(&self) -> Result<Enclosure, Error> {
        let (dimension, control) = (self.variables().len(), &self.options.control);
        let counts = match &self.locus {
            Some(locus) => Some(locus.dimension()?).map(|count| (count, count)),
            None => self.pieces.iter().map(|piece| piece.parameters()).minmax().into_option(),
        };
        let is_planar = (dimension, counts) == (2, Some((1, 1)));
        if !is_planar && self.options.fill_rule == Some(FillRule::NonZero) {
            return Err(Error::Invalid(
                "the rule nonzero needs a direction, which only a curve in the plane has".into(),
            ));
        }
        if counts == Some((0, 0)) {
            self.refuse_system("no inside")?;
            return Ok(Enclosure::Equation(implicit::sign_outside(
                &self.equations(0)?[0],
                self.variables(),
                control,
            )?));
        } else if !is_planar && (dimension, counts) != (3, Some((2, 2))) {
            return Err(Error::Inapplicable(
                "only a closed curve in the plane or a closed surface in space has an inside"
                    .into(),
            ));
        }
        if let Some(locus) = &self.locus {
            return self.enclose_traced(locus);
        } else if self.pieces[0].patch.is_none()
            && let Some(shape) = self.pieces[0].shape()
            && let Some(values) = shape.escape(control)?
        {
            return Err(self.escapes(&values));
        }
        Ok(if is_planar {
            Enclosure::Plane(Box::new(self.region()?))
        } else {
            Enclosure::Space(self.gap()?)
        })
    }

    fn escapes(&self, values: &[f64]) -> Error {
        open(format!("it runs off to infinity at {}", self.named(values)))
    }

    /// Such as `u = 0, v = 1`.
    fn named(&self, values: &[f64]) -> String {
        self.parameters()
            .iter()
            .zip(values)
            .map(|(name, value)| format!("{name} = {}", value.literal()))
            .join(", ")
    }
}
