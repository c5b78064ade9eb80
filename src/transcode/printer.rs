//! Encodes text for an output that may lack some characters, such as a terminal.

use std::{convert::Infallible, mem};

use super::{
    encoder::{Encoder, mark},
    target::TargetEncoding,
};
use crate::tokenizer::error::Error;

const ALLOWED_CONTROLS: &str = "\n\t";

/// Encodes plain text for display, following HTML 4.0 section 5.4.
///
/// A character that the encoding lacks becomes a visible mark, such as `[U+6C34]`. So do control
/// characters other than line feed and tab, in every encoding, so that a page cannot control a
/// terminal.
///
/// ```
/// let mut printer = tagsift::Printer::new("US-ASCII")?;
/// let mut out = Vec::new();
/// printer.write("水 is water\x07", &mut out);
/// assert_eq!(printer.finish(&mut out), 2);
/// assert_eq!(out, b"[U+6C34] is water[U+0007]");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Debug)]
pub struct Printer {
    encoder: Encoder,
    started: bool,
    marked: u64,
}

impl Printer {
    /// Creates a printer for the encoding `label`, which has the same meaning as for
    /// [`Transcoder::new`](crate::Transcoder::new).
    ///
    /// # Errors
    ///
    /// `label` is unknown, or names an encoding that cannot be written.
    pub fn new(label: &str) -> Result<Self, Error> {
        let mut encoder = Encoder::new(TargetEncoding::parse(label)?);
        encoder.allowed_controls = Some(ALLOWED_CONTROLS);
        Ok(Self { encoder, started: false, marked: 0 })
    }

    /// Sets whether control characters are replaced by marks. The default is `true`, which a
    /// terminal needs.
    #[must_use]
    pub fn mark_controls(mut self, mark: bool) -> Self {
        self.encoder.allowed_controls = mark.then_some(ALLOWED_CONTROLS);
        self
    }

    /// Appends `text` to `out`.
    pub fn write(&mut self, text: &str, out: &mut Vec<u8>) {
        if !mem::replace(&mut self.started, true) {
            self.encoder.start(out);
        }
        let Ok(()) = self.encoder.write(text, out, |character, _| {
            self.marked += 1;
            Ok::<_, Infallible>(mark(character))
        });
    }

    /// Ends the output, and returns the number of marks written, which should be reported to the
    /// user.
    pub fn finish(self, out: &mut Vec<u8>) -> u64 {
        self.encoder.finish(out);
        self.marked
    }
}
