//! The tokenizer states of the HTML standard, with one file for each group of states. All can
//! resume at any byte.

pub(super) mod comment;
pub(super) mod doctype;
pub(super) mod instruction;
pub(super) mod reference;
pub(super) mod script;
pub(super) mod tag;
pub(super) mod text;
pub(super) mod token;
pub(super) mod xml;
