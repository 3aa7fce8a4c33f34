//! The steps of one fit.

use implicitize_algebra::Monomial;
use implicitize_algebra::float::norm;
use itertools::Itertools;
use rayon::prelude::*;

use super::cloud::Cloud;
use super::degree::{Degrees, Level, Precision};
use super::folded::Folding;
use super::refine::refined;
use super::sketch::Survey;
use super::{Fit, FitEquation, FitOptions, Outliers, exact, shape};
use crate::float::columns::Columns;
use crate::float::tolerance::FIT_ROUNDING_STEPS;
use crate::matrix::sample::row_count;
use crate::matrix::{degree_within, simplex};
use crate::{ApproximateEquation, Expansion, InterpolationError};

/// The bounds on the degrees tried for noisy points.
const NOISY_DEGREE: u32 = 16;
const NOISY_COLUMNS: usize = 300;
/// The bound for exact points, which admits a bicubic patch.
const EXACT_COLUMNS: usize = 1400;
/// The most points times columns for which true distances are minimised: a second at worst.
const REFINED_ENTRIES: usize = 150_000;
/// The weight of the normals and the fit depend on each other, and settle within this many rounds.
const REWEIGHINGS: usize = 3;

pub(super) fn run(mut cloud: Cloud<'_>, options: &FitOptions) -> Result<Fit, InterpolationError> {
    let variables = cloud.variables.len();
    // In many variables, quadrics are tried even past the usual bound.
    let least = degree_within(variables, EXACT_COLUMNS).clamp(1, 2);
    let highest = options
        .degree
        .unwrap_or(degree_within(variables, NOISY_COLUMNS).clamp(least, NOISY_DEGREE));
    let support = simplex(variables, highest)?;
    options.control.reserve(64.0 * (support.len() as f64).powi(2), "the fit")?;
    let survey = cloud.survey(&options.control)?;
    let precision = Precision {
        floor: FIT_ROUNDING_STEPS * survey.sketch.frame.resolution(),
        unit: exact::rounding_unit(&survey),
    };
    let mut job = Job { cloud, survey, precision, options };
    let degrees = job.degrees(support)?;
    if !options.approximate
        && let Some(fit) = job.exact_fit(&degrees, highest)?
    {
        return Ok(fit);
    }
    job.floating_fit(&degrees)
}

struct Job<'a, 'o> {
    cloud: Cloud<'a>,
    survey: Survey,
    precision: Precision,
    options: &'o FitOptions,
}

impl Job<'_, '_> {
    /// The rows that the distinct points of the sample give.
    fn rows(&self) -> usize {
        row_count(&self.survey.exact)
    }

    /// The sample's distances at each degree. Normals are left out where the points are plenty, since their errors are another's.
    fn degrees(&self, support: Vec<Monomial>) -> Result<Degrees, InterpolationError> {
        let points = self.survey.rounded.len();
        let with_normals = self.cloud.has_normals && points < 2 * support.len();
        let columns = Columns::new(support, self.survey.sketch.frame.clone(), true);
        let mut folding = Folding::new(&columns, with_normals);
        for record in &self.survey.rounded {
            self.options.control.checkpoint()?;
            folding.push(record);
        }
        Ok(Degrees::climb(
            &folding.finish(),
            &self.survey.rounded,
            if with_normals { self.rows() } else { points },
            self.precision,
        ))
    }

    fn exact_fit(
        &mut self,
        degrees: &Degrees,
        highest: u32,
    ) -> Result<Option<Fit>, InterpolationError> {
        let (given, confident) = (self.options.degree, degrees.confident());
        let is_noisy = confident.is_some_and(|level| level.best > self.precision.floor)
            && self.precision.unit > 0.0;
        let columns = EXACT_COLUMNS.min(self.rows());
        let limit = if given.is_some() || is_noisy {
            highest
        } else {
            highest.max(degree_within(self.cloud.variables.len(), columns))
        };
        let found = exact::relation(
            &mut self.cloud,
            &self.survey,
            limit,
            given.is_some(),
            &self.options.control,
        )?;
        let Some(relation) = found else { return Ok(None) };
        let degree = relation.polynomial.degree();
        let lower = confident.filter(|level| given.is_none() && level.degree < degree);
        let rounding_explains = |level: &Level| {
            level.best <= self.precision.unit.max(self.precision.floor) && self.precision.unit > 0.0
        };
        if lower
            .is_some_and(|level| relation.may_be_accidental(&self.survey, rounding_explains(level)))
        {
            return Ok(None);
        }
        let is_forced = given.is_none() && !relation.is_confirmed && relation.is_long(&self.survey);
        if is_forced && degrees.decisive().is_some_and(|level| level.degree < degree) {
            return Ok(None);
        }
        let sketch = &self.survey.sketch;
        let shape = shape::name(&relation.polynomial.to_rational(), &sketch.frame, &sketch.mean);
        let mut fit = Fit {
            shape,
            ..self.outline(FitEquation::Exact(relation.polynomial), degree, relation.corank == 1)
        };
        if fit.unique && !relation.is_confirmed {
            fit.notes.push(format!("so few points always lie on an equation of degree {degree}; none is left to confirm it"));
        }
        Ok(Some(fit))
    }

    fn floating_fit(&mut self, degrees: &Degrees) -> Result<Fit, InterpolationError> {
        let (floor, confident) = (self.precision.floor, degrees.confident());
        let level = match self.options.degree {
            Some(_) => &degrees.levels[degrees.levels.len() - 1],
            None => confident.unwrap_or(degrees.likeliest()),
        };
        let is_noisy = level.best > floor && level.spare > 0.0 && !self.cloud.has_normals;
        let (found, level) = match (level.degree, self.cloud.variables.len()) {
            (1 | 2, 2 | 3) if is_noisy => {
                let (sketch, control) = (&self.survey.sketch, &self.options.control);
                (shape::nearest_quadric(&mut self.cloud, sketch, level.degree, control)?, *level)
            }
            _ => self.nearest_polynomial(level.degree, is_noisy)?,
        };
        let Fit { equation, residual, max_distance, shape, .. } = found;
        let digits_note = match &equation {
            FitEquation::Approximate(equation) => equation.note(),
            FitEquation::Exact(_) => None,
        };
        let degree = level.degree;
        let unique =
            level.is_unique(floor) && self.options.degree.is_none_or(|given| given == degree);
        let mut fit =
            Fit { residual, max_distance, shape, ..self.outline(equation, degree, unique) };
        fit.notes.extend(match confident {
            Some(lower) if lower.degree < degree => {
                Some(format!("degree {} fits about as well", lower.degree))
            }
            None if self.options.degree.is_none() => Some(format!(
                "no degree up to {} clearly fits best; {degree} is a guess",
                degrees.levels.len()
            )),
            _ => None,
        });
        fit.notes.extend(digits_note);
        Ok(fit)
    }

    /// The fit of any degree and dimension, without its notes.
    fn nearest_polynomial(
        &mut self,
        degree: u32,
        is_noisy: bool,
    ) -> Result<(Fit, Level), InterpolationError> {
        let (mut expansion, level) = self.nearest(degree)?;
        let (sketch, dimension) = (&self.survey.sketch, self.cloud.variables.len());
        let points = sketch.records().map(|record| &record[..dimension]).collect_vec();
        let is_affordable =
            sketch.is_complete() && points.len() * expansion.columns.len() <= REFINED_ENTRIES;
        // Above the true degree, the spare sheets would only chase the noise.
        if is_noisy && is_affordable && degree > 1 && level.is_unique(self.precision.floor) {
            expansion = refined(expansion, &points, &self.options.control);
        }
        let points = points.into_iter().map(Vec::from).collect_vec();
        let shape =
            (degree <= 2).then(|| shape::name(&expansion.expanded(), &sketch.frame, &sketch.mean));
        let (residual, max_distance) = self.distances(&expansion, &points)?;
        let variables = self.cloud.variables.clone();
        let equation =
            ApproximateEquation::new(expansion, variables, &self.survey.sketch.frame, &points);
        let outline = self.outline(FitEquation::Approximate(Box::new(equation)), degree, true);
        Ok((Fit { residual, max_distance, shape: shape.flatten(), ..outline }, level))
    }

    /// Taubin's polynomial of this degree for all points.
    fn nearest(&mut self, degree: u32) -> Result<(Expansion, Level), InterpolationError> {
        let support = simplex(self.cloud.variables.len(), degree)?;
        let columns = &Columns::new(support, self.survey.sketch.frame.clone(), true);
        let mut folding = Folding::new(columns, self.cloud.has_normals);
        self.cloud.each(&self.survey.sketch, "fitting", &self.options.control, &mut |record| {
            folding.push(record)
        })?;
        let (mut folded, records) = (folding.finish(), &self.survey.rounded);
        let reweighings = if self.cloud.has_normals && records.len() >= 2 * columns.len() {
            REWEIGHINGS
        } else {
            0
        };
        for _ in 0..reweighings {
            let found = folded.problem().best(columns.len());
            folded.reweigh(&found);
        }
        let (expansion, level) =
            Level::fit(&folded.problem(), columns, degree, records, self.rows());
        let is_finite = expansion.coefficients.iter().all(|coefficient| coefficient.is_finite());
        if is_finite { Ok((expansion, level)) } else { Err(InterpolationError::Overflow) }
    }

    /// The root mean square and the greatest of the points' distances.
    ///
    /// Those of the `sample` are searched for in all directions. Of more points, only the furthest are.
    fn distances(
        &mut self,
        expansion: &Expansion,
        sample: &[Vec<f64>],
    ) -> Result<(f64, f64), InterpolationError> {
        let (sketch, dimension) = (&self.survey.sketch, self.cloud.variables.len());
        let (size, count) = (sketch.frame.size(), sketch.count as f64);
        if sketch.is_complete() {
            let all: Vec<f64> =
                sample.par_iter().map(|point| expansion.true_distance(point)).collect();
            return Ok((norm(&all) / count.sqrt(), all.into_iter().fold(0.0, f64::max)));
        }
        let (mut squares, mut greatest) = (0.0, 0f64);
        self.cloud.each(sketch, "measuring", &self.options.control, &mut |record| {
            let mut distance = expansion.distance(&record[..dimension]).min(size);
            if distance > greatest {
                distance = expansion.true_distance(&record[..dimension]);
            }
            (squares, greatest) = (squares + (distance / size).powi(2), greatest.max(distance));
        })?;
        Ok((size * f64::sqrt(squares / count), greatest))
    }

    /// A fit without error, with the notes that all fits share.
    fn outline(&self, equation: FitEquation, degree: u32, unique: bool) -> Fit {
        let (variables, mut notes) = (self.cloud.variables.clone(), self.cloud.notes.clone());
        let asked = self.options.degree.unwrap_or(degree);
        let rows_each = if self.cloud.has_normals { variables.len() } else { 1 };
        let needed = (Monomial::count_up_to_degree(variables.len(), asked).round() as usize - 1)
            .div_ceil(rows_each);
        if !unique {
            let cause = match self.survey.exact.len() {
                distinct if distinct < needed => format!(
                    "degree {asked} needs {needed} distinct points, and there are {distinct}"
                ),
                _ if degree < asked => format!(
                    "the points lie on one of degree {degree}, so all its multiples of degree {asked} fit"
                ),
                _ => format!(
                    "others of degree {asked} fit about as well, since the points are degenerate or far from any"
                ),
            };
            notes.push(format!("the equation is not unique: {cause}"));
        }
        Fit {
            equation,
            variables,
            degree,
            plane: None,
            shape: None,
            outliers: self.cloud.outliers.clone(),
            points: self.survey.sketch.count
                + self.cloud.outliers.as_ref().map_or(0, Outliers::len),
            residual: 0.0,
            max_distance: 0.0,
            unique,
            notes,
        }
    }
}
