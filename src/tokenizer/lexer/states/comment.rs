//! The states of a comment, from after `<!--`.

/// The comment less-than sign state and its bang, bang dash and bang dash dash states only
/// raise a parse error, so they are part of `Comment` here.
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
    /// Reads `bytes` up to the comment's end. Gives how many that took, or `None` if it is not in
    /// them. The state stays the one that the closing `>` was met in.
    pub(crate) fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        use State::*;
        let mut at = 0;
        loop {
            if *self == Comment {
                // Only a `>` can end it, and only the three bytes before that say whether it does.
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

    /// How many of the bytes read last belong to the closing delimiter, if the comment ends here.
    pub(crate) fn closing_length(self) -> usize {
        match self {
            Self::Start | Self::Comment => 0,
            Self::StartDash | Self::EndDash => 1,
            Self::End => 2,
            Self::EndBang => 3,
        }
    }
}
