//! `implicitize equation`.

use clap::Args;
use implicitize_algebra::{Certainty, Control};
use implicitize_interp::{Method, Options, implicitize_with};
use implicitize_model::{Parameterization, Patch};

use super::approximate::Approximating;
use crate::answer::{Answer, Printing};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Input, InputArguments, Source};

const EXAMPLES: &str = "\
Examples:
  implicitize \"x = cos(t)^3, y = sin(t)^3\"
  implicitize \"x = (R + r cos v) cos u, y = (R + r cos v) sin u, z = r sin v\"
  implicitize \"x = a p^2, y = 2a p\" --parameters p --prove --json
  implicitize \"M 0 0 C 1 2 3 2 4 0\" --format glsl
  implicitize \"x = t, y = sin t\" --approximate --degree 3 --domain 0..pi
  implicitize teapot.bpt --patch 0";

/// Find the implicit equation (the default command)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Equation {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    printing: Printing,
    /// Check the equation deterministically, not at random points
    #[arg(long)]
    prove: bool,
    #[command(flatten)]
    approximation: Approximating,
}

impl Equation {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let input = self.input.load(context)?;
        if self.approximation.is_wanted() {
            return self.approximation.run(&input, self.printing, context);
        }
        let method = context.method(Method::ALL.iter().map(|&method| (method.name(), method)))?;
        let options = Options::new().with_method(method.unwrap_or_default()).with_proof(self.prove);
        let solve =
            |exact: &Parameterization, control: &Control| self.exact(exact, &options, control);
        print_exact(context, input, solve)
    }

    fn exact(
        &self,
        input: &Parameterization,
        options: &Options,
        control: &Control,
    ) -> Result<Answer, Failure> {
        let found = match implicitize_with(input, &options.clone().with_control(control.clone())) {
            Err(implicitize_interp::Error::NotHypersurface { .. }) => {
                return super::chow::several_equations(input, self.prove, control, self.printing);
            }
            other => other?,
        };
        let (dimension, certainty) = (found.dimension(), found.certainty());
        let equations = [found.polynomial()];
        Ok(self.printing.answer(found.variables(), equations, dimension, certainty, found.method()))
    }
}

pub(super) fn not_for_points(source: &Source) -> Failure {
    source.blame(Failure::bad_input("these are points; use `implicitize fit`"))
}

/// Prints what `solve` finds for a formula, or for each patch.
pub(super) fn print_exact(
    context: &Context,
    input: Input,
    solve: impl Fn(&Parameterization, &Control) -> Result<Answer, Failure> + Sync,
) -> Result<(), Failure> {
    match input {
        Input::Formula(formula) => {
            solve(&formula.parameterization()?, &context.control())?.print(context)
        }
        Input::Patches(patches) => print_for_each_patch(context, &patches, |patch, control| {
            solve(&patch.parameterization(), control)
        }),
        Input::Points(source) => Err(not_for_points(&source)),
    }
}

/// Solves the patches in parallel and prints their answers in order. In plain text, a blank line
/// sets off a patch that has several equations.
pub(super) fn print_for_each_patch(
    context: &Context,
    patches: &[(usize, Patch)],
    solve: impl Fn(&Patch, &Control) -> Result<Answer, Failure> + Sync,
) -> Result<(), Failure> {
    let solve = |(number, patch): &(usize, Patch), control: &Control| {
        let answer =
            solve(patch, control).map_err(|cause| cause.within(format!("patch {number}")))?;
        let mut answer = answer.with("patch", *number);
        if patch.is_rounded() {
            answer.certainty = Certainty::Approximate;
            answer = answer.with_note("irrational arcs or rotations were rounded to 16 digits");
        }
        Ok(answer)
    };
    let mut previous_count = None;
    context.for_each_in_order("patches", patches, solve, |_, answer| {
        let count = answer.equations.len();
        let is_set_off = previous_count.replace(count).is_some_and(|before| before.max(count) > 1);
        if is_set_off && !context.wants_json() {
            context.print("")?;
        }
        answer.print(context)
    })
}
