//! Gathers the words of a paragraph, and has them written at its end or when there are many.

use std::{mem, ops::Range};

use super::{
    characters::Glance,
    draft::Draft,
    emphasis, escapes, fast_path,
    runs::{Leaf, Run, Runs, Setting},
    spans::{self, Span},
};
use crate::{
    markdown::event::{Block, Step, Styles},
    util::strings::floor_char_boundary,
};

/// Once this much is held, it is written at the next gap. At twice as much, it is written inside a word.
const WINDOW: usize = 64 << 10;
/// An address up to this long is written for each block that its link is around.
const SHORT_ADDRESS: usize = 128;
/// The repeats of longer ones may take this many times the text so far, and [`GRACE`] more. That keeps
/// the output linear.
const GROWTH: usize = 8;
const GRACE: usize = 64 << 10;

#[derive(Debug, Default)]
pub(crate) struct Paragraph {
    /// It may only change between paragraphs.
    pub(crate) leaf: Leaf,
    /// Markdown for the owner to take. A line feed in it is a hard break.
    pub(crate) ready: String,
    held: Runs,
    /// The styles of the elements that are open, and those of them that have held since the last word.
    styles: Styles,
    lasting: Styles,
    is_preformatted: bool,
    link: Link,
    /// The white space since the last word.
    gap: Option<char>,
    /// How the last part ended, if some of the paragraph is written already.
    seam: Option<Seam>,
    /// The bytes of text, and of long addresses that were repeated, since the start of the page.
    text_bytes: usize,
    repeated_bytes: usize,
    spans: Vec<Span>,
    draft: Draft,
}

#[derive(Debug, Default)]
struct Link {
    is_open: bool,
    address: String,
    is_written: bool,
    /// Where the address lies among those that are held.
    held: Option<Range<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Seam {
    AtGap,
    InWord,
}

impl Paragraph {
    /// Takes a step. Where that is the edge of a block, it breaks the line.
    #[inline(always)]
    pub(crate) fn take(&mut self, step: Step, string: &str) {
        match step {
            Step::Text => self.text(string),
            Step::Image(length) => self.image(&string[..length], &string[length..]),
            Step::Styles(styles) => {
                self.styles = styles;
                self.lasting = self.lasting.among(self.current());
            }
            Step::Link => {
                self.unlink();
                (self.link.is_open, self.link.is_written) = (true, false);
                string.clone_into(&mut self.link.address);
            }
            Step::Unlink { is_blank } => {
                if is_blank && self.link.is_open {
                    self.start_run(Styles::LINK, None);
                }
                self.unlink();
            }
            Step::Language => {}
            Step::Edge | Step::Rule => self.part('\n'),
            Step::Open(_) | Step::Close { .. } => {
                self.part('\n');
                self.is_preformatted = matches!(step, Step::Open(Block::Code));
            }
        }
    }

    #[inline]
    pub(crate) fn end(&mut self) {
        if !self.held.list.is_empty() {
            self.write(None);
        }
        self.gap = None;
    }

    /// Whether it has some words, and can be ended by [`end_plain`](Self::end_plain).
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.seam.is_none() && fast_path::is_plain(&self.held)
    }

    /// Ends it straight into `out`, as one line.
    pub(crate) fn end_plain(&mut self, out: &mut String) {
        let start = out.len();
        fast_path::write(&self.held, out);
        if cfg!(debug_assertions) {
            self.end();
            assert_eq!(out[start..], mem::take(&mut self.ready));
        }
        self.clear();
        self.gap = None;
    }

    fn current(&self) -> Styles {
        let link = if self.link.is_open { Styles::LINK } else { Styles::NONE };
        let code = if self.is_preformatted { Styles::CODE } else { Styles::NONE };
        self.styles.with(link).with(code)
    }

    fn unlink(&mut self) {
        (self.link.is_open, self.link.held) = (false, None);
        self.lasting = self.lasting.without(Styles::LINK);
    }

    fn text(&mut self, mut text: &str) {
        // Many words go in at once, unless the window might end among them, or their spaces are not single.
        let is_near_end = self.held.bytes() + self.link.address.len() + text.len() > WINDOW / 4;
        let (is_by_word, glance) = (is_near_end || self.is_preformatted, Glance::at(text));
        loop {
            let end = match text.starts_with(' ') {
                true => Some(0),
                false if !is_by_word && !glance.may_have_odd_space() => None,
                false => text.find(|it: char| it.is_whitespace() && (is_by_word || it != ' ')),
            };
            let words = text[..end.unwrap_or(text.len())].trim_ascii_end();
            self.words(words, glance.has_signs());
            let Some(space) = text[words.len()..].chars().next() else { return };
            self.part(space);
            text = &text[words.len() + space.len_utf8()..];
        }
    }

    /// A lone space of another kind, such as one that does not break, stays as it is.
    fn part(&mut self, space: char) {
        let is_break = space == '\n' && self.leaf != Leaf::Heading;
        let is_plain = space.is_control() || matches!(space, '\u{2028}' | '\u{2029}');
        self.gap = Some(match self.gap {
            Some('\n') => '\n',
            _ if is_break => '\n',
            None if !is_plain => space,
            _ => ' ',
        });
    }

    fn words(&mut self, mut words: &str, has_signs: bool) {
        while !words.is_empty() {
            self.start_run(self.current(), None);
            let room = (2 * WINDOW).saturating_sub(self.held_bytes()).max(1);
            if words.len() <= room {
                return self.extend_run(words, has_signs);
            }
            // The character that fills the room goes in whole.
            let last = floor_char_boundary(words, room - 1);
            let part;
            (part, words) =
                words.split_at(last + words[last..].chars().next().map_or(0, char::len_utf8));
            self.extend_run(part, has_signs);
        }
    }

    fn image(&mut self, address: &str, alt: &str) {
        self.start_run(self.current().without(Styles::CODE), Some(address));
        let glance = Glance::at(alt);
        if !glance.may_have_odd_space() && alt.trim_ascii() == alt && !alt.contains("  ") {
            self.extend_run(alt, glance.has_signs());
        } else {
            self.extend_run(
                &alt.split_whitespace().collect::<Vec<_>>().join(" "),
                glance.has_signs(),
            );
        }
    }

    /// The address of the open link does not count, or a long one would leave no room for its text.
    fn held_bytes(&self) -> usize {
        self.held.bytes() - self.link.held.as_ref().map_or(0, Range::len)
    }

    /// Makes the last run one that has these `styles`, after any gap that waits.
    fn start_run(&mut self, styles: Styles, image: Option<&str>) {
        let gap = self.gap.take().filter(|_| !self.held.list.is_empty());
        if let Some(gap) = gap {
            self.held.text.push(gap);
            self.held.has_signs |= gap == '\n';
        }
        if self.held_bytes() >= if gap.is_some() { WINDOW } else { 2 * WINDOW } {
            self.write(Some(if gap.is_some() { Seam::AtGap } else { Seam::InWord }));
        }
        let link = self.held_link();
        let styles = if link.is_some() { styles } else { styles.without(Styles::LINK) };
        let lasting = mem::replace(&mut self.lasting, styles);
        let last = self.held.list.last();
        let joined = last.map_or(Styles::NONE, |last| last.styles.among(styles));
        let joined = match gap {
            // Two elements of a kind that touch are as one, unless they are links.
            None => joined.among(lasting.with(joined.without(Styles::LINK))),
            Some('\n') => joined.among(lasting).without(Styles::CODE),
            Some(_) => joined.among(lasting),
        };
        let goes_on =
            |last: &Run| last.styles == styles && joined == styles && last.image.is_none();
        if image.is_some() || !last.is_some_and(goes_on) {
            let words = self.held.text.len()..self.held.text.len();
            let image = image.map(|address| self.held.add_address(address));
            self.held.list.push(Run { words, styles, joined, link: link.unwrap_or(0..0), image });
        }
    }

    #[inline]
    fn extend_run(&mut self, words: &str, has_signs: bool) {
        self.held.has_signs |= has_signs;
        self.held.text.push_str(words);
        self.text_bytes = self.text_bytes.saturating_add(words.len());
        if let Some(run) = self.held.list.last_mut() {
            run.words.end = self.held.text.len();
        }
    }

    /// Where the address of the open link is held. A link that would be repeated too often ends.
    fn held_link(&mut self) -> Option<Range<usize>> {
        let link = &mut self.link;
        if link.is_open && link.held.is_none() {
            if mem::replace(&mut link.is_written, true) && link.address.len() > SHORT_ADDRESS {
                let repeated = self.repeated_bytes.saturating_add(link.address.len());
                if repeated.saturating_sub(GRACE) / GROWTH > self.text_bytes {
                    link.is_open = false;
                    return None;
                }
                self.repeated_bytes = repeated;
            }
            link.held = Some(self.held.add_address(&link.address));
        }
        link.held.clone()
    }

    /// Writes what is held. Unless that is the end of the paragraph, there is a `seam`.
    fn write(&mut self, seam: Option<Seam>) {
        let before = mem::replace(&mut self.seam, seam);
        let list = &mut self.held.list;
        // What lies beyond a seam in a word is not known, so only a link may touch it.
        for (seam, at) in [(before, 0), (seam, list.len().saturating_sub(1))] {
            if let (Some(Seam::InWord), Some(run)) = (seam, list.get_mut(at)) {
                run.styles = run.styles.among(Styles::LINK);
                list[at..]
                    .iter_mut()
                    .take(2)
                    .for_each(|it| it.joined = it.joined.among(Styles::LINK));
            }
        }
        let setting =
            Setting { leaf: self.leaf, is_first: before.is_none(), is_last: seam.is_none() };
        spans::nest(&self.held.list, &mut self.spans);
        emphasis::draft(&self.held, &mut self.spans, self.leaf, &mut self.draft);
        escapes::write(&self.draft, setting, &mut self.ready);
        self.clear();
    }

    fn clear(&mut self) {
        self.held.clear();
        self.link.held = None;
    }
}
