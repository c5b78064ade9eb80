//! The state of one page that its jobs share, so that they cannot disagree about it.
//!
//! A [`Document`] has the base URL, the encoding, the table of URLs, the display flags of the open
//! elements, the collapsed text and the article's snapshot. A [`DocumentSink`] keeps it up to date,
//! and passes it to a [`Job`] with each element and each piece of text.

mod job;
mod state;

pub(crate) use self::{
    job::{DocumentSink, Job},
    state::{Document, TextNeeds},
};
