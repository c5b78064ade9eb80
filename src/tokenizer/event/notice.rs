//! Notices: warnings about input that was ignored or replaced.

use std::fmt;

use super::EncodingSource;

/// The kinds of [`Notice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// A label names no known encoding.
    UnknownLabel,
    /// A label says UTF-16, but the page's first bytes are not UTF-16.
    NotUtf16,
    /// The [`Transcoder`](crate::Transcoder) wrote a mark in place of a character.
    MarkedCharacter,
    /// The [hint](crate::Options::hint) names an encoding that is unsupported, or that the page
    /// cannot be in.
    UnfitHint,
    /// A page was read in the legacy encoding that it declares, but looks like UTF-8. This notice
    /// comes at the end of the page, and never with [repair](crate::Options::repair).
    LooksLikeUtf8,
    /// The main text, or the headline of its Markdown, was chosen from only the start of the page,
    /// because the [size limit](crate::Options::size_limit) was reached.
    PartialMainText,
    /// The Markdown has all the readable text but not all its structure. A table, a code block, a
    /// formula, the resolved URLs or the main content exceeded the [size
    /// limit](crate::Options::size_limit) or a fixed limit. This notice comes at the end of the page.
    SimplifiedMarkdown,
    /// A declaration changed the encoding after some text had been decoded. Only
    /// [`Summary::doubts`](crate::Summary::doubts) reports this.
    LateEncoding,
    /// A label was overruled by [repair](crate::Options::repair). Only
    /// [`Summary::doubts`](crate::Summary::doubts) reports this.
    RepairedLabel,
    /// Some bytes were [malformed](crate::Summary::malformed). Only
    /// [`Summary::doubts`](crate::Summary::doubts) reports this.
    MalformedBytes,
}

/// The kind of a notice, with the data that its message needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoticeDetail {
    UnknownLabel(EncodingSource),
    NotUtf16(EncodingSource),
    UnfitHint,
    LooksLikeUtf8(EncodingSource),
    Marked {
        character: char,
        context: &'static str,
        offset: u64,
    },
    #[cfg_attr(
        not(feature = "select"),
        expect(dead_code, reason = "only a text filter reports it")
    )]
    PartialMainText,
    #[cfg_attr(not(feature = "page"), expect(dead_code, reason = "only Markdown reports it"))]
    SimplifiedMarkdown,
    LateEncoding,
    RepairedLabel,
    MalformedBytes(u64),
}

/// A warning that something was ignored or replaced. Its `Display` is a message suitable for a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notice<'a> {
    pub(crate) detail: NoticeDetail,
    pub(crate) label: &'a str,
}

impl<'a> Notice<'a> {
    /// What the notice is about.
    pub fn kind(&self) -> NoticeKind {
        match self.detail {
            NoticeDetail::UnknownLabel(_) => NoticeKind::UnknownLabel,
            NoticeDetail::NotUtf16(_) => NoticeKind::NotUtf16,
            NoticeDetail::UnfitHint => NoticeKind::UnfitHint,
            NoticeDetail::LooksLikeUtf8(_) => NoticeKind::LooksLikeUtf8,
            NoticeDetail::Marked { .. } => NoticeKind::MarkedCharacter,
            NoticeDetail::PartialMainText => NoticeKind::PartialMainText,
            NoticeDetail::SimplifiedMarkdown => NoticeKind::SimplifiedMarkdown,
            NoticeDetail::LateEncoding => NoticeKind::LateEncoding,
            NoticeDetail::RepairedLabel => NoticeKind::RepairedLabel,
            NoticeDetail::MalformedBytes(_) => NoticeKind::MalformedBytes,
        }
    }

    /// The label of the encoding concerned, truncated to 64 characters, or empty if there is none.
    pub fn label(&self) -> &'a str {
        self.label
    }
}

impl fmt::Display for Notice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = self.label;
        match self.detail {
            NoticeDetail::UnknownLabel(source) => {
                write!(f, "unknown encoding label {label:?} in {}", describe_source(source))
            }
            NoticeDetail::NotUtf16(source) => write!(
                f,
                "encoding label {label:?} in {} passed over: the page does not start like it",
                describe_source(source)
            ),
            NoticeDetail::UnfitHint => write!(
                f,
                "encoding label {label:?} in the link's hint passed over: the page cannot be read in it"
            ),
            NoticeDetail::LooksLikeUtf8(source) => write!(
                f,
                "the page looks like UTF-8, but was read as {label}, as {} says; \
                 turn on repair to read it as UTF-8",
                describe_source(source)
            ),
            NoticeDetail::Marked { character, context, offset } => write!(
                f,
                "{label} cannot carry U+{:04X} in the {context} at offset {offset}; it was marked",
                u32::from(character)
            ),
            NoticeDetail::PartialMainText => f.write_str(
                "the main text was chosen from the start of the page; \
                 raise the size limit to have all of it read",
            ),
            NoticeDetail::SimplifiedMarkdown => f.write_str(
                "some of the Markdown was too long to hold, and was written in plainer blocks; \
                 a higher size limit may keep its structure",
            ),
            NoticeDetail::LateEncoding => {
                write!(f, "the page declares {label} late, and what came before may be wrong")
            }
            NoticeDetail::RepairedLabel => {
                write!(f, "the page does not fit its label, and was read as {label}")
            }
            NoticeDetail::MalformedBytes(count) => {
                write!(f, "byte sequences that are not valid {label}, read as U+FFFD: {count}")
            }
        }
    }
}

fn describe_source(source: EncodingSource) -> &'static str {
    match source {
        EncodingSource::Override => "the override",
        EncodingSource::Http => "the Content-Type header",
        EncodingSource::Meta => "a META tag",
        EncodingSource::Hint => "the link's hint",
        EncodingSource::Fallback => "the fallback",
        EncodingSource::Prescan => "the XML declaration",
        EncodingSource::Bom | EncodingSource::Guess | EncodingSource::Repair => "the page",
    }
}
