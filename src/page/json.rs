//! Writes a page as JSON without serde. Tests compare the result with serde's.

use std::{borrow::Cow, collections::BTreeMap, fmt::Write, mem};

use super::record::{Page, PageLink};
use crate::{
    article_record::Article,
    select::{FieldValue, FieldValues},
    util::{ByteVector, simd_position, strings::floor_char_boundary},
};

/// The bytes that a typical link takes in JSON, rounded up.
const TYPICAL_LINK_LENGTH: usize = 288;

impl Page {
    /// Appends the page to `out` as one line of JSON, without a line end.
    ///
    /// The result is what serde would produce, but is written faster. DEL and the C1 controls are
    /// also escaped, because a terminal might act on them. So are U+2028 and U+2029, at which some
    /// readers split lines.
    ///
    /// ```
    /// use tagsift::{Options, PageReader};
    ///
    /// let mut json = String::new();
    /// PageReader::new(Options::new(), None).read(b"<title>Tea</title>")?.write_json(&mut json);
    /// assert!(json.starts_with(r#"{"url":null,"encoding":"windows-1252","title":"Tea","#));
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn write_json(&self, out: &mut String) {
        ObjectWriter::write(None, out, |object| self.write_entries(object));
    }

    /// Like [`write_json`](Self::write_json), but writes only those top-level keys that are in
    /// `keys`. They keep their usual order.
    ///
    /// ```
    /// use tagsift::{Options, PageReader};
    ///
    /// let page = PageReader::new(Options::new(), None).read(b"<title>Tea</title>Hot")?;
    /// let mut json = String::new();
    /// page.write_json_keys(&["text", "title"], &mut json);
    /// assert_eq!(json, r#"{"title":"Tea","text":"Hot"}"#);
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    pub fn write_json_keys(&self, keys: &[&str], out: &mut String) {
        ObjectWriter::write(Some(keys), out, |object| self.write_entries(object));
    }

    pub(crate) fn write_entries(&self, object: &mut ObjectWriter<'_>) {
        let Self {
            url,
            encoding,
            title,
            language,
            canonical,
            robots,
            metadata,
            json_ld,
            text,
            links,
            truncated,
            notices,
            fields,
            items,
            article,
            main_score,
        } = self;
        // This is usually enough, so that the line is not copied as it grows.
        let json_ld_bytes: usize = json_ld.iter().map(String::len).sum();
        object.out.reserve(
            (text.len() + json_ld_bytes) / 4 * 5 + TYPICAL_LINK_LENGTH * links.len() + 4096,
        );
        object.entry("url", url);
        object.entry("encoding", encoding);
        object.entry("title", title);
        object.entry("language", language);
        object.entry("canonical", canonical);
        object.entry("robots", robots);
        object.entry("metadata", metadata);
        object.entry("json_ld", json_ld);
        object.entry("text", text);
        object.entry("links", links);
        object.entry("truncated", truncated);
        object.entry("notices", notices);
        object.optional_entry("fields", fields);
        object.optional_entry("items", items);
        object.optional_entry("article", article);
        object.optional_entry("main_score", main_score);
    }
}

/// Writes the entries of a JSON object, or those whose keys were requested.
pub(crate) struct ObjectWriter<'a> {
    out: &'a mut String,
    /// The keys to write, or `None` for all.
    keys: Option<&'a [&'a str]>,
    is_empty: bool,
}

impl<'a> ObjectWriter<'a> {
    /// Appends an object whose entries `write_entries` supplies.
    pub(crate) fn write(
        keys: Option<&'a [&'a str]>,
        out: &'a mut String,
        write_entries: impl FnOnce(&mut Self),
    ) {
        out.push('{');
        let mut object = Self { out, keys, is_empty: true };
        write_entries(&mut object);
        object.out.push('}');
    }

    pub(crate) fn entry(&mut self, key: &str, value: &impl WriteJson) {
        if self.keys.is_none_or(|keys| keys.contains(&key)) {
            self.out.extend((!mem::take(&mut self.is_empty)).then_some(','));
            key.write(self.out);
            value.write_after(":", self.out);
        }
    }

    /// Writes an entry only if it has a value.
    pub(crate) fn optional_entry(&mut self, key: &str, value: &Option<impl WriteJson>) {
        value.iter().for_each(|value| self.entry(key, value));
    }
}

/// A value that can append itself as JSON.
pub(crate) trait WriteJson {
    fn write(&self, out: &mut String);

    /// Writes `key` and then the value. When inlined, copying a literal `key` takes a few
    /// instructions.
    #[inline(always)]
    fn write_after(&self, key: &str, out: &mut String) {
        out.push_str(key);
        self.write(out);
    }
}

impl WriteJson for PageLink {
    fn write(&self, out: &mut String) {
        let Self {
            url,
            element,
            attribute,
            text,
            rel,
            hreflang,
            media_type,
            charset,
            resolved,
            noscript,
        } = self;
        url.write_after(r#"{"url":"#, out);
        // The most common values are written as literals, which need no search for escapes.
        match (&**element, &**attribute) {
            ("a", "href") => out.push_str(r#","element":"a","attribute":"href""#),
            ("img", "src") => out.push_str(r#","element":"img","attribute":"src""#),
            _ => {
                element.write_after(r#","element":"#, out);
                attribute.write_after(r#","attribute":"#, out);
            }
        }
        text.write_after(r#","text":"#, out);
        if let (None, None, None, None) = (rel, hreflang, media_type, charset) {
            out.push_str(r#","rel":null,"hreflang":null,"type":null,"charset":null"#);
        } else {
            rel.write_after(r#","rel":"#, out);
            hreflang.write_after(r#","hreflang":"#, out);
            media_type.write_after(r#","type":"#, out);
            charset.write_after(r#","charset":"#, out);
        }
        resolved.write_after(r#","resolved":"#, out);
        noscript.write_after(r#","noscript":"#, out);
        out.push('}');
    }
}

impl WriteJson for Article {
    fn write(&self, out: &mut String) {
        let Self { headline, authors, published, modified, site, description, image, language } =
            self;
        headline.write_after(r#"{"headline":"#, out);
        authors.write_after(r#","authors":"#, out);
        published.write_after(r#","published":"#, out);
        modified.write_after(r#","modified":"#, out);
        site.write_after(r#","site":"#, out);
        description.write_after(r#","description":"#, out);
        image.write_after(r#","image":"#, out);
        language.write_after(r#","language":"#, out);
        out.push('}');
    }
}

impl WriteJson for str {
    fn write(&self, out: &mut String) {
        // 0xC2 starts the C1 controls, and the pair ends U+2028 and U+2029. Both also match some
        // characters that need no escape.
        let may_need_escape = |bytes: ByteVector, next: ByteVector| {
            bytes.is_in(0..=0x1F)
                | bytes.is_any(b"\"\\\x7F\xC2")
                | bytes.is(0x80) & next.is_in(0xA8..=0xA9)
        };
        // This test takes half the instructions, and is enough for ASCII.
        let ends_plain_ascii =
            |bytes: ByteVector, _| !bytes.is_in(b' '..=b'~') | bytes.is_any(b"\"\\");
        let mut rest = self;
        out.push('"');
        loop {
            let mut index = simd_position(rest.as_bytes(), ends_plain_ascii);
            if rest.as_bytes().get(index).is_some_and(|byte| !byte.is_ascii()) {
                index += simd_position(&rest.as_bytes()[index..], may_need_escape);
                index = floor_char_boundary(rest, index);
            }
            let (plain, after) = rest.split_at(index);
            out.push_str(plain);
            let mut characters = after.chars();
            match characters.next() {
                None => return out.push('"'),
                Some('"') => out.push_str("\\\""),
                Some('\\') => out.push_str("\\\\"),
                Some('\n') => out.push_str("\\n"),
                Some('\r') => out.push_str("\\r"),
                Some('\t') => out.push_str("\\t"),
                Some('\u{8}') => out.push_str("\\b"),
                Some('\u{C}') => out.push_str("\\f"),
                Some('\u{2028}') => out.push_str("\\u2028"),
                Some('\u{2029}') => out.push_str("\\u2029"),
                Some(printable @ '\u{A0}'..) => out.push(printable),
                Some(control) => _ = write!(out, "\\u{:04x}", u32::from(control)),
            }
            rest = characters.as_str();
        }
    }
}

impl WriteJson for String {
    fn write(&self, out: &mut String) {
        self.as_str().write(out);
    }
}

impl WriteJson for Cow<'_, str> {
    fn write(&self, out: &mut String) {
        str::write(self, out);
    }
}

impl WriteJson for bool {
    fn write(&self, out: &mut String) {
        if *self { out.push_str("true") } else { out.push_str("false") }
    }
}

impl WriteJson for f64 {
    fn write(&self, out: &mut String) {
        if self.is_finite() { _ = write!(out, "{self:?}") } else { out.push_str("null") }
    }
}

impl<T: WriteJson> WriteJson for Option<T> {
    fn write(&self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => out.push_str("null"),
        }
    }
}

impl<T: WriteJson> WriteJson for Vec<T> {
    fn write(&self, out: &mut String) {
        out.push('[');
        for (index, item) in self.iter().enumerate() {
            out.extend((index > 0).then_some(','));
            item.write(out);
        }
        out.push(']');
    }
}

impl<T: WriteJson> WriteJson for BTreeMap<String, T> {
    fn write(&self, out: &mut String) {
        write_object(self.iter().map(|(key, value)| (&**key, value)), out);
    }
}

impl WriteJson for FieldValues {
    fn write(&self, out: &mut String) {
        write_object(self.iter(), out);
    }
}

impl WriteJson for FieldValue {
    fn write(&self, out: &mut String) {
        match self {
            Self::First(first) => first.write(out),
            Self::All(all) => all.write(out),
        }
    }
}

fn write_object<'a, T: WriteJson + 'a>(
    entries: impl Iterator<Item = (&'a str, &'a T)>,
    out: &mut String,
) {
    ObjectWriter::write(None, out, |object| {
        entries.for_each(|(key, value)| object.entry(key, value))
    });
}
