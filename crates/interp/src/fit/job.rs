//! The steps of one fit.

use implicitize_algebra::Monomial;

use super::cloud::{Cloud, Survey};
use super::degree::{Ladder, Level, Precision};
use super::folded::Folding;
use super::{Fit, FitEquation, FitOptions, exact};
use crate::float::columns::Columns;
use crate::matrix::sample::row_count;
use crate::matrix::{degree_within, simplex};
use crate::{ApproximateEquation, Expansion, InterpolationError};

/// The bounds on the degrees tried for noisy points.
const NOISY_DEGREE: u32 = 16;
const NOISY_COLUMNS: usize = 300;
/// The bound for exact points, which admits a bicubic patch.
const EXACT_COLUMNS: usize = 1400;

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
    let precision =
        Precision { floor: 8.0 * survey.frame.resolution(), unit: exact::rounding_unit(&survey) };
    let mut job = Job { cloud, survey, precision, options };
    let ladder = job.ladder(support)?;
    if !options.approximate
        && let Some(fit) = job.exact_fit(&ladder, highest)?
    {
        return Ok(fit);
    }
    job.floating_fit(&ladder)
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
    fn ladder(&self, support: Vec<Monomial>) -> Result<Ladder, InterpolationError> {
        let points = self.survey.rounded.len();
        let with_normals = self.cloud.has_normals && points < 2 * support.len();
        let columns = Columns::new(support, self.survey.frame.clone(), true);
        let mut folding = Folding::new(&columns, with_normals);
        for record in &self.survey.rounded {
            self.options.control.checkpoint()?;
            folding.push(record);
        }
        Ok(Ladder::climb(
            &folding.finish(),
            &self.survey.rounded,
            if with_normals { self.rows() } else { points },
            self.precision,
        ))
    }

    fn exact_fit(
        &mut self,
        ladder: &Ladder,
        highest: u32,
    ) -> Result<Option<Fit>, InterpolationError> {
        let (given, confident) = (self.options.degree, ladder.confident());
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
        let mut fit =
            self.outline(FitEquation::Exact(relation.polynomial), degree, relation.corank == 1);
        if fit.unique && !relation.is_confirmed {
            fit.notes.push(format!("so few points always lie on an equation of degree {degree}; none is left to confirm it"));
        }
        Ok(Some(fit))
    }

    fn floating_fit(&mut self, ladder: &Ladder) -> Result<Fit, InterpolationError> {
        let (floor, confident) = (self.precision.floor, ladder.confident());
        let level = match self.options.degree {
            Some(_) => &ladder.levels[ladder.levels.len() - 1],
            None => confident.unwrap_or(ladder.fallback()),
        };
        let (expansion, level) = self.nearest(level.degree)?;
        let (residual, max_distance) = self.distances(&expansion)?;
        let dimension = self.cloud.variables.len();
        let points: Vec<Vec<f64>> =
            self.survey.rounded.iter().map(|record| record[..dimension].to_vec()).collect();
        let equation = ApproximateEquation::new(
            expansion,
            self.cloud.variables.clone(),
            &self.survey.frame,
            &points,
        );
        let (degree, digits_note) = (level.degree, equation.note());
        let unique =
            level.is_unique(floor) && self.options.degree.is_none_or(|given| given == degree);
        let mut fit = Fit {
            residual,
            max_distance,
            ..self.outline(FitEquation::Approximate(Box::new(equation)), degree, unique)
        };
        fit.notes.extend(match confident {
            Some(lower) if lower.degree < degree => {
                Some(format!("degree {} fits about as well", lower.degree))
            }
            None if self.options.degree.is_none() => Some(format!(
                "no degree up to {} clearly fits best; {degree} is a guess",
                ladder.levels.len()
            )),
            _ => None,
        });
        fit.notes.extend(digits_note);
        Ok(fit)
    }

    /// Shows every record to `visit`, from memory if the sample holds them all.
    fn each_record(
        &mut self,
        stage: &'static str,
        visit: &mut dyn FnMut(&[f64]),
    ) -> Result<(), InterpolationError> {
        if self.survey.is_complete() {
            self.survey.rounded.iter().for_each(|record| visit(record));
            return Ok(());
        }
        self.cloud.scan(stage, Some(self.survey.count), &self.options.control, &mut |record| {
            visit(record.values)
        })
    }

    /// The polynomial of this degree that is nearest to all points.
    fn nearest(&mut self, degree: u32) -> Result<(Expansion, Level), InterpolationError> {
        let support = simplex(self.cloud.variables.len(), degree)?;
        let columns = &Columns::new(support, self.survey.frame.clone(), true);
        let mut folding = Folding::new(columns, self.cloud.has_normals);
        self.each_record("fitting", &mut |record| folding.push(record))?;
        let (mut folded, records) = (folding.finish(), &self.survey.rounded);
        let reweighings =
            if self.cloud.has_normals && records.len() >= 2 * columns.len() { 3 } else { 0 };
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
    fn distances(&mut self, expansion: &Expansion) -> Result<(f64, f64), InterpolationError> {
        let (size, dimension) = (self.survey.frame.size(), self.cloud.variables.len());
        let (mut count, mut squares, mut greatest) = (0.0, 0.0, 0f64);
        self.each_record("measuring", &mut |record| {
            let point = &record[..dimension];
            let estimate = expansion.distance(point);
            if estimate > greatest {
                greatest = greatest.max(expansion.true_distance(point));
            }
            (count, squares) = (count + 1.0, squares + (estimate.min(greatest) / size).powi(2));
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
            points: self.survey.count,
            residual: 0.0,
            max_distance: 0.0,
            unique,
            notes,
        }
    }
}
