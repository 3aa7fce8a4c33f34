//! The library's errors and messages, in Python's terms.

use implicitize::{Error, ErrorKind, respell};
use pyo3::prelude::*;

use crate::answers::Part;

/// A message with the library's options as keywords.
pub(crate) fn spelt(message: &str) -> String {
    let keyword = |name: &str, value: Option<&str>| match value {
        Some(value) => format!("{name}=\"{value}\""),
        None => format!("`{name}=`"),
    };
    respell(message, keyword, |name| format!("`implicitize.{name}`"))
}

/// The exception of the error's kind.
pub(crate) fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::NoAnswer => "NoAnswer",
        ErrorKind::BadInput => "BadInput",
        ErrorKind::Limit => "Limit",
        _ => "Error",
    };
    let found: Vec<_> = error.found().iter().map(Part::of_equations).collect();
    let make = || {
        py.import("implicitize._errors")?.getattr(class)?.call1((spelt(&error.to_string()), found))
    };
    make().map_or_else(|failure| failure, PyErr::from_value)
}
