//! Extracts readable text from a tokenizer's events.

use super::renderer::TextRenderer;
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::{Namespace, TABLE_PART},
    tokenizer::event::{Event, StackEffect, StartTag, TagInfo, TextKind},
    util::unlikely,
};

/// Extracts a page's readable text, the title and the body, from its events.
///
/// White space is collapsed, except in `pre` and similar elements. Blocks and `br` break lines, and
/// a space separates table cells, buttons and SVG text. Content that is never rendered is left out:
/// scripts, styles, templates other than shadow roots, fallback content, and SVG titles and
/// descriptions. Content that a script or a click could reveal is kept, so style sheets and
/// `hidden` are not applied. A `TextReader` can apply `hidden`, and can select parts of a page.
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
    /// The end offset of the last tag after which a line feed is dropped, such as `<pre>`.
    skip_line_feed_at: Option<u64>,
}

impl TextExtractor {
    /// Creates an extractor for one page.
    pub fn new() -> Self {
        Self::default()
    }

    /// Processes the next event, and appends any text that it produces to `out`.
    ///
    /// Words are appended at once, and white space is appended with the next word. `out` may be
    /// emptied between calls. Control characters other than NUL are kept, so use a
    /// [`Printer`](crate::Printer) to show the text on a terminal.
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
            Event::Text(text)
                if text.is_known_blank() && self.renderer.current.is_normal_text() =>
            {
                self.renderer.collapser.separate(Separator::SPACE)
            }
            Event::Text(text) => self.text(text.text, text.kind(), text.start, out),
            Event::Reference(reference) => {
                self.text(reference.text, TextKind::Data, reference.source.start, out)
            }
            _ => {}
        }
    }

    /// Whether ordinary text at this point would be included.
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
        // The element may have been implied, in which case its separator was not added when it
        // opened.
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

    /// Closes the elements that a tag closed, and opens those that it implied. Implied elements are
    /// treated as inline.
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
