//! The module-level functions that take a whole page, such as `read` and `text`.

use std::ops::ControlFlow;

use pyo3::{prelude::*, types::PyDict};
use tagsift::{
    Event, MarkdownReader, Options, PageParts, PageReader, TextReader, Transcoder, Url, tokenize,
};

use crate::{
    body::Body,
    error::{NoticeBuffer, to_py_err},
    keywords::Keywords,
    labels,
    link::Link,
    page::Page,
};

const BOM: &[u8] = "\u{FEFF}".as_bytes();

/// Reads a page and returns a `Page` with its title, metadata, text and links.
///
/// `url` is the URL of the page. Set `text`, `links` or `metadata` to `False` to omit that part.
/// `main`, `favor`, `visible`, `skip` and `only` filter the text as in `text`, and `markdown=True`
/// formats it as Markdown, to which `urls` applies as in `markdown`. `all_sources` adds links from
/// `data-src` and CSS. A wrong encoding label is overridden unless `repair=False`.
///
/// `fields` maps names to CSS selectors, as in `{"name": "h1", "to": ["a::attr(href)"]}`, and fills
/// `Page.fields`. A plain selector gives its first value or `None`, and one in a list gives all its
/// values. `items` is an `Items` object, and fills `Page.items`. `article=True` fills `Page.article`.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn read(py: Python<'_>, body: Body, options: Option<&Bound<'_, PyDict>>) -> PyResult<Page> {
    let mut keywords = Keywords::new(options)?;
    let (url, parts) = (keywords.take_url()?, keywords.take_parts()?);
    read_page(py, &body, keywords.into_options()?, url, &parts)
}

/// Returns the links of a page, resolved against `url`. They are the same links that `read`
/// returns.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn links(
    py: Python<'_>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Vec<Link>> {
    let mut keywords = Keywords::new(options)?;
    let parts = PageParts::new().text(false).metadata(false);
    let (url, parts) =
        (keywords.take_url()?, keywords.apply_flag("all_sources", parts, PageParts::all_sources)?);
    Ok(read_page(py, &body, keywords.into_options()?, url, &parts)?.iter_links().collect())
}

/// Returns a dict with the `headline` and `authors` of a page, the days on which it was `published`
/// and `modified`, and its `site`, `description`, `image` and `language`.
///
/// A value that the page does not state is `None`, or `[]` for the authors. Pass the page's `url`
/// if it is known, because it can give the date and the site's name.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn article<'py>(
    py: Python<'py>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let mut keywords = Keywords::new(options)?;
    let parts = PageParts::new().text(false).links(false).metadata(false).article(true);
    let url = keywords.take_url()?;
    read_page(py, &body, keywords.into_options()?, url, &parts)?.article(py)
}

fn read_page(
    py: Python<'_>,
    body: &Body,
    options: Options,
    url: Option<Url>,
    parts: &PageParts,
) -> PyResult<Page> {
    let page = py.detach(|| {
        PageReader::with_parts(body.override_encoding(options), url, parts).read(body.bytes())
    });
    page.map(Page::new).map_err(to_py_err)
}

/// Returns the title and the readable text of a page.
///
/// `visible=True` keeps only the text that a browser shows with no style sheets. `skip` is a CSS
/// selector for the elements to leave out, and `only` is one for the elements to keep. `main=True`
/// keeps only the main content of the text that passes these filters, and omits the title. It
/// also overrides a wrong encoding label, unless `repair=False`. With `main`, `favor="precision"`
/// keeps less boilerplate, and `favor="recall"` loses less of the content.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn text(py: Python<'_>, body: Body, options: Option<&Bound<'_, PyDict>>) -> PyResult<String> {
    let mut keywords = Keywords::new(options)?;
    let filter = keywords.take_filter()?;
    let reader = TextReader::new(body.override_encoding(keywords.into_options()?), &filter);
    NoticeBuffer::run_and_log(py, |notices| {
        let (mut reader, mut text) = (reader.on_notice(notices.handler()), String::new());
        reader.feed(body.bytes(), &mut text)?;
        reader.finish(&mut text).map(|_| text)
    })
}

/// Converts a page to Markdown: CommonMark with GitHub's tables and strikethrough. Formulas are
/// TeX between `$` or `$$`. The title is omitted.
///
/// Links are resolved against `url`. If there is no `url` and the page has no `base` element, links
/// stay as written. `urls=False` writes links as their text, and leaves out images. `main`,
/// `favor`, `visible`, `skip` and `only` work as in `text`. Main content starts with the headline.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn markdown(
    py: Python<'_>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<String> {
    let mut keywords = Keywords::new(options)?;
    let (url, filter) = (keywords.take_url()?, keywords.take_filter()?);
    let urls = keywords.take("urls")?.unwrap_or(true);
    let options = body.override_encoding(keywords.into_options()?);
    let reader = MarkdownReader::new(options, url, &filter).urls(urls);
    NoticeBuffer::run_and_log(py, |notices| {
        let mut reader = reader.on_notice(notices.handler());
        // The Markdown is rarely more than a quarter of the input's size, so this buffer seldom has
        // to grow.
        let mut text = String::with_capacity(body.bytes().len() / 4);
        reader.feed(body.bytes(), &mut text)?;
        reader.finish(&mut text).map(|_| text)
    })
}

/// Returns the name of a page's encoding in the WHATWG Encoding Standard, such as "Shift_JIS".
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn encoding(
    py: Python<'_>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<&'static str> {
    let options = Keywords::reading_options(options, &body)?;
    let summary = NoticeBuffer::run_and_log(py, |notices| {
        let mut on_notice = notices.handler();
        tokenize(body.bytes(), options, |event| match event {
            Event::Encoding(encoding) if encoding.is_certain() => ControlFlow::Break(()),
            Event::Notice(notice) => {
                on_notice(notice);
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Continue(()),
        })
    })?;
    Ok(summary.encoding().name())
}

/// Converts a page to the encoding `to`. Characters missing from that encoding are written as
/// character references.
///
/// Where character references are not recognized, as in a script, a missing character raises
/// `MissingCharacterError`. `escape=True` writes the character as a JavaScript or CSS escape
/// instead. `mark=True` replaces any remaining missing character with a marker such as "[U+6C34]".
#[pyfunction]
#[pyo3(signature = (body, /, to, *, escape = false, mark = false, **options))]
pub fn transcode(
    py: Python<'_>,
    body: Body,
    to: &str,
    escape: bool,
    mark: bool,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Vec<u8>> {
    let options = Keywords::reading_options(options, &body)?;
    let mut transcoder = Transcoder::new(options, &labels::to_label(py, to)?)
        .map_err(to_py_err)?
        .escape_missing(escape)
        .mark_missing(mark);
    let mut out = Vec::new();
    NoticeBuffer::run_and_log(py, |notices| {
        transcoder.feed(body.bytes(), &mut out, notices.handler())?;
        transcoder.finish(&mut out, notices.handler())
    })?;
    if labels::wants_bom(py, to)? && !out.starts_with(BOM) {
        out.splice(..0, BOM.iter().copied());
    }
    Ok(out)
}
