//! Matrix representations of a formula, of each patch, or of samples.

mod names;
mod report;
mod samples;

use std::ops::RangeInclusive;

use implicitize_algebra::{Control, ErrorKind};
use implicitize_model::{Chart, Formula, Parameterization, Patch};
use implicitize_syzygy::{Degree, FloatMatrix, Options, Search, SquareMatrix, SyzygyMatrix};
use itertools::Itertools;

use self::names::Names;
pub use self::report::Matrix;
use crate::answer::Sink;
use crate::job::Job;
use crate::model::{Model, READING, Reading};
use crate::{Answers, Error, Input, Result, Show, wording};

/// An angle's range is cut off at this width in its chart, where a pole is only nearly infinite in floating point.
const WIDEST_CHART: f64 = 1e3;

/// A matrix of linear polynomials whose rank drops exactly on a curve or surface.
///
/// A table of points is taken as samples: parameter values, then a point. It takes the options
/// `nu`, `show`, `approximate` and `format`, those for reading, and for samples `samples`, `columns`,
/// `method`, `max_degree` and `tolerance`.
pub fn matrix(input: impl Into<Input>, options: &crate::Options) -> Result<Answers<Matrix>> {
    Answers::collect(|sink| stream_matrix(input, options, sink))
}

/// [`matrix`](crate::matrix()), handing each answer to `sink`.
pub fn stream_matrix(
    input: impl Into<Input>,
    options: &crate::Options,
    mut sink: impl FnMut(Matrix) -> Result<()>,
) -> Result<()> {
    run(input.into(), options, &mut sink)
}

fn run(input: Input, given: &crate::Options, sink: Sink<'_, Matrix>) -> Result<()> {
    let for_samples = ["samples", "columns", "method", "max_degree", "tolerance"];
    let job = Job::new(
        "matrix",
        given,
        &[READING, &for_samples, &["nu", "show", "approximate", "format"]],
    )?;
    let builder = Builder { job: &job, given };
    let options = builder.options()?;
    let model = match given.samples {
        true => Model::Points(input),
        false => Reading::of(given).interpret(input, &job)?,
    };
    let mut sink = |matrix: Matrix| sink(matrix.after(job.notes()));
    match &model {
        Model::Points(table) => {
            sink(builder.of_samples(table, &options).map_err(|cause| table.blame(cause))?)
        }
        Model::Formula(formula) => {
            builder.check(&model, &options)?;
            sink(builder.of_formula(formula, &options)?)
        }
        Model::Patches(patches) => {
            builder.check(&model, &options)?;
            let solve = |number, patch: &Patch, control: &Control| {
                let unit = vec![0.0..=1.0; patch.degrees().len()];
                let options = options.clone().with_control(control.clone());
                let matrix =
                    builder.of_parameterization(&patch.parameterization(), &unit, &options)?;
                Ok(matrix.of_patch(number, patch.is_rounded()))
            };
            job.for_each_patch(patches, solve, &mut sink)
        }
    }
}

struct Builder<'a> {
    job: &'a Job<'a>,
    given: &'a crate::Options,
}

impl Builder<'_> {
    fn options(&self) -> Result<Options> {
        let searches = [
            ("slopes", Search::Slopes),
            ("doubling", Search::Doubling),
            ("three-values", Search::ThreeValues),
        ];
        let mut options = Options::new()
            .with_search(self.job.method(searches)?.unwrap_or_default())
            .with_control(self.job.control().clone());
        (options.max_degree, options.tolerance) = (self.given.max_degree, self.given.tolerance);
        options.nu = match self.given.nu[..] {
            [] => None,
            [total] => Some(Degree::Total(total)),
            _ => Some(Degree::Tensor(self.given.nu.clone())),
        };
        if options.nu.is_some() && self.given.show != Show::Matrix {
            return Err(Error::bad_input(
                "the option `nu` applies only to the option `show matrix`",
            ));
        } else if options.tolerance.is_some_and(|share| !(0.0..1.0).contains(&share)) {
            return Err(Error::bad_input("the option `tolerance` is a share, from 0 up to 1"));
        }
        Ok(options)
    }

    /// Refuses the options for samples when there are none.
    fn check(&self, model: &Model, options: &Options) -> Result<()> {
        let tunes_a_fit = options.max_degree.is_some() || options.tolerance.is_some();
        if !self.given.columns.is_empty()
            || options.search != Search::Automatic
            || (tunes_a_fit && !self.given.approximate)
        {
            let names = wording::options(&["columns", "method", "max_degree", "tolerance"]);
            return Err(Error::bad_input(format!("{names} need the option `samples`")));
        }
        Reading::of(self.given).check(Some(model))
    }

    fn of_formula(&self, formula: &Formula, options: &Options) -> Result<Matrix> {
        if !formula.constants().is_empty() {
            let names = formula.constants().join(", ");
            let message = format!(
                "a matrix needs numbers for the constants {names}; the command `equation` keeps them as symbols"
            );
            return Err(Error::no_answer(message));
        }
        let exact = match formula.parameterization() {
            Err(error) if self.given.approximate && error.kind() != ErrorKind::Limit => {
                return self.of_function(formula, options);
            }
            other => other?,
        };
        let ranges = exact.parameters().iter().zip(formula.domain());
        let domain = ranges.map(|(parameter, range)| {
            chart_range(&parameter.chart, range.as_ref().map(|r| r.bounds()))
        });
        self.of_parameterization(&exact, &domain.collect_vec(), options)
    }

    /// `domain` is the box, in the charts' variables, on which a floating matrix is well conditioned.
    fn of_parameterization(
        &self,
        input: &Parameterization,
        domain: &[RangeInclusive<f64>],
        options: &Options,
    ) -> Result<Matrix> {
        let mut kept = input.map().independent_parameters();
        let is_redundant = (1..domain.len()).contains(&kept.len());
        let map = if is_redundant {
            input.map().without_redundant_parameters()
        } else {
            input.map().clone()
        };
        if !is_redundant {
            kept = (0..domain.len()).collect();
        }
        let name = |&j: &usize| input.parameters()[j].chart.expression(&input.parameters()[j].name);
        let names = Names::new(
            kept.iter().map(name).collect(),
            input.coordinates().to_vec(),
            self.given.format,
        );
        // The exact matrix chooses a degree in which base points do no harm.
        let exact = SyzygyMatrix::with_options(&map, options)?;
        let mut report = if self.given.approximate {
            let domain = kept.iter().map(|&j| domain[j].clone()).collect_vec();
            let floating = FloatMatrix::like(&exact, &domain)?;
            self.floating(&floating, &names)?.with_mu(exact.mu()).with_faithfulness(&exact)
        } else {
            self.exact(&exact, &names, &options.control)?
        };
        if is_redundant {
            report.note(format!(
                "the image needs only {}, so the other parameters were fixed",
                names.parameters.join(", ")
            ));
        }
        Ok(report)
    }

    fn exact(&self, matrix: &SyzygyMatrix, names: &Names, control: &Control) -> Result<Matrix> {
        let square = || SquareMatrix::new(matrix.map(), control);
        Ok(match self.given.show {
            Show::Matrix => Matrix::exact(matrix, names).with_faithfulness(matrix),
            Show::Square => Matrix::square(&square()?, names),
            Show::Equation => {
                let square = square()?;
                Matrix::square(&square, names)
                    .showing("equations", vec![names.write(&square.equation(control)?)])
            }
            Show::MuBasis => {
                let basis = implicitize_syzygy::MuBasis::new(matrix.map(), control)?;
                Matrix::exact(matrix, names).showing("mu_basis", names.moving_hyperplanes(&basis))
            }
            Show::Parameterization => Matrix::exact(matrix, names)
                .showing("parameterization", names.formula(matrix.map())),
        })
    }

    fn floating(&self, matrix: &FloatMatrix, names: &Names) -> Result<Matrix> {
        if self.given.show == Show::Matrix {
            return Ok(Matrix::floating(matrix, names));
        }
        Err(Error::no_answer(
            "only the matrix can be shown in floating point; the option `show` needs exact input, and the command `fit` gives an approximate equation",
        ))
    }
}

/// The user's range in the chart's variable, where that is a finite interval; else -1 to 1.
fn chart_range(chart: &Chart, bounds: Option<[f64; 2]>) -> RangeInclusive<f64> {
    let within_a_period =
        |[low, high]: &[f64; 2]| chart.period().is_none_or(|period| high - low < period);
    match bounds.filter(within_a_period).map(|bounds| bounds.map(|t| chart.to_chart(t))) {
        Some([low, high])
            if low < high && high - low < chart.period().map_or(f64::MAX, |_| WIDEST_CHART) =>
        {
            low..=high
        }
        _ => -1.0..=1.0,
    }
}
