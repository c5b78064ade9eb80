//! The temporary files of an output folder.
//!
//! A temporary file is locked for as long as it is in use. The system releases the lock when a
//! process dies, so a file without a lock was left behind by a run that was killed.

use std::{
    ffi::OsString,
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::Path,
};

use serde::Serialize;
use tempfile::NamedTempFile;

/// Creates and locks a file in `folder` whose name starts with `name`. It is deleted when dropped.
pub(super) fn create(folder: &Path, name: &str) -> io::Result<NamedTempFile> {
    // By default only the owner could read the file, whatever the umask.
    let file = tempfile::Builder::new()
        .prefix(&format!("{name}."))
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))?;
    file.as_file().lock()?;
    Ok(file)
}

/// Creates a file in `folder` that has `value` as a line of JSON, and syncs it.
pub(super) fn create_json(folder: &Path, value: &impl Serialize) -> io::Result<NamedTempFile> {
    let file = create(folder, "json")?;
    file.as_file().write_all((serde_json::to_string(value)? + "\n").as_bytes())?;
    file.as_file().sync_all()?;
    Ok(file)
}

/// Gives `file` its final name atomically.
pub(super) fn persist(file: NamedTempFile, path: &Path) -> io::Result<()> {
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Deletes the files in `folder` that are not in use, and returns the names of the others.
pub(super) fn remove_abandoned(folder: &Path) -> io::Result<Vec<OsString>> {
    let mut in_use = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        match remove_if_abandoned(&entry.path()) {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => in_use.push(entry.file_name()),
            // A run that fails deletes its own file.
            Err(TryLockError::Error(error)) if error.kind() == io::ErrorKind::NotFound => {}
            Err(TryLockError::Error(error)) => return Err(error),
        }
    }
    Ok(in_use)
}

fn remove_if_abandoned(path: &Path) -> Result<(), TryLockError> {
    if path.extension().is_some_and(|extension| extension == "tmp") {
        File::options().write(true).open(path).map_err(TryLockError::Error)?.try_lock()?;
        fs::remove_file(path).map_err(TryLockError::Error)?;
    }
    Ok(())
}
