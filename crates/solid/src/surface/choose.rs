//! The one sheet of a file's surface on which a face lies, as the points of its edges show.

use std::sync::Arc;

use super::offset::offset;
use super::swept::{extrusion, revolution};
use super::{Profile, Revolved, Surface};
use crate::brep;
use crate::curve::Curve;
use crate::error::{Error, invalid};
use crate::space::{Frame, Vector, along, cross, dot, sub};
use crate::tolerance::Tolerance;

/// A sheet, and whether its normal is that of the file's surface.
pub(crate) struct Chosen {
    pub(crate) surface: Surface,
    pub(crate) is_forward: bool,
}

/// The sheet nearest to the points; the first if that is in doubt.
fn nearest(sheets: Vec<(Revolved, bool)>, points: &[Vector], tolerance: Tolerance) -> Chosen {
    let misfit = |sheet: &Revolved| {
        let gaps = points.iter().map(|&point| sheet.project(point).distance);
        gaps.fold(tolerance.accuracy(), f64::max)
    };
    let is_second = sheets.len() > 1 && misfit(&sheets[1].0) < 0.5 * misfit(&sheets[0].0);
    let (sheet, is_forward) = sheets[usize::from(is_second)].clone();
    Chosen { surface: Surface::Revolved(sheet), is_forward }
}

impl Chosen {
    pub(crate) fn new(
        surface: &brep::Surface,
        points: &[Vector],
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let plain = |surface| Self { surface, is_forward: true };
        Ok(match *surface {
            brep::Surface::Plane(frame) => plain(Surface::Plane(frame)),
            brep::Surface::Spline(ref spline) => plain(Surface::Spline(spline.clone())),
            brep::Surface::Cone { frame, radius, slope } => {
                let nappe = |frame, sign: f64| {
                    (
                        Revolved::new(
                            frame,
                            Profile::Line { radius: sign * radius, slope: sign * slope },
                        ),
                        true,
                    )
                };
                let mut sheets = vec![nappe(frame, 1.0)];
                sheets.extend((slope != 0.0).then(|| nappe(frame.half_turned(), -1.0)));
                nearest(sheets, points, tolerance)
            }
            brep::Surface::Torus { frame, major, minor, is_outer } => {
                // Where R + r cos v is negative, the derivatives' cross product points inwards. The
                // standard turns it outwards again on a torus that names its sheet.
                let sheet = |frame, major, is_forward| {
                    (Revolved::new(frame, Profile::Circle { major, minor }), is_forward)
                };
                let mut sheets = Vec::new();
                sheets.extend((major > -minor).then(|| sheet(frame, major, true)));
                if major != 0.0 && major < minor {
                    sheets.push(sheet(frame.half_turned(), -major, is_outer.is_some()));
                }
                if is_outer == Some(false) {
                    sheets.reverse();
                }
                nearest(sheets, points, tolerance)
            }
            brep::Surface::Extrusion { ref curve, range, vector } => {
                let swept = extrusion(curve, range, vector, points, tolerance)?;
                Self::swept(
                    &swept,
                    (curve, range),
                    |_, tangent| cross(tangent, vector),
                    points,
                    tolerance,
                )?
            }
            brep::Surface::Revolution { ref curve, range, frame } => {
                let swept = revolution(curve, range, &frame, points, tolerance)?;
                let normal =
                    |point, tangent| cross(cross(frame.axes[2], sub(point, frame.origin)), tangent);
                Self::swept(&swept, (curve, range), normal, points, tolerance)?
            }
            brep::Surface::Offset { ref basis, distance } => {
                // A swept basis must reach as far as the feet of the points.
                let moved = Frame::WORLD.axes.into_iter().flat_map(|axis| {
                    points
                        .iter()
                        .flat_map(move |&p| [-distance, distance].map(|by| along(p, axis, by)))
                });
                let is_extruded = matches!(**basis, brep::Surface::Extrusion { .. });
                let points = if is_extruded { moved.collect() } else { points.to_vec() };
                Self::new(basis, &points, tolerance)?.offset(distance, tolerance)?
            }
        })
    }

    /// A swept surface, facing the way that `normal` gives from a point and tangent of its curve.
    fn swept(
        surface: &brep::Surface,
        (curve, range): (&Curve, Option<[f64; 2]>),
        normal: impl Fn(Vector, Vector) -> Vector,
        points: &[Vector],
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let surface = Self::new(surface, points, tolerance)?.surface;
        if let Surface::Spline(_) = surface {
            return Ok(Self { surface, is_forward: true });
        }
        // Any point of the curve will do that is on this sheet and off the axis.
        let [from, to] = range.or(curve.range()).unwrap_or_else(|| {
            let t = points.first().map_or(0.0, |&point| curve.parameter(point));
            [-t.abs() - 1.0, t.abs() + 1.0]
        });
        let agreement = [0.1, 0.35, 0.6, 0.95].into_iter().find_map(|share| {
            let (t, step) = (from + share * (to - from), 1e-6 * (to - from).abs());
            let point = curve.point(t);
            let (foot, own) = (
                surface.project(point, None, 0.0),
                normal(point, sub(curve.point(t + step), point)),
            );
            (foot.distance <= tolerance.closure())
                .then(|| dot(surface.normal(foot.parameters), own))
        });
        Ok(Self { surface, is_forward: agreement.is_none_or(|agreement| agreement >= 0.0) })
    }

    /// The other sheet of a torus that cuts itself, whose normal points the other way.
    pub(crate) fn other_sheet(&self) -> Option<Self> {
        let Surface::Revolved(Revolved {
            frame, profile: Profile::Circle { major, minor }, ..
        }) = self.surface
        else {
            return None;
        };
        let sheet = Revolved::new(frame.half_turned(), Profile::Circle { major: -major, minor });
        (major != 0.0 && major.abs() < minor)
            .then_some(Self { surface: Surface::Revolved(sheet), is_forward: !self.is_forward })
    }

    fn offset(self, distance: f64, tolerance: Tolerance) -> Result<Self, Error> {
        let by = if self.is_forward { distance } else { -distance };
        let surface = match &self.surface {
            Surface::Plane(frame) => {
                Surface::Plane(Frame { origin: frame.point([0.0, 0.0, by]), ..*frame })
            }
            Surface::Spline(spline) => {
                Surface::Spline(Arc::new(offset(&self.surface, spline, by, tolerance)?))
            }
            Surface::Revolved(Revolved { frame, profile, .. }) => {
                let profile = match *profile {
                    Profile::Line { radius, slope } if slope != 0.0 || radius + by > 0.0 => {
                        Profile::Line { radius: radius + by * slope.hypot(1.0), slope }
                    }
                    Profile::Circle { major, minor } if minor + by > (-major).max(0.0) => {
                        Profile::Circle { major, minor: minor + by }
                    }
                    _ => return invalid("its surface is offset inwards by more than its radius"),
                };
                Surface::Revolved(Revolved::new(*frame, profile))
            }
        };
        Ok(Self { surface, ..self })
    }
}
