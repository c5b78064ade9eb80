//! Parses a Content-Type header, following the Fetch standard's "extract a MIME type".

use std::{borrow::Cow, iter};

use crate::util::strings::run_length;

const HTTP_WHITESPACE: [char; 4] = [' ', '\t', '\r', '\n'];

/// The media type and the `charset` parameter of a Content-Type header.
#[derive(Debug, Default)]
pub(crate) struct ContentType<'a> {
    /// The type and the subtype, such as `text/html`, in their original case.
    essence: &'a str,
    pub(crate) charset: Option<Cow<'a, str>>,
}

impl<'a> ContentType<'a> {
    /// Parses a raw header value, in which repeated headers may be joined by commas.
    ///
    /// If there are several types, the last one wins. If it has no `charset`, it inherits one from
    /// the first of the consecutive values that have the same type.
    pub(crate) fn from_header(header: &'a str) -> Self {
        let (mut last, mut inherited) = (Self::default(), None);
        for mut this in
            split_values(header).filter_map(Self::parse).filter(|this| this.essence != "*/*")
        {
            if !this.essence.eq_ignore_ascii_case(last.essence) {
                inherited.clone_from(&this.charset);
            } else if this.charset.is_none() {
                this.charset.clone_from(&inherited);
            }
            last = this;
        }
        last
    }

    pub(crate) fn is(&self, essence: &str) -> bool {
        self.essence.eq_ignore_ascii_case(essence)
    }

    pub(crate) fn is_xhtml(&self) -> bool {
        self.is("application/xhtml+xml")
    }

    /// The MIME Sniffing standard's "parse a MIME type". The first valid `charset` wins.
    fn parse(value: &'a str) -> Option<Self> {
        let value = value.trim_matches(HTTP_WHITESPACE);
        let (essence, mut rest) = value.split_once(';').unwrap_or((value, ""));
        let essence = essence.trim_end_matches(HTTP_WHITESPACE);
        essence.split_once('/').filter(|(kind, subtype)| is_token(kind) && is_token(subtype))?;
        while !rest.is_empty() {
            let (name, value) = take_parameter(&mut rest);
            let is_text =
                |value: &str| !value.contains(|it: char| it.is_ascii_control() && it != '\t');
            if name.eq_ignore_ascii_case("charset") && value.as_deref().is_some_and(is_text) {
                return Some(Self { essence, charset: value });
            }
        }
        Some(Self { essence, charset: None })
    }
}

fn is_token(text: &str) -> bool {
    !text.is_empty()
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}

/// Removes one parameter and its `;` from the start of `rest`, and returns its name and value.
fn take_parameter<'a>(rest: &mut &'a str) -> (&'a str, Option<Cow<'a, str>>) {
    let text = rest.trim_start_matches(HTTP_WHITESPACE);
    let (name, after) =
        text.split_at(run_length(text.as_bytes(), |byte| !matches!(byte, b';' | b'=')));
    let quoted = after.strip_prefix('=').filter(|value| value.starts_with('"')).map(quoted_string);
    let end = quoted.as_ref().map_or(0, |(_, length)| "=".len() + length);
    let (unquoted, later) = after[end..].split_once(';').unwrap_or((&after[end..], ""));
    *rest = later;
    if let Some((value, _)) = quoted {
        return (name, Some(value.into()));
    }
    let unquoted = unquoted.strip_prefix('=').unwrap_or_default().trim_matches(HTTP_WHITESPACE);
    // The standard does not allow single quotes, but it is clear what a server means by them.
    let unquoted =
        unquoted.strip_prefix('\'').and_then(|value| value.split('\'').next()).unwrap_or(unquoted);
    (name, (!unquoted.is_empty()).then_some(unquoted.into()))
}

/// Parses the quoted string at the start of `text`. Returns its value and its length in `text`.
fn quoted_string(text: &str) -> (String, usize) {
    let (mut value, mut characters) = (String::new(), text[1..].chars());
    while let Some(character) = characters.next().filter(|&character| character != '"') {
        value.push(if character == '\\' { characters.next().unwrap_or('\\') } else { character });
    }
    (value, text.len() - characters.as_str().len())
}

/// The Fetch standard's "get, decode, and split": splits the header at commas outside quotes.
fn split_values(header: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(header);
    iter::from_fn(move || {
        let (text, mut at) = (rest?, 0);
        loop {
            at += run_length(&text.as_bytes()[at..], |byte| !matches!(byte, b'"' | b','));
            if !text[at..].starts_with('"') {
                rest = text.get(at + ",".len()..);
                return Some(&text[..at]);
            }
            at += quoted_string(&text[at..]).1;
        }
    })
}

#[cfg(test)]
mod tests {
    use super::ContentType;

    #[test]
    fn finds_the_label_that_a_browser_finds() {
        for (header, expected) in [
            ("text/html", None),
            ("text/html;charset=", None),
            ("text/html; charset = utf-8", None),
            ("text/html; x-charset=utf-8", None),
            ("charset=utf-8", None),
            ("TEXT/HTML;CharSet=KOI8-R ", Some("KOI8-R")),
            ("text/html; charset=\"big5\" junk", Some("big5")),
            (r#"text/html; charset="koi8\-r""#, Some("koi8-r")),
            ("text/html; charset='big5'", Some("big5")),
            ("text/html; charset=\"big5", Some("big5")),
            ("text/html; charset=; charset=gbk", Some("gbk")),
            ("text/html; charset=gbk; charset=utf-8", Some("gbk")),
            ("text/html; x=\"a,b;charset=big5\\\";\"; charset=gbk", Some("gbk")),
            ("text/html; charset=gbk, text/html; charset=utf-8", Some("utf-8")),
            ("text/html; charset=gbk, text/html", Some("gbk")),
            ("text/html; charset=gbk, */*, junk", Some("gbk")),
            ("text/plain; charset=gbk, text/html", None),
            ("text/html;\";charset=gbk", Some("gbk")),
            ("text/html; a=b\"; charset=gbk", Some("gbk")),
            ("text/html;charset=gbk, a b/c, d/(e), /f", Some("gbk")),
            ("text /html; charset=gbk", None),
            ("text/html; charset=\x01; charset=gbk", Some("gbk")),
        ] {
            assert_eq!(ContentType::from_header(header).charset.as_deref(), expected, "{header}");
        }
    }
}
