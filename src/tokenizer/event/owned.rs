//! Events that outlive the callback.

use std::fmt;

use super::{
    AttributeLayout, AttributeTable, Comment, Doctype, EndTag, Event, Instruction, Notice,
    Reference, SourceSlice, StartTag, Text,
};

/// An [`Event`] that owns its strings, so that it can be stored or sent to another thread.
///
/// ```
/// use tagsift::{Options, tokenize};
///
/// let mut kept = Vec::new();
/// tokenize(b"<p>Tea", Options::new(), |event| kept.push(event.keep()))?;
///
/// let reader = std::thread::spawn(move || {
///     kept.iter().filter_map(|owned| owned.event().text()).collect::<String>()
/// });
/// assert_eq!(reader.join().unwrap(), "Tea");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Clone)]
pub struct OwnedEvent {
    /// The event with empty strings and no attributes.
    template: Event<'static>,
    /// The event's strings, in the order in which [`map_strings`] visits them.
    strings: Vec<StoredString>,
    table: AttributeTable,
}

/// A string of an owned event, either copied or shared with the input chunk.
#[derive(Clone)]
enum StoredString {
    Copied(Box<str>),
    #[cfg(feature = "bytes")]
    Shared(bytes::Bytes),
}

impl StoredString {
    fn as_str(&self) -> &str {
        match self {
            Self::Copied(text) => text,
            // Safe Rust has to validate the bytes again. This cannot fail, because they came from a
            // `str`.
            #[cfg(feature = "bytes")]
            Self::Shared(bytes) => simdutf8::basic::from_utf8(bytes).unwrap_or_default(),
        }
    }
}

impl Event<'_> {
    /// Copies the event, so that it can be kept past the callback.
    pub fn keep(&self) -> OwnedEvent {
        self.store(|text| StoredString::Copied(text.into()))
    }

    /// Like [`keep`](Self::keep), but strings that lie in `chunk` share its memory instead of being
    /// copied.
    ///
    /// The whole chunk then stays allocated as long as the event does.
    ///
    /// ```
    /// use bytes::Bytes;
    /// use tagsift::{Options, Tokenizer};
    ///
    /// let chunk = Bytes::from_static(b"<p>Tea</p>");
    /// let mut kept = Vec::new();
    /// Tokenizer::new(Options::new()).feed(&chunk, |event| kept.push(event.keep_in(&chunk)))?;
    /// assert_eq!(kept[1].event().text().unwrap().as_ptr(), chunk[3..].as_ptr());
    /// # Ok::<(), tagsift::Error>(())
    /// ```
    #[cfg(feature = "bytes")]
    pub fn keep_in(&self, chunk: &bytes::Bytes) -> OwnedEvent {
        self.store(|text| {
            let (outer, inner) = (chunk.as_ptr_range(), text.as_bytes().as_ptr_range());
            if outer.start <= inner.start && inner.end <= outer.end {
                StoredString::Shared(chunk.slice_ref(text.as_bytes()))
            } else {
                StoredString::Copied(text.into())
            }
        })
    }

    fn store(&self, store: impl Fn(&str) -> StoredString) -> OwnedEvent {
        let mut strings = Vec::new();
        let event = match *self {
            Self::StartTag(tag) => Event::StartTag(StartTag { window: tag.source(), ..tag }),
            event => event,
        };
        let template = map_strings(event, AttributeTable::EMPTY, |text| {
            strings.push(store(text));
            ""
        });
        let mut table = AttributeTable::default();
        if let Self::StartTag(tag) = self {
            table.self_closing = tag.is_self_closing();
            for [name, value] in
                tag.attributes().map(|attribute| attribute.ranges_in_tag(tag.start))
            {
                table.push(tag.source().raw, name, value);
            }
        }
        OwnedEvent { template, strings, table }
    }
}

impl OwnedEvent {
    /// Borrows the stored event.
    pub fn event(&self) -> Event<'_> {
        let mut strings = self.strings.iter();
        map_strings(self.template, &self.table, |_| strings.next().map_or("", StoredString::as_str))
    }
}

impl From<Event<'_>> for OwnedEvent {
    fn from(event: Event<'_>) -> Self {
        event.keep()
    }
}

impl PartialEq for OwnedEvent {
    fn eq(&self, other: &Self) -> bool {
        self.event() == other.event()
    }
}

impl Eq for OwnedEvent {}

impl fmt::Debug for OwnedEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.event().fmt(f)
    }
}

/// Rebuilds `event` with `table` as its attributes and each string passed through `map`.
fn map_strings<'a, 'b>(
    event: Event<'a>,
    table: &'b AttributeTable,
    mut map: impl FnMut(&'a str) -> &'b str,
) -> Event<'b> {
    let mut source = |SourceSlice { raw, start }| SourceSlice { raw: map(raw), start };
    match event {
        Event::StartTag(tag) => Event::StartTag(StartTag {
            window: source(tag.window),
            start: 0,
            end: tag.end - tag.start,
            name: map(tag.name),
            layout: AttributeLayout::Table(table),
            info: tag.info,
        }),
        Event::EndTag(tag) => Event::EndTag(EndTag {
            source: source(tag.source),
            name: map(tag.name),
            info: tag.info,
        }),
        Event::Text(text) => {
            Event::Text(Text::new(map(text.text), text.start, text.kind(), text.raw_form()))
        }
        Event::Reference(reference) => Event::Reference(Reference {
            source: source(reference.source),
            text: map(reference.text),
        }),
        Event::Comment(comment) => {
            Event::Comment(Comment { source: source(comment.source), text: map(comment.text) })
        }
        Event::Doctype(doctype) => Event::Doctype(Doctype {
            source: source(doctype.source),
            name: doctype.name.map(&mut map),
            public_id: doctype.public_id.map(&mut map),
            system_id: doctype.system_id.map(&mut map),
            force_quirks: doctype.force_quirks,
        }),
        Event::Instruction(instruction) => Event::Instruction(Instruction {
            source: source(instruction.source),
            target: map(instruction.target),
            data: map(instruction.data),
        }),
        Event::Encoding(encoding) => Event::Encoding(encoding),
        Event::Notice(Notice { detail, label }) => {
            Event::Notice(Notice { detail, label: map(label) })
        }
    }
}
