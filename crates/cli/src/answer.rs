//! Equations as every command prints them.

use std::fmt::Display;

use clap::{Args, ValueEnum};
use implicitize_algebra::{Certainty, Coefficient, Polynomial, Syntax};
use serde_json::{Map, Value, json};

use crate::context::Context;
use crate::failure::Failure;

/// Floats reach 3e38, and the powers of the variables need some of that range.
const SHADER_DIGITS: usize = 20;

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Plain,
    Latex,
    Python,
    Mathematica,
    Singular,
    Glsl,
}

/// The flag of the commands that print polynomials.
#[derive(Args, Clone, Copy)]
pub(crate) struct Printing {
    /// Write polynomials for pasting elsewhere
    #[arg(long, value_name = "LANGUAGE", default_value = "plain", ignore_case = true)]
    format: Language,
}

impl Printing {
    pub(crate) fn syntax(self) -> Syntax {
        match self.format {
            Language::Plain => Syntax::Plain,
            Language::Latex => Syntax::Latex,
            Language::Python => Syntax::Python,
            Language::Mathematica => Syntax::Mathematica,
            Language::Singular => Syntax::Singular,
            Language::Glsl => Syntax::Glsl,
        }
    }

    /// The answer that consists of `equations`, which define a set of that `dimension`.
    pub(crate) fn answer<'a, C: Coefficient + 'a>(
        self,
        variables: &[String],
        equations: impl IntoIterator<Item = &'a Polynomial<C>>,
        dimension: usize,
        certainty: Certainty,
        method: impl Display,
    ) -> Answer {
        let write = |equation: &Polynomial<C>| match (self.syntax() == Syntax::Glsl)
            .then(|| within_floats(equation))
            .flatten()
        {
            Some(scaled) => scaled.display_as(variables, Syntax::Glsl).to_string(),
            None => equation.display_as(variables, self.syntax()).to_string(),
        };
        Answer {
            variables: variables.to_vec(),
            equations: equations.into_iter().map(write).collect(),
            dimension,
            certainty,
            method: method.to_string(),
            details: Map::new(),
            notes: Vec::new(),
        }
    }
}

/// An integer equation divided by a power of ten, if its coefficients would overflow a shader's floats.
fn within_floats<C: Coefficient>(equation: &Polynomial<C>) -> Option<Polynomial<f64>> {
    let digits = |(_, value): &(_, C)| {
        let literal = value.literal();
        let digits = literal.trim_start_matches('-');
        digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(digits.len())
    };
    let longest =
        equation.terms().iter().map(digits).collect::<Option<Vec<_>>>()?.into_iter().max()?;
    let scaled = |value: &C| format!("{}e-{}", value.literal(), longest - 1).parse().unwrap_or(0.0);
    (longest > SHADER_DIGITS).then(|| equation.map_coefficients(scaled))
}

/// Equations, written out, and what is known about them.
pub(crate) struct Answer {
    variables: Vec<String>,
    pub(crate) equations: Vec<String>,
    dimension: usize,
    pub(crate) certainty: Certainty,
    method: String,
    details: Map<String, Value>,
    notes: Vec<String>,
}

impl Answer {
    /// Adds a key to the JSON object.
    pub(crate) fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.details.insert(key.to_owned(), value.into());
        self
    }

    /// Adds a note for standard error.
    pub(crate) fn with_note(mut self, note: impl Display) -> Self {
        self.notes.push(note.to_string());
        self
    }

    /// Prints one equation a line, or one JSON object.
    pub(crate) fn print(self, context: &Context) -> Result<(), Failure> {
        self.notes.iter().for_each(|note| context.note(note));
        if !context.wants_json() {
            return self.equations.iter().try_for_each(|equation| context.print(equation));
        }
        let mut object = json!({
            "variables": self.variables,
            "equations": self.equations,
            "dimension": self.dimension,
            "certainty": self.certainty.to_string(),
            "method": self.method,
        });
        self.details.into_iter().for_each(|(key, value)| object[key] = value);
        context.print(object)
    }
}
