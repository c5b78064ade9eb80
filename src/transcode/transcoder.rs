//! The public transcoder.

use super::{
    declaration::OutputBuffer,
    encoder::Encoder,
    replacement::{AllowedReplacements, MarkupContext},
    rewriter::{RewriteState, Rewriter},
    target::TargetEncoding,
};
use crate::tokenizer::{
    error::Error, event::Notice, lexer::StartContext, options::Options, outcome::Summary,
    pipeline::Pipeline,
};

/// Rewrites a page in another encoding as it streams, following HTML 4.0 section 5.2.1.
///
/// A character that the target encoding lacks is called *missing*, and becomes a hexadecimal
/// reference. References do not work in scripts, styles, comments and names. A missing character is
/// an error there, unless it is [escaped](Self::escape_missing) or [marked](Self::mark_missing).
///
/// The page's META and XML declarations are changed to name the new encoding. If no such META tag
/// ends within the first 1,024 bytes, one is added at the start of the head. XHTML gets an XML
/// declaration instead. Everything else is kept as written.
///
/// ```
/// use tagsift::{Options, Transcoder};
///
/// let mut transcoder = Transcoder::new(Options::new(), "US-ASCII")?;
/// let mut out = Vec::new();
/// transcoder.feed("<META charset=utf-8><p>水".as_bytes(), &mut out, |_| {})?;
/// transcoder.finish(&mut out, |_| {})?;
/// assert_eq!(out, b"<META charset=US-ASCII><p>&#x6C34;");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Debug)]
pub struct Transcoder {
    pipeline: Pipeline,
    state: RewriteState,
}

impl Transcoder {
    /// Creates a transcoder that reads with `options` and writes the encoding `label`.
    ///
    /// Labels are those of the WHATWG Encoding Standard. `UTF-16` is written big-endian, and both
    /// byte orders get a BOM. ASCII, ISO-8859-1, ISO-8859-9 and ISO-8859-11 mean exactly those
    /// encodings, not the Windows code pages that browsers read them as.
    ///
    /// # Errors
    ///
    /// `label` is unknown, or names an encoding that cannot be written.
    pub fn new(options: Options, label: &str) -> Result<Self, Error> {
        let mut encoder = Encoder::new(TargetEncoding::parse(label)?);
        let (is_document, is_xhtml) =
            (matches!(options.lexer.start, StartContext::Document), options.lexer.xhtml);
        let mut output = OutputBuffer::new(is_document && !is_xhtml);
        encoder.start(&mut output.bytes);
        let state = RewriteState {
            encoder,
            output,
            allowed: AllowedReplacements::default(),
            is_xhtml,
            needs_xml_declaration: is_document && is_xhtml,
            raw_text: MarkupContext::RAW_TEXT,
            is_escaping: false,
        };
        Ok(Self { pipeline: Pipeline::new(options), state })
    }

    /// Sets whether a missing character is escaped where references are not decoded. The default is
    /// `false`.
    ///
    /// The character becomes `\u00e9` in JavaScript and JSON, `\E9 ` in CSS, and a reference in
    /// comments and in scripts of other types.
    ///
    /// ```
    /// use tagsift::{Options, Transcoder};
    ///
    /// let mut transcoder = Transcoder::new(Options::new(), "US-ASCII")?.escape_missing(true);
    /// let mut out = Vec::new();
    /// transcoder.feed("<meta charset=utf-8><script>say('é')".as_bytes(), &mut out, |_| {})?;
    /// transcoder.finish(&mut out, |_| {})?;
    /// assert!(out.ends_with(br"say('\u00e9')"));
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    #[must_use]
    pub fn escape_missing(mut self, escape: bool) -> Self {
        self.state.allowed.escapes = escape;
        self
    }

    /// Sets whether a missing character becomes a mark such as `[U+6C34]`, where neither a
    /// reference nor an [escape](Self::escape_missing) can replace it. Each mark causes a notice.
    ///
    /// The default is `false`, which makes such a character an error.
    #[must_use]
    pub fn mark_missing(mut self, mark: bool) -> Self {
        self.state.allowed.marks = mark;
        self
    }

    /// Sets whether control characters other than white space count as missing from the target, as
    /// they should for a terminal. A lone CR is then written as LF. The default is `false`.
    #[must_use]
    pub fn escape_controls(mut self, escape: bool) -> Self {
        self.state.encoder.allowed_controls = escape.then_some("\t\n\x0C\r");
        self
    }

    /// Reads the next chunk, and appends the output that is ready to `out`.
    ///
    /// # Errors
    ///
    /// A missing character has no allowed replacement, or
    /// [`Tokenizer::feed`](crate::Tokenizer::feed) would fail. The output before the error remains
    /// valid, and later calls return the same error.
    pub fn feed(
        &mut self,
        chunk: &[u8],
        out: &mut Vec<u8>,
        mut on_notice: impl FnMut(Notice<'_>),
    ) -> Result<(), Error> {
        let result = self
            .pipeline
            .feed(chunk, &mut Rewriter { state: &mut self.state, on_notice: &mut on_notice });
        self.state.output.flush(result.is_err(), out);
        result.map(drop)
    }

    /// Ends the page, and appends the rest to `out`.
    ///
    /// If the summary's encoding [needs a restart](crate::Encoding::needs_restart), the page was
    /// read in another encoding up to its META tag, and that part of the output may be wrong.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish(
        mut self,
        out: &mut Vec<u8>,
        mut on_notice: impl FnMut(Notice<'_>),
    ) -> Result<Summary, Error> {
        let result = self
            .pipeline
            .finish(&mut Rewriter { state: &mut self.state, on_notice: &mut on_notice });
        if result.is_ok() {
            self.state.begin_head();
        }
        self.state.output.flush(true, out);
        self.state.encoder.finish(out);
        result
    }
}
