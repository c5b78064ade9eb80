//! The whole page from one object.

mod anchors;
mod builder;
mod head;
pub(crate) mod json;
mod reader;
mod record;
pub(crate) mod robots;

pub use self::{
    reader::{PageParts, PageReader},
    record::{Page, PageLink},
};
