//! The states of a processing instruction.
//!
//! A `>` ends an instruction in every state, as it does the bogus comment that a bad target gives.
//! So the token is found first and read afterwards. In [XHTML](super::xml) it is found otherwise.

use crate::{html::syntax::is_space, util::strings::run_length};

#[derive(Debug)]
pub(crate) enum ParsedInstruction<'a> {
    Instruction {
        target: &'a str,
        data: &'a str,
    },
    BogusComment,
    /// The page ended inside it, which gives no token.
    Unfinished,
}

/// Reads what follows `<?`, up to and with the `>` unless the page ended first.
pub(crate) fn parse(body: &str) -> ParsedInstruction<'_> {
    // The processing instruction open state.
    if body.starts_with(|first: char| !first.is_ascii_alphabetic() && first != '_') {
        return ParsedInstruction::BogusComment;
    }
    // The processing instruction target state.
    let in_target = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    let (target, rest) = body.split_at(run_length(body.as_bytes(), in_target));
    let Some(after) = rest.bytes().next() else {
        return ParsedInstruction::Unfinished;
    };
    let reserved = ["xml", "xml-stylesheet"].iter().any(|name| name.eq_ignore_ascii_case(target));
    if reserved || !(is_space(after) || matches!(after, b'?' | b'>')) {
        return ParsedInstruction::BogusComment;
    }
    // The after processing instruction target state, the processing instruction data state and
    // the processing instruction questionable state.
    match rest.trim_ascii_start().strip_suffix('>') {
        Some(data) => {
            ParsedInstruction::Instruction { target, data: data.strip_suffix('?').unwrap_or(data) }
        }
        None => ParsedInstruction::Unfinished,
    }
}
