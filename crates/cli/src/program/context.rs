//! What every command works with: the general options, the output streams and the progress bar.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::flags::Global;
use super::progress::{Bar, PATIENCE};
use super::{Result, messages};
use crate::{Answer, Control, Equations, Error, ErrorKind, Options};

/// Answers that follow one another faster than the eye are written together.
const FLUSH_INTERVAL: Duration = Duration::from_millis(50);

/// Standard error, which the notes share with the progress bar.
struct Aside {
    is_quiet: bool,
    notes: Mutex<HashSet<String>>,
    bar: Option<Bar>,
}

impl Aside {
    fn note(&self, note: &str) {
        let mut notes = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.is_quiet && !notes.contains(note) {
            notes.insert(note.to_owned());
            self.clear_bar();
            messages::tell("note", note);
        }
    }

    fn clear_bar(&self) {
        if let Some(bar) = &self.bar {
            bar.clear();
        }
    }
}

/// Equations that are final before the answer is. Once a job has proved slow they are printed at once,
/// so that none is lost if it is killed.
struct Preview {
    started: Instant,
    /// The lines not yet printed, and the count of the others.
    lines: Mutex<(Vec<String>, usize)>,
    aside: Arc<Aside>,
    control: Control,
}

impl Preview {
    fn print_if_slow(&self) {
        if self.started.elapsed() < PATIENCE {
            return;
        }
        let (waiting, printed) = &mut *self.lines.lock().unwrap_or_else(PoisonError::into_inner);
        if waiting.is_empty() {
            return;
        }
        self.aside.clear_bar();
        match io::stdout().write_all((waiting.join("\n") + "\n").as_bytes()) {
            Ok(()) => *printed += std::mem::take(waiting).len(),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.control.cancel(),
            // The answer's own printing meets the same fault, and reports it.
            Err(_) => {}
        }
    }
}

pub(crate) struct Context {
    global: Global,
    output: Mutex<BufWriter<Stdout>>,
    aside: Arc<Aside>,
}

impl Context {
    /// Without `--threads`, no thread starts until a computation asks for one.
    pub(crate) fn new(global: Global) -> Result<Self> {
        if let Some(threads) = global.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.use_current_thread().build_global().map_err(|error| {
                Error::new(ErrorKind::Limit, format!("cannot start {threads} threads: {error}"))
            })?;
        }
        let bar = (!global.quiet && io::stderr().is_terminal()).then(Bar::new);
        let aside = Arc::new(Aside { is_quiet: global.quiet, notes: Mutex::default(), bar });
        let output = Mutex::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        Ok(Self { global, output, aside })
    }

    /// Whether `--json` was given.
    pub(crate) fn wants_json(&self) -> bool {
        self.global.json
    }

    /// The general options, with notes and progress going to standard error.
    pub(crate) fn options(&self) -> Options {
        let (for_notes, for_progress) = (self.aside.clone(), self.aside.clone());
        let control = self.global.control();
        let control = match self.aside.bar {
            Some(_) => control
                .with_progress(move |step| for_progress.bar.iter().for_each(|bar| bar.show(step))),
            None => control,
        };
        let mut options = Options::new().with_control(control);
        options.method.clone_from(&self.global.method);
        options.with_listener(move |note| for_notes.note(note))
    }

    /// Prints an answer as text or JSON, after its notes.
    pub(crate) fn answer(&self, answer: &impl Answer) -> Result {
        self.note_all(answer.notes());
        if self.wants_json() { self.print(answer.to_json()) } else { self.print(answer) }
    }

    /// Prints answers as they come, as the library prints their list.
    pub(crate) fn sink<A: Answer>(&self) -> impl FnMut(A) -> Result {
        let (mut before, mut flushed) = (None, Instant::now());
        move |answer| {
            let own = answer.is_paragraph();
            if before.replace(own).is_some_and(|before| before || own) && !self.wants_json() {
                self.print("")?;
            }
            self.answer(&answer)?;
            if flushed.elapsed() > FLUSH_INTERVAL {
                flushed = Instant::now();
                self.flush()?;
            }
            Ok(())
        }
    }

    /// Options that print a long search's equations as they come, and the sink for the rest of its answer.
    pub(crate) fn preview(
        &self,
        mut options: Options,
    ) -> (Options, impl FnMut(Equations) -> Result) {
        let (aside, control) = (self.aside.clone(), options.control.clone());
        let preview =
            Arc::new(Preview { started: Instant::now(), lines: Mutex::default(), aside, control });
        if !self.wants_json() {
            let (for_lines, for_progress) = (preview.clone(), preview.clone());
            options.control = options.control.with_progress(move |step| {
                for_progress.print_if_slow();
                for_progress.aside.bar.iter().for_each(|bar| bar.show(step));
            });
            options = options.with_preview(move |line| {
                for_lines
                    .lines
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .0
                    .push(line.to_owned());
            });
        }
        let mut whole = self.sink();
        let sink = move |answer: Equations| {
            let (_, printed) =
                std::mem::take(&mut *preview.lines.lock().unwrap_or_else(PoisonError::into_inner));
            if self.wants_json()
                || printed == 0 && (!answer.equations.is_empty() || answer.patch.is_some())
            {
                return whole(answer);
            }
            self.note_all(answer.notes());
            answer.lines().iter().skip(printed).try_for_each(|line| self.print(line))
        };
        (options, sink)
    }

    /// Writes one line of the answer.
    pub(crate) fn print(&self, line: impl Display) -> Result {
        self.write(|output| writeln!(output, "{line}"))
    }

    /// Lends the buffered standard output to `write`. A closed pipe cancels the command.
    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> Result {
        self.aside.clear_bar();
        let mut output = self.output.lock().unwrap_or_else(PoisonError::into_inner);
        write(&mut output).map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Error::new(ErrorKind::Cancelled, error),
            _ => Error::bad_input(format!("cannot write the output: {error}")),
        })
    }

    pub(crate) fn flush(&self) -> Result {
        self.write(Write::flush)
    }

    /// Writes a note to standard error, once however often it is given.
    pub(crate) fn note(&self, note: &str) {
        self.aside.note(note);
    }

    pub(crate) fn note_all(&self, notes: &[String]) {
        notes.iter().for_each(|note| self.note(note));
    }
}
