//! Reference implementations and property checks that the tests and the fuzz targets share.

pub mod archive;
pub mod article;
pub mod crawl;
pub mod html5ever;
pub mod markdown;
pub mod model;
pub mod parts;
pub mod properties;
pub mod record;
pub mod rendering;
pub mod scraper;
pub mod selecting;
pub mod selector_generator;
pub mod tree;
