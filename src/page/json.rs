//! Writes a page as JSON without serde. Tests compare the result with serde's.

use super::record::{Page, PageLink};
use crate::{
    article_record::Article,
    select::{FieldValue, FieldValues},
    util::json::{ObjectWriter, WriteEntries, WriteJson, write_map},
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
        ObjectWriter::write(out, |object| self.write_entries(object));
    }
}

impl WriteEntries for Page {
    fn write_entries(&self, object: &mut ObjectWriter<'_>) {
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
        object.reserve(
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
        object.optional_entry("fields", fields.as_ref());
        object.optional_entry("items", items.as_ref());
        object.optional_entry("article", article.as_ref());
        object.optional_entry("main_score", main_score.as_ref());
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

impl WriteJson for FieldValues {
    fn write(&self, out: &mut String) {
        write_map(self.iter(), out);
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
