//! Character references: what one stands for, and strings with all of theirs decoded.

mod named;
mod numeric;
mod table;

use std::borrow::Cow;

pub(crate) use named::LONGEST_RUN;
pub(crate) use numeric::character as numeric_character;

use crate::dialect::Dialect;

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

/// `text` with its references decoded, borrowed if it has none.
pub(crate) fn decode(text: &str, dialect: Dialect, in_attribute: bool) -> Cow<'_, str> {
    let mut out = String::new();
    let mut copied = 0;
    for at in memchr::memchr_iter(b'&', text.as_bytes()) {
        let mut buffer = [0; 4];
        if let Some((length, decoded)) =
            parse(&text.as_bytes()[at..], dialect, in_attribute, &mut buffer)
        {
            if copied == 0 {
                out.reserve(text.len());
            }
            out.push_str(&text[copied..at]);
            out.push_str(decoded);
            copied = at + length;
        }
    }
    if copied == 0 {
        return Cow::Borrowed(text);
    }
    out.push_str(&text[copied..]);
    Cow::Owned(out)
}
