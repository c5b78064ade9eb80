//! The record of a page. It stays in Rust, and a field becomes a Python object when it is read.

use std::{collections::BTreeMap, sync::Arc};

use pyo3::{
    intern,
    prelude::*,
    sync::PyOnceLock,
    types::{PyDict, PyList},
};
use serde::Deserialize;
use tagsift::warc::{self, ArchivedPage};

use crate::{
    link::Link,
    record::Record,
    serialize::{from_json, repr},
};

/// The title, metadata, text and links of a page.
#[pyclass(frozen, module = "tagsift")]
pub struct Page {
    archived: Arc<ArchivedPage>,
    /// Whether the record in `found` means anything.
    has_record: bool,
    /// Made once, so that indexing it again and again is cheap.
    links: PyOnceLock<Py<PyList>>,
}

/// A page as JSON. Only one from an archive has the key `record`.
#[derive(Deserialize)]
struct SerializedPage {
    #[serde(flatten)]
    page: tagsift::Page,
    record: Option<warc::Record>,
}

impl Page {
    pub fn new(page: tagsift::Page, record: Option<warc::Record>) -> Self {
        let (mut archived, has_record) = (ArchivedPage::default(), record.is_some());
        (archived.page, archived.record) = (page, record.unwrap_or_default());
        Self { archived: Arc::new(archived), has_record, links: PyOnceLock::new() }
    }

    pub fn iter_links(&self) -> impl ExactSizeIterator<Item = Link> {
        Link::iter_from_page(&self.archived)
    }
}

#[pymethods]
impl Page {
    /// The address that it came from, if that was given.
    #[getter]
    fn url(&self) -> Option<&str> {
        self.archived.page.url.as_deref()
    }

    /// The name of the encoding that it was read in.
    #[getter]
    fn encoding(&self) -> &str {
        &self.archived.page.encoding
    }

    /// The first `title`, with its white space collapsed.
    #[getter]
    fn title(&self) -> Option<&str> {
        self.archived.page.title.as_deref()
    }

    /// The `lang` of `html`, or else what a META gives as the Content-Language.
    #[getter]
    fn language(&self) -> Option<&str> {
        self.archived.page.language.as_deref()
    }

    /// The URL of the first `link` whose `rel` has `canonical`.
    #[getter]
    fn canonical(&self) -> Option<&str> {
        self.archived.page.canonical.as_deref()
    }

    /// The rules of the METAs named `robots`, in lower case.
    #[getter]
    fn robots(&self) -> &[String] {
        &self.archived.page.robots
    }

    /// The `content` of each META, by its `name` and each word of its `property`, in lower case.
    #[getter]
    fn metadata(&self) -> &BTreeMap<String, Vec<String>> {
        &self.archived.page.metadata
    }

    /// The text of each JSON-LD script, unparsed.
    #[getter]
    fn json_ld(&self) -> &[String] {
        &self.archived.page.json_ld
    }

    /// The readable text, without the title.
    #[getter]
    fn text(&self) -> &str {
        &self.archived.page.text
    }

    /// Whether something was left out to stay within `size_limit`.
    #[getter]
    fn truncated(&self) -> bool {
        self.archived.page.truncated
    }

    /// Why it may not be what its author meant, such as malformed bytes.
    #[getter]
    fn notices(&self) -> &[String] {
        &self.archived.page.notices
    }

    /// The links, in the order of the page.
    #[getter]
    fn links(&self, py: Python<'_>) -> PyResult<&Py<PyList>> {
        self.links.get_or_try_init(py, || Ok(PyList::new(py, self.iter_links())?.unbind()))
    }

    /// The record of the archive that it came from, or `None`.
    #[getter]
    fn record(&self) -> Option<Record> {
        self.has_record.then(|| Record(self.archived.record.clone()))
    }

    /// All of it as plain values, in the form that `tagsift page` or `tagsift warc` prints.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let links: Vec<_> =
            self.iter_links().map(|link| link.to_dict(py)).collect::<PyResult<_>>()?;
        let dict = PyDict::new(py);
        dict.set_item(intern!(py, "url"), self.url())?;
        dict.set_item(intern!(py, "encoding"), self.encoding())?;
        dict.set_item(intern!(py, "title"), self.title())?;
        dict.set_item(intern!(py, "language"), self.language())?;
        dict.set_item(intern!(py, "canonical"), self.canonical())?;
        dict.set_item(intern!(py, "robots"), self.robots())?;
        dict.set_item(intern!(py, "metadata"), self.metadata())?;
        dict.set_item(intern!(py, "json_ld"), self.json_ld())?;
        dict.set_item(intern!(py, "text"), self.text())?;
        dict.set_item(intern!(py, "links"), links)?;
        dict.set_item(intern!(py, "truncated"), self.truncated())?;
        dict.set_item(intern!(py, "notices"), self.notices())?;
        if let Some(record) = self.record() {
            dict.set_item(intern!(py, "record"), record.to_dict(py)?)?;
        }
        Ok(dict)
    }

    /// The same as one line of JSON, which is much faster than `json.dumps(page.to_dict())`.
    fn to_json(&self, py: Python<'_>) -> String {
        let mut json = String::new();
        py.detach(|| {
            if self.has_record {
                self.archived.write_json(&mut json)
            } else {
                self.archived.page.write_json(&mut json)
            }
        });
        json
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let tagsift::Page { url, title, encoding, text, links, .. } = &self.archived.page;
        let (url, title) = (repr(py, url.as_deref())?, repr(py, title.as_deref())?);
        let (characters, links) = (text.chars().count(), links.len());
        Ok(format!(
            "<Page url={url} title={title} encoding='{encoding}', {characters} characters, {links} links>"
        ))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.archived == other.archived && self.has_record == other.has_record
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_from_json")?, (self.to_json(py),)))
    }

    /// Stored pickles name this.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        let SerializedPage { page, record } = from_json(json)?;
        Ok(Self::new(page, record))
    }
}
