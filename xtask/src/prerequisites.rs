//! The tools that building GMP from source needs.

use std::env;
use std::io::{self, IsTerminal};
use std::process::{Command, Stdio};

/// Each program, with the package that brings it. GMP's `configure` tries these C compilers, or `CC`.
const TOOLS: [(&[&str], &str); 3] =
    [(&["m4"], "m4"), (&["make"], "make"), (&["gcc", "cc", "clang"], "gcc")];

/// Package managers, with the arguments that install without questions.
const MANAGERS: [(&str, &str); 6] = [
    ("apt-get", "install -y"),
    ("dnf", "install -y"),
    ("zypper", "install -y"),
    ("pacman", "-S --noconfirm"),
    ("apk", "add"),
    ("brew", "install"),
];

/// Installs the missing tools, or says how to.
pub(crate) fn ensure() -> Result<(), String> {
    if cfg!(target_env = "msvc") {
        return Err(
            "GMP cannot be built with MSVC; use WSL, or Rust's GNU toolchain in MSYS2".into()
        );
    }
    let packages = missing();
    if packages.is_empty() {
        return Ok(());
    }
    let Some((manager, arguments)) = MANAGERS.into_iter().find(|(name, _)| is_on_path(name)) else {
        return Err(format!("building GMP needs {packages}; install that and run this again"));
    };
    let prefix = if manager == "brew" || is_root() { "" } else { "sudo " };
    let install = format!("{prefix}{manager} {arguments} {packages}");
    if prefix.is_empty() || io::stdin().is_terminal() || succeeds("sudo -n true") {
        eprintln!("Building GMP needs {packages}. Running: {install}");
        // A new Debian machine has no package lists yet.
        if !succeeds(&install) && manager == "apt-get" {
            succeeds(&format!("{prefix}apt-get update"));
            succeeds(&install);
        }
    }
    if missing().is_empty() {
        Ok(())
    } else {
        Err(format!("building GMP needs {packages}; run `{install}`, then this again"))
    }
}

/// The packages of the tools that are not there.
fn missing() -> String {
    let is_there = |(programs, package): &(&[&str], &str)| {
        programs.iter().any(|program| is_on_path(program))
            || *package == "gcc" && env::var_os("CC").is_some()
    };
    let absent = TOOLS.iter().filter(|tool| !is_there(tool)).map(|(_, package)| *package);
    absent.collect::<Vec<_>>().join(" ")
}

fn is_on_path(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&path).any(|folder| folder.join(&file).is_file())
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}

/// Standard input and output are left to the task, whose data they may carry.
fn succeeds(line: &str) -> bool {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words).stdin(Stdio::null()).stdout(io::stderr());
    command.status().is_ok_and(|status| status.success())
}
