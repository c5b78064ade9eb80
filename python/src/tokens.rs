//! Converts tokens into dicts with the structure that `tagsift tokens` prints.

use std::fmt::Debug;

use pyo3::{prelude::*, types::PyDict};
use tagsift::{Event, tokenize};

use crate::{body::Body, error::to_py_err, keywords::Keywords};

/// Returns the tokens of a page. Each token is a dict whose "type" is "start", "end", "text",
/// "reference", "comment", "doctype", "instruction", "encoding" or "notice".
#[pyfunction]
#[pyo3(signature = (body, /, **options))]
pub fn tokens<'py>(
    py: Python<'py>,
    body: Body,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let (options, mut events) = (Keywords::reading_options(options, &body)?, Vec::new());
    py.detach(|| tokenize(body.bytes(), options, |event| events.push(event.keep())))
        .map_err(to_py_err)?;
    events.into_iter().map(|owned| event_to_dict(py, owned.event())).collect()
}

fn event_to_dict<'py>(py: Python<'py>, event: Event<'_>) -> PyResult<Bound<'py, PyDict>> {
    let token = DictBuilder(PyDict::new(py));
    let token = match event {
        Event::StartTag(tag) => {
            let attributes =
                tag.attributes().map(|attribute| [attribute.name().into(), attribute.value()]);
            token
                .with_type("start")?
                .with("name", tag.name())?
                .with("attributes", attributes.collect::<Vec<_>>())?
                .with("self_closing", tag.is_self_closing())?
                .with("namespace", variant_name(tag.namespace()))?
        }
        Event::EndTag(tag) => token.with_type("end")?.with("name", tag.name())?,
        Event::Text(text) => token
            .with_type("text")?
            .with("text", text.as_str())?
            .with("kind", variant_name(text.kind()))?,
        Event::Reference(reference) => token
            .with_type("reference")?
            .with("raw", reference.raw())?
            .with("text", reference.as_str())?
            .with("kind", variant_name(reference.kind()))?,
        Event::Comment(comment) => token.with_type("comment")?.with("text", comment.as_str())?,
        Event::Doctype(doctype) => token
            .with_type("doctype")?
            .with("name", doctype.name())?
            .with("public_id", doctype.public_id())?
            .with("system_id", doctype.system_id())?
            .with("force_quirks", doctype.force_quirks())?,
        Event::Instruction(instruction) => token
            .with_type("instruction")?
            .with("target", instruction.target())?
            .with("data", instruction.data())?,
        Event::Encoding(encoding) => token
            .with_type("encoding")?
            .with("encoding", encoding.name())?
            .with("source", encoding.source().as_str())?
            .with("restart", encoding.needs_restart())?,
        Event::Notice(notice) => token.with_type("notice")?.with("message", notice.to_string())?,
        _ => token.with_type("other")?,
    };
    Ok(event
        .span()
        .into_iter()
        .try_fold(token, |token, span| token.with("span", [span.start, span.end]))?
        .0)
}

/// Returns an enum variant's name in lower case, such as `rawtext`.
fn variant_name(variant: impl Debug) -> String {
    format!("{variant:?}").to_ascii_lowercase()
}

struct DictBuilder<'py>(Bound<'py, PyDict>);

impl<'py> DictBuilder<'py> {
    fn with_type(self, kind: &str) -> PyResult<Self> {
        self.with("type", kind)
    }

    fn with(self, key: &str, value: impl IntoPyObject<'py>) -> PyResult<Self> {
        self.0.set_item(key, value).map(|()| self)
    }
}
