//! Works out a page's encoding and decodes it: bytes in, text out.
//!
//! [`Machine`] has the states, `sources` the order in which labels count, and the other files one
//! source or one decoder each. Nothing here knows the lexer. It is reached through [`TextSink`].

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
