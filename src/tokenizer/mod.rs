//! The tokenizer: turns chunks of bytes into [`Event`]s.
//!
//! This file has the public [`Tokenizer`]. [`pipeline`] connects its two stages: [`encoding`]
//! decodes the bytes, and [`lexer`] tokenizes the text with the help of [`simd`] and
//! [`open_elements`].

pub(crate) mod encoding;
pub(crate) mod error;
pub(crate) mod event;
pub(crate) mod lexer;
pub(crate) mod open_elements;
pub(crate) mod options;
pub(crate) mod outcome;
pub(crate) mod pipeline;
pub(crate) mod simd;

use std::io::{self, Read};

use self::{
    error::Error,
    event::Event,
    options::Options,
    outcome::{Flow, Reply, Summary},
    pipeline::Pipeline,
};

/// The number of bytes that [`tokenize_reader`] reads at a time.
const READ_SIZE: usize = 64 << 10;

/// Turns the chunks of one page into [`Event`]s.
///
/// The events do not depend on how the input is split into chunks, except for where runs of text
/// are split. The tokenizer does no I/O and borrows nothing between calls, so it can be held across
/// an `await`.
///
/// ```
/// use std::ops::ControlFlow;
/// use tagsift::{Event, Options, Tokenizer};
///
/// // Read the heading, and no further.
/// let mut heading = String::new();
/// let mut on_event = |event: Event<'_>| {
///     heading.extend(event.text());
///     match event {
///         Event::EndTag(tag) if tag.name() == "h1" => ControlFlow::Break(()),
///         _ => ControlFlow::Continue(()),
///     }
/// };
/// let mut tokenizer = Tokenizer::new(Options::new());
/// for chunk in ["<h1>Tea &a", "mp; cake</h", "1><p>Served", " daily"] {
///     if tokenizer.feed(chunk.as_bytes(), &mut on_event)?.is_break() {
///         break;
///     }
/// }
/// assert!(tokenizer.finish(&mut on_event)?.was_stopped());
/// assert_eq!(heading, "Tea & cake");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Debug)]
pub struct Tokenizer(Pipeline);

impl Tokenizer {
    /// Creates a tokenizer for one page.
    pub fn new(options: Options) -> Self {
        Self(Pipeline::new(options))
    }

    /// Reads the next chunk, and calls `on_event` with each event that it completes.
    ///
    /// An empty chunk does not end the page. If `on_event` returns `Break`, tokenizing stops at
    /// once.
    ///
    /// # Errors
    ///
    /// A token exceeds the size limit, or the page is in an unsupported encoding. The events before
    /// the error remain valid, and later calls return the same error.
    pub fn feed<R: Reply>(
        &mut self,
        chunk: &[u8],
        mut on_event: impl FnMut(Event<'_>) -> R,
    ) -> Result<Flow, Error> {
        self.0.feed(chunk, &mut on_event)
    }

    /// Like [`feed`](Self::feed), for all remaining bytes of `buf`, which need not be contiguous.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    #[cfg(feature = "bytes")]
    pub fn feed_buf<R: Reply>(
        &mut self,
        mut buf: impl bytes::Buf,
        mut on_event: impl FnMut(Event<'_>) -> R,
    ) -> Result<Flow, Error> {
        loop {
            let flow = self.feed(buf.chunk(), &mut on_event)?;
            buf.advance(buf.chunk().len());
            if flow.is_break() || !buf.has_remaining() {
                return Ok(flow);
            }
        }
    }

    /// Ends the page, and calls `on_event` with the events that were waiting for more input.
    ///
    /// Call this even if the connection was lost, because up to one [hold
    /// window](Options::hold_window) of input may still be buffered.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish<R: Reply>(
        mut self,
        mut on_event: impl FnMut(Event<'_>) -> R,
    ) -> Result<Summary, Error> {
        self.0.finish(&mut on_event)
    }
}

impl Default for Tokenizer {
    fn default() -> Self {
        Self::new(Options::new())
    }
}

/// Tokenizes a whole page that is in memory.
///
/// ```
/// use tagsift::{Options, tokenize};
///
/// let mut text = String::new();
/// tokenize(b"<p>caf&eacute;", Options::new(), |event| text.extend(event.text()))?;
/// assert_eq!(text, "café");
/// # Ok::<(), tagsift::Error>(())
/// ```
///
/// # Errors
///
/// The same as for [`Tokenizer::feed`].
pub fn tokenize<R: Reply>(
    page: &[u8],
    options: Options,
    mut on_event: impl FnMut(Event<'_>) -> R,
) -> Result<Summary, Error> {
    let mut tokenizer = Tokenizer::new(options);
    tokenizer.feed(page, &mut on_event)?;
    tokenizer.finish(&mut on_event)
}

/// Tokenizes a page from `reader`, which does not need to be buffered.
///
/// # Errors
///
/// An error from `reader`, returned after the events for all bytes read before it. Or an [`Error`]
/// from [`Tokenizer::feed`], wrapped in an [`io::Error`] of the kind `InvalidData`.
pub fn tokenize_reader<R: Reply>(
    mut reader: impl Read,
    options: Options,
    mut on_event: impl FnMut(Event<'_>) -> R,
) -> io::Result<Summary> {
    let mut tokenizer = Tokenizer::new(options);
    let mut buffer = vec![0; READ_SIZE];
    let end = loop {
        match reader.read(&mut buffer) {
            Ok(0) => break Ok(()),
            Ok(length) => {
                if tokenizer.feed(&buffer[..length], &mut on_event)?.is_break() {
                    break Ok(());
                }
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => break Err(error),
        }
    };
    let summary = tokenizer.finish(&mut on_event);
    end?;
    Ok(summary?)
}
