//! Writing a file so that no failure or Ctrl-C leaves half of it.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{Result, files};
use crate::Error;

/// More symbolic links in a row than any system follows are a loop.
const MOST_LINKS: usize = 64;

/// The path, and each path that it leads to through symbolic links.
fn chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(files::folder(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

/// Whether the path is `-` or one of the system's names for standard output.
pub(crate) fn is_standard_output(path: &Path) -> bool {
    let names = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    path == "-" || chain(path).any(|step| names.iter().any(|name| step == Path::new(name)))
}

/// Writes the file that `path` leads to.
pub(crate) fn save(path: &Path, contents: &[u8]) -> Result {
    write(path, contents)
        .map_err(|error| Error::bad_input(format!("cannot write {}: {error}", path.display())))
}

fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        other => Some(other?),
    };
    if let Some(existing) = &existing {
        if existing.is_file() && existing.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        // Renaming would pass over the file's own permissions.
        let mut file = File::options().write(true).open(path)?;
        // A device or a pipe cannot be replaced.
        if !existing.is_file() {
            return file.write_all(contents);
        }
    }
    let target = chain(path).last().unwrap_or_default();
    let draft =
        tempfile::Builder::new().make_in(files::folder(&target), |name| File::create_new(name));
    let mut draft = match draft {
        // The file may be written though its folder may not.
        Err(error) if existing.is_some() && error.kind() == ErrorKind::PermissionDenied => {
            return fs::write(path, contents);
        }
        other => other?,
    };
    draft.write_all(contents)?;
    if let Some(existing) = existing {
        // Replacing one name would leave the others with the old picture. The draft has shown that there is room.
        if has_other_names(&existing) {
            drop(draft);
            return fs::write(path, contents);
        }
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}
