//! The functions that take a whole page.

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

/// Reads a page into a record of its title, metadata, text and links.
///
/// `url` is the address that it came from. `text`, `links` and `metadata` turn parts off,
/// `main`, `visible`, `skip` and `only` filter the text, and `markdown=True` writes it as Markdown.
/// `all_sources` adds links from `data-src` and CSS. A wrong label is repaired unless `repair=False`.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn read(py: Python<'_>, body: Body, options: Option<&Bound<'_, PyDict>>) -> PyResult<Page> {
    let mut keywords = Keywords::new(options)?;
    let (url, parts) = (keywords.take_url()?, keywords.take_parts()?);
    read_page(py, &body, keywords.into_options()?, url, &parts)
}

/// The links of a page, resolved against `url`, as `read` gives them.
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
    page.map(|page| Page::new(page, None)).map_err(to_py_err)
}

/// The title and the readable text of a page.
///
/// With `visible=True` it has only the words that a browser shows with no style sheets. `skip` and
/// `only` are CSS selectors of the elements to leave out and to keep. With `main=True` it has only the
/// main content of what those let through, and no title.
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

/// A page as Markdown, without its title: CommonMark, with GitHub's tables and strikethrough.
///
/// Links are resolved against `url`. With none, and no `base` in the page, they stay as written.
/// `main`, `visible`, `skip` and `only` are as for `text`.
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn markdown(
    py: Python<'_>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<String> {
    let mut keywords = Keywords::new(options)?;
    let (url, filter) = (keywords.take_url()?, keywords.take_filter()?);
    let reader =
        MarkdownReader::new(body.override_encoding(keywords.into_options()?), url, &filter);
    NoticeBuffer::run_and_log(py, |notices| {
        let mut reader = reader.on_notice(notices.handler());
        // Few pages give more, so it seldom has to grow.
        let mut text = String::with_capacity(body.bytes().len() / 4);
        reader.feed(body.bytes(), &mut text)?;
        reader.finish(&mut text).map(|_| text)
    })
}

/// The name of a page's encoding in the WHATWG Encoding Standard, such as "Shift_JIS".
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn encoding(
    py: Python<'_>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<&'static str> {
    let options = body.override_encoding(Keywords::new(options)?.into_options()?);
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

/// A page in the encoding `to`, with references for what that lacks.
///
/// Where references mean nothing, as in a script, a missing character raises
/// `MissingCharacterError`. With `escape=True` it is escaped as JavaScript or CSS read it, and with
/// `mark=True` whatever is left becomes a mark such as "[U+6C34]".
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
    let options = body.override_encoding(Keywords::new(options)?.into_options()?);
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
