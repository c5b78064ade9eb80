//! Tokens as dictionaries, in the form that `tagsift tokens` prints.

use std::fmt::Debug;

use pyo3::{prelude::*, types::PyDict};
use tagsift::{Event, tokenize};

use crate::{body::Body, error::exception, keywords::Keywords};

/// The tokens of a page, each a dict whose "type" is "start", "end", "text", "reference", "comment",
/// "doctype", "instruction", "encoding" or "notice".
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn tokens<'py>(
    py: Python<'py>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let (options, mut kept) = (body.options(Keywords::new(options)?.options()?), Vec::new());
    py.detach(|| tokenize(body.bytes(), options, |event| kept.push(event.keep())))
        .map_err(exception)?;
    kept.into_iter().map(|owned| token(py, owned.event())).collect()
}

fn token<'py>(py: Python<'py>, event: Event<'_>) -> PyResult<Bound<'py, PyDict>> {
    let token = Token(PyDict::new(py));
    let token = match event {
        Event::StartTag(tag) => {
            let attributes = tag.attributes().map(|it| [it.name().into(), it.value()]);
            token
                .of("start")?
                .with("name", tag.name())?
                .with("attributes", attributes.collect::<Vec<_>>())?
                .with("self_closing", tag.is_self_closing())?
                .with("namespace", name(tag.namespace()))?
        }
        Event::EndTag(tag) => token.of("end")?.with("name", tag.name())?,
        Event::Text(text) => {
            token.of("text")?.with("text", text.as_str())?.with("kind", name(text.kind()))?
        }
        Event::Reference(it) => token
            .of("reference")?
            .with("raw", it.raw())?
            .with("text", it.as_str())?
            .with("kind", name(it.kind()))?,
        Event::Comment(comment) => token.of("comment")?.with("text", comment.as_str())?,
        Event::Doctype(it) => token
            .of("doctype")?
            .with("name", it.name())?
            .with("public_id", it.public_id())?
            .with("system_id", it.system_id())?
            .with("force_quirks", it.force_quirks())?,
        Event::Instruction(it) => {
            token.of("instruction")?.with("target", it.target())?.with("data", it.data())?
        }
        Event::Encoding(it) => token
            .of("encoding")?
            .with("encoding", it.name())?
            .with("source", it.source().as_str())?
            .with("restart", it.needs_restart())?,
        Event::Notice(notice) => token.of("notice")?.with("message", notice.to_string())?,
        _ => token.of("other")?,
    };
    Ok(event
        .span()
        .into_iter()
        .try_fold(token, |token, span| token.with("span", [span.start, span.end]))?
        .0)
}

/// A variant's name in lower case, such as `rawtext`.
fn name(variant: impl Debug) -> String {
    format!("{variant:?}").to_ascii_lowercase()
}

struct Token<'py>(Bound<'py, PyDict>);

impl<'py> Token<'py> {
    fn of(self, kind: &str) -> PyResult<Self> {
        self.with("type", kind)
    }

    fn with(self, key: &str, value: impl IntoPyObject<'py>) -> PyResult<Self> {
        self.0.set_item(key, value).map(|()| self)
    }
}
