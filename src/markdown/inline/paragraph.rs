//! Buffers the inline content of a paragraph, and writes it when the paragraph ends or grows too
//! long.
//!
//! The content is buffered as [*runs*](StyledRun), which are pieces of text with one set of styles,
//! or images. To write them, adjacent runs that share a style are grouped into nested
//! [*spans*](StyleSpan), such as one link or one emphasis. The spans are written as a
//! [*draft*](Draft), which is Markdown without escapes, and then the escapes are added.

use std::{mem, ops::Range};

use super::{
    bare_urls,
    characters::{ByteSummary, find_other_space},
    draft::Draft,
    emphasis, escapes, fast_path,
    runs::{LeafBlock, RunBuffer, RunKind, SegmentContext, StyledRun},
    spans::{self, StyleSpan},
};
use crate::{
    markdown::event::{BlockKind, MarkdownEvent, Styles, task_marker},
    util::{
        reuse::{reuse_string, reuse_vec},
        strings::floor_char_boundary,
    },
};

/// Once this many bytes are buffered, they are written at the next white space. At twice as many,
/// they are written even in the middle of a word.
const FLUSH_THRESHOLD: usize = 64 << 10;
/// A Markdown link cannot span blocks, so a link around several blocks is repeated in each. A URL
/// up to this length is always repeated.
const SHORT_URL_LENGTH: usize = 128;
/// Over the whole page, repeats of longer URLs may total this many times the text so far, plus
/// [`FREE_BYTES`]. This keeps the output linear in the input.
const MAX_GROWTH_FACTOR: usize = 8;
/// The bytes of repeated URLs that are allowed however little text there is.
const FREE_BYTES: usize = 64 << 10;

/// Converts the inline events of one paragraph after another to Markdown.
#[derive(Debug, Default)]
pub(crate) struct InlineWriter {
    /// The kind of block being written. It may change only between paragraphs.
    pub(crate) leaf: LeafBlock,
    /// Finished Markdown, which the block writer takes. A line feed in it is a hard line break.
    pub(crate) ready: String,
    buffered: RunBuffer,
    /// The styles of the open elements.
    styles: Styles,
    /// The styles that have applied without interruption since the last word.
    /// In `<b>a</b> <b>b</b>`, bold is interrupted, so the space is not bold.
    unbroken: Styles,
    is_preformatted: bool,
    link: OpenLink,
    /// The white space since the last word, collapsed to one character.
    pending_space: Option<char>,
    /// Where the paragraph was split, if its first part has already been written.
    split: Option<SplitPoint>,
    /// The bytes of text since the start of the page.
    text_bytes: usize,
    /// The bytes of long URLs that have been repeated since the start of the page.
    repeated_bytes: usize,
    /// Scratch space for [`flush`](Self::flush), kept to reuse its allocation.
    spans: Vec<StyleSpan>,
    /// More scratch space for [`flush`](Self::flush).
    draft: Draft,
}

/// The link around the current text, if `is_open`.
#[derive(Debug, Default)]
struct OpenLink {
    is_open: bool,
    url: String,
    /// Whether the URL has been added to the run buffer before, so that adding it again is a
    /// repeat.
    was_buffered: bool,
    /// The range of the URL in the run buffer, once it has been added there.
    buffered_url: Option<Range<usize>>,
}

/// Where a long paragraph was split so that its first part could be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SplitPoint {
    BetweenWords,
    InWord,
}

impl InlineWriter {
    pub(crate) fn reuse_buffers(&mut self, old: Self) {
        reuse_string(&mut self.ready, old.ready);
        reuse_string(&mut self.link.url, old.link.url);
        reuse_string(&mut self.buffered.text, old.buffered.text);
        reuse_string(&mut self.buffered.urls, old.buffered.urls);
        reuse_vec(&mut self.buffered.runs, old.buffered.runs);
        reuse_vec(&mut self.spans, old.spans);
        self.draft.reuse_buffers(old.draft);
    }

    /// Processes an event and the [string that comes with it](MarkdownEvent). A block boundary
    /// becomes a line break, or a space in a heading.
    #[inline(always)]
    pub(crate) fn handle(&mut self, event: MarkdownEvent, string: &str) {
        match event {
            MarkdownEvent::Text => self.text(string),
            MarkdownEvent::Image(length) => self.image(&string[..length], &string[length..]),
            MarkdownEvent::Formula { .. } => self.formula(string),
            MarkdownEvent::Styles(styles) => {
                self.styles = styles;
                self.unbroken = self.unbroken.intersection(self.current_styles());
            }
            MarkdownEvent::StartLink => {
                self.end_link();
                (self.link.is_open, self.link.was_buffered) = (true, false);
                string.clone_into(&mut self.link.url);
            }
            MarkdownEvent::EndLink { keep_empty } => {
                if keep_empty && self.link.is_open {
                    self.start_run(Styles::LINK, RunKind::Text);
                }
                self.end_link();
            }
            MarkdownEvent::Checkbox { is_checked } => self.text(task_marker(is_checked)),
            MarkdownEvent::Language | MarkdownEvent::OpenInline(_) | MarkdownEvent::CloseInline => {
            }
            MarkdownEvent::BlockBoundary
            | MarkdownEvent::CodeLine
            | MarkdownEvent::ThematicBreak => self.separate('\n'),
            MarkdownEvent::Open(_) | MarkdownEvent::Close { .. } => {
                self.separate('\n');
                self.is_preformatted = matches!(event, MarkdownEvent::Open(BlockKind::Code));
            }
        }
    }

    /// Ends the paragraph, and appends its Markdown to `ready`.
    #[inline]
    pub(crate) fn end(&mut self) {
        if !self.buffered.runs.is_empty() {
            self.flush(None);
        }
        self.pending_space = None;
    }

    /// Whether the paragraph has content, and can be ended by [`end_simple`](Self::end_simple).
    #[inline]
    pub(crate) fn is_simple(&self) -> bool {
        self.split.is_none() && fast_path::is_simple(&self.buffered)
    }

    /// Ends the paragraph on the fast path, writing it directly to `out` as one line.
    pub(crate) fn end_simple(&mut self, out: &mut String) {
        let start = out.len();
        fast_path::write(&self.buffered, out);
        if cfg!(debug_assertions) {
            self.end();
            assert_eq!(out[start..], mem::take(&mut self.ready));
        }
        self.clear();
        self.pending_space = None;
    }

    fn current_styles(&self) -> Styles {
        let link = if self.link.is_open { Styles::LINK } else { Styles::NONE };
        let code = if self.is_preformatted { Styles::CODE } else { Styles::NONE };
        self.styles.with(link).with(code)
    }

    fn end_link(&mut self) {
        (self.link.is_open, self.link.buffered_url) = (false, None);
        self.unbroken = self.unbroken.without(Styles::LINK);
    }

    /// Adds text. Its ASCII white space is already collapsed, unless it is preformatted.
    fn text(&mut self, text: &str) {
        self.summarized_text(text, ByteSummary::of(text));
    }

    /// Like [`text`](Self::text), for a caller that already has the text's `summary`.
    pub(crate) fn summarized_text(&mut self, mut text: &str, summary: ByteSummary) {
        // A parser would take a leading U+FEFF for a byte order mark, and see a marker after it.
        if self.text_bytes == 0 && self.buffered.runs.is_empty() {
            text = text.trim_start_matches(|it: char| it == '\u{FEFF}' || it.is_whitespace());
        }
        // A digit next to a dollar sign would make it a price.
        if self.buffered.ends_with_formula() && text.starts_with(|it: char| it.is_ascii_digit()) {
            self.pending_space.get_or_insert(' ');
        }
        // Adding many words at once is faster. But the text is split at every space if a flush
        // could be due at one of them, or if it is preformatted and may have several spaces in a
        // row. Otherwise it is split only at white space other than U+0020.
        let may_reach_threshold =
            self.buffered.bytes() + self.link.url.len() + text.len() > FLUSH_THRESHOLD / 4;
        let is_by_word = may_reach_threshold || self.is_preformatted;
        loop {
            let end = match text.starts_with(' ') {
                true => Some(0),
                false if is_by_word => text.find(char::is_whitespace),
                false if summary.may_have_other_space() => find_other_space(text),
                false => None,
            };
            let words = text[..end.unwrap_or(text.len())].trim_ascii_end();
            self.words(words, summary.has_special());
            let Some(space) = text[words.len()..].chars().next() else { return };
            self.separate(space);
            text = &text[words.len() + space.len_utf8()..];
        }
    }

    /// Records white space before the next word. A single special space, such as a no-break space,
    /// is preserved.
    #[inline]
    pub(crate) fn separate(&mut self, space: char) {
        let is_break = space == '\n' && self.leaf != LeafBlock::Heading;
        let is_control = space.is_control() || matches!(space, '\u{2028}' | '\u{2029}');
        self.pending_space = Some(match self.pending_space {
            Some('\n') => '\n',
            _ if is_break => '\n',
            None if !is_control => space,
            _ => ' ',
        });
    }

    /// Adds text that neither starts nor ends with white space. `has_special` says whether it may
    /// need escapes.
    fn words(&mut self, mut words: &str, has_special: bool) {
        while !words.is_empty() {
            self.start_run(self.current_styles(), RunKind::Text);
            let remaining = (2 * FLUSH_THRESHOLD).saturating_sub(self.buffered_bytes()).max(1);
            if words.len() <= remaining {
                return self.extend_run(words, has_special);
            }
            // The character that reaches the limit is added whole.
            let last = floor_char_boundary(words, remaining - 1);
            let part;
            (part, words) =
                words.split_at(last + words[last..].chars().next().map_or(0, char::len_utf8));
            self.extend_run(part, has_special);
        }
    }

    fn image(&mut self, url: &str, alt: &str) {
        self.start_run(self.current_styles().without(Styles::CODE), RunKind::Image(url));
        let summary = ByteSummary::of(alt);
        if !summary.may_have_other_space() && alt.trim_ascii() == alt && !alt.contains("  ") {
            self.extend_run(alt, summary.has_special());
        } else {
            self.extend_run(
                &alt.split_whitespace().collect::<Vec<_>>().join(" "),
                summary.has_special(),
            );
        }
    }

    fn formula(&mut self, tex: &str) {
        if self.buffered.ends_with_formula()
            || self.buffered.text.ends_with(|it: char| it.is_ascii_digit())
        {
            self.pending_space.get_or_insert(' ');
        }
        self.start_run(self.current_styles().without(Styles::CODE), RunKind::Formula);
        self.extend_run(tex, true);
        if bare_urls::may_end_in_url(tex) {
            self.pending_space = Some(' ');
        }
    }

    /// Returns the bytes buffered, excluding the open link's URL. Otherwise a long URL would leave
    /// no room for its text.
    fn buffered_bytes(&self) -> usize {
        self.buffered.bytes() - self.link.buffered_url.as_ref().map_or(0, Range::len)
    }

    /// Adds any pending white space, and ensures that the last run has these `styles`. An image or
    /// a formula always starts a new run.
    ///
    /// This first flushes the buffer if it is full. It drops the link style if the link's URL may
    /// not be repeated again.
    fn start_run(&mut self, styles: Styles, kind: RunKind<'_>) {
        let space = self.pending_space.take().filter(|_| !self.buffered.runs.is_empty());
        if let Some(space) = space {
            self.buffered.text.push(space);
            self.buffered.has_special |= space == '\n';
        }
        if self.buffered_bytes()
            >= if space.is_some() { FLUSH_THRESHOLD } else { 2 * FLUSH_THRESHOLD }
        {
            self.flush(Some(if space.is_some() {
                SplitPoint::BetweenWords
            } else {
                SplitPoint::InWord
            }));
        }
        let link = self.buffer_link_url();
        let styles = if link.is_some() { styles } else { styles.without(Styles::LINK) };
        let unbroken = mem::replace(&mut self.unbroken, styles);
        let last = self.buffered.runs.last();
        let shared = last.map_or(Styles::NONE, |last| last.styles.intersection(styles));
        // `continued` is the subset of the shared styles whose span carries on from the last run.
        let continued = match space {
            // With no space between them, two elements of the same style merge, since `**a****b**`
            // would be misparsed. Two links stay separate.
            None => shared.intersection(unbroken.with(shared.without(Styles::LINK))),
            // A code span cannot contain a line break.
            Some('\n') => shared.intersection(unbroken).without(Styles::CODE),
            Some(_) => shared.intersection(unbroken),
        };
        let continues = |last: &StyledRun| {
            last.styles == styles && continued == styles && last.image.is_none() && !last.is_formula
        };
        if kind != RunKind::Text || !last.is_some_and(continues) {
            let text = self.buffered.text.len()..self.buffered.text.len();
            let image = match kind {
                RunKind::Image(url) => Some(self.buffered.add_url(url)),
                _ => None,
            };
            self.buffered.runs.push(StyledRun {
                text,
                styles,
                continued,
                link: link.unwrap_or(0..0),
                image,
                is_formula: kind == RunKind::Formula,
            });
        }
    }

    #[inline]
    fn extend_run(&mut self, words: &str, has_special: bool) {
        self.buffered.has_special |= has_special;
        self.buffered.text.push_str(words);
        self.text_bytes = self.text_bytes.saturating_add(words.len());
        if let Some(run) = self.buffered.runs.last_mut() {
            run.text.end = self.buffered.text.len();
        }
    }

    /// Returns the range of the open link's URL, and adds the URL to the buffer if needed. A link
    /// whose URL has been repeated too often is ended instead.
    fn buffer_link_url(&mut self) -> Option<Range<usize>> {
        let link = &mut self.link;
        if link.is_open && link.buffered_url.is_none() {
            if mem::replace(&mut link.was_buffered, true) && link.url.len() > SHORT_URL_LENGTH {
                let repeated = self.repeated_bytes.saturating_add(link.url.len());
                if repeated.saturating_sub(FREE_BYTES) / MAX_GROWTH_FACTOR > self.text_bytes {
                    link.is_open = false;
                    return None;
                }
                self.repeated_bytes = repeated;
            }
            link.buffered_url = Some(self.buffered.add_url(&link.url));
        }
        link.buffered_url.clone()
    }

    /// Writes the buffered runs. `split` is `None` at the end of the paragraph.
    fn flush(&mut self, split: Option<SplitPoint>) {
        let previous_split = mem::replace(&mut self.split, split);
        let runs = &mut self.buffered.runs;
        // Whether a delimiter opens or closes depends on the characters on both sides of it, and at
        // a split inside a word one of those is unknown. So the run at such a split loses every
        // style except its link. The next run, if any, then cannot continue those styles either.
        for (split, at) in [(previous_split, 0), (split, runs.len().saturating_sub(1))] {
            if let (Some(SplitPoint::InWord), Some(run)) = (split, runs.get_mut(at)) {
                run.styles = run.styles.intersection(Styles::LINK);
                runs[at..]
                    .iter_mut()
                    .take(2)
                    .for_each(|it| it.continued = it.continued.intersection(Styles::LINK));
            }
        }
        let context = SegmentContext {
            leaf: self.leaf,
            is_first: previous_split.is_none(),
            is_last: split.is_none(),
        };
        spans::nest(&self.buffered.runs, &mut self.spans);
        emphasis::write_draft(&self.buffered, &mut self.spans, context, &mut self.draft);
        escapes::write(&self.draft, context, &mut self.ready);
        self.clear();
    }

    fn clear(&mut self) {
        self.buffered.clear();
        self.link.buffered_url = None;
    }
}
