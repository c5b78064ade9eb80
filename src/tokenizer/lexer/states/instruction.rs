//! The tokenizer states of a processing instruction.
//!
//! A `>` ends an instruction in every state, and also ends the bogus comment that an invalid target
//! produces. So the end of the token is found first, and its content is parsed afterwards.
//! [XHTML](super::xml) has other rules for the end.

use crate::{html::syntax::is_space, util::strings::run_length};

/// What a token that starts with `<?` turns out to be.
#[derive(Debug)]
pub(crate) enum ParsedInstruction<'a> {
    Instruction {
        target: &'a str,
        data: &'a str,
    },
    BogusComment,
    /// The page ended inside the instruction, so no token is emitted.
    Unfinished,
}

/// Parses the text after `<?`. `body` includes the closing `>`, unless the page ended first.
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
