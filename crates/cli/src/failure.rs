//! Why a command ends without its answer, and the exit code for it.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use implicitize_algebra::ErrorKind;
use implicitize_model as model;

#[derive(Debug)]
pub(crate) enum Failure {
    Error {
        kind: ErrorKind,
        message: String,
    },
    /// Whoever read the output has stopped reading, which is no error.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::Error { kind, message: message.to_string() }
    }

    /// Bad input or usage.
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self::new(ErrorKind::BadInput, message)
    }

    /// Puts a file's name, a patch's number or the like before the message.
    pub(crate) fn within(self, place: impl Display) -> Self {
        match self {
            Self::Error { kind, message } => Self::new(kind, format!("{place}: {message}")),
            closed => closed,
        }
    }

    /// Puts something to try after the message.
    pub(crate) fn advising(self, advice: &str) -> Self {
        match self {
            Self::Error { kind, message } => Self::new(kind, format!("{message}; {advice}")),
            closed => closed,
        }
    }

    /// A failure to write to standard output.
    pub(crate) fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::bad_input(format!("cannot write the output: {error}")),
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        let Self::Error { kind, message } = self else { return ExitCode::SUCCESS };
        tell("error", &message);
        ExitCode::from(match kind {
            ErrorKind::NoAnswer => 1,
            ErrorKind::Limit => 3,
            _ => 2,
        })
    }
}

/// Writes to standard error. Text from a file cannot steer the terminal, and a closed stream is ignored.
pub(crate) fn tell(label: &str, message: &str) {
    let message = message.replace(|c: char| c.is_control() && c != '\n', "?");
    let _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}

impl From<model::Error> for Failure {
    fn from(error: model::Error) -> Self {
        let advice = match error {
            model::Error::Transcendental { .. } => "; --approximate fits one",
            model::Error::IrrationalNumber { .. } => "; use a named constant or --approximate",
            model::Error::IrrationalFunction { .. } => {
                "; change the parameter or use --approximate"
            }
            model::Error::UnclearParameters { .. } => "; name them with --parameters",
            _ => "",
        };
        Self::new(error.kind(), format!("{error}{advice}"))
    }
}

impl From<implicitize_predicates::Error> for Failure {
    fn from(error: implicitize_predicates::Error) -> Self {
        let advice = match &error {
            implicitize_predicates::Error::UnsetConstants(names) => {
                format!("; try --set {}=1", names.join("=1,"))
            }
            _ => String::new(),
        };
        Self::new(error.kind(), format!("{error}{advice}"))
    }
}

/// Lets `?` turn library errors, which all have a `kind`, into failures.
macro_rules! from_library_errors {
    ($($error:ty,)*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::new(error.kind(), error)
            }
        }
    )*};
}

from_library_errors! {
    implicitize_algebra::Stop,

    implicitize_chow::EliminationError,
    implicitize_model::PointError,
    implicitize_polytope::Error,

    implicitize_interp::Error,
    implicitize_interp::InterpolationError,

    implicitize_model::NumberError,

    implicitize_chow::VarietyError,
    implicitize_syzygy::Error,
}
