//! Determines a page's encoding and decodes its bytes to text.
//!
//! [`EncodingMachine`] is the state machine, and [`sources`] has the precedence of labels. Most
//! other files handle one source or one decoder. This module does not depend on the lexer, which it
//! reaches through [`TextSink`].

mod content_type;
mod decoder;
pub(crate) mod guess;
mod label;
mod machine;
pub(crate) mod meta;
mod pending;
mod prefix;
pub(crate) mod prescan;
pub(crate) mod repair;
mod sink;
mod sources;
mod utf8;
mod utf8_stats;

pub(crate) use content_type::ContentType;
pub use label::is_known_label;
pub(crate) use label::{EncodingRef, Label, is_utf16};
pub(crate) use machine::EncodingMachine;
pub(crate) use sink::{ReadProgress, TextSink};
pub(crate) use sources::EncodingSettings;
