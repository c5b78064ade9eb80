//! The native archive reader that `tagsift.warc` wraps.

use std::{
    io::{self, Read},
    mem,
    num::NonZeroUsize,
    process,
    sync::{Mutex, PoisonError},
};

use pyo3::{
    IntoPyObjectExt, create_exception,
    exceptions::{PyEOFError, PyOSError, PyRuntimeError, PyTypeError, PyValueError},
    prelude::*,
    types::PyDict,
};
use tagsift::warc::{ArchiveError, ArchiveOptions, ArchiveReader, Entry, Skipped};

use crate::{body::Body, keywords::Keywords, page::Page};

create_exception!(
    tagsift.warc,
    CutOffError,
    PyEOFError,
    "The archive ends in the middle of a record. All earlier pages have been returned."
);

/// A single-pass reader of one archive.
#[pyclass(name = "_Archive", module = "tagsift._native")]
pub struct Archive {
    options: ArchiveOptions,
    /// The mutex is never locked. It only makes `Archive` `Sync`, which PyO3 requires of a class.
    reader: Option<Mutex<ArchiveReader<PythonReader>>>,
    has_threads: bool,
    /// The process that started the reader's threads, if it has any.
    owner: Option<u32>,
}

impl Archive {
    /// Whether this process is a fork of the one that has the reader's threads.
    fn is_forked(&self) -> bool {
        self.owner.is_some_and(|owner| owner != process::id())
    }

    /// Removes the reader so that it can be dropped. A fork leaks it instead, because dropping it
    /// would wait for threads that the fork does not have.
    fn take_reader(&mut self) -> Option<Mutex<ArchiveReader<PythonReader>>> {
        if self.is_forked() {
            mem::forget(self.reader.take());
        }
        self.reader.take()
    }
}

impl Drop for Archive {
    fn drop(&mut self) {
        drop(self.take_reader());
    }
}

#[pymethods]
impl Archive {
    #[new]
    #[pyo3(signature = (max_size, threads, /, **options))]
    fn new(max_size: usize, threads: isize, options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let threads = usize::try_from(threads).ok().and_then(NonZeroUsize::new);
        let threads =
            threads.ok_or_else(|| PyValueError::new_err("threads: it must be 1 or more"))?;
        let mut keywords = Keywords::new(options)?;
        let (url, parts) = (keywords.take_url()?, keywords.take_parts()?);
        let options =
            keywords.apply_flag("headers", ArchiveOptions::new(), ArchiveOptions::headers)?;
        let options = keywords
            .apply_flag("html", options, ArchiveOptions::html)?
            .options(keywords.into_options()?)
            .parts(parts)
            .max_size(max_size)
            .threads(threads.get());
        let options = url.into_iter().fold(options, ArchiveOptions::address);
        Ok(Self { options, reader: None, has_threads: threads.get() > 1, owner: None })
    }

    /// Starts reading the archive from the bytes that the `read` callback returns.
    fn open(&mut self, read: Py<PyAny>) {
        let source = PythonReader { read, leftover: io::Cursor::default() };
        self.reader = Some(Mutex::new(ArchiveReader::new(source, self.options.clone())));
        self.owner = self.has_threads.then(process::id);
    }

    /// Returns the next entry of the archive, or `None` at the end.
    ///
    /// A page is returned as a `Page`, a record that is not a page as a `str` naming its kind, and
    /// skipped input as a `(location, kind, reason)` tuple.
    fn next(&mut self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        if self.is_forked() {
            return Err(PyRuntimeError::new_err(
                "this reader's threads stayed in the parent process when it forked; \
                 call warc.pages in the process that reads the pages",
            ));
        }
        let reader = self
            .reader
            .as_mut()
            .map(|mutex| mutex.get_mut().unwrap_or_else(PoisonError::into_inner));
        match py.detach(|| reader?.next()) {
            None => Ok(py.None()),
            Some(Ok(Entry::Page(archived))) => Page::from_archive(archived).into_py_any(py),
            Some(Ok(Entry::Skipped(Skipped { kind, uri, offset, reason, .. }))) => {
                let location = uri.unwrap_or_else(|| format!("the bytes at offset {offset}"));
                (location, kind.to_string(), reason).into_py_any(py)
            }
            Some(Ok(Entry::Other(kind))) => kind.to_string().into_py_any(py),
            Some(Ok(_)) => "unknown".into_py_any(py),
            Some(Err(ArchiveError::Io(error))) => Err(error.into()),
            Some(Err(error @ ArchiveError::CutOff { .. })) => {
                Err(CutOffError::new_err(error.to_string()))
            }
            Some(Err(error)) => Err(PyOSError::new_err(error.to_string())),
        }
    }

    fn close(&mut self, py: Python<'_>) {
        let reader = self.take_reader();
        py.detach(|| drop(reader));
    }
}

/// Adapts a Python `read` method to `io::Read`. Exceptions that the method raises propagate through
/// the library unchanged.
struct PythonReader {
    read: Py<PyAny>,
    /// Bytes that the `read` method returned beyond the requested size.
    leftover: io::Cursor<Vec<u8>>,
}

impl Read for PythonReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let length @ 1.. = self.leftover.read(buffer)? {
            return Ok(length);
        }
        let result = Python::attach(|py| {
            py.check_signals()?;
            let chunk: Body = self.read.call1(py, (buffer.len(),))?.extract(py)?;
            if chunk.is_text() {
                return Err(PyTypeError::new_err(
                    "an archive is bytes; open its file in binary mode",
                ));
            }
            let mut bytes = chunk.bytes();
            let length = bytes.read(buffer)?;
            self.leftover = io::Cursor::new(bytes.into());
            Ok(length)
        });
        result.map_err(io::Error::other)
    }
}
