//! Writes an archived page as JSON without serde. Tests compare the result with serde's.

use super::entry::{ArchivedPage, Record};
use crate::util::json::{ObjectWriter, WriteEntries, WriteJson};

impl ArchivedPage {
    /// Appends the page to `out` as [`Page::write_json`](crate::Page::write_json) does, followed by
    /// the key `record`, and by `headers` and `html` if the page has them.
    pub fn write_json(&self, out: &mut String) {
        ObjectWriter::write(out, |object| self.write_entries(object));
    }
}

impl WriteEntries for ArchivedPage {
    fn write_entries(&self, object: &mut ObjectWriter<'_>) {
        let Self { page, record, headers, html } = self;
        page.write_entries(object);
        object.entry("record", record);
        object.optional_entry("headers", headers.as_ref());
        object.optional_entry("html", html.as_ref());
    }
}

impl WriteJson for Record {
    fn write(&self, out: &mut String) {
        let Self { id, date, uri, offset, truncated, digest } = self;
        id.write_after(r#"{"id":"#, out);
        date.write_after(r#","date":"#, out);
        uri.write_after(r#","uri":"#, out);
        offset.write_after(r#","offset":"#, out);
        truncated.write_after(r#","truncated":"#, out);
        digest.write_after(r#","digest":"#, out);
        out.push('}');
    }
}
