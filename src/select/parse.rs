//! Parses selector lists, and reports the position and the cause of an error.

use cssparser::{ParseError, ParseErrorKind, Parser, Token};
use selectors::parser::{Combinator, SelectorParseErrorKind as Kind};

use super::{
    error::SyntaxError,
    parser_types::{Html, Selector},
    query::Query,
    validate::validate,
};

/// Parses each selector in the comma-separated `list`.
pub(super) fn parse(list: &str) -> Result<Vec<Query>, SyntaxError> {
    parse_list(list, false)
}

/// Parses the selector list for items, which must not have pseudo-elements.
pub(super) fn parse_items(list: &str) -> Result<Vec<Query>, SyntaxError> {
    let queries = parse(list)?;
    match queries.iter().find(|query| query.pseudo_element.is_some()) {
        Some(query) => Err(query.error(
            "an item is an element, so this takes no ending; \
             put that in a field, as in `:scope::text`",
        )),
        None => Ok(queries),
    }
}

/// Parses the selector list for a field, which is relative to the item.
pub(super) fn parse_field(list: &str) -> Result<Vec<Query>, SyntaxError> {
    parse_list(list, true)
}

fn parse_list(list: &str, is_field: bool) -> Result<Vec<Query>, SyntaxError> {
    let starts = validate(list)?;
    let (mut input, mut queries) = (Parser::new(list), Vec::new());
    loop {
        input.skip_whitespace();
        let start = input.position().byte_index();
        let leading = if is_field { input.try_parse(combinator).ok() } else { None };
        let selector = Selector::parse(&Html, &mut input);
        let end = input.position().byte_index();
        let query =
            Query::new(start, &selector.map_err(|error| convert_error(&error, end, &starts))?);
        queries.push(if is_field { query.scoped(leading)? } else { query });
        input.skip_whitespace();
        let end = input.position().byte_index();
        match input.next() {
            Ok(Token::Comma) => {}
            Ok(_) => return Err(SyntaxError::new(end, "expected a comma or the end")),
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

/// Converts an `error` that the parser raised after reading up to `end`. `starts` has the offset of
/// each top-level token.
fn convert_error(error: &ParseError<Kind>, end: usize, starts: &[usize]) -> SyntaxError {
    let last = starts.iter().copied().rfind(|&start| start < end);
    let cause = match &error.kind {
        ParseErrorKind::Custom(Kind::EmptySelector) => {
            return SyntaxError::new(end, "expected a selector");
        }
        ParseErrorKind::Custom(Kind::DanglingCombinator) => "expected a selector after this",
        ParseErrorKind::Custom(Kind::ClassNeedsIdent) => "expected the name of a class",
        ParseErrorKind::Custom(
            Kind::NoQualifiedNameInAttributeSelector
            | Kind::UnexpectedTokenInAttributeSelector
            | Kind::BadValueInAttr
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
    SyntaxError::new(last.unwrap_or(end), cause)
}
