//! The standard's tokenizer: decoded text in, events out.
//!
//! There are two paths. [`fast`] walks a map made with SIMD, and takes the text and the tags of the
//! usual shape that lie whole in a piece. It declines everything else, and [`main_loop`] then reads one
//! token with the plain, resumable [`states`]. The plain path alone is a complete
//! tokenizer, which is how the fast one is tested.

mod attributes;
mod callback;
mod emit;
mod fast;
mod main_loop;
mod settings;
mod sink;
mod states;
mod tracker;

pub(crate) use self::{
    attributes::fill_table,
    fast::{FastPathSink, Walk},
    main_loop::Lexer,
    settings::{LexerSettings, StartContext},
    sink::EventSink,
};
