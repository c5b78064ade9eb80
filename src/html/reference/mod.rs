//! Character references: what one stands for, and strings with all of theirs decoded.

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

/// Decodes the reference at the start of `bytes`, which start with `&` and end where input ends.
///
/// Gives its length, `;` included, and its text. A numeric reference's text is put in `buffer`.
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

/// `text` with its references decoded, if it has any.
pub(crate) fn decode(text: &str, dialect: Dialect, in_attribute: bool) -> Option<String> {
    rewrite(text, memchr::memchr_iter(b'&', text.as_bytes()), dialect, in_attribute)
}

/// An attribute's value that was written as `raw`, if it differs from that.
#[cold]
pub(crate) fn decode_value(raw: &str, dialect: Dialect) -> Option<String> {
    rewrite(raw, memchr::memchr3_iter(b'&', b'\r', 0, raw.as_bytes()), dialect, true)
}

/// Decodes the references, and normalizes the CRs and NULs, that stand at `places` in `text`.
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
