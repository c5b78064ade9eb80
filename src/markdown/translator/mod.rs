//! Translates elements and their text to Markdown events.

mod code;
mod context;
mod formula;
mod generators;
mod image;
mod inline;
mod language;
mod list;
mod role;
mod text;

use std::mem;

use self::{
    code::CodeState,
    context::Context,
    formula::{MAX_FORMULA_BYTES, OpenFormula},
    generators::{Purpose, Scope},
    image::PictureSources,
    inline::HeadingState,
    list::ListState,
    role::Role,
    text::{LineState, TextMode},
};
use super::event::{BlockKind, InlineKind, MarkdownEvent, Styles};
use crate::{
    elements::{KnownAttributes, display::DisplayFlags},
    html::element::Element,
    text::WhitespaceCollapser,
    tokenizer::event::StartTag,
};

/// A consumer of Markdown events.
pub(super) trait MarkdownSink {
    /// Receives an event. Each variant of [`MarkdownEvent`] says what its `string` holds.
    fn handle(&mut self, event: MarkdownEvent, string: &str);

    /// Receives a `separator`, which may be empty, and then `text` as the document has just
    /// received it.
    fn page_text(&mut self, separator: &str, text: &str);

    /// Receives the start of a link or, if there is an `alt`, an image. The URL is as written.
    fn url(&mut self, raw: &str, alt: Option<&str>);

    /// Records that some structure was lost because of the size limit.
    fn set_simplified(&mut self);

    /// The display flags of the current element's parent.
    fn parent_display(&self) -> DisplayFlags;

    /// The attributes of `tag`, which is the current start tag.
    fn attributes(&mut self, tag: &StartTag<'_>) -> &KnownAttributes;
}

/// The translator's state for one page.
#[derive(Debug)]
pub(super) struct Translator {
    /// Whether links and images are written.
    pub(super) has_urls: bool,
    collapser: WhitespaceCollapser,
    buffer: String,
    depth: usize,
    /// The depth of the innermost element that must be closed by `close_tracked`, or 0 if there is
    /// none. Closing any other element only adds its separator.
    tracked_depth: usize,
    /// The open elements that have a block role, each with its depth.
    blocks: Vec<(usize, OpenRole)>,
    /// The open elements that are styles or links, each with its depth.
    inlines: Vec<(usize, Styles)>,
    /// The styles of the last `Styles` event.
    styles: Styles,
    /// The number of lists so far, which gives each list an id.
    list_count: u32,
    line: LineState,
    /// The depth of the open block or link that is written even if it stays empty. It is cleared
    /// once the element has content.
    ///
    /// Most empty elements exist only for CSS or a script, and are omitted. One without attributes,
    /// apart from a link's `href`, is assumed to be intended.
    empty_depth: Option<usize>,
    /// Whether a `br` is open. Closing it adds no separator.
    is_in_break: bool,
    /// The open elements that change how their content is read, each with its depth.
    contexts: Vec<(usize, Context)>,
    picture: PictureSources,
    heading: HeadingState,
    code: CodeState,
    formula: Option<Box<OpenFormula>>,
    max_formula_bytes: usize,
    mode: TextMode,
}

/// The state of an open element that has a block role.
#[derive(Debug)]
enum OpenRole {
    List(ListState),
    /// A list item's block normally stays open until the next item or the end of the list, so that
    /// it includes any content after `</li>`.
    ListItem,
    Code,
    Other,
}

impl Translator {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            has_urls: true,
            collapser: WhitespaceCollapser::default(),
            buffer: String::new(),
            depth: 0,
            tracked_depth: 0,
            blocks: Vec::new(),
            inlines: Vec::new(),
            styles: Styles::NONE,
            list_count: 0,
            line: LineState::Empty,
            empty_depth: None,
            is_in_break: false,
            contexts: Vec::new(),
            picture: PictureSources::default(),
            heading: HeadingState::default(),
            code: CodeState::default(),
            formula: None,
            max_formula_bytes: limit.min(MAX_FORMULA_BYTES),
            mode: TextMode::Normal,
        }
    }

    #[inline(always)]
    pub(super) fn open(
        &mut self,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        self.depth += 1;
        let (parent_empty_depth, role) = (self.empty_depth.take(), Role::of(tag.element()));
        if self.mode == TextMode::Skipped {
            return self.separate(display.separator(), sink);
        }
        if role != Role::LineBreak {
            self.separate(display.separator(), sink);
            if display.has(DisplayFlags::PREFORMATTED) {
                self.preformatted(tag, display, parent_empty_depth, sink);
            }
            let scope = self.scope();
            if (scope != Scope::Anywhere || generators::may_have_purpose(tag.element()))
                && let Some(purpose) = generators::purpose(tag, sink.attributes(tag), scope)
            {
                self.apply_purpose(purpose, tag, display, sink);
            }
        }
        if role != Role::None && self.mode != TextMode::Skipped {
            self.apply_role(role, tag, display, sink);
        }
    }

    #[inline(never)]
    fn apply_purpose(
        &mut self,
        purpose: Purpose,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        match purpose {
            // A language still applies to the parts of the code that a filter keeps.
            Purpose::CodeWrapper | Purpose::Language => {
                self.open_code_part(purpose, tag, display, sink)
            }
            _ if !display.generates_box() => {}
            // The marker of a control may be on the code block itself, as in `pre.copy-enabled`.
            Purpose::Control if matches!(tag.element(), Element::PRE | Element::CODE) => {}
            Purpose::Control => self.skip(),
            // `fragment_link` handles these.
            Purpose::FootnoteMarker | Purpose::SelfLink => {}
            Purpose::Formula(part) if display.is_visible() => self.start_formula(part, tag, sink),
            _ => self.open_code_part(purpose, tag, display, sink),
        }
    }

    fn apply_role(
        &mut self,
        role: Role,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        if role == Role::PossibleFormula {
            return self.possible_formula(tag, display, sink);
        }
        if !role.applies(tag, display) {
            return;
        }
        self.tracked_depth = self.depth;
        match role {
            Role::LineBreak => self.line_break(sink),
            Role::Style(style) => self.style(style, sink),
            Role::Inline(kind) => self.open_inline(kind, sink),
            Role::Image => self.image(tag, sink),
            Role::Link => self.link(tag, display, sink),
            Role::Button if self.is_in_code() => self.skip(),
            _ if self.is_in_code() => {}
            Role::Picture => self.enter(Context::Picture),
            Role::Source if self.contexts.last() == Some(&(self.depth - 1, Context::Picture)) => {
                self.picture.add(tag)
            }
            Role::Button
                if self.line == LineState::Empty
                    || self.scope() == Scope::NearCode
                    || self.heading.open_count > 0 =>
            {
                self.open_inline(InlineKind::Button, sink)
            }
            Role::Input if self.line == LineState::Empty => self.checkbox(tag, sink),
            Role::Source | Role::Button | Role::Input => {}
            Role::ThematicBreak => sink.handle(MarkdownEvent::ThematicBreak, ""),
            Role::List => self.list(tag),
            Role::Item => {
                self.item(tag, sink);
                self.keep_if_no_attributes(tag, display, sink);
            }
            _ => {
                if let Role::Heading(_) = role {
                    self.enter_heading(tag, sink);
                }
                role.block(tag)
                    .into_iter()
                    .for_each(|it| self.open_block(it, OpenRole::Other, sink));
                self.keep_if_no_attributes(tag, display, sink);
            }
        }
    }

    /// Closes the current element, which has the flags `display`.
    #[inline(always)]
    pub(super) fn close(&mut self, display: DisplayFlags, sink: &mut impl MarkdownSink) {
        if self.depth == self.tracked_depth {
            self.close_tracked(display, sink);
        } else {
            self.separate(display.separator(), sink);
        }
        self.depth -= 1;
    }

    fn close_tracked(&mut self, display: DisplayFlags, sink: &mut impl MarkdownSink) {
        let depth = self.depth;
        while let Some((_, context)) = self.contexts.pop_if(|context| context.0 == depth) {
            self.leave(context, sink);
        }
        let keep_empty = self.empty_depth.take_if(|empty_depth| *empty_depth == depth).is_some();
        if let Some((_, style)) = self.inlines.pop_if(|inline| inline.0 == depth) {
            self.end_inline(style, keep_empty, sink);
        }
        if !mem::take(&mut self.is_in_break) {
            self.separate(display.separator(), sink);
        }
        match self.blocks.pop_if(|block| block.0 == depth) {
            None | Some((_, OpenRole::List(ListState { has_open_item: false, .. }))) => {}
            Some((_, OpenRole::ListItem)) => {
                if let (true, Some((_, OpenRole::List(list)))) =
                    (keep_empty, self.blocks.last_mut())
                {
                    list.has_open_item = false;
                    sink.handle(MarkdownEvent::Close { keep_empty }, "");
                }
            }
            Some(_) => {
                self.start_line();
                sink.handle(MarkdownEvent::Close { keep_empty }, "");
            }
        }
        let [inline, block] =
            [self.inlines.last().map(|it| it.0), self.blocks.last().map(|it| it.0)];
        self.tracked_depth =
            inline.max(block).max(self.contexts.last().map(|it| it.0)).unwrap_or(0);
    }

    fn open_block(&mut self, block: BlockKind, open: OpenRole, sink: &mut impl MarkdownSink) {
        self.start_line();
        self.blocks.push((self.depth, open));
        self.tracked_depth = self.depth;
        sink.handle(MarkdownEvent::Open(block), "");
    }

    /// Arranges for the element to be written even if it is empty, provided that it has no
    /// attributes.
    fn keep_if_no_attributes(
        &mut self,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        let has_no_attributes = sink.attributes(tag).has_only(&[]);
        let is_shown = display.is_visible() && self.mode == TextMode::Normal;
        self.empty_depth = (has_no_attributes && is_shown).then_some(self.depth);
    }
}
