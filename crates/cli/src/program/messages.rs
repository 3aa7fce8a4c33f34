//! Notes and errors on standard error.

use std::io::{self, Write};

use crate::respell;

/// Writes a message, with the library's options as flags. Text from a file cannot steer the
/// terminal, and a closed stream is ignored.
pub(crate) fn tell(label: &str, message: &str) {
    let flag = |name: &str, value: Option<&str>| {
        let value = value.map(|value| format!(" {value}")).unwrap_or_default();
        format!("--{}{value}", name.replace('_', "-"))
    };
    let message = respell(message, flag, |name| format!("`implicitize {name}`"));
    let message = message.replace(|c: char| c.is_control() && c != '\n', "?");
    let _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}
