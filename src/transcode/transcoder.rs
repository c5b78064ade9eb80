//! The transcoder as callers use it.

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

/// Rewrites a page in another encoding as it streams, after HTML 4.0 section 5.2.1.
///
/// What the target lacks becomes a hexadecimal reference. The page's META and XML declarations
/// are corrected, and unless a META then ends within the first 1,024 bytes, one is added at the
/// start of the head. XHTML gets an XML declaration instead. All else is kept as it was written.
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
    /// A transcoder that reads with `options` and writes the encoding `label`.
    ///
    /// Labels are those of the WHATWG Encoding Standard. `UTF-16` is written big-endian, and either
    /// order with a BOM. ASCII, ISO-8859-1, ISO-8859-9 and ISO-8859-11 mean just those, not the
    /// Windows code pages that browsers read them as.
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

    /// Sets whether a missing character is escaped where references mean nothing. By default it is not.
    ///
    /// It becomes `\u00e9` in JavaScript and JSON, `\E9 ` in CSS, and a reference in comments and in
    /// scripts of other types.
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

    /// Sets what becomes of a missing character where references mean nothing: in scripts, styles,
    /// comments and names, unless it is [escaped](Self::escape_missing).
    ///
    /// By default it is an error. With `true` it is a mark such as `[U+6C34]`, and a notice.
    #[must_use]
    pub fn mark_missing(mut self, mark: bool) -> Self {
        self.state.allowed.marks = mark;
        self
    }

    /// Sets whether control characters other than white space count as missing from the target,
    /// as they should for a terminal. A CR with no LF is then written as LF. By default they do not.
    #[must_use]
    pub fn escape_controls(mut self, escape: bool) -> Self {
        self.state.encoder.allowed_controls = escape.then_some("\t\n\x0C\r");
        self
    }

    /// Reads the next chunk, and appends to `out` what is ready.
    ///
    /// # Errors
    ///
    /// Those of [`Tokenizer::feed`](crate::Tokenizer::feed), and a missing character that nothing
    /// may stand for. The output before the error stands, and later calls repeat it.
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
    /// read in another one up to its META, and that part of the output may be wrong.
    ///
    /// # Errors
    ///
    /// Those of [`feed`](Self::feed).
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
