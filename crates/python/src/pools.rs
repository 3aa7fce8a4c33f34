//! Threads for the calls. Each call has a pool to itself, so that one that waits holds up no other.

use std::sync::{Mutex, PoisonError};

use implicitize::{Error, ErrorKind, STACK_BYTES};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// As on the command line.
const MOST_THREADS: usize = 1024;

/// Idle pools beyond this many end their threads.
const MOST_IDLE: usize = 4;

/// Locked only under the interpreter's lock, so never at a fork.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

pub(crate) struct Pool {
    /// A forked process inherits this record, but not the threads.
    process: u32,
    /// `None` for one thread for each core.
    size: Option<usize>,
    pub(crate) threads: ThreadPool,
}

impl Pool {
    pub(crate) fn take(size: Option<usize>) -> Result<Self, Error> {
        if size.is_some_and(|size| !(1..=MOST_THREADS).contains(&size)) {
            return Err(Error::bad_input(format!(
                "the option `threads` runs from 1 to {MOST_THREADS}"
            )));
        }
        let (process, mut idle) =
            (std::process::id(), IDLE.lock().unwrap_or_else(PoisonError::into_inner));
        // Dropping a parent's pool would signal threads that are not here.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(place) = idle.iter().position(|pool| pool.size == size) {
            return Ok(idle.swap_remove(place));
        }
        let threads =
            ThreadPoolBuilder::new().num_threads(size.unwrap_or(0)).stack_size(STACK_BYTES).build();
        let threads = threads.map_err(|error| {
            Error::new(ErrorKind::Limit, format!("cannot start threads: {error}"))
        })?;
        Ok(Self { process, size, threads })
    }

    pub(crate) fn give_back(self) {
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        idle.insert(0, self);
        idle.truncate(MOST_IDLE);
    }
}
