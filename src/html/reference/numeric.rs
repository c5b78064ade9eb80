//! Parses decimal and hexadecimal character references.

/// The characters for references from 0x80 to 0x9F, which follow windows-1252.
const C1_CONTROLS: [char; 32] = [
    '\u{20AC}', '\u{0081}', '\u{201A}', '\u{0192}', '\u{201E}', '\u{2026}', '\u{2020}', '\u{2021}',
    '\u{02C6}', '\u{2030}', '\u{0160}', '\u{2039}', '\u{0152}', '\u{008D}', '\u{017D}', '\u{008F}',
    '\u{0090}', '\u{2018}', '\u{2019}', '\u{201C}', '\u{201D}', '\u{2022}', '\u{2013}', '\u{2014}',
    '\u{02DC}', '\u{2122}', '\u{0161}', '\u{203A}', '\u{0153}', '\u{009D}', '\u{017E}', '\u{0178}',
];

/// The decimal character reference state and the hexadecimal character reference state. `bytes`
/// starts at the first digit.
///
/// Returns the number of digits and the character.
#[inline]
pub(super) fn find(bytes: &[u8], radix: u32) -> Option<(usize, char)> {
    const TOO_LARGE: u32 = char::MAX as u32 + 1;
    let (mut length, mut code) = (0, 0);
    for digit in bytes.iter().map_while(|&byte| char::from(byte).to_digit(radix)) {
        (length, code) = (length + 1, (code * radix + digit).min(TOO_LARGE));
    }
    (length > 0).then(|| (length, character(code)))
}

/// The numeric character reference end state. Returns the character that a reference to `code`
/// decodes to.
#[inline]
pub(crate) fn character(code: u32) -> char {
    match code {
        0 => char::REPLACEMENT_CHARACTER,
        0x80..=0x9F => C1_CONTROLS[code as usize - 0x80],
        _ => char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
    }
}
