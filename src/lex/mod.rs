//! The standard's tokenizer: decoded text in, events out.
//!
//! There are two paths. [`fast`] walks the SIMD index and takes the text and the well-formed tags
//! that lie whole in a piece. It declines everything else, and [`lexer`] then reads one token
//! with the plain, resumable states of the other files. The plain path alone is a complete
//! tokenizer, which is how the fast one is tested.

mod attributes;
mod carry;
mod context;
mod cursor;
mod emit;
mod fast;
mod lexer;
mod settings;
mod sink;
mod states;
mod tracker;
mod walker;

pub(crate) use self::{
    fast::Walk,
    lexer::Lexer,
    settings::{Settings, Start},
    sink::{Callback, Sink},
};
