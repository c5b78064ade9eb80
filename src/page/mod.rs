//! The whole page from one object.

mod anchor_text;
mod builder;
pub(crate) mod json;
mod link_list;
mod metadata;
mod parts;
mod reader;
mod record;
pub(crate) mod robots;

pub use self::{
    parts::PageParts,
    reader::PageReader,
    record::{Page, PageLink},
};
