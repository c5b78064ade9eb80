//! What was learnt from labelled pages. `train.py` writes both files.

#[rustfmt::skip]
mod nets;
#[rustfmt::skip]
mod words;

pub(super) use self::{nets::NETS, words::WORDS};
