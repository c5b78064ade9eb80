//! The record of a page. It stays in Rust, and a field becomes a Python object when it is read.

use std::{collections::BTreeMap, sync::Arc};

use pyo3::{exceptions::PyValueError, prelude::*, sync::PyOnceLock, types::PyList};
use serde::{Serialize, de::DeserializeOwned};

/// The title, metadata, text and links of a page.
#[pyclass(frozen, module = "tagsift")]
pub struct Page {
    record: Arc<tagsift::Page>,
    /// Made once, so that indexing it again and again is cheap.
    links: PyOnceLock<Py<PyList>>,
}

impl Page {
    pub fn new(record: tagsift::Page) -> Self {
        Self { record: Arc::new(record), links: PyOnceLock::new() }
    }

    pub fn each_link(&self) -> impl ExactSizeIterator<Item = Link> {
        (0..self.record.links.len()).map(|number| Link { page: Arc::clone(&self.record), number })
    }
}

#[pymethods]
impl Page {
    /// The address that it came from, if that was given.
    #[getter]
    fn url(&self) -> Option<&str> {
        self.record.url.as_deref()
    }

    /// The name of the encoding that it was read in.
    #[getter]
    fn encoding(&self) -> &str {
        &self.record.encoding
    }

    /// The first `title`, with its white space collapsed.
    #[getter]
    fn title(&self) -> Option<&str> {
        self.record.title.as_deref()
    }

    /// The `lang` of `html`, or else what a META gives as the Content-Language.
    #[getter]
    fn language(&self) -> Option<&str> {
        self.record.language.as_deref()
    }

    /// The URL of the first `link` whose `rel` has `canonical`.
    #[getter]
    fn canonical(&self) -> Option<&str> {
        self.record.canonical.as_deref()
    }

    /// The rules of the METAs named `robots`, in lower case.
    #[getter]
    fn robots(&self) -> &[String] {
        &self.record.robots
    }

    /// The `content` of each META, by its `name` or `property` in lower case.
    #[getter]
    fn metadata(&self) -> &BTreeMap<String, Vec<String>> {
        &self.record.metadata
    }

    /// The text of each JSON-LD script, unparsed.
    #[getter]
    fn json_ld(&self) -> &[String] {
        &self.record.json_ld
    }

    /// The readable text, without the title.
    #[getter]
    fn text(&self) -> &str {
        &self.record.text
    }

    /// Whether something was left out to stay within `size_limit`.
    #[getter]
    fn truncated(&self) -> bool {
        self.record.truncated
    }

    /// Why it may not be what its author meant, such as malformed bytes.
    #[getter]
    fn notices(&self) -> &[String] {
        &self.record.notices
    }

    /// The links, in the order of the page.
    #[getter]
    fn links(&self, py: Python<'_>) -> PyResult<&Py<PyList>> {
        self.links.get_or_try_init(py, || Ok(PyList::new(py, self.each_link())?.unbind()))
    }

    /// All of it as plain values, in the form that `tagsift page` prints.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_dict(py, &*self.record)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let tagsift::Page { url, title, encoding, text, links, .. } = &*self.record;
        let (url, title) = (repr(py, url.as_deref())?, repr(py, title.as_deref())?);
        let (characters, links) = (text.chars().count(), links.len());
        Ok(format!(
            "<Page url={url} title={title} encoding='{encoding}', {characters} characters, {links} links>"
        ))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.record == other.record
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_from_json")?, (to_json(&*self.record)?,)))
    }

    /// Stored pickles name this.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        from_json(json).map(Self::new)
    }
}

/// A link of a page, with its context.
#[pyclass(frozen, module = "tagsift")]
pub struct Link {
    page: Arc<tagsift::Page>,
    number: usize,
}

impl Link {
    fn record(&self) -> &tagsift::PageLink {
        &self.page.links[self.number]
    }
}

#[pymethods]
impl Link {
    /// The absolute URL or, if it is not `resolved`, the URL as written.
    #[getter]
    fn url(&self) -> &str {
        &self.record().url
    }

    /// The name of the element, such as "a".
    #[getter]
    fn element(&self) -> &str {
        &self.record().element
    }

    /// The name of the attribute, such as "href".
    #[getter]
    fn attribute(&self) -> &str {
        &self.record().attribute
    }

    /// Its readable text on one line or, if that is empty, its image's `alt`.
    #[getter]
    fn text(&self) -> &str {
        &self.record().text
    }

    /// The element's `rel` attribute.
    #[getter]
    fn rel(&self) -> Option<&str> {
        self.record().rel.as_deref()
    }

    /// The element's `hreflang` attribute.
    #[getter]
    fn hreflang(&self) -> Option<&str> {
        self.record().hreflang.as_deref()
    }

    /// The element's `type` attribute.
    #[getter]
    fn r#type(&self) -> Option<&str> {
        self.record().media_type.as_deref()
    }

    /// The element's `charset` attribute: the `hint` for what it leads to.
    #[getter]
    fn charset(&self) -> Option<&str> {
        self.record().charset.as_deref()
    }

    /// Whether the URL is valid and absolute.
    #[getter]
    fn resolved(&self) -> bool {
        self.record().resolved
    }

    /// Whether it stood inside a `noscript`.
    #[getter]
    fn noscript(&self) -> bool {
        self.record().noscript
    }

    /// All of it as plain values.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_dict(py, self.record())
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let tagsift::PageLink { url, element, text, .. } = self.record();
        Ok(format!(
            "<Link url={} element='{element}' text={}>",
            repr(py, Some(url))?,
            repr(py, Some(text))?
        ))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.record() == other.record()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_from_json")?, (to_json(self.record())?,)))
    }

    /// Stored pickles name this.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        let mut page = tagsift::Page::default();
        page.links.push(from_json(json)?);
        Ok(Self { page: Arc::new(page), number: 0 })
    }
}

fn to_json(record: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(record).map_err(|error| PyValueError::new_err(error.to_string()))
}

fn from_json<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| PyValueError::new_err(error.to_string()))
}

fn to_dict<'py>(py: Python<'py>, record: &impl Serialize) -> PyResult<Bound<'py, PyAny>> {
    py.import("json")?.call_method1("loads", (to_json(record)?,))
}

fn repr(py: Python<'_>, text: Option<&str>) -> PyResult<String> {
    text.into_pyobject(py)?.repr()?.extract()
}
