//! `implicitize resultant` and `implicitize discriminant`.

use std::ffi::OsString;

use clap::Args;
use implicitize_chow::{
    Eliminant, EliminationError, EliminationMethod, EliminationOptions, Polynomials, discriminant,
    resultant,
};

use crate::answer::Printing;
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Source;

const RESULTANT_EXAMPLES: &str = "\
Examples:
  implicitize resultant \"a x^2 + b x + c\" \"d x + f\" --variables x
  implicitize resultant \"x^2 + y^2 - r\" \"x y - 1\" \"x + y - s\" --variables x,y
  implicitize resultant \"x^2 + 1\" \"x^2 - 1\" --variables x --dense

The answer is the value itself, with its sign and content, and may be a number or 0.";

const DISCRIMINANT_EXAMPLES: &str = "\
Examples:
  implicitize discriminant \"x^3 + p x + q\" --variables x
  implicitize discriminant \"x^3 + y^3 + 1 + k x y\" --variables x,y
  implicitize discriminant \"y^2 - x^3 - a x - b\" --variables x,y --dense

The answer is the value itself, with its sign and content, and may be a number or 0.
The A-discriminant sees only singular points with nonzero coordinates; --dense sees all.";

/// Find the sparse resultant of n + 1 polynomials in n variables
#[derive(Args)]
#[command(after_help = RESULTANT_EXAMPLES)]
pub(crate) struct Resultant {
    #[command(flatten)]
    problem: Problem,
}

/// Find the A-discriminant of a polynomial
#[derive(Args)]
#[command(after_help = DISCRIMINANT_EXAMPLES)]
pub(crate) struct Discriminant {
    #[command(flatten)]
    problem: Problem,
}

#[derive(Args)]
struct Problem {
    /// A polynomial, a file of them, or - for standard input
    #[arg(value_name = "POLY", required = true)]
    polynomials: Vec<OsString>,
    /// The variables to eliminate; other symbols are part of the coefficients
    #[arg(long, value_name = "x,y", value_delimiter = ',', required = true)]
    variables: Vec<String>,
    /// Count every monomial up to the degree as present, which gives the classical answer
    #[arg(long)]
    dense: bool,
    /// Use enough primes to pass a bound on the coefficients
    #[arg(long)]
    prove: bool,
    #[command(flatten)]
    printing: Printing,
}

impl Resultant {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        self.problem.solve(resultant, context)
    }
}

impl Discriminant {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        self.problem.solve(discriminant, context)
    }
}

impl Problem {
    fn solve(
        &self,
        eliminate: fn(&Polynomials, &EliminationOptions) -> Result<Eliminant, EliminationError>,
        context: &Context,
    ) -> Result<(), Failure> {
        let method = context.method(EliminationMethod::ALL.iter().map(|&m| (m.name(), m)))?;
        let options = EliminationOptions::new()
            .with_method(method.unwrap_or_default())
            .with_dense_supports(self.dense)
            .with_proof(self.prove)
            .with_control(context.control());
        let text = Source::read_expressions(&self.polynomials)?;
        let polynomials = Polynomials::parse(&text, &self.variables)?;
        if polynomials.has_monomial_factor() && !self.dense {
            context.note(
                "a variable divides a polynomial; such a factor is ignored unless --dense is given",
            );
        }
        let found = eliminate(&polynomials, &options)?;
        if *found.lattice_index() > 1 {
            context.note(format!(
                "the exponents generate a lattice of index {}, and the answer is for that lattice; \
                 --dense gives the classical one",
                found.lattice_index()
            ));
        }
        let (symbols, value) = (found.symbols(), found.polynomial());
        let dimension = symbols.len().saturating_sub(usize::from(!value.is_zero()));
        let (certainty, method) = (found.certainty(), found.method().name());
        self.printing.answer(symbols, [value], dimension, certainty, method).print(context)
    }
}
