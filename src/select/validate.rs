//! Looks a selector over before it is parsed, to refuse what cannot work with its place and cause.

use cssparser::{ParseError, ParseErrorKind, Parser, ToCss, Token};

use super::{
    error::Fault,
    parser_types::is_pseudo_class,
    suggestions::{digit_escaped, escape_advice, quoted},
};

const ENDINGS: [&str; 4] = ["text", "attr", "html", "inner-html"];
/// How deep brackets may nest. Parsing and matching recurse into them.
const DEEPEST: usize = 16;

/// What the brackets around a part of a selector are.
#[derive(Clone, Copy, Default)]
struct Within {
    depth: usize,
    has: bool,
    nth: bool,
}

/// Gives where each token outside all brackets starts, since the parser's errors have no place.
pub(super) fn survey(list: &str) -> Result<Vec<usize>, Fault> {
    selectors(&mut Parser::new(list), list, Within::default())
}

fn selectors(input: &mut Parser<'_>, list: &str, within: Within) -> Result<Vec<usize>, Fault> {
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
        let refused = match (&token, colons.first()) {
            (Token::Ident(name) | Token::Function(name), Some(&first)) => {
                // `:eq(1)` is no part of a name.
                let is_word = matches!(token, Token::Ident(_));
                let advice =
                    || if is_word { escape_advice(list, first, ':') } else { String::new() };
                pseudo(&name.to_ascii_lowercase(), colons.len(), within, advice)
                    .map(|cause| Fault::new(first, cause))
            }
            (Token::Number { .. } | Token::Dimension { .. }, Some(&first)) => {
                let advice = escape_advice(list, first, ':');
                Some(Fault::new(first, format!("no pseudo-class starts with a digit{advice}")))
            }
            _ => misplaced(&token, written, within, list, start).map(|it| Fault::new(start, it)),
        };
        refused.map_or(Ok(()), Err)?;
        match token {
            Token::Colon => colons.push(start),
            Token::Comment(_) => {}
            _ => colons.clear(),
        }
        if matches!(token, Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock)
        {
            brackets(&token, input, list, start, within)?;
        }
    }
}

/// Surveys what is in the brackets that the `token` at `start` opens.
fn brackets(
    token: &Token<'_>,
    input: &mut Parser<'_>,
    list: &str,
    start: usize,
    within: Within,
) -> Result<(), Fault> {
    if within.depth == DEEPEST {
        return Err(Fault::new(start, "brackets are nested too deeply"));
    }
    let is = |wanted| matches!(token, Token::Function(name) if name.eq_ignore_ascii_case(wanted));
    let within = Within {
        depth: within.depth + 1,
        has: within.has || is("has"),
        nth: is("nth-child") || is("nth-last-child"),
    };
    let outcome = input.parse_nested_block(|input| {
        match token {
            Token::SquareBracketBlock => attribute(input, list, start),
            _ if is("contains") => needle(input, start),
            _ => selectors(input, list, within).map(drop),
        }
        .map_err(ParseError::<Fault>::custom)
    });
    match outcome {
        Err(ParseError { kind: ParseErrorKind::Custom(fault) }) => Err(fault),
        _ => Ok(()),
    }
}

/// Why the `name` after this many `colons` is refused, if it is.
fn pseudo(
    name: &str,
    colons: usize,
    within: Within,
    advice: impl Fn() -> String,
) -> Option<String> {
    Some(match colons {
        1 if name == "has" && within.has => "`:has()` cannot stand inside another".into(),
        1 if is_pseudo_class(name) => return None,
        1 if ENDINGS.contains(&name) => format!("`:{name}` is written with two colons"),
        1 => format!("`:{name}` is not supported{}", advice()),
        _ if ENDINGS.contains(&name) => return None,
        _ => format!(
            "`::{name}` is not supported; \
             the endings are `::text`, `::attr(name)`, `::html` and `::inner-html`"
        ),
    })
}

/// Why the `token` that is so `written` at `start` in the `list` is refused, if it is.
fn misplaced(
    token: &Token<'_>,
    written: &str,
    within: Within,
    list: &str,
    start: usize,
) -> Option<String> {
    Some(match token {
        Token::Ident(word) if within.nth && word.eq_ignore_ascii_case("of") => {
            "`:nth-child(… of …)` is not supported".into()
        }
        Token::CurlyBracketBlock => "`{` is no part of a selector".into(),
        _ if within.nth => return None,
        Token::Delim('|') => format!(
            "namespaces are not supported, so use the bare name{}",
            escape_advice(list, start, ':')
        ),
        Token::Delim('/') => {
            format!("`/` is no part of a selector{}", escape_advice(list, start, '/'))
        }
        Token::Hash(_) => format!(
            "an id that starts with a digit needs an escape: write `{}`",
            digit_escaped(written, &list[start + written.len()..])?
        ),
        Token::Number { .. } | Token::Dimension { .. } if written.starts_with('.') => format!(
            "a class that starts with a digit needs an escape: write `{}`{}",
            digit_escaped(written, &list[start + written.len()..])?,
            escape_advice(list, start, '.')
        ),
        _ => return None,
    })
}

/// Surveys what is in the square brackets at `start`.
fn attribute(input: &mut Parser<'_>, list: &str, start: usize) -> Result<(), Fault> {
    let name = input.position();
    loop {
        input.skip_whitespace();
        let at = input.position().byte_index();
        match input.next() {
            Ok(Token::Ident(_)) => {}
            Ok(Token::Colon | Token::Delim('|')) => {
                let advice = escape_advice(list, at, ':');
                return Err(Fault::new(at, format!("namespaces are not supported{advice}")));
            }
            // Each operator ends so.
            Ok(token) if token.to_css_string().ends_with('=') => break,
            _ => return Ok(()),
        }
    }
    let before = input.slice_from(name);
    let Some(written) = unquoted(input, is_flag) else { return Ok(()) };
    let flag = written.rfind(' ').filter(|&space| is_flag(&written[space + 1..]));
    let (value, flag) = written.split_at(flag.unwrap_or(written.len()));
    let meant = format!("[{before}{}{flag}]", quoted(value.trim_end()));
    Err(Fault::new(start, format!("this attribute's value needs quotes: write `{meant}`")))
}

/// Surveys what is in the brackets of the `contains(` at `start`.
fn needle(input: &mut Parser<'_>, start: usize) -> Result<(), Fault> {
    match unquoted(input, |_| false) {
        Some(text) => {
            let cause = format!("this text needs quotes: write `:contains({})`", quoted(text));
            Err(Fault::new(start, cause))
        }
        None => Ok(()),
    }
}

/// The rest of `input`, if it lacks quotes and is more than a word with perhaps a flag.
fn unquoted<'i>(input: &mut Parser<'i>, is_flag: fn(&str) -> bool) -> Option<&'i str> {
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

/// Whether `word` says how an attribute's value treats case.
fn is_flag(word: &str) -> bool {
    matches!(word, "i" | "I" | "s" | "S")
}
