//! What a callback answers, and what the tokenizer answers in turn.

use std::ops::ControlFlow;

use crate::event::Encoding;

/// What a callback may return: `()`, or `ControlFlow<()>` to be able to stop.
pub trait Reply: sealed::Reply {}

impl Reply for () {}

impl Reply for ControlFlow<()> {}

pub(crate) mod sealed {
    pub trait Reply {
        fn is_break(&self) -> bool;
    }

    impl Reply for () {
        #[inline]
        fn is_break(&self) -> bool {
            false
        }
    }

    impl Reply for super::ControlFlow<()> {
        #[inline]
        fn is_break(&self) -> bool {
            Self::is_break(self)
        }
    }
}

/// Whether the tokenizer wants more input.
///
/// Unlike `ControlFlow` it may be ignored, as a caller whose callback never breaks will want to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flow {
    /// The chunk was read.
    Continue,
    /// The callback returned `Break`, in this call or an earlier one. No more events will come.
    Break,
}

impl Flow {
    /// Whether the callback has ended the work.
    pub fn is_break(self) -> bool {
        self == Self::Break
    }
}

/// What is known about a page at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub(crate) encoding: Encoding,
    pub(crate) malformed: u64,
    pub(crate) stopped: bool,
}

impl Summary {
    /// The last decision about the encoding. If the callback broke off before any, it is the hint
    /// or the fallback.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// How many malformed byte sequences were read as U+FFFD.
    pub fn malformed(&self) -> u64 {
        self.malformed
    }

    /// Why the text may not be what the page's author meant, in messages fit for a log.
    #[cfg(feature = "page")]
    pub(crate) fn doubts(&self) -> Vec<String> {
        let (name, mut doubts) = (self.encoding.name(), Vec::new());
        if self.encoding.needs_restart() {
            doubts
                .push(format!("the page declares {name} late, and what came before may be wrong"));
        }
        if self.encoding.source() == crate::EncodingSource::Repair {
            doubts.push(format!("the page does not fit its label, and was read as {name}"));
        }
        if self.malformed > 0 {
            doubts.push(format!(
                "byte sequences that are not valid {name}, read as U+FFFD: {}",
                self.malformed
            ));
        }
        doubts
    }

    /// Whether the callback ended the work early.
    pub fn was_stopped(&self) -> bool {
        self.stopped
    }
}
