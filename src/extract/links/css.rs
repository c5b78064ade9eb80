//! The URLs in a style sheet or a `style` attribute.

use cssparser::{ParseError, Parser, Token};

/// Passes each `url()`, `@import` and choice of an `image-set()` to `found`.
pub(super) fn urls(css: &str, found: &mut dyn FnMut(&str)) {
    if memchr::memchr2(b'(', b'@', css.as_bytes()).is_some() {
        walk(&mut Parser::new(css), false, found);
    }
}

/// The parser bounds how deep this recurses.
fn walk(input: &mut Parser<'_>, strings_are_urls: bool, found: &mut dyn FnMut(&str)) {
    let is_one_of =
        |name: &str, known: &[&str]| known.iter().any(|known| name.eq_ignore_ascii_case(known));
    let (mut is_after_import, mut is_in_namespace) = (false, false);
    while let Ok(token) = input.next().cloned() {
        let is_url = strings_are_urls || std::mem::take(&mut is_after_import);
        let inside = match token {
            Token::Semicolon => {
                is_in_namespace = false;
                continue;
            }
            // That URL is only a name.
            _ if is_in_namespace => continue,
            Token::AtKeyword(name) => {
                (is_after_import, is_in_namespace) =
                    (is_one_of(&name, &["import"]), is_one_of(&name, &["namespace"]));
                continue;
            }
            Token::Function(name) => {
                is_one_of(&name, &["url", "src", "image-set", "-webkit-image-set"])
            }
            Token::ParenthesisBlock | Token::CurlyBracketBlock | Token::SquareBracketBlock => false,
            Token::UnquotedUrl(url) if !url.is_empty() => {
                found(&url);
                continue;
            }
            Token::QuotedString(url) if is_url && !url.is_empty() => {
                found(&url);
                continue;
            }
            _ => continue,
        };
        let _ = input.parse_nested_block(|input| {
            walk(input, inside, found);
            Ok::<_, ParseError<()>>(())
        });
    }
}
