//! The Python package's native module. This crate only converts between Python and Rust values. All
//! HTML processing is in the `tagsift` crate.

mod archive;
mod article;
mod body;
mod error;
mod fields;
mod functions;
mod items;
mod keywords;
mod labels;
mod link;
mod page;
mod reader;
mod record;
mod selectors;
mod serialize;
mod tokens;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        archive::{Archive, CutOffError},
        error::{Error, MissingCharacterError, SizeLimitError, UnsupportedEncodingError},
        functions::{article, encoding, links, markdown, read, text, transcode},
        items::Items,
        link::Link,
        page::Page,
        reader::Reader,
        record::Record,
        selectors::Selectors,
        tokens::tokens,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python's conventional name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
