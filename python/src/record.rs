//! The record of an archive that a page came from.

use pyo3::{intern, prelude::*, types::PyDict};

use crate::serialize::{from_json, repr, to_json};

/// Which record of an archive a page came from.
#[pyclass(frozen, eq, module = "tagsift.warc")]
#[derive(PartialEq)]
pub struct Record(pub tagsift::warc::Record);

#[pymethods]
impl Record {
    /// Its WARC-Record-ID, as written. ARC has none.
    #[getter]
    fn id(&self) -> Option<&str> {
        self.0.id.as_deref()
    }

    /// Its WARC-Date, as written. That of ARC is put in the same form.
    #[getter]
    fn date(&self) -> Option<&str> {
        self.0.date.as_deref()
    }

    /// Its WARC-Target-URI, as written but for any angle brackets.
    #[getter]
    fn uri(&self) -> Option<&str> {
        self.0.uri.as_deref()
    }

    /// Where in the file it starts, or the compressed member that it starts in.
    #[getter]
    fn offset(&self) -> u64 {
        self.0.offset
    }

    /// Whether it has only the first part of the page.
    #[getter]
    fn truncated(&self) -> bool {
        self.0.truncated
    }

    /// All of it as plain values.
    pub fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        dict.set_item(intern!(py, "id"), self.id())?;
        dict.set_item(intern!(py, "date"), self.date())?;
        dict.set_item(intern!(py, "uri"), self.uri())?;
        dict.set_item(intern!(py, "offset"), self.offset())?;
        dict.set_item(intern!(py, "truncated"), self.truncated())?;
        Ok(dict)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (uri, date) = (repr(py, self.uri())?, repr(py, self.date())?);
        Ok(format!("<Record uri={uri} date={date} offset={}>", self.offset()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_from_json")?, (to_json(&self.0)?,)))
    }

    /// Stored pickles name this.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        from_json(json).map(Self)
    }
}
