//! Identifies an input archive, and derives the name of its output from its path.

use std::{
    fs,
    path::{self, Path, PathBuf},
    time::UNIX_EPOCH,
};

use serde::{Deserialize, Serialize};
use twox_hash::XxHash64;

use crate::failure::Failure;

/// The paths that mean a different stream in each process, or that are folders of such paths.
const STREAM_PATHS: [&str; 4] = ["-", "/dev/stdin", "/dev/fd", "/proc/self/fd"];
/// The extensions that are removed from an archive's name, in this order.
const EXTENSIONS: [&str; 5] = [".gz", ".zst", ".lz4", ".warc", ".arc"];
/// The maximum length of the readable part of a name. Most file systems allow 255 bytes in all.
const MAX_STEM_LENGTH: usize = 160;

/// An archive that was named on the command line.
pub struct Archive<'a> {
    /// The path as it was given.
    pub path: &'a Path,
    /// The same path in a form that does not depend on the working directory.
    pub(super) absolute_path: PathBuf,
    /// The name of the archive's files in the output folder, without an extension.
    pub name: String,
}

/// What shows whether an archive has changed. Both are `None` for a pipe.
#[derive(Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Version {
    size: Option<u64>,
    /// The time of the last modification, in nanoseconds since 1970.
    modified: Option<u64>,
}

impl Version {
    pub(super) fn is_pipe(&self) -> bool {
        self.size.is_none()
    }
}

impl<'a> Archive<'a> {
    /// Fails for standard input, which a later run could not recognize.
    pub fn new(path: &'a Path) -> Result<Self, Failure> {
        if STREAM_PATHS.iter().any(|stream| path.starts_with(stream)) {
            let message = "--output needs archives with paths of their own, so that a later run can \
                           recognize them; it cannot read standard input or /dev/fd";
            return Err(Failure::Usage(message.into()));
        }
        let absolute_path = resolve_folder(path);
        Ok(Self { path, name: unique_name(&absolute_path), absolute_path })
    }

    /// Returns the name of the file that has the archive's pages.
    pub(super) fn output_name(&self) -> String {
        format!("{}.jsonl.zst", self.name)
    }

    /// Returns the archive's current version, or `None` if the archive is not there.
    pub(super) fn version(&self) -> Option<Version> {
        let metadata = fs::metadata(self.path).ok()?;
        if !metadata.is_file() {
            return Some(Version::default());
        }
        let age = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let modified = age.and_then(|age| age.as_nanos().try_into().ok());
        Some(Version { size: Some(metadata.len()), modified })
    }
}

/// Makes `path` absolute, and resolves the symbolic links in the folders that exist. So a finished
/// archive is still recognized after it has been deleted, with or without its folder.
fn resolve_folder(path: &Path) -> PathBuf {
    let absolute = path::absolute(path).unwrap_or_else(|_| path.into());
    let resolved = absolute.ancestors().skip(1).find_map(|folder| {
        Some(fs::canonicalize(folder).ok()?.join(absolute.strip_prefix(folder).ok()?))
    });
    resolved.unwrap_or(absolute)
}

/// Returns the archive's name followed by a hash of its whole `path`. Later runs find their files
/// by this name, so the result must never change.
fn unique_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = EXTENSIONS.iter().fold(&*name, |name, it| name.strip_suffix(it).unwrap_or(name));
    // Loaders treat some characters as patterns, and ignore a name that starts with `.` or `_`.
    let stem: String = stem
        .chars()
        .skip_while(|it| !it.is_ascii_alphanumeric())
        .map(|it| if it.is_ascii_alphanumeric() || "-.".contains(it) { it } else { '_' })
        .take(MAX_STEM_LENGTH)
        .collect();
    let hash = XxHash64::oneshot(0, path.as_os_str().as_encoded_bytes());
    format!("{}-{hash:016x}", if stem.is_empty() { "archive" } else { &stem })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn output_names_are_the_same_in_every_release() {
        for (path, expected) in [
            ("/crawl/a.warc.gz", "a-2fb76232282b2723"),
            ("/other/a.warc.gz", "a-db14005bf878b867"),
            ("/crawl/CC-MAIN.2024.arc", "CC-MAIN.2024-f41ba7b99f8407a5"),
            ("/crawl/._thé [1]*.warc.zst", "th___1__-5d65b542c4af75f4"),
            ("/crawl/水", "archive-420d82555a75cf27"),
        ] {
            assert_eq!(unique_name(Path::new(path)), expected);
        }
        assert_eq!(unique_name(Path::new(&"a".repeat(255))).len(), MAX_STEM_LENGTH + 17);
    }
}
