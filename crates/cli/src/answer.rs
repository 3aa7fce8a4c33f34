//! Equations as every command prints them.

use std::fmt::Display;

use clap::{Args, ValueEnum};
use implicitize_algebra::{Certainty, Coefficient, Polynomial, Syntax};
use serde_json::{Map, Value, json};

use crate::context::Context;
use crate::failure::Failure;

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
        let write =
            |equation: &Polynomial<C>| equation.display_as(variables, self.syntax()).to_string();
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
