//! Parses a list of selectors, and says where and why if it cannot.

use cssparser::{ParseError, ParseErrorKind, Parser, Token};
use selectors::parser::{Combinator, SelectorParseErrorKind as Kind};

use super::{
    error::Fault,
    query::Query,
    servo::{Html, Selector},
};

const SUPPORTED: &str = "is where not has contains empty root scope \
    first-child last-child only-child nth-child nth-last-child \
    first-of-type last-of-type only-of-type nth-of-type nth-last-of-type";
const ENDINGS: [&str; 4] = ["text", "attr", "html", "inner-html"];
/// How deep brackets may nest. Parsing and matching recurse into them.
const DEEPEST: usize = 16;

/// Each selector in the comma-separated `list`.
pub(super) fn parse(list: &str) -> Result<Vec<Query>, Fault> {
    parse_list(list, false)
}

/// The same for the selectors of items, which have no ending.
pub(super) fn parse_items(list: &str) -> Result<Vec<Query>, Fault> {
    let queries = parse(list)?;
    match queries.iter().find(|query| query.ending.is_some()) {
        Some(query) => Err(query.fault(
            "an item is an element, so this takes no ending; \
             put that in a field, as in `:scope::text`",
        )),
        None => Ok(queries),
    }
}

/// The same for those of a field, which start from the item.
pub(super) fn parse_field(list: &str) -> Result<Vec<Query>, Fault> {
    parse_list(list, true)
}

fn parse_list(list: &str, is_field: bool) -> Result<Vec<Query>, Fault> {
    let starts = survey(&mut Parser::new(list), 0, false)?;
    let (mut input, mut queries) = (Parser::new(list), Vec::new());
    loop {
        input.skip_whitespace();
        let start = input.position().byte_index();
        let leading = is_field.then(|| input.try_parse(combinator).ok());
        let selector = Selector::parse(&Html, &mut input);
        let end = input.position().byte_index();
        let query = Query::new(start, &selector.map_err(|error| explain(&error, end, &starts))?);
        queries.push(leading.into_iter().try_fold(query, Query::scoped)?);
        input.skip_whitespace();
        let end = input.position().byte_index();
        match input.next() {
            Ok(Token::Comma) => {}
            Ok(_) => return Err(Fault::new(end, "expected a comma or the end")),
            Err(_) => return Ok(queries),
        }
    }
}

fn combinator(input: &mut Parser<'_>) -> Result<Combinator, ()> {
    match input.next() {
        Ok(Token::Delim('>')) => Ok(Combinator::Child),
        Ok(Token::Delim('+')) => Ok(Combinator::NextSibling),
        Ok(Token::Delim('~')) => Ok(Combinator::LaterSibling),
        _ => Err(()),
    }
}

/// Refuses by name what is not supported. Gives where each token outside all brackets starts,
/// since the parser's errors have no place.
fn survey(input: &mut Parser<'_>, depth: usize, is_in_nth: bool) -> Result<Vec<usize>, Fault> {
    let (mut starts, mut colons) = (Vec::new(), Vec::new());
    loop {
        let start = input.position().byte_index();
        let Ok(token) = input.next_including_whitespace_and_comments().cloned() else {
            return Ok(starts);
        };
        if colons.is_empty() && !matches!(token, Token::WhiteSpace(_) | Token::Comment(_)) {
            starts.push(start);
        }
        match (&token, colons.first()) {
            (Token::Ident(name) | Token::Function(name), Some(&first)) => {
                if let Some(cause) = refusal(&name.to_ascii_lowercase(), colons.len()) {
                    return Err(Fault::new(first, cause));
                }
            }
            (Token::Ident(word), _) if is_in_nth && word.eq_ignore_ascii_case("of") => {
                return Err(Fault::new(start, "`:nth-child(… of …)` is not supported"));
            }
            (Token::Delim('|'), _) => {
                return Err(Fault::new(start, "namespaces are not supported; use the bare name"));
            }
            _ => {}
        }
        match token {
            Token::Colon => colons.push(start),
            Token::Comment(_) => {}
            Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock => {
                colons.clear();
                if depth == DEEPEST {
                    return Err(Fault::new(start, "brackets are nested too deeply"));
                }
                let is_nth = matches!(&token, Token::Function(name) if name.eq_ignore_ascii_case("nth-child"));
                let inner = input.parse_nested_block(|input| {
                    survey(input, depth + 1, is_nth).map_err(ParseError::<Fault>::custom)
                });
                if let Err(ParseError { kind: ParseErrorKind::Custom(fault) }) = inner {
                    return Err(fault);
                }
            }
            _ => colons.clear(),
        }
    }
}

/// Why the `name` after this many `colons` is refused, if it is.
fn refusal(name: &str, colons: usize) -> Option<String> {
    Some(match colons {
        1 if SUPPORTED.split(' ').any(|known| known == name) => return None,
        1 if ENDINGS.contains(&name) => format!("`:{name}` is written with two colons"),
        1 => format!("`:{name}` is not supported"),
        _ if ENDINGS.contains(&name) => return None,
        _ => format!(
            "`::{name}` is not supported; the endings are `::text`, `::attr(name)`, `::html` and `::inner-html`"
        ),
    })
}

/// The fault for an `error` that the parser met when it had read up to `end`.
fn explain(error: &ParseError<Kind>, end: usize, starts: &[usize]) -> Fault {
    let last = starts.iter().copied().rfind(|&start| start < end);
    let cause = match &error.kind {
        ParseErrorKind::Custom(Kind::EmptySelector) => {
            return Fault::new(end, "expected a selector");
        }
        ParseErrorKind::Custom(Kind::DanglingCombinator) => "expected a selector after this",
        ParseErrorKind::Custom(Kind::ClassNeedsIdent) => {
            "expected the name of a class; escape a leading digit, or use [class~=\"name\"]"
        }
        ParseErrorKind::Custom(Kind::BadValueInAttr) => "this attribute's value needs quotes",
        ParseErrorKind::Custom(
            Kind::NoQualifiedNameInAttributeSelector
            | Kind::UnexpectedTokenInAttributeSelector
            | Kind::InvalidQualNameInAttr,
        ) => "expected [name] or [name=\"value\"]",
        ParseErrorKind::Custom(Kind::InvalidState) => {
            "an ending such as `::text` can only end a selector, outside all brackets"
        }
        ParseErrorKind::Custom(Kind::UnsupportedPseudoClassOrElement) => {
            "brackets are missing here, or do not belong"
        }
        _ => "this part is malformed",
    };
    Fault::new(last.unwrap_or(end), cause)
}
