//! `implicitize matrix`.

mod report;
mod samples;

use std::ffi::OsString;
use std::ops::RangeInclusive;

use clap::{Args, ValueEnum};
use implicitize_algebra::{Control, ErrorKind};
use implicitize_model::{Chart, Formula, Parameterization};
use implicitize_syzygy::{Degree, FloatMatrix, Options, Search, SquareMatrix, SyzygyMatrix};
use itertools::Itertools;

use self::report::{Names, Report};
use crate::answer::Printing;
use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Input, Reading, Source};

const EXAMPLES: &str = "\
Examples:
  implicitize matrix \"x = 3t/(1+t^3), y = 3t^2/(1+t^3)\"
  implicitize matrix teapot.bpt --patch 4 --approximate --json
  implicitize matrix --samples curve.csv --method doubling --show parameterization
  implicitize matrix --samples surface.csv --parameters 2 --show square
  implicitize matrix --samples trail.csv --parameters 0

With --samples, --parameters K says that the first K columns (default 1) are parameter values;
0 reads a trail of points in order. Methods for exact samples: slopes, doubling, three-values.";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Show {
    /// The matrix of linear polynomials
    Matrix,
    /// The square matrix of moving lines, or of moving planes and quadrics
    Square,
    /// The moving lines or planes of least degree that follow a curve
    MuBasis,
    /// The implicit equation, as the square matrix's determinant
    Equation,
    /// The parameterization
    Parameterization,
}

/// Find a matrix whose rank drops exactly on the curve or surface
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Matrix {
    /// A formula, a file of patches, or - for standard input
    #[arg(required_unless_present = "samples", conflicts_with = "samples")]
    input: Option<OsString>,
    /// Read rows of parameter values and points, with no formula
    #[arg(long, value_name = "POINTS")]
    samples: Option<OsString>,
    /// The columns of the samples to read, by name or number, parameters first
    #[arg(long, value_name = "t,x,y", value_delimiter = ',')]
    columns: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// The degree of the syzygies, or one for each parameter [default: the critical degree]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    nu: Vec<u32>,
    /// Compute in floating point; rounded or noisy decimal samples do so anyway
    #[arg(long)]
    approximate: bool,
    /// The highest degree to try on samples
    #[arg(long, value_name = "D")]
    max_degree: Option<u32>,
    /// Take the first degree that fits floating samples within this share of their spread
    #[arg(long, value_name = "1e-6", value_parser = share)]
    tolerance: Option<f64>,
    /// What to print
    #[arg(long, value_name = "WHAT", default_value = "matrix")]
    show: Show,
    #[command(flatten)]
    printing: Printing,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..1.0).contains(share))
        .ok_or("expected a number from 0 up to 1")
}

impl Matrix {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let options = self.options(context)?;
        let source =
            Source::read(self.samples.iter().chain(&self.input).next().expect("one is required"))?;
        let input = match self.samples {
            Some(_) => Input::Points(source),
            None => self.reading.interpret(source, context)?,
        };
        match &input {
            Input::Points(source) => self
                .of_samples(source, &options, context)
                .map_err(|cause| source.blame(cause))?
                .print(context),
            Input::Formula(formula) => {
                self.check_flags(&input, &options)?;
                self.of_formula(formula, &options)?.print(context)
            }
            Input::Patches(patches) => {
                self.check_flags(&input, &options)?;
                let solve = |(number, patch): &(usize, implicitize_model::Patch),
                             control: &Control| {
                    let (unit, options) = (
                        vec![0.0..=1.0; patch.degrees().len()],
                        options.clone().with_control(control.clone()),
                    );
                    let report =
                        self.of_parameterization(&patch.parameterization(), &unit, &options);
                    Ok(report
                        .map_err(|cause| cause.within(format!("patch {number}")))?
                        .of_patch(*number, patch.is_rounded()))
                };
                context.for_each_in_order("patches", patches, solve, |(number, _), report| {
                    if *number > patches[0].0 && !context.wants_json() {
                        context.print("")?;
                    }
                    report.print(context)
                })
            }
        }
    }

    fn options(&self, context: &Context) -> Result<Options, Failure> {
        let searches = [
            ("slopes", Search::Slopes),
            ("doubling", Search::Doubling),
            ("three-values", Search::ThreeValues),
        ];
        let mut options = Options::new()
            .with_search(context.method(searches)?.unwrap_or_default())
            .with_control(context.control());
        (options.max_degree, options.tolerance) = (self.max_degree, self.tolerance);
        options.nu = match self.nu[..] {
            [] => None,
            [total] => Some(Degree::Total(total)),
            _ => Some(Degree::Tensor(self.nu.clone())),
        };
        if options.nu.is_some() && self.show != Show::Matrix {
            return Err(Failure::bad_input("--nu applies only to --show matrix"));
        }
        Ok(options)
    }

    /// Refuses the flags for samples when there are none.
    fn check_flags(&self, input: &Input, options: &Options) -> Result<(), Failure> {
        let tunes_a_fit = self.max_degree.is_some() || self.tolerance.is_some();
        if !self.columns.is_empty()
            || options.search != Search::Automatic
            || (tunes_a_fit && !self.approximate)
        {
            return Err(Failure::bad_input(
                "--columns, --method, --max-degree and --tolerance need --samples",
            ));
        }
        self.reading.check_flags(Some(input))
    }

    fn of_formula(&self, formula: &Formula, options: &Options) -> Result<Report, Failure> {
        if !formula.constants().is_empty() {
            let names = formula.constants().join(", ");
            let message = format!(
                "a matrix needs numbers for the constants {names}; `implicitize equation` keeps them as symbols"
            );
            return Err(Failure::new(ErrorKind::NoAnswer, message));
        }
        let exact = match formula.parameterization() {
            Err(error) if self.approximate && error.kind() != ErrorKind::Limit => {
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
    ) -> Result<Report, Failure> {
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
            self.printing,
        );
        // The exact matrix chooses a degree in which base points do no harm.
        let exact = SyzygyMatrix::with_options(&map, options)?;
        let mut report = if self.approximate {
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

    fn exact(
        &self,
        matrix: &SyzygyMatrix,
        names: &Names,
        control: &Control,
    ) -> Result<Report, Failure> {
        let square = || SquareMatrix::new(matrix.map(), control);
        Ok(match self.show {
            Show::Matrix => Report::exact(matrix, names).with_faithfulness(matrix),
            Show::Square => Report::square(&square()?, names),
            Show::Equation => {
                let square = square()?;
                Report::square(&square, names)
                    .showing("equations", vec![names.write(&square.equation(control)?)])
            }
            Show::MuBasis => {
                let basis = implicitize_syzygy::MuBasis::new(matrix.map(), control)?;
                Report::exact(matrix, names).showing("mu_basis", names.moving_hyperplanes(&basis))
            }
            Show::Parameterization => Report::exact(matrix, names)
                .showing("parameterization", names.formula(matrix.map())),
        })
    }

    fn floating(&self, matrix: &FloatMatrix, names: &Names) -> Result<Report, Failure> {
        if self.show == Show::Matrix {
            return Ok(Report::floating(matrix, names));
        }
        Err(Failure::new(
            ErrorKind::NoAnswer,
            "only the matrix can be shown in floating point; --show needs exact input, and `implicitize fit` gives an approximate equation",
        ))
    }
}

/// The user's range in the chart's variable, where that is a finite interval; else -1 to 1.
fn chart_range(chart: &Chart, bounds: Option<[f64; 2]>) -> RangeInclusive<f64> {
    let within_a_period =
        |[low, high]: &[f64; 2]| chart.period().is_none_or(|period| high - low < period);
    match bounds.filter(within_a_period).map(|bounds| bounds.map(|t| chart.to_chart(t))) {
        // An angle's pole is only nearly infinite in floating point.
        Some([low, high])
            if low < high && high - low < chart.period().map_or(f64::MAX, |_| 1e3) =>
        {
            low..=high
        }
        _ => -1.0..=1.0,
    }
}
