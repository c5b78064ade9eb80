//! The fast path's main loop, called a *walk*.
//!
//! It steps through the *structural* bytes that the SIMD index lists, which are mainly `<`, `>`,
//! `&`, CR and NUL. It produces text, character references and *regular* tags, which have no
//! structural byte between their `<` and `>`. A tag is *simple* if it only opens or closes its own
//! element, and that case is inlined too.
//!
//! The loop is inlined into each sink. No field of an event is computed in a way that can panic, so
//! the compiler removes the fields that the sink does not read.

use std::ops::Range;

use super::rare_markup;
use crate::{
    html::{
        element::Element,
        reference::{self, MAX_NAME_SCAN},
    },
    tokenizer::{
        error::Halt,
        event::{
            AttributeLayout, EndTag, Event, RawForm, Reference, SourceSlice, StartTag, TagInfo,
            Text, TextKind,
        },
        lexer::{
            sink::EventSink,
            tag_processor::{ParseContext, TagProcessor},
        },
        simd::{IndexCursor, StructuralIndex},
    },
    util::{strings::substring, swar, unlikely},
};

/// With this many bytes available, the end of the window cannot change how a named reference is
/// parsed.
pub(super) const REFERENCE_LOOKAHEAD: usize = MAX_NAME_SCAN + 2;
/// The end of a tag's name is found in the index's bitmap of name and value boundaries. One 8-byte
/// load from any bit position covers a name shorter than this.
const NAME_LENGTH_LIMIT: usize = 56;

/// A sink that has the fast path's loop compiled into it.
pub(crate) trait FastPathSink: EventSink {
    /// Consumes all events of `walk`, and returns the cursor at which the walk stopped.
    ///
    /// Most sinks implement this by calling [`Walk::run`].
    fn walk(&mut self, walk: Walk<'_>) -> Result<IndexCursor, Halt>;
}

/// The state of the fast path's loop over one window. The lexer must be in the data state.
pub(crate) struct Walk<'a> {
    pub(super) window: SourceSlice<'a>,
    pub(super) index: &'a StructuralIndex,
    pub(super) processor: &'a mut TagProcessor,
    pub(super) cursor: IndexCursor,
}

impl<'a> Walk<'a> {
    /// Sends events to `sink` until the fast path cannot continue, and returns the cursor at that
    /// point.
    #[inline(always)]
    pub(crate) fn run(mut self, sink: &mut impl EventSink) -> Result<IndexCursor, Halt> {
        let (mut walk, mut buffer) = (self.reborrow(), [0; 4]);
        loop {
            while let Some(result) = walk.emit_next(
                &mut buffer,
                #[inline(always)]
                |context, event| context.emit(event, sink),
            ) {
                result?;
            }
            if !walk.read_rare_markup(sink)? {
                return Ok(walk.cursor);
            }
        }
    }

    /// Copies the walk into a local value, whose cursor moves independently of this one. An
    /// argument this large stays in memory, but the compiler can keep a local copy in registers.
    #[inline(always)]
    pub(in crate::tokenizer::lexer) fn reborrow(&mut self) -> Walk<'_> {
        let Self {
            window: SourceSlice { raw, start },
            index,
            cursor: IndexCursor { at, structural },
            ..
        } = *self;
        Walk {
            window: SourceSlice { raw, start },
            index,
            processor: self.processor,
            cursor: IndexCursor { at, structural },
        }
    }

    #[inline(always)]
    pub(in crate::tokenizer::lexer) fn cursor(&self) -> IndexCursor {
        self.cursor
    }

    /// Returns the next event, or `None` if this loop cannot read it: at an unusual token, at raw
    /// text, or near the end of the window. The text of a reference may be stored in `buffer`.
    #[inline(always)]
    pub(in crate::tokenizer::lexer) fn next<'b>(
        &mut self,
        buffer: &'b mut [u8; 4],
    ) -> Option<Event<'b>>
    where
        'a: 'b,
    {
        self.emit_next(buffer, |_, event| event)
    }

    /// Calls `emit` with the next event. Each kind of event has its own call site, so an inlined
    /// `emit` does not have to test the kind again.
    #[inline(always)]
    fn emit_next<'b, R>(
        &mut self,
        buffer: &'b mut [u8; 4],
        emit: impl FnOnce(&mut ParseContext, Event<'b>) -> R,
    ) -> Option<R>
    where
        'a: 'b,
    {
        let IndexCursor { at, structural } = self.cursor;
        let [start, next] = self.index.structural_pair(structural);
        if start > at {
            self.cursor.at = start;
            let event = self.text(at..start, at, RawForm::Verbatim);
            return Some(emit(&mut self.processor.context, event));
        }
        if start < at {
            return None;
        }
        let bytes = self.window.raw.as_bytes();
        let head: &[u8; 10] = bytes.get(start..start + 10)?.first_chunk()?;
        if head[0] != b'<' {
            let event = self.special_byte(next, buffer)?;
            return Some(emit(&mut self.processor.context, event));
        }
        if *bytes.get(next)? != b'>' {
            return None;
        }
        if head[1] == b'/' {
            let tag = self.end_tag(start..next + 1, head.last_chunk()?)?;
            return Some(emit(&mut self.processor.context, Event::EndTag(tag)));
        }
        let tag = self.start_tag(start..next + 1, head[1..].first_chunk()?)?;
        Some(emit(&mut self.processor.context, Event::StartTag(tag)))
    }

    /// Reads the markup at which [`next`](Self::next) stopped. Returns whether the walk can
    /// continue.
    #[inline(always)]
    pub(in crate::tokenizer::lexer) fn read_rare_markup(
        &mut self,
        sink: &mut dyn EventSink,
    ) -> Result<bool, Halt> {
        let window = SourceSlice { raw: self.window.raw, start: self.window.start };
        let after =
            rare_markup::read(window, self.index, self.cursor.structural, self.processor, sink)?;
        self.cursor = after.unwrap_or(self.cursor);
        Ok(after.is_some() && self.processor.context.text_state.kind == TextKind::Data)
    }

    /// Returns the event for the text at `range`. Its source starts at `start`, which is earlier if
    /// a CR was dropped.
    #[inline(always)]
    fn text(&mut self, range: Range<usize>, start: usize, raw_form: RawForm) -> Event<'a> {
        let (window, start) = (self.window.raw, self.window.start + start as u64);
        if self.processor.context.open_elements.needs_text() {
            self.processor.context.open_elements.text(substring(window, range.clone()), start);
        }
        let text = Text::new(substring(window, range.clone()), start, TextKind::Data, raw_form);
        Event::Text(text.with_known_blank(self.index.is_blank(range)))
    }

    /// Reads the end tag at `tag`. `head` is the eight bytes from the start of its name.
    #[inline(always)]
    fn end_tag(&mut self, tag: Range<usize>, head: &[u8; 8]) -> Option<EndTag<'a>> {
        let (window, context) = (self.window, &mut self.processor.context);
        let name = tag.start + "</".len()..tag.end - ">".len();
        let key = swar::pack_masked(*head, name.end.wrapping_sub(name.start).min(8));
        // If the name equals that of the current element, it needs no other validation.
        let info = match context.open_elements.simple_end_tag(key) {
            Some(info) => info,
            None => {
                unlikely();
                let end = name.start + 1 + self.index.boundaries.distance_to_next(name.start + 1);
                if !head[0].is_ascii_alphabetic() || end != name.end {
                    return None;
                }
                let name = substring(window.raw, name.clone());
                let offset = window.start + tag.start as u64;
                context.end_tag(name, Element::from_name_and_key(name, key), offset)
            }
        };
        self.cursor = IndexCursor { at: tag.end, structural: self.cursor.structural + 2 };
        Some(EndTag { source: window.slice(tag), name: substring(window.raw, name), info })
    }

    /// Reads the start tag at `tag`. `head` is the eight bytes from the start of its name.
    #[inline(always)]
    fn start_tag(&mut self, tag: Range<usize>, head: &[u8; 8]) -> Option<StartTag<'a>> {
        let (window, boundaries, context) =
            (self.window, &self.index.boundaries, &mut self.processor.context);
        let after_first =
            boundaries.bits_from(tag.start + "<a".len()) | 1 << (NAME_LENGTH_LIMIT - 1);
        let length = 1 + after_first.trailing_zeros() as usize;
        let (name, key) = (tag.start + 1..tag.start + 1 + length, swar::pack_masked(*head, length));
        if rare_markup::has_too_many_attributes(boundaries, tag.clone()) {
            return None;
        }
        let with_info = |info: TagInfo| StartTag {
            window,
            start: tag.start,
            end: tag.end,
            name: substring(window.raw, name.clone()),
            layout: AttributeLayout::Indexed(boundaries),
            info,
        };
        let simple = Element::from_short_key(key)
            .and_then(|element| context.open_elements.simple_start_tag(element));
        let mut structurals = 2;
        let info = match simple {
            Some(info) => info.with_dialect(context.dialect),
            None => {
                unlikely();
                if !head[0].is_ascii_alphabetic() || length == NAME_LENGTH_LIMIT {
                    return None;
                }
                let element = Element::from_name_and_key(substring(window.raw, name.clone()), key);
                let info = context.fast_start_tag(&with_info(
                    TagInfo::unprocessed(element).with_dialect(context.dialect),
                ))?;
                // If raw text follows, do not advance the structural index past the `>`. The test
                // `start < at` in `emit_next` then stops the walk, so the loop needs no extra test.
                if context.text_state.kind != TextKind::Data {
                    structurals = 1;
                }
                info
            }
        };
        self.cursor = IndexCursor { at: tag.end, structural: self.cursor.structural + structurals };
        Some(with_info(info))
    }

    /// Reads the character reference or the text that starts at a `&`, a CR or a NUL. Text ends at
    /// `next`, the position of the next structural byte.
    #[inline(always)]
    fn special_byte<'b>(&mut self, next: usize, buffer: &'b mut [u8; 4]) -> Option<Event<'b>>
    where
        'a: 'b,
    {
        let (IndexCursor { at, structural }, context) = (self.cursor, &mut self.processor.context);
        let rest = self.window.raw.as_bytes().get(at..)?;
        if rest.starts_with(b"&")
            && let Some((length, text)) =
                reference::parse(rest.get(..REFERENCE_LOOKAHEAD)?, context.dialect, false, buffer)
        {
            // A numeric reference may continue past the bytes that were examined.
            if length == REFERENCE_LOOKAHEAD {
                return None;
            }
            let source = self.window.slice(at..at + length);
            self.cursor = IndexCursor { at: at + length, structural: structural + 1 };
            context.text(text, source.start);
            return Some(Event::Reference(Reference { source, text }));
        }
        let (start, raw_form) = match rest {
            [b'\r', b'\n', ..] => (at + 1, RawForm::AfterCr),
            [b'\r', ..] => return None,
            _ => (at, RawForm::Verbatim),
        };
        self.cursor = IndexCursor { at: next, structural: structural + 1 };
        Some(self.text(start..next, at, raw_form))
    }
}
