//! Opening files.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;

use super::Result;
use crate::{Error, Input};

/// A path as messages show it.
pub(crate) fn display_name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == "-" {
        return Ok(Box::new(io::stdin()));
    } else if path.is_dir() {
        return Err(unreadable(path, "it is a folder"));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let advice = near_miss(path).map(|name| format!("; did you mean {name}?"));
            Err(unreadable(path, format!("no such file{}", advice.unwrap_or_default())))
        }
        Err(error) => Err(unreadable(path, error)),
    }
}

fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::bad_input(format!("cannot read {}: {cause}", display_name(path)))
}

pub(crate) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

/// The file in the same folder whose name is most like that of `path`, if any is close.
fn near_miss(path: &Path) -> Option<String> {
    let wanted = path.file_name()?.to_str()?.to_lowercase();
    let names = fs::read_dir(folder(path)).ok()?.take(10_000);
    let names = names.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let scored =
        names.map(|name| (strsim::damerau_levenshtein(&wanted, &name.to_lowercase()), name));
    let (_, name) = scored.filter(|(distance, _)| *distance <= 2).min()?;
    Some(display_name(&path.with_file_name(name)))
}

/// A file as the library's input. One that cannot be read twice, such as a pipe, is read into memory.
pub(crate) fn input(path: &Path) -> Result<Input> {
    let (file, name) = (open(path)?, display_name(path));
    if path == "-" || !path.is_file() {
        return Ok(Input::read(file).map_err(|error| error.within(&name))?.named(name));
    }
    let path = path.to_owned();
    Ok(Input::stream(move || File::open(&path)).named(name))
}

/// As [`input`], but a pipe of any length is copied to a temporary file.
pub(crate) fn table(path: &Path) -> Result<Input> {
    if path != "-" && path.is_file() {
        return input(path);
    }
    let mut source = open(path)?;
    let copy =
        tempfile::tempfile().and_then(|mut file| io::copy(&mut source, &mut file).map(|_| file));
    let copy = copy
        .map_err(|error| unreadable(path, format!("no temporary copy could be made: {error}")))?;
    Ok(Input::stream(move || (&copy).rewind().and_then(|()| copy.try_clone()))
        .named(display_name(path)))
}
