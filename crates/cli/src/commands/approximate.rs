//! `implicitize equation --approximate`.

use std::fmt::Display;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use implicitize_algebra::{Certainty, Control};
use implicitize_interp::{
    ApproximateEquation, Approximation, Basis, Factorization, MatrixOptions, Sampling, Shape,
    approximate,
};
use itertools::Itertools;
use serde_json::{Value, json};

use super::equation::{not_for_points, print_for_each_patch};
use crate::answer::{Answer, Printing};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Input;

/// The flags of a floating equation.
#[derive(Args)]
#[command(next_help_heading = "Floating point")]
pub(super) struct Approximating {
    /// Find a floating equation over the domain; the formula may use any real function
    #[arg(long, conflicts_with = "prove")]
    approximate: bool,
    /// Use at most this degree [default: the true one, or the lowest that fits to rounding]
    #[arg(long, value_name = "D", requires = "approximate", value_parser = clap::value_parser!(u32).range(1..))]
    degree: Option<u32>,
    /// Where to take the parameters
    #[arg(long, value_name = "NAME", requires = "approximate", value_parser = one_of(Sampling::ALL, Sampling::name))]
    sampling: Option<Sampling>,
    /// The polynomials of the matrix's columns
    #[arg(long, value_name = "NAME", requires = "approximate", value_parser = one_of(Basis::ALL, Basis::name))]
    basis: Option<Basis>,
    /// How to find the kernel [default: svd]
    #[arg(long, alias = "factorisation", value_name = "NAME", requires = "approximate", value_parser = one_of(Factorization::ALL, Factorization::name))]
    factorization: Option<Factorization>,
    /// Interpolate the normals too, at a half or a third of the points
    #[arg(long, requires = "approximate")]
    normals: bool,
}

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |text: String| {
        all.iter().copied().find(|&choice| name(choice) == text).ok_or("no such choice")
    };
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice))).try_map(named)
}

impl Approximating {
    pub(super) fn is_wanted(&self) -> bool {
        self.approximate
    }

    pub(super) fn run(
        &self,
        input: &Input,
        printing: Printing,
        context: &Context,
    ) -> Result<(), Failure> {
        let method =
            context.method(Factorization::ALL.iter().map(|&choice| (choice.name(), choice)))?;
        let factorization = self.factorization.or(method).unwrap_or_default();
        let options =
            (self.degree.into_iter().fold(MatrixOptions::new(), MatrixOptions::with_degree))
                .with_sampling(self.sampling.unwrap_or_default())
                .with_basis(self.basis.unwrap_or_default())
                .with_factorization(factorization)
                .with_normals(self.normals);
        let solve = |shape: Shape<'_>, control: &Control| {
            approximate(shape, &options.clone().with_control(control.clone()))
        };
        match input {
            Input::Formula(formula) => {
                let found = solve(formula.as_ref().into(), &context.control())?;
                let range = |(name, [low, high]): (&String, &[f64; 2])| {
                    format!("for {name} in {low}..{high}, ")
                };
                let domain = formula.parameters().iter().zip(&found.domain).map(range).join("");
                let note = format!("{domain}{}", summary(&found));
                answer(&found, printing, factorization).with_note(note).print(context)
            }
            Input::Patches(patches) => print_for_each_patch(context, patches, |patch, control| {
                let found = solve(patch.into(), control)?;
                let number = patches
                    .iter()
                    .find(|(_, other)| std::ptr::eq(other, patch))
                    .map_or(0, |(number, _)| *number);
                Ok(answer(&found, printing, factorization)
                    .with_note(format!("patch {number}: {}", summary(&found))))
            }),
            Input::Points(source) => Err(not_for_points(source)),
        }
    }
}

fn summary(found: &Approximation) -> String {
    format!(
        "degree {} stays within about {:.1e} of the object",
        found.equation.degree(),
        found.distance
    )
}

fn answer(found: &Approximation, printing: Printing, factorization: Factorization) -> Answer {
    let answer = floating_answer(&found.equation, printing, factorization)
        .with("distance", found.distance)
        .with("size", found.size)
        .with("domain", json!(found.domain))
        .with("true_degree", found.is_true_degree)
        .with("condition", found.conditioning.condition)
        .with("gap", found.conditioning.gap)
        .with("corank", found.conditioning.corank)
        .with("coefficient_error", found.coefficient_error)
        .with("evaluation_norm", found.evaluation_norm);
    found.notes.iter().fold(answer, Answer::with_note)
}

/// The answer that consists of a floating equation, with its local expansion.
pub(super) fn floating_answer(
    equation: &ApproximateEquation,
    printing: Printing,
    method: impl Display,
) -> Answer {
    let (variables, local) = (equation.variables(), equation.expansion());
    let mut answer =
        printing.answer::<f64>(variables, [], variables.len() - 1, Certainty::Approximate, method);
    answer.equations.push(equation.display_as(printing.syntax()).to_string());
    let (exponents, coefficients): (Vec<Value>, Vec<f64>) =
        local.terms().map(|(monomial, coefficient)| (json!(monomial[..]), coefficient)).unzip();
    let expansion = json!({
        "basis": if local.is_chebyshev() { "chebyshev" } else { "monomial" },
        "centre": local.centre(),
        "radius": local.radius(),
        "exponents": exponents,
        "coefficients": coefficients,
    });
    answer.with("degree", equation.degree()).with("expansion", expansion)
}
