//! The tokenizer states from a tag's name to its `>`.

use std::ops::Range;

use crate::{
    html::syntax::{ends_tag_name, is_space},
    util::strings::run_length,
};

/// A state inside a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The tag name state.
    TagName,
    /// The before attribute name state, and the after attribute value (quoted) state, which
    /// differs from it only in a parse error.
    BeforeAttributeName,
    /// The attribute name state.
    AttributeName,
    /// The after attribute name state.
    AfterAttributeName,
    /// The before attribute value state.
    BeforeAttributeValue,
    /// The attribute value (double-quoted) state and the attribute value (single-quoted) state.
    QuotedValue(u8),
    /// The attribute value (unquoted) state.
    UnquotedValue,
    /// The self-closing start tag state.
    SelfClosing,
}

impl State {
    /// Returns how many leading bytes leave the state unchanged, and so can be skipped at once.
    #[inline]
    pub(crate) fn skippable_length(self, bytes: &[u8]) -> usize {
        match self {
            Self::TagName => run_length(bytes, |byte| byte > b'>' || !ends_tag_name(byte)),
            Self::AttributeName => {
                run_length(bytes, |byte| byte > b'>' || !ends_tag_name(byte) && byte != b'=')
            }
            Self::UnquotedValue => run_length(bytes, |byte| !is_space(byte) && byte != b'>'),
            Self::QuotedValue(quote) => memchr::memchr(quote, bytes).unwrap_or(bytes.len()),
            _ => 0,
        }
    }

    /// Returns the state after `byte`, which follows the [skippable bytes](Self::skippable_length).
    /// Returns `None` if `byte` ends the tag.
    #[inline]
    fn next(self, byte: u8) -> Option<Self> {
        use State::*;
        Some(match (self, byte) {
            (QuotedValue(_), _) => BeforeAttributeName,
            (_, b'>') => return None,
            (BeforeAttributeValue, b'"' | b'\'') => QuotedValue(byte),
            (BeforeAttributeValue, _) if is_space(byte) => BeforeAttributeValue,
            (BeforeAttributeValue, _) => UnquotedValue,
            (AttributeName | AfterAttributeName, b'=') => BeforeAttributeValue,
            (AttributeName | AfterAttributeName, _) if is_space(byte) => AfterAttributeName,
            (_, b'/') => SelfClosing,
            _ if is_space(byte) => BeforeAttributeName,
            _ => AttributeName,
        })
    }

    /// Returns the number of bytes up to and including the tag's `>`, or `None` if `bytes` does not
    /// contain it.
    pub(crate) fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut at = 0;
        loop {
            at += self.skippable_length(&bytes[at..]);
            while *self == Self::AttributeName
                && let Some(value) = quoted_value(bytes, at)
            {
                (*self, at) = after_value(bytes, value.end + 1);
                at += self.skippable_length(&bytes[at..]);
            }
            match self.next(*bytes.get(at)?) {
                Some(next) => (*self, at) = (next, at + 1),
                None => return Some(at + 1),
            }
        }
    }
}

/// Returns the range of the value, if `="` is at `at` and the closing quote is in `bytes`.
///
/// This and [`after_value`] handle the most common sequence of states in one step, which avoids a
/// branch for each state.
#[inline]
fn quoted_value(bytes: &[u8], at: usize) -> Option<Range<usize>> {
    let rest = bytes[at..].strip_prefix(b"=\"")?;
    Some(at + 2..at + 2 + memchr::memchr(b'"', rest)?)
}

/// Returns the state after a quoted value that ends just before `at`, and the position at which
/// that state starts.
#[inline]
fn after_value(bytes: &[u8], at: usize) -> (State, usize) {
    match bytes[at..] {
        [b' ', b'A'..=u8::MAX, ..] => (State::AttributeName, at + 1),
        _ => (State::BeforeAttributeName, at),
    }
}

/// Returns the range of the name in a complete `tag`, which starts with `<` or `</`.
pub(crate) fn name_range(tag: &[u8]) -> Range<usize> {
    let start = if tag.starts_with(b"</") { 2 } else { 1 };
    start..start + State::TagName.skippable_length(&tag[start..])
}

/// Calls `on_attribute` with the ranges of each name and value in a complete `tag`. Returns whether
/// the tag is self-closing.
pub(crate) fn split_attributes<E>(
    tag: &[u8],
    name_end: usize,
    mut on_attribute: impl FnMut(Range<usize>, Range<usize>) -> Result<(), E>,
) -> Result<bool, E> {
    let (mut state, mut at) = (State::TagName, name_end);
    // An attribute is reported only when the next one starts, because until then a value may still
    // follow.
    let mut pending = None;
    let mut release =
        |pending: Option<_>| pending.map_or(Ok(()), |(name, value)| on_attribute(name, value));
    loop {
        if state == State::AttributeName
            && let (Some(quoted), Some((_, value))) = (quoted_value(tag, at), &mut pending)
        {
            (state, at) = (State::BeforeAttributeName, quoted.end + 1);
            at += usize::from(tag.get(at) == Some(&b' '));
            *value = quoted;
        }
        let Some(next) = tag.get(at).and_then(|&byte| state.next(byte)) else { break };
        let end = at + 1 + next.skippable_length(&tag[at + 1..]);
        match (next, &mut pending) {
            (State::AttributeName, pending) => release(pending.replace((at..end, end..end)))?,
            (State::QuotedValue(_), Some((_, value))) => *value = at + 1..end,
            (State::UnquotedValue, Some((_, value))) => *value = at..end,
            _ => {}
        }
        (state, at) = (next, end);
    }
    release(pending)?;
    Ok(state == State::SelfClosing)
}
