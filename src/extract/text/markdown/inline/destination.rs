//! Writes the address of a link or an image.

use std::fmt::Write;

use super::signs::{are_balanced, starts_reference};
use crate::scan::position;

/// Appends `address` in brackets, so that it reads back as the same URL wherever it stands.
pub(super) fn write(address: &str, out: &mut String) {
    let is_notable = |byte: u8, _| {
        let is_bracket = (byte | 1 == b')') | (byte | 2 == b'>');
        let is_sign = (byte == b'&') | (byte == b'\\') | (byte == b'`') | (byte == b'|');
        (byte.wrapping_sub(b'!') > b'~' - b'!') | is_bracket | is_sign
    };
    let (mut rest, mut keeps_brackets) = (address, None);
    out.push('(');
    loop {
        let plain;
        (plain, rest) = rest.split_at(position(rest.as_bytes(), is_notable));
        out.push_str(plain);
        let Some(character) = rest.chars().next() else { return out.push(')') };
        match character {
            '(' | ')' if *keeps_brackets.get_or_insert_with(|| are_balanced(address, *b"()")) => {
                out.push(character);
            }
            '(' | ')' | '\\' => out.extend(['\\', character]),
            // Some parsers decode references before they look at a backslash.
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
