//! The text that a reader could see, from events.

use super::renderer::TextRenderer;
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
    renderer: TextRenderer,
    /// The end of a start tag that swallows a line feed right after it.
    skip_line_feed_at: Option<u64>,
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
                if tag.info.is_simple() && tag.info.depth() == self.renderer.depth() =>
            {
                let display = DisplayFlags::of_html(tag.element()).inherit(self.renderer.current);
                if tag.info.effect() == StackEffect::Opens {
                    self.renderer.open(display);
                } else {
                    self.renderer.collapser.separate(display.separator());
                }
            }
            Event::StartTag(tag) => {
                unlikely();
                self.start_tag(tag);
            }
            Event::EndTag(tag)
                if tag.info.is_simple() && tag.info.depth() + 1 == self.renderer.depth() =>
            {
                self.renderer.close();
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
        self.renderer.is_readable(TextKind::Data)
    }

    fn start_tag(&mut self, tag: StartTag<'_>) {
        self.sync_depth(tag.info);
        if tag.info.effect() == StackEffect::Ignored {
            return;
        }
        let display = self.renderer.display_for(&tag);
        self.renderer.open(display);
        if tag.info.effect() == StackEffect::Empty {
            self.renderer.close();
        } else if tag.info.skips_line_feed() {
            self.skip_line_feed_at = Some(tag.span().end);
        }
    }

    #[cold]
    fn end_tag(&mut self, info: TagInfo) {
        self.sync_depth(info);
        // The element may be one that was implied, and so was never seen to open.
        let may_be_implied = info.effect() == StackEffect::Empty || info.element().has(TABLE_PART);
        if may_be_implied
            && info.effect() != StackEffect::Ignored
            && info.namespace() == Namespace::Html
        {
            self.renderer.collapser.separate(
                DisplayFlags::of_html(info.element()).inherit(self.renderer.current).separator(),
            );
        }
    }

    /// Follows what a tag closed, and the elements that opened with no tag, which are all plain.
    fn sync_depth(&mut self, info: TagInfo) {
        while self.renderer.depth() > info.min_depth() {
            self.renderer.close();
        }
        while self.renderer.depth() < info.depth() {
            self.renderer.open(DisplayFlags::INLINE.inherit(self.renderer.current));
        }
    }

    #[inline(always)]
    fn text(&mut self, mut text: &str, kind: TextKind, start: u64, out: &mut String) {
        if !self.renderer.current.is_normal_text() && self.skip_line_feed_at == Some(start) {
            text = text.strip_prefix('\n').unwrap_or(text);
        }
        self.renderer.text(text, kind, out);
    }
}
