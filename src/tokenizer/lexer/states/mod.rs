//! The states of the standard's tokenizer, a file for each family. All can resume at any byte.

pub(super) mod comment;
pub(super) mod doctype;
pub(super) mod instruction;
pub(super) mod reference;
pub(super) mod script;
pub(super) mod tag;
pub(super) mod text;
pub(super) mod token;
pub(super) mod xml;
