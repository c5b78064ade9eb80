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

pub fn exception(error: tagsift::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::SizeLimit => SizeLimitError::new_err(message),
        ErrorKind::UnsupportedEncoding => UnsupportedEncodingError::new_err(message),
        ErrorKind::MissingCharacter => MissingCharacterError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// A page can cause any number of notices.
const MOST_NOTICES: usize = 16;

/// Keeps notices while the GIL is released.
#[derive(Default)]
pub struct Notices(Arc<Mutex<Vec<String>>>);

impl Notices {
    /// Does `job` with the GIL released. Then logs the notices that it kept, and raises its error.
    pub fn logged<T: Send>(
        py: Python<'_>,
        job: impl FnOnce(&Self) -> Result<T, tagsift::Error> + Send,
    ) -> PyResult<T> {
        let notices = Self::default();
        let outcome = py.detach(|| job(&notices));
        notices.log(py)?;
        outcome.map_err(exception)
    }

    pub fn handler(&self) -> impl FnMut(Notice<'_>) + Send + Sync + use<> {
        let kept = Arc::clone(&self.0);
        move |notice| {
            let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
            if kept.len() < MOST_NOTICES {
                kept.push(notice.to_string());
            }
        }
    }

    fn log(self, py: Python<'_>) -> PyResult<()> {
        let kept = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        for message in kept {
            let logger = py.import("logging")?.call_method1("getLogger", ("tagsift",))?;
            logger.call_method1("info", ("%s", message))?;
        }
        Ok(())
    }
}
