//! Dispatches each token to the rules of the current insertion mode.

use super::{
    change::{StackChange, WhiteSpaceRule},
    entry::ElementName,
    flags::{
        ALWAYS, BEFORE_BODY, FRAMESET_OK, InsertionMode, NOTHING_SIMPLE, TRACK_END_TAG, TRACK_TEXT,
    },
    foreign, quirks,
    state::{OpenElements, Phase},
};
use crate::{
    html::element::{Element, Namespace},
    tokenizer::event::{Doctype, StackEffect, StartTag, TagInfo, TextKind},
};

impl OpenElements {
    /// Processes a start tag if it is simple. Otherwise returns `None` and changes nothing.
    #[inline(always)]
    pub(crate) fn simple_start_tag(&mut self, element: Element) -> Option<TagInfo> {
        self.stack.push_simple(element, self.global_flags)
    }

    /// Processes any start tag. Returns its info, and the tokenizer state for the text that follows
    /// it.
    pub(crate) fn start_tag(&mut self, tag: &StartTag<'_>) -> (TagInfo, TextKind) {
        self.stack.begin_token(tag.span().start);
        let effect = if self.xml { self.xml_start_tag(tag) } else { self.dispatch_start_tag(tag) };
        let (element, current) = (tag.element(), self.stack.current());
        let namespace =
            if effect == StackEffect::Ignored { Namespace::Html } else { current.namespace() };
        let parent_depth = self.stack.depth() - usize::from(effect != StackEffect::Ignored);
        let info = TagInfo::new(element, namespace, effect, parent_depth, self.stack.min_depth());
        let (mut kind, mut skips_line_feed) = (TextKind::Data, false);
        if effect == StackEffect::Empty {
            self.stack.pop_empty();
        } else if effect == StackEffect::Opens && namespace == Namespace::Html {
            kind = self.text_kind_inside(element);
            if matches!(element, Element::PRE | Element::LISTING | Element::TEXTAREA) && !self.xml {
                (skips_line_feed, self.skip_line_feed_at) = (true, tag.span().end);
            }
        }
        self.update_global_flags();
        (info.with_text_rules(skips_line_feed, !current.uses_html_rules(Element::OTHER)), kind)
    }

    /// The standard's tree construction dispatcher.
    fn dispatch_start_tag(&mut self, tag: &StartTag<'_>) -> StackEffect {
        let current = self.stack.current();
        if !current.uses_html_rules(tag.element()) {
            if !foreign::exits_foreign_content(tag) {
                return self.open_foreign(tag, current.namespace());
            }
            self.exit_foreign_content();
        }
        loop {
            // A mode returns `None` when the tag must be reprocessed in another mode.
            let effect = match self.phase {
                Phase::Frameset => Some(self.frameset_start_tag(tag)),
                Phase::Body => self.start_tag_by_mode(tag),
                _ if self.stack.current().is_in_template() => self.start_tag_by_mode(tag),
                _ => self.head_start_tag(tag),
            };
            if let Some(effect) = effect {
                return effect;
            }
        }
    }

    /// Processes an end tag if it does nothing but close the current element. `key` is its packed
    /// name. Otherwise returns `None` and changes nothing.
    #[inline(always)]
    pub(crate) fn simple_end_tag(&mut self, key: u64) -> Option<TagInfo> {
        if self.global_flags & TRACK_END_TAG != 0 { None } else { self.stack.pop_simple(key) }
    }

    /// Processes any end tag, which starts at `offset`.
    pub(crate) fn end_tag(&mut self, name: &str, element: Element, offset: u64) -> TagInfo {
        self.stack.begin_token(offset);
        let (name, before) = (ElementName::new(name, element), self.stack.depth());
        let mut namespace = self.stack.current().namespace();
        if self.xml {
            self.stack.close(|entry| entry.is_named(name), |_| false);
        } else if !self.foreign_end_tag(name) {
            namespace = Namespace::Html;
            match self.phase {
                Phase::Frameset => self.frameset_end_tag(element),
                Phase::Body => self.end_tag_by_mode(name),
                _ if self.stack.current().is_in_template() => self.end_tag_by_mode(name),
                _ => self.head_end_tag(name),
            }
        }
        self.stack.pop_detached();
        self.update_global_flags();
        let (depth, min_depth) = (self.stack.depth(), self.stack.min_depth());
        let effect = match element {
            // `</p>` without an open `p`, and `</br>`, each create an empty element.
            Element::P | Element::BR if self.stack.has_implied_element() => StackEffect::Empty,
            _ if min_depth < before => StackEffect::Closes,
            _ => StackEffect::Ignored,
        };
        TagInfo::new(element, namespace, effect, depth, min_depth)
    }

    /// Whether text can change the stack in the current state. If not, the lexer need not call
    /// [`text`](Self::text).
    #[inline]
    pub(crate) fn needs_text(&self) -> bool {
        self.global_flags & TRACK_TEXT != 0
    }

    /// Processes text outside raw text elements. Its source starts at the offset `start`.
    #[cold]
    pub(crate) fn text(&mut self, text: &str, start: u64) {
        let text =
            text.strip_prefix('\n').filter(|_| start == self.skip_line_feed_at).unwrap_or(text);
        let (current, trimmed) = (self.stack.current(), text.trim_ascii_start());
        if self.xml {
            return;
        }
        match self.phase {
            Phase::Frameset => return self.stack.record(StackChange::OnlyWhiteSpace),
            Phase::Body => {}
            _ if current.is_in_template() => {}
            _ => {
                self.stack.record(StackChange::LeadingWhiteSpace(self.phase.white_space_rule()));
                if trimmed.is_empty() {
                    return;
                }
                self.begin_body();
            }
        }
        let is_blank = trimmed.bytes().all(|byte| byte.is_ascii_whitespace() || byte == 0);
        if current.uses_html_rules(Element::OTHER) {
            if current.mode() == InsertionMode::ColumnGroup {
                if trimmed.is_empty() {
                    return;
                }
                self.stack.record(StackChange::LeadingWhiteSpace(WhiteSpaceRule::InCurrentElement));
                if !self.stack.pop_if(Element::COLGROUP) {
                    return self.stack.record(StackChange::OnlyWhiteSpace);
                }
            }
            // White space between the parts of a table does not reconstruct formatting elements.
            if !self.stack.current().is_table_container() {
                if text.bytes().any(|byte| byte != 0) {
                    self.stack.reopen_formatting();
                }
            } else if !is_blank {
                self.stack.record(StackChange::LeadingWhiteSpace(WhiteSpaceRule::InCurrentElement));
                self.stack.reopen_formatting();
            }
        }
        if !is_blank {
            self.frameset_ok = false;
        }
        self.update_global_flags();
    }

    pub(crate) fn doctype(&mut self, doctype: &Doctype<'_>) {
        if self.phase == Phase::Initial {
            self.phase = Phase::BeforeHtml;
            self.set_quirks(quirks::is_quirks(doctype));
        }
    }

    /// Ends the page: opens `html`, `head` and `body` if they were never opened, and closes all
    /// elements.
    pub(crate) fn finish(&mut self) {
        if !self.xml && !matches!(self.phase, Phase::Body | Phase::Frameset) {
            // Close any elements that are still open inside the head. The root counts as `html`.
            while !self.stack.current().is(Element::HEAD) && !self.stack.current().is(Element::HTML)
            {
                self.stack.pop();
            }
            self.begin_body();
        }
        self.stack.truncate(0);
    }

    /// Recomputes `global_flags`, which keep tokens off the simple path in the current state.
    fn update_global_flags(&mut self) {
        let current = self.stack.current();
        self.global_flags = match self.phase {
            _ if self.xml => NOTHING_SIMPLE & !(TRACK_TEXT | TRACK_END_TAG),
            _ if current.mode() == InsertionMode::ColumnGroup || self.stack.can_reopen() => {
                NOTHING_SIMPLE
            }
            Phase::Body if self.frameset_ok => ALWAYS | FRAMESET_OK | TRACK_TEXT,
            Phase::Body => ALWAYS,
            Phase::InHead | Phase::AfterHead => ALWAYS | BEFORE_BODY | TRACK_TEXT,
            _ => NOTHING_SIMPLE,
        };
        if self.stack.needs_full_pop() {
            self.global_flags |= TRACK_END_TAG;
        }
    }

    /// Processes a start tag in XHTML, where no tag implies another. The namespace follows from the
    /// name, as in HTML, and `xmlns` is not read. A void element is empty even without its `/`.
    fn xml_start_tag(&mut self, tag: &StartTag<'_>) -> StackEffect {
        let current = self.stack.current();
        match tag.element() {
            element if !current.uses_html_rules(element) => {
                self.open_foreign(tag, current.namespace())
            }
            Element::SVG => self.open_foreign(tag, Namespace::Svg),
            Element::MATH => self.open_foreign(tag, Namespace::MathMl),
            _ => match self.open(tag) {
                _ if tag.is_self_closing() => StackEffect::Empty,
                effect => effect,
            },
        }
    }
}
