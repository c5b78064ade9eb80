//! Extracts the declared encoding from a META tag.

use std::ops::Range;

use super::Label;
use crate::{
    html::syntax::is_space,
    tokenizer::event::{Attribute, StartTag},
    util::strings::run_length,
};

/// Returns the labels of a META `tag` in order of precedence. The first usable one applies.
pub(crate) fn labels(tag: &StartTag<'_>) -> impl Iterator<Item = Label> + use<> {
    let charset = tag.attribute("charset").map(|label| Label::parse_in_page(&label));
    let pragma = pragma(tag).and_then(|content| {
        let content = content.value();
        Some(Label::parse_in_page(&content[label_in_content(content.as_bytes())?]))
    });
    charset.into_iter().chain(pragma)
}

/// Returns the `content` attribute of a META `tag` whose `http-equiv` is `Content-Type`.
pub(crate) fn pragma<'a>(tag: &StartTag<'a>) -> Option<Attribute<'a>> {
    let header = tag.attribute("http-equiv")?;
    tag.find_attribute("content").filter(|_| header.eq_ignore_ascii_case("content-type"))
}

/// The standard's "algorithm for extracting a character encoding from a meta element".
pub(crate) fn label_in_content(content: &[u8]) -> Option<Range<usize>> {
    const WORD: &[u8] = b"charset";
    let after_spaces = |at: usize| at + run_length(&content[at..], is_space);
    let mut at = 0;
    loop {
        at += content[at..].windows(WORD.len()).position(|word| word.eq_ignore_ascii_case(WORD))?;
        at = after_spaces(at + WORD.len());
        if content.get(at) == Some(&b'=') {
            break;
        }
    }
    let start = after_spaces(at + 1);
    Some(match &content[start..] {
        [] => return None,
        [quote @ (b'"' | b'\''), rest @ ..] => start + 1..start + 1 + memchr::memchr(*quote, rest)?,
        rest => start..start + run_length(rest, |byte| !is_space(byte) && byte != b';'),
    })
}
