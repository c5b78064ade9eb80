//! Writes the inline content of a paragraph, a heading or a table cell.
//!
//! Whether a character is markup depends on what follows it. So the [`InlineWriter`] buffers a
//! paragraph until it ends, as [`runs`] that each have one set of styles. The runs are grouped into
//! nested [`spans`], and written as a [`draft`] without escapes. Any [`emphasis`] that a parser
//! would misread is dropped. Finally the page's own text in the draft gets its [`escapes`], including
//! those for [`bare_urls`]. A [`formula`] cannot have escapes, so it is respelt instead. Most
//! paragraphs need none of this, and take the [`fast_path`].

mod bare_urls;
mod characters;
mod destination;
mod draft;
mod emphasis;
mod escapes;
mod fast_path;
mod formula;
mod line_start;
mod paragraph;
mod runs;
mod spans;

pub(super) use self::{
    characters::ByteSummary, formula::display_formula, paragraph::InlineWriter, runs::LeafBlock,
};
