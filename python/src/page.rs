//! The `Page` class. The data stays in Rust, and each field is converted to a Python object when it
//! is accessed.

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
    article::article_to_dict,
    fields::values_to_dict,
    link::Link,
    record::Record,
    serialize::{from_json, repr},
};

/// The title, metadata, text and links of a page.
#[pyclass(frozen, module = "tagsift")]
pub struct Page {
    archived: Arc<ArchivedPage>,
    /// Whether the page came from an archive. If not, `archived.record` is only a default value.
    has_record: bool,
    /// The list is built on first access and cached, so that repeated `page.links[i]` is cheap.
    links: PyOnceLock<Py<PyList>>,
    /// Cached like `links`.
    items: PyOnceLock<Option<Py<PyList>>>,
}

/// The JSON form of a page. `record` is read apart, because only a page from an archive has it.
#[derive(Deserialize)]
struct SerializedPage {
    #[serde(flatten)]
    archived: ArchivedPage,
    record: Option<warc::Record>,
}

impl Page {
    pub fn new(page: tagsift::Page) -> Self {
        let mut archived = ArchivedPage::default();
        archived.page = page;
        Self { has_record: false, ..Self::from_archive(archived) }
    }

    pub fn from_archive(archived: ArchivedPage) -> Self {
        let (links, items) = (PyOnceLock::new(), PyOnceLock::new());
        Self { archived: Arc::new(archived), has_record: true, links, items }
    }

    pub fn iter_links(&self) -> impl ExactSizeIterator<Item = Link> {
        Link::iter_from_page(&self.archived)
    }

    fn items_to_list<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let Some(items) = &self.archived.page.items else { return Ok(None) };
        let dicts = items.iter().map(|values| values_to_dict(py, values));
        PyList::new(py, dicts.collect::<PyResult<Vec<_>>>()?).map(Some)
    }
}

#[pymethods]
impl Page {
    /// The URL of the page, if one was given.
    #[getter]
    fn url(&self) -> Option<&str> {
        self.archived.page.url.as_deref()
    }

    /// The name of the encoding that was used to decode the page.
    #[getter]
    fn encoding(&self) -> &str {
        &self.archived.page.encoding
    }

    /// The first `title`, with its white space collapsed.
    #[getter]
    fn title(&self) -> Option<&str> {
        self.archived.page.title.as_deref()
    }

    /// The `lang` attribute of `html`, or else the Content-Language that a `meta` element declares.
    #[getter]
    fn language(&self) -> Option<&str> {
        self.archived.page.language.as_deref()
    }

    /// The URL of the first `link` whose `rel` has `canonical`.
    #[getter]
    fn canonical(&self) -> Option<&str> {
        self.archived.page.canonical.as_deref()
    }

    /// The rules in the `meta` elements named `robots`, in lower case.
    #[getter]
    fn robots(&self) -> &[String] {
        &self.archived.page.robots
    }

    /// The `content` values of the `meta` elements, keyed by each element's `name` and by each word
    /// of its `property`. The keys are in lower case.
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

    /// Reasons why the result may differ from what the page's author meant, such as malformed
    /// bytes.
    #[getter]
    fn notices(&self) -> &[String] {
        &self.archived.page.notices
    }

    /// The links, in document order.
    #[getter]
    fn links(&self, py: Python<'_>) -> PyResult<&Py<PyList>> {
        self.links.get_or_try_init(py, || Ok(PyList::new(py, self.iter_links())?.unbind()))
    }

    /// The value of each field that the keyword `fields` named, or `None` without that keyword.
    #[getter]
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        self.archived.page.fields.as_ref().map(|values| values_to_dict(py, values)).transpose()
    }

    /// A dict for each item that the keyword `items` selected, or `None` without that keyword.
    #[getter]
    fn items(&self, py: Python<'_>) -> PyResult<Option<&Py<PyList>>> {
        let build = || PyResult::Ok(self.items_to_list(py)?.map(Bound::unbind));
        self.items.get_or_try_init(py, build).map(Option::as_ref)
    }

    /// The dict that `tagsift.article` returns, or `None` without the keyword `article`.
    #[getter]
    pub fn article<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        self.archived.page.article.as_ref().map(|article| article_to_dict(py, article)).transpose()
    }

    /// The confidence that `text` is the page's main content, from 0 to 1, or `None` without the
    /// keyword `main`. It is low for a front page or a menu.
    #[getter]
    fn main_score(&self) -> Option<f64> {
        self.archived.page.main_score
    }

    /// The archive record that the page came from, or `None`.
    #[getter]
    fn record(&self) -> Option<Record> {
        self.has_record.then(|| Record(self.archived.record.clone()))
    }

    /// The HTTP headers in order, as pairs of a name in lower case and a value, or `None` without
    /// the keyword `headers` of `warc.pages`.
    #[getter]
    fn headers(&self) -> Option<&[(String, String)]> {
        self.archived.headers.as_deref()
    }

    /// The decoded source of the page, or `None` without the keyword `html` of `warc.pages`.
    #[getter]
    fn html(&self) -> Option<&str> {
        self.archived.html.as_deref()
    }

    /// Returns the page as a dict of built-in Python values, with the structure that `tagsift
    /// page` or `tagsift warc` prints.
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
        if let Some(fields) = self.fields(py)? {
            dict.set_item(intern!(py, "fields"), fields)?;
        }
        if let Some(items) = self.items_to_list(py)? {
            dict.set_item(intern!(py, "items"), items)?;
        }
        if let Some(article) = self.article(py)? {
            dict.set_item(intern!(py, "article"), article)?;
        }
        if let Some(score) = self.main_score() {
            dict.set_item(intern!(py, "main_score"), score)?;
        }
        if let Some(record) = self.record() {
            dict.set_item(intern!(py, "record"), record.to_dict(py)?)?;
        }
        if let Some(headers) = self.headers() {
            // JSON has no tuples, so each pair is a list.
            let pairs: Vec<_> = headers.iter().map(|(name, value)| [name, value]).collect();
            dict.set_item(intern!(py, "headers"), pairs)?;
        }
        if let Some(html) = self.html() {
            dict.set_item(intern!(py, "html"), html)?;
        }
        Ok(dict)
    }

    /// Returns the content of `to_dict()` as one line of JSON. This is much faster than
    /// `json.dumps(page.to_dict())`.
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

    /// Existing pickles refer to this method by name, so the name must not change.
    #[staticmethod]
    fn _from_json(json: &str) -> PyResult<Self> {
        let SerializedPage { mut archived, record } = from_json(json)?;
        let Some(record) = record else { return Ok(Self::new(archived.page)) };
        archived.record = record;
        Ok(Self::from_archive(archived))
    }
}
