//! Time and peak memory of a whole process.
//!
//! A child's peak memory starts from its parent's, so each one is started by a fresh, small copy
//! of this program, which prints the measurements.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

const FLAG: &str = "--launch";

/// A process that ended with success.
pub(crate) struct Run {
    /// By the wall clock.
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
    /// Its standard output.
    pub(crate) output: String,
}

/// Runs `command` once; `None` if it was stopped after `limit` seconds.
pub(super) fn measure(command: &Command, limit: f64, scratch: &Path) -> Result<Option<Run>> {
    let output = scratch.join("output");
    let mut launcher = Command::new(env::current_exe()?);
    launcher.args([FLAG, &limit.to_string()]).arg(&output).arg(command.get_program());
    let report = launcher.args(command.get_args()).output()?;
    ensure!(report.status.success(), "{command:?}: {}", String::from_utf8_lossy(&report.stderr));
    let report = String::from_utf8(report.stdout)?;
    let Some((seconds, peak_bytes)) = report.trim().split_once(' ') else { return Ok(None) };
    let output = fs::read_to_string(output)?;
    Ok(Some(Run { seconds: seconds.parse()?, peak_bytes: peak_bytes.parse()?, output }))
}

/// Does the launcher's job, if this process was started for it.
pub(crate) fn serve() -> Option<Result<()>> {
    let arguments: Vec<String> = env::args().collect();
    match &arguments[..] {
        [_, flag, limit, output, program, rest @ ..] if flag == FLAG => {
            Some(launch(Command::new(program).args(rest), limit, output))
        }
        _ => None,
    }
}

fn launch(command: &mut Command, limit: &str, output: &str) -> Result<()> {
    let limit = Duration::from_secs_f64(limit.parse()?);
    command.stdin(Stdio::null()).stdout(File::create(output)?);
    let (sender, receiver) = mpsc::channel();
    let start = Instant::now();
    let child = command.spawn().context("cannot start it")?;
    let stop = format!("kill -9 {}", child.id());
    thread::spawn(move || sender.send((child.wait4(), start.elapsed())));
    let Ok((usage, elapsed)) = receiver.recv_timeout(limit) else {
        Command::new("sh").args(["-c", &stop]).status()?;
        return Ok(receiver.recv().map(drop)?);
    };
    let usage = usage?;
    ensure!(usage.status.success(), "it ended with {}", usage.status);
    println!("{} {}", elapsed.as_secs_f64(), usage.rusage.maxrss);
    Ok(())
}
