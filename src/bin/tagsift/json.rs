//! Writes events, links, matches and pages as lines of JSON.

use std::{borrow::Cow, io::Write, ops::Range, path::Path};

use tagsift::{Event, Field, Item, Link, Match, Namespace, ReferenceKind, TextKind};

pub fn event(event: Event<'_>, out: &mut Vec<u8>) {
    let object = Object::new(out);
    let object = match event {
        Event::StartTag(tag) => object
            .field("type", "start")
            .field("name", tag.name())
            .field(
                "attributes",
                List(tag.attributes().map(|it| List([it.name().into(), it.value()]))),
            )
            .field("self_closing", tag.is_self_closing())
            .field("namespace", namespace(tag.namespace())),
        Event::EndTag(tag) => object.field("type", "end").field("name", tag.name()),
        Event::Text(text) => object
            .field("type", "text")
            .field("text", text.as_str())
            .field("kind", text_kind(text.kind())),
        Event::Reference(reference) => object
            .field("type", "reference")
            .field("raw", reference.raw())
            .field("text", reference.as_str())
            .field("kind", reference_kind(reference.kind())),
        Event::Comment(comment) => object.field("type", "comment").field("text", comment.as_str()),
        Event::Doctype(doctype) => object
            .field("type", "doctype")
            .field("name", doctype.name())
            .field("public_id", doctype.public_id())
            .field("system_id", doctype.system_id())
            .field("force_quirks", doctype.force_quirks()),
        Event::Instruction(instruction) => object
            .field("type", "instruction")
            .field("target", instruction.target())
            .field("data", instruction.data()),
        Event::Encoding(encoding) => object
            .field("type", "encoding")
            .field("encoding", encoding.name())
            .field("source", encoding.source().as_str())
            .field("restart", encoding.needs_restart()),
        Event::Notice(notice) => {
            object.field("type", "notice").field("message", &*notice.to_string())
        }
        _ => object.field("type", OTHER),
    };
    event.span().into_iter().fold(object, |object, span| object.field("span", span)).end();
}

pub fn link(link: Link<'_>, out: &mut Vec<u8>) {
    Object::new(out)
        .field("url", link.url())
        .field("element", link.element_name())
        .field("attribute", link.attribute())
        .field("resolved", link.is_resolved())
        .field("rel", link.rel())
        .field("charset", link.charset())
        .field("noscript", link.is_in_noscript())
        .field("span", link.span())
        .end();
}

/// Writes the records of the pages in one file as lines of JSON.
pub struct RecordWriter {
    keys: Vec<&'static str>,
    /// An opening brace and the key `file`, or empty if that key is not printed.
    prefix: String,
}

impl RecordWriter {
    pub fn new(file: &Path, keys: &[&'static str]) -> Self {
        let mut prefix = Vec::new();
        if keys.contains(&"file") {
            Object::new(&mut prefix).field("file", file.to_string_lossy());
        }
        Self { keys: keys.into(), prefix: String::from_utf8_lossy(&prefix).into() }
    }

    /// Returns the line for `page`. `write` appends an object with the given keys of the page.
    pub fn line<P>(&self, page: &P, write: fn(&P, &[&str], &mut String)) -> String {
        let (mut line, brace) = (self.prefix.clone(), self.prefix.len());
        write(page, &self.keys, &mut line);
        if !self.prefix.is_empty() {
            let separator = if &line[brace..] == "{}" { "" } else { "," };
            line.replace_range(brace..=brace, separator);
        }
        line.push('\n');
        line
    }
}

/// Writes a JSON string. DEL and the C1 controls are valid in JSON, but are escaped because a
/// terminal might act on them. So are U+2028 and U+2029, at which some readers split lines.
fn serialize(value: &str, out: &mut Vec<u8>) {
    let needs_escape = |it: char| matches!(it, '\u{7F}'..='\u{9F}' | '\u{2028}' | '\u{2029}');
    let start = out.len();
    let _ = serde_json::to_writer(&mut *out, value);
    // These are the first bytes of those characters.
    let mut candidates = memchr::memchr3_iter(0x7F, 0xC2, 0xE2, value.as_bytes());
    if !candidates.any(|index| value[index..].starts_with(needs_escape)) {
        return;
    }
    for character in String::from_utf8_lossy(&out.split_off(start)).chars() {
        let _ = if needs_escape(character) {
            write!(out, "\\u{:04x}", u32::from(character))
        } else {
            write!(out, "{character}")
        };
    }
}

pub fn element(found: &Match, out: &mut Vec<u8>) {
    Object::new(out)
        .field("name", found.name())
        .field("attributes", List(found.attributes().map(|(name, value)| List([name, value]))))
        .field("text", found.text())
        .end();
}

/// Writes an object with one key for each of `fields`, which must not be empty.
pub fn item(item: &Item, fields: &[(&str, Field<'_>)], out: &mut Vec<u8>) {
    for (index, &(name, field)) in fields.iter().enumerate() {
        out.push(if index == 0 { b'{' } else { b',' });
        name.write(out);
        out.push(b':');
        match field {
            Field::First(_) => item.first(index).write(out),
            _ => List(item.all(index)).write(out),
        }
    }
    out.extend(b"}\n");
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

/// Writes a JSON object one field at a time, in order. Writing to a `Vec` cannot fail.
struct Object<'a> {
    out: &'a mut Vec<u8>,
    separator: u8,
}

impl<'a> Object<'a> {
    fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, separator: b'{' }
    }

    fn field(self, key: &str, value: impl JsonValue) -> Self {
        self.out.extend([self.separator, b'"']);
        self.out.extend_from_slice(key.as_bytes());
        self.out.extend(b"\":");
        value.write(self.out);
        Self { separator: b',', ..self }
    }

    fn end(self) {
        self.out.extend(b"}\n");
    }
}

/// A value that can be written as JSON.
trait JsonValue {
    fn write(self, out: &mut Vec<u8>);
}

impl JsonValue for &str {
    fn write(self, out: &mut Vec<u8>) {
        serialize(self, out);
    }
}

impl JsonValue for Option<&str> {
    fn write(self, out: &mut Vec<u8>) {
        match self {
            Some(text) => text.write(out),
            None => out.extend(b"null"),
        }
    }
}

impl JsonValue for bool {
    fn write(self, out: &mut Vec<u8>) {
        let _ = serde_json::to_writer(out, &self);
    }
}

impl JsonValue for Range<u64> {
    fn write(self, out: &mut Vec<u8>) {
        let _ = serde_json::to_writer(out, &[self.start, self.end]);
    }
}

impl JsonValue for Cow<'_, str> {
    fn write(self, out: &mut Vec<u8>) {
        (&*self).write(out);
    }
}

/// Writes the items of an iterator as a JSON array.
struct List<I>(I);

impl<I: IntoIterator<Item: JsonValue>> JsonValue for List<I> {
    fn write(self, out: &mut Vec<u8>) {
        out.push(b'[');
        for (at, item) in self.0.into_iter().enumerate() {
            out.extend((at > 0).then_some(b','));
            item.write(out);
        }
        out.push(b']');
    }
}
