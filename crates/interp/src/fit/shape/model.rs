//! A shape with unknowns, and the orthogonal distance of a point from it.
//!
//! A surface of revolution is a pose and a profile in the half-plane of ρ, the distance from the axis, and h,
//! the height along it. The distance from the surface is that from the profile.

use implicitize_algebra::{Monomial, Polynomial};

use super::quadric::{Family, Quadric, Row, TERMS};
use super::vector::{Pose, Vector, by_turns};

#[derive(Clone, Copy, Debug)]
pub(super) enum Profile {
    /// ρ = radius.
    Cylinder { radius: f64 },
    /// ρ cos α = |width + h sin α|. It passes smoothly through a cylinder, where the apex runs off.
    Cone { width: f64, sine: f64, cosine: f64 },
    /// (ρ - ring)² + h² = tube².
    Torus { ring: f64, tube: f64 },
}

#[derive(Clone, Debug)]
pub(super) enum Model {
    Quadric(Quadric),
    /// A conic in the plane of a pose's first two axes.
    Section(Pose, Quadric),
    /// The last axis of a pose.
    Line(Pose),
    Revolved(Pose, Profile),
}

impl Profile {
    /// The signed distance, its gradient in (ρ, h), and its derivatives by the profile's two numbers.
    #[inline]
    fn distance(self, rho: f64, h: f64) -> (f64, [f64; 2], [f64; 2]) {
        match self {
            Self::Cylinder { radius } => (rho - radius, [1.0, 0.0], [-1.0, 0.0]),
            Self::Cone { width, sine, cosine } => {
                let reach = width + h * sine;
                let nappe = reach.signum();
                let by_angle = -rho * sine - nappe * h * cosine;
                (rho * cosine - reach.abs(), [cosine, -nappe * sine], [-nappe, by_angle])
            }
            Self::Torus { ring, tube } => {
                let length = ((rho - ring).powi(2) + h * h).sqrt();
                let rate = length.max(f64::MIN_POSITIVE).recip();
                let gradient = [(rho - ring) * rate, h * rate];
                (length - tube, gradient, [-gradient[0], -1.0])
            }
        }
    }

    /// A cone of any angle; the equation does not tell α from π - α.
    pub(super) fn cone(width: f64, angle: f64) -> Self {
        Self::Cone { width, sine: angle.sin(), cosine: angle.cos().abs() }
    }

    fn moved(self, step: &[f64]) -> Self {
        match self {
            Self::Cylinder { radius } => Self::Cylinder { radius: (radius + step[0]).abs() },
            Self::Cone { width, sine, cosine } => {
                Self::cone(width + step[0], sine.atan2(cosine) + step[1])
            }
            Self::Torus { ring, tube } => {
                Self::Torus { ring: (ring + step[0]).abs(), tube: (tube + step[1]).abs() }
            }
        }
    }
}

fn row_of(leading: &[f64]) -> Row {
    std::array::from_fn(|k| leading.get(k).copied().unwrap_or(0.0))
}

impl Model {
    pub(super) fn unknowns(&self) -> usize {
        match self {
            Self::Quadric(quadric) => quadric.unknowns(),
            Self::Section(_, conic) => 3 + conic.unknowns(),
            Self::Line(_) => 4,
            Self::Revolved(_, Profile::Cylinder { .. }) => 5,
            Self::Revolved(_, Profile::Cone { .. }) => 6,
            Self::Revolved(_, Profile::Torus { .. }) => 7,
        }
    }

    /// The unknowns are two turns of the pose, its shifts that matter, and the shape's own; a torus's height is last.
    pub(super) fn moved(&self, step: &[f64]) -> Self {
        let shifted = |pose: &Pose, shift| pose.moved(Vector(shift), [step[0], step[1]]);
        match self {
            Self::Quadric(quadric) => Self::Quadric(quadric.moved(step)),
            Self::Section(pose, conic) => {
                Self::Section(shifted(pose, [0.0, 0.0, step[2]]), conic.moved(&step[3..]))
            }
            Self::Line(pose) => Self::Line(shifted(pose, [step[2], step[3], 0.0])),
            Self::Revolved(pose, profile) => {
                let height = step.get(6).copied().unwrap_or(0.0);
                Self::Revolved(shifted(pose, [step[2], step[3], height]), profile.moved(&step[4..]))
            }
        }
    }

    /// The distance of a point; infinite if the shape has no real point.
    #[inline]
    pub(super) fn distance(&self, point: Vector) -> f64 {
        let across = |local: Vector| (local[0] * local[0] + local[1] * local[1]).sqrt();
        let distance = match self {
            Self::Quadric(quadric) => quadric.distance(point).0,
            Self::Section(pose, conic) => {
                let Vector([x, y, h]) = pose.local(point);
                across(Vector([conic.distance(Vector([x, y, 0.0])).0, h, 0.0]))
            }
            Self::Line(pose) => across(pose.local(point)),
            Self::Revolved(pose, profile) => {
                let local = pose.local(point);
                profile.distance(across(local), local[2]).0
            }
        };
        distance.abs().min(f64::INFINITY)
    }

    /// A point's signed distance and its derivatives; for a curve in space, two such at right angles.
    #[inline]
    pub(super) fn residuals(&self, point: Vector) -> ((f64, Row), Option<(f64, Row)>) {
        match self {
            Self::Quadric(quadric) => {
                let (distance, row, _) = quadric.residual(point);
                ((distance, row), None)
            }
            Self::Section(pose, conic) => {
                let local = pose.local(point);
                let (distance, own, normal) = conic.residual(Vector([local[0], local[1], 0.0]));
                let mut row = row_of(&by_turns(local, normal));
                row[3..].copy_from_slice(&own[..TERMS - 3]);
                let [first, second] = by_turns(local, Vector::AXES[2]);
                ((distance, row), Some((local[2], row_of(&[first, second, -1.0]))))
            }
            Self::Line(pose) => {
                let local = pose.local(point);
                let residual = |axis: usize| {
                    let gradient = Vector::AXES[axis];
                    let [first, second] = by_turns(local, gradient);
                    (local[axis], row_of(&[first, second, -gradient[0], -gradient[1]]))
                };
                (residual(0), Some(residual(1)))
            }
            Self::Revolved(pose, profile) => {
                let local @ Vector([x, y, h]) = pose.local(point);
                let rho = (x * x + y * y).sqrt();
                let (distance, [outward, upward], [a, b]) = profile.distance(rho, h);
                let rate = outward / rho.max(f64::MIN_POSITIVE);
                let [first, second] = by_turns(local, Vector([x * rate, y * rate, upward]));
                ((distance, row_of(&[first, second, -x * rate, -y * rate, a, b, -upward])), None)
            }
        }
    }

    /// A length that runs off where the shape degenerates; `None` for a quadric that is neither flat nor an ellipsoid.
    pub(super) fn size(&self) -> Option<f64> {
        match self {
            Self::Quadric(Quadric { family: Family::Flat, .. }) | Self::Line(_) => Some(0.0),
            Self::Quadric(quadric) | Self::Section(_, quadric) => quadric.size(),
            Self::Revolved(_, Profile::Cylinder { radius }) => Some(*radius),
            Self::Revolved(_, Profile::Cone { width, sine, cosine }) => {
                Some((width / sine).hypot(sine / cosine)).filter(|size| size.is_finite())
            }
            Self::Revolved(_, Profile::Torus { ring, tube }) => Some(ring.hypot(*tube)),
        }
    }

    /// The equation, and for a curve in space a plane that cuts the curve out of it.
    pub(super) fn equations(&self, dimension: usize) -> (Polynomial<f64>, Option<Polynomial<f64>>) {
        let constant = |value: f64| Polynomial::constant(dimension, value);
        let along = |direction: Vector, from: Vector| {
            let terms = (0..dimension).map(|i| (Monomial::variable(dimension, i), direction[i]));
            Polynomial::from_terms(dimension, terms) - constant(direction.dot(from))
        };
        let square = |part: &Polynomial<f64>| part * part;
        match self {
            Self::Quadric(quadric) => (quadric.polynomial(|axis| along(axis, Vector::ZERO)), None),
            Self::Section(pose, conic) => {
                let height = along(pose.axes[2], pose.origin);
                let upright = conic.polynomial(|axis| along(pose.direction(axis), pose.origin));
                // A circle's cylinder becomes its sphere.
                let bulge =
                    if conic.family == Family::Round { conic.curvatures[0] / 2.0 } else { 0.0 };
                (upright + square(&height).scale(&bulge), Some(height))
            }
            Self::Line(pose) => {
                let (direction, longest) = (pose.axes[2], pose.axes[2].longest_axis());
                let plane = |i: usize| {
                    along(
                        Vector::AXES[i] * direction[longest] - Vector::AXES[longest] * direction[i],
                        pose.origin,
                    )
                };
                (plane(if longest == 2 { 1 } else { 2 }), Some(plane(usize::from(longest == 0))))
            }
            Self::Revolved(pose, profile) => {
                let [x, y, h] = pose.axes.map(|axis| along(axis, pose.origin));
                let rho_squared = square(&x) + square(&y);
                let equation = match *profile {
                    Profile::Cylinder { radius } => rho_squared - constant(radius * radius),
                    Profile::Cone { width, sine, cosine } => {
                        rho_squared.scale(&(cosine * cosine))
                            - square(&(h.scale(&sine) + constant(width)))
                    }
                    Profile::Torus { ring, tube } => {
                        let power =
                            &rho_squared + &square(&h) + constant(ring * ring - tube * tube);
                        square(&power) - rho_squared.scale(&(4.0 * ring * ring))
                    }
                };
                (equation, None)
            }
        }
    }
}
