//! The command's warnings and errors, with their messages and exit statuses.

use std::{
    fmt::Display,
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use tagsift::{NoticeKind, Summary};

/// Prints a message to standard error. A failure to do so is ignored, since it cannot be reported.
pub fn warn(message: impl Display) {
    let _ = io::stderr().write_all(format!("tagsift: {message}\n").as_bytes());
}

/// Warns about encoding problems that may have made the output wrong.
pub fn warn_about_encoding(summary: Summary) {
    for doubt in summary.doubts() {
        match doubt.kind() {
            // Repair has corrected the output, so it needs no warning.
            NoticeKind::RepairedLabel => {}
            NoticeKind::LateEncoding => {
                warn(format_args!("{doubt}; run again with --encoding {}", doubt.label()))
            }
            _ => warn(doubt),
        }
    }
}

/// Why a command failed.
#[derive(Debug)]
pub enum Failure {
    /// The named input cannot be read.
    Read(String, io::Error),
    /// The named input is another kind of file.
    NotHtml(String, tagsift::Signature),
    /// The named input is cut off, or is not an archive.
    Archive(String, tagsift::warc::ArchiveError),
    Write(io::Error),
    /// This path in the output folder cannot be used. The string is the action, such as "write".
    Folder(&'static str, PathBuf, io::Error),
    /// SIGINT or SIGTERM arrived.
    Interrupted,
    /// The arguments are inconsistent.
    Usage(String),
    Refused(tagsift::Error),
    /// `failed` of the `of` files failed. Each has already been reported.
    FilesFailed {
        failed: usize,
        of: usize,
    },
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match &self {
            Self::Write(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Write(error) => warn(format_args!("cannot write the output: {error}")),
            Self::Folder(action, path, error) => {
                warn(format_args!("cannot {action} {path:?}: {error}"))
            }
            Self::Read(name, error) => warn(format_args!("cannot read {name}: {error}")),
            Self::NotHtml(name, kind) => {
                let advice = kind.advice().map(|advice| format!("; {advice}")).unwrap_or_default();
                warn(format_args!("{name} is not HTML: it is {kind}{advice}"));
            }
            Self::Archive(name, error) => warn(format_args!("{name}: {error}")),
            Self::Usage(message) => warn(message),
            Self::Refused(error) => warn(error),
            Self::Interrupted | Self::FilesFailed { of: 1, .. } => {}
            Self::FilesFailed { failed, of } => warn(format_args!("{failed} of {of} files failed")),
        }
        match self {
            Self::Refused(error) if error.kind() == tagsift::ErrorKind::UnwritableEncoding => {
                ExitCode::from(2)
            }
            Self::Usage(_) => ExitCode::from(2),
            _ => ExitCode::FAILURE,
        }
    }
}

/// Adds the action and the path to an I/O error in the output folder.
pub trait FolderContext<T> {
    fn or_cannot(self, action: &'static str, path: &Path) -> Result<T, Failure>;
}

impl<T> FolderContext<T> for io::Result<T> {
    fn or_cannot(self, action: &'static str, path: &Path) -> Result<T, Failure> {
        self.map_err(|error| Failure::Folder(action, path.into(), error))
    }
}

impl From<tagsift::Error> for Failure {
    fn from(error: tagsift::Error) -> Self {
        Self::Refused(error)
    }
}

impl From<tagsift::SelectorError> for Failure {
    fn from(error: tagsift::SelectorError) -> Self {
        Self::Usage(error.to_string())
    }
}
