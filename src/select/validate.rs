//! Checks a selector's tokens before it is parsed, so that an error can name its position and its
//! cause.

use cssparser::{ParseError, ParseErrorKind, Parser, ToCss, Token};

use super::{
    error::SyntaxError,
    parser_types::is_pseudo_class,
    suggestions::{escape_first_digit, quoted, suggest_escape},
};

const PSEUDO_ELEMENTS: [&str; 4] = ["text", "attr", "html", "inner-html"];
/// The maximum nesting of brackets. Parsing and matching both recurse into them.
const MAX_NESTING: usize = 16;

/// The brackets that enclose the current token.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    in_has: bool,
    in_nth: bool,
}

/// Checks a selector list. Returns the offset of each top-level token, because the parser's own
/// errors have no position.
pub(super) fn validate(list: &str) -> Result<Vec<usize>, SyntaxError> {
    check_selectors(&mut Parser::new(list), list, Nesting::default())
}

fn check_selectors(
    input: &mut Parser<'_>,
    list: &str,
    nesting: Nesting,
) -> Result<Vec<usize>, SyntaxError> {
    let (mut starts, mut colons) = (Vec::new(), Vec::new());
    loop {
        let start = input.position().byte_index();
        let Ok(token) = input.next_including_whitespace_and_comments().cloned() else {
            return Ok(starts);
        };
        if colons.is_empty() && !matches!(token, Token::WhiteSpace(_) | Token::Comment(_)) {
            starts.push(start);
        }
        let written = &list[start..input.position().byte_index()];
        let error = match (&token, colons.first()) {
            (Token::Ident(name) | Token::Function(name), Some(&first)) => {
                // A function such as `:eq(1)` cannot be part of a name, so it gets no suggestion.
                let is_word = matches!(token, Token::Ident(_));
                let suggestion =
                    || if is_word { suggest_escape(list, first, ':') } else { String::new() };
                pseudo_error(&name.to_ascii_lowercase(), colons.len(), nesting, suggestion)
                    .map(|cause| SyntaxError::new(first, cause))
            }
            (Token::Number { .. } | Token::Dimension { .. }, Some(&first)) => {
                let suggestion = suggest_escape(list, first, ':');
                Some(SyntaxError::new(
                    first,
                    format!("no pseudo-class starts with a digit{suggestion}"),
                ))
            }
            _ => token_error(&token, written, nesting, list, start)
                .map(|it| SyntaxError::new(start, it)),
        };
        error.map_or(Ok(()), Err)?;
        match token {
            Token::Colon => colons.push(start),
            Token::Comment(_) => {}
            _ => colons.clear(),
        }
        if matches!(token, Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock)
        {
            check_brackets(&token, input, list, start, nesting)?;
        }
    }
}

/// Checks the content of the brackets that `token` opens at `start`.
fn check_brackets(
    token: &Token<'_>,
    input: &mut Parser<'_>,
    list: &str,
    start: usize,
    nesting: Nesting,
) -> Result<(), SyntaxError> {
    if nesting.depth == MAX_NESTING {
        return Err(SyntaxError::new(start, "brackets are nested too deeply"));
    }
    let is = |wanted| matches!(token, Token::Function(name) if name.eq_ignore_ascii_case(wanted));
    let nesting = Nesting {
        depth: nesting.depth + 1,
        in_has: nesting.in_has || is("has"),
        in_nth: is("nth-child") || is("nth-last-child"),
    };
    let result = input.parse_nested_block(|input| {
        match token {
            Token::SquareBracketBlock => check_attribute(input, list, start),
            _ if is("contains") => check_contains(input, start),
            _ => check_selectors(input, list, nesting).map(drop),
        }
        .map_err(ParseError::<SyntaxError>::custom)
    });
    match result {
        Err(ParseError { kind: ParseErrorKind::Custom(error) }) => Err(error),
        _ => Ok(()),
    }
}

/// Returns the error for the pseudo-class or pseudo-element `name` after this many `colons`, if
/// any.
fn pseudo_error(
    name: &str,
    colons: usize,
    nesting: Nesting,
    suggestion: impl Fn() -> String,
) -> Option<String> {
    Some(match colons {
        1 if name == "has" && nesting.in_has => "`:has()` cannot stand inside another".into(),
        1 if is_pseudo_class(name) => return None,
        1 if PSEUDO_ELEMENTS.contains(&name) => format!("`:{name}` is written with two colons"),
        1 => format!("`:{name}` is not supported{}", suggestion()),
        _ if PSEUDO_ELEMENTS.contains(&name) => return None,
        _ => format!(
            "`::{name}` is not supported; \
             the endings are `::text`, `::attr(name)`, `::html` and `::inner-html`"
        ),
    })
}

/// Returns the error for `token`, if any. `written` is its source text, at `start` in `list`.
fn token_error(
    token: &Token<'_>,
    written: &str,
    nesting: Nesting,
    list: &str,
    start: usize,
) -> Option<String> {
    Some(match token {
        Token::Ident(word) if nesting.in_nth && word.eq_ignore_ascii_case("of") => {
            "`:nth-child(… of …)` is not supported".into()
        }
        Token::CurlyBracketBlock => "`{` is no part of a selector".into(),
        _ if nesting.in_nth => return None,
        Token::Delim('|') => format!(
            "namespaces are not supported, so use the bare name{}",
            suggest_escape(list, start, ':')
        ),
        Token::Delim('/') => {
            format!("`/` is no part of a selector{}", suggest_escape(list, start, '/'))
        }
        Token::Hash(_) => format!(
            "an id that starts with a digit needs an escape: write `{}`",
            escape_first_digit(written, &list[start + written.len()..])?
        ),
        Token::Number { .. } | Token::Dimension { .. } if written.starts_with('.') => format!(
            "a class that starts with a digit needs an escape: write `{}`{}",
            escape_first_digit(written, &list[start + written.len()..])?,
            suggest_escape(list, start, '.')
        ),
        _ => return None,
    })
}

/// Checks the attribute selector whose `[` is at `start`.
fn check_attribute(input: &mut Parser<'_>, list: &str, start: usize) -> Result<(), SyntaxError> {
    let name = input.position();
    loop {
        input.skip_whitespace();
        let at = input.position().byte_index();
        match input.next() {
            Ok(Token::Ident(_)) => {}
            Ok(Token::Colon | Token::Delim('|')) => {
                let suggestion = suggest_escape(list, at, ':');
                return Err(SyntaxError::new(
                    at,
                    format!("namespaces are not supported{suggestion}"),
                ));
            }
            // Every operator ends in `=`.
            Ok(token) if token.to_css_string().ends_with('=') => break,
            _ => return Ok(()),
        }
    }
    let before = input.slice_from(name);
    let Some(written) = unquoted_value(input, is_case_flag) else { return Ok(()) };
    let flag = written.rfind(' ').filter(|&space| is_case_flag(&written[space + 1..]));
    let (value, flag) = written.split_at(flag.unwrap_or(written.len()));
    let suggestion = format!("[{before}{}{flag}]", quoted(value.trim_end()));
    Err(SyntaxError::new(
        start,
        format!("this attribute's value needs quotes: write `{suggestion}`"),
    ))
}

/// Checks the argument of the `contains(` at `start`.
fn check_contains(input: &mut Parser<'_>, start: usize) -> Result<(), SyntaxError> {
    match unquoted_value(input, |_| false) {
        Some(text) => {
            let cause = format!("this text needs quotes: write `:contains({})`", quoted(text));
            Err(SyntaxError::new(start, cause))
        }
        None => Ok(()),
    }
}

/// Returns the rest of `input` if it is an attribute value that should have been quoted. An
/// unquoted value may only be one identifier, followed by an optional flag such as `i`.
fn unquoted_value<'i>(input: &mut Parser<'i>, is_flag: fn(&str) -> bool) -> Option<&'i str> {
    let start = input.position();
    let is_word = match input.next().ok()? {
        Token::QuotedString(_) | Token::BadString(_) => return None,
        token => matches!(token, Token::Ident(_)),
    };
    _ = input.try_parse(|input| match input.next() {
        Ok(Token::Ident(word)) if is_flag(word) => Ok(()),
        _ => Err(()),
    });
    if is_word && input.is_exhausted() {
        return None;
    }
    while input.next().is_ok() {}
    Some(input.slice_from(start).trim())
}

/// Whether `word` is the case-sensitivity flag of an attribute selector.
fn is_case_flag(word: &str) -> bool {
    matches!(word, "i" | "I" | "s" | "S")
}
