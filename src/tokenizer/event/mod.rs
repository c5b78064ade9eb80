//! The public event types. They borrow from the input chunk wherever possible.
//!
//! The fields of the common events are whole machine words. Code that reads an event from memory
//! loads the fields of every variant before it checks the variant, and a processor stalls when it
//! loads a word that was just stored in smaller parts.

mod attribute;
mod attribute_table;
mod attributes;
mod encoding;
#[cfg(any(feature = "select", feature = "url"))]
mod lookup;
mod markup;
mod notice;
#[cfg(feature = "select")]
mod notice_handler;
mod owned;
mod slice;
mod tag;
mod tag_info;
mod text;

use std::{borrow::Cow, ops::Range};

pub use attribute::Attribute;
#[cfg(any(feature = "select", feature = "url"))]
pub(crate) use attribute::ValueRange;
pub(crate) use attribute_table::{AttributeRow, AttributeTable};
pub use attributes::Attributes;
pub(crate) use attributes::{AttributeLayout, Lowercased};
pub use encoding::{Encoding, EncodingSource};
pub use markup::{Comment, Doctype, Instruction};
pub(crate) use notice::NoticeDetail;
pub use notice::{Notice, NoticeKind};
#[cfg(feature = "select")]
pub(crate) use notice_handler::NoticeHandler;
pub use owned::OwnedEvent;
pub(crate) use slice::SourceSlice;
pub use tag::{EndTag, StartTag};
pub(crate) use tag_info::{StackEffect, TagInfo};
pub(crate) use text::RawForm;
pub use text::{Reference, Text, TextKind};

/// A token, a decision about the encoding, or a notice.
///
/// An event is valid only during the call to the callback. [`Event::keep`] makes an owned copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
// An explicit discriminant is faster to match on than a niche. The layout is not part of the API.
#[repr(u8)]
pub enum Event<'a> {
    /// A start tag, such as `<a href="/">`.
    StartTag(StartTag<'a>),
    /// An end tag, such as `</a>`.
    EndTag(EndTag<'a>),
    /// Text. The text between two tags may arrive as several events.
    Text(Text<'a>),
    /// A character reference in text, such as `&amp;`.
    Reference(Reference<'a>),
    /// A comment, such as `<!-- note -->`.
    Comment(Comment<'a>),
    /// A doctype, such as `<!DOCTYPE html>`.
    Doctype(Doctype<'a>),
    /// A processing instruction, such as `<?target data?>`.
    Instruction(Instruction<'a>),
    /// The encoding was decided. This comes before any text that depends on it.
    Encoding(Encoding),
    /// A warning that something was ignored or replaced.
    Notice(Notice<'a>),
}

impl<'a> Event<'a> {
    /// The characters of a [`Text`] or a [`Reference`]. Concatenated, they are the page's text.
    #[inline]
    pub fn text(&self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text.as_str()),
            Self::Reference(reference) => Some(reference.as_str()),
            _ => None,
        }
    }

    /// A token as it was written, but decoded to UTF-8. Encodings and notices have no such text.
    ///
    /// ```
    /// use tagsift::{Options, tokenize};
    ///
    /// let mut tokens = Vec::new();
    /// let options = Options::new().encoding("windows-1252");
    /// tokenize(b"<P title=\xE9>&lt;", options, |event| tokens.extend(event.raw().map(String::from)))?;
    /// assert_eq!(tokens, ["<P title=é>", "&lt;"]);
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn raw(&self) -> Option<Cow<'a, str>> {
        Some(Cow::Borrowed(match self {
            Self::StartTag(tag) => tag.raw(),
            Self::EndTag(tag) => tag.raw(),
            Self::Text(text) => return Some(text.raw()),
            Self::Reference(reference) => reference.raw(),
            Self::Comment(comment) => comment.raw(),
            Self::Doctype(doctype) => doctype.raw(),
            Self::Instruction(instruction) => instruction.raw(),
            Self::Encoding(_) | Self::Notice(_) => return None,
        }))
    }

    /// The byte range of a token in the page after decoding to UTF-8. A BOM counts as three bytes.
    ///
    /// **A span matches the input only if the page was read as UTF-8 with [no malformed
    /// bytes](crate::Summary::malformed).** In any other page it may point to the wrong place or
    /// past the end, so do not index the input with it. Use [`raw`](Self::raw) instead. Encodings
    /// and notices have no span.
    pub fn span(&self) -> Option<Range<u64>> {
        match self {
            Self::StartTag(tag) => Some(tag.span()),
            Self::EndTag(tag) => Some(tag.span()),
            Self::Text(text) => Some(text.span()),
            Self::Reference(reference) => Some(reference.span()),
            Self::Comment(comment) => Some(comment.span()),
            Self::Doctype(doctype) => Some(doctype.span()),
            Self::Instruction(instruction) => Some(instruction.span()),
            Self::Encoding(_) | Self::Notice(_) => None,
        }
    }
}
