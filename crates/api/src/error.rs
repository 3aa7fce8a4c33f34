//! The one error of every call.

use std::fmt::{self, Display};
use std::sync::Arc;

use implicitize_algebra::ErrorKind;
use implicitize_model as model;
use implicitize_predicates as predicates;

use crate::Equations;

type Cause = dyn std::error::Error + Send + Sync;

/// Why a call has no answer. The message names the cause, the place, and often something to try.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    cause: Option<Arc<Cause>>,
    found: Vec<Equations>,
}

impl Error {
    /// An error of the caller's own, such as one that ends a stream of answers.
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), cause: None, found: Vec::new() }
    }

    /// An error of the kind [`ErrorKind::BadInput`].
    pub fn bad_input(message: impl Display) -> Self {
        Self::new(ErrorKind::BadInput, message)
    }

    pub(crate) fn no_answer(message: impl Display) -> Self {
        Self::new(ErrorKind::NoAnswer, message)
    }

    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The error of one of the [`parts`](crate::parts) behind this one, if it is of type `E`.
    pub fn cause<E: std::error::Error + 'static>(&self) -> Option<&E> {
        self.cause.as_deref()?.downcast_ref()
    }

    /// What [`equation`](crate::equation()) had found when it stopped: a search's equations so far, or those of earlier patches.
    pub fn found(&self) -> &[Equations] {
        &self.found
    }

    pub(crate) fn after(self, found: Vec<Equations>) -> Self {
        Self { found, ..self }
    }

    /// Puts a file's name, a patch's number or the like before the message.
    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Puts something to try after the message.
    pub(crate) fn advising(self, advice: impl Display) -> Self {
        Self { message: format!("{}; {advice}", self.message), ..self }
    }

    fn of(kind: ErrorKind, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        let message = cause.to_string();
        Self { cause: Some(Arc::new(cause)), ..Self::new(kind, message) }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<model::Error> for Error {
    fn from(error: model::Error) -> Self {
        let advice = match error {
            model::Error::Transcendental { .. } => Some("the option `approximate` fits one"),
            model::Error::IrrationalNumber { .. } => {
                Some("use a named constant or the option `approximate`")
            }
            model::Error::IrrationalFunction { .. } => {
                Some("change the parameter or use the option `approximate`")
            }
            model::Error::UnclearParameters { .. } => {
                Some("name them with the option `parameters`")
            }
            _ => None,
        };
        advice.into_iter().fold(Self::of(error.kind(), error), Self::advising)
    }
}

impl From<predicates::Error> for Error {
    fn from(error: predicates::Error) -> Self {
        let advice = match &error {
            predicates::Error::UnsetConstants(names) => {
                Some(format!("try the option `set {}=1`", names.join("=1,")))
            }
            _ => None,
        };
        advice.into_iter().fold(Self::of(error.kind(), error), Self::advising)
    }
}

impl From<implicitize_plot::Error> for Error {
    fn from(error: implicitize_plot::Error) -> Self {
        match error {
            implicitize_plot::Error::Query(error) => error.into(),
            _ => Self::of(error.kind(), error),
        }
    }
}

/// Lets `?` take the errors of the parts, which all have a `kind`.
macro_rules! from_parts {
    ($($error:ty,)*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self::of(error.kind(), error)
            }
        }
    )*};
}

from_parts! {
    implicitize_algebra::Stop,
    implicitize_algebraic::Error,
    implicitize_chow::EliminationError,
    implicitize_chow::VarietyError,
    implicitize_interp::Error,
    implicitize_interp::InterpolationError,
    implicitize_model::NumberError,
    implicitize_model::PointError,
    implicitize_polytope::Error,
    implicitize_solid::Error,
    implicitize_syzygy::Error,
}

#[cfg(feature = "step")]
from_parts!(implicitize_step::Error,);
