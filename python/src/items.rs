//! The `Items` class, which extracts repeated elements as dicts of named fields.

use std::ops::ControlFlow;

use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyList, PyMapping, PyType},
};
use tagsift::{Item, ItemReader};

use crate::{body::Body, error::NoticeBuffer, fields::NamedField, keywords::Keywords};

/// A CSS selector for the items on a page, and named selectors for the fields of each item.
///
/// A field's value is its first match, or `None`. If the selector is wrapped in a list, as in
/// `["a::attr(href)"]`, the value is a list of all matches. A field's selector is matched as if it
/// started with `:scope `, and `:scope` alone selects the item itself.
///
/// To get the items together with a page's text or links, pass this object to `read` as `items`.
#[pyclass(frozen, module = "tagsift")]
pub struct Items {
    item_selector: String,
    fields: Vec<NamedField>,
    pub compiled: tagsift::Items,
}

#[pymethods]
impl Items {
    #[new]
    #[pyo3(signature = (each, fields, /))]
    fn new(each: String, fields: &Bound<'_, PyMapping>) -> PyResult<Self> {
        let fields = NamedField::all_in(fields)?;
        let compiled = tagsift::Items::named(&each, fields.iter().map(NamedField::as_pair))
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok(Self { item_selector: each, fields, compiled })
    }

    /// Returns a dict for each item, in document order. With `first=True`, reading stops after the
    /// first item.
    #[pyo3(signature = (body, /, *, first = false, **options))]
    fn extract<'py>(
        &self,
        py: Python<'py>,
        body: Body,
        first: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let options = Keywords::reading_options(options, &body)?;
        let mut items = Vec::new();
        let mut on_item = |item: &Item| {
            items.push(item.clone());
            if first { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        NoticeBuffer::run_and_log(py, |notices| {
            let mut reader = ItemReader::new(&self.compiled, options).on_notice(notices.handler());
            reader.feed(body.bytes(), &mut on_item)?;
            reader.finish(&mut on_item)
        })?;
        items.iter().map(|item| self.item_to_dict(py, item)).collect()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Items{}", self.constructor_args(py)?.into_pyobject(py)?.repr()?))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, ConstructorArgs<'py>)> {
        Ok((py.get_type::<Self>(), self.constructor_args(py)?))
    }
}

type ConstructorArgs<'py> = (String, Bound<'py, PyDict>);

impl Items {
    fn item_to_dict<'py>(&self, py: Python<'py>, item: &Item) -> PyResult<Bound<'py, PyDict>> {
        let values = PyDict::new(py);
        for (index, NamedField { key, is_list, .. }) in self.fields.iter().enumerate() {
            match is_list {
                true => values.set_item(key, PyList::new(py, item.all(index))?)?,
                false => values.set_item(key, item.first(index))?,
            }
        }
        Ok(values)
    }

    /// Returns the arguments that recreate this object, for `__repr__` and pickling.
    fn constructor_args<'py>(&self, py: Python<'py>) -> PyResult<ConstructorArgs<'py>> {
        let fields = PyDict::new(py);
        for NamedField { key, selector, is_list, .. } in &self.fields {
            match is_list {
                true => fields.set_item(key, [selector])?,
                false => fields.set_item(key, selector)?,
            }
        }
        Ok((self.item_selector.clone(), fields))
    }
}
