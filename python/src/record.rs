//! The `Record` class, which identifies the archive record that a page came from.

use pyo3::{intern, prelude::*, types::PyDict};

use crate::serialize::{from_json, repr, to_json};

/// Identifies the archive record that a page came from.
#[pyclass(frozen, eq, module = "tagsift.warc")]
#[derive(PartialEq)]
pub struct Record(pub tagsift::warc::Record);

#[pymethods]
impl Record {
    /// The WARC-Record-ID header, as written. ARC records have no ID.
    #[getter]
    fn id(&self) -> Option<&str> {
        self.0.id.as_deref()
    }

    /// The WARC-Date header, as written. An ARC date is converted to the same format.
    #[getter]
    fn date(&self) -> Option<&str> {
        self.0.date.as_deref()
    }

    /// The WARC-Target-URI header, as written but without any angle brackets.
    #[getter]
    fn uri(&self) -> Option<&str> {
        self.0.uri.as_deref()
    }

    /// The byte offset of the record in the file. In a compressed file, the offset of the member in
    /// which the record starts.
    #[getter]
    fn offset(&self) -> u64 {
        self.0.offset
    }

    /// Whether the record contains only the first part of the page.
    #[getter]
    fn truncated(&self) -> bool {
        self.0.truncated
    }

    /// The WARC-Payload-Digest header, as written. It is not verified.
    #[getter]
    fn digest(&self) -> Option<&str> {
        self.0.digest.as_deref()
    }

    /// Returns all fields as a dict of built-in Python values.
    pub fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        dict.set_item(intern!(py, "id"), self.id())?;
        dict.set_item(intern!(py, "date"), self.date())?;
        dict.set_item(intern!(py, "uri"), self.uri())?;
        dict.set_item(intern!(py, "offset"), self.offset())?;
        dict.set_item(intern!(py, "truncated"), self.truncated())?;
        dict.set_item(intern!(py, "digest"), self.digest())?;
        Ok(dict)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (uri, date) = (repr(py, self.uri())?, repr(py, self.date())?);
        Ok(format!("<Record uri={uri} date={date} offset={}>", self.offset()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_from_json")?, (to_json(&self.0)?,)))
    }

    /// Existing pickles refer to this method by name, so the name must not change.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        from_json(json).map(Self)
    }
}
