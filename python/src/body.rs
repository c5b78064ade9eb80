//! Converts a Python `str` or bytes-like argument into the bytes of a page or chunk.

use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    pybacked::{PyBackedBytes, PyBackedStr},
    types::{PyBytes, PyMemoryView, PyString},
};
use tagsift::Options;

/// Immutable input, which can safely be read while the GIL is released.
pub enum Body {
    Bytes(PyBackedBytes),
    /// Text that is already decoded.
    Text(PyBackedStr),
}

impl Body {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Bytes(bytes) => bytes,
            Self::Text(text) => text.as_bytes(),
        }
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Self::Text(_))
    }

    /// Returns `options`, with the encoding forced to UTF-8 if the body is a `str`. A `str` is
    /// already decoded, so any encoding that it declares must be ignored.
    pub fn override_encoding(&self, options: Options) -> Options {
        if self.is_text() { options.encoding("utf-8") } else { options }
    }
}

impl FromPyObject<'_, '_> for Body {
    type Error = PyErr;

    fn extract(body: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if body.is_instance_of::<PyBytes>() {
            return Ok(Self::Bytes(body.extract()?));
        }
        if body.is_instance_of::<PyString>() {
            if let Ok(text) = body.extract() {
                return Ok(Self::Text(text));
            }
            // Each lone surrogate becomes one U+FFFD.
            let utf16 = body.call_method1("encode", ("utf-16-le", "surrogatepass"))?;
            return Ok(Self::Text(
                utf16.call_method1("decode", ("utf-16-le", "replace"))?.extract()?,
            ));
        }
        // Any other buffer is copied, because it may be non-contiguous or modified by another
        // thread.
        match PyMemoryView::from(&body) {
            Ok(view) => Ok(Self::Bytes(view.call_method0("tobytes")?.extract()?)),
            Err(error) if error.is_instance_of::<PyTypeError>(body.py()) => {
                let type_name = body.get_type().name()?;
                Err(PyTypeError::new_err(format!(
                    "expected a bytes-like object or a str, not {type_name}"
                )))
            }
            Err(error) => Err(error),
        }
    }
}
