//! The commands, one a file.

mod chow;
mod eliminate;
mod elimination;
mod equation;
mod fit;
mod inside;
mod intersect;
mod invert;
mod list;
mod matrix;
mod member;
mod nearest;
mod plot;
mod polytope;
mod ray;
mod side;

use clap::Subcommand;

use super::Result;
use super::context::Context;

/// Makes the enum of commands. Each type holds a command's flags, with its description and
/// examples, and has a `run` method.
macro_rules! commands {
    ($($name:ident($arguments:ty),)*) => {
        #[derive(Subcommand)]
        pub(crate) enum Command {
            $($name(Box<$arguments>),)*
        }

        impl Command {
            pub(crate) fn run(self, context: &Context) -> Result {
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
    Eliminate(eliminate::Eliminate),
    Envelope(eliminate::Envelope),

    Matrix(matrix::Matrix),
    Chow(chow::Chow),

    Member(member::Member),
    Side(side::Side),
    Inside(inside::Inside),
    Nearest(nearest::Nearest),
    Invert(invert::Invert),
    Ray(ray::Ray),
    Intersect(intersect::Intersect),
    Plot(plot::Plot),
    List(list::List),
}
