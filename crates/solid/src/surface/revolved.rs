//! Cylinders, cones, spheres and tori: (ρ(v) cos u, ρ(v) sin u, z(v)) in a frame, where ρ ≥ 0.
//!
//! At a fixed v, both the distance from a point and the height in a direction are extreme on the
//! meridian that faces it. So those problems are solved on the profile.

use std::f64::consts::{PI, TAU};

use implicitize_algebra::roots::approximate_roots;
use smallvec::SmallVec;

use super::Range;
use crate::bezier::{Foot, Parameters};
use crate::space::{Frame, Vector, along, dot, unit};
use crate::tolerance::Margins;

/// The curve (ρ, z) that is turned.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Profile {
    /// (radius + slope v, v).
    Line { radius: f64, slope: f64 },
    /// (major + minor cos v, minor sin v). The major radius of a torus's inner sheet is negative.
    Circle { major: f64, minor: f64 },
}

#[derive(Clone, Debug)]
pub(crate) struct Revolved {
    pub(crate) frame: Frame,
    pub(crate) profile: Profile,
    pub(crate) domain: [Range; 2],
}

/// Values of t with their multiplicities.
pub(crate) type Roots = SmallVec<[(f64, u32); 4]>;

fn radius_of([x, y, _]: Vector) -> f64 {
    (x * x + y * y).sqrt()
}

impl Profile {
    /// The point and its derivative.
    fn jet(self, v: f64) -> [[f64; 2]; 2] {
        match self {
            Self::Line { radius, slope } => [[radius + slope * v, v], [slope, 1.0]],
            Self::Circle { major, minor } => {
                let (sin, cos) = v.sin_cos();
                [[major + minor * cos, minor * sin], [-minor * sin, minor * cos]]
            }
        }
    }

    /// The signed distance of a point of the half plane from the whole line or circle.
    fn height(self, rho: f64, z: f64) -> f64 {
        match self {
            Self::Line { radius, slope } => {
                (rho - radius - slope * z) / (1.0 + slope * slope).sqrt()
            }
            Self::Circle { major, minor } => radius_of([rho - major, z, 0.0]) - minor,
        }
    }

    fn parameter(self, rho: f64, z: f64) -> f64 {
        match self {
            Self::Line { radius, slope } => (z + slope * (rho - radius)) / (1.0 + slope * slope),
            Self::Circle { major, .. } => z.atan2(rho - major),
        }
    }
}

impl Revolved {
    pub(crate) fn new(frame: Frame, profile: Profile) -> Self {
        let turn = Range { is_periodic: true, ..Range::between([0.0, TAU]) };
        let with_poles =
            |ends: [f64; 2]| Range { has_pole: ends.map(f64::is_finite), ..Range::between(ends) };
        let across = match profile {
            Profile::Line { slope: 0.0, .. } => Range::ENDLESS,
            Profile::Line { radius, slope } if slope > 0.0 => {
                with_poles([-radius / slope, f64::INFINITY])
            }
            Profile::Line { radius, slope } => with_poles([f64::NEG_INFINITY, -radius / slope]),
            Profile::Circle { major, minor } if major > minor => turn,
            Profile::Circle { major, minor } => {
                let end = (-major / minor).min(1.0).acos();
                with_poles([-end, end])
            }
        };
        Self { frame, profile, domain: [turn, across] }
    }

    pub(super) fn jet(&self, [u, v]: Parameters) -> (Vector, [Vector; 2]) {
        let ([[rho, z], [spread, rise]], (sin, cos)) =
            (self.profile.jet(self.domain[1].reduce(v)), u.sin_cos());
        let slopes = [[-rho * sin, rho * cos, 0.0], [spread * cos, spread * sin, rise]];
        (
            self.frame.point([rho * cos, rho * sin, z]),
            slopes.map(|slope| self.frame.direction(slope)),
        )
    }

    pub(super) fn normal(&self, [u, v]: Parameters) -> Vector {
        let ([_, [spread, rise]], (sin, cos)) = (self.profile.jet(v), u.sin_cos());
        self.frame.direction(unit([rise * cos, rise * sin, -spread]))
    }

    /// No point of the surface is nearer than this.
    pub(crate) fn clearance(&self, target: Vector) -> f64 {
        let local = self.frame.local(target);
        self.profile.height(radius_of(local), local[2]).abs()
    }

    pub(crate) fn project(&self, target: Vector) -> Foot {
        let local @ [x, y, z] = self.frame.local(target);
        let rho = radius_of(local);
        let v = self.domain[1].reduce(self.profile.parameter(rho, z));
        let [radius, height] = self.profile.jet(v)[0];
        let (u, cos, sin) =
            if rho > 0.0 { (y.atan2(x), x / rho, y / rho) } else { (0.0, 1.0, 0.0) };
        Foot::new([u, v], self.frame.point([radius * cos, radius * sin, height]), target)
    }

    /// Shows `visit` every point that may be locally nearest; of a whole circle of them, two.
    pub(crate) fn each_foot(&self, target: Vector, mut visit: impl FnMut(Foot)) {
        let foot @ Foot { parameters: [u, v], .. } = self.project(target);
        visit(foot);
        let at = |parameters| Foot::new(parameters, self.jet(parameters).0, target);
        let (local, noise) = (self.frame.local(target), 4.0 * f64::EPSILON * foot.distance);
        if radius_of(local) <= noise {
            visit(at([u + PI, v]));
        }
        match self.profile {
            Profile::Circle { major, .. }
                if radius_of([radius_of(local) - major, local[2], 0.0]) <= noise =>
            {
                visit(at([u, self.domain[1].reduce(v + 1.0)]));
            }
            Profile::Circle { major, .. } if major > 0.0 => self.poles().map(at).for_each(visit),
            _ => {}
        }
    }

    /// The parameters of a point on the surface, and the lengths of the derivatives there.
    pub(crate) fn chart(&self, point: Vector) -> (Parameters, [f64; 2]) {
        let local @ [x, y, z] = self.frame.local(point);
        let rho = radius_of(local);
        let speed = match self.profile {
            Profile::Line { slope, .. } => (1.0 + slope * slope).sqrt(),
            Profile::Circle { minor, .. } => minor,
        };
        ([y.atan2(x), self.domain[1].reduce(self.profile.parameter(rho, z))], [rho, speed])
    }

    pub(crate) fn poles(&self) -> impl Iterator<Item = Parameters> {
        let Range { ends, has_pole, .. } = self.domain[1];
        (0..2).filter(move |&end| has_pole[end]).map(move |end| [0.0, ends[end]])
    }

    /// Where the height in a direction has a smooth local maximum that no edge need share.
    pub(crate) fn summit(&self, direction: Vector) -> Option<Parameters> {
        let local @ [x, y, z] = self.frame.components(direction);
        let v = self.domain[1].reduce(z.atan2(radius_of(local)));
        matches!(self.profile, Profile::Circle { .. }).then(|| [y.atan2(x), v])
    }

    /// Where a line with a unit direction meets the surface, at least for t in `range`; `None` if it
    /// lies in it. It touches where it comes within the gap.
    pub(crate) fn roots(
        &self,
        origin: Vector,
        direction: Vector,
        range: [f64; 2],
        Margins { gap, size, .. }: Margins,
    ) -> Option<Roots> {
        let (middle, half) = (range[0].midpoint(range[1]), (range[1] - range[0]) / 2.0);
        let centre = self.frame.local(along(origin, direction, middle));
        let heading @ [dx, dy, dz] = self.frame.components(direction);
        let touches = |t: f64| {
            let point = along(centre, heading, t);
            t.abs() <= size && self.profile.height(radius_of(point), point[2]).abs() <= gap
        };
        let [x, y, z] = centre;
        let mut roots = match self.profile {
            Profile::Line { radius, slope } => {
                let (r, dr) = (radius + slope * z, slope * dz);
                let stray = |t: f64| radius_of(along(centre, heading, t)) - (r + dr * t).abs();
                if [-size, 0.0, size].iter().all(|&t| stray(t).abs() <= gap) {
                    return None;
                }
                let quadratic =
                    [dx * dx + dy * dy - dr * dr, x * dx + y * dy - r * dr, x * x + y * y - r * r];
                let mut roots = quadratic_roots(quadratic, touches);
                roots.retain(|(t, _)| r + dr * *t >= -gap);
                roots
            }
            Profile::Circle { major: 0.0, minor } => {
                let quadratic = [1.0, dot(centre, heading), dot(centre, centre) - minor * minor];
                quadratic_roots(quadratic, touches)
            }
            Profile::Circle { major, minor } => {
                torus_roots([major, minor], centre, heading, half, gap)
            }
        };
        roots.iter_mut().for_each(|(t, _)| *t += middle);
        Some(roots)
    }
}

/// The roots of a t² + 2 b t + c, or its vertex twice if the line `touches` there.
fn quadratic_roots([a, b, c]: [f64; 3], touches: impl Fn(f64) -> bool) -> Roots {
    let (vertex, discriminant) = (-b / a, b * b - a * c);
    if touches(vertex) {
        return Roots::from_slice(&[(vertex, 2)]);
    }
    let q = -(b + discriminant.sqrt().copysign(b));
    [q / a, c / q].into_iter().filter(|t| t.is_finite()).map(|t| (t, 1)).collect()
}

/// The roots within `half` of 0 of ((ρ - R)² + z² - r²) ((ρ + R)² + z² - r²) that the first factor gives.
fn torus_roots(
    [major, minor]: [f64; 2],
    centre: Vector,
    heading: Vector,
    half: f64,
    gap: f64,
) -> Roots {
    // Only the part of the line in the slab around the tube counts.
    let ends = [-1.0, 1.0].map(|side| (side * (1.01 * minor + gap) - centre[2]) / heading[2]);
    let (from, to) = (ends[0].min(ends[1]).max(-half), ends[0].max(ends[1]).min(half));
    let factors = |t: f64| {
        let point = along(centre, heading, t);
        let (rho, rest) = (radius_of(point), (point[2] - minor) * (point[2] + minor));
        [(rho - major).powi(2) + rest, (rho + major).powi(2) + rest]
    };
    let [first, last] = [from, to].map(|t| radius_of(along(centre, heading, t)));
    let closest = -(centre[0] * heading[0] + centre[1] * heading[1]) / radius_of(heading).powi(2);
    let least = radius_of(along(centre, heading, closest.max(from).min(to)));
    if from >= to || least > major + minor + gap || first.max(last) < major - minor - gap {
        return Roots::new();
    }
    let noise = 8.0 * gap * minor * major.abs() * (major + minor).abs();
    let found = approximate_roots(4, from..=to, noise, |t| factors(t).iter().product());
    let is_own = |&(t, _): &(f64, u32)| {
        let [own, other] = factors(t);
        own.abs() <= other.abs().max(4.0 * gap * minor)
    };
    let polished = |(t, multiplicity): (f64, u32)| {
        let point @ [x, y, z] = along(centre, heading, t);
        let spread = (x * heading[0] + y * heading[1]) * (1.0 - major / radius_of(point));
        let next = t - factors(t)[0] / (2.0 * (spread + z * heading[2]));
        let is_better = multiplicity == 1 && factors(next)[0].abs() < factors(t)[0].abs();
        (if is_better { next } else { t }, multiplicity)
    };
    found.into_iter().flatten().filter(is_own).map(polished).collect()
}
