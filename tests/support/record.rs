//! Runs the tokenizer and records its events in forms that can be compared.

use std::ops::Range;

use tagsift::{Error, Event, Options, OwnedEvent, Summary, TextKind, Tokenizer};

/// A token in a form common to all tokenizers. Adjacent text is merged, references are decoded into
/// the text, and there are no spans.
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Start {
        name: String,
        attributes: Vec<(String, String)>,
        self_closing: bool,
    },
    End(String),
    Text(String),
    Comment(String),
    Doctype {
        name: Option<String>,
        public_id: Option<String>,
        system_id: Option<String>,
        force_quirks: bool,
    },
    Instruction {
        target: String,
        data: String,
    },
}

/// Appends `token`, merging adjacent text and dropping empty text.
pub fn push_token(tokens: &mut Vec<Token>, token: Token) {
    match (tokens.last_mut(), token) {
        (_, Token::Text(text)) if text.is_empty() => {}
        (Some(Token::Text(run)), Token::Text(text)) => run.push_str(&text),
        (_, token) => tokens.push(token),
    }
}

/// An event with all its details. Adjacent text events are merged, because chunking may split a run
/// of text anywhere.
#[derive(Debug, PartialEq)]
pub enum MergedEvent {
    Text(TextKind, String, Range<u64>),
    Other(String),
}

#[derive(Debug)]
pub struct Recording {
    events: Vec<OwnedEvent>,
    pub result: Result<Summary, Error>,
}

/// Splits `page` into chunks, cycling through `chunk_sizes`. A size of 0 produces an empty chunk.
/// If all sizes are 0, a size of 1 is added so that the loop ends.
pub fn chunks<'a>(mut page: &'a [u8], chunk_sizes: &[usize]) -> Vec<&'a [u8]> {
    let mut chunks = Vec::new();
    for &size in
        chunk_sizes.iter().chain(chunk_sizes.iter().all(|&size| size == 0).then_some(&1)).cycle()
    {
        if page.is_empty() {
            break;
        }
        chunks.extend(page.split_off(..size.min(page.len())));
    }
    chunks
}

pub fn record_events(page: impl AsRef<[u8]>, options: &Options) -> Recording {
    record_chunked(page, options, &[usize::MAX])
}

pub fn record_chunked(
    page: impl AsRef<[u8]>,
    options: &Options,
    chunk_sizes: &[usize],
) -> Recording {
    let mut events = Vec::new();
    let mut on_event = |event: Event<'_>| {
        let owned = event.keep();
        if let (Event::StartTag(original), Event::StartTag(copy)) = (event, owned.event()) {
            assert_eq!(original.attributes().len(), copy.attributes().count());
            assert_eq!(original.is_self_closing(), copy.is_self_closing());
            for attribute in copy.attributes().take(8) {
                assert_eq!(original.attribute(attribute.name()), Some(attribute.value()));
            }
            assert!(
                original.attributes().eq(copy.attributes()),
                "{original:?} was kept as {copy:?}"
            );
        }
        events.push(owned);
    };
    let mut tokenizer = Tokenizer::new(options.clone());
    let mut first_error = None;
    for chunk in chunks(page.as_ref(), chunk_sizes) {
        let error = tokenizer.feed(chunk, &mut on_event).err();
        assert!(first_error.is_none() || first_error == error, "an error was not repeated");
        first_error = error;
    }
    let result = tokenizer.finish(&mut on_event);
    assert!(first_error.is_none() || first_error.as_ref() == result.as_ref().err());
    Recording { events, result }
}

pub fn utf8() -> Options {
    Options::new().encoding("utf-8")
}

impl Recording {
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        self.events.iter().map(OwnedEvent::event)
    }

    pub fn text(&self) -> String {
        self.events().filter_map(|event| event.text()).collect()
    }

    pub fn merged_events(&self) -> Vec<MergedEvent> {
        let mut merged_events = Vec::new();
        for event in self.events() {
            match (merged_events.last_mut(), event) {
                (Some(MergedEvent::Text(kind, run, span)), Event::Text(text))
                    if (*kind, span.end) == (text.kind(), text.span().start) =>
                {
                    run.push_str(text.as_str());
                    span.end = text.span().end;
                }
                (_, Event::Text(text)) => merged_events.push(MergedEvent::Text(
                    text.kind(),
                    text.as_str().into(),
                    text.span(),
                )),
                _ => merged_events.push(MergedEvent::Other(format!("{event:?}"))),
            }
        }
        merged_events
    }

    pub fn tokens(&self) -> Vec<Token> {
        let mut tokens = Vec::new();
        for token in self.events().filter_map(to_token) {
            push_token(&mut tokens, token);
        }
        tokens
    }
}

fn to_token(event: Event<'_>) -> Option<Token> {
    Some(match event {
        Event::StartTag(tag) => Token::Start {
            name: tag.name().into(),
            attributes: tag
                .attributes()
                .map(|attribute| (attribute.name().into(), attribute.value().into()))
                .collect(),
            self_closing: tag.is_self_closing(),
        },
        Event::EndTag(tag) => Token::End(tag.name().into()),
        Event::Comment(comment) => Token::Comment(comment.as_str().into()),
        Event::Doctype(doctype) => Token::Doctype {
            name: doctype.name().map(String::from),
            public_id: doctype.public_id().map(String::from),
            system_id: doctype.system_id().map(String::from),
            force_quirks: doctype.force_quirks(),
        },
        Event::Instruction(instruction) => Token::Instruction {
            target: instruction.target().into(),
            data: instruction.data().into(),
        },
        _ => Token::Text(event.text()?.into()),
    })
}
