//! The tokenizer states of a comment, starting after `<!--`.

/// A state inside a comment. The comment less-than sign state and its bang, bang dash and bang dash
/// dash states only raise a parse error, so they are merged into `Comment`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The comment start state.
    Start,
    /// The comment start dash state.
    StartDash,
    /// The comment state.
    Comment,
    /// The comment end dash state.
    EndDash,
    /// The comment end state.
    End,
    /// The comment end bang state.
    EndBang,
}

impl State {
    /// Returns the number of bytes up to and including the comment's closing `>`, or `None` if
    /// `bytes` does not contain it. Afterwards `self` is the state in which that `>` was read.
    pub(crate) fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        use State::*;
        let mut at = 0;
        loop {
            if *self == Comment {
                // Only a `>` can end the comment, and only the three bytes before it decide whether
                // it does.
                let rest = &bytes[at..];
                at += memchr::memchr(b'>', rest).unwrap_or(rest.len()).saturating_sub("--!".len());
                while *bytes.get(at)? != b'>' && bytes[at] != b'-' {
                    at += 1;
                }
            }
            *self = match (*self, *bytes.get(at)?) {
                (Start | StartDash | End | EndBang, b'>') => return Some(at + 1),
                (Start, b'-') => StartDash,
                (Comment | EndBang, b'-') => EndDash,
                (StartDash | EndDash | End, b'-') => End,
                (End, b'!') => EndBang,
                _ => Comment,
            };
            at += 1;
        }
    }

    /// Returns how many of the last bytes read belong to the closing delimiter, if the comment ends
    /// here.
    pub(crate) fn closing_length(self) -> usize {
        match self {
            Self::Start | Self::Comment => 0,
            Self::StartDash | Self::EndDash => 1,
            Self::End => 2,
            Self::EndBang => 3,
        }
    }
}
