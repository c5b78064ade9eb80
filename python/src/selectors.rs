//! Named selectors that are compiled once.

use std::ops::ControlFlow;

use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyList, PyMapping, PyType},
};
use tagsift::{Match, SelectorReader};

use crate::{body::Body, error::Notices, keywords::Keywords};

/// CSS selectors by name, which are compiled once and matched together in one pass.
///
/// A selector may end in `::text` or `::attr(name)`, as in Scrapy, or in `::html` or `::inner-html`.
/// With no ending it gives all the text inside each element. A bad one raises `ValueError`.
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

    /// For each name, the values that its selector gives, in the order of the page.
    ///
    /// With `first`, each list has one value at most, and reading stops once all have theirs.
    #[pyo3(signature = (body, /, *, first = false, **options))]
    fn extract<'py>(
        &self,
        py: Python<'py>,
        body: Body,
        first: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let options = body.options(Keywords::new(options)?.options()?);
        // The values lie one after another, so that none needs an allocation of its own.
        let (mut values, mut places) = (String::new(), vec![Vec::new(); self.fields.len()]);
        let mut missing = self.fields.len();
        let mut keep = |found: &Match| {
            let places = &mut places[found.selector()];
            missing -= usize::from(places.is_empty());
            if !first || places.is_empty() {
                places.push(values.len()..values.len() + found.text().len());
                values.push_str(found.text());
            }
            if first && missing == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        Notices::logged(py, |notices| {
            let mut reader =
                SelectorReader::new(&self.compiled, options).on_notice(notices.handler());
            reader.feed(body.bytes(), &mut keep)?;
            reader.finish(&mut keep)
        })?;
        let extracted = PyDict::new(py);
        for ((name, _), places) in self.fields.iter().zip(places) {
            extracted
                .set_item(name, PyList::new(py, places.into_iter().map(|place| &values[place]))?)?;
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
