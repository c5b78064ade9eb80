//! The states that give text: the data state, the RCDATA state, the RAWTEXT state, the script data
//! state, the PLAINTEXT state and the CDATA section state.

use memchr::{memchr2, memchr3};

use super::script;
use crate::{
    event::TextKind,
    syntax::{ends_tag_name, run_length},
};

/// The kind of text being read, and what ends it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Content {
    pub(super) kind: TextKind,
    /// The name of the appropriate end tag; empty if no tag is.
    pub(super) end_name: &'static str,
    /// Stays `Data` outside scripts.
    script: script::State,
}

impl Content {
    pub(super) const DATA: Self = Self::new(TextKind::Data, "");

    pub(super) const fn new(kind: TextKind, end_name: &'static str) -> Self {
        Self { kind, end_name, script: script::State::Data }
    }

    /// Reads the run at the start of `bytes` that is text just as it is written. Gives its length.
    ///
    /// The run ends at a CR, at a NUL that must be replaced, and at whatever may start a token.
    pub(super) fn read_run(&mut self, bytes: &[u8]) -> usize {
        let mut at = 0;
        loop {
            at += self.skip(&bytes[at..]);
            match bytes.get(at) {
                Some(&byte) if !self.stops_at(&bytes[at..]) => self.pass(&[byte]),
                _ => return at,
            }
            at += 1;
        }
    }

    /// Follows `bytes` that were given out as text.
    #[inline]
    pub(super) fn pass(&mut self, bytes: &[u8]) {
        if self.kind == TextKind::Script {
            self.script = bytes.iter().fold(self.script, |state, &byte| state.next(byte));
        }
    }

    /// How many of `bytes` are of no interest in this state.
    #[inline]
    fn skip(&self, bytes: &[u8]) -> usize {
        use script::State::{Data, DoubleEscaped, Escaped};
        let until = |also| {
            Some(run_length(bytes, |byte| !matches!(byte, b'<' | b'\r' | 0) && byte != also))
        };
        let found = match (self.kind, self.script) {
            (TextKind::Data, _) => memchr3(b'<', b'&', b'\r', bytes),
            (TextKind::Rcdata, _) => until(b'&'),
            (TextKind::Plaintext, _) => memchr2(b'\r', 0, bytes),
            (TextKind::Cdata, _) => memchr2(b']', b'\r', bytes),
            (TextKind::RawText, _) | (TextKind::Script, Data) => memchr3(b'<', b'\r', 0, bytes),
            (TextKind::Script, Escaped { dashes: 0 } | DoubleEscaped { dashes: 0 }) => until(b'-'),
            (TextKind::Script, _) => Some(0),
        };
        found.unwrap_or(bytes.len())
    }

    /// Whether a run ends before `rest`, given that [`skip`](Self::skip) stopped there.
    #[inline]
    fn stops_at(&self, rest: &[u8]) -> bool {
        match (self.kind, rest) {
            (TextKind::Data, _) | (TextKind::Rcdata, [b'&', ..]) | (_, [b'\r' | 0, ..]) => true,
            (TextKind::Cdata, _) => rest.iter().zip(b"]]>").all(|(byte, wanted)| byte == wanted),
            (_, [b'<', after @ ..]) => self.script.allows_end_tag() && self.may_close(after),
            _ => false,
        }
    }

    /// Whether the bytes `after` a `<` are the appropriate end tag, as far as they go.
    fn may_close(&self, after: &[u8]) -> bool {
        let name = self.end_name.as_bytes();
        let wanted = b"/".iter().chain(name);
        !name.is_empty()
            && after.iter().zip(wanted).all(|(byte, wanted)| byte.eq_ignore_ascii_case(wanted))
            && after.get(1 + name.len()).is_none_or(|&byte| ends_tag_name(byte))
    }
}
