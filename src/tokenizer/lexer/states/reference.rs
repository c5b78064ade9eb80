//! The states that find how far a character reference can reach.
//!
//! What it means, if anything, is for [`crate::html::reference`] to say once it is all there.

use crate::html::reference::MAX_NAME_SCAN;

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
    /// Reads `bytes` as far as they can belong to the reference. Gives how many do, or `None` if
    /// all do and more may.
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

    /// Whether what has been read is sure to be a reference.
    pub(crate) fn is_committed(self) -> bool {
        matches!(self, Self::Hexadecimal | Self::Decimal)
    }
}
