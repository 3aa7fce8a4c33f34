//! A call runs on other threads, while the caller's waits without the interpreter's lock and sees to
//! everything that needs Python: Ctrl-C, progress, and tasks for an executor.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use implicitize::tasks::Executor;
use implicitize::{Control, Error, ErrorKind, Options, Progress};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::exception;
use crate::pools::Pool;

/// How long Ctrl-C or a step of progress may go unseen.
const POLL: Duration = Duration::from_millis(25);

/// The keywords of a call: the Python class `Settings`.
#[derive(FromPyObject)]
pub(crate) struct Settings {
    /// The library's options, as text.
    pub(crate) options: Vec<(String, String)>,
    threads: Option<usize>,
    progress: Option<Py<PyAny>>,
    /// What takes a task and its [`Ticket`], and the number of workers behind it.
    executor: Option<(Py<PyAny>, usize)>,
}

/// Where the result of one task goes.
#[pyclass(frozen)]
pub(crate) struct Ticket(Mutex<Option<Sender<Vec<u8>>>>);

#[pymethods]
impl Ticket {
    /// Hands the result over. Bytes that are no result say that the task is lost.
    fn deliver(&self, result: &[u8]) {
        if let Some(sender) = self.0.lock().unwrap_or_else(PoisonError::into_inner).take() {
            let _ = sender.send(result.to_vec());
        }
    }
}

enum Event<T> {
    Task(Vec<u8>, Ticket),
    Done(Result<T, Error>),
}

struct Relay<T> {
    events: Sender<Event<T>>,
    workers: usize,
}

impl<T: Send> Executor for Relay<T> {
    fn workers(&self) -> usize {
        self.workers
    }

    fn submit(&self, task: Vec<u8>, result: Sender<Vec<u8>>) {
        let _ = self.events.send(Event::Task(task, Ticket(Mutex::new(Some(result)))));
    }
}

/// A job's cancellation flag, and its latest step.
pub(crate) struct Watch {
    control: Control,
    step: Arc<Mutex<Option<Progress>>>,
}

impl Watch {
    pub(crate) fn new(settings: &Settings) -> Self {
        let step = Arc::new(Mutex::new(None));
        let (mut control, latest) = (Control::new(), step.clone());
        if settings.progress.is_some() {
            control = control.with_progress(move |step| {
                *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(step)
            });
        }
        Self { control, step }
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.control.checkpoint().is_err()
    }

    /// Options that hold this watch and nothing else.
    pub(crate) fn options(&self) -> Options {
        Options::new().with_control(self.control.clone())
    }

    /// The result of `job`. An exception on the way, such as Ctrl-C, cancels it and does not wait.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        settings: &Settings,
        job: impl FnOnce(Option<Arc<dyn Executor>>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let pool = Pool::take(settings.threads).map_err(|error| exception(py, &error))?;
        let (events, mut inbox) = mpsc::channel();
        let executor = (settings.executor.as_ref()).map(|&(_, workers)| {
            Arc::new(Relay { events: events.clone(), workers }) as Arc<dyn Executor>
        });
        pool.threads.spawn(move || {
            let fault = |_| {
                Err(Error::new(ErrorKind::Cancelled, "an internal fault; please report this input"))
            };
            let _ = events.send(Event::Done(
                catch_unwind(AssertUnwindSafe(|| job(executor))).unwrap_or_else(fault),
            ));
        });
        let mut wait = || loop {
            let inbox = &mut inbox;
            let event = py.detach(move || inbox.recv_timeout(POLL));
            py.check_signals()?;
            self.report(py, settings)?;
            match (event, &settings.executor) {
                (Ok(Event::Done(result)), _) => return PyResult::Ok(result),
                (Ok(Event::Task(task, ticket)), Some((submit, _))) => {
                    submit.call1(py, (PyBytes::new(py, &task), ticket))?;
                }
                _ => {}
            }
        };
        let result = wait().inspect_err(|_| self.control.cancel())?;
        pool.give_back();
        result.map_err(|error| exception(py, &error))
    }

    fn report(&self, py: Python<'_>, settings: &Settings) -> PyResult<()> {
        let step = self.step.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let (Some(step), Some(progress)) = (step, &settings.progress) {
            progress.call1(py, (step.stage, step.done, step.total))?;
        }
        Ok(())
    }
}

impl Settings {
    /// The options, around those of a [`Watch`].
    pub(crate) fn options(&self, py: Python<'_>, watch: &Watch) -> PyResult<Options> {
        let all =
            self.options.iter().try_fold(watch.options(), |all, (name, text)| all.with(name, text));
        all.map_err(|error| exception(py, &error))
    }

    /// Runs a call that needs only its options.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let watch = Watch::new(self);
        let options = self.options(py, &watch)?;
        watch.run(py, self, move |_| job(&options))
    }
}
