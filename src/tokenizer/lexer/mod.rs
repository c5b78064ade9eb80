//! The tokenizer of the HTML standard: turns decoded text into events.
//!
//! There are two paths. The [`fast`] path uses a structural index built with SIMD, and reads the
//! text and the regular tags that lie entirely inside a piece of input. At anything else it stops,
//! and [`main_loop`] reads one token on the *general path*, which uses the resumable [`states`].
//! The general path alone is a complete tokenizer, so tests use it as the oracle for the fast path.

mod attributes;
mod callback;
mod emit;
mod fast;
mod main_loop;
mod settings;
mod sink;
mod states;
mod tag_processor;

pub(crate) use self::{
    attributes::fill_table,
    fast::{FastPathSink, Walk},
    main_loop::Lexer,
    settings::{LexerSettings, StartContext},
    sink::EventSink,
};
