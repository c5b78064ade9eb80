//! Parses and decodes character references, such as `&amp;`.

mod named;
mod numeric;
mod table;

pub(crate) use named::MAX_NAME_SCAN;
pub(crate) use numeric::character as numeric_character;

use super::{dialect::Dialect, syntax};

/// How a character reference is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReferenceKind {
    /// By name, as in `&aring;`.
    Named,
    /// By decimal number, as in `&#229;`.
    Decimal,
    /// By hexadecimal number, as in `&#xE5;`.
    Hexadecimal,
}

/// Decodes the reference at the start of `bytes`. `bytes` must start with `&`, and its end is
/// treated as the end of the input.
///
/// Returns the reference's length, including any `;`, and its decoded text. The text of a numeric
/// reference is stored in `buffer`.
#[inline(always)]
pub(crate) fn parse<'a>(
    bytes: &[u8],
    dialect: Dialect,
    in_attribute: bool,
    buffer: &'a mut [u8; 4],
) -> Option<(usize, &'a str)> {
    let (length, text): (usize, &str) = match bytes {
        [_, b'#', b'x' | b'X', digits @ ..] => {
            let (length, character) = numeric::find(digits, 16)?;
            (3 + length, character.encode_utf8(buffer))
        }
        [_, b'#', digits @ ..] => {
            let (length, character) = numeric::find(digits, 10)?;
            (2 + length, character.encode_utf8(buffer))
        }
        _ => {
            let (length, text) = named::find(bytes.get(1..)?, dialect, in_attribute)?;
            (1 + length, text)
        }
    };
    Some((length + usize::from(bytes.get(length) == Some(&b';')), text))
}

/// Decodes the references in `text`. Returns `None` if there are none.
pub(crate) fn decode(text: &str, dialect: Dialect, in_attribute: bool) -> Option<String> {
    rewrite(text, memchr::memchr_iter(b'&', text.as_bytes()), dialect, in_attribute)
}

/// Decodes the references in an attribute value and normalizes its CRs and NULs. Returns `None` if
/// nothing changes.
#[cold]
pub(crate) fn decode_value(raw: &str, dialect: Dialect) -> Option<String> {
    rewrite(raw, memchr::memchr3_iter(b'&', b'\r', 0, raw.as_bytes()), dialect, true)
}

/// Decodes each reference, and normalizes each CR and NUL, that starts at one of `positions`.
/// Returns `None` if nothing changes.
fn rewrite(
    text: &str,
    positions: impl Iterator<Item = usize>,
    dialect: Dialect,
    in_attribute: bool,
) -> Option<String> {
    let mut out = None;
    let mut copied = 0;
    for at in positions {
        let (rest, mut buffer) = (&text.as_bytes()[at..], [0; 4]);
        let change = match rest {
            [b'&', ..] => parse(rest, dialect, in_attribute, &mut buffer),
            _ => Some((1, syntax::normalized_char(rest))),
        };
        let Some((length, new)) = change else { continue };
        let out = out.get_or_insert_with(|| String::with_capacity(text.len()));
        out.push_str(&text[copied..at]);
        out.push_str(new);
        copied = at + length;
    }
    out.map(|out| out + &text[copied..])
}
