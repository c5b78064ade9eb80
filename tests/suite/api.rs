//! API guarantees other than the tokens: borrowing, stopping early, owned events and `io::Read`.

use std::{
    borrow::Cow,
    io::{self, Read},
    ops::ControlFlow,
    panic::{RefUnwindSafe, UnwindSafe},
    thread,
};

use bytes::{Buf, Bytes};
use tagsift::{
    Error, Event, Flow, LinkExtractor, Options, OwnedEvent, Printer, TextExtractor, Tokenizer,
    Transcoder, tokenize, tokenize_reader,
};

use crate::{
    encodings::with_http_charset,
    support::record::{record_events, utf8},
};

fn points_into(text: &str, chunk: &[u8]) -> bool {
    chunk.as_ptr_range().contains(&text.as_ptr())
}

/// Feeds each chunk and returns the strings of all events, separated by `|`. A string is prefixed
/// with `*` if it was copied instead of borrowed from the current chunk.
fn strings_marking_copies(options: Options, chunks: &[&str]) -> String {
    let (mut tokenizer, mut strings) = (Tokenizer::new(options), Vec::new());
    for chunk in chunks.iter().map(|chunk| chunk.as_bytes()) {
        let mut add = |text: &str| {
            strings.push(format!("{}{text}", if points_into(text, chunk) { "" } else { "*" }))
        };
        let on_event = |event: Event<'_>| match event {
            Event::StartTag(tag) => {
                add(tag.name());
                for attribute in tag.attributes() {
                    add(attribute.name());
                    add(&attribute.value());
                }
            }
            Event::EndTag(tag) => add(tag.name()),
            Event::Text(text) => add(text.as_str()),
            Event::Comment(comment) => add(comment.as_str()),
            _ => {}
        };
        tokenizer.feed(chunk, on_event).unwrap();
    }
    strings.join("|")
}

#[test]
fn strings_borrow_from_the_chunk_even_after_a_split_token() {
    let chunks = [
        "<p id=a>é<a href=\"/cu",
        "t\">then<b class=\"c\">é\r\nx</b><!--note--><script>s</scr",
        "ipt>end",
    ];
    assert_eq!(
        strings_marking_copies(with_http_charset("utf-8"), &chunks),
        "p|id|a|é|*a|*href|*/cut|then|b|class|c|é|\nx|b|note|script|s|*script|end"
    );
}

#[test]
fn only_rewritten_strings_are_copied() {
    let chunk = "<A b=\"c\" D=\"&lt;\" e=\"x&y\"><a b=\"c\" D=\"e\"><!--\r-->";
    assert_eq!(strings_marking_copies(utf8(), &[chunk]), "*a|b|c|*d|*<|e|x&y|a|b|c|*d|e|*\n");
}

#[test]
fn a_page_that_declares_utf8_itself_is_borrowed_too() {
    let chunk = "<title>é</title><meta charset=utf-8><p>é";
    assert_eq!(
        strings_marking_copies(Options::new(), &[chunk]),
        "title|é|title|meta|charset|utf-8|p|é"
    );
}

#[test]
fn a_long_value_is_borrowed() {
    let page = format!("<img src='{}'>", "x".repeat(100_000));
    let mut is_borrowed = false;
    let on_event = |event: Event<'_>| {
        if let Event::StartTag(tag) = event {
            is_borrowed = matches!(tag.attribute("src"), Some(Cow::Borrowed(value)) if points_into(value, page.as_bytes()));
        }
    };
    tokenize(page.as_bytes(), utf8(), on_event).unwrap();
    assert!(is_borrowed);
}

#[test]
fn break_stops_tokenizing_at_any_event() {
    let page = b"<!DOCTYPE a><p>\xE9&lt;<meta charset=no><meta charset=koi8-r><!--c--><script>x</script>&am";
    for last in 1..=record_events(page, &Options::new()).events().count() {
        let mut seen = 0;
        let mut on_event = |_: Event<'_>| {
            seen += 1;
            if seen == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut tokenizer = Tokenizer::default();
        let flow = tokenizer.feed(page, &mut on_event).unwrap();
        assert_eq!(tokenizer.feed(b"", &mut on_event), Ok(flow));
        assert!(flow == Flow::Continue || tokenizer.feed(b"<p>", &mut on_event) == Ok(Flow::Break));
        assert!(tokenizer.finish(&mut on_event).unwrap().was_stopped());
        assert_eq!(seen, last);
    }
}

#[test]
fn a_kept_event_shares_its_bytes_chunk_across_threads() {
    let chunks =
        [Bytes::from(b"<p>shared<a hr".to_vec()), Bytes::from(b"ef=cut><b id=c>".to_vec())];
    let (mut tokenizer, mut kept) = (Tokenizer::default(), Vec::new());
    for chunk in &chunks {
        tokenizer.feed(chunk, |event| kept.push(event.keep_in(chunk))).unwrap();
    }
    let pointers = [chunks[0][3..].as_ptr().addr(), chunks[1][13..].as_ptr().addr()];
    drop((tokenizer, chunks));
    let reader = thread::spawn(move || {
        let [_, Event::Text(text), Event::StartTag(cut), Event::StartTag(whole)] =
            kept.iter().map(OwnedEvent::event).collect::<Vec<_>>()[..]
        else {
            panic!("{kept:?}")
        };
        assert_eq!((text.as_str(), cut.attribute("href").as_deref()), ("shared", Some("cut")));
        [text.as_str().as_ptr().addr(), whole.attribute("id").unwrap().as_ptr().addr()]
    });
    assert_eq!(reader.join().unwrap(), pointers);
}

#[test]
fn any_buf_can_be_fed() {
    let mut buf = Bytes::from_static(b"a&am").chain(&b"p;b"[..]);
    let mut text = String::new();
    Tokenizer::default().feed_buf(&mut buf, |event| text.extend(event.text())).unwrap();
    assert_eq!((&*text, buf.remaining()), ("a&b", 0));
}

/// A reader that returns the given results in order, and then the end of input.
struct MockReader(std::vec::IntoIter<io::Result<&'static [u8]>>);

impl Read for MockReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or(Ok(b""))?.read(buffer)
    }
}

#[test]
fn interrupted_reads_are_retried_and_buffered_text_precedes_a_read_error() {
    let results = vec![
        Ok(&b"a"[..]),
        Err(io::ErrorKind::Interrupted.into()),
        Ok("é".as_bytes()),
        Err(io::ErrorKind::ConnectionReset.into()),
    ];
    let mut text = String::new();
    let result = tokenize_reader(MockReader(results.into_iter()), Options::new(), |event| {
        text.extend(event.text())
    });
    assert_eq!((&*text, result.unwrap_err().kind()), ("aé", io::ErrorKind::ConnectionReset));
}

#[test]
fn reading_stops_after_a_break() {
    let summary =
        tokenize_reader(Read::chain(&b"<p>"[..], io::repeat(b'x')), Options::new(), |_| {
            ControlFlow::Break(())
        });
    assert!(summary.unwrap().was_stopped());
}

#[test]
fn an_io_error_downcasts_to_the_tokenizer_error() {
    let error = tokenize_reader(&b"<long>"[..], Options::new().size_limit(2), |_| {}).unwrap_err();
    assert_eq!(error.downcast::<Error>().unwrap().limit(), Some(2));
}

// These types can be kept across an `await` and moved between threads.
const _: () = {
    const fn assert_send_sync<T: Send + Sync + 'static>() {}
    assert_send_sync::<(
        Tokenizer,
        Options,
        Error,
        OwnedEvent,
        Transcoder,
        Printer,
        TextExtractor,
        LinkExtractor,
        tagsift::MarkdownReader,
    )>();
    assert_send_sync::<Event<'static>>();
};

// A crawler may wrap its work on a page in `catch_unwind`.
const _: () = {
    const fn assert_unwind_safe<T: UnwindSafe + RefUnwindSafe>() {}
    assert_unwind_safe::<(Tokenizer, Options, Transcoder, TextExtractor, LinkExtractor)>();
    assert_unwind_safe::<(
        tagsift::PageReader,
        tagsift::PageParts,
        tagsift::ElementReader,
        tagsift::Selectors,
    )>();
    assert_unwind_safe::<(
        tagsift::Page,
        tagsift::Fields,
        tagsift::Items,
        tagsift::warc::ArchiveOptions,
    )>();
};
