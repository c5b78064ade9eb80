//! Converts Presentation MathML to TeX.
//!
//! The elements are collected in a [`tree`]. The [`layout`] writes its fractions, scripts and
//! tables, and [`tokens`] writes the characters, with their [`symbols`] and [`fonts`]. An element
//! with the wrong number of children is written as a row of them, so no input is an error.

mod fonts;
mod layout;
mod symbols;
mod tokens;
mod tree;

pub(super) use self::{
    layout::to_tex,
    tree::{MathTree, local_name},
};
