//! Converts the library's errors into Python exceptions and its notices into log records.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::{create_exception, exceptions::PyValueError, prelude::*};
use tagsift::{ErrorKind, Notice};

create_exception!(
    tagsift,
    Error,
    PyValueError,
    "A page could not be processed. Malformed markup never causes this error."
);
create_exception!(
    tagsift,
    SizeLimitError,
    Error,
    "A tag, a comment or a match exceeded `size_limit`."
);
create_exception!(
    tagsift,
    UnsupportedEncodingError,
    Error,
    "The page is in an encoding that browsers cannot read."
);
create_exception!(
    tagsift,
    MissingCharacterError,
    Error,
    "The target encoding lacks a character, and no character reference or escape can replace it."
);

pub fn to_py_err(error: tagsift::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::SizeLimit => SizeLimitError::new_err(message),
        ErrorKind::UnsupportedEncoding => UnsupportedEncodingError::new_err(message),
        ErrorKind::MissingCharacter => MissingCharacterError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// The maximum number of notices logged per call. A page can cause an unbounded number of them.
const MAX_NOTICES: usize = 16;

/// Buffers notices while the GIL is released, so that they can be logged afterwards.
#[derive(Default)]
pub struct NoticeBuffer(Arc<Mutex<Vec<String>>>);

impl NoticeBuffer {
    /// Runs `operation` with the GIL released, then logs the buffered notices. An error from
    /// `operation` is converted to a Python exception after the notices are logged.
    pub fn run_and_log<T: Send>(
        py: Python<'_>,
        operation: impl FnOnce(&Self) -> Result<T, tagsift::Error> + Send,
    ) -> PyResult<T> {
        let notices = Self::default();
        let result = py.detach(|| operation(&notices));
        notices.log(py)?;
        result.map_err(to_py_err)
    }

    pub fn handler(&self) -> impl FnMut(Notice<'_>) + Send + Sync + use<> {
        let messages = Arc::clone(&self.0);
        move |notice| {
            let mut messages = messages.lock().unwrap_or_else(PoisonError::into_inner);
            if messages.len() < MAX_NOTICES {
                messages.push(notice.to_string());
            }
        }
    }

    fn log(self, py: Python<'_>) -> PyResult<()> {
        let messages = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        for message in messages {
            let logger = py.import("logging")?.call_method1("getLogger", ("tagsift",))?;
            logger.call_method1("info", ("%s", message))?;
        }
        Ok(())
    }
}
