//! One big job on many machines: its primes and blocks as pure tasks that serialise.
//!
//! A [`Call`] run on an [`Executor`] hands it tasks as bytes. Any process turns a task into its
//! result with [`perform`]. The answer is the one that the caller would find alone, and its final
//! check runs at the caller, who also does any task whose result is lost or damaged.
//!
//! ```
//! # use implicitize_api as implicitize;
//! use std::sync::{Arc, mpsc};
//!
//! use implicitize::Options;
//! use implicitize::tasks::{Call, Executor, perform};
//!
//! struct Threads;
//!
//! impl Executor for Threads {
//!     fn workers(&self) -> usize {
//!         2
//!     }
//!
//!     fn submit(&self, task: Vec<u8>, result: mpsc::Sender<Vec<u8>>) {
//!         std::thread::spawn(move || perform(&task).map(|bytes| result.send(bytes)));
//!     }
//! }
//!
//! let call = Call::new("equation", ["x = 1234567 t^2 + t, y = 7654321 t^3"]).with("prove", "true");
//! let alone = call.run(Options::new())?;
//! assert_eq!(call.run_on(Arc::new(Threads), Options::new())?.to_string(), alone.to_string());
//! # Ok::<(), implicitize::Error>(())
//! ```

mod caller;
mod format;
mod worker;

use std::sync::Arc;

use implicitize_algebra::modular::sharing::Role;

pub use self::caller::Executor;
use self::caller::Link;
pub use self::format::VERSION;
pub use self::worker::perform;
use crate::{Answers, Equations, Error, Input, Options, Result};

/// A call that gives equations, held as data so that it can travel.
#[derive(Clone, Debug)]
pub struct Call {
    command: String,
    inputs: Vec<Input>,
    settings: Vec<(String, String)>,
}

impl Call {
    /// A call of `equation`, `chow`, `resultant`, `discriminant`, `eliminate` or `envelope`.
    pub fn new(command: &str, inputs: impl IntoIterator<Item = impl Into<Input>>) -> Self {
        let inputs = inputs.into_iter().map(Into::into).collect();
        Self { command: command.to_owned(), inputs, settings: Vec::new() }
    }

    /// Sets an option, as [`Options::with`] does.
    pub fn with(mut self, name: &str, text: &str) -> Self {
        self.settings.push((name.to_owned(), text.to_owned()));
        self
    }

    /// Runs the call here. `local` holds what does not travel: a listener, progress and cancellation.
    pub fn run(&self, local: Options) -> Result<Answers<Equations>> {
        let options =
            &self.settings.iter().try_fold(local, |all, (name, text)| all.with(name, text))?;
        let one = |answer| Answers::new(vec![answer]);
        match (self.command.as_str(), &self.inputs[..]) {
            ("equation", [input]) => crate::equation(input, options),
            ("chow", [input]) => crate::chow(input, options),
            ("resultant", inputs) => crate::resultant(inputs, options).map(one),
            ("discriminant", [input]) => crate::discriminant(input, options).map(one),
            ("eliminate", inputs) => crate::eliminate(inputs, options).map(one),
            ("envelope", [input]) => crate::envelope(input, options).map(one),
            (command, inputs) => Err(Error::bad_input(format!(
                "there is no call `{command}` of {} inputs that gives equations",
                inputs.len()
            ))),
        }
    }

    /// [`run`](Self::run), with the tasks going to `executor`. The patches of a file stay here.
    pub fn run_on(
        &self,
        executor: Arc<dyn Executor>,
        mut local: Options,
    ) -> Result<Answers<Equations>> {
        local.refuse(
            &local.given().collect::<Vec<_>>(),
            "to be set on the call, so that it travels",
        )?;
        let control = &local.control;
        let (seed, memory) = (control.seed().to_string(), control.max_memory().to_string());
        let mut call =
            Self::new(&self.command, &self.inputs).with("seed", &seed).with("max_memory", &memory);
        call.settings.extend_from_slice(&self.settings);
        let link = Arc::new(Link::new(format::call(&call)?, executor));
        local.control = local.control.with_role(Some(Role::Caller(link.clone())));
        let answers = call.run(local)?.into_iter();
        let notes = link.notes();
        Ok(Answers::new(
            answers.map(|answer| notes.iter().fold(answer, Equations::with_note)).collect(),
        ))
    }
}
