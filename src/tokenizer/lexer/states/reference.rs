//! The tokenizer states that find where a possible character reference ends.
//!
//! Once the whole candidate is available, [`crate::html::reference`] decodes it.

use crate::html::reference::MAX_NAME_SCAN;

/// A state inside a character reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The character reference state.
    Start,
    /// The named character reference state, after this many letters and digits.
    Named(u8),
    /// The numeric character reference state, and the decimal character reference start state.
    Numeric,
    /// The hexadecimal character reference start state.
    HexadecimalStart,
    /// The hexadecimal character reference state.
    Hexadecimal,
    /// The decimal character reference state.
    Decimal,
}

impl State {
    /// Returns how many of `bytes` can belong to the reference, or `None` if all of them can and
    /// the reference may continue.
    pub(crate) fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        use State::*;
        for (at, &byte) in bytes.iter().enumerate() {
            *self = match (*self, byte) {
                (Named(_) | Hexadecimal | Decimal, b';') => return Some(at + 1),
                (Start, b'#') => Numeric,
                (Start, _) if byte.is_ascii_alphanumeric() => Named(1),
                (Named(run), _)
                    if byte.is_ascii_alphanumeric() && usize::from(run) < MAX_NAME_SCAN =>
                {
                    Named(run + 1)
                }
                (Numeric, b'x' | b'X') => HexadecimalStart,
                (Numeric | Decimal, b'0'..=b'9') => Decimal,
                (HexadecimalStart | Hexadecimal, _) if byte.is_ascii_hexdigit() => Hexadecimal,
                _ => return Some(at),
            };
        }
        None
    }

    /// Whether the input so far is certain to be a reference.
    pub(crate) fn is_committed(self) -> bool {
        matches!(self, Self::Hexadecimal | Self::Decimal)
    }
}
