//! The surface under a face: a plane, a line or circle turned about an axis, or a spline.

mod choose;
mod offset;
mod revolved;
mod spline;
mod swept;

use std::sync::Arc;

pub(crate) use self::choose::Chosen;
pub(crate) use self::revolved::{Profile, Revolved};
pub use self::spline::Spline;
pub(crate) use self::spline::{Cell, Source};
use crate::bezier::{Foot, Parameters};
use crate::space::{Frame, Vector, along, cross, length, unit};

#[derive(Clone, Debug)]
pub(crate) enum Surface {
    Plane(Frame),
    Revolved(Revolved),
    Spline(Arc<Spline>),
}

/// The values that one parameter takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub(crate) ends: [f64; 2],
    /// Both ends give the same curve.
    pub(crate) is_periodic: bool,
    /// At this end the surface shrinks to a point.
    pub(crate) has_pole: [bool; 2],
}

impl Range {
    pub(crate) const ENDLESS: Self = Self::between([f64::NEG_INFINITY, f64::INFINITY]);

    pub(crate) const fn between(ends: [f64; 2]) -> Self {
        Self { ends, is_periodic: false, has_pole: [false; 2] }
    }

    pub(crate) fn width(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// The value within the ends that stands for t.
    #[inline]
    pub(crate) fn reduce(&self, t: f64) -> f64 {
        let [low, high] = self.ends;
        if self.is_periodic && !(low..=high).contains(&t) {
            low + (t - low).rem_euclid(high - low)
        } else {
            t.clamp(low, high)
        }
    }

    /// The value nearest to `neighbour` that stands for t.
    pub(crate) fn lift(&self, t: f64, neighbour: f64) -> f64 {
        if self.is_periodic {
            t + self.width() * ((neighbour - t) / self.width()).round()
        } else {
            t
        }
    }
}

impl Surface {
    pub(crate) fn domain(&self) -> [Range; 2] {
        match self {
            Self::Plane(_) => [Range::ENDLESS; 2],
            Self::Revolved(revolved) => revolved.domain,
            Self::Spline(spline) => spline.domain,
        }
    }

    /// The point and its derivatives. Parameters past an end stand for that end.
    pub(crate) fn jet(&self, parameters: Parameters) -> (Vector, [Vector; 2]) {
        match self {
            Self::Plane(frame) => {
                (frame.point([parameters[0], parameters[1], 0.0]), [frame.axes[0], frame.axes[1]])
            }
            Self::Revolved(revolved) => revolved.jet(parameters),
            Self::Spline(spline) => spline.jet(parameters),
        }
    }

    pub(crate) fn point(&self, parameters: Parameters) -> Vector {
        self.jet(parameters).0
    }

    /// The lengths of the derivatives.
    pub(crate) fn speeds(&self, parameters: Parameters) -> [f64; 2] {
        match self {
            Self::Plane(_) => [1.0; 2],
            _ => self.jet(parameters).1.map(length),
        }
    }

    /// The unit normal; at a pole, that of a point close by.
    pub(crate) fn normal(&self, parameters: Parameters) -> Vector {
        match self {
            Self::Plane(frame) => frame.axes[2],
            Self::Revolved(revolved) => revolved.normal(parameters),
            Self::Spline(spline) => {
                let inside = [0, 1].map(|k| {
                    let Range { ends: [low, high], .. } = spline.domain[k];
                    let step = 1e-7 * (high - low);
                    spline.domain[k].reduce(parameters[k]).clamp(low + step, high - step)
                });
                let [a, b] = spline.jet(inside).1;
                unit(cross(a, b))
            }
        }
    }

    /// The nearest point. On a spline it is sought from `hint` first, and taken if within `enough`.
    pub(crate) fn project(&self, target: Vector, hint: Option<Parameters>, enough: f64) -> Foot {
        match self {
            Self::Plane(frame) => {
                let [u, v, height] = frame.local(target);
                let point = along(target, frame.axes[2], -height);
                Foot { parameters: [u, v], point, distance: height.abs() }
            }
            Self::Revolved(revolved) => revolved.project(target),
            Self::Spline(spline) => spline.project(target, hint, enough),
        }
    }

    /// The parameters as the file's surface has them, with angles from 0 to 2π.
    pub(crate) fn reported(&self, parameters: Parameters) -> Parameters {
        match self {
            Self::Plane(_) => parameters,
            Self::Revolved(revolved) => [0, 1].map(|k| revolved.domain[k].reduce(parameters[k])),
            Self::Spline(spline) => spline.reported(parameters),
        }
        .map(|t| t + 0.0)
    }
}
