//! Reads any tag of the usual shape from the map, when it is not an ordinary one.

use std::ops::Range;

use super::walk::Position;
use crate::{
    element::Element,
    error::Halt,
    event::{EndTag, Event, Layout, Lowered, Place, Slice, StartTag},
    lex::tracker::{self, Tracker},
    scan::{Bitmap, Map},
    syntax, word,
};

/// A repeated name is looked for among all those before it, so a tag that may have more attributes
/// than this is left to the plain path, which hashes them.
pub(super) const MOST_ATTRIBUTES: usize = 256;

/// An attribute takes two bytes and two stops, or more.
#[inline(always)]
pub(super) fn has_too_many_attributes(stops: &Bitmap, tag: Range<usize>) -> bool {
    tag.end - tag.start > 2 * MOST_ATTRIBUTES && stops.count(tag) > 2 * MOST_ATTRIBUTES
}

/// Reads the tag at `mark`, and gives the position after it. Gives `None`, with
/// nothing changed, if there is none or it is for the plain path.
pub(super) fn read(
    raw: &str,
    offset: u64,
    map: &Map,
    mark: usize,
    tracker: &mut Tracker,
    emit: &mut dyn FnMut(Event<'_>) -> Result<(), Halt>,
) -> Result<Option<Position>, Halt> {
    let window = Slice { raw, start: offset };
    let Some(last_mark) = closing_mark(window.raw.as_bytes(), map, mark) else { return Ok(None) };
    let (start, end) = (map.marks(mark)[0], map.marks(last_mark)[0] + 1);
    let (source, stops) = (window.slice(start..end), &map.stops);
    let is_end_tag = source.raw.starts_with("</");
    let name_start = if is_end_tag { "</".len() } else { "<".len() };
    if !source.raw.as_bytes()[name_start].is_ascii_alphabetic() {
        return Ok(None);
    }
    let name_end = name_start + 1 + stops.distance(start + name_start + 1);
    if source.raw.as_bytes()[name_end] == b'=' || has_too_many_attributes(stops, start..end) {
        return Ok(None);
    }

    let may_pass_limit = tracker.may_pass_limit();
    let Tracker { context, content, scratch, dialect, seeks_meta, .. } = tracker;
    let has_capitals = last_mark > mark + 1;
    let tag = if has_capitals { tracker::lower_case(source.raw, scratch) } else { source.raw };
    let name = &tag[name_start..name_end];
    let key = word::first_in(&tag.as_bytes()[name_start..], name.len());
    let element = Element::with_key(name, key);
    let name = if has_capitals {
        syntax::borrowed_if_same(name, &source.raw[name_start..name_end])
    } else {
        name
    };
    if is_end_tag {
        let place = context
            .ordinary_end_tag(key)
            .map_or_else(|| context.end_tag(name, element), Place::html);
        emit(Event::EndTag(EndTag { source, name, place }))?;
    } else {
        let lowered = Lowered { stops, tag, start };
        let layout = if has_capitals { Layout::Lowered(&lowered) } else { Layout::Mapped(stops) };
        let tag = |place: Place| StartTag {
            window,
            start,
            end,
            name,
            layout,
            place: place.in_dialect(*dialect),
        };
        let mut place = Place::html(element);
        if !context.ordinary_start_tag(element) {
            if may_pass_limit || *seeks_meta && element == Element::META {
                return Ok(None);
            }
            place = context.start_tag(&tag(place), content);
        }
        emit(Event::StartTag(tag(place)))?;
    }
    Ok(Some(Position { at: end, mark: last_mark + 1 }))
}

/// The mark of the `>` for the `<` at `mark`, if only capitals are marked between them.
fn closing_mark(bytes: &[u8], map: &Map, mut mark: usize) -> Option<usize> {
    if *bytes.get(map.marks(mark)[0])? != b'<' {
        return None;
    }
    loop {
        let [_, next] = map.marks(mark);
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
