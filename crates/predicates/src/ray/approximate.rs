//! Rays through a floating matrix: its roots along the line, each confirmed by inversion.

use implicitize_algebra::Rational;

use super::Collector;
use super::exact::Line;
use crate::coordinate::{exact, nearest};
use crate::matrix::{Matrix, on_line};
use crate::net::vector::{length, padded};
use crate::{Error, Hit, Object};

/// A box is widened by this share, so that no multiple root lies at an end of the range searched.
const BOX_MARGIN: f64 = 0.01;

impl Object {
    /// Returns `false`, having added nothing, if the matrix cannot tell the hits or their multiplicities.
    pub(super) fn shoot_approximate(
        &self,
        patch: usize,
        matrix: &Matrix,
        line: &Line,
        collector: &mut Collector,
    ) -> Result<bool, Error> {
        let (origin, direction) = (nearest(&line.origin), nearest(&line.direction));
        let (bounds, tolerance) = (self.pieces[patch].bounds(), self.tolerance());
        let (start, heading) =
            (self.anchor.offset(&line.origin), padded(direction.iter().copied()));
        let reach = match self.options.whole_variety {
            true => [0.0, f64::INFINITY],
            false => bounds.chord(
                start,
                heading.map(f64::recip),
                BOX_MARGIN * bounds.diagonal() + tolerance,
            ),
        };
        let Some(roots) = matrix.approximate_hits(&origin, &direction, reach) else {
            return Ok(false);
        };
        let slack = tolerance / length(heading);
        let mut hits = Vec::new();
        for (t, multiplicity) in roots.into_iter().filter(|&(t, _)| t >= -slack) {
            let t = t.max(0.0);
            let point = on_line(&origin, &direction, t);
            let rounded: Vec<Rational> = exact(&point)?;
            let preimages = self.fibre(patch, &rounded, tolerance, &mut collector.steps)?;
            if !preimages.is_empty()
                || (self.options.whole_variety && matrix.holds(&rounded, tolerance))
            {
                hits.push(Hit { t, point, multiplicity, preimages });
            }
        }
        if matches!(matrix, Matrix::FloatSyzygy(_)) && hits.iter().any(|hit| hit.multiplicity > 1) {
            return Ok(false);
        }
        hits.into_iter().for_each(|hit| collector.add(patch, hit, slack));
        Ok(true)
    }
}
