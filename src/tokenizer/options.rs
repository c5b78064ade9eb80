//! The options of the tokenizer: what the caller knows about a page, and how to read it.

use super::{
    encoding::{self, ContentType, Label, prescan},
    error::Error,
    lexer::{self, StartContext},
};
use crate::html::{dialect::Dialect, element::Namespace};

const DEFAULT_WINDOW: usize = 64 << 10;
const DEFAULT_LIMIT: usize = 32 << 20;
/// The largest allowed size limit. Offsets within a token are 32 bits wide, and normalizing expands
/// a NUL to three bytes.
const MAX_LIMIT: usize = 1 << 30;

/// How to read a page. The [`Tokenizer`](crate::Tokenizer) and every other reader take these.
///
/// Methods name an encoding by a *label* of the WHATWG Encoding Standard, such as `utf-8` or
/// `latin1`. An unknown label is ignored, and reported in a [`Notice`](crate::Notice). If several
/// sources name an encoding, [`EncodingSource`](crate::EncodingSource) says which one wins.
///
/// ```
/// use tagsift::Options;
///
/// let options = Options::new()
///     .content_type("text/html; charset=koi8-r")
///     .tld("ru")
///     .size_limit(1 << 20);
/// assert_eq!(tagsift::tokenize(b"<p>", options, |_| {})?.encoding().name(), "KOI8-R");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) encoding: encoding::EncodingSettings,
    pub(crate) lexer: lexer::LexerSettings,
    /// Whether the caller has called [`xhtml`](Self::xhtml). If so, the Content-Type does not
    /// override it.
    is_xhtml_explicit: bool,
    /// Whether the caller has called [`repair`](Self::repair). If not, a job that waits for the end
    /// of the page turns repair on.
    is_repair_explicit: bool,
    /// Whether the caller has set a Content-Type. If so, it is used instead of an archived page's
    /// own.
    pub(crate) has_content_type: bool,
}

impl Options {
    /// Creates the default options, which match a browser that knows nothing about the page.
    pub fn new() -> Self {
        Self {
            encoding: encoding::EncodingSettings {
                forced: None,
                http: None,
                hint: None,
                fallback: None,
                detect: true,
                repair: false,
                xhtml: false,
                dialect: Dialect::default(),
                tld: None,
                window: DEFAULT_WINDOW,
            },
            lexer: lexer::LexerSettings {
                dialect: Dialect::default(),
                scripting: true,
                limit: DEFAULT_LIMIT,
                records_changes: false,
                start: StartContext::Document,
                level: fearless_simd::Level::new(),
                fast_path: true,
                xhtml: false,
            },
            is_xhtml_explicit: false,
            is_repair_explicit: false,
            has_content_type: false,
        }
    }

    /// Sets the raw value of the Content-Type header. Join repeated headers with commas.
    ///
    /// A value without a `charset` implies no encoding. `application/xhtml+xml` selects
    /// [XHTML](Self::xhtml).
    pub fn content_type(mut self, value: impl AsRef<[u8]>) -> Self {
        let value = String::from_utf8_lossy(value.as_ref());
        let content_type = ContentType::from_header(&value);
        self.encoding.http = content_type.charset.as_deref().map(Label::parse);
        self.has_content_type = true;
        if !self.is_xhtml_explicit {
            (self.encoding.xhtml, self.lexer.xhtml) =
                (content_type.is_xhtml(), content_type.is_xhtml());
        }
        self
    }

    /// Overrides the encoding, whatever the page and its header say.
    ///
    /// An unknown label only causes a notice. [`try_encoding`](Self::try_encoding) returns an error
    /// instead.
    pub fn encoding(mut self, label: &str) -> Self {
        self.encoding.forced = Some(Label::parse(label));
        self
    }

    /// Like [`encoding`](Self::encoding), but returns an error for a label that cannot be used.
    ///
    /// ```
    /// use tagsift::{ErrorKind, Options};
    ///
    /// assert!(Options::new().try_encoding("latin1").is_ok());
    /// assert_eq!(Options::new().try_encoding("latin-1").unwrap_err().kind(), ErrorKind::UnknownLabel);
    /// ```
    ///
    /// # Errors
    ///
    /// The label is unknown, or names an encoding that cannot be read.
    pub fn try_encoding(self, label: &str) -> Result<Self, Error> {
        match Label::parse(label) {
            Label::Unknown(label) => Err(Error::unknown_label(&label)),
            Label::Unsupported(label) => Err(Error::unsupported(&label)),
            _ => Ok(self.encoding(label)),
        }
    }

    /// Sets whether a declared encoding is checked against the bytes, and overruled if it is
    /// clearly wrong.
    ///
    /// With repair, one [hold window](Self::hold_window) of input is buffered, starting at the
    /// first non-ASCII byte. An override or a BOM is never overruled. Repair is off by default, as
    /// in a browser. It is on by default where the result comes only at the end of the page: in a
    /// `PageReader`, in an archive, and for the main content as text or Markdown.
    ///
    /// ```
    /// use tagsift::{EncodingSource, Options, tokenize};
    ///
    /// let page = "<meta charset=iso-8859-1><p>Café".as_bytes();
    /// let encoding = tokenize(page, Options::new().repair(true), |_| {})?.encoding();
    /// assert_eq!((encoding.name(), encoding.source()), ("UTF-8", EncodingSource::Repair));
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn repair(mut self, repair: bool) -> Self {
        (self.encoding.repair, self.is_repair_explicit) = (repair, true);
        self
    }

    /// Turns repair on, unless the caller has chosen.
    #[cfg(feature = "select")]
    pub(crate) fn repair_by_default(mut self) -> Self {
        self.encoding.repair |= !self.is_repair_explicit;
        self
    }

    /// Sets whether the page is XHTML, whatever its Content-Type says.
    ///
    /// In XHTML `<x/>` is an empty element whatever its name, no tag implies another, and CDATA
    /// sections work everywhere. The encoding comes from the BOM, the header or the XML
    /// declaration, or else is UTF-8. No DTD is read, and markup that is not well-formed is
    /// accepted.
    pub fn xhtml(mut self, xhtml: bool) -> Self {
        (self.encoding.xhtml, self.lexer.xhtml, self.is_xhtml_explicit) = (xhtml, xhtml, true);
        self
    }

    /// Sets the `charset` attribute of the link that led to the page. It is used if the page
    /// declares no encoding.
    ///
    /// The hint is ignored with a notice if its encoding is unsupported, or if the page cannot be
    /// in that encoding.
    pub fn hint(mut self, label: &str) -> Self {
        self.encoding.hint = Some(Label::parse(label));
        self
    }

    /// Sets the encoding to use if none is declared or guessed. The default is windows-1252.
    pub fn fallback(mut self, label: &str) -> Self {
        self.encoding.fallback = Some(Label::parse(label));
        self
    }

    /// Sets whether an undeclared encoding is guessed. The default is `true`.
    ///
    /// Without the feature `detect`, only UTF-8 and UTF-16 can be guessed.
    pub fn detect(mut self, detect: bool) -> Self {
        self.encoding.detect = detect;
        self
    }

    /// Sets the top-level domain that the page came from, which improves the guess of its encoding.
    ///
    /// A whole host name is accepted too, and case is ignored. A non-ASCII domain is ignored, so
    /// use Punycode.
    pub fn tld(mut self, tld: &str) -> Self {
        let last = tld.rsplit('.').find(|label| !label.is_empty());
        self.encoding.tld =
            last.filter(|tld| tld.is_ascii()).map(|tld| tld.to_ascii_lowercase().into());
        self
    }

    /// Takes the top-level domain from the page's `url`, unless the caller has set one.
    #[cfg(feature = "page")]
    pub(crate) fn tld_from_url(self, url: Option<&url::Url>) -> Self {
        match url.and_then(url::Url::domain) {
            Some(domain) if self.encoding.tld.is_none() => self.tld(domain),
            _ => self,
        }
    }

    /// Sets how many bytes may be buffered while waiting for a META tag, counted from the first
    /// non-ASCII byte.
    ///
    /// Non-ASCII bytes cannot be decoded until the encoding is known, so their events are delayed.
    /// Once the window is full, the encoding is chosen without a META tag. The default is 64 KiB.
    /// Less than 1 KiB counts as 1 KiB.
    pub fn hold_window(mut self, bytes: usize) -> Self {
        self.encoding.window = bytes.max(prescan::PRESCAN_LENGTH);
        self
    }

    /// Sets the maximum decoded size of one tag, comment, doctype, instruction or reference, in
    /// bytes.
    ///
    /// A larger one is an [error](crate::ErrorKind::SizeLimit). The default is 32 MiB. More than
    /// 1 GiB counts as 1 GiB.
    ///
    /// The limit also applies to each of these, although a very small limit is raised for them:
    ///
    /// - the attributes of one tag, at 32 bytes each;
    /// - the open SVG and MathML elements past a depth of 4,096, at 8 bytes each;
    /// - what a reader buffers for matches, items or a page's record.
    ///
    /// Text and whole pages have no limit. The exception is a text filter with a selector that
    /// looks ahead, such as `p:has(b)`, which has to buffer the page.
    pub fn size_limit(mut self, bytes: usize) -> Self {
        self.lexer.limit = bytes.min(MAX_LIMIT);
        self
    }

    /// Sets whether `noscript` is raw text, as in a browser that runs scripts. The default is
    /// `true`.
    pub fn scripting(mut self, scripting: bool) -> Self {
        self.lexer.scripting = scripting;
        self
    }

    /// Chooses between the rules of the WHATWG standard, which are the default, and those of HTML
    /// 4.0.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        (self.encoding.dialect, self.lexer.dialect) = (dialect, dialect);
        self
    }

    /// Parses the input as a fragment inside the element `name`, as setting its `innerHTML` would.
    ///
    /// As with `innerHTML`, no tag closes that element. Inside `title`, even `</title>` is text.
    ///
    /// ```
    /// use tagsift::{Namespace, Options, tokenize};
    ///
    /// let mut text = String::new();
    /// let options = Options::new().fragment("textarea", Namespace::Html);
    /// tokenize(b"<b>&lt;", options, |event| text.extend(event.text()))?;
    /// assert_eq!(text, "<b><");
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn fragment(mut self, name: &str, namespace: Namespace) -> Self {
        self.lexer.start = StartContext::Fragment(name.to_ascii_lowercase().into(), namespace);
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
