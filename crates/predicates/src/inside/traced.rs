//! The inside of a formula with roots, phases or conditions.

use implicitize_algebra::Rational;
use implicitize_algebraic::{Closure, Locus};

use super::{Enclosure, Location, open, tuple};
use crate::answers::Steps;
use crate::{Error, FillRule, Object};

impl Object {
    pub(super) fn enclose_traced(&self, locus: &Locus) -> Result<Enclosure, Error> {
        match locus.closure()? {
            Closure::Open(point) => {
                Err(open(format!("it has an end or edge near {}", tuple(&point))))
            }
            Closure::Unbounded(values) => Err(self.escapes(&values)),
            Closure::Undirected if self.options.fill_rule == Some(FillRule::NonZero) => Err(
                Error::Invalid("the rule nonzero needs a direction, which this curve lacks".into()),
            ),
            closure => Ok(Enclosure::Traced(closure)),
        }
    }

    pub(super) fn locate_in_traced(
        &self,
        closure: &Closure,
        point: &[Rational],
        steps: &mut Steps,
    ) -> Result<(Location, Option<i32>), Error> {
        let locus = self.locus.as_ref().expect("a closure is that of a locus");
        steps.add(self.certainty_of(locus));
        let is_on = match self.tolerance() {
            0.0 => !locus.preimages(point, 0.0)?.is_empty(),
            tolerance => locus.nearest(point)?.distance <= tolerance,
        };
        if is_on {
            return Ok((Location::Boundary, None));
        }
        let winding = locus.winding(point, closure)?;
        let is_inside = self.options.fill_rule.unwrap_or_default().fills(winding);
        Ok((Location::of(is_inside), (*closure == Closure::Directed).then_some(winding)))
    }
}
