//! Text and character references.

use std::{borrow::Cow, fmt, ops::Range};

use super::SourceSlice;
use crate::html::reference::ReferenceKind;

/// Where a piece of text is, which decides whether tags and references are recognized in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextKind {
    /// Ordinary text between tags.
    Data,
    /// The content of `title` and `textarea`, in which references are decoded but tags are text.
    Rcdata,
    /// The content of `style`, `xmp`, `iframe`, `noembed`, `noframes` and, with scripting on,
    /// `noscript`.
    RawText,
    /// The content of an HTML `script`.
    Script,
    /// Everything after `<plaintext>`.
    Plaintext,
    /// The content of a CDATA section in SVG, MathML or XHTML.
    Cdata,
}

/// How a piece of text appeared in the source, before normalizing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawForm {
    Verbatim,
    /// The text starts with an LF that was a CRLF in the source.
    AfterCr,
    /// The text is an LF that was a lone CR in the source.
    Cr,
    /// The text is a U+FFFD that was a NUL in the source.
    Nul,
}

/// A piece of text. It is never empty.
///
/// Text is not buffered, so the text between two tags may arrive in several pieces. It is split at
/// references, carriage returns and the ends of chunks, and may be split elsewhere.
///
/// Line ends are normalized to LF. NUL is kept in [`Data`](TextKind::Data) and
/// [`Cdata`](TextKind::Cdata), and becomes U+FFFD in the other kinds.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub(crate) text: &'a str,
    pub(crate) start: u64,
    /// From the low byte up: the [`TextKind`], the [`RawForm`] and whether the text is
    /// [known to be blank](Self::is_known_blank).
    packed: u64,
}

impl<'a> Text<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str, start: u64, kind: TextKind, raw_form: RawForm) -> Self {
        Self { text, start, packed: kind as u64 | (raw_form as u64) << 8 }
    }

    /// Records whether the text is [known to be blank](Self::is_known_blank).
    #[inline(always)]
    pub(crate) fn with_known_blank(self, is_blank: bool) -> Self {
        Self { packed: self.packed | u64::from(is_blank) << 16, ..self }
    }

    /// Whether the lexer has seen that the text is all white space. It sees that for most of the
    /// indentation between tags, which saves a search.
    #[inline(always)]
    pub(crate) fn is_known_blank(&self) -> bool {
        self.packed >> 16 != 0
    }

    /// The text, with its line ends normalized.
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    /// Whether this is ordinary text, a script, or another kind.
    #[inline]
    pub fn kind(&self) -> TextKind {
        match self.packed as u8 {
            0 => TextKind::Data,
            1 => TextKind::Rcdata,
            2 => TextKind::RawText,
            3 => TextKind::Script,
            4 => TextKind::Plaintext,
            _ => TextKind::Cdata,
        }
    }

    /// The text [as it was written](crate::Event::raw). This allocates only if the text starts with
    /// a CRLF.
    pub fn raw(&self) -> Cow<'a, str> {
        match self.raw_parts() {
            ["", whole] | [whole, ""] => whole.into(),
            parts => parts.concat().into(),
        }
    }

    /// Its [byte range](crate::Event::span) in the decoded page. The CR of a CRLF belongs to the
    /// piece that has the LF.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        let [first, second] = self.raw_parts();
        self.start..self.start + (first.len() + second.len()) as u64
    }

    #[inline]
    pub(crate) fn raw_form(&self) -> RawForm {
        match (self.packed >> 8) as u8 {
            0 => RawForm::Verbatim,
            1 => RawForm::AfterCr,
            2 => RawForm::Cr,
            _ => RawForm::Nul,
        }
    }

    /// Returns the source text as two strings to concatenate, which avoids an allocation.
    #[inline]
    pub(crate) fn raw_parts(&self) -> [&'a str; 2] {
        match self.raw_form() {
            RawForm::Verbatim => ["", self.text],
            RawForm::AfterCr => ["\r", self.text],
            RawForm::Cr => ["\r", ""],
            RawForm::Nul => ["\0", ""],
        }
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        let fields = |it: &Self| (it.text, it.start, it.kind(), it.raw_form());
        fields(self) == fields(other)
    }
}

impl Eq for Text<'_> {}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Text")
            .field("text", &self.text)
            .field("kind", &self.kind())
            .field("span", &self.span())
            .finish()
    }
}

/// A character reference in text. References in attributes are decoded as part of the value.
///
/// ```
/// use tagsift::{Event, Options, ReferenceKind, tokenize};
///
/// let mut seen = Vec::new();
/// tokenize(b"&#xE5", Options::new(), |event| {
///     if let Event::Reference(reference) = event {
///         seen.push((reference.as_str().to_owned(), reference.kind(), reference.has_semicolon()));
///     }
/// })?;
/// assert_eq!(seen, [("å".to_owned(), ReferenceKind::Hexadecimal, false)]);
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub(crate) source: SourceSlice<'a>,
    pub(crate) text: &'a str,
}

impl<'a> Reference<'a> {
    /// The one or two characters that the reference decodes to.
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    /// The reference as it was written, from its `&`.
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.source.raw
    }

    /// Whether the reference is named, decimal or hexadecimal.
    pub fn kind(&self) -> ReferenceKind {
        match self.raw().as_bytes() {
            [_, b'#', b'x' | b'X', ..] => ReferenceKind::Hexadecimal,
            [_, b'#', ..] => ReferenceKind::Decimal,
            _ => ReferenceKind::Named,
        }
    }

    /// Whether the reference ends with `;`.
    pub fn has_semicolon(&self) -> bool {
        self.raw().ends_with(';')
    }

    /// Its [byte range](crate::Event::span) in the decoded page.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }
}
