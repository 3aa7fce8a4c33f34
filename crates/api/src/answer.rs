//! What all answers have in common, and the list of one for each patch.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::{Certainty, Integer};
use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::{Error, Result};

/// The result of a call. It prints as the program's plain output, and serialises as its JSON.
pub trait Answer: Display + Serialize {
    /// How far it can be trusted: the weakest of its steps.
    fn certainty(&self) -> Certainty;

    /// How the input was read and what a reader of the answer should know, one sentence each.
    fn notes(&self) -> &[String];

    /// The program's JSON output: one object a line.
    fn to_json(&self) -> String {
        /// Most answers to a query then never move.
        const USUAL_BYTES: usize = 512;
        let mut bytes = Vec::with_capacity(USUAL_BYTES);
        let written = serde_json::to_writer(&mut bytes, self).ok();
        written.and_then(|()| String::from_utf8(bytes).ok()).unwrap_or_default()
    }

    /// The plain text as one line of a batch.
    fn to_line(&self) -> String {
        self.to_string().replace('\n', "; ")
    }

    /// Whether a blank line sets it off from the answers for other patches.
    fn is_paragraph(&self) -> bool {
        false
    }
}

/// Implements `Serialize` by a method `json`, which gives a [`Value`].
macro_rules! serialize_by_json {
    ($answer:ty) => {
        impl serde::Serialize for $answer {
            fn serialize<S: serde::Serializer>(
                &self,
                serializer: S,
            ) -> std::result::Result<S::Ok, S::Error> {
                self.json().serialize(serializer)
            }
        }
    };
}
pub(crate) use serialize_by_json;

/// An integer of any length as a JSON number.
pub(crate) fn integer(value: &Integer) -> Value {
    value.to_string().parse().map_or(Value::Null, Value::Number)
}

/// Takes the answers of a call one by one. Its error ends the call.
pub(crate) type Sink<'a, A> = &'a mut dyn FnMut(A) -> Result<()>;

/// One answer for a formula, or one for each patch of a file. It derefs to a slice.
///
/// It serialises as its one answer, or else as a list.
#[derive(Clone, Debug)]
pub struct Answers<A> {
    each: Vec<A>,
    notes: Vec<String>,
}

impl<A: Answer> Answers<A> {
    pub(crate) fn new(each: Vec<A>) -> Self {
        Self { notes: each.iter().flat_map(A::notes).unique().cloned().collect(), each }
    }

    pub(crate) fn collect(call: impl FnOnce(Sink<'_, A>) -> Result<()>) -> Result<Self> {
        Self::collect_with(call, |error, _| error)
    }

    /// If `call` fails, `keep` gets its error and the answers so far.
    pub(crate) fn collect_with(
        call: impl FnOnce(Sink<'_, A>) -> Result<()>,
        keep: impl FnOnce(Error, Vec<A>) -> Error,
    ) -> Result<Self> {
        let mut each = Vec::new();
        let outcome = call(&mut |answer| {
            each.push(answer);
            Ok(())
        });
        match outcome {
            Ok(()) => Ok(Self::new(each)),
            Err(error) => Err(keep(error, each)),
        }
    }
}

impl<A> Deref for Answers<A> {
    type Target = [A];

    fn deref(&self) -> &[A] {
        &self.each
    }
}

impl<A> IntoIterator for Answers<A> {
    type Item = A;
    type IntoIter = std::vec::IntoIter<A>;

    fn into_iter(self) -> Self::IntoIter {
        self.each.into_iter()
    }
}

impl<A: Answer> Display for Answers<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first().map_or(Ok(()), |first| first.fmt(f))?;
        self.iter().tuple_windows().try_for_each(|(before, answer)| {
            let gap = if before.is_paragraph() || answer.is_paragraph() { "\n\n" } else { "\n" };
            write!(f, "{gap}{answer}")
        })
    }
}

impl<A: Answer> Serialize for Answers<A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match &self[..] {
            [only] => only.serialize(serializer),
            all => serializer.collect_seq(all),
        }
    }
}

impl<A: Answer> Answer for Answers<A> {
    fn certainty(&self) -> Certainty {
        self.iter().map(A::certainty).fold(Certainty::Proved, Certainty::max)
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn to_json(&self) -> String {
        self.iter().map(A::to_json).join("\n")
    }
}
