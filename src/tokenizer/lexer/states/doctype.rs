//! The tokenizer states of a doctype.
//!
//! A `>` ends a doctype in every state, except in [XHTML](super::xml). So the end of the token is
//! found first, and its content is parsed afterwards by ordinary functions instead of a state
//! machine.

use super::xml;
use crate::{
    html::syntax::is_space,
    util::strings::{run_length, strip_prefix_ignore_case},
};

/// The parts of a doctype, as they were written.
#[derive(Debug, Default)]
pub(crate) struct DoctypeParts<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) public_id: Option<&'a str>,
    pub(crate) system_id: Option<&'a str>,
    pub(crate) force_quirks: bool,
}

/// Parses the text after `<!DOCTYPE`. `body` includes the closing `>`, unless the page ended first.
pub(crate) fn parse(body: &str, is_xml: bool) -> DoctypeParts<'_> {
    let closed = body.strip_suffix('>');
    let body = closed.unwrap_or(body);
    let mut parts = DoctypeParts::default();
    parts.force_quirks =
        match read(if is_xml { xml::before_subset(body) } else { body }, &mut parts) {
            None => true,
            Some("") => closed.is_none(),
            // The bogus DOCTYPE state, after a system identifier, changes nothing.
            Some(_) => false,
        };
    parts
}

/// Fills in `parts`. Returns the unparsed remainder, or `None` for a parse error that forces quirks
/// mode.
fn read<'a>(body: &'a str, parts: &mut DoctypeParts<'a>) -> Option<&'a str> {
    // The DOCTYPE state and the before DOCTYPE name state.
    let rest = body.trim_ascii_start();
    if rest.is_empty() {
        return None;
    }
    // The DOCTYPE name state and the after DOCTYPE name state.
    let (name, rest) = rest.split_at(run_length(rest.as_bytes(), |byte| !is_space(byte)));
    parts.name = Some(name);
    let rest = rest.trim_ascii_start();
    if rest.is_empty() {
        return Some(rest);
    }
    let Some(rest) = strip_prefix_ignore_case(rest, "public") else {
        return identifier(strip_prefix_ignore_case(rest, "system")?, &mut parts.system_id);
    };
    // The between DOCTYPE public and system identifiers state.
    match identifier(rest, &mut parts.public_id)? {
        "" => Some(""),
        rest => identifier(rest, &mut parts.system_id),
    }
}

/// Reads one identifier and the white space around it. This is, in turn:
///
/// - the after DOCTYPE public keyword state or the after DOCTYPE system keyword state;
/// - the before DOCTYPE public identifier state or the before DOCTYPE system identifier state;
/// - the DOCTYPE public identifier (double-quoted) state, the DOCTYPE system identifier
///   (double-quoted) state, or their (single-quoted) equivalents;
/// - the after DOCTYPE public identifier state or the after DOCTYPE system identifier state.
fn identifier<'a>(rest: &'a str, field: &mut Option<&'a str>) -> Option<&'a str> {
    let mut characters = rest.trim_ascii_start().chars();
    let quote = characters.next().filter(|first| matches!(first, '"' | '\''))?;
    let parts = characters.as_str().split_once(quote);
    *field = Some(parts.map_or(characters.as_str(), |parts| parts.0));
    Some(parts?.1.trim_ascii_start())
}
