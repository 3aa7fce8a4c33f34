//! The strays of a fit without a shape: the points far from the polynomial of low degree that most points are near.

use implicitize_algebra::float::Frame;
use implicitize_algebra::{Control, Monomial};
use itertools::Itertools;

use super::cloud::Cloud;
use super::consensus::{Consensus, Settled, chosen};
use super::degree::SHEETS;
use super::design::Design;
use super::folded::Folding;
use super::noise::Noise;
use super::{FitOptions, shape};
use crate::float::columns::Columns;
use crate::matrix::{degree_within, simplex};
use crate::{Expansion, InterpolationError};

/// Degrees are tried up to this many monomials: 6 in the plane and 4 in space. No larger sample is free of strays.
const MAX_COLUMNS: usize = 35;
/// A degree is tried only with this many points for each monomial, lest it fit half of them by force.
const POINTS_EACH: usize = 3;
/// A fit whose cutoff is under this share of the bulk's size has found the object, unless the next degree beats it.
/// A quadric along the outside of a torus is thicker, and no cubic beats that.
const THIN: f64 = 0.005;
/// The best of many subsets gains about this much in score for each free point, over the number of points.
const SELECTION_GAIN: f64 = 6.0;
/// The sets of each degree that are refined.
const WANTED: usize = 4;

struct Search<'a> {
    /// In random order.
    points: Vec<&'a [f64]>,
    frame: Frame,
    noise: Noise,
    control: &'a Control,
}

/// Makes later readings of `cloud` pass over its strays.
pub(super) fn screen(
    cloud: &mut Cloud<'_>,
    options: &FitOptions,
) -> Result<(), InterpolationError> {
    let (dimension, control) = (cloud.variables.len(), &options.control);
    let sketch = cloud.sketch(control)?;
    let (frame, noise) = sketch.bulk(dimension, options.threshold);
    let points = sketch.shuffled().map(|record| &record[..dimension]).collect_vec();
    let highest = degree_within(dimension, MAX_COLUMNS.min(points.len() / POINTS_EACH)).max(1);
    let search = Search { points, frame, noise, control };
    let mut best: Option<(f64, Settled<Expansion>)> = None;
    for degree in options.degree.map_or(1..=highest, |given| given..=given) {
        let support = simplex(dimension, degree)?;
        control.reserve(
            8.0 * (search.points.len() * support.len() * (1 + dimension)) as f64,
            "the fit",
        )?;
        let Some(found) = search.of_degree(&support)? else { continue };
        let (count, free) = (found.distances.len() as f64, support.len() - 1);
        let score = search.noise.with_free(free).score(&found.distances).0
            + SHEETS * f64::from(degree).ln()
            + SELECTION_GAIN * free as f64 / count;
        match &best {
            Some((least, lower))
                if *least <= score && lower.cutoff < THIN * search.frame.size() =>
            {
                break;
            }
            Some((least, _)) if *least <= score => {}
            _ => best = Some((score, found)),
        }
    }
    let (_, Settled { fitted, cutoff, distances }) = best.ok_or(InterpolationError::Overflow)?;
    if distances.iter().all(|&distance| distance > cutoff) {
        return Err(InterpolationError::NoConsensus { threshold: cutoff.to_string() });
    }
    cloud.pass_over(fitted, cutoff);
    Ok(())
}

impl Search<'_> {
    fn of_degree(
        &self,
        support: &[Monomial],
    ) -> Result<Option<Settled<Expansion>>, InterpolationError> {
        let all = Consensus::new(
            self.points.len(),
            self.noise.with_free(support.len() - 1),
            WANTED,
            self.control,
        );
        let (few, dimension) = (all.narrowed(), self.frame.centre.len());
        let (points, scale) = (&self.points[..few.count], self.frame.radius[0]);
        let local = points.iter().map(|point| self.frame.local(point)).collect_vec();
        let columns = Columns::new(support.to_vec(), Frame::unit(dimension), false);
        let rows = |point: &Vec<f64>| {
            let along = |axis: usize| (0..dimension).map(|k| f64::from(k == axis)).collect_vec();
            let slopes = (0..dimension).flat_map(|axis| columns.slopes(point, &along(axis)));
            columns.values(point).into_iter().chain(slopes).collect_vec()
        };
        let mut designs = vec![Design::new(support.len(), dimension, local.iter().flat_map(rows))];
        // Tori are the usual quartics, and far fewer points determine one of those.
        designs.extend(
            (dimension == 3 && support[support.len() - 1].degree() == 4)
                .then(|| shape::cyclides(&local)),
        );
        let mut sets = Vec::new();
        for design in &designs {
            let search = Consensus::new(
                few.count,
                self.noise.with_free(design.free()),
                WANTED,
                self.control,
            );
            sets.extend(search.search(
                |places| design.fit(places),
                |found, k| scale * design.distance(found, k),
            )?);
        }
        let fit = |places: &[usize]| taubin(support, &chosen(&self.points, places));
        let refit = |_: &Expansion, places: &[usize]| {
            self.control.checkpoint().ok().and_then(|()| fit(places))
        };
        let measure = |count: usize| {
            move |fitted: &Expansion| {
                self.points[..count]
                    .iter()
                    .map(|point| fitted.offset(point).abs().min(f64::MAX))
                    .collect()
            }
        };
        let whole = fit(&(0..few.count).collect_vec());
        let starts = sets.iter().filter_map(|set| fit(set)).chain(whole.clone());
        let starts =
            starts.map(|start| few.concentrate(start, measure(few.count), refit)).chain(whole);
        let best =
            few.best(starts.map(|start| few.settle(start, measure(few.count), refit)).collect());
        Ok(best.map(|best| all.settle(best.fitted, measure(all.count), refit)))
    }
}

/// Taubin's fit, to full precision.
fn taubin(support: &[Monomial], points: &[&[f64]]) -> Option<Expansion> {
    let range =
        |axis: usize| Some(points.iter().map(|point| point[axis]).minmax().into_option()?.into());
    let frame = Frame::around(&(0..support[0].len()).map(range).collect::<Option<Vec<_>>>()?);
    let columns = Columns::new(support.to_vec(), frame, true);
    let mut folding = Folding::new(&columns, false);
    points.iter().for_each(|point| folding.push(point));
    let found = folding.finish().problem().best(columns.len());
    found
        .distance
        .is_finite()
        .then(|| Expansion::new(&columns, found.coefficients, columns.frame.size()))
}
