//! The trained networks. `tools/article/train.py` generates the three files.

#[rustfmt::skip]
mod authors;
#[rustfmt::skip]
mod headline;
#[rustfmt::skip]
mod published;

pub(super) use self::{authors::AUTHORS, headline::HEADLINE, published::PUBLISHED};
