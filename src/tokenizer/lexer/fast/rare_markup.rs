//! Reads markup that the fast path supports but that is too rare for its main loop: comments, tags
//! with upper-case letters, and tags at the very end of a window.

use std::ops::Range;

use crate::{
    html::{element::Element, syntax},
    tokenizer::{
        error::Halt,
        event::{
            AttributeLayout, EndTag, Event, Lowercased, SourceSlice, StartTag, TagInfo, TextKind,
        },
        lexer::{
            emit::Emitter,
            sink::EventSink,
            states::{comment, token::Token},
            tag_processor::{self, TagProcessor},
        },
        simd::{Bitmap, IndexCursor, StructuralIndex},
    },
    util::swar,
};

/// The fast path finds duplicate attributes by a linear search. A tag that may have more attributes
/// than this is left to the general path, which uses a hash set.
pub(super) const MAX_ATTRIBUTES: usize = 256;

/// Whether `tag` may have more than [`MAX_ATTRIBUTES`]. Each attribute takes at least two bytes and
/// two boundaries.
#[inline]
pub(super) fn has_too_many_attributes(boundaries: &Bitmap, tag: Range<usize>) -> bool {
    tag.end - tag.start > 2 * MAX_ATTRIBUTES && boundaries.count(tag) > 2 * MAX_ATTRIBUTES
}

/// Reads the markup that starts at structural byte number `structural`, and returns the cursor
/// after it. Returns `None`, without changing any state, if there is no markup or the general path
/// must read it.
#[cold]
pub(super) fn read(
    window: SourceSlice<'_>,
    index: &StructuralIndex,
    structural: usize,
    processor: &mut TagProcessor,
    sink: &mut dyn EventSink,
) -> Result<Option<IndexCursor>, Halt> {
    if processor.context.text_state.kind != TextKind::Data {
        return Ok(None);
    }
    let (bytes, [start, _]) = (window.raw.as_bytes(), index.structural_pair(structural));
    if let Some(body) = bytes[start..].strip_prefix(b"<!--") {
        let mut state = comment::State::Start;
        let Some(length) = state.find_end(body) else { return Ok(None) };
        let (token, end) = (
            Token::Comment { closing_length: state.closing_length() + 1 },
            start + "<!--".len() + length,
        );
        Emitter { processor, sink }.token(token, window.slice(start..end))?;
        return Ok(Some(IndexCursor {
            at: end,
            structural: index.first_structural_from(end, structural),
        }));
    }
    let Some(last_structural) = closing_structural(bytes, index, structural) else {
        return Ok(None);
    };
    let end = index.structural_pair(last_structural)[0] + 1;
    let is_handled = tag(window, start..end, &index.boundaries, processor, sink)?;
    Ok(is_handled.then_some(IndexCursor { at: end, structural: last_structural + 1 }))
}

/// Returns the index of the `>` that closes the `<` at `structural`, provided that the only
/// structural bytes between them are upper-case letters.
fn closing_structural(
    bytes: &[u8],
    index: &StructuralIndex,
    mut structural: usize,
) -> Option<usize> {
    if *bytes.get(index.structural_pair(structural)[0])? != b'<' {
        return None;
    }
    loop {
        let [_, next] = index.structural_pair(structural);
        structural += 1;
        match bytes.get(..=next)? {
            [.., b'>'] => return Some(structural),
            [.., b'<', b'/', b'A'..=b'Z'] => {}
            // An upper-case letter is acceptable, except directly after a quote or a `/`. There the
            // syntax would be irregular in lower case too.
            [.., before, b'?'..=b'Z'] if !matches!(before, b'"' | b'\'' | b'/') => {}
            _ => return None,
        }
    }
}

/// Reads a tag that has regular syntax. Returns `false` if the general path must read it instead.
fn tag(
    window: SourceSlice<'_>,
    Range { start, end }: Range<usize>,
    boundaries: &Bitmap,
    TagProcessor { context, scratch, .. }: &mut TagProcessor,
    sink: &mut dyn EventSink,
) -> Result<bool, Halt> {
    let source = window.slice(start..end);
    let (bytes, is_end_tag) = (source.raw.as_bytes(), source.raw.starts_with("</"));
    let name_start = if is_end_tag { "</".len() } else { "<".len() };
    if !bytes[name_start].is_ascii_alphabetic() {
        return Ok(false);
    }
    let name_end = name_start + 1 + boundaries.distance_to_next(start + name_start + 1);
    if has_too_many_attributes(boundaries, start..end) {
        return Ok(false);
    }

    let mut short = [0; 512];
    let lowered = Lowercased {
        boundaries,
        tag: tag_processor::lower_case(source.raw, &mut short, scratch),
        start,
    };
    let name = &lowered.tag[name_start..name_end];
    let element = Element::from_name_and_key(
        name,
        swar::pack_prefix(&lowered.tag.as_bytes()[name_start..], name.len()),
    );
    let name = syntax::borrowed_if_same(name, &source.raw[name_start..name_end]);
    if is_end_tag {
        let info = context.end_tag(name, element, source.start);
        return context.emit(Event::EndTag(EndTag { source, name, info }), sink).map(|()| true);
    }
    let (layout, info) = (
        AttributeLayout::Lowercased(&lowered),
        TagInfo::unprocessed(element).with_dialect(context.dialect),
    );
    let tag = |info| StartTag { window, start, end, name, layout, info };
    let Some(info) = context.fast_start_tag(&tag(info)) else { return Ok(false) };
    context.emit(Event::StartTag(tag(info)), sink).map(|()| true)
}
