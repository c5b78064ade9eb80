//! The library's errors as exceptions, and its notices as log records.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::{create_exception, exceptions::PyValueError, prelude::*};
use tagsift::{ErrorKind, Notice};

create_exception!(tagsift, Error, PyValueError, "A page was refused. Malformed markup never is.");
create_exception!(
    tagsift,
    SizeLimitError,
    Error,
    "A tag, a comment or a match passed `size_limit`."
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
    "The target encoding lacks a character that nothing can stand for."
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

/// A page can cause any number of notices.
const MAX_NOTICES: usize = 16;

/// Keeps notices while the GIL is released.
#[derive(Default)]
pub struct NoticeBuffer(Arc<Mutex<Vec<String>>>);

impl NoticeBuffer {
    /// Does `job` with the GIL released. Then logs the notices that it kept, and raises its error.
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
