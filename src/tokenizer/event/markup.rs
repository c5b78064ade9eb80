//! Comments, doctypes and processing instructions.

use std::ops::Range;

use super::SourceSlice;

/// A comment, or markup that the standard reads as one, such as `<?xml version="1.0"?>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment<'a> {
    pub(crate) source: SourceSlice<'a>,
    pub(crate) text: &'a str,
}

impl<'a> Comment<'a> {
    /// The text between the delimiters. References are not decoded.
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    /// The comment [as it was written](crate::Event::raw).
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.source.raw
    }

    /// Its [byte range](crate::Event::span) in the decoded page, with the delimiters.
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }
}

/// A document type declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doctype<'a> {
    pub(crate) source: SourceSlice<'a>,
    pub(crate) name: Option<&'a str>,
    pub(crate) public_id: Option<&'a str>,
    pub(crate) system_id: Option<&'a str>,
    pub(crate) force_quirks: bool,
}

impl<'a> Doctype<'a> {
    /// The name in lower case, usually `html`.
    pub fn name(&self) -> Option<&'a str> {
        self.name
    }

    /// The public identifier.
    pub fn public_id(&self) -> Option<&'a str> {
        self.public_id
    }

    /// The system identifier.
    pub fn system_id(&self) -> Option<&'a str> {
        self.system_id
    }

    /// Whether the doctype is malformed in a way that puts a browser in quirks mode.
    pub fn force_quirks(&self) -> bool {
        self.force_quirks
    }

    /// The doctype [as it was written](crate::Event::raw).
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.source.raw
    }

    /// Its [byte range](crate::Event::span) in the decoded page.
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }
}

/// A processing instruction. The targets `xml` and `xml-stylesheet` give a [`Comment`] instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction<'a> {
    pub(crate) source: SourceSlice<'a>,
    pub(crate) target: &'a str,
    pub(crate) data: &'a str,
}

impl<'a> Instruction<'a> {
    /// The name after `<?`, with its case kept.
    pub fn target(&self) -> &'a str {
        self.target
    }

    /// The text after the target and any white space, up to `>` or `?>`.
    pub fn data(&self) -> &'a str {
        self.data
    }

    /// The instruction [as it was written](crate::Event::raw).
    #[inline]
    pub fn raw(&self) -> &'a str {
        self.source.raw
    }

    /// Its [byte range](crate::Event::span) in the decoded page.
    pub fn span(&self) -> Range<u64> {
        self.source.span()
    }
}
