//! The errors of reading an archive.

use std::{error, fmt, io};

use crate::html::signature::Signature;

/// Why an archive could not be read to its end. The entries before the error remain valid.
///
/// Damage inside an archive is not an error. It is [skipped](super::Skipped).
#[derive(Debug)]
#[non_exhaustive]
pub enum ArchiveError {
    /// A read from the source failed.
    Io(io::Error),
    /// The file ends inside a record, as after an interrupted download.
    #[non_exhaustive]
    CutOff {
        /// The [offset](super::Record::offset) of that record.
        offset: u64,
        /// The [URI](super::Record::uri) of that record, if it could be read.
        uri: Option<String>,
    },
    /// No record starts in the first 4 MiB of the file, or it has this signature.
    NotAnArchive(Option<Signature>),
    /// The rest of the file is compressed with a Zstandard dictionary that is missing or corrupt.
    #[non_exhaustive]
    MissingDictionary {
        /// The offset from which nothing could be read.
        offset: u64,
    },
}

impl fmt::Display for ArchiveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::CutOff { offset, uri } => {
                let of = uri.as_ref().map(|uri| format!(" of {uri:?}")).unwrap_or_default();
                write!(f, "the archive is cut off in the record{of} at offset {offset}")
            }
            Self::MissingDictionary { offset } => write!(
                f,
                "the archive's Zstandard dictionary is missing or corrupt, so nothing from offset \
                 {offset} on can be read; the file must start with the frame that holds the dictionary"
            ),
            Self::NotAnArchive(None) => f.write_str("not a WARC or ARC archive: it has no record"),
            Self::NotAnArchive(Some(signature)) => {
                write!(f, "not a WARC or ARC archive: it is {signature}")?;
                if Signature::of(b"PK\x03\x04") == Some(*signature) {
                    return f
                        .write_str("; if it is a WACZ, unzip it and read the files in archive/");
                }
                signature.advice().map_or(Ok(()), |advice| write!(f, "; {advice}"))
            }
        }
    }
}

impl error::Error for ArchiveError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl From<ArchiveError> for io::Error {
    /// A cut-off archive becomes [`io::ErrorKind::UnexpectedEof`], and any other fault of the
    /// file becomes [`io::ErrorKind::InvalidData`].
    fn from(error: ArchiveError) -> Self {
        match error {
            ArchiveError::Io(error) => error,
            ArchiveError::CutOff { .. } => Self::new(io::ErrorKind::UnexpectedEof, error),
            ArchiveError::NotAnArchive(_) | ArchiveError::MissingDictionary { .. } => {
                Self::new(io::ErrorKind::InvalidData, error)
            }
        }
    }
}
