//! The commands, one a file.

mod approximate;
mod chow;
mod matrix;

mod completions;

mod elimination;

mod equation;

mod fit;

mod polytope;

mod intersect;
mod invert;
mod member;
mod plot;
mod ray;
mod side;

use clap::Subcommand;

use crate::context::Context;
use crate::failure::Failure;

/// Makes the enum of commands. Each type holds a command's flags, with its description and
/// examples, and has a `run` method.
macro_rules! commands {
    ($($name:ident($arguments:ty),)*) => {
        #[derive(Subcommand)]
        pub(crate) enum Command {
            $($name(Box<$arguments>),)*
        }

        impl Command {
            pub(crate) fn run(self, context: &Context) -> Result<(), Failure> {
                match self {
                    $(Self::$name(arguments) => arguments.run(context),)*
                }
            }
        }
    };
}

commands! {
    Equation(equation::Equation),

    Fit(fit::Fit),

    Polytope(polytope::PolytopeCommand),
    Resultant(elimination::Resultant),
    Discriminant(elimination::Discriminant),

    Matrix(matrix::Matrix),
    Chow(chow::Chow),

    Member(member::Member),
    Side(side::Side),
    Invert(invert::Invert),
    Ray(ray::Ray),
    Intersect(intersect::Intersect),
    Plot(plot::Plot),

    Completions(completions::Completions),
}
