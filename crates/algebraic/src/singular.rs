//! Where a traced curve meets itself: the singular points of its variety that three or more of its
//! half-branches leave. A small sphere around such a point meets each half-branch once.

use implicitize_algebra::float::magnitude;
use implicitize_algebra::{Rational, RationalFunction};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::extremes::{Fidelity, minors};
use crate::locus::Locus;
use crate::meet::Meeting;
use crate::nearest::distance;
use crate::sections::{GAP, extent};

/// The sphere's radius, as a part of the distance to the next special point. Every loop holds one.
const RADIUS: f64 = 1.0 / 1024.0;

impl Locus {
    /// Where a curve crosses or touches itself; each point's preimages are its second list.
    /// There is one overlap, without a range, if a path retraces an arc.
    pub fn self_meeting(&self) -> Result<Meeting> {
        let (mut singular, count) = (self.whole()?, self.system.coordinates.len());
        let system = &mut singular.system;
        let gradient = |equation: &RationalFunction| {
            (system.numbers..system.width()).map(|v| equation.derivative(v)).collect_vec()
        };
        let jacobian = system.conditions.iter().map(gradient).collect_vec();
        system.conditions.extend(minors(&jacobian, count - 1));
        let Meeting { points: candidates, overlaps } = singular.meet(self)?;
        if !overlaps.is_empty() {
            return Err(Error::Unsupported(
                "the curve's equations are singular all along it".into(),
            ));
        }
        let directions = self.directions(0);
        let marks = self.marks(&directions)?;
        let reached = marks.iter().filter(|mark| mark.fidelity == Fidelity::Exact);
        let special = reached.map(|mark| &mark.point).chain(candidates.iter().map(|c| &c.point));
        let (mut points, extent) = (Vec::new(), extent(&marks));
        for candidate in &candidates {
            let size = extent.max(magnitude(&candidate.point));
            let gaps = special.clone().map(|other| distance(other, &candidate.point));
            let room = gaps.filter(|&gap| gap > GAP * size).min_by(f64::total_cmp).unwrap_or(1.0);
            let exact = |x: f64| Rational::from_f64(x).unwrap_or_default();
            let centre = candidate.point.iter().copied().map(exact).collect_vec();
            let square =
                RationalFunction::constant(self.system.width(), exact((RADIUS * room).powi(2)));
            let sphere = &self.system.square_distance(&centre) - &square;
            if self.cut(vec![sphere], &self.place(&directions, &centre))?.len() > 2 {
                points.push(candidate.clone());
            }
        }
        let overlaps = Vec::from_iter(self.is_retraced(&directions, &marks)?.then_some(None));
        Ok(Meeting { points, overlaps })
    }
}
