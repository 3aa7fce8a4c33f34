//! The command line, run as a user runs it: a module for each command.

mod elimination;

mod chow;
mod matrix;

mod equation;

mod polytope;

mod floating;

mod geometry;

mod run;

mod usage;
