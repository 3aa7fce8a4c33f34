//! `implicitize polytope`.

use std::ffi::OsString;

use clap::Args;
use implicitize_algebra::{Control, Integer, Monomial, Polynomial, RationalFunction};
use implicitize_model::{Parameterization, PointReader, parse_expressions};
use implicitize_polytope::{Constraint, Polytope, System, exponents, mixed_volume, predict};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Input, Reading, Source};

const EXAMPLES: &str = "\
Examples:
  implicitize polytope \"x = s + t^2, y = t + s^2, z = s t\" --count
  implicitize polytope supports.txt --volume --json
  implicitize polytope --newton \"1 + x^2 y\" \"x + y + 1/x\" --sum --points
  implicitize polytope --newton \"x^2 + y^2 - 1\" \"x y - 2\" --mixed-volume
  implicitize polytope --resultant \"a x^2 + b x + c\" \"d x + f\" --variables x

A formula or patch gives its predicted polytope, a ResPol file its resultant polytope, and a file
of integer points their convex hull.";

/// Predict the equation's Newton polytope, or compute other lattice polytopes
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct PolytopeCommand {
    /// A formula, a file (formula, patches, ResPol, integer points), or - for standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<OsString>,
    #[command(flatten)]
    reading: Reading,
    /// The inputs are polynomials: give their Newton polytopes
    #[arg(long, group = "polynomials", conflicts_with_all = READING)]
    newton: bool,
    /// The inputs are polynomials: give their resultant's Newton polytope, for generic numbers
    #[arg(long, group = "polynomials", conflicts_with_all = READING, requires = "variables")]
    resultant: bool,
    /// The variables of the polynomials [default: all their symbols]
    #[arg(long, value_name = "x,y", value_delimiter = ',', requires = "polynomials")]
    variables: Vec<String>,
    /// Give the Minkowski sum of the polytopes
    #[arg(long)]
    sum: bool,
    /// Give the mixed volume of n polytopes in n-space
    #[arg(long, conflicts_with_all = ["sum", "count", "points", "volume"])]
    mixed_volume: bool,
    /// Count the lattice points
    #[arg(long)]
    count: bool,
    /// List the lattice points
    #[arg(long)]
    points: bool,
    /// Give the volume within the affine hull
    #[arg(long)]
    volume: bool,
}

const READING: [&str; 4] = ["parameters", "constants", "domain", "patch"];

/// A polytope with the names of its axes.
struct Named {
    polytope: Polytope,
    variables: Vec<String>,
    patch: Option<usize>,
}

impl Named {
    /// Axes without names are `e0`, `e1`, ...
    fn unnamed(polytope: Polytope) -> Self {
        let variables = (0..polytope.ambient()).map(|axis| format!("e{axis}")).collect();
        Self { polytope, variables, patch: None }
    }
}

impl PolytopeCommand {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        context.method::<()>([])?;
        let control = context.control();
        let mut all = if self.newton || self.resultant {
            self.of_polynomials(&control)?
        } else {
            self.inputs
                .iter()
                .map(|input| self.of_input(input, context))
                .flatten_ok()
                .try_collect()?
        };
        if self.mixed_volume {
            let polytopes = all.into_iter().map(|named| named.polytope).collect_vec();
            let volume = number(&mixed_volume(&polytopes, &control)?);
            return context.print(if context.wants_json() {
                json!({ "mixed_volume": volume })
            } else {
                volume
            });
        }
        while self.sum
            && let [.., sum, last] = &mut all[..]
        {
            (sum.polytope, sum.patch) =
                (sum.polytope.minkowski_sum(&last.polytope, &control)?, None);
            all.pop();
        }
        for (place, named) in all.iter().enumerate() {
            let report = self.report(named, context)?;
            if context.wants_json() {
                context.print(Value::Object(report))?;
            } else {
                context.print(format!(
                    "{}{}",
                    if place > 0 { "\n" } else { "" },
                    as_text(&report)
                ))?;
            }
        }
        Ok(())
    }

    fn of_polynomials(&self, control: &Control) -> Result<Vec<Named>, Failure> {
        let text = Source::read_expressions(&self.inputs)?;
        let variables =
            if self.variables.is_empty() { all_symbols(&text)? } else { self.variables.clone() };
        let (mut names, functions) = parse_expressions(&text, &variables)?;
        let mut supports: Vec<_> = functions.iter().zip(1..).map(laurent_support).try_collect()?;
        let count = variables.len();
        if self.resultant {
            if supports.len() != count + 1 {
                let (found, expected) = (supports.len(), count + 1);
                return Err(implicitize_polytope::Error::SupportCount { found, expected }.into());
            }
            let polytope = System::new(supports)?.resultant_polytope(control)?;
            return Ok(vec![Named { polytope, variables: names.split_off(count), patch: None }]);
        }
        supports.iter_mut().flatten().for_each(|point| point.truncate(count));
        let newton = |support: &Vec<_>| {
            let polytope = Polytope::from_points(support, control)?;
            Ok(Named { polytope, variables: variables.clone(), patch: None })
        };
        supports.iter().map(newton).collect()
    }

    fn of_input(&self, input: &OsString, context: &Context) -> Result<Vec<Named>, Failure> {
        let (source, control) = (Source::read(input)?, context.control());
        let text = source.text();
        if System::is_respol(&text) {
            self.reading.check_flags(None)?;
            let polytope =
                text.parse().and_then(|system: System| system.resultant_polytope(&control));
            return Ok(vec![Named::unnamed(polytope.map_err(|error| source.blame(error))?)]);
        }
        let predicted = |exact: Parameterization, patch| -> Result<Named, Failure> {
            let polytope = predict(&exact.extended_map(), &control)?;
            Ok(Named { polytope, variables: exact.variables(), patch })
        };
        let input = self.reading.interpret(source, context)?;
        self.reading.check_flags(Some(&input))?;
        match input {
            Input::Formula(formula) => Ok(vec![predicted(formula.parameterization()?, None)?]),
            Input::Patches(patches) => patches
                .into_iter()
                .map(|(number, patch)| {
                    let named = predicted(patch.parameterization(), Some(number));
                    named.map_err(|cause| cause.within(format!("patch {number}")))
                })
                .collect(),
            Input::Points(source) => {
                let points =
                    integer_points(&source, context).map_err(|error| source.blame(error))?;
                Ok(vec![Named::unnamed(Polytope::from_points(&points, &control)?)])
            }
        }
    }

    /// What is known of one polytope; constraints are objects for JSON and formulas for text.
    fn report(&self, named: &Named, context: &Context) -> Result<Map<String, Value>, Failure> {
        let (Named { polytope, variables, patch }, control) = (named, context.control());
        let write = |constraints: Vec<Constraint>, relation: &str| -> Value {
            let each = constraints.iter().map(|Constraint { normal, offset, .. }| {
                if context.wants_json() {
                    return json!({ "normal": normal.iter().map(number).collect_vec(), "offset": number(offset) });
                }
                let axes = (0..).map(|axis| Monomial::variable(normal.len(), axis));
                let form = Polynomial::from_terms(normal.len(), normal.iter().cloned().zip(axes).map(|(c, m)| (m, c)));
                format!("{} {relation} {offset}", form.display(variables)).into()
            });
            each.collect()
        };
        let mut report = Map::new();
        let mut add = |key: &str, value: Value| drop(report.insert(key.to_owned(), value));
        patch.inspect(|&patch| add("patch", patch.into()));
        add("variables", json!(variables));
        add("dimension", polytope.dimension().into());
        if self.volume {
            let volume = polytope.volume(&control)?;
            let simplices = Integer::from(Integer::factorial(polytope.dimension() as u32));
            add("volume", volume.to_string().into());
            add("normalized_volume", number((volume * simplices).numer()));
        }
        if self.count {
            add("lattice_points", number(&polytope.count_lattice_points(&control)?));
        }
        add("vertices", json!(polytope.vertices()));
        add("equations", write(polytope.equations(), "="));
        add("facets", write(polytope.facets(), "<="));
        if self.points {
            let size =
                polytope.estimate_lattice_points(&control)? * (polytope.ambient() + 2) as f64;
            control.reserve(128.0 * size, "the list of lattice points")?;
            add("points", json!(polytope.lattice_points(&control)?));
        }
        Ok(report)
    }
}

fn number(value: &Integer) -> Value {
    value.to_string().parse().map_or(Value::Null, Value::Number)
}

/// A line for each fact, and under the count of each list a line for each of its items.
fn as_text(report: &Map<String, Value>) -> String {
    fn inline(value: &Value) -> String {
        match value {
            Value::Array(items) => items.iter().map(inline).join(" "),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        }
    }
    let entry = |(key, value): (&String, &Value)| match value {
        Value::Array(items) if items.is_empty() => None,
        Value::Array(items) if key != "variables" => {
            Some(format!("{key}: {}\n  {}", items.len(), items.iter().map(inline).join("\n  ")))
        }
        _ => Some(format!("{}: {}", key.replace('_', " "), inline(value))),
    };
    report.iter().filter_map(entry).join("\n")
}

/// The symbols of some expressions, in byte order.
fn all_symbols(text: &str) -> Result<Vec<String>, Failure> {
    match parse_expressions(text, &[""; 0]) {
        Ok((symbols, _)) | Err(implicitize_model::Error::UnclearParameters { symbols, .. }) => {
            Ok(symbols.into_iter().sorted().collect())
        }
        Err(error) => Err(error.into()),
    }
}

fn laurent_support(
    (function, place): (&RationalFunction, usize),
) -> Result<Vec<Vec<i64>>, Failure> {
    let [shift] = &exponents(function.denominator())[..] else {
        return Err(Failure::bad_input(format!("expression {place} is not a Laurent polynomial")));
    };
    let lowered = |point: Vec<i64>| point.iter().zip(shift).map(|(a, b)| a - b).collect();
    Ok(exponents(function.numerator()).into_iter().map(lowered).collect())
}

fn integer_points(source: &Source, context: &Context) -> Result<Vec<Vec<i64>>, Failure> {
    let (mut reader, mut points) = (PointReader::new(&source.bytes[..])?, Vec::new());
    while let Some(row) = reader.next_row()? {
        let whole = row.exact().into_iter().map(|x| x.numer().to_i64().filter(|_| x.is_integer()));
        points.push(whole.collect::<Option<_>>().ok_or_else(|| {
            Failure::bad_input(format!(
                "line {}: a lattice point needs 64-bit integers",
                row.line()
            ))
        })?);
    }
    reader.notes().iter().for_each(|note| context.note(note));
    Ok(points)
}
