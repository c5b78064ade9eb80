//! Writes the destination of a link or an image.

use std::fmt::Write;

use super::characters::{are_balanced, starts_reference};
use crate::{markdown::urls::IGNORED_CHARS, util::simd_position};

/// Appends `url` in parentheses, escaped so that it parses back to the same URL in any context.
#[inline]
pub(super) fn write(url: &str, out: &mut String) {
    out.push('(');
    if safe_length(url) == url.len() {
        out.push_str(url);
    } else if memchr::memchr3(b'\t', b'\n', b'\r', url.as_bytes()).is_some() {
        escape(&url.replace(IGNORED_CHARS, ""), out);
    } else {
        escape(url, out);
    }
    out.push(')');
}

/// Returns the length of the prefix of `url` that certainly needs no escaping.
fn safe_length(url: &str) -> usize {
    simd_position(url.as_bytes(), |bytes, _| {
        !bytes.is_in(b'!'..=b'z') | bytes.is_in(b'&'..=b')') | bytes.is_any(b"<>\\`")
    })
}

fn escape(url: &str, out: &mut String) {
    let (mut rest, mut keeps_brackets) = (url, None);
    loop {
        let safe;
        (safe, rest) = rest.split_at(safe_length(rest));
        out.push_str(safe);
        let Some(character) = rest.chars().next() else { return };
        match character {
            '(' | ')' if *keeps_brackets.get_or_insert_with(|| are_balanced(url, *b"()")) => {
                out.push(character);
            }
            '(' | ')' | '\\' => out.extend(['\\', character]),
            // Some parsers decode references before they handle backslashes, so `\&` would not be
            // safe.
            '&' if starts_reference(rest) => out.push_str("&amp;"),
            '<' | '>' | '`' | '|' => percent_encode(character, out),
            _ if character.is_whitespace() || character.is_control() => {
                percent_encode(character, out)
            }
            _ => out.push(character),
        }
        rest = &rest[character.len_utf8()..];
    }
}

fn percent_encode(character: char, out: &mut String) {
    for byte in character.encode_utf8(&mut [0; 4]).bytes() {
        _ = write!(out, "%{byte:02X}");
    }
}
