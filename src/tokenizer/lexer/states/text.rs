//! The states that emit text: the data state, the RCDATA state, the RAWTEXT state, the script data
//! state, the PLAINTEXT state and the CDATA section state.

use fearless_simd::Level;

use super::script;
use crate::{
    html::syntax::ends_tag_name,
    tokenizer::{event::TextKind, simd},
};

/// The kind of text being read, and what ends it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TextState {
    pub(crate) kind: TextKind,
    /// The name of the standard's "appropriate end tag", or empty if no tag ends this text.
    pub(crate) end_name: &'static str,
    /// Whether references, comments and CDATA sections are recognized even in raw text, as in
    /// XHTML.
    pub(crate) is_xml: bool,
    /// The kind of text to return to after a CDATA section.
    outer: TextKind,
    /// The script data state. It stays `Data` outside scripts.
    script: script::State,
}

impl TextState {
    pub(crate) const DATA: Self = Self::new(TextKind::Data, "");

    pub(crate) const fn new(kind: TextKind, end_name: &'static str) -> Self {
        Self { kind, end_name, is_xml: false, outer: kind, script: script::State::Data }
    }

    /// Enters or leaves a CDATA section.
    pub(crate) fn set_cdata(&mut self, is_inside: bool) {
        self.kind = if is_inside { TextKind::Cdata } else { self.outer };
    }

    /// Returns the length of the run at the start of `bytes` that can be emitted as text unchanged.
    ///
    /// The run ends at a CR, at a NUL, or at a byte that may start a token.
    pub(crate) fn scan_text(&mut self, level: Level, bytes: &[u8]) -> usize {
        let mut at = 0;
        loop {
            at += self.skip(level, &bytes[at..]);
            match bytes.get(at) {
                Some(&byte) if !self.stops_at(&bytes[at..]) => self.track_script_state(&[byte]),
                _ => return at,
            }
            at += 1;
        }
    }

    /// Advances the script data state over `bytes`, which were emitted as text.
    #[inline]
    pub(crate) fn track_script_state(&mut self, bytes: &[u8]) {
        if self.kind == TextKind::Script && !self.is_xml {
            self.script = bytes.iter().fold(self.script, |state, &byte| state.next(byte));
        }
    }

    /// Returns how many leading bytes have no special meaning in this state.
    #[inline]
    fn skip(&self, level: Level, bytes: &[u8]) -> usize {
        use script::State::{Data, DoubleEscaped, Escaped};
        let needles = match (self.kind, self.script) {
            (TextKind::Data | TextKind::Rcdata, _) => b"<&\r\0",
            (TextKind::Plaintext, _) => b"\r\0\0\0",
            (TextKind::Cdata, _) => b"]\r\0\0",
            _ if self.is_xml => b"<&\r\0",
            (TextKind::RawText, _) | (TextKind::Script, Data) => {
                return simd::find_in_raw_text(level, bytes);
            }
            (TextKind::Script, Escaped { dashes: 0 } | DoubleEscaped { dashes: 0 }) => b"<-\r\0",
            (TextKind::Script, _) => return 0,
        };
        simd::find(level, bytes, *needles)
    }

    /// Whether a run ends before `rest`, given that [`skip`](Self::skip) stopped there.
    #[inline]
    fn stops_at(&self, rest: &[u8]) -> bool {
        match (self.kind, rest) {
            (TextKind::Data, _) | (TextKind::Rcdata, [b'&', ..]) | (_, [b'\r' | 0, ..]) => true,
            (TextKind::Cdata, _) => rest.iter().zip(b"]]>").all(|(byte, wanted)| byte == wanted),
            (_, [b'&', ..] | [b'<', b'!', ..]) | (TextKind::Rcdata, [b'<', b'?', ..])
                if self.is_xml =>
            {
                true
            }
            (_, [b'<', after @ ..]) => self.script.allows_end_tag() && self.may_close(after),
            _ => false,
        }
    }

    /// Whether `after`, the input after a `<`, matches the appropriate end tag so far.
    fn may_close(&self, after: &[u8]) -> bool {
        let name = self.end_name.as_bytes();
        let [b'/', after @ ..] = after else { return after.is_empty() && !name.is_empty() };
        !name.is_empty()
            && after.iter().zip(name).all(|(byte, wanted)| byte.to_ascii_lowercase() == *wanted)
            && after.get(name.len()).is_none_or(|&byte| ends_tag_name(byte))
    }

    /// Whether `rest`, at which a run of text stopped, is certain to start with the appropriate end
    /// tag.
    pub(crate) fn is_closed_by(&self, rest: &[u8]) -> bool {
        self.kind != TextKind::Data
            && rest.starts_with(b"</")
            && rest.len() > "</".len() + self.end_name.len()
    }
}
