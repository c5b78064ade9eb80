//! Renders Markdown with a CommonMark parser, with or without the extensions for formulas and
//! footnotes.

use pulldown_cmark::{Event, Options as Extensions, Parser, Tag, TagEnd};
use tagsift::Url;

/// What a parser found in some Markdown.
#[derive(Debug, Default)]
pub struct Rendering {
    /// The text, without formulas and images.
    pub text: String,
    pub formulas: Vec<String>,
    /// The URLs of links and images, and the kind of each block.
    pub structure: Vec<String>,
}

/// Renders `markdown`. Panics on any raw HTML other than `<br>` in a table cell, on a footnote, and
/// on a `javascript:` or `data:` URL.
pub fn render(markdown: &str, is_extended: bool) -> Rendering {
    let mut extensions = Extensions::ENABLE_TABLES | Extensions::ENABLE_STRIKETHROUGH;
    extensions.set(Extensions::ENABLE_MATH | Extensions::ENABLE_OLD_FOOTNOTES, is_extended);
    let (mut found, mut is_in_cell, mut is_in_image) = (Rendering::default(), false, false);
    for event in Parser::new_ext(markdown, extensions) {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = &event {
            let is_excluded = |url: Url| ["javascript", "data"].contains(&url.scheme());
            assert!(!Url::parse(dest_url).is_ok_and(is_excluded), "{dest_url:?} in {markdown:?}");
            found.structure.push(dest_url.to_string());
        }
        match event {
            Event::Start(Tag::Image { .. }) => is_in_image = true,
            Event::End(TagEnd::Image) => is_in_image = false,
            Event::Text(_) if is_in_image => {}
            Event::Text(piece) | Event::Code(piece) => found.text.push_str(&piece),
            Event::InlineMath(tex) | Event::DisplayMath(tex) => found.formulas.push(tex.into()),
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. })
            | Event::End(
                TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link,
            ) => {}
            Event::Html(html) | Event::InlineHtml(html) => {
                assert!(is_in_cell && &*html == "<br>", "{html:?} in {markdown:?}");
                found.text.push('\n');
            }
            Event::FootnoteReference(_) | Event::Start(Tag::FootnoteDefinition(_)) => {
                panic!("a footnote in {markdown:?}")
            }
            _ => {
                is_in_cell = event == Event::Start(Tag::TableCell);
                found.text.push('\n');
                if let Event::Start(block) = event {
                    found.structure.push(format!("{:?}", block.to_end()));
                }
            }
        }
    }
    found
}

/// Renders `markdown` with the extensions, and asserts that a parser without them finds the same
/// links and blocks.
///
/// Returns `None` if there may be a price such as `$5-$6`, which this parser takes for a formula
/// although Pandoc's rule does not.
pub fn render_extended(markdown: &str) -> Option<Rendering> {
    let (plain, extended) = (render(markdown, false), render(markdown, true));
    let is_price =
        |it: &[u8]| !it[0].is_ascii_whitespace() && it[1] == b'$' && it[2].is_ascii_digit();
    if markdown.as_bytes().windows(3).any(is_price) {
        return None;
    }
    assert_eq!(plain.structure, extended.structure, "{markdown:?}");
    Some(extended)
}
