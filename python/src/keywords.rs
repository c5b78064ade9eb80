//! Converts Python keyword arguments into the library's options.

use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyDict, PyMapping},
};
use tagsift::{Dialect, Favor, Fields, Options, PageParts, Selectors, TextFilter, Url};

use crate::{body::Body, fields::NamedField, items::Items, labels};

/// The keyword arguments of one call that have not been consumed yet.
pub struct Keywords<'py>(Vec<(String, Bound<'py, PyAny>)>);

impl<'py> Keywords<'py> {
    pub fn new(keywords: Option<&Bound<'py, PyDict>>) -> PyResult<Self> {
        let pairs =
            keywords.into_iter().flatten().map(|(name, value)| Ok((name.extract()?, value)));
        pairs.collect::<PyResult<_>>().map(Self)
    }

    /// Returns the options for reading `body`, in a call that takes no other keywords.
    pub fn reading_options(
        keywords: Option<&Bound<'py, PyDict>>,
        body: &Body,
    ) -> PyResult<Options> {
        Ok(body.override_encoding(Self::new(keywords)?.into_options()?))
    }

    /// Builds the options that control how the page is read. This method is called last, so it
    /// raises `TypeError` for any keyword that is left over.
    pub fn into_options(mut self) -> PyResult<Options> {
        let mut options = Options::new();
        if let Some(value) = self.take::<Body>("content_type")? {
            options = options.content_type(value.bytes());
        }
        type Setter = fn(Options, &str) -> Options;
        let string_setters: [(_, Setter); 4] = [
            ("encoding", Options::encoding),
            ("fallback", Options::fallback),
            ("hint", Options::hint),
            ("tld", Options::tld),
        ];
        for (name, set) in string_setters {
            let Some(mut value) = self.take::<String>(name)? else { continue };
            // The caller chooses `encoding` and `fallback`, so an invalid label there is an error.
            // A `hint` comes from the web, so an invalid one only causes a notice.
            if matches!(name, "encoding" | "fallback") {
                value = Python::attach(|py| labels::to_label(py, &value))?;
                _ = Options::new()
                    .try_encoding(&value)
                    .map_err(|error| PyValueError::new_err(format!("{name}: {error}")))?;
            }
            options = set(options, &value);
        }
        let html4 = |options: Options, enabled| {
            options.dialect(if enabled { Dialect::Html4 } else { Dialect::Whatwg })
        };
        options = self.apply_flag("detect", options, Options::detect)?;
        options = self.apply_flag("repair", options, Options::repair)?;
        options = self.apply_flag("xhtml", options, Options::xhtml)?;
        options = self.apply_flag("scripting", options, Options::scripting)?;
        options = self.apply_flag("html4", options, html4)?;
        options = self.take("size_limit")?.into_iter().fold(options, Options::size_limit);
        match self.0.first() {
            Some((name, _)) => {
                Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'")))
            }
            None => Ok(options),
        }
    }

    pub fn take_url(&mut self) -> PyResult<Option<Url>> {
        let Some(url) = self.take::<String>("url")? else { return Ok(None) };
        url.parse()
            .map(Some)
            .map_err(|error| PyValueError::new_err(format!("url: {url:?} is not valid: {error}")))
    }

    pub fn take_filter(&mut self) -> PyResult<TextFilter> {
        let filter = self.apply_flag("visible", TextFilter::new(), TextFilter::visible)?;
        let filter = self.apply_flag("main", filter, TextFilter::main)?;
        let filter = filter.favor(self.take_favor()?);
        let filter = self.take_selectors("skip")?.into_iter().fold(filter, TextFilter::skip);
        Ok(self.take_selectors("only")?.into_iter().fold(filter, TextFilter::only))
    }

    pub fn take_parts(&mut self) -> PyResult<PageParts> {
        let mut parts = PageParts::new().filter(self.take_filter()?).main_score(true);
        parts = self.apply_flag("text", parts, PageParts::text)?;
        parts = self.apply_flag("markdown", parts, PageParts::markdown)?;
        parts = self.apply_flag("urls", parts, PageParts::markdown_urls)?;
        parts = self.apply_flag("links", parts, PageParts::links)?;
        parts = self.apply_flag("metadata", parts, PageParts::metadata)?;
        parts = self.apply_flag("article", parts, PageParts::article)?;
        parts = self.take_fields()?.into_iter().fold(parts, PageParts::fields);
        if let Some(items) = self.take::<Py<Items>>("items")? {
            parts = parts.items(items.get().compiled.clone());
        }
        self.apply_flag("all_sources", parts, PageParts::all_sources)
    }

    pub fn apply_flag<T>(
        &mut self,
        name: &str,
        target: T,
        set: impl FnMut(T, bool) -> T,
    ) -> PyResult<T> {
        Ok(self.take(name)?.into_iter().fold(target, set))
    }

    fn take_favor(&mut self) -> PyResult<Favor> {
        match self.take::<String>("favor")?.as_deref() {
            None => Ok(Favor::Balanced),
            Some("precision") => Ok(Favor::Precision),
            Some("recall") => Ok(Favor::Recall),
            Some(other) => Err(PyValueError::new_err(format!(
                "favor: {other:?} is not valid: use \"precision\", \"recall\" or None"
            ))),
        }
    }

    fn take_fields(&mut self) -> PyResult<Option<Fields>> {
        let Some(mapping) = self.take::<Bound<'py, PyMapping>>("fields")? else { return Ok(None) };
        let compiled = Fields::new(NamedField::all_in(&mapping)?.iter().map(NamedField::as_pair));
        compiled.map(Some).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    fn take_selectors(&mut self, name: &str) -> PyResult<Option<Selectors>> {
        let compiled = self.take::<String>(name)?.map(|list| Selectors::new([list])).transpose();
        compiled.map_err(|error| PyValueError::new_err(format!("{name}: {error}")))
    }

    /// Removes the keyword `name` and converts its value. A value of `None` counts as not given.
    pub fn take<T: FromPyObjectOwned<'py>>(&mut self, name: &str) -> PyResult<Option<T>> {
        let Some(index) = self.0.iter().position(|(key, _)| key == name) else { return Ok(None) };
        let (_, value) = self.0.remove(index);
        value.extract().map_err(|error: T::Error| {
            let (error, py): (PyErr, _) = (error.into(), value.py());
            let message = format!("{name}: {}", error.value(py));
            if error.is_instance_of::<PyTypeError>(py) {
                PyTypeError::new_err(message)
            } else {
                PyValueError::new_err(message)
            }
        })
    }
}
