//! `implicitize chow`, and the equations of `implicitize equation` in higher codimension.

use clap::Args;
use implicitize_algebra::Control;
use implicitize_chow::{ConeMethod, Equations, Variety, VarietyOptions};
use implicitize_model::Parameterization;
use itertools::Itertools;
use serde_json::json;

use super::equation::print_exact;
use crate::answer::{Answer, Printing};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::InputArguments;

const EXAMPLES: &str = "\
Examples:
  implicitize chow \"x = t, y = t^2, z = t^3\"
  implicitize chow \"s, t, s*t, s^2\" --json
  implicitize chow \"x = cos t, y = sin t, z = cos 2t\" --cones --method sylvester

For a variety of dimension k, write k + 1 hyperplanes u0 + u1*x + u2*y + ... as the rows of a matrix.
The variable p02 is its minor on columns 0 and 2. The form is zero when they meet on the variety.";

/// Find the Chow form of a curve or surface, or cones that cut it out
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Chow {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    printing: Printing,
    /// Print cones whose intersection is the variety (--method projection or sylvester)
    #[arg(long)]
    cones: bool,
    /// Check the answer deterministically, not at random points
    #[arg(long)]
    prove: bool,
}

impl Chow {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let input = self.input.load(context)?;
        let methods =
            [("projection", ConeMethod::Projection), ("sylvester", ConeMethod::Sylvester)];
        let method =
            context.method(methods.into_iter().filter(|_| self.cones))?.unwrap_or_default();
        let options = VarietyOptions::new().with_proof(self.prove).with_cone_method(method);
        let solve = |exact: &Parameterization, control: &Control| {
            let variety = Variety::new(exact, options.clone().with_control(control.clone()))?;
            if self.cones { self.cones(&variety) } else { self.form(&variety, exact) }
        };
        print_exact(context, input, solve)
    }

    fn form(&self, variety: &Variety, input: &Parameterization) -> Result<Answer, Failure> {
        let form = variety.chow_form()?;
        if let Some(name) = form.variables().iter().duplicates().next() {
            return Err(Failure::bad_input(format!(
                "{name} is a Plücker coordinate; rename the constant"
            )));
        }
        let terms =
            (1..).zip(input.coordinates()).map(|(i, name)| format!("u{i}*{name}")).join(" + ");
        let note = format!(
            "each p is the minor, on the columns in its name, of a matrix with {} of hyperplanes u0 + {terms}",
            if variety.dimension() == 0 {
                "one row".to_owned()
            } else {
                format!("{} rows", variety.dimension() + 1)
            }
        );
        Ok(answer(&form, self.printing).with_note(note))
    }

    fn cones(&self, variety: &Variety) -> Result<Answer, Failure> {
        let cones = variety.cones()?;
        let number = |value: &implicitize_algebra::Integer| {
            value.to_string().parse::<serde_json::Number>().ok()
        };
        let points = |vertex: &Vec<Vec<_>>| {
            vertex.iter().map(|point| point.iter().map(number).collect_vec()).collect_vec()
        };
        let note = match cones.vertices.len() {
            1 => "a hypersurface is its own cone".to_owned(),
            count => {
                format!("{} is the intersection of these {count} cones", noun(variety.dimension()))
            }
        };
        let vertices = json!(cones.vertices.iter().map(points).collect_vec());
        Ok(answer(&cones.equations, self.printing).with("vertices", vertices).with_note(note))
    }
}

/// The equations of an image that is no hypersurface, with the reason why there are several.
pub(super) fn several_equations(
    input: &Parameterization,
    prove: bool,
    control: &Control,
    printing: Printing,
) -> Result<Answer, Failure> {
    let variety =
        Variety::new(input, VarietyOptions::new().with_proof(prove).with_control(control.clone()))?;
    let (dimension, ambient) = (variety.dimension(), variety.ambient());
    let note = format!(
        "{} has dimension {dimension} in {ambient}-space, so no single equation defines it; it is where all of these vanish{}",
        noun(dimension),
        if input.constants().is_empty() { "" } else { ", for general values of the constants" }
    );
    Ok(answer(&variety.equations()?, printing).with_note(note))
}

fn answer(found: &Equations, printing: Printing) -> Answer {
    printing.answer(
        found.variables(),
        found.polynomials(),
        found.dimension(),
        found.certainty(),
        found.method(),
    )
}

fn noun(dimension: usize) -> &'static str {
    ["the point", "the curve", "the surface"].get(dimension).unwrap_or(&"the image")
}
