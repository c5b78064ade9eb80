//! Translates code blocks, with their languages, lines and line numbers.

use std::mem;

use super::{
    Context, LineState, MarkdownSink, OpenRole, TextMode, Translator,
    generators::{Purpose, Scope},
    language,
};
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::Element,
    markdown::event::{BlockKind, MarkdownEvent},
    text::WhitespaceCollapser,
    tokenizer::event::StartTag,
};

/// At most this many bytes of line numbers are held in case other text follows them.
const MAX_HELD_NUMBERS: usize = 4 << 10;

/// What the translator knows about the code around the current element.
#[derive(Debug, Default)]
pub(super) struct CodeState {
    /// The number of open wrappers of code.
    pub(super) wrappers: usize,
    /// The languages that the open wrappers declare, with the innermost last.
    pub(super) languages: Vec<String>,
    /// The depth of an open [`Purpose::LineParent`].
    pub(super) line_parent_depth: Option<usize>,
    /// Whether an element with [`Purpose::CodeLine`] is open.
    pub(super) is_in_line: bool,
    /// Whether a line has just started, so that a line element inside it starts no other.
    pub(super) is_line_new: bool,
    /// Whether the block has had text outside any child element. If not, each `code` child is a
    /// line.
    has_loose_text: bool,
    /// The text so far of an element with [`Purpose::LineNumbers`].
    numbers: String,
}

impl Translator {
    /// The depth of the open code block, if there is one.
    #[inline]
    fn code_depth(&self) -> Option<usize> {
        self.blocks.last().filter(|block| matches!(block.1, OpenRole::Code)).map(|block| block.0)
    }

    #[inline]
    pub(super) fn is_in_code(&self) -> bool {
        self.code_depth().is_some()
    }

    #[inline]
    pub(super) fn scope(&self) -> Scope {
        match self.code.wrappers {
            _ if self.is_in_code() => Scope::InCode,
            0 => Scope::Anywhere,
            _ => Scope::NearCode,
        }
    }

    /// Opens an element whose white space is preserved. For a `pre` or `code` inside a code block,
    /// the parent's `empty_depth` is restored, so that an empty `<pre><code></code></pre>` is kept.
    pub(super) fn preformatted(
        &mut self,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        parent_empty_depth: Option<usize>,
        sink: &mut impl MarkdownSink,
    ) {
        if self.can_start_code(display) {
            self.start_code(self.depth, sink);
            if tag.element() == Element::PRE {
                self.keep_if_no_attributes(tag, display, sink);
            }
        }
        let Some(code_depth) = self.code_depth() else { return };
        if matches!(tag.element(), Element::PRE | Element::CODE) {
            self.empty_depth = self.empty_depth.or(parent_empty_depth);
            declare_language(tag, sink);
        }
        let is_child = self.depth == code_depth + 1 && display.generates_box();
        if tag.element() == Element::CODE && is_child && !self.code.has_loose_text {
            self.start_code_line(sink);
            self.enter(Context::CodeChild);
        }
    }

    fn can_start_code(&self, display: DisplayFlags) -> bool {
        !self.is_in_code() && display.separator() == Separator::NEWLINE && display.generates_box()
    }

    /// Opens a code block that lasts as long as the element at `depth`.
    fn start_code(&mut self, depth: usize, sink: &mut impl MarkdownSink) {
        self.start_line();
        self.blocks.push((depth, OpenRole::Code));
        self.tracked_depth = self.tracked_depth.max(depth);
        (self.code.is_line_new, self.code.has_loose_text) = (false, false);
        sink.handle(MarkdownEvent::Open(BlockKind::Code), "");
        if let Some(name) = self.code.languages.last() {
            sink.handle(MarkdownEvent::Language, name);
        }
    }

    /// Opens an element that a generator uses for some `purpose` in or around code.
    pub(super) fn open_code_part(
        &mut self,
        purpose: Purpose,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        match purpose {
            _ if self.mode == TextMode::LineNumbers => {}
            Purpose::LineNumbers => {
                self.code.numbers.clear();
                self.empty_depth = None;
                self.enter_mode(TextMode::LineNumbers);
            }
            Purpose::CodeLine => self.open_line(display, sink),
            Purpose::CodeBlock if self.can_start_code(display) => {
                self.start_code(self.depth, sink);
                declare_language(tag, sink);
            }
            _ if self.is_in_code() => {}
            Purpose::LineParent => {
                self.code.line_parent_depth = Some(self.depth);
                self.enter_wrapper(None);
            }
            Purpose::CodeWrapper => self.enter_wrapper(language::of_code(tag)),
            Purpose::Language => {
                if let Some(name) = language::of_possible_wrapper(tag) {
                    self.enter_wrapper(Some(name));
                }
            }
            _ => {}
        }
    }

    fn enter_wrapper(&mut self, language: Option<String>) {
        self.code.wrappers += 1;
        self.enter(Context::CodeWrapper { has_language: language.is_some() });
        self.code.languages.extend(language);
    }

    fn open_line(&mut self, display: DisplayFlags, sink: &mut impl MarkdownSink) {
        if self.code.line_parent_depth == Some(self.depth - 1) && self.can_start_code(display) {
            self.start_code(self.depth - 1, sink);
        }
        if self.is_in_code() && !mem::replace(&mut self.code.is_in_line, true) {
            self.start_code_line(sink);
            self.enter(Context::CodeLine);
            if !display.has(DisplayFlags::PREFORMATTED) {
                self.enter_mode(TextMode::Raw);
            }
        }
    }

    fn start_code_line(&mut self, sink: &mut impl MarkdownSink) {
        if !mem::replace(&mut self.code.is_line_new, true) {
            self.collapser = WhitespaceCollapser::default();
            sink.handle(MarkdownEvent::CodeLine, "");
        }
    }

    /// Processes text inside a `pre` that is a code block.
    pub(super) fn code_text(&mut self, text: &str, sink: &mut impl MarkdownSink) {
        self.code.has_loose_text |= self.code_depth() == Some(self.depth);
        self.code.is_line_new = false;
        self.line = LineState::Content;
        self.empty_depth.take_if(|_| !text.trim_ascii().is_empty());
        sink.page_text(self.collapser.take_separator(), text);
        if text.ends_with('\n') {
            self.collapser = WhitespaceCollapser::default();
        }
    }

    /// Drops `text` if it can be line numbers. Otherwise the element only resembles a highlighter's,
    /// and all its text is written.
    pub(super) fn line_numbers(&mut self, text: &str, sink: &mut impl MarkdownSink) {
        let is_part = |it: char| it.is_ascii_digit() || it.is_whitespace() || ".:|".contains(it);
        let rest = text.trim_start_matches(is_part);
        for character in text[..text.len() - rest.len()].chars() {
            if self.code.numbers.len() < MAX_HELD_NUMBERS {
                self.code.numbers.push(character);
            }
        }
        if !rest.is_empty() {
            self.mode = TextMode::Raw;
            let numbers = mem::take(&mut self.code.numbers);
            self.write_raw_text(&numbers, sink);
            self.write_raw_text(rest, sink);
        }
    }

    /// Writes `text`, with its white space preserved if it is in a code block.
    pub(super) fn write_raw_text(&mut self, text: &str, sink: &mut impl MarkdownSink) {
        if !self.is_in_code() {
            return self.write_collapsed(text, sink);
        }
        self.code.is_line_new = false;
        self.buffer.clear();
        // Outside a `pre`, highlighters indent with no-break spaces.
        self.collapser.write_preformatted(&text.replace('\u{A0}', " "), &mut self.buffer);
        self.emit_text(sink);
    }
}

fn declare_language(tag: &StartTag<'_>, sink: &mut impl MarkdownSink) {
    if let Some(name) = language::of_code(tag) {
        sink.handle(MarkdownEvent::Language, &name);
    }
}
