//! The text of a paragraph, a heading or a cell.
//!
//! Whether a sign is markup depends on what follows it, so a [`Paragraph`] is held until it ends, as
//! [`runs`] of one style. Those are nested into [`spans`], and written as a [`draft`] with no escapes.
//! Any [`emphasis`] that a parser would misread there is dropped. Last, the page's own text in the
//! draft gets its [`escapes`]. Most paragraphs need none of that, and are [`fast_path`].

mod characters;
mod destination;
mod draft;
mod emphasis;
mod escapes;
mod fast_path;
mod line_start;
mod paragraph;
mod runs;
mod spans;

pub(super) use self::{paragraph::InlineWriter, runs::LeafBlock};
