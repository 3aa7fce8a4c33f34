//! What a caller controls in a long job: randomness, memory, progress and cancellation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rand::SeedableRng;

use crate::ErrorKind;
use crate::modular::sharing::Role;

/// The seeded generator behind every random choice.
pub type Random = rand_chacha::ChaCha8Rng;

/// One step of a running job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub stage: &'static str,
    /// Steps finished in this stage.
    pub done: u64,
    /// Steps in this stage, when known in advance.
    pub total: Option<u64>,
    /// In a search by degree: the degree at hand, and the equations found so far.
    pub search: Option<(u32, usize)>,
}

/// Why a job was stopped before its answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Control::cancel`] was called.
    #[error("cancelled")]
    Cancelled,
    /// The job would pass the memory limit.
    #[error(
        "{purpose} would need about {} of memory, and the limit is {}; raise the option `max_memory` or lower the degree",
        size(*needed), size(*limit)
    )]
    Memory {
        /// What the memory is for.
        purpose: String,
        /// The estimate, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The job is past a fixed limit on work.
    #[error("{0}")]
    TooLarge(String),
}

impl Stop {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Cancelled => ErrorKind::Cancelled,
            Self::Memory { .. } | Self::TooLarge(_) => ErrorKind::Limit,
        }
    }
}

fn size(bytes: u64) -> String {
    const UNITS: [&str; 7] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    let step = bytes.max(1).ilog2() / 10;
    format!("{:.1} {}", bytes as f64 / 1024f64.powi(step as i32), UNITS[step as usize])
}

/// The seed, memory limit, progress observer and cancellation flag of a job.
///
/// Clones share the flag, so a clone kept on another thread cancels the job.
#[derive(Clone)]
pub struct Control {
    seed: u64,
    max_memory: u64,
    stress: bool,
    cancelled: Arc<AtomicBool>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    role: Option<Role>,
    search: Option<(u32, usize)>,
}

impl Control {
    /// The memory limit unless another is set: 4 GiB.
    pub const DEFAULT_MAX_MEMORY: u64 = 4 << 30;

    /// Seed 0, the default memory limit, and no observer.
    pub fn new() -> Self {
        Self {
            seed: 0,
            max_memory: Self::DEFAULT_MAX_MEMORY,
            stress: false,
            cancelled: Arc::default(),
            observer: None,
            role: None,
            search: None,
        }
    }

    /// Sets the seed of all random choices.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the memory limit, in bytes.
    pub fn with_max_memory(self, max_memory: u64) -> Self {
        Self { max_memory, ..self }
    }

    /// For tests: works modulo tiny primes and with low thresholds, so that small inputs meet unlucky
    /// primes and take the paths of large ones. Checks keep their strength, so no answer may change.
    #[doc(hidden)]
    pub fn with_stress(self) -> Self {
        Self { stress: true, ..self }
    }

    pub(crate) fn is_stressed(&self) -> bool {
        self.stress
    }

    /// A threshold between two paths: `usual`, or `low` under [`with_stress`](Self::with_stress).
    #[doc(hidden)]
    pub fn threshold<T>(&self, usual: T, low: T) -> T {
        if self.stress { low } else { usual }
    }

    /// Gives this process a share in a job of several, or with `None` the whole job.
    #[doc(hidden)]
    pub fn with_role(self, role: Option<Role>) -> Self {
        Self { role, ..self }
    }

    pub(crate) fn role(&self) -> Option<&Role> {
        self.role.as_ref()
    }

    /// Calls `observer` as the job advances, possibly from several threads.
    pub fn with_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// A clone whose reports say that a search is at this degree, with this many equations found.
    pub fn searching(&self, degree: u32, found: usize) -> Self {
        Self { search: Some((degree, found)), ..self.clone() }
    }

    /// Makes every job under this control, or a clone of it, end with [`Stop::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The memory limit, in bytes.
    pub fn max_memory(&self) -> u64 {
        self.max_memory
    }

    /// A generator that depends only on the seed and `stream`, so never on the order of threads.
    pub fn random(&self, stream: u64) -> Random {
        let mut random = Random::seed_from_u64(self.seed);
        random.set_stream(stream);
        random
    }

    /// Fails if the job was cancelled. Long loops call this.
    pub fn checkpoint(&self) -> Result<(), Stop> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// Tells the observer of a step, and fails if the job was cancelled.
    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) -> Result<(), Stop> {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, done, total, search: self.search });
        }
        self.checkpoint()
    }

    /// Fails if an estimate of `bytes` for `purpose` is past the memory limit.
    pub fn reserve(&self, bytes: f64, purpose: impl fmt::Display) -> Result<(), Stop> {
        if bytes <= self.max_memory as f64 {
            return Ok(());
        }
        Err(Stop::Memory {
            purpose: purpose.to_string(),
            needed: bytes as u64,
            limit: self.max_memory,
        })
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("seed", &self.seed)
            .field("max_memory", &self.max_memory)
            .field("stress", &self.stress)
            .finish_non_exhaustive()
    }
}
