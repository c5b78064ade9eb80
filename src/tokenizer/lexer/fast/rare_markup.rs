//! What lies whole in a window but is too rare for the walk's own loop: comments, and tags with
//! capitals or at the very end.

use std::ops::Range;

use crate::{
    html::{element::Element, syntax},
    tokenizer::{
        error::Halt,
        event::{EndTag, Event, Layout, Lowered, Slice, StartTag, TagFacts, TextKind},
        lexer::{
            emit::Emitter,
            sink::EventSink,
            states::{comment, token::Token},
            tracker::{self, Tracker},
        },
        simd::{Bitmap, IndexCursor, StructuralIndex},
    },
    util::swar,
};

/// A repeated name is looked for among all those before it, so a tag that may have more attributes
/// than this is left to the plain path, which hashes them.
pub(super) const MOST_ATTRIBUTES: usize = 256;

/// An attribute takes two bytes and two stops, or more.
#[inline]
pub(super) fn has_too_many_attributes(stops: &Bitmap, tag: Range<usize>) -> bool {
    tag.end - tag.start > 2 * MOST_ATTRIBUTES && stops.count(tag) > 2 * MOST_ATTRIBUTES
}

/// Reads the markup at `mark`, and gives the cursor after it. Gives `None`, with nothing changed,
/// if there is none or it is for the plain path.
#[cold]
pub(super) fn read(
    window: Slice<'_>,
    map: &StructuralIndex,
    mark: usize,
    tracker: &mut Tracker,
    sink: &mut dyn EventSink,
) -> Result<Option<IndexCursor>, Halt> {
    if tracker.context.content.kind != TextKind::Data {
        return Ok(None);
    }
    let (bytes, [start, _]) = (window.raw.as_bytes(), map.structural_pair(mark));
    if let Some(body) = bytes[start..].strip_prefix(b"<!--") {
        let mut state = comment::State::Start;
        let Some(length) = state.find_end(body) else { return Ok(None) };
        let (token, end) =
            (Token::Comment { trailer: state.trailer() + 1 }, start + "<!--".len() + length);
        Emitter { tracker, sink }.token(token, window.slice(start..end))?;
        return Ok(Some(IndexCursor { at: end, structural: map.first_structural_from(end, mark) }));
    }
    let Some(last_mark) = closing_mark(bytes, map, mark) else { return Ok(None) };
    let end = map.structural_pair(last_mark)[0] + 1;
    let is_taken = tag(window, start..end, &map.boundaries, tracker, sink)?;
    Ok(is_taken.then_some(IndexCursor { at: end, structural: last_mark + 1 }))
}

/// The mark of the `>` for a `<` at `mark`, if only capitals are marked between them.
fn closing_mark(bytes: &[u8], map: &StructuralIndex, mut mark: usize) -> Option<usize> {
    if *bytes.get(map.structural_pair(mark)[0])? != b'<' {
        return None;
    }
    loop {
        let [_, next] = map.structural_pair(mark);
        mark += 1;
        match bytes.get(..=next)? {
            [.., b'>'] => return Some(mark),
            [.., b'<', b'/', b'A'..=b'Z'] => {}
            // After a quote or any other slash, a capital is odd as well.
            [.., before, b'?'..=b'Z'] if !matches!(before, b'"' | b'\'' | b'/') => {}
            _ => return None,
        }
    }
}

/// Reads what has the usual shape of a tag, and says whether it was taken.
fn tag(
    window: Slice<'_>,
    Range { start, end }: Range<usize>,
    stops: &Bitmap,
    Tracker { context, scratch, .. }: &mut Tracker,
    sink: &mut dyn EventSink,
) -> Result<bool, Halt> {
    let source = window.slice(start..end);
    let (bytes, is_end_tag) = (source.raw.as_bytes(), source.raw.starts_with("</"));
    let name_start = if is_end_tag { "</".len() } else { "<".len() };
    if !bytes[name_start].is_ascii_alphabetic() {
        return Ok(false);
    }
    let name_end = name_start + 1 + stops.distance_to_next(start + name_start + 1);
    if has_too_many_attributes(stops, start..end) {
        return Ok(false);
    }

    let mut short = [0; 512];
    let lowered =
        Lowered { stops, tag: tracker::lower_case(source.raw, &mut short, scratch), start };
    let name = &lowered.tag[name_start..name_end];
    let element = Element::from_name_and_key(
        name,
        swar::pack_prefix(&lowered.tag.as_bytes()[name_start..], name.len()),
    );
    let name = syntax::borrowed_if_same(name, &source.raw[name_start..name_end]);
    if is_end_tag {
        let facts = context.end_tag(name, element);
        return context.emit(Event::EndTag(EndTag { source, name, facts }), sink).map(|()| true);
    }
    let (layout, facts) =
        (Layout::Lowered(&lowered), TagFacts::of(element).in_dialect(context.dialect));
    let tag = |facts| StartTag { window, start, end, name, layout, facts };
    let Some(facts) = context.mapped_start_tag(&tag(facts)) else { return Ok(false) };
    context.emit(Event::StartTag(tag(facts)), sink).map(|()| true)
}
