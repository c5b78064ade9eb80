//! Records the attributes that say what an element holds.

use super::state::ArticleCollector;
use crate::{
    article::snapshot::AttributeValue,
    elements::KnownAttributes,
    html::{attribute::AttributeName, element::Element},
    tokenizer::event::{StartTag, ValueRange},
};

/// The maximum bytes kept of one attribute that names an element.
const MAX_NAME_LENGTH: usize = 160;
/// A name of up to this many bytes is copied as one block.
const BLOCK: usize = 64;

impl ArticleCollector {
    /// Records the names and the machine-readable value of the current node.
    #[inline(always)]
    pub(super) fn read_attributes(&mut self, tag: &StartTag<'_>, attributes: &KnownAttributes) {
        use AttributeName::{Class, Href, Id};

        for (name, range) in attributes.iter() {
            match name {
                Class | Id => self.add_name(b' ', tag, range),
                Href => {}
                _ => self.read_other(name, tag, range),
            }
        }
        if tag.element() == Element::A {
            match attributes.get(Href) {
                Some(href) => self.add_name(b'\n', tag, href),
                None => self.snapshot.names.push(b'\n'),
            }
        }
    }

    /// Reads one of the less common attributes.
    #[inline(never)]
    fn read_other(&mut self, name: AttributeName, tag: &StartTag<'_>, range: ValueRange) {
        match name {
            AttributeName::Itemprop | AttributeName::Property | AttributeName::Rel => {
                self.add_properties(tag, range)
            }
            AttributeName::DataTestid | AttributeName::Itemtype => self.add_name(b' ', tag, range),
            AttributeName::Hidden => self.snapshot.names.extend(b" hidden"),
            AttributeName::Datetime => self.add_value("datetime", tag, range),
            AttributeName::Content => self.add_value("content", tag, range),
            // Forums and older blogs put the full date of "3 days ago" in a `title`.
            AttributeName::Title
                if matches!(tag.element(), Element::ABBR | Element::SPAN | Element::TIME) =>
            {
                self.add_value("title", tag, range);
            }
            _ => {}
        }
    }

    /// Adds a value to the names as written, because keywords have no character references.
    #[inline(never)]
    fn add_name(&mut self, prefix: u8, tag: &StartTag<'_>, range: ValueRange) {
        push_name(&mut self.snapshot.names, prefix, tag.input_from(range), range.range().len());
    }

    #[inline(never)]
    fn add_properties(&mut self, tag: &StartTag<'_>, range: ValueRange) {
        for word in tag.value(range).split_ascii_whitespace().take(4) {
            push_name(&mut self.snapshot.names, b'@', word.as_bytes(), word.len());
        }
    }

    /// Sets the current node's value, unless it has one from a more precise attribute.
    #[inline(never)]
    fn add_value(&mut self, attribute: &'static str, tag: &StartTag<'_>, range: ValueRange) {
        let node = self.current;
        let Some(value) = self.store(&tag.value(range)) else { return };
        let values = &mut self.snapshot.values;
        values.pop_if(|last| last.node == node && last.attribute == "title");
        if values.last().is_none_or(|last| last.node != node) {
            values.push(AttributeValue { node, attribute, value });
        }
    }
}

/// Appends `prefix` and the first `length` bytes of `input`.
#[inline(always)]
pub(super) fn push_name(names: &mut Vec<u8>, prefix: u8, input: &[u8], length: usize) {
    names.push(prefix);
    let end = names.len() + length;
    match input.first_chunk::<BLOCK>() {
        Some(block) if length <= BLOCK => {
            names.extend_from_slice(block);
            names.truncate(end);
        }
        _ => names.extend_from_slice(&input[..length.min(MAX_NAME_LENGTH)]),
    }
}
