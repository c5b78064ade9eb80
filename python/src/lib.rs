//! The Python package's native module. It only converts: all that knows HTML is in the library.

mod body;
mod error;
mod jobs;
mod keywords;
mod page;
mod reader;
mod selectors;
mod tokens;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        error::{Error, MissingCharacterError, SizeLimitError, UnsupportedEncodingError},
        jobs::{encoding, links, read, text, transcode},
        page::{Link, Page},
        reader::Reader,
        selectors::Selectors,
        tokens::tokens,
    };
}
