//! Converts an article's metadata to a dict.

use pyo3::{intern, prelude::*, types::PyDict};
use tagsift::Article;

/// Returns a dict with the keys of the JSON object, in the same order.
pub fn article_to_dict<'py>(py: Python<'py>, article: &Article) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    dict.set_item(intern!(py, "headline"), &article.headline)?;
    dict.set_item(intern!(py, "authors"), &article.authors)?;
    dict.set_item(intern!(py, "published"), &article.published)?;
    dict.set_item(intern!(py, "modified"), &article.modified)?;
    dict.set_item(intern!(py, "site"), &article.site)?;
    dict.set_item(intern!(py, "description"), &article.description)?;
    dict.set_item(intern!(py, "image"), &article.image)?;
    dict.set_item(intern!(py, "language"), &article.language)?;
    Ok(dict)
}
