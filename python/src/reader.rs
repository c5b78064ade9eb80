//! The `Reader` class, which reads a page in chunks.

use std::{
    mem,
    sync::{Mutex, MutexGuard, PoisonError},
};

use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::PyDict,
};
use tagsift::{Options, PageParts, PageReader, Url};

use crate::{body::Body, error::to_py_err, keywords::Keywords, page::Page};

/// Reads one page in chunks. The constructor takes the same keywords as `read`.
///
/// Calls from several threads are run one at a time.
#[pyclass(frozen, module = "tagsift")]
pub struct Reader(Mutex<State>);

enum State {
    /// No chunk has been fed yet. The `PageReader` is created later, because the type of the first
    /// chunk determines whether the page is already decoded.
    New(Box<(Options, Option<Url>, PageParts)>),
    Reading {
        reader: Box<PageReader>,
        is_text: bool,
    },
    Finished,
}

#[pymethods]
impl Reader {
    #[new]
    #[pyo3(signature = (**options))]
    fn new(options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let mut keywords = Keywords::new(options)?;
        let (url, parts) = (keywords.take_url()?, keywords.take_parts()?);
        Ok(Self(Mutex::new(State::New(Box::new((keywords.into_options()?, url, parts))))))
    }

    /// Reads the next chunk. Either all chunks are bytes-like, or all are `str`.
    #[pyo3(signature = (chunk, /))]
    fn feed(&self, py: Python<'_>, chunk: Body) -> PyResult<()> {
        py.detach(|| {
            let mut state = self.lock_state();
            if let State::New(settings) = &*state {
                let (options, url, parts) = &**settings;
                let reader = PageReader::with_parts(
                    chunk.override_encoding(options.clone()),
                    url.clone(),
                    parts,
                );
                *state = State::Reading { reader: Box::new(reader), is_text: chunk.is_text() };
            }
            match &mut *state {
                State::Reading { is_text, .. } if *is_text != chunk.is_text() => {
                    Err(PyTypeError::new_err("bytes and str cannot be mixed in one page"))
                }
                State::Reading { reader, .. } => reader.feed(chunk.bytes()).map_err(to_py_err),
                _ => Err(finished_error()),
            }
        })
    }

    /// Ends the input and returns the `Page`.
    fn finish(&self, py: Python<'_>) -> PyResult<Page> {
        py.detach(|| {
            let reader = match mem::replace(&mut *self.lock_state(), State::Finished) {
                State::New(settings) => PageReader::with_parts(settings.0, settings.1, &settings.2),
                State::Reading { reader, .. } => *reader,
                State::Finished => return Err(finished_error()),
            };
            reader.finish().map(Page::new).map_err(to_py_err)
        })
    }

    fn __repr__(&self, py: Python<'_>) -> &'static str {
        py.detach(|| match *self.lock_state() {
            State::New(_) => "<Reader, not yet fed>",
            State::Reading { .. } => "<Reader, reading>",
            State::Finished => "<Reader, finished>",
        })
    }
}

impl Reader {
    /// Must only be called with the GIL released, so that waiting for the lock cannot deadlock.
    fn lock_state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn finished_error() -> PyErr {
    PyValueError::new_err("this reader has finished its page; make a new one for the next")
}
