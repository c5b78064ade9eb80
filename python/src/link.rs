//! The `Link` class. A link is an index into its page's data, which is shared and stays in Rust.

use std::sync::Arc;

use pyo3::{intern, prelude::*, types::PyDict};
use tagsift::warc::ArchivedPage;

use crate::serialize::{from_json, repr, to_json};

/// A link of a page, with its context.
#[pyclass(frozen, module = "tagsift")]
pub struct Link {
    archived: Arc<ArchivedPage>,
    index: usize,
}

impl Link {
    pub fn iter_from_page(archived: &Arc<ArchivedPage>) -> impl ExactSizeIterator<Item = Self> {
        (0..archived.page.links.len()).map(|index| Self { archived: Arc::clone(archived), index })
    }

    fn link(&self) -> &tagsift::PageLink {
        &self.archived.page.links[self.index]
    }
}

#[pymethods]
impl Link {
    /// The absolute URL, or the URL as written if `resolved` is false.
    #[getter]
    fn url(&self) -> &str {
        &self.link().url
    }

    /// The name of the element, such as "a".
    #[getter]
    fn element(&self) -> &str {
        &self.link().element
    }

    /// The name of the attribute, such as "href".
    #[getter]
    fn attribute(&self) -> &str {
        &self.link().attribute
    }

    /// The link's readable text on one line. If there is no text, the `alt` of the link's image.
    #[getter]
    fn text(&self) -> &str {
        &self.link().text
    }

    /// The element's `rel` attribute.
    #[getter]
    fn rel(&self) -> Option<&str> {
        self.link().rel.as_deref()
    }

    /// The element's `hreflang` attribute.
    #[getter]
    fn hreflang(&self) -> Option<&str> {
        self.link().hreflang.as_deref()
    }

    /// The element's `type` attribute.
    #[getter]
    fn r#type(&self) -> Option<&str> {
        self.link().media_type.as_deref()
    }

    /// The element's `charset` attribute. Pass it as `hint` when reading the linked page.
    #[getter]
    fn charset(&self) -> Option<&str> {
        self.link().charset.as_deref()
    }

    /// Whether the URL is valid and absolute.
    #[getter]
    fn resolved(&self) -> bool {
        self.link().resolved
    }

    /// Whether the link is inside a `noscript` element.
    #[getter]
    fn noscript(&self) -> bool {
        self.link().noscript
    }

    /// Returns all fields as a dict of built-in Python values.
    pub fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        dict.set_item(intern!(py, "url"), self.url())?;
        dict.set_item(intern!(py, "element"), self.element())?;
        dict.set_item(intern!(py, "attribute"), self.attribute())?;
        dict.set_item(intern!(py, "text"), self.text())?;
        dict.set_item(intern!(py, "rel"), self.rel())?;
        dict.set_item(intern!(py, "hreflang"), self.hreflang())?;
        dict.set_item(intern!(py, "type"), self.r#type())?;
        dict.set_item(intern!(py, "charset"), self.charset())?;
        dict.set_item(intern!(py, "resolved"), self.resolved())?;
        dict.set_item(intern!(py, "noscript"), self.noscript())?;
        Ok(dict)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let tagsift::PageLink { url, element, text, .. } = self.link();
        Ok(format!(
            "<Link url={} element={} text={}>",
            repr(py, Some(url))?,
            repr(py, Some(element))?,
            repr(py, Some(text))?
        ))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.link() == other.link()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_from_json")?, (to_json(self.link())?,)))
    }

    /// Existing pickles refer to this method by name, so the name must not change.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        let mut archived = ArchivedPage::default();
        archived.page.links.push(from_json(json)?);
        Ok(Self { archived: Arc::new(archived), index: 0 })
    }
}
