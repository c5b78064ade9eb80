//! The event that reports a page's encoding.

use std::fmt;

/// Where an encoding came from. If sources disagree, the one that is listed first wins. `Repair` is
/// outside that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EncodingSource {
    /// The caller's [override](crate::Options::encoding).
    Override,
    /// A byte order mark.
    Bom,
    /// The `charset` of the [Content-Type header](crate::Options::content_type).
    Http,
    /// The first META tag that declares an encoding, anywhere in the page.
    Meta,
    /// An XML declaration, or a META tag in the first 1,024 bytes that was read as text, as in
    /// `noscript`. The HTML standard calls the search for these the prescan.
    Prescan,
    /// The [`charset` of the link](crate::Options::hint) that led to the page.
    Hint,
    /// A guess from the bytes.
    Guess,
    /// The caller's [default](crate::Options::fallback), or windows-1252. For XHTML, UTF-8.
    Fallback,
    /// A label was overruled by [repair](crate::Options::repair). An override or a BOM never is.
    Repair,
}

impl EncodingSource {
    /// The variant's name in lower case, such as `meta`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Override => "override",
            Self::Bom => "bom",
            Self::Http => "http",
            Self::Meta => "meta",
            Self::Prescan => "prescan",
            Self::Hint => "hint",
            Self::Guess => "guess",
            Self::Fallback => "fallback",
            Self::Repair => "repair",
        }
    }
}

impl fmt::Display for EncodingSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// A decision about the page's encoding.
///
/// A page that is read to its end has one such event. A second follows if the first was not
/// [certain](Self::is_certain) and a META tag then declares an encoding.
///
/// ```
/// use tagsift::{EncodingSource, Options, tokenize};
///
/// let page = b"<title>\xF0\xD2\xC9\xD7\xC5\xD4</title><meta charset=koi8-r>";
/// let encoding = tokenize(page, Options::new(), |_| {})?.encoding();
/// assert_eq!((encoding.name(), encoding.source()), ("KOI8-R", EncodingSource::Meta));
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub(crate) codec: &'static encoding_rs::Encoding,
    pub(crate) source: EncodingSource,
    pub(crate) certain: bool,
    pub(crate) restart: bool,
}

impl Encoding {
    /// The name in the WHATWG Encoding Standard, such as `Shift_JIS`. It is also a label.
    pub fn name(&self) -> &'static str {
        self.codec.name()
    }

    /// Where the encoding came from.
    pub fn source(&self) -> EncodingSource {
        self.source
    }

    /// Whether the decision is final. If not, a later META tag may confirm or change it.
    pub fn is_certain(&self) -> bool {
        self.certain
    }

    /// Whether earlier text was decoded with another encoding, and so may be wrong.
    ///
    /// A caller that kept the bytes can read them again with this encoding as the
    /// [override](crate::Options::encoding).
    pub fn needs_restart(&self) -> bool {
        self.restart
    }
}
