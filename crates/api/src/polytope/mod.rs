//! Lattice polytopes: predicted supports, resultant polytopes, Newton polytopes and hulls.

mod report;

use implicitize_algebra::RationalFunction;
use implicitize_model::{Parameterization, parse_expressions};
use implicitize_polytope::{Polytope as Lattice, System, exponents, mixed_volume, predict};
use itertools::Itertools;

use self::report::Named;
pub use self::report::Polytope;
use crate::input::{Data, expressions};
use crate::job::Job;
use crate::model::{Model, READING, Reading};
use crate::{Answers, Error, Input, Options, Result};

/// What may be asked of each polytope.
const FACTS: &[&str] = &["sum", "count", "points", "volume"];

/// The predicted polytope of each formula or patch, the resultant polytope of each ResPol file, and
/// the hull of each table of integer points.
///
/// With the option `newton` or `resultant` the inputs are polynomials in `variables`. It also takes
/// `sum`, `mixed_volume`, `count`, `points` and `volume`, and the options for reading.
pub fn polytope(
    inputs: impl IntoIterator<Item = impl Into<Input>>,
    options: &Options,
) -> Result<Answers<Polytope>> {
    run(inputs.into_iter().map(Into::into).collect(), options)
}

fn run(inputs: Vec<Input>, options: &Options) -> Result<Answers<Polytope>> {
    let used = ["newton", "resultant", "variables", "mixed_volume", "method"];
    let job = Job::new("polytope", options, &[READING, FACTS, &used])?;
    job.method::<()>([])?;
    let mut all = if options.newton || options.resultant {
        options.refuse(READING, "a formula or patches, not polynomials")?;
        of_polynomials(&expressions(inputs)?, &job)?
    } else {
        options.refuse(&["variables"], "the option `newton` or the option `resultant`")?;
        inputs.into_iter().map(|input| of_input(input, &job)).flatten_ok().try_collect()?
    };
    if options.mixed_volume {
        options.refuse(FACTS, "a polytope, and a mixed volume is a number")?;
        let polytopes = all.into_iter().map(|named| named.polytope).collect_vec();
        let volume = mixed_volume(&polytopes, job.control())?;
        return Ok(Answers::new(vec![Polytope::of_mixed_volume(&volume, &job)]));
    }
    while options.sum
        && let [.., sum, last] = &mut all[..]
    {
        (sum.polytope, sum.patch) =
            (sum.polytope.minkowski_sum(&last.polytope, job.control())?, None);
        all.pop();
    }
    Ok(Answers::new(all.into_iter().map(|named| Polytope::new(named, &job)).try_collect()?))
}

fn of_polynomials(text: &str, job: &Job) -> Result<Vec<Named>> {
    let (options, control) = (job.options, job.control());
    let variables = match &options.variables[..] {
        [] if options.resultant => {
            return Err(Error::bad_input("the option `resultant` needs the option `variables`"));
        }
        [] => all_symbols(text)?,
        names => names.to_vec(),
    };
    let (mut names, functions) = parse_expressions(text, &variables)?;
    let mut supports: Vec<_> = functions.iter().zip(1..).map(laurent_support).try_collect()?;
    let count = variables.len();
    if options.resultant {
        options.refuse(&["newton"], "to stand without the option `resultant`")?;
        if supports.len() != count + 1 {
            let (found, expected) = (supports.len(), count + 1);
            return Err(implicitize_polytope::Error::SupportCount { found, expected }.into());
        }
        let polytope = System::new(supports)?.resultant_polytope(control)?;
        return Ok(vec![Named { polytope, variables: names.split_off(count), patch: None }]);
    }
    supports.iter_mut().flatten().for_each(|point| point.truncate(count));
    let newton = |support: &Vec<_>| {
        let polytope = Lattice::from_points(support, control)?;
        Ok(Named { polytope, variables: variables.clone(), patch: None })
    };
    supports.iter().map(newton).collect()
}

fn of_input(input: Input, job: &Job) -> Result<Vec<Named>> {
    let (reading, control) = (Reading::of(job.options), job.control());
    if matches!(input.data, Data::Bytes(_) | Data::Stream(_))
        && let text = input.text().map_err(|error| input.blame(error))?
        && System::is_respol(&text)
    {
        reading.check(None)?;
        let polytope = text.parse().and_then(|system: System| system.resultant_polytope(control));
        return Ok(vec![Named::unnamed(polytope.map_err(|error| input.blame(error))?)]);
    }
    let predicted = |exact: Parameterization, patch| -> Result<Named> {
        let polytope = predict(&exact.extended_map(), control)?;
        Ok(Named { polytope, variables: exact.variables(), patch })
    };
    match reading.read(input, job)? {
        Model::Formula(formula) => Ok(vec![predicted(formula.parameterization()?, None)?]),
        Model::Patches(patches) => patches
            .into_iter()
            .map(|(number, patch)| {
                let named = predicted(patch.parameterization(), Some(number));
                named.map_err(|cause| cause.within(format!("patch {number}")))
            })
            .collect(),
        Model::Points(table) => {
            let points = integer_points(&table, job).map_err(|error| table.blame(error))?;
            Ok(vec![Named::unnamed(Lattice::from_points(&points, control)?)])
        }
    }
}

/// The symbols of some expressions, in byte order.
fn all_symbols(text: &str) -> Result<Vec<String>> {
    match parse_expressions(text, &[""; 0]) {
        Ok((symbols, _)) | Err(implicitize_model::Error::UnclearParameters { symbols, .. }) => {
            Ok(symbols.into_iter().sorted().collect())
        }
        Err(error) => Err(error.into()),
    }
}

fn laurent_support((function, place): (&RationalFunction, usize)) -> Result<Vec<Vec<i64>>> {
    let [shift] = &exponents(function.denominator())[..] else {
        return Err(Error::bad_input(format!("expression {place} is not a Laurent polynomial")));
    };
    let lowered = |point: Vec<i64>| point.iter().zip(shift).map(|(a, b)| a - b).collect();
    Ok(exponents(function.numerator()).into_iter().map(lowered).collect())
}

fn integer_points(table: &Input, job: &Job) -> Result<Vec<Vec<i64>>> {
    let (mut reader, mut points) = (table.rows(&[])?, Vec::new());
    reader.select_lattice_points()?;
    while let Some(row) = reader.next_row()? {
        let whole = row.exact().into_iter().map(|x| x.numer().to_i64().filter(|_| x.is_integer()));
        points.push(whole.collect::<Option<_>>().ok_or_else(|| {
            Error::bad_input(format!("line {}: a lattice point needs 64-bit integers", row.line()))
        })?);
    }
    job.note_all(reader.notes());
    Ok(points)
}
