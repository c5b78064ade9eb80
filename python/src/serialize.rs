//! Helpers that serialize pages, links and records: JSON, which pickles also store, and `repr`.

use pyo3::{exceptions::PyValueError, prelude::*};
use serde::{Serialize, de::DeserializeOwned};

pub fn to_json(record: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(record).map_err(|error| PyValueError::new_err(error.to_string()))
}

pub fn from_json<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| PyValueError::new_err(error.to_string()))
}

pub fn repr(py: Python<'_>, text: Option<&str>) -> PyResult<String> {
    text.into_pyobject(py)?.repr()?.extract()
}
