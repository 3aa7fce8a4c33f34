//! What every command works with: the general options, the output streams and the progress bar.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, PoisonError};

use implicitize_algebra::{Control, ErrorKind};
use itertools::Itertools;
use rayon::prelude::*;

use crate::arguments::Global;
use crate::failure::{Failure, tell};
use crate::progress::Bar;

pub(crate) struct Context {
    global: Global,
    output: Mutex<BufWriter<Stdout>>,
    notes: Mutex<HashSet<String>>,
    bar: Option<Arc<Bar>>,
}

impl Context {
    /// Without `--threads`, no thread starts until a computation asks for one.
    pub(crate) fn new(global: Global) -> Result<Self, Failure> {
        if let Some(threads) = global.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.use_current_thread().build_global().map_err(|error| {
                Failure::new(ErrorKind::Limit, format!("cannot start {threads} threads: {error}"))
            })?;
        }
        let bar = (!global.quiet && io::stderr().is_terminal()).then(|| Arc::new(Bar::new()));
        let output = Mutex::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        Ok(Self { global, output, notes: Mutex::default(), bar })
    }

    /// Whether `--json` was given.
    pub(crate) fn wants_json(&self) -> bool {
        self.global.json
    }

    /// The choice that `--method` names; `None` without the flag or for `auto`.
    pub(crate) fn method<T>(
        &self,
        choices: impl IntoIterator<Item = (&'static str, T)>,
    ) -> Result<Option<T>, Failure> {
        let Some(wanted) = self.global.method.as_deref().filter(|&name| name != "auto") else {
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
        Err(Failure::bad_input(format!("no method `{wanted}` here; choose from {names}")))
    }

    /// The seed and memory limit, with progress shown on a terminal.
    pub(crate) fn control(&self) -> Control {
        match self.bar.clone() {
            Some(bar) => self.silent_control().with_progress(move |step| bar.show(step)),
            None => self.silent_control(),
        }
    }

    fn silent_control(&self) -> Control {
        Control::new().with_seed(self.global.seed).with_max_memory(self.global.max_memory)
    }

    /// Runs `solve` on all `jobs` in parallel and hands the results to `finish` in order, up to
    /// the first failure. The bar counts jobs under the name `stage`, or follows a single job.
    pub(crate) fn for_each_in_order<J: Sync, R: Send>(
        &self,
        stage: &'static str,
        jobs: &[J],
        solve: impl Fn(&J, &Control) -> Result<R, Failure> + Sync,
        mut finish: impl FnMut(&J, R) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        if let [job] = jobs {
            return finish(job, solve(job, &self.control())?);
        }
        let (outer, inner) = (self.control(), self.silent_control());
        let batch_size = 16 * rayon::current_num_threads();
        for (number, batch) in jobs.chunks(batch_size).enumerate() {
            outer.report(stage, (number * batch_size) as u64, Some(jobs.len() as u64))?;
            let results: Vec<_> =
                batch.par_iter().with_max_len(1).map(|job| solve(job, &inner)).collect();
            batch.iter().zip(results).try_for_each(|(job, result)| finish(job, result?))?;
            self.flush()?;
        }
        Ok(())
    }

    /// Writes one line of the answer. A `serde_json::Value` prints as one line.
    pub(crate) fn print(&self, line: impl Display) -> Result<(), Failure> {
        self.write(|output| writeln!(output, "{line}"))
    }

    /// Lends the buffered standard output to `write`.
    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.clear_bar();
        write(&mut self.output.lock().unwrap_or_else(PoisonError::into_inner))
            .map_err(Failure::writing)
    }

    pub(crate) fn flush(&self) -> Result<(), Failure> {
        self.write(Write::flush)
    }

    /// Writes a note to standard error, once however often it is given.
    pub(crate) fn note(&self, note: impl Display) {
        let note = note.to_string();
        let mut notes = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.global.quiet && notes.insert(note.clone()) {
            self.clear_bar();
            tell("note", &note);
        }
    }

    fn clear_bar(&self) {
        if let Some(bar) = &self.bar {
            bar.clear();
        }
    }
}
