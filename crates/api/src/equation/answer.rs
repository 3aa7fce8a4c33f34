//! Equations as every call gives them.

use std::fmt::{self, Display};
use std::sync::OnceLock;

use implicitize_algebra::{Certainty, Polynomial, Rational, Syntax};
use implicitize_chow::Generator;
use implicitize_interp::ApproximateEquation;
use serde_json::{Map, Value, json};

use crate::answer::serialize_by_json;
use crate::job::Job;
use crate::{Answer, Options};

/// Floats reach 3e38, and the powers of the variables need some of that range.
const SHADER_DIGITS: usize = 20;

/// One polynomial of an answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Equation {
    /// An equation with integer coefficients; any multiple of it means the same.
    Exact(Polynomial),
    /// The same, stored in just its own variables, because there are many others.
    Sparse(Generator),
    /// The same with real algebraic coefficients, such as `2*x - sqrt(2)*y`.
    Irrational(implicitize_algebraic::Equation),
    /// A resultant or discriminant: this polynomial itself, with its sign and content.
    Value(Polynomial<Rational>),
    /// An equation with floating coefficients.
    Approximate(Box<ApproximateEquation>),
}

impl Equation {
    /// The polynomial of an exact equation.
    pub fn exact(&self) -> Option<&Polynomial> {
        match self {
            Self::Exact(polynomial) => Some(polynomial),
            Self::Sparse(generator) => Some(generator.polynomial()),
            _ => None,
        }
    }

    /// The polynomial as text, in variables with these names.
    pub fn write(&self, variables: &[String], syntax: Syntax) -> String {
        match self {
            Self::Exact(polynomial) => write_exact(polynomial, variables, syntax),
            Self::Sparse(generator) => {
                write_exact(generator.compact(), &generator.names(variables), syntax)
            }
            Self::Irrational(equation) => equation.display_as(variables, syntax),
            Self::Value(polynomial) => polynomial.to_text(variables, syntax),
            Self::Approximate(equation) => equation.display_as(syntax).to_string(),
        }
    }
}

pub(super) fn write_exact(
    polynomial: &Polynomial,
    names: &[impl AsRef<str>],
    syntax: Syntax,
) -> String {
    if syntax != Syntax::Glsl || digits(polynomial) <= SHADER_DIGITS {
        return polynomial.to_text(names, syntax);
    }
    let shift = digits(polynomial) - 1;
    let scaled = polynomial.map_coefficients(|c| format!("{c}e-{shift}").parse().unwrap_or(0.0));
    scaled.display_as(names, syntax).to_string()
}

/// The decimal digits of the longest coefficient.
fn digits(polynomial: &Polynomial) -> usize {
    let longest = polynomial.terms().iter().map(|(_, c)| c).max_by(|a, b| a.cmp_abs(b));
    longest.map_or(0, |c| c.as_abs().to_string().len())
}

/// Equations, and what is known about them. They print one a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equations {
    /// The names of the polynomials' variables: the coordinates, then the constants.
    pub variables: Vec<String>,
    /// The polynomials.
    pub equations: Vec<Equation>,
    /// The dimension of the set that they define, for fixed constants.
    pub dimension: usize,
    /// The name of the method that found them.
    pub method: String,
    /// The patch's number in its file, if they are a patch's.
    pub patch: Option<usize>,
    /// The further keys of the JSON object, such as `distance`.
    pub details: Map<String, Value>,
    pub(crate) certainty: Certainty,
    notes: Vec<String>,
    syntax: Syntax,
    lines: OnceLock<Vec<String>>,
}

impl Equations {
    /// The answer of `job` that consists of `equations`, which define a set of that `dimension`.
    pub(crate) fn new(
        job: &Job,
        variables: &[String],
        equations: impl IntoIterator<Item = Equation>,
        dimension: usize,
        certainty: Certainty,
        method: impl Display,
    ) -> Self {
        Self {
            variables: variables.to_vec(),
            equations: equations.into_iter().collect(),
            dimension,
            method: method.to_string(),
            patch: None,
            details: Map::new(),
            certainty,
            notes: job.notes(),
            syntax: job.options.format,
            lines: OnceLock::new(),
        }
    }

    /// Adds a key to the JSON object.
    pub(crate) fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.details.insert(key.to_owned(), value.into());
        self
    }

    /// Adds the key `modulus`, if that option is given.
    pub(crate) fn with_modulus(self, options: &Options) -> Self {
        options
            .modulus
            .into_iter()
            .fold(self, |answer, modulus| answer.with("modulus", modulus.prime()))
    }

    /// Keeps the lines, which are written already.
    pub(crate) fn with_lines(self, lines: Vec<String>) -> Self {
        Self { lines: lines.into(), ..self }
    }

    pub(crate) fn with_note(mut self, note: impl Display) -> Self {
        self.notes.push(note.to_string());
        self
    }

    /// Each equation as text, in the language that the option `format` named.
    pub fn lines(&self) -> &[String] {
        self.lines.get_or_init(|| self.lines_in(self.syntax))
    }

    /// Each equation as text in this language.
    pub fn lines_in(&self, syntax: Syntax) -> Vec<String> {
        self.equations.iter().map(|equation| equation.write(&self.variables, syntax)).collect()
    }

    pub(crate) fn json(&self) -> Value {
        let mut object = json!({
            "variables": self.variables,
            "equations": self.lines(),
            "dimension": self.dimension,
            "certainty": self.certainty.to_string(),
            "method": self.method,
        });
        self.details.iter().for_each(|(key, value)| object[key] = value.clone());
        self.patch.inspect(|&patch| object["patch"] = patch.into());
        object
    }
}

impl Display for Equations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        itertools::Itertools::format(self.lines().iter(), "\n").fmt(f)
    }
}

serialize_by_json!(Equations);

impl Answer for Equations {
    fn certainty(&self) -> Certainty {
        self.certainty
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn is_paragraph(&self) -> bool {
        self.equations.len() > 1
    }
}
