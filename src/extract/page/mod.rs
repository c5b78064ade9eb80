//! The whole page from one object.

mod anchors;
mod builder;
mod head;
pub(crate) mod json;
mod list;
mod parts;
mod reader;
mod record;
pub(crate) mod robots;

pub use self::{
    parts::PageParts,
    reader::PageReader,
    record::{Page, PageLink},
};
