//! Inversion: the parameters that give a point, exactly, within a tolerance, or in the limit.
//!
//! The fibre of p under (f₁, ..., fₙ)/w is the set where every fᵢ - pᵢ w vanishes and w does not.

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Polynomial, Rational};
use itertools::Itertools;

use super::{Found, Shape, level, weight};
use crate::solve::Role;
use crate::tolerance::{
    DOUBLE_BITS, DOUBLE_SLACK, LIMIT_BITS, LIMIT_PARAMETER, MATCHING_BITS, MATCHING_SLACK, POINT,
    PUSH_BITS,
};
use crate::{Error, Preimage};

/// Where the way between two preimages is tested: off the middle, which symmetry may favour.
const PROBE: f64 = 0.41;

/// The preimages that solutions stand for. An infinite set is represented by one sample.
pub(crate) fn preimages(points: &[Found]) -> Vec<Preimage> {
    let free = points.iter().filter(|point| point.solution.role == Role::Free);
    let samples = free.unique_by(|point| &point.stratum.finite).collect_vec();
    let is_covered = |point: &Found| {
        samples.iter().any(|sample| match point.stratum.finite == sample.stratum.finite {
            true => point.solution.role == Role::Landmark,
            false => point.stratum.finite.iter().all(|index| sample.stratum.finite.contains(index)),
        })
    };
    let single = points.iter().filter(|point| point.solution.role != Role::Free);
    let kept = single.chain(samples.iter().copied()).filter(|point| !is_covered(point));
    in_order(kept.flat_map(Found::preimages).collect())
}

fn in_order(mut preimages: Vec<Preimage>) -> Vec<Preimage> {
    preimages.sort_by(Preimage::order);
    preimages.dedup();
    preimages
}

/// A power of two about as large as the point, or 1.
fn magnitude(point: &[Rational]) -> Rational {
    Rational::from(1)
        << point.iter().map(|x| x.clone().trunc().numer().significant_bits()).max().unwrap_or(0)
}

impl Shape {
    /// Every preimage of a point, but not the limits at base points.
    pub(crate) fn fibre(
        &self,
        point: &[Rational],
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        let system = |forms: &[Polynomial]| {
            point.iter().enumerate().map(|(i, x)| level(forms, i, x)).collect()
        };
        let findings = self.solve(system, 0.0, control)?;
        let preimages = preimages(&findings.points);
        if findings.is_partial && !preimages.iter().any(|preimage| preimage.is_free) {
            return Err(Error::Undecided);
        }
        Ok(preimages)
    }

    /// Every preimage of a point of the variety, or else a way to reach it in the limit.
    pub(crate) fn fibre_or_limit(
        &self,
        point: &[Rational],
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        let preimages = self.fibre(point, control)?;
        if preimages.is_empty() { self.limit(point, control) } else { Ok(preimages) }
    }

    /// As [`fibre_or_limit`](Self::fibre_or_limit), for a point known to [`KNOWN_BITS`](crate::tolerance::KNOWN_BITS).
    pub(crate) fn fibre_of_rounded(
        &self,
        point: &[Rational],
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        let preimages =
            self.fibre_near(point, &(magnitude(point) >> MATCHING_BITS), MATCHING_SLACK, control)?;
        if preimages.is_empty() { self.limit(point, control) } else { Ok(preimages) }
    }

    /// The preimages with these values of the charts' variables: none unless they lie in the domain and give the point.
    pub(crate) fn confirm(
        &self,
        values: &[Rational],
        point: &[Rational],
        tolerance: f64,
    ) -> Vec<Preimage> {
        let gaps = self
            .map
            .evaluate(values)
            .map(|image| image.into_iter().zip(point).map(|(x, p)| (x - p).abs()));
        if !gaps.is_some_and(|mut gaps| gaps.all(|gap| gap <= tolerance)) {
            return Vec::new();
        }
        let slack = tolerance.min(POINT);
        let admitted = self.ranges.iter().zip(values).map(|(range, value)| {
            range.admit(nearest_f64(value), slack, |p| {
                p.evaluate_rational(std::slice::from_ref(value)).cmp0()
            })
        });
        admitted
            .multi_cartesian_product()
            .map(|parameters| Preimage::new(parameters, false))
            .collect()
    }

    /// The preimages of a point that was computed from parameters in double precision.
    pub(crate) fn fibre_of_double(
        &self,
        point: &[Rational],
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        self.fibre_near(point, &(magnitude(point) >> DOUBLE_BITS), DOUBLE_SLACK, control)
    }

    /// One preimage for each pass of the image within `tolerance` of the point in every coordinate.
    ///
    /// As many coordinates as the image has dimensions are matched exactly, in every choice of them.
    /// A sheet is steep over some choices, but never over all.
    pub(crate) fn fibre_near(
        &self,
        point: &[Rational],
        tolerance: &Rational,
        slack: f64,
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        let mut near = Vec::new();
        for matched in (0..point.len()).combinations(self.dimension) {
            let known = near.len();
            for preimage in self.matching(&matched, point, tolerance, slack, control)? {
                if !near[..known]
                    .iter()
                    .any(|old| self.is_same_pass(old, &preimage, point, tolerance))
                {
                    near.push(preimage);
                }
            }
            // In many parameters a choice is costly, and a second seldom adds a sheet.
            if self.dimension > 2 && !near.is_empty() {
                break;
            }
        }
        Ok(in_order(near))
    }

    /// The preimages whose image has the `matched` coordinates of the point, and the others within the tolerance.
    fn matching(
        &self,
        matched: &[usize],
        point: &[Rational],
        tolerance: &Rational,
        slack: f64,
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        let system =
            |forms: &[Polynomial]| matched.iter().map(|&i| level(forms, i, &point[i])).collect();
        let mut points = self.solve(system, slack, control)?.points;
        points.retain_mut(|found| {
            let forms = &found.stratum.forms;
            (0..point.len()).filter(|i| !matched.contains(i)).all(|i| {
                let denominator = weight(forms).scale(point[i].denom());
                found.solution.ratio(&level(forms, i, &point[i]), &denominator, 20).abs()
                    <= *tolerance
            })
        });
        Ok(preimages(&points))
    }

    /// Whether the image stays near the point between two preimages.
    fn is_same_pass(
        &self,
        a: &Preimage,
        b: &Preimage,
        point: &[Rational],
        tolerance: &Rational,
    ) -> bool {
        let pairs = || self.ranges.iter().zip(a.parameters.iter().zip(&b.parameters));
        let is_equal = pairs().all(|(_, (a, b))| {
            a == b || (a - b).abs() <= DOUBLE_SLACK * a.abs().min(b.abs()).max(1.0)
        });
        let between = pairs().map(|(range, (a, b))| {
            let period = range.chart.period().filter(|_| !range.is_restricted());
            a + PROBE * (b - a - period.map_or(0.0, |period| period * ((b - a) / period).round()))
        });
        let is_near = |image: Vec<Rational>| {
            image.into_iter().zip(point).all(|(x, p)| (x - p).abs() / 3u32 <= *tolerance)
        };
        is_equal
            || (a.is_free && b.is_free)
            || self.point(&between.collect_vec()).is_some_and(is_near)
    }

    /// A base point of a surface near which the image tends to `point`, if there is one.
    pub(crate) fn limit(
        &self,
        point: &[Rational],
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        if !self.has_base_points(control)? {
            return Ok(Vec::new());
        }
        let (push, tolerance) = (magnitude(point) >> PUSH_BITS, magnitude(point) >> LIMIT_BITS);
        let choices = (0..point.len()).combinations(self.dimension);
        for ([a, b], matched) in
            [[3, 5], [-3, -5], [5, -3], [-5, 3]].into_iter().cartesian_product(choices)
        {
            let mut pushed = point.to_vec();
            matched
                .iter()
                .zip([a, b])
                .for_each(|(&index, size)| pushed[index] += push.clone() * size);
            if let Some(near) = self.matching(&matched, &pushed, &tolerance, 0.0, control)?.first()
            {
                let parameters =
                    self.ranges.iter().zip(&near.parameters).map(|(range, &t)| {
                        match (nearest_f64(&range.near(t)).abs(), range.chart.period()) {
                            (size, None) if size * LIMIT_PARAMETER >= 1.0 => {
                                f64::INFINITY.copysign(t)
                            }
                            (..LIMIT_PARAMETER, None) => {
                                range.chart.to_user(0.0).unwrap_or(f64::NEG_INFINITY)
                            }
                            _ if t.abs() < LIMIT_PARAMETER => 0.0,
                            _ => t,
                        }
                    });
                return Ok(vec![Preimage {
                    is_limit: true,
                    is_estimated: true,
                    ..Preimage::new(parameters.collect(), false)
                }]);
            }
        }
        Ok(Vec::new())
    }
}
