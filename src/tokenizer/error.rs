//! The errors of the tokenizer and of the jobs built on it.

use std::{fmt, io};

/// Why a page could not be read. The events before the error remain valid, and later calls return
/// the same error.
///
/// Malformed markup and malformed bytes are never errors: they are read as a browser reads them.
///
/// ```
/// use tagsift::{ErrorKind, Options, tokenize};
///
/// let page = b"<p><img src='a long, long address'>";
/// let error = tokenize(page, Options::new().size_limit(16), |_| {}).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::SizeLimit);
/// assert_eq!((error.limit(), error.offset()), (Some(16), Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<ErrorRepr>);

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or a table that grows with the input, exceeded the [size
    /// limit](crate::Options::size_limit).
    SizeLimit,
    /// The page is in an encoding that browsers cannot read, such as UTF-32 or ISO-2022-KR.
    UnsupportedEncoding,
    /// A label does not name an encoding that can be written.
    UnwritableEncoding,
    /// The target encoding lacks a character, in a context where a character reference cannot
    /// replace it.
    MissingCharacter,
    /// The label given to [`Options::try_encoding`](crate::Options::try_encoding) names no encoding.
    UnknownLabel,
}

/// The details of an [`Error`]. They are boxed to keep `Result`s small.
#[derive(Clone, Debug, PartialEq, Eq)]
enum ErrorRepr {
    SizeLimit { what: &'static str, limit: usize, offset: u64 },
    Unsupported(Box<str>),
    Unwritable(Box<str>),
    Unknown(Box<str>),
    Missing { character: char, target: &'static str, context: &'static str, offset: u64 },
}

impl Error {
    #[cold]
    pub(crate) fn size_limit(what: &'static str, limit: usize, offset: u64) -> Self {
        Self(Box::new(ErrorRepr::SizeLimit { what, limit, offset }))
    }

    pub(crate) fn unsupported(label: &str) -> Self {
        Self(Box::new(ErrorRepr::Unsupported(label.into())))
    }

    pub(crate) fn unwritable(label: &str) -> Self {
        Self(Box::new(ErrorRepr::Unwritable(label.into())))
    }

    pub(crate) fn unknown_label(label: &str) -> Self {
        Self(Box::new(ErrorRepr::Unknown(label.into())))
    }

    pub(crate) fn missing_character(
        character: char,
        target: &'static str,
        context: &'static str,
        offset: u64,
    ) -> Self {
        Self(Box::new(ErrorRepr::Missing { character, target, context, offset }))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match *self.0 {
            ErrorRepr::SizeLimit { .. } => ErrorKind::SizeLimit,
            ErrorRepr::Unsupported(_) => ErrorKind::UnsupportedEncoding,
            ErrorRepr::Unwritable(_) => ErrorKind::UnwritableEncoding,
            ErrorRepr::Unknown(_) => ErrorKind::UnknownLabel,
            ErrorRepr::Missing { .. } => ErrorKind::MissingCharacter,
        }
    }

    /// The offset of the oversized token or the unwritable character, in the same units as
    /// [spans](crate::Event::span).
    pub fn offset(&self) -> Option<u64> {
        match *self.0 {
            ErrorRepr::SizeLimit { offset, .. } | ErrorRepr::Missing { offset, .. } => Some(offset),
            _ => None,
        }
    }

    /// The size limit that was exceeded, in bytes.
    pub fn limit(&self) -> Option<usize> {
        match *self.0 {
            ErrorRepr::SizeLimit { limit, .. } => Some(limit),
            _ => None,
        }
    }

    /// The label of the encoding that is unknown, or that cannot be read or written.
    pub fn label(&self) -> Option<&str> {
        match &*self.0 {
            ErrorRepr::Unsupported(label)
            | ErrorRepr::Unwritable(label)
            | ErrorRepr::Unknown(label) => Some(label),
            _ => None,
        }
    }

    /// The character that the target encoding lacks.
    pub fn character(&self) -> Option<char> {
        match *self.0 {
            ErrorRepr::Missing { character, .. } => Some(character),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            ErrorRepr::SizeLimit { what, limit, offset } => write!(
                f,
                "the {what} at offset {offset} passes the size limit of {limit} bytes; \
                 raise the limit to read it"
            ),
            ErrorRepr::Unsupported(label) => write!(
                f,
                "the encoding {label:?} is not supported; convert the page to UTF-8, \
                 or override the encoding if it is wrong"
            ),
            ErrorRepr::Unwritable(label) => write!(
                f,
                "{label:?} is not an encoding that can be written; \
                 use a label such as UTF-8, UTF-16, US-ASCII or Shift_JIS"
            ),
            ErrorRepr::Unknown(label) => write!(
                f,
                "unknown encoding label {label:?}; use one such as UTF-8, windows-1251 or Shift_JIS"
            ),
            ErrorRepr::Missing { character, target, context, offset } => write!(
                f,
                "{target} cannot carry U+{:04X} in the {context} at offset {offset}, and no \
                 reference can stand for it; choose another encoding, or have it escaped or marked",
                u32::from(*character)
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<Error> for io::Error {
    /// Wraps the error with the kind [`io::ErrorKind::InvalidData`].
    fn from(error: Error) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

/// Why processing stopped before the end of the input.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    /// The callback asked to stop.
    Break,
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}
