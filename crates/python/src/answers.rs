//! Answers as plain data, which Python can keep and pickle.

use implicitize::parts::algebra::Coefficient;
use implicitize::{Answer, Equation, Equations, Polynomial, Syntax};
use pyo3::prelude::*;

use crate::errors::spelt;

/// A notebook cannot typeset more characters than this in reasonable time.
const LONGEST_LATEX: usize = 20_000;

/// A polynomial, after the names of its variables.
#[derive(IntoPyObject)]
enum Terms {
    /// The exponents as 32-bit words, term by term, and the coefficients in hexadecimal, split by spaces.
    Rational((Vec<String>, Vec<u8>, String)),
    /// The plain text, if the coefficients are of another kind.
    Other((Vec<String>, String)),
}

fn terms<C: Coefficient + std::fmt::LowerHex>(
    polynomial: &Polynomial<C>,
    names: &[impl AsRef<str>],
) -> Terms {
    let exponents =
        polynomial.support().flat_map(|monomial| monomial.iter()).flat_map(|e| e.to_ne_bytes());
    let coefficients: Vec<_> =
        polynomial.terms().iter().map(|(_, value)| format!("{value:x}")).collect();
    let names = names.iter().map(|name| name.as_ref().to_owned()).collect();
    Terms::Rational((names, exponents.collect(), coefficients.join(" ")))
}

/// The answer for a formula, or for one patch: the Python type `Part`.
#[derive(IntoPyObject)]
pub(crate) struct Part {
    text: String,
    json: String,
    certainty: String,
    notes: Vec<String>,
    is_paragraph: bool,
    polynomials: Vec<Terms>,
    latex: Vec<String>,
}

impl Part {
    pub(crate) fn new(answer: &impl Answer) -> Self {
        Self {
            text: answer.to_string(),
            json: answer.to_json(),
            certainty: answer.certainty().to_string(),
            notes: answer.notes().iter().map(|note| spelt(note)).collect(),
            is_paragraph: answer.is_paragraph(),
            polynomials: Vec::new(),
            latex: Vec::new(),
        }
    }

    pub(crate) fn of_equations(found: &Equations) -> Self {
        Self::new(found).with(found)
    }

    pub(crate) fn with(self, found: &Equations) -> Self {
        let polynomial = |equation: &Equation| match equation {
            Equation::Exact(polynomial) => terms(polynomial, &found.variables),
            Equation::Value(polynomial) => terms(polynomial, &found.variables),
            Equation::Sparse(generator) => {
                terms(generator.compact(), &generator.names(&found.variables))
            }
            other => Terms::Other((
                found.variables.clone(),
                other.write(&found.variables, Syntax::Plain),
            )),
        };
        let latex = if self.text.len() > LONGEST_LATEX {
            Vec::new()
        } else {
            found.lines_in(Syntax::Latex)
        };
        Self { polynomials: found.equations.iter().map(polynomial).collect(), latex, ..self }
    }
}
