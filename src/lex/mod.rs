//! The standard's tokenizer: decoded text in, events out.
//!
//! There are two paths. [`fast`] walks the SIMD index and takes the text and the well-formed tags
//! that lie whole in a piece. It declines everything else, and [`lexer`] then reads one token
//! with the plain, resumable states of the other files. The plain path alone is a complete
//! tokenizer, which is how the fast one is tested.

mod attributes;
mod carry;
mod comment;
mod context;
mod cursor;
mod doctype;
mod emit;
mod fast;
mod instruction;
mod lexer;
mod reference;
mod script;
mod settings;
mod sink;
mod tag;
mod text;
mod token;
mod tracker;
mod walker;

pub(crate) use self::{
    fast::Walk,
    lexer::Lexer,
    settings::{Settings, Start},
    sink::{Callback, Sink},
};
