//! The second stage: walks the SIMD index through text, references and well-formed tags.
//!
//! This is a shortcut, not a second tokenizer. It only takes what lies whole in the window and has
//! the usual shape. At anything else it stops, with nothing changed, and the plain path reads that
//! token.

use super::{attributes::FEW, cursor::Cursor, tracker::Tracker};
use crate::{
    element::Element,
    error::Halt,
    event::{EndTag, Event, Pair, Place, Reference, Spelling, StartTag, Table, Text, TextKind},
    scan::unlikely,
};

/// A walk through one window, in the data state.
pub(crate) struct Walk<'a, 'w> {
    pub(super) cursor: Cursor<'a, 'w>,
    pub(super) tracker: &'w mut Tracker,
    pub(super) pairs: &'w mut [Pair<'a>; FEW],
}

impl Walk<'_, '_> {
    /// Passes events to `emit` for as long as it can. Gives how many bytes of the window are left.
    ///
    /// It is one loop with a call for each kind of event, so that a small callback can be inlined at
    /// each and lose the arms that do not apply.
    #[inline(always)]
    pub(super) fn run(
        self,
        mut emit: impl FnMut(Event<'_>) -> Result<(), Halt>,
    ) -> Result<usize, Halt> {
        let Self { mut cursor, tracker, pairs } = self;
        loop {
            let mut before = cursor;
            if !cursor.eat("<") {
                if cursor.rest.starts_with('&') {
                    let mut buffer = [0; 4];
                    let Some(text) = cursor.reference(tracker.dialect, &mut buffer) else {
                        return Ok(before.rest.len());
                    };
                    tracker.context.text(text);
                    emit(Event::Reference(Reference { source: cursor.since(before), text }))?;
                    continue;
                }
                let mut spelling = Spelling::Verbatim;
                if cursor.eat("\r") {
                    unlikely();
                    spelling = Spelling::AfterCr;
                    if !cursor.rest.starts_with('\n') {
                        return Ok(before.rest.len());
                    }
                }
                let Some(text) = cursor.text() else { return Ok(before.rest.len()) };
                tracker.context.text(text);
                emit(Event::Text(Text {
                    text,
                    start: before.offset(),
                    kind: TextKind::Data,
                    spelling,
                }))?;
                before = cursor;
                if !cursor.eat("<") {
                    continue;
                }
            }
            let declined = Ok(before.rest.len());
            if cursor.eat("/") {
                let Some((name, key)) = cursor.end_tag() else { return declined };
                let (element, place) = match tracker.context.ordinary_end_tag(key) {
                    Some(element) => (element, Place::HTML),
                    None => tracker.notable_end_tag(name, key),
                };
                emit(Event::EndTag(EndTag { source: cursor.since(before), name, place, element }))?;
                continue;
            }
            let Some((name, key)) = cursor.tag_name() else { return declined };
            let Some(shape) = cursor.attributes(pairs) else { return declined };
            let element = Element::with_key(name, key);
            let (source, dialect) = (cursor.since(before), tracker.dialect);
            // Built twice, since a tag that is handed to a function has to be put in memory first.
            let tag = || StartTag {
                source,
                name,
                pairs: &pairs[..shape.count],
                table: Table::EMPTY,
                place: Place::HTML,
                element,
                dialect,
                self_closing: shape.self_closing,
            };
            if !shape.needs_table && tracker.context.ordinary_start_tag(element) {
                emit(Event::StartTag(tag()))?;
                continue;
            }
            let Some(tag) = tracker.notable_start_tag(tag(), shape.needs_table) else {
                return declined;
            };
            emit(Event::StartTag(tag))?;
            if tracker.content.kind != TextKind::Data {
                return Ok(cursor.rest.len());
            }
        }
    }
}
