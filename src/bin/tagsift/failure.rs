//! Warnings, how a run can fail, and the message and exit status for each way.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use tagsift::{NoticeKind, Summary};

/// Tells the user something. If even that fails, nothing is left to do about it.
pub fn warn(message: impl Display) {
    let _ = io::stderr().write_all(format!("tagsift: {message}\n").as_bytes());
}

/// Tells the user why the output may not be what the page's author meant.
pub fn warn_about_encoding(summary: Summary) {
    for doubt in summary.doubts() {
        match doubt.kind() {
            // The user asked for that.
            NoticeKind::RepairedLabel => {}
            NoticeKind::LateEncoding => {
                warn(format_args!("{doubt}; run again with --encoding {}", doubt.label()))
            }
            _ => warn(doubt),
        }
    }
}

#[derive(Debug)]
pub enum Failure {
    /// The input of this name cannot be read.
    Read(String, io::Error),
    /// The input of this name is a file of that kind.
    NotHtml(String, tagsift::Signature),
    /// The input of this name is cut off, or is no archive.
    Archive(String, tagsift::warc::ArchiveError),
    Write(io::Error),
    /// The arguments do not go together.
    Usage(String),
    Refused(tagsift::Error),
    /// This many of the files failed, and each has had its message.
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
            Self::Read(name, error) => warn(format_args!("cannot read {name}: {error}")),
            Self::NotHtml(name, kind) => {
                let advice = kind.advice().map(|advice| format!("; {advice}")).unwrap_or_default();
                warn(format_args!("{name} is not HTML: it is {kind}{advice}"));
            }
            Self::Archive(name, error) => warn(format_args!("{name}: {error}")),
            Self::Usage(message) => warn(message),
            Self::Refused(error) => warn(error),
            Self::FilesFailed { of: 1, .. } => {}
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

impl From<tagsift::Error> for Failure {
    fn from(error: tagsift::Error) -> Self {
        Self::Refused(error)
    }
}
