//! The progress bar, which appears only once a job has proved slow.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Progress;

/// A bar that shows for less than this only flickers.
pub(super) const PATIENCE: Duration = Duration::from_millis(400);

pub(crate) struct Bar {
    started: Instant,
    shown: Mutex<Option<ProgressBar>>,
}

impl Bar {
    pub(crate) fn new() -> Self {
        Self { started: Instant::now(), shown: Mutex::new(None) }
    }

    pub(crate) fn show(&self, step: Progress) {
        if self.started.elapsed() < PATIENCE {
            return;
        }
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        let bar = shown.get_or_insert_with(|| {
            let bar = ProgressBar::no_length().with_elapsed(self.started.elapsed());
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        });
        let message = match step.search {
            Some((degree, found)) => format!("degree {degree}, {found} found: {}", step.stage),
            None => step.stage.to_owned(),
        };
        if bar.message() != message || bar.length() != step.total {
            let template = match step.total {
                Some(_) => "{spinner} {msg} [{bar:30}] {pos}/{len} ({elapsed})",
                None => "{spinner} {msg} {pos} ({elapsed})",
            };
            if let Ok(style) = ProgressStyle::with_template(template) {
                bar.set_style(style.progress_chars("=> "));
            }
            step.total.map_or_else(|| bar.unset_length(), |total| bar.set_length(total));
            bar.set_message(message);
        }
        bar.set_position(step.done);
    }

    pub(crate) fn clear(&self) {
        if let Some(bar) = self.shown.lock().unwrap_or_else(PoisonError::into_inner).take() {
            bar.finish_and_clear();
        }
    }
}
