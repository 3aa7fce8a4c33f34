//! The Python package: its tests, and its wheel.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;

use crate::{cargo, root, target};

const REQUIREMENTS: &str = "crates/python/tests/requirements.txt";

fn environment() -> PathBuf {
    target().join("python")
}

/// The interpreter of the project's own environment.
fn python(arguments: &[&str]) -> Command {
    let folder = if cfg!(windows) { "Scripts" } else { "bin" };
    let mut command = Command::new(environment().join(folder).join("python"));
    command.args(arguments).current_dir(root());
    command
}

fn has(modules: &str) -> bool {
    python(&["-c", &format!("import {modules}")])
        .output()
        .is_ok_and(|output| output.status.success())
}

/// Makes that environment, unless it is there.
fn create() -> Option<Command> {
    let mut command = Command::new("python3");
    command.args(["-m", "venv"]).arg(environment());
    (!has("pip")).then_some(command)
}

/// Runs the package's tests on a debug build of the native module.
pub(crate) fn test() -> Vec<Command> {
    let install = (!has("distributed, numpy, pytest, sympy"))
        .then(|| python(&["-m", "pip", "install", "--quiet", "--requirement", REQUIREMENTS]));
    // With the examples, dependencies get the features of `cargo test`, and are not built again.
    let build = cargo(&["build", "--workspace", "--lib", "--examples"]);
    let mut run = python(&["-m", "pytest", "--quiet"]);
    run.env("IMPLICITIZE_NATIVE", target().join(format!("debug/{DLL_PREFIX}_native{DLL_SUFFIX}")));
    create().into_iter().chain(install).chain([build, run]).collect()
}

/// Builds the wheel into `wheels` in the target folder, tagged for the oldest systems that can load it.
pub(crate) fn wheel() -> Vec<Command> {
    let mut build = python(&["-m", "pip", "wheel", "--no-deps", ".", "--wheel-dir"]);
    build.arg(target().join("wheels")).env("MATURIN_PEP517_ARGS", "--compatibility pypi");
    create().into_iter().chain([build]).collect()
}
