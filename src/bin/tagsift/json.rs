//! The JSON form of events, links, matches, items and records.

use std::path::Path;

use tagsift::{
    Event, Field, Item, Link, Match, Namespace, ReferenceKind, TextKind,
    json::{Array, ObjectWriter, WriteEntries},
};

pub fn event(event: Event<'_>, object: &mut ObjectWriter<'_>) {
    match event {
        Event::StartTag(tag) => object
            .entry("type", "start")
            .entry("name", tag.name())
            .entry("attributes", Array(|| tag.attributes().map(|it| (it.name(), it.value()))))
            .entry("self_closing", tag.is_self_closing())
            .entry("namespace", namespace(tag.namespace())),
        Event::EndTag(tag) => object.entry("type", "end").entry("name", tag.name()),
        Event::Text(text) => object
            .entry("type", "text")
            .entry("text", text.as_str())
            .entry("kind", text_kind(text.kind())),
        Event::Reference(reference) => object
            .entry("type", "reference")
            .entry("raw", reference.raw())
            .entry("text", reference.as_str())
            .entry("kind", reference_kind(reference.kind())),
        Event::Comment(comment) => object.entry("type", "comment").entry("text", comment.as_str()),
        Event::Doctype(doctype) => object
            .entry("type", "doctype")
            .entry("name", doctype.name())
            .entry("public_id", doctype.public_id())
            .entry("system_id", doctype.system_id())
            .entry("force_quirks", doctype.force_quirks()),
        Event::Instruction(instruction) => object
            .entry("type", "instruction")
            .entry("target", instruction.target())
            .entry("data", instruction.data()),
        Event::Encoding(encoding) => object
            .entry("type", "encoding")
            .entry("encoding", encoding.name())
            .entry("source", encoding.source().as_str())
            .entry("restart", encoding.needs_restart()),
        Event::Notice(notice) => {
            object.entry("type", "notice").entry("message", notice.to_string())
        }
        _ => object.entry("type", OTHER),
    };
    object.optional_entry("span", event.span());
}

pub fn link(link: Link<'_>, object: &mut ObjectWriter<'_>) {
    object
        .entry("url", link.url())
        .entry("element", link.element_name())
        .entry("attribute", link.attribute())
        .entry("resolved", link.is_resolved())
        .entry("rel", link.rel())
        .entry("charset", link.charset())
        .entry("noscript", link.is_in_noscript())
        .entry("span", link.span());
}

pub fn element(found: &Match, object: &mut ObjectWriter<'_>) {
    object
        .entry("name", found.name())
        .entry("attributes", Array(|| found.attributes()))
        .entry("text", found.text());
}

/// Adds one entry for each of `fields`.
pub fn item(item: &Item, fields: &[(&str, Field<'_>)], object: &mut ObjectWriter<'_>) {
    for (index, &(name, field)) in fields.iter().enumerate() {
        match field {
            Field::First(_) => object.escaped_entry(name, item.first(index)),
            _ => object.escaped_entry(name, Array(|| item.all(index))),
        }
    }
}

/// Writes the records of the pages in one file as lines of JSON.
pub struct RecordWriter {
    file: String,
    /// The top-level keys that are printed.
    keys: Vec<&'static str>,
}

impl RecordWriter {
    pub fn new(file: &Path, keys: &[&'static str]) -> Self {
        Self { file: file.to_string_lossy().into(), keys: keys.into() }
    }

    pub fn line(&self, page: &impl WriteEntries) -> String {
        let mut line = String::new();
        ObjectWriter::write(&mut line, |object| {
            object.keep_only(&self.keys);
            page.write_entries(object.entry("file", &self.file));
        });
        line.push('\n');
        line
    }
}

/// The name for an unknown variant. The library's enums are non-exhaustive, so each `match` needs a
/// fallback.
const OTHER: &str = "other";

fn namespace(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Html => "html",
        Namespace::Svg => "svg",
        Namespace::MathMl => "mathml",
        _ => OTHER,
    }
}

fn text_kind(kind: TextKind) -> &'static str {
    match kind {
        TextKind::Data => "data",
        TextKind::Rcdata => "rcdata",
        TextKind::RawText => "rawtext",
        TextKind::Script => "script",
        TextKind::Plaintext => "plaintext",
        TextKind::Cdata => "cdata",
        _ => OTHER,
    }
}

fn reference_kind(kind: ReferenceKind) -> &'static str {
    match kind {
        ReferenceKind::Named => "named",
        ReferenceKind::Decimal => "decimal",
        ReferenceKind::Hexadecimal => "hexadecimal",
        _ => OTHER,
    }
}
