//! Tasks and results as bytes.
//!
//! A task is a JSON object: `version`, `call` (`command`, `inputs`, `options`), `site` and `part`.
//! A result is little-endian 32-bit words, and a 128-bit hash of them with the version, site and part.

use implicitize_algebra::modular::sharing::Words;
use implicitize_algebra::{Fingerprint, Rational};
use implicitize_model::Patch;
use itertools::Itertools;
use serde_json::{Value, json};

use super::Call;
use crate::input::Data;
use crate::{Error, Input, Result};

/// The version of the tasks and results that this release writes and reads.
pub const VERSION: u32 = 1;

pub(super) struct Task {
    pub(super) call: Value,
    pub(super) site: u128,
    pub(super) part: u64,
}

pub(super) fn call(call: &Call) -> Result<String> {
    let texts = |numbers: &[Rational]| numbers.iter().map(Rational::to_string).collect_vec();
    let patch = |patch: &Patch| {
        let points = patch.points().iter().map(|point| texts(point)).collect_vec();
        json!([patch.degrees(), points, texts(patch.weights())])
    };
    let input = |input: &Input| match &input.data {
        Data::Patches(patches) => Ok(patches.iter().map(patch).collect()),
        _ => input.text().map(Value::from).map_err(|error| input.blame(error)),
    };
    let inputs: Vec<Value> = call.inputs.iter().map(input).try_collect()?;
    Ok(json!({ "command": call.command, "inputs": inputs, "options": call.settings }).to_string())
}

/// `call` is as [`call`] writes it.
pub(super) fn task(call: &str, site: u128, part: u64) -> Vec<u8> {
    format!(r#"{{"version":{VERSION},"site":"{site:x}","part":{part},"call":{call}}}"#).into()
}

fn damaged() -> Error {
    Error::bad_input("this is no task, or it is damaged")
}

pub(super) fn read_task(bytes: &[u8]) -> Result<Task> {
    let mut task: Value = serde_json::from_slice(bytes).map_err(|_| damaged())?;
    let version = task["version"].as_u64().ok_or_else(damaged)?;
    if version != u64::from(VERSION) {
        return Err(Error::bad_input(format!(
            "the task has version {version}, and this worker reads {VERSION}; install one release everywhere"
        )));
    }
    let site = task["site"].as_str().and_then(|site| u128::from_str_radix(site, 16).ok());
    let (site, part) = site.zip(task["part"].as_u64()).ok_or_else(damaged)?;
    Ok(Task { call: task["call"].take(), site, part })
}

pub(super) fn read_call(call: &Value) -> Result<Call> {
    type Net = (Vec<usize>, Vec<Vec<String>>, Vec<String>);
    let numbers =
        |texts: &Vec<String>| texts.iter().map(|x| x.parse().ok()).collect::<Option<Vec<_>>>();
    let patch = |(degrees, points, weights): Net| {
        Patch::rational(
            &degrees,
            points.iter().map(numbers).collect::<Option<_>>()?,
            numbers(&weights)?,
        )
        .ok()
    };
    let input = |input: &Value| match input {
        Value::String(text) => Some(Input::from(text)),
        _ => {
            let nets: Vec<Net> = serde_json::from_value(input.clone()).ok()?;
            nets.into_iter().map(patch).collect::<Option<Vec<_>>>().map(Input::from)
        }
    };
    let read = || {
        Some(Call {
            command: call["command"].as_str()?.to_owned(),
            inputs: call["inputs"].as_array()?.iter().map(input).collect::<Option<_>>()?,
            settings: serde_json::from_value(call["options"].clone()).ok()?,
        })
    };
    read().ok_or_else(damaged)
}

fn checksum(site: u128, part: u64, words: &Words) -> [u8; 16] {
    let task = [VERSION.into(), (site >> 64) as u64, site as u64, part];
    Fingerprint::new("result").with(&task[..]).with(words).value().to_le_bytes()
}

pub(super) fn result(site: u128, part: u64, words: &Words) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).chain(checksum(site, part, words)).collect()
}

/// `None` unless the bytes are a whole result of this very task.
pub(super) fn read_result(bytes: &[u8], site: u128, part: u64) -> Option<Words> {
    let (body, sum) = bytes.split_last_chunk()?;
    let (words, []) = body.as_chunks() else { return None };
    let words = words.iter().copied().map(u32::from_le_bytes).collect();
    (checksum(site, part, &words) == *sum).then_some(words)
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, mpsc};

    use super::*;
    use crate::Options;
    use crate::tasks::{Executor, perform};

    /// Computes wrong residues, and seals them as if they were right.
    struct Faulty;

    impl Executor for Faulty {
        fn workers(&self) -> usize {
            1
        }

        fn submit(&self, task: Vec<u8>, sender: mpsc::Sender<Vec<u8>>) {
            let Task { site, part, .. } = read_task(&task).unwrap();
            let mut words = read_result(&perform(&task).unwrap(), site, part).unwrap();
            words[2] ^= 1;
            sender.send(result(site, part, &words)).unwrap();
        }
    }

    #[test]
    fn a_worker_that_miscalculates_is_found_out() {
        let call = Call::new("equation", ["x = 10^20 t^3 + t + 1, y = t^4 - 7^30 t^2 + t"]);
        let found = call.run_on(Arc::new(Faulty), Options::new()).unwrap();
        assert_eq!(found.to_string(), call.run(Options::new()).unwrap().to_string());
        assert!(crate::Answer::notes(&found).iter().any(|note| note.contains("wrong result")));
    }
}
