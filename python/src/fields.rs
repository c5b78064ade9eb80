//! Converts named fields from Python, and their values to Python.

use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyDict, PyMapping, PyString},
};
use tagsift::{Field, FieldValue, FieldValues};

/// One entry of a mapping such as `{"name": "h1", "to": ["a::attr(href)"]}`.
pub struct NamedField {
    /// The caller's own object, which may be of a subclass of `str`.
    pub key: Py<PyString>,
    name: String,
    pub selector: String,
    pub is_list: bool,
}

impl NamedField {
    pub fn all_in(fields: &Bound<'_, PyMapping>) -> PyResult<Vec<Self>> {
        let pairs: Vec<(Bound<'_, PyString>, Bound<'_, PyAny>)> = fields.items()?.extract()?;
        pairs.into_iter().map(|(key, value)| Self::new(key, &value)).collect()
    }

    fn new(key: Bound<'_, PyString>, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        // Different lone surrogates must give different names, which U+FFFD would not.
        let name = match key.to_cow() {
            Ok(name) => name.into_owned(),
            Err(_) => key.repr()?.to_string(),
        };
        let is_list = !value.is_instance_of::<PyString>();
        let selector =
            if is_list { value.extract().map(|[only]: [_; 1]| only) } else { value.extract() };
        match selector {
            Ok(selector) => Ok(Self { key: key.unbind(), name, selector, is_list }),
            Err(_) => Err(PyTypeError::new_err(format!(
                "{name}: expected a selector, or a list of one; separate several by commas"
            ))),
        }
    }

    pub fn as_pair(&self) -> (&str, Field<'_>) {
        let field = if self.is_list { Field::All } else { Field::First };
        (&self.name, field(&self.selector))
    }
}

pub fn values_to_dict<'py>(py: Python<'py>, values: &FieldValues) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    for (name, value) in values.iter() {
        match value {
            FieldValue::First(first) => dict.set_item(name, first)?,
            FieldValue::All(all) => dict.set_item(name, all)?,
            _ => dict.set_item(name, values.all(name))?,
        }
    }
    Ok(dict)
}
