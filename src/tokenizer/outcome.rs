//! The return types of callbacks and of the tokenizer.

use std::ops::ControlFlow;

use super::event::{Encoding, EncodingSource, Notice, NoticeDetail};

/// The return type of a callback: `()`, or [`ControlFlow<()>`](ControlFlow) if the callback may
/// want to stop reading early.
///
/// No other type can implement this trait.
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
/// Unlike `ControlFlow`, this type is not `#[must_use]`, so a caller whose callback never breaks
/// can ignore it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flow {
    /// The chunk was read.
    Continue,
    /// The callback returned `Break`, in this call or an earlier one. No more events will come.
    Break,
}

impl Flow {
    /// Whether the callback has stopped the tokenizer.
    pub fn is_break(self) -> bool {
        self == Self::Break
    }
}

/// The result of reading a page: its encoding, its malformed bytes, and whether reading stopped
/// early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub(crate) encoding: Encoding,
    pub(crate) malformed: u64,
    pub(crate) stopped: bool,
}

impl Summary {
    /// The page's encoding, as it was last decided.
    ///
    /// If the callback stopped the tokenizer before any decision, this is the
    /// [hint](crate::Options::hint), the [fallback](crate::Options::fallback), or a declared
    /// encoding that [repair](crate::Options::repair) had not checked yet.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// How many malformed byte sequences were read as U+FFFD.
    pub fn malformed(&self) -> u64 {
        self.malformed
    }

    /// Reasons why the text may differ from what the page's author meant: a late declaration, a
    /// repaired label or malformed bytes. The [label](Notice::label) of each notice is the name of
    /// the encoding.
    ///
    /// ```
    /// use tagsift::{Options, tokenize};
    ///
    /// let summary = tokenize(b"caf\xE9", Options::new().encoding("utf-8"), |_| {})?;
    /// let doubts: Vec<_> = summary.doubts().map(|doubt| doubt.to_string()).collect();
    /// assert_eq!(doubts, ["byte sequences that are not valid UTF-8, read as U+FFFD: 1"]);
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn doubts(&self) -> impl Iterator<Item = Notice<'static>> + use<> {
        let Self { encoding, malformed, .. } = *self;
        let details = [
            encoding.needs_restart().then_some(NoticeDetail::LateEncoding),
            (encoding.source() == EncodingSource::Repair).then_some(NoticeDetail::RepairedLabel),
            (malformed > 0).then_some(NoticeDetail::MalformedBytes(malformed)),
        ];
        details.into_iter().flatten().map(move |detail| Notice { detail, label: encoding.name() })
    }

    /// Whether the callback stopped the tokenizer early.
    pub fn was_stopped(&self) -> bool {
        self.stopped
    }
}
