//! Opening and saving files.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::failure::Failure;

/// A path as messages show it.
pub(crate) fn display_name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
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

pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Failure {
    Failure::bad_input(format!("cannot read {}: {cause}", display_name(path)))
}

fn folder(path: &Path) -> &Path {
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

/// Replaces the file at `path` in one step, so that no failure or Ctrl-C leaves half of it.
pub(crate) fn save(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    let replace = || {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        // A device or a pipe cannot be replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(path, contents);
        }
        let mut draft =
            tempfile::Builder::new().make_in(folder(&target), |name| File::create_new(name))?;
        draft.write_all(contents)?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    };
    replace()
        .map_err(|error| Failure::bad_input(format!("cannot write {}: {error}", path.display())))
}
