//! Writes a page as JSON without serde. Tests compare the result with serde's.

use std::{borrow::Cow, collections::BTreeMap, fmt::Write};

use super::record::{Page, PageLink};
use crate::{
    article_record::Article,
    select::{FieldValue, FieldValues},
    util::{ByteVector, simd_position},
};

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
        self.write_unclosed_json(out);
        out.push('}');
    }

    /// Like [`write_json`](Self::write_json), but omits the closing brace so that more keys can
    /// follow.
    pub(crate) fn write_unclosed_json(&self, out: &mut String) {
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
        // A link's JSON is a little smaller than its size in memory, so this is usually enough.
        out.reserve(self.bytes() + text.len() / 8 + 4096);
        url.write_after(r#"{"url":"#, out);
        encoding.write_after(r#","encoding":"#, out);
        title.write_after(r#","title":"#, out);
        language.write_after(r#","language":"#, out);
        canonical.write_after(r#","canonical":"#, out);
        robots.write_after(r#","robots":"#, out);
        metadata.write_after(r#","metadata":"#, out);
        json_ld.write_after(r#","json_ld":"#, out);
        text.write_after(r#","text":"#, out);
        links.write_after(r#","links":"#, out);
        truncated.write_after(r#","truncated":"#, out);
        notices.write_after(r#","notices":"#, out);
        fields.iter().for_each(|fields| fields.write_after(r#","fields":"#, out));
        items.iter().for_each(|items| items.write_after(r#","items":"#, out));
        article.iter().for_each(|article| article.write_after(r#","article":"#, out));
        main_score.iter().for_each(|score| score.write_after(r#","main_score":"#, out));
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
        let mut rest = self;
        out.push('"');
        loop {
            let mut index = simd_position(rest.as_bytes(), may_need_escape);
            while !rest.is_char_boundary(index) {
                index -= 1;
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
    out.push('{');
    for (index, (key, value)) in entries.enumerate() {
        out.extend((index > 0).then_some(','));
        key.write(out);
        value.write_after(":", out);
    }
    out.push('}');
}
