//! The command line, run as a user runs it: a module for each command.

mod equation;

mod run;

mod usage;
