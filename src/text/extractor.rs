//! The text that a reader could see, from events.

use super::renderer::Prose;
use crate::{
    elements::display::DisplayFlags,
    html::element::{Namespace, TABLE_PART},
    tokenizer::event::{Event, StackEffect, StartTag, TagInfo, TextKind},
    util::unlikely,
};

/// Makes a page's readable text from its events: the title, and the body.
///
/// White space is collapsed outside `pre` and its like. Blocks and `br` break lines, and a space
/// parts table cells, buttons and SVG text. What is never read is left out: scripts, styles,
/// templates other than shadow roots, fallback content, and SVG titles and descriptions. What a
/// script or a click could reveal is kept, so style sheets and `hidden` are not applied. A
/// `TextReader` can do that, and take parts of a page by selectors.
///
/// ```
/// use tagsift::{Options, TextExtractor, tokenize};
///
/// let page = b"<title>Menu</title><script>x()</script><p>Tea  &amp;\n<b>cake</b><p>Soup";
/// let (mut extractor, mut text) = (TextExtractor::new(), String::new());
/// tokenize(page, Options::new(), |event| extractor.push(event, &mut text))?;
/// assert_eq!(text, "Menu\nTea & cake\nSoup");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TextExtractor {
    prose: Prose,
    /// The end of a start tag that swallows a line feed right after it.
    swallow_at: Option<u64>,
}

impl TextExtractor {
    /// An extractor at the start of a page.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next event, and appends to `out` what it adds to the text.
    ///
    /// Nothing is held back but white space, and `out` may be emptied between calls. Control
    /// characters other than NUL are kept, so show the text through a [`Printer`](crate::Printer).
    #[inline(always)]
    pub fn push(&mut self, event: Event<'_>, out: &mut String) {
        match event {
            Event::StartTag(tag)
                if tag.info.is_simple() && tag.info.depth() == self.prose.depth() =>
            {
                let look = DisplayFlags::of_html(tag.element()).inherit(self.prose.current);
                if tag.info.effect() == StackEffect::Opens {
                    self.prose.open(look);
                } else {
                    self.prose.words.part(look.separator());
                }
            }
            Event::StartTag(tag) => {
                unlikely();
                self.start_tag(tag);
            }
            Event::EndTag(tag)
                if tag.info.is_simple() && tag.info.depth() + 1 == self.prose.depth() =>
            {
                self.prose.close();
            }
            Event::EndTag(tag) => self.end_tag(tag.info),
            Event::Text(text) => self.text(text.text, text.kind(), text.start, out),
            Event::Reference(reference) => {
                self.text(reference.text, TextKind::Data, reference.source.start, out)
            }
            _ => {}
        }
    }

    /// Whether ordinary text would be read here.
    #[cfg(feature = "page")]
    pub(crate) fn is_readable(&self) -> bool {
        self.prose.is_readable(TextKind::Data)
    }

    fn start_tag(&mut self, tag: StartTag<'_>) {
        self.move_to(tag.info);
        if tag.info.effect() == StackEffect::Ignored {
            return;
        }
        let look = self.prose.look(&tag);
        self.prose.open(look);
        if tag.info.effect() == StackEffect::Empty {
            self.prose.close();
        } else if tag.info.skips_line_feed() {
            self.swallow_at = Some(tag.span().end);
        }
    }

    #[cold]
    fn end_tag(&mut self, facts: TagInfo) {
        self.move_to(facts);
        // The element may be one that was implied, and so was never seen to open.
        let may_be_implied =
            facts.effect() == StackEffect::Empty || facts.element().has(TABLE_PART);
        if may_be_implied
            && facts.effect() != StackEffect::Ignored
            && facts.namespace() == Namespace::Html
        {
            self.prose.words.part(
                DisplayFlags::of_html(facts.element()).inherit(self.prose.current).separator(),
            );
        }
    }

    /// Follows what a tag closed, and the elements that opened with no tag, which are all plain.
    fn move_to(&mut self, facts: TagInfo) {
        while self.prose.depth() > facts.min_depth() {
            self.prose.close();
        }
        while self.prose.depth() < facts.depth() {
            self.prose.open(DisplayFlags::INLINE.inherit(self.prose.current));
        }
    }

    #[inline(always)]
    fn text(&mut self, mut text: &str, kind: TextKind, start: u64, out: &mut String) {
        if !self.prose.current.is_normal_text() && self.swallow_at == Some(start) {
            text = text.strip_prefix('\n').unwrap_or(text);
        }
        self.prose.text(text, kind, out);
    }
}
