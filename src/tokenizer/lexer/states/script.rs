//! The script data states, which decide whether `</script>` ends the script.
//!
//! Inside `<!--`, a `<script>` turns the next `</script>` into text. These states only observe the
//! text and never buffer it. The end tag itself is found as in other raw text.

use crate::html::syntax::ends_tag_name;

const NAME: &[u8] = b"script";

/// A state inside a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The script data state.
    Data,
    /// The script data less-than sign state.
    LessThanSign,
    /// The script data escape start state.
    EscapeStart,
    /// The script data escape start dash state.
    EscapeStartDash,
    /// The script data escaped state; after one or two dashes, the script data escaped dash state
    /// or the script data escaped dash dash state.
    Escaped { dashes: u8 },
    /// The script data escaped less-than sign state, and the script data double escape start state
    /// once letters have matched.
    DoubleEscapeStart { matched: u8 },
    /// The script data double escaped state; after one or two dashes, the script data double
    /// escaped dash state or the script data double escaped dash dash state.
    DoubleEscaped { dashes: u8 },
    /// The script data double escaped less-than sign state.
    DoubleEscapedLessThanSign,
    /// The script data double escape end state.
    DoubleEscapeEnd { matched: u8 },
}

impl State {
    pub(crate) fn next(self, byte: u8) -> Self {
        use State::*;
        let continues =
            |matched: u8| NAME.get(usize::from(matched)) == Some(&byte.to_ascii_lowercase());
        let ends_name = |matched: u8| usize::from(matched) == NAME.len() && ends_tag_name(byte);
        match (self, byte) {
            (LessThanSign, b'!') => EscapeStart,
            (EscapeStart, b'-') => EscapeStartDash,
            (EscapeStartDash, b'-') => Escaped { dashes: 2 },
            (Data | LessThanSign | EscapeStart | EscapeStartDash, b'<') => LessThanSign,
            (Data | LessThanSign | EscapeStart | EscapeStartDash, _) => Data,

            (Escaped { dashes: 2 } | DoubleEscaped { dashes: 2 }, b'>') => Data,
            (Escaped { dashes }, b'-') => Escaped { dashes: (dashes + 1).min(2) },
            (Escaped { .. }, b'<') => DoubleEscapeStart { matched: 0 },
            (Escaped { .. }, _) => Escaped { dashes: 0 },

            (DoubleEscapeStart { matched }, _) if continues(matched) => {
                DoubleEscapeStart { matched: matched + 1 }
            }
            (DoubleEscapeStart { matched }, _) if ends_name(matched) => DoubleEscaped { dashes: 0 },
            (DoubleEscapeStart { .. }, _) => Escaped { dashes: 0 }.next(byte),

            (DoubleEscaped { dashes }, b'-') => DoubleEscaped { dashes: (dashes + 1).min(2) },
            (DoubleEscaped { .. }, b'<') => DoubleEscapedLessThanSign,
            (DoubleEscaped { .. }, _) => DoubleEscaped { dashes: 0 },

            (DoubleEscapedLessThanSign, b'/') => DoubleEscapeEnd { matched: 0 },
            (DoubleEscapeEnd { matched }, _) if continues(matched) => {
                DoubleEscapeEnd { matched: matched + 1 }
            }
            (DoubleEscapeEnd { matched }, _) if ends_name(matched) => Escaped { dashes: 0 },
            (DoubleEscapedLessThanSign | DoubleEscapeEnd { .. }, _) => {
                DoubleEscaped { dashes: 0 }.next(byte)
            }
        }
    }

    /// Whether an end tag that starts here ends the script.
    pub(crate) fn allows_end_tag(self) -> bool {
        !matches!(
            self,
            Self::DoubleEscaped { .. }
                | Self::DoubleEscapedLessThanSign
                | Self::DoubleEscapeEnd { .. }
        )
    }
}
