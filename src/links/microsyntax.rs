//! Parses the attribute values that mix URLs with other data: `srcset` and META refresh.

use std::iter;

use crate::{
    html::syntax::is_space,
    util::strings::{run_length, strip_prefix_ignore_case},
};

/// Returns the URLs of a `srcset`, following the standard's "parse a srcset attribute".
///
/// Descriptors are skipped without being parsed, so a candidate is included even if a browser would
/// reject it.
pub(super) fn srcset(value: &str) -> impl Iterator<Item = &str> {
    srcset_candidates(value).map(|(url, _)| url)
}

/// Returns each URL of a `srcset` with the unparsed text of its descriptors.
pub(crate) fn srcset_candidates(mut rest: &str) -> impl Iterator<Item = (&str, &str)> {
    iter::from_fn(move || {
        rest = rest.trim_start_matches(|first: char| first == ',' || first.is_ascii_whitespace());
        let url;
        (url, rest) = rest.split_at(run_length(rest.as_bytes(), |byte| !is_space(byte)));
        let mut descriptors = "";
        if !url.ends_with(',') {
            let mut in_parentheses = false;
            let end = rest.bytes().position(|byte| {
                in_parentheses = byte == b'(' || in_parentheses && byte != b')';
                byte == b',' && !in_parentheses
            });
            (descriptors, rest) = rest.split_at(end.unwrap_or(rest.len()));
        }
        Some((url.trim_end_matches(','), descriptors)).filter(|(url, _)| !url.is_empty())
    })
}

/// Returns the URL in the `content` of a META refresh, following the standard's "shared declarative
/// refresh steps".
pub(super) fn refresh(content: &str) -> Option<&str> {
    let content = content.trim_ascii_start();
    let (time, rest) =
        content.split_at(run_length(content.as_bytes(), |byte| matches!(byte, b'0'..=b'9' | b'.')));
    if time.is_empty()
        || !rest
            .starts_with(|first: char| matches!(first, ';' | ',') || first.is_ascii_whitespace())
    {
        return None;
    }
    let rest = rest.trim_ascii_start();
    let rest = rest.strip_prefix([';', ',']).unwrap_or(rest).trim_ascii_start();
    let named = strip_prefix_ignore_case(rest, "url")
        .and_then(|rest| rest.trim_ascii_start().strip_prefix('='));
    let url = named.map_or(rest, str::trim_ascii_start);
    match url.chars().next()? {
        quote @ ('"' | '\'') => url[1..].split(quote).next(),
        _ => Some(url),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn srcset_keeps_commas_inside_urls() {
        for (value, expected) in [
            ("", &[][..]),
            (" a.png 1x,b.png 2x , c.png", &["a.png", "b.png", "c.png"]),
            ("a.png,, b.png,", &["a.png", "b.png"]),
            ("/w_1,h_2/a.png 9w, data:,x 2x", &["/w_1,h_2/a.png", "data:,x"]),
            ("a.png f(1, 2), b.png", &["a.png", "b.png"]),
        ] {
            assert_eq!(srcset(value).collect::<Vec<_>>(), expected, "{value}");
        }
    }

    #[test]
    fn refresh_needs_a_time_and_a_url() {
        for (content, expected) in [
            ("5", None),
            ("5;", None),
            ("url=/a", None),
            ("5x; url=/a", None),
            ("0;URL=/a", Some("/a")),
            (" .5 , url = '/a b' c", Some("/a b")),
            ("1 /a", Some("/a")),
            ("1; \"/a", Some("/a")),
            ("1; urlish", Some("urlish")),
        ] {
            assert_eq!(refresh(content), expected, "{content}");
        }
    }
}
