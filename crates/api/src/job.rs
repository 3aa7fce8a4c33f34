//! One call in progress: its options, the notes so far, and the loop over patches.

use std::fmt::Display;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use implicitize_algebra::Control;
use implicitize_model::Patch;
use itertools::Itertools;
use rayon::prelude::*;

use crate::answer::Sink;
use crate::{Error, Options, Result};

/// Patches for each thread between two deliveries: enough to even out their costs.
const PATCHES_A_THREAD: usize = 16;
/// A batch that ends sooner than this is followed by a larger one, as waking the threads weighs on it.
const QUICK_BATCH: Duration = Duration::from_millis(10);

pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    notes: Mutex<Vec<String>>,
}

impl<'a> Job<'a> {
    /// Refuses any option that is given and is in none of the lists `used`.
    pub(crate) fn new(command: &str, options: &'a Options, used: &[&[&str]]) -> Result<Self> {
        let is_unused = |name: &&str| !used.iter().any(|names| names.contains(name));
        match options.given().find(is_unused) {
            Some(name) => Err(Error::bad_input(format!(
                "the option `{name}` does not apply to the command `{command}`"
            ))),
            None => Ok(Self { options, notes: Mutex::default() }),
        }
    }

    pub(crate) fn control(&self) -> &Control {
        &self.options.control
    }

    /// Tells the caller's listener at once, and keeps the note for the answers.
    pub(crate) fn note(&self, note: impl Display) {
        let (note, mut notes) =
            (note.to_string(), self.notes.lock().unwrap_or_else(PoisonError::into_inner));
        if !notes.contains(&note) {
            self.options.tell(&note);
            notes.push(note);
        }
    }

    pub(crate) fn note_all(&self, notes: &[String]) {
        notes.iter().for_each(|note| self.note(note));
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The choice that the option `method` names; `None` without it or for `auto`.
    pub(crate) fn method<T>(
        &self,
        choices: impl IntoIterator<Item = (&'static str, T)>,
    ) -> Result<Option<T>> {
        let Some(wanted) = self.options.method.as_deref().filter(|&name| name != "auto") else {
            return Ok(None);
        };
        let mut names = vec!["auto"];
        for (name, choice) in choices {
            if name.eq_ignore_ascii_case(wanted) {
                return Ok(Some(choice));
            }
            names.push(name);
        }
        let names = names.iter().unique().join(", ");
        Err(Error::bad_input(format!("no method `{wanted}` here; choose from {names}")))
    }

    /// Solves the patches in parallel and delivers their answers in order, up to the first failure.
    /// Progress counts the patches, or follows a single one.
    pub(crate) fn for_each_patch<A: Send>(
        &self,
        patches: &[(usize, Patch)],
        solve: impl Fn(usize, &Patch, &Control) -> Result<A> + Sync,
        sink: Sink<'_, A>,
    ) -> Result<()> {
        let solve = |(number, patch): &(usize, Patch), control: &Control| {
            solve(*number, patch, control).map_err(|cause| cause.within(format!("patch {number}")))
        };
        if let [only] = patches {
            return sink(solve(only, self.control())?);
        }
        let silent = self.control().clone().with_progress(|_| ()).with_role(None);
        let (threads, mut rest) = (rayon::current_num_threads(), patches);
        let (mut size, mut results) = (PATCHES_A_THREAD * threads, Vec::new());
        let mut deliver = |all: Vec<Result<A>>| all.into_iter().try_for_each(|one| sink(one?));
        while let Some(batch) = rest.split_off(..size.min(rest.len())).filter(|b| !b.is_empty()) {
            let (done, began) = (patches.len() - rest.len() - batch.len(), Instant::now());
            let (earlier, share) =
                (std::mem::take(&mut results), size / (PATCHES_A_THREAD * threads));
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| {
                    let solved =
                        batch.par_iter().with_max_len(share).map(|patch| solve(patch, &silent));
                    solved.collect_into_vec(&mut results);
                });
                deliver(earlier)?;
                self.control()
                    .report("patches", done as u64, Some(patches.len() as u64))
                    .map_err(Error::from)
            })?;
            size *= if began.elapsed() < QUICK_BATCH { 2 } else { 1 };
            // Answers as quick as their delivery are delivered during the next batch.
            if threads == 1 || share == 1 || results.iter().any(Result::is_err) {
                deliver(std::mem::take(&mut results))?;
            }
        }
        deliver(results)
    }
}
