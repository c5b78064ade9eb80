//! The page *record*: a page's metadata, text and links, built in one pass.

mod anchor_text;
mod builder;
mod json;
mod link_list;
mod links;
mod metadata;
mod parts;
mod reader;
mod record;
pub(crate) mod robots;
#[cfg(feature = "serde")]
mod serialize;
mod string_pool;

pub use self::{
    parts::PageParts,
    reader::PageReader,
    record::{Page, PageLink},
};
