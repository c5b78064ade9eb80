//! Parses encoding labels, such as `latin1`.

use encoding_rs::{REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};

use crate::tokenizer::{
    error::Error,
    event::{EncodingSource, Notice, NoticeDetail},
};

/// An encoding of the WHATWG Encoding Standard.
pub(crate) type EncodingRef = &'static encoding_rs::Encoding;

/// The maximum number of characters of a label that a message quotes. A page can make a label
/// arbitrarily long.
const MAX_QUOTED_LABEL: usize = 64;

/// A parsed encoding label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Known(EncodingRef),
    /// UTF-16 with an unspecified byte order.
    Utf16,
    /// A label of the standard's "replacement" encoding, which browsers refuse to read.
    Unsupported(Box<str>),
    Unknown(Box<str>),
}

impl Label {
    pub(crate) fn parse(label: &str) -> Self {
        let label = label.trim_ascii();
        let quoted = || label.chars().take(MAX_QUOTED_LABEL).collect();
        let has_order =
            || ["utf-16le", "unicodefeff"].iter().any(|known| known.eq_ignore_ascii_case(label));
        match encoding_rs::Encoding::for_label(label.as_bytes()) {
            Some(codec) if codec == REPLACEMENT => Self::Unsupported(quoted()),
            Some(codec) if codec == UTF_16LE && !has_order() => Self::Utf16,
            Some(codec) => Self::Known(codec),
            None => Self::Unknown(quoted()),
        }
    }

    /// Parses a label that the page itself declares. The declaration was readable as ASCII, so a
    /// label of UTF-16 must be wrong and means UTF-8.
    pub(crate) fn parse_in_page(label: &str) -> Self {
        match Self::parse(label) {
            label if label.is_utf16() => Self::Known(UTF_8),
            Self::Known(codec) if codec == X_USER_DEFINED => Self::Known(WINDOWS_1252),
            label => label,
        }
    }

    pub(crate) fn is_utf16(&self) -> bool {
        matches!(*self, Self::Known(codec) if is_utf16(codec)) || *self == Self::Utf16
    }

    /// Whether the label names an encoding, even an unsupported one.
    pub(crate) fn is_usable(&self) -> bool {
        !matches!(self, Self::Unknown(_))
    }

    pub(crate) fn known(self) -> Option<EncodingRef> {
        if let Self::Known(codec) = self { Some(codec) } else { None }
    }

    /// Converts the usable label of a META tag to an encoding. Fails if the encoding is
    /// unsupported.
    pub(super) fn into_meta_choice(self) -> Result<(EncodingRef, EncodingSource), Error> {
        match self {
            Self::Known(codec) => Ok((codec, EncodingSource::Meta)),
            label => Err(Error::unsupported(label.display_name())),
        }
    }

    /// The name to show in a message.
    pub(crate) fn display_name(&self) -> &str {
        match self {
            Self::Known(codec) => codec.name(),
            Self::Utf16 => "UTF-16",
            Self::Unsupported(label) | Self::Unknown(label) => label,
        }
    }

    /// Returns the notice that reports this label as ignored.
    pub(crate) fn ignored_notice(&self, source: EncodingSource) -> Notice<'_> {
        let detail = match self {
            Self::Unknown(_) => NoticeDetail::UnknownLabel(source),
            _ if self.is_utf16() => NoticeDetail::NotUtf16(source),
            _ => NoticeDetail::UnfitHint,
        };
        Notice { detail, label: self.display_name() }
    }
}

pub(crate) fn is_utf16(codec: EncodingRef) -> bool {
    codec == UTF_16LE || codec == UTF_16BE
}

/// Whether `label` names an encoding of the WHATWG Encoding Standard, in any case.
///
/// [`Options`](crate::Options) ignores an unknown label with a notice, which suits labels from the
/// web. Use this function to check labels from your own configuration. The few encodings that are
/// known but [unsupported](crate::ErrorKind::UnsupportedEncoding) count as known.
///
/// ```
/// assert!(tagsift::is_known_label("Latin1"));
/// assert!(!tagsift::is_known_label("latin-1"));
/// ```
pub fn is_known_label(label: &str) -> bool {
    Label::parse(label).is_usable()
}
