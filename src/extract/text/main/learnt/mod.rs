//! What was learnt from labelled pages. `train.py` writes both files.

#[rustfmt::skip]
mod weights;
#[rustfmt::skip]
mod words;

pub(super) use self::{weights::NET, words::WORDS};
