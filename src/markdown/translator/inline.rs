//! Translates styles, links and the inline elements that are rewritten later.

use std::mem;

use super::{
    Context, MarkdownSink, Translator,
    generators::{self, Purpose, Scope},
};
use crate::{
    elements::display::DisplayFlags,
    html::attribute::AttributeName,
    markdown::{
        event::{InlineKind, MarkdownEvent, Styles},
        urls::is_excluded,
    },
    tokenizer::event::StartTag,
    util::simd_position,
};

/// What the translator needs to recognize a heading's link to itself.
#[derive(Debug, Default)]
pub(super) struct HeadingState {
    /// The number of open headings.
    pub(super) open_count: usize,
    /// The `id` of the last heading.
    id: String,
    /// The fragment of the open link, or nothing if it has none.
    link_fragment: String,
    /// Whether that fragment is the link's own `id`.
    is_link_to_itself: bool,
}

impl Translator {
    pub(super) fn style(&mut self, style: Styles, sink: &mut impl MarkdownSink) {
        self.inlines.push((self.depth, style));
        self.set_styles(self.styles.with(style), sink);
    }

    pub(super) fn open_inline(&mut self, kind: InlineKind, sink: &mut impl MarkdownSink) {
        sink.handle(MarkdownEvent::OpenInline(kind), "");
        self.enter(Context::Inline);
    }

    /// Records the start of a heading. A link around it that leads to the heading itself is ended.
    pub(super) fn enter_heading(&mut self, tag: &StartTag<'_>, sink: &mut impl MarkdownSink) {
        let heading = &mut self.heading;
        let id = sink.attributes(tag).value(AttributeName::Id, tag);
        id.as_deref().unwrap_or_default().clone_into(&mut heading.id);
        heading.open_count += 1;
        let is_in_link = self.inlines.last() == Some(&(self.depth - 1, Styles::LINK));
        let is_target = heading.is_link_to_itself || heading.id == heading.link_fragment;
        if is_in_link && !heading.link_fragment.is_empty() && is_target {
            self.detach(self.depth - 1, sink);
        }
        self.enter(Context::Heading);
    }

    pub(super) fn link(
        &mut self,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        let attributes = sink.attributes(tag);
        let href = attributes.get(AttributeName::Href);
        let Some(url) = href.map(|href| tag.value(href)).filter(|url| !is_excluded(url)) else {
            return;
        };
        let may_stay_empty = attributes.has_only(&[AttributeName::Href]) && display.is_visible();
        self.heading.link_fragment.clear();
        let at = simd_position(url.as_bytes(), |bytes, _| bytes.is(b'#'));
        if at < url.len() && !self.is_in_code() {
            self.fragment_link(tag, &url, at, may_stay_empty, sink);
        } else {
            self.start_link(&url, may_stay_empty, sink);
        }
    }

    /// Opens a link whose `url` has a `#` at the index `at`.
    #[inline(never)]
    fn fragment_link(
        &mut self,
        tag: &StartTag<'_>,
        url: &str,
        at: usize,
        may_stay_empty: bool,
        sink: &mut impl MarkdownSink,
    ) {
        let (is_in_heading, fragment) = (self.heading.open_count > 0, &url[at + 1..]);
        if fragment.is_empty() && !is_in_heading {
            return self.start_link(url, may_stay_empty, sink);
        }
        let purpose = generators::purpose(tag, sink.attributes(tag), Scope::Anywhere);
        if purpose == Some(Purpose::Control) {
            return self.skip();
        }
        let leads_to_heading = is_in_heading
            && (url[..at].trim_ascii().is_empty()
                || !fragment.is_empty() && fragment == self.heading.id);
        if !leads_to_heading && purpose != Some(Purpose::SelfLink) {
            self.start_link(url, may_stay_empty, sink);
            self.heading.link_fragment.push_str(fragment);
            self.heading.is_link_to_itself =
                sink.attributes(tag).value(AttributeName::Id, tag).is_some_and(|id| id == fragment);
        }
        if purpose == Some(Purpose::FootnoteMarker) {
            self.open_inline(InlineKind::FootnoteMarker, sink);
        } else if !self.styles.has(Styles::CODE) {
            self.open_inline(InlineKind::FragmentLink { is_in_heading }, sink);
        }
    }

    #[inline]
    fn start_link(&mut self, url: &str, may_stay_empty: bool, sink: &mut impl MarkdownSink) {
        if self.has_urls {
            sink.url(url, None);
            self.inlines.push((self.depth, Styles::LINK));
            if may_stay_empty && !self.is_in_code() {
                self.empty_depth = Some(self.depth);
            }
        }
    }

    /// Ends the style or the link of the element at `depth`, although some of its descendants stay
    /// open. This happens with misnested tags such as `<b><p></b>`.
    pub(in crate::markdown) fn detach(&mut self, depth: usize, sink: &mut impl MarkdownSink) {
        if let Some(at) = self.inlines.iter().rposition(|inline| inline.0 == depth) {
            let (_, style) = self.inlines.remove(at);
            self.end_inline(style, false, sink);
        }
    }

    pub(super) fn end_inline(
        &mut self,
        style: Styles,
        keep_empty: bool,
        sink: &mut impl MarkdownSink,
    ) {
        if style == Styles::LINK {
            if keep_empty {
                self.flush_separator(sink);
            }
            return sink.handle(MarkdownEvent::EndLink { keep_empty }, "");
        }
        let styles = self.inlines.iter().fold(Styles::NONE, |all, inline| all.with(inline.1));
        self.set_styles(styles.without(Styles::LINK), sink);
    }

    fn set_styles(&mut self, styles: Styles, sink: &mut impl MarkdownSink) {
        if mem::replace(&mut self.styles, styles) != styles {
            sink.handle(MarkdownEvent::Styles(styles), "");
        }
    }
}
