//! The worker's side: a task's call is replayed up to its site, and waits there for further tasks.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use implicitize_algebra::modular::sharing::{Role, Solve, Words};
use implicitize_algebra::{Control, ErrorKind};

use super::format::{self, Task};
use crate::{Error, Options, Result, STACK_BYTES};

/// A replay that gets no task for this long gives its memory back.
const IDLE: Duration = Duration::from_secs(60);

/// A part, and where its result goes.
type Order = (u64, Sender<Option<Words>>);

struct Replay {
    /// A forked process inherits this record, but not the thread.
    process: u32,
    site: u128,
    orders: Sender<Order>,
}

thread_local! {
    static LATEST: RefCell<Option<Replay>> = const { RefCell::new(None) };
}

/// The result of a task, which depends on nothing else. It uses one thread.
///
/// The first task of a job also repeats the job's start; later ones on the same thread do not.
pub fn perform(task: &[u8]) -> Result<Vec<u8>> {
    let task = format::read_task(task)?;
    let is_current =
        |replay: &Replay| replay.process == std::process::id() && replay.site == task.site;
    let kept = LATEST.take().filter(is_current);
    let (words, replay) = match kept.and_then(|replay| replay.ask(task.part)) {
        Some(answered) => answered,
        None => Replay::new(&task)?.ask(task.part).ok_or_else(|| {
            Error::no_answer("this worker does not get to the task's place in the job; install one release everywhere")
        })?,
    };
    LATEST.set(Some(replay));
    Ok(format::result(task.site, task.part, &words))
}

impl Replay {
    fn new(task: &Task) -> Result<Self> {
        let (call, (orders, inbox)) = (format::read_call(&task.call)?, mpsc::channel());
        let inbox = Mutex::new(inbox);
        let role = Role::Worker(
            task.site,
            Arc::new(move |solve: Solve<'_>| {
                serve(&inbox.lock().unwrap_or_else(PoisonError::into_inner), solve)
            }),
        );
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .stack_size(STACK_BYTES)
            .panic_handler(drop);
        let pool = (pool.build()).map_err(|error| {
            Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}"))
        })?;
        pool.spawn(move || {
            drop(call.run(Options::new().with_control(Control::new().with_role(Some(role)))))
        });
        Ok(Self { process: std::process::id(), site: task.site, orders })
    }

    /// `None` if the replay has ended, or fails at this part.
    fn ask(self, part: u64) -> Option<(Words, Self)> {
        let (sender, receiver) = mpsc::channel();
        self.orders.send((part, sender)).ok()?;
        Some((receiver.recv().ok()??, self))
    }
}

fn serve(inbox: &Receiver<Order>, solve: Solve<'_>) {
    while let Ok((part, result)) = inbox.recv_timeout(IDLE) {
        let _ = result.send(solve(part));
    }
}
