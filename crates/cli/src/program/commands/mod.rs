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

use clap::{Args, Subcommand};

use super::Result;
use super::context::Context;

/// Makes the enum of commands. Each type holds a command's flags, with its description and
/// examples, and has a `run` method.
macro_rules! commands {
    ($($word:literal => $name:ident($arguments:ty),)*) => {
        #[derive(Subcommand)]
        pub(crate) enum Command {
            $($name(Box<$arguments>),)*
        }

        impl Command {
            /// The flags of the command with this name, without those of the others.
            pub(crate) fn alone(name: &str) -> Option<clap::Command> {
                match name {
                    $($word => Some(<$arguments>::augment_args(clap::Command::new($word))),)*
                    _ => None,
                }
            }

            pub(crate) fn run(self, context: &Context) -> Result {
                match self {
                    $(Self::$name(arguments) => arguments.run(context),)*
                }
            }
        }
    };
}

commands! {
    "equation" => Equation(equation::Equation),

    "fit" => Fit(fit::Fit),

    "polytope" => Polytope(polytope::PolytopeCommand),
    "resultant" => Resultant(elimination::Resultant),
    "discriminant" => Discriminant(elimination::Discriminant),
    "eliminate" => Eliminate(eliminate::Eliminate),
    "envelope" => Envelope(eliminate::Envelope),

    "matrix" => Matrix(matrix::Matrix),
    "chow" => Chow(chow::Chow),

    "member" => Member(member::Member),
    "side" => Side(side::Side),
    "inside" => Inside(inside::Inside),
    "nearest" => Nearest(nearest::Nearest),
    "invert" => Invert(invert::Invert),
    "ray" => Ray(ray::Ray),
    "intersect" => Intersect(intersect::Intersect),
    "plot" => Plot(plot::Plot),
    "list" => List(list::List),
}
