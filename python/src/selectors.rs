//! The `Selectors` class: named CSS selectors that are compiled once.

use std::ops::ControlFlow;

use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyList, PyMapping, PyType},
};
use tagsift::{Match, SelectorReader};

use crate::{body::Body, error::NoticeBuffer, keywords::Keywords};

/// Named CSS selectors, which are compiled once and matched together in one pass.
///
/// A selector may end in `::text` or `::attr(name)`, as in Scrapy, or in `::html` or
/// `::inner-html`. A selector without such a pseudo-element extracts all the text inside each
/// matching element. An invalid selector raises `ValueError`.
#[pyclass(frozen, module = "tagsift")]
pub struct Selectors {
    fields: Vec<(String, String)>,
    compiled: tagsift::Selectors,
}

#[pymethods]
impl Selectors {
    #[new]
    #[pyo3(signature = (fields, /))]
    fn new(fields: &Bound<'_, PyMapping>) -> PyResult<Self> {
        let fields: Vec<(String, String)> = fields.items()?.extract()?;
        match tagsift::Selectors::new(fields.iter().map(|field| &field.1)) {
            Ok(compiled) => Ok(Self { fields, compiled }),
            Err(error) => {
                Err(PyValueError::new_err(format!("{}: {error}", fields[error.selector()].0)))
            }
        }
    }

    /// Returns a dict that maps each name to the values that its selector extracts, in document
    /// order.
    ///
    /// With `first=True`, each list has at most one value, and reading stops once every selector
    /// has matched.
    #[pyo3(signature = (body, /, *, first = false, **options))]
    fn extract<'py>(
        &self,
        py: Python<'py>,
        body: Body,
        first: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let options = Keywords::reading_options(options, &body)?;
        // All values are concatenated in one buffer, to avoid an allocation per value.
        let (mut buffer, mut ranges) = (String::new(), vec![Vec::new(); self.fields.len()]);
        let mut unmatched_count = self.fields.len();
        let mut on_match = |matched: &Match| {
            let ranges = &mut ranges[matched.selector()];
            unmatched_count -= usize::from(ranges.is_empty());
            if !first || ranges.is_empty() {
                ranges.push(buffer.len()..buffer.len() + matched.text().len());
                buffer.push_str(matched.text());
            }
            if first && unmatched_count == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        NoticeBuffer::run_and_log(py, |notices| {
            let mut reader =
                SelectorReader::new(&self.compiled, options).on_notice(notices.handler());
            reader.feed(body.bytes(), &mut on_match)?;
            reader.finish(&mut on_match)
        })?;
        let extracted = PyDict::new(py);
        for ((name, _), ranges) in self.fields.iter().zip(ranges) {
            extracted
                .set_item(name, PyList::new(py, ranges.into_iter().map(|range| &buffer[range]))?)?;
        }
        Ok(extracted)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Selectors({})", self.as_dict(py)?.repr()?))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyDict>,))> {
        Ok((py.get_type::<Self>(), (self.as_dict(py)?,)))
    }
}

impl Selectors {
    fn as_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        PyDict::from_sequence(PyList::new(py, &self.fields)?.as_any())
    }
}
