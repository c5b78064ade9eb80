//! Looks a selector over before it is parsed, to refuse what cannot work and say what was meant.

use cssparser::{ParseError, ParseErrorKind, Parser, ToCss, Token};

use super::error::Fault;
use crate::element::Element;

const PSEUDO_CLASSES: &str = "is where not has contains empty root scope \
    first-child last-child only-child nth-child nth-last-child \
    first-of-type last-of-type only-of-type nth-of-type nth-last-of-type";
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
                pseudo(&name.to_ascii_lowercase(), colons.len(), within, list, first)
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

/// Why the `name` after this many `colons` is refused, if it is. They stand at `start` in the `list`.
fn pseudo(name: &str, colons: usize, within: Within, list: &str, start: usize) -> Option<String> {
    Some(match colons {
        1 if name == "has" && within.has => "`:has()` cannot stand inside another".into(),
        1 if is_pseudo_class(name) => return None,
        1 if ENDINGS.contains(&name) => format!("`:{name}` is written with two colons"),
        1 => format!("`:{name}` is not supported{}", escape_advice(list, start, ':')),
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
        Token::Hash(id) => {
            format!("an id that starts with a digit needs an escape: write `#{}`", identifier(id))
        }
        Token::Number { .. } | Token::Dimension { .. } if written.starts_with('.') => format!(
            "a class that starts with a digit needs an escape: write `.{}`{}",
            identifier(&written[1..]),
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
    let is_flag = |flag: &str| flag.eq_ignore_ascii_case("i") || flag.eq_ignore_ascii_case("s");
    match unquoted(input, is_flag) {
        Some(value) => Err(Fault::new(
            start,
            format!("this attribute's value needs quotes: write `[{before}{value}]`"),
        )),
        None => Ok(()),
    }
}

/// Surveys what is in the brackets of the `contains(` at `start`.
fn needle(input: &mut Parser<'_>, start: usize) -> Result<(), Fault> {
    unquoted(input, |_| false).map_or(Ok(()), |text| {
        Err(Fault::new(start, format!("this text needs quotes: write `:contains({text})`")))
    })
}

/// The rest of `input` in quotes, if it lacks them and is more than a word with perhaps a flag.
fn unquoted(input: &mut Parser<'_>, is_flag: impl Fn(&str) -> bool) -> Option<String> {
    let start = input.position();
    let is_word = match input.next().ok()? {
        Token::QuotedString(_) | Token::BadString(_) => return None,
        token => matches!(token, Token::Ident(_)),
    };
    _ = input
        .try_parse(|input| input.expect_ident().ok().filter(|it| is_flag(it)).map(drop).ok_or(()));
    if is_word && input.is_exhausted() {
        return None;
    }
    while input.next().is_ok() {}
    Some(Token::QuotedString(input.slice_from(start).trim().into()).to_css_string())
}

/// How to write the name around the byte `at` in the `list`, had that been meant as a `sign` in it.
fn escape_advice(list: &str, at: usize, sign: char) -> String {
    let mut outside = list[..at].trim_end_matches(is_in_name);
    while let Some(rest) =
        outside.strip_suffix([':', '/', '.']).and_then(|it| it.strip_suffix('\\'))
    {
        outside = rest.trim_end_matches(is_in_name);
    }
    let outside = outside.strip_suffix(['.', '#']).unwrap_or(outside);
    let (before, after) = (&list[outside.len()..at], rest_of_name(&list[at + 1..]));
    // Whoever writes `a:hover`, `div.3col` or `:root:focus` means no single name.
    let is_element = Element::named(&before.to_ascii_lowercase()) != Element::OTHER;
    let is_apart = is_element && !list[at..].starts_with('|') || outside.ends_with(':');
    if before.is_empty() || after.is_empty() || is_apart {
        return String::new();
    }
    let after = after.replace(':', "\\:").replace('/', "\\/");
    format!("; for a name with `{sign}` in it, write `{before}\\{sign}{after}`")
}

/// The start of `text` as far as it can be a name with more such signs in it, as in `md:w-1/2`.
fn rest_of_name(text: &str) -> &str {
    let run = text.split(|it| !is_in_name(it) && !matches!(it, ':' | '/')).next().unwrap_or(text);
    let words = run.split(':').take_while(|word| !word.is_empty() && !is_pseudo_class(word));
    &run[..words.map(|word| word.len() + ":".len()).sum::<usize>().saturating_sub(1)]
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_')
}

fn is_pseudo_class(name: &str) -> bool {
    PSEUDO_CLASSES.split(' ').any(|known| known == name)
}

fn identifier(name: &str) -> String {
    Token::Ident(name.into()).to_css_string()
}
