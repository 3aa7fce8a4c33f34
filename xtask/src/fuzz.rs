//! `cargo xtask fuzz`: libFuzzer on stable Rust.
//!
//! LLVM's coverage pass needs no nightly compiler. This program stands in for `rustc` to add it to
//! the readers alone, so the builds of their dependencies are the ones that the tests use.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::{cargo, with};

const AS_COMPILER: &str = "IMPLICITIZE_FUZZ_COMPILER";
/// The crates whose branches guide the search.
const READERS: [&str; 4] =
    ["implicitize-model", "implicitize-polytope", "implicitize-step", "implicitize-fuzz"];
const COVERAGE: [&str; 6] = [
    "-Copt-level=1",
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=3",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
];
/// The readers' limits allow a few seconds' work, and counting branches slows that several times.
/// No input of 4 kB has a reason to take a gigabyte.
const LIMITS: [&str; 3] = ["-timeout=25", "-rss_limit_mb=1024", "-max_len=4096"];

pub(crate) fn is_compiler() -> bool {
    env::var_os(AS_COMPILER).is_some()
}

/// The call of `rustc` that Cargo asks for.
pub(crate) fn compiler(mut arguments: impl Iterator<Item = OsString>) -> Command {
    let mut command = with(Command::new(arguments.next().unwrap_or_default()), arguments);
    if env::var("CARGO_PKG_NAME").is_ok_and(|name| READERS.contains(&name.as_str())) {
        command.args(COVERAGE);
    }
    command
}

/// The build, then a run for each target. Arguments after `--` go to libFuzzer.
pub(crate) fn steps(mut arguments: impl Iterator<Item = OsString>) -> Result<Vec<Command>, String> {
    let (all, mut chosen, mut seconds) = (targets()?, Vec::new(), 600u32);
    while let Some(argument) = arguments.next().filter(|argument| argument != "--") {
        if argument == "--seconds" {
            let value = arguments.next().and_then(|value| value.to_str()?.parse().ok());
            seconds =
                value.filter(|&value| value > 0).ok_or("--seconds needs a positive integer")?;
        } else if all.contains(&argument) {
            chosen.push(argument);
        } else {
            let names = all.join(", ".as_ref());
            return Err(format!(
                "no target {}; choose from {}",
                argument.display(),
                names.display()
            ));
        }
    }
    let this = env::current_exe().map_err(|error| error.to_string())?;
    let extra: Vec<OsString> = arguments.collect();
    let mut build = cargo(&["build", "--workspace", "--bin", "implicitize-fuzz"]);
    build.args(["--features", "implicitize-fuzz/engine"]);
    build.env("RUSTC_WORKSPACE_WRAPPER", &this).env(AS_COMPILER, "1");
    let mut steps = vec![build];
    for target in if chosen.is_empty() { all } else { chosen } {
        let folder = this.with_file_name("../fuzz").join(&target);
        fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        let mut run = Command::new(this.with_file_name("implicitize-fuzz"));
        run.current_dir(folder).env("IMPLICITIZE_FUZZ_TARGET", target).args(LIMITS);
        run.arg(format!("-max_total_time={seconds}"));
        run.args(["-print_final_stats=1", "-dict=words", "corpus"]).args(&extra);
        steps.push(run);
    }
    Ok(steps)
}

/// Each target has a file of seeds.
fn targets() -> Result<Vec<OsString>, String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz/seeds");
    let files = fs::read_dir(folder).map_err(|error| format!("cannot list the seeds: {error}"))?;
    let mut names: Vec<_> =
        files.flatten().filter_map(|file| Some(file.path().file_stem()?.to_owned())).collect();
    names.sort();
    Ok(names)
}
