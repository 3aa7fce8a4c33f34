//! `cargo xtask`: runs, tests, installs and benchmarks `implicitize`, also on a new machine.

mod fuzz;
mod prerequisites;
mod python;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const USAGE: &str = "\
Usage: cargo xtask TASK

  run -- ARGUMENTS    build in release mode and run implicitize
  test [ARGUMENTS]    run all tests; with arguments, for `cargo test`, only the Rust ones
  test-python         run only the tests of the Python package
  wheel               build the Python package's wheel, into target/wheels
  install             install implicitize with `cargo install`
  bench [ARGUMENTS]   reproduce the papers' tables; see `cargo xtask bench --help`
  bench peers [NAME]  compare with other systems
  compat              check that the libraries still serve programs written for the last release
  fuzz [TARGET] [--seconds N]
                      fuzz one family of readers, or each, for N seconds (600)
  tools               do only what each task does first

Each task first installs the tools that GMP's build needs, if they are missing.";

/// The last release, whose public items must keep working.
const RELEASE: &str = "8d92635";

/// The library crates that it has.
const RELEASED_CRATES: [&str; 7] =
    ["algebra", "model", "polytope", "interp", "syzygy", "chow", "predicates"];

fn main() -> ExitCode {
    let mut arguments = env::args_os().skip(1).peekable();
    if fuzz::is_compiler() {
        return finish(run_all(vec![fuzz::compiler(arguments)]));
    }
    let task = arguments.next().unwrap_or_default();
    let steps = match task.to_str().unwrap_or_default() {
        "run" => {
            arguments.next_if_eq("--");
            vec![build(&["implicitize"]), with(Command::new(built("implicitize")), arguments)]
        }
        "test" => {
            let arguments: Vec<_> = arguments.collect();
            let is_whole = arguments.iter().all(|argument| argument == "--locked");
            let rust = with(cargo(&["test", "--workspace"]), arguments.into_iter());
            [rust].into_iter().chain(is_whole.then(python::test).into_iter().flatten()).collect()
        }
        "test-python" => python::test(),
        "wheel" => python::wheel(),
        "tools" => Vec::new(),
        "install" => vec![with(cargo(&["install", "--locked", "--path", "crates/cli"]), arguments)],
        "bench" => vec![
            build(&["implicitize", "implicitize-benches"]),
            with(Command::new(built("implicitize-benches")), arguments),
        ],
        "compat" => compat(arguments),
        "fuzz" => match fuzz::steps(arguments) {
            Ok(steps) => steps,
            Err(message) => return finish(Err(message)),
        },
        other => {
            eprintln!("{USAGE}");
            return ExitCode::from(if ["help", "--help", "-h"].contains(&other) { 0 } else { 2 });
        }
    };
    finish(prerequisites::ensure().and_then(|()| run_all(steps)))
}

fn finish(outcome: Result<ExitCode, String>) -> ExitCode {
    outcome.unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}

/// Runs `cargo semver-checks`, after installing it if need be.
fn compat(arguments: impl Iterator<Item = OsString>) -> Vec<Command> {
    let is_installed =
        cargo(&["semver-checks", "--version"]).output().is_ok_and(|output| output.status.success());
    let install = (!is_installed).then(|| cargo(&["install", "--locked", "cargo-semver-checks"]));
    let mut check = cargo(&["semver-checks", "--release-type", "patch", "--baseline-rev", RELEASE]);
    check.args(RELEASED_CRATES.map(|name| format!("--package=implicitize-{name}")));
    // Each crate is documented twice, and all can share their dependencies.
    check.env("CARGO_BUILD_BUILD_DIR", target().join("compat"));
    install.into_iter().chain([with(check, arguments)]).collect()
}

fn with(mut command: Command, arguments: impl Iterator<Item = OsString>) -> Command {
    command.args(arguments);
    command
}

fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments).current_dir(root());
    command
}

fn build(packages: &[&str]) -> Command {
    let mut command = cargo(&["build", "--release"]);
    command.args(packages.iter().flat_map(|package| ["--package", package]));
    command
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The target folder, wherever it is: this program's folder lies in it.
fn target() -> PathBuf {
    env::current_exe().unwrap_or_default().ancestors().nth(2).map(PathBuf::from).unwrap_or_default()
}

/// A release binary.
fn built(name: &str) -> PathBuf {
    target().join("release").join(name)
}

/// Stops at the first step that fails, with its exit code.
fn run_all(steps: Vec<Command>) -> Result<ExitCode, String> {
    for mut step in steps {
        let program = step.get_program().display().to_string();
        let status = step.status().map_err(|error| format!("cannot run {program}: {error}"))?;
        if !status.success() {
            return Ok(ExitCode::from(status.code().map_or(1, |code| code as u8)));
        }
    }
    Ok(ExitCode::SUCCESS)
}
