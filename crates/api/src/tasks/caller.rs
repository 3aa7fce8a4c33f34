//! The caller's side: tasks go out, and only sound results come in.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use implicitize_algebra::Control;
use implicitize_algebra::modular::sharing::{Pending, Workers};

use super::format;

/// How long a wait may leave a cancellation unseen.
const POLL: Duration = Duration::from_millis(20);

/// A worker replays the job up to each site. The first few are shared in any case, and later ones
/// only if they would take longer than the job so far, so that the replays cost a bounded share.
const FREE_SITES: usize = 4;

/// Whatever runs tasks elsewhere.
pub trait Executor: Send + Sync {
    /// How many tasks it runs at once.
    fn workers(&self) -> usize;

    /// Has some process [`perform`](super::perform) the task, and sends what that gives to `result`.
    /// Dropping `result` says that the task is lost.
    fn submit(&self, task: Vec<u8>, result: mpsc::Sender<Vec<u8>>);
}

pub(super) struct Link {
    call: String,
    executor: Arc<dyn Executor>,
    started: Instant,
    sites: AtomicUsize,
    lost: Arc<AtomicUsize>,
    is_distrusted: AtomicBool,
}

impl Link {
    pub(super) fn new(call: String, executor: Arc<dyn Executor>) -> Self {
        let (sites, lost, is_distrusted) = Default::default();
        Self { call, executor, started: Instant::now(), sites, lost, is_distrusted }
    }

    /// What went wrong with the workers.
    pub(super) fn notes(&self) -> Vec<String> {
        let lost = self.lost.load(Ordering::Relaxed);
        let lost =
            (lost > 0).then(|| format!("lost or damaged results, found here instead: {lost}"));
        let wrong = (self.is_distrusted.load(Ordering::Relaxed)).then(|| {
            "a worker gave a wrong result, so the job was done without the workers".into()
        });
        lost.into_iter().chain(wrong).collect()
    }
}

impl Workers for Link {
    fn enlist(&self, estimate: Duration) -> usize {
        let is_worth_it = self.sites.fetch_add(1, Ordering::Relaxed) < FREE_SITES
            || estimate > self.started.elapsed();
        let is_trusted = !self.is_distrusted.load(Ordering::Relaxed);
        if is_worth_it && is_trusted { self.executor.workers() } else { 0 }
    }

    fn start(&self, site: u128, part: u64) -> Pending {
        let ((sender, receiver), lost) = (mpsc::channel(), self.lost.clone());
        self.executor.submit(format::task(&self.call, site, part), sender);
        Box::new(move |control: &Control| {
            let bytes = loop {
                match receiver.recv_timeout(POLL) {
                    Err(RecvTimeoutError::Timeout) => control.checkpoint().ok()?,
                    other => break other.unwrap_or_default(),
                }
            };
            let words = format::read_result(&bytes, site, part);
            lost.fetch_add(usize::from(words.is_none()), Ordering::Relaxed);
            words
        })
    }

    fn distrust(&self) {
        self.is_distrusted.store(true, Ordering::Relaxed);
    }
}
