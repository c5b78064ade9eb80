//! Writes an archived page as JSON without serde. Tests compare the result with serde's.

use std::fmt::Write;

use super::entry::{ArchivedPage, Record};
use crate::page::json::{ObjectWriter, WriteJson};

impl ArchivedPage {
    /// Appends the page to `out` as [`Page::write_json`](crate::Page::write_json) does, followed by
    /// the key `record`, and by `headers` and `html` if the page has them.
    pub fn write_json(&self, out: &mut String) {
        ObjectWriter::write(None, out, |object| self.write_entries(object));
    }

    /// Like [`write_json`](Self::write_json), but writes only those top-level keys that are in
    /// `keys`. They keep their usual order.
    pub fn write_json_keys(&self, keys: &[&str], out: &mut String) {
        ObjectWriter::write(Some(keys), out, |object| self.write_entries(object));
    }

    fn write_entries(&self, object: &mut ObjectWriter<'_>) {
        let Self { page, record, headers, html } = self;
        page.write_entries(object);
        object.entry("record", record);
        object.optional_entry("headers", headers);
        object.optional_entry("html", html);
    }
}

impl WriteJson for Record {
    fn write(&self, out: &mut String) {
        let Self { id, date, uri, offset, truncated, digest } = self;
        id.write_after(r#"{"id":"#, out);
        date.write_after(r#","date":"#, out);
        uri.write_after(r#","uri":"#, out);
        let _ = write!(out, r#","offset":{offset},"truncated":{truncated}"#);
        digest.write_after(r#","digest":"#, out);
        out.push('}');
    }
}

/// A header's name and value.
impl WriteJson for (String, String) {
    fn write(&self, out: &mut String) {
        self.0.write_after("[", out);
        self.1.write_after(",", out);
        out.push(']');
    }
}
