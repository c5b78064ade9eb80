//! Turns elements and their text into steps.

use std::mem;

use super::{
    event::{Block, Step, Styles},
    language,
    list::{self, List},
    role::Role,
    urls::resolve,
};
use crate::{
    elements::display::{DisplayFlags, Separator},
    html::element::Element,
    links::UrlResolver,
    text::WhitespaceCollapser,
    tokenizer::event::StartTag,
};

/// Whoever takes the steps.
pub(super) trait StepSink {
    fn take(&mut self, step: Step, string: &str);
}

#[derive(Debug)]
pub(super) struct Translator {
    pub(super) resolver: UrlResolver,
    words: WhitespaceCollapser,
    buffer: String,
    depth: usize,
    /// The depth of the innermost element whose end may need more than its gap.
    noted: usize,
    /// The open elements that have a role, each with its depth. A link counts as a style.
    blocks: Vec<(usize, Open)>,
    inlines: Vec<(usize, Styles)>,
    /// The styles that the last step of that kind gave.
    styles: Styles,
    lists: u32,
    line: Line,
    /// The depth of the current element, if it has no attributes and so far no content.
    ///
    /// Most empty elements are hooks for a style or a script, and are left out. A bare one is not.
    bare: Option<usize>,
    is_in_break: bool,
    /// The depth of an open element that names the language of the code inside it, and that name.
    wrapper: Option<(usize, String)>,
}

#[derive(Debug)]
enum Open {
    List(List),
    /// An item stays open to the next, so that it gets what is written between the two.
    ListItem,
    Code,
    Other,
}

/// What has come since the last edge of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Line {
    Nothing,
    Content,
    /// Content, and last of all a `br`.
    Broken,
}

impl Translator {
    pub(super) fn new(resolver: UrlResolver) -> Self {
        Self {
            resolver,
            words: WhitespaceCollapser::default(),
            buffer: String::new(),
            depth: 0,
            noted: 0,
            blocks: Vec::new(),
            inlines: Vec::new(),
            styles: Styles::NONE,
            lists: 0,
            line: Line::Nothing,
            bare: None,
            is_in_break: false,
            wrapper: None,
        }
    }

    #[inline(always)]
    pub(super) fn open(
        &mut self,
        tag: &StartTag<'_>,
        look: DisplayFlags,
        sink: &mut impl StepSink,
    ) {
        self.depth += 1;
        let (bare, role) = (self.bare.take(), Role::of(tag.element()));
        if role != Role::Break {
            self.part(look.separator(), sink);
        }
        if look.has(DisplayFlags::PREFORMATTED) && role != Role::Break {
            self.preformatted(tag, look, bare, sink);
        } else if let Some(name) = language::of_wrapper(tag) {
            (self.wrapper, self.noted) = (Some((self.depth, name)), self.depth);
        }
        if role != Role::None {
            self.play(role, tag, look, sink);
        }
    }

    fn play(
        &mut self,
        role: Role,
        tag: &StartTag<'_>,
        look: DisplayFlags,
        sink: &mut impl StepSink,
    ) {
        if !role.is_played(tag, look) {
            return;
        }
        self.noted = self.depth;
        match role {
            Role::Base => {
                tag.attribute("href").iter().for_each(|it| self.resolver.set_base(it));
            }
            Role::Break => self.line_break(sink),
            Role::Style(style) => {
                self.inlines.push((self.depth, style));
                self.set_styles(self.styles.with(style), sink);
            }
            Role::Link => self.link(tag, look, sink),
            _ if self.is_in_code() => {}
            Role::Image => self.image(tag, sink),
            Role::Rule => sink.take(Step::Rule, ""),
            Role::List => self.list(tag),
            Role::Item => {
                self.item(tag, sink);
                self.note_if_bare(tag, look, 0);
            }
            _ => {
                role.block(tag).into_iter().for_each(|it| self.open_block(it, Open::Other, sink));
                self.note_if_bare(tag, look, 0);
            }
        }
    }

    /// Closes the current element, which has this `look`.
    #[inline(always)]
    pub(super) fn close(&mut self, look: DisplayFlags, sink: &mut impl StepSink) {
        if self.depth == self.noted {
            self.close_noted(look, sink);
        } else {
            self.part(look.separator(), sink);
        }
        self.depth -= 1;
    }

    fn close_noted(&mut self, look: DisplayFlags, sink: &mut impl StepSink) {
        let depth = self.depth;
        self.wrapper.take_if(|wrapper| wrapper.0 == depth);
        let is_blank = self.bare.take_if(|bare| *bare == depth).is_some();
        if let Some((_, style)) = self.inlines.pop_if(|inline| inline.0 == depth) {
            self.end_inline(style, is_blank, sink);
        }
        if !mem::take(&mut self.is_in_break) {
            self.part(look.separator(), sink);
        }
        match self.blocks.pop_if(|block| block.0 == depth) {
            None | Some((_, Open::List(List { has_open_item: false, .. }))) => {}
            Some((_, Open::ListItem)) => {
                if let (true, Some((_, Open::List(list)))) = (is_blank, self.blocks.last_mut()) {
                    list.has_open_item = false;
                    sink.take(Step::Close { is_blank }, "");
                }
            }
            Some(_) => {
                self.start_line();
                sink.take(Step::Close { is_blank }, "");
            }
        }
        let [inline, block] =
            [self.inlines.last().map(|it| it.0), self.blocks.last().map(|it| it.0)];
        self.noted = inline.max(block).max(self.wrapper.as_ref().map(|it| it.0)).unwrap_or(0);
    }

    /// Ends the style or the link of the element at `depth`, though some inside it stay open.
    pub(super) fn detach(&mut self, depth: usize, sink: &mut impl StepSink) {
        if let Some(at) = self.inlines.iter().rposition(|inline| inline.0 == depth) {
            let (_, style) = self.inlines.remove(at);
            self.end_inline(style, false, sink);
        }
    }

    /// Takes text that is shown.
    #[inline(always)]
    pub(super) fn text(&mut self, text: &str, sink: &mut impl StepSink) {
        self.buffer.clear();
        if self.is_in_code() {
            self.words.write_preformatted(text, &mut self.buffer);
        } else {
            self.words.collapse(text, &mut self.buffer);
        }
        if !self.buffer.is_empty() {
            self.give_text(sink);
        }
    }

    fn give_text(&mut self, sink: &mut impl StepSink) {
        self.line = Line::Content;
        self.bare.take_if(|_| !self.buffer.trim_ascii().is_empty());
        sink.take(Step::Text, &self.buffer);
    }

    fn is_in_code(&self) -> bool {
        matches!(self.blocks.last(), Some((_, Open::Code)))
    }

    #[inline(always)]
    fn part(&mut self, gap: Separator, sink: &mut impl StepSink) {
        if gap != Separator::NEWLINE {
            self.words.separate(gap);
        } else if self.line != Line::Nothing {
            self.end_line(sink);
        }
    }

    #[inline(never)]
    fn end_line(&mut self, sink: &mut impl StepSink) {
        self.start_line();
        sink.take(Step::Edge, "");
    }

    fn start_line(&mut self) {
        (self.words, self.line) = (WhitespaceCollapser::default(), Line::Nothing);
    }

    /// For an element whose white space is kept. The `bare` one is its parent.
    fn preformatted(
        &mut self,
        tag: &StartTag<'_>,
        look: DisplayFlags,
        bare: Option<usize>,
        sink: &mut impl StepSink,
    ) {
        if !self.is_in_code() && look.separator() == Separator::NEWLINE && look.generates_box() {
            self.open_block(Block::Code, Open::Code, sink);
            if tag.element() == Element::PRE {
                self.note_if_bare(tag, look, 0);
            }
            self.wrapper.iter().for_each(|(_, name)| sink.take(Step::Language, name));
        }
        if self.is_in_code() && matches!(tag.element(), Element::PRE | Element::CODE) {
            self.bare = self.bare.or(bare);
            language::of_code(tag).into_iter().for_each(|name| sink.take(Step::Language, &name));
        }
    }

    /// Two breaks in a row end a paragraph.
    fn line_break(&mut self, sink: &mut impl StepSink) {
        self.is_in_break = true;
        if self.is_in_code() {
            self.text("\n", sink);
        } else if self.line == Line::Content {
            self.words.separate(Separator::NEWLINE);
            self.line = Line::Broken;
        } else {
            self.part(Separator::NEWLINE, sink);
        }
    }

    fn open_block(&mut self, block: Block, open: Open, sink: &mut impl StepSink) {
        self.start_line();
        self.blocks.push((self.depth, open));
        self.noted = self.depth;
        sink.take(Step::Open(block), "");
    }

    /// Notes the element if its tag has just its name, and at most so many bytes `more`.
    fn note_if_bare(&mut self, tag: &StartTag<'_>, look: DisplayFlags, more: usize) {
        let is_bare = tag.raw().len() <= "<>".len() + tag.name().len() + more;
        self.bare = (is_bare && look.is_visible()).then_some(self.depth);
    }

    fn list(&mut self, tag: &StartTag<'_>) {
        self.lists = self.lists.wrapping_add(1);
        self.blocks.push((self.depth, Open::List(List::new(self.lists, tag))));
    }

    fn item(&mut self, tag: &StartTag<'_>, sink: &mut impl StepSink) {
        let Some((_, Open::List(list))) = self.blocks.last_mut() else {
            return self.open_block(Block::Item(list::STRAY), Open::Other, sink);
        };
        if mem::replace(&mut list.has_open_item, true) {
            sink.take(Step::Close { is_blank: false }, "");
        }
        let item = list.item(tag);
        self.open_block(Block::Item(item), Open::ListItem, sink);
    }

    fn link(&mut self, tag: &StartTag<'_>, look: DisplayFlags, sink: &mut impl StepSink) {
        let [Some(href)] = tag.find_attributes(["href"]) else { return };
        if let Some(address) = resolve(&mut self.resolver, &tag.value(href)) {
            sink.take(Step::Link, address);
            self.inlines.push((self.depth, Styles::LINK));
            if !self.is_in_code() {
                let value = tag.value_span(href);
                self.note_if_bare(tag, look, " href=''".len() + (value.end - value.start) as usize);
            }
        }
    }

    fn end_inline(&mut self, style: Styles, is_blank: bool, sink: &mut impl StepSink) {
        if style == Styles::LINK {
            if is_blank {
                self.start_word(sink);
            }
            return sink.take(Step::Unlink { is_blank }, "");
        }
        let styles = self.inlines.iter().fold(Styles::NONE, |all, inline| all.with(inline.1));
        self.set_styles(styles.without(Styles::LINK), sink);
    }

    fn set_styles(&mut self, styles: Styles, sink: &mut impl StepSink) {
        if mem::replace(&mut self.styles, styles) != styles {
            sink.take(Step::Styles(styles), "");
        }
    }

    /// An image that a script loads has its address in `data-src`, and a stand-in or none in `src`.
    fn image(&mut self, tag: &StartTag<'_>, sink: &mut impl StepSink) {
        let [src, lazy, alt] = tag.find_attributes(["src", "data-src", "alt"]);
        for source in [src, lazy].into_iter().flatten().map(|range| tag.value(range)) {
            if let Some(address) =
                resolve(&mut self.resolver, &source).filter(|_| !source.trim_ascii().is_empty())
            {
                let alt = alt.map(|alt| tag.value(alt)).unwrap_or_default();
                let (step, both) = (Step::Image(address.len()), [address, &alt].concat());
                self.start_word(sink);
                return sink.take(step, &both);
            }
        }
    }

    /// Gives the gap that waits, since something other than text comes next.
    fn start_word(&mut self, sink: &mut impl StepSink) {
        self.buffer.clear();
        self.words.write("", &mut self.buffer);
        self.give_text(sink);
    }
}
