//! How far an answer can be trusted, and why there may be none.

use std::fmt;

/// How far an answer can be trusted. Ordered from the strongest claim, so `max` combines two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// Exact, and checked by a deterministic argument.
    Proved,
    /// Exact, and checked by a random test that a wrong answer passes with probability under 2^-100.
    Probable,
    /// Computed in floating point.
    Approximate,
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Proved => "proved",
            Self::Probable => "probable",
            Self::Approximate => "approximate",
        })
    }
}

/// The class of a failure; every error type in the workspace has a `kind` method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is valid but has no answer.
    NoAnswer,
    /// The input is malformed.
    BadInput,
    /// The job is past a limit on size, degree or memory.
    Limit,
    /// The caller cancelled the job.
    Cancelled,
}
