//! The command line, run as a user runs it: a module for each command.

mod chow;
mod eliminate;
mod elimination;
mod equation;
mod floating;
mod geometry;
mod ideals;
mod implicit;
mod library;
#[cfg(unix)]
mod manual;
mod matrix;
mod polytope;
mod regions;
mod run;
#[cfg(unix)]
mod saving;
mod solids;
mod usage;
