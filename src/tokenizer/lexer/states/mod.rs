//! The tokenizer states of the HTML standard, with one file for each group of states. Those that
//! find the end of a token can stop at the end of a chunk, and resume in the next.

pub(super) mod comment;
pub(super) mod doctype;
pub(super) mod instruction;
pub(super) mod reference;
pub(super) mod script;
pub(super) mod tag;
pub(super) mod text;
pub(super) mod token;
pub(super) mod xml;
