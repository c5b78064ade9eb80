//! The lexer's settings.

use fearless_simd::Level;

use crate::html::{dialect::Dialect, element::Namespace};

/// The context in which the input starts.
#[derive(Clone, Debug)]
pub(crate) enum StartContext {
    Document,
    Fragment(Box<str>, Namespace),
    /// A given tokenizer state, with the name of the appropriate end tag. Only tests use this.
    #[cfg(feature = "internals")]
    State(crate::tokenizer::event::TextKind, &'static str),
}

/// The options that affect the lexer.
#[derive(Clone, Debug)]
pub(crate) struct LexerSettings {
    pub(crate) dialect: Dialect,
    pub(crate) scripting: bool,
    pub(crate) xhtml: bool,
    pub(crate) limit: usize,
    /// Whether the sink wants the [changes](super::EventSink::changes) to the open elements.
    pub(crate) records_changes: bool,
    pub(crate) start: StartContext,
    pub(crate) level: Level,
    pub(crate) fast_path: bool,
}
