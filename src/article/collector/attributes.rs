//! Records the attributes that say what an element holds.

use super::ArticleCollector;
use crate::{
    article::snapshot::AttributeValue, html::element::Element, tokenizer::event::StartTag,
    util::strings::floor_char_boundary,
};

/// The maximum bytes kept of one attribute that names an element.
const MAX_NAME_LENGTH: usize = 160;

impl ArticleCollector {
    /// Records the names and the machine-readable value of the current node.
    #[inline(always)]
    pub(super) fn read_attributes(&mut self, tag: &StartTag<'_>) {
        let (names, element) = (&mut self.snapshot.names, tag.element());
        if element == Element::OTHER {
            push_name(names, ' ', tag.name());
        }
        let (mut href, mut datetime, mut content, mut title) = (None, None, None, None);
        tag.scan_attributes(
            #[inline(always)]
            |name, range| {
                match name {
                    b"class" | b"id" | b"data-testid" | b"itemtype" => {
                        push_name(names, ' ', &tag.value(range));
                    }
                    b"itemprop" | b"property" | b"rel" => {
                        let value = tag.value(range);
                        let words = value.split_ascii_whitespace().take(4);
                        words.for_each(|word| push_name(names, '@', word));
                    }
                    b"hidden" => names.push_str(" hidden"),
                    b"href" => href = href.or(Some(range)),
                    b"datetime" => datetime = datetime.or(Some(("datetime", range))),
                    b"content" => content = content.or(Some(("content", range))),
                    b"title" => title = title.or(Some(("title", range))),
                    _ => {}
                }
                false
            },
        );
        if element == Element::A {
            push_name(names, '\n', &href.map(|href| tag.value(href)).unwrap_or_default());
        }
        // Forums and older blogs put the full date of "3 days ago" in a `title`.
        let title =
            title.filter(|_| matches!(element, Element::ABBR | Element::SPAN | Element::TIME));
        if let Some((attribute, range)) = datetime.or(content).or(title)
            && let Some(value) = self.store(&tag.value(range))
        {
            self.snapshot.values.push(AttributeValue { node: self.current, attribute, value });
        }
    }
}

#[inline(always)]
fn push_name(names: &mut String, prefix: char, name: &str) {
    names.push(prefix);
    let is_short = name.len() <= MAX_NAME_LENGTH;
    names.push_str(if is_short {
        name
    } else {
        &name[..floor_char_boundary(name, MAX_NAME_LENGTH)]
    });
}
