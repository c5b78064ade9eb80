//! The `charset` of a Content-Type header, after the Fetch standard's "extract a MIME type".

use std::{borrow::Cow, iter};

/// The label in a raw header value, in which repeated headers may be joined by commas.
///
/// Within one type the first `charset` counts. Of several types the last counts, and it inherits
/// the `charset` of those just before it that are the same type.
pub(crate) fn charset(header: &str) -> Option<Cow<'_, str>> {
    let (mut essence, mut inherited, mut found) = ("", None, None);
    for value in split_outside_quotes(header, ',') {
        let mut parts = split_outside_quotes(value, ';');
        let Some(this) = parts.next().map(str::trim_ascii).filter(|this| is_mime_type(this)) else {
            continue;
        };
        let own = parts.find_map(charset_parameter);
        if !this.eq_ignore_ascii_case(essence) {
            (essence, inherited) = (this, own.clone());
        }
        found = own.or_else(|| inherited.clone());
    }
    found
}

fn is_mime_type(essence: &str) -> bool {
    essence != "*/*"
        && essence
            .split_once('/')
            .is_some_and(|(kind, subtype)| !kind.is_empty() && !subtype.is_empty())
}

fn charset_parameter(parameter: &str) -> Option<Cow<'_, str>> {
    let value = crate::syntax::strip_keyword(parameter.trim_ascii(), "charset=")?.trim_ascii();
    let label = match value.chars().next()? {
        '"' if value.contains('\\') => value[1..].split('"').next()?.replace('\\', "").into(),
        quote @ ('"' | '\'') => value[1..].split(quote).next()?.into(),
        _ => Cow::Borrowed(value),
    };
    Some(label).filter(|label| !label.is_empty())
}

fn split_outside_quotes(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    iter::from_fn(move || {
        let (mut quoted, mut escaped) = (false, false);
        let text = rest?;
        let parts = text.split_once(|character| {
            quoted ^= character == '"' && !escaped;
            escaped = quoted && !escaped && character == '\\';
            character == separator && !quoted
        });
        rest = parts.map(|parts| parts.1);
        Some(parts.map_or(text, |parts| parts.0))
    })
}

#[cfg(test)]
mod tests {
    use super::charset;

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
        ] {
            assert_eq!(charset(header).as_deref(), expected, "{header}");
        }
    }
}
