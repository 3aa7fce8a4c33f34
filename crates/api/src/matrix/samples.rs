//! The matrix of a table of samples, or of a formula that can only be sampled.

use implicitize_algebra::float::chebyshev;
use implicitize_algebra::{Integer, Rational};
use implicitize_model::Formula;
use implicitize_syzygy::{Error as Cause, Estimate, Options, Samples, SyzygyMatrix};
use itertools::Itertools;

use super::names::Names;
use super::{Builder, Matrix};
use crate::{Error, Input, Result, wording};

/// The gap that shows inexact samples to be rounded, and not mistyped.
const ROUNDING_GAP: f64 = 1e6;
/// Samples of a formula on each axis, for a curve and for a surface.
const NODES: [usize; 2] = [200, 24];

/// The rows of a file, and what is known of its columns.
struct Table {
    parameters: usize,
    names: Names,
    lines: Vec<usize>,
    exact: Vec<Vec<Rational>>,
    floating: Vec<Vec<f64>>,
}

impl Table {
    /// Whether the numbers can be rounded decimals: some have decimal places, and none is another fraction.
    fn is_decimal(&self) -> bool {
        let denominators = || self.exact.iter().flatten().map(Rational::denom);
        let divides_a_power_of_ten = |q: &Integer| {
            Integer::from(10).pow_mod(&q.significant_bits().into(), q) == Ok(Integer::ZERO)
        };
        denominators().any(|q| *q > 1) && denominators().all(divides_a_power_of_ten)
    }

    /// The error, with lines of the file in place of the samples' numbers.
    fn explain(&self, error: Cause) -> Error {
        let message = match &error {
            Cause::Conflict { first, second } => {
                format!("lines {} and {}: {error}", self.lines[*first], self.lines[*second])
            }
            Cause::Stray { first, .. } => format!("line {}: {error}", self.lines[*first]),
            _ => error.to_string(),
        };
        Error::new(error.kind(), message)
    }
}

impl Builder<'_> {
    pub(super) fn of_samples(&self, source: &Input, options: &Options) -> Result<Matrix> {
        let table = self.read_table(source)?;
        let estimate = || match table.parameters {
            0 => Samples::trail(table.floating.clone())?.estimate(options),
            count => Samples::new(table.floating.clone(), count)?.estimate(options),
        };
        if table.exact.is_empty() {
            let mut report = self.estimated(
                &estimate().map_err(|error| table.explain(error))?,
                &table.names,
                options,
            )?;
            if table.parameters == 0 {
                report.note(
                    "the parameter is chord length, from 0 to 1, so the matrix is approximate",
                );
            }
            return Ok(report);
        }
        let samples = Samples::new(table.exact.clone(), table.parameters)
            .map_err(|error| table.explain(error))?;
        let error = match samples.recover(options) {
            Ok(map) => {
                let report = self.exact(
                    &SyzygyMatrix::with_options(&map, options)?,
                    &table.names,
                    &options.control,
                )?;
                return Ok(report.with("parameterization", table.names.formula(&map)));
            }
            Err(error @ (Cause::Invalid(_) | Cause::Stop(_))) => return Err(error.into()),
            Err(error) => error,
        };
        if !table.is_decimal() {
            return Err(table
                .explain(error)
                .advising("if the numbers are rounded, use the option `approximate`"));
        }
        let is_stray = matches!(error, Cause::Stray { .. });
        match estimate() {
            Ok(estimate) if !is_stray || estimate.gap() >= ROUNDING_GAP => {
                self.job.note("no exact parameterization is confirmed by these decimals, so they are taken as rounded");
                self.estimated(&estimate, &table.names, options)
            }
            Err(floating) if !is_stray => Err(table.explain(floating)),
            _ => Err(table.explain(error)),
        }
    }

    /// The matrix of the rational function nearest to a formula over its domain.
    pub(super) fn of_function(&self, formula: &Formula, options: &Options) -> Result<Matrix> {
        let count = formula.parameters().len();
        let finite = |range: &Option<implicitize_model::Interval>| {
            Some(range.as_ref()?.bounds()).filter(|[low, high]| (high - low).is_finite())
        };
        let ranges: Option<Vec<[f64; 2]>> = formula.domain().iter().map(finite).collect();
        let (Some(ranges), Some(&nodes)) = (ranges, NODES.get(count.wrapping_sub(1))) else {
            return Err(Error::bad_input(
                "a formula that is not rational needs 1 or 2 parameters and the option `domain`, with finite ranges",
            ));
        };
        let axis = |[low, high]: [f64; 2]| {
            chebyshev::nodes(nodes).into_iter().map(move |s| low + (high - low) * (s + 1.0) / 2.0)
        };
        let row = |values: Vec<f64>| match formula.evaluate(&values) {
            point if point.iter().all(|x| x.is_finite()) => Ok([values, point].concat()),
            _ => Err(Error::bad_input(format!(
                "the formula has no value at {}; narrow the option `domain`",
                values.iter().join(", ")
            ))),
        };
        let rows = ranges.into_iter().map(axis).multi_cartesian_product().map(row).try_collect()?;
        let names = Names::new(
            formula.parameters().to_vec(),
            formula.coordinates().to_vec(),
            self.given.format,
        );
        self.estimated(&Samples::new(rows, count)?.estimate(options)?, &names, options)
    }

    fn estimated(&self, estimate: &Estimate, names: &Names, options: &Options) -> Result<Matrix> {
        let (gap, noise) = (estimate.gap(), estimate.noise());
        let mut report = self
            .floating(&estimate.matrix(options)?, names)?
            .with_mu(estimate.mu())
            .with("gap", gap)
            .with("noise", noise);
        report.note(format!(
            "degree {} fits within {noise:.1e}; the gap to the lower degrees is {gap:.1e}",
            estimate.degree()
        ));
        Ok(report)
    }

    fn read_table(&self, source: &Input) -> Result<Table> {
        let count = self.parameter_count()?;
        let mut reader = source.rows(&self.given.columns)?;
        let parameters = if count == Some(0) { 0 } else { reader.select_samples(count)? };
        let names = if parameters == 0 {
            Names::new(vec!["t".to_owned()], reader.select_points(false)?, self.given.format)
        } else {
            Names::of_columns(reader.names(), parameters, reader.width(), self.given.format)
        };
        let is_axis = |name: &&String| ["x", "y", "z"].contains(&name.to_lowercase().as_str());
        if let Some(name) = names.parameters.iter().find(is_axis) {
            self.job.note(format!(
                "the column {name} is taken as a parameter; the option `columns` gives another order"
            ));
        }
        let mut table =
            Table { parameters, names, lines: Vec::new(), exact: Vec::new(), floating: Vec::new() };
        while let Some(row) = reader.next_row()? {
            table.lines.push(row.line());
            table.floating.push(row.values().to_vec());
            table.exact.extend((parameters > 0 && !self.given.approximate).then(|| row.exact()));
        }
        self.job.note_all(reader.notes());
        Ok(table)
    }

    fn parameter_count(&self) -> Result<Option<usize>> {
        let reading = self.given;
        if !(reading.constants.is_empty() && reading.domain.is_empty() && reading.patch.is_none()) {
            let names = wording::options(&["constants", "domain", "patch"]);
            return Err(Error::bad_input(format!("{names} do not apply to samples")));
        }
        match reading.parameters.iter().map(|word| word.parse()).collect_vec()[..] {
            [] => Ok(None),
            [Ok(count @ 0..=2)] => Ok(Some(count)),
            _ => Err(Error::bad_input(
                "for samples, the option `parameters` is the number of columns that hold parameter values: \
                 1 for a curve, 2 for a surface, or 0 for a trail",
            )),
        }
    }
}
