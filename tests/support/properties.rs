//! Properties that must be true for any input. Each `assert_` function panics on a violation.

use std::sync::mpsc;

use tagsift::{
    Dialect, Error, ErrorKind, Event, Link, LinkExtractor, NoticeKind, Options, Page, PageParts,
    PageReader, Selectors, Summary, TextExtractor, TextFilter, TextReader, Transcoder, Url,
    escape_attribute, escape_text, internals, unescape_attribute, unescape_text,
};

use super::record::{Recording, Token, chunks, push_token, record_chunked, record_events, utf8};

const FALLBACK_ELEMENTS: [&str; 4] = ["noscript", "iframe", "noembed", "noframes"];

fn assert_same(left: &Recording, right: &Recording) {
    assert_eq!(left.merged_events(), right.merged_events());
    assert_eq!(left.result, right.result);
}

/// Asserts that chunking does not change the events, and that spans are in order and in range.
pub fn assert_chunking_invariant(page: &[u8], options: &Options, chunk_sizes: &[usize]) {
    let whole = record_events(page, options);
    assert_same(&whole, &record_chunked(page, options, chunk_sizes));

    let is_utf8 = whole
        .events()
        .all(|event| !matches!(event, Event::Encoding(encoding) if encoding.name() != "UTF-8"));
    let input = str::from_utf8(page).ok().filter(|_| is_utf8);
    let mut end = 0;
    for event in whole.events() {
        let Some(span) = event.span() else { continue };
        assert!(end <= span.start && span.start < span.end, "{event:?} after {end}");
        end = span.end;
        if let Some(input) = input {
            assert_spans_match_source(event, input);
        }
    }
    assert!(end <= 3 * page.len() as u64);
    assert!(
        whole.result.is_err() || whole.events().any(|event| matches!(event, Event::Encoding(_)))
    );
}

/// Asserts that the spans of `event` cover its source text in `input`.
fn assert_spans_match_source(event: Event<'_>, input: &str) {
    let source_at = |span: std::ops::Range<u64>| &input[span.start as usize..span.end as usize];
    assert_eq!(event.raw().as_deref(), event.span().map(source_at));
    match event {
        Event::Text(text) => {
            let normalize = |text: &str| {
                text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{FFFD}")
            };
            assert_eq!(normalize(source_at(text.span())), normalize(text.as_str()));
        }
        Event::Reference(reference) => assert!(reference.raw().starts_with('&')),
        Event::StartTag(tag) => {
            assert!(source_at(tag.span()).starts_with('<') && source_at(tag.span()).ends_with('>'));
            for attribute in tag.attributes() {
                assert_eq!(source_at(attribute.value_span()), attribute.raw_value());
                let source_text =
                    source_at(attribute.span()).to_ascii_lowercase().replace('\0', "\u{FFFD}");
                assert!(
                    source_text.starts_with(attribute.name())
                        && attribute.span().end < tag.span().end
                );
            }
        }
        _ => assert!(event.span().is_some_and(|span| source_at(span).starts_with('<'))),
    }
}

/// Asserts that every SIMD level builds the same structural index as scalar code, and that the fast
/// path at that level agrees with the general path.
pub fn assert_paths_agree(page: &[u8], options: &Options, chunk_sizes: &[usize]) {
    let general = record_events(page, &internals::without_fast_path(options.clone()));
    for (name, level) in internals::simd_levels() {
        assert!(internals::classifies_rightly(level, page), "{name}");
        assert_same(
            &general,
            &record_chunked(page, &internals::with_level(options.clone(), level), chunk_sizes),
        );
    }
}

/// Asserts that escaped text reads back unchanged, both between tags and in an attribute.
pub fn assert_escaping_round_trips(text: &str, dialect: Dialect) {
    let (options, in_text, in_value) =
        (utf8().dialect(dialect), escape_text(text), escape_attribute(text));
    assert_eq!(unescape_text(&in_text, dialect), text);
    assert_eq!(unescape_attribute(&in_value, dialect), text);
    assert_eq!(record_events(&*in_text, &options).text(), text);
    let attributes = vec![("b".into(), text.replace('\0', "\u{FFFD}"))];
    let tag = Token::Start { name: "a".into(), attributes, self_closing: false };
    assert_eq!(record_events(format!("<a b=\"{in_value}\">"), &options).tokens(), [tag]);
}

pub fn transcode(
    page: &[u8],
    transcoder: Transcoder,
    chunk_sizes: &[usize],
) -> (Vec<u8>, Result<Summary, Error>) {
    let (mut transcoder, mut out) = (transcoder, Vec::new());
    for chunk in chunks(page, chunk_sizes) {
        // `finish` returns the same error again.
        let _ = transcoder.feed(chunk, &mut out, |_| {});
    }
    let result = transcoder.finish(&mut out, |_| {});
    (out, result)
}

/// Asserts that a transcoded page declares its encoding and has the original's tokens, apart from
/// encoding declarations. Transcoding may fail only if the page is unreadable, or at a character
/// that cannot be written as a reference. Returns whether transcoding succeeded.
pub fn assert_transcoding_round_trips(
    page: &[u8],
    options: &Options,
    target: &str,
    chunk_sizes: &[usize],
) -> bool {
    let run = |chunk_sizes| {
        transcode(page, Transcoder::new(options.clone(), target).expect("a target"), chunk_sizes)
    };
    let (out, result) = run(&[usize::MAX]);
    assert_eq!(run(chunk_sizes), (out.clone(), result.clone()));
    let original = record_events(page, options);
    match result {
        Ok(_) => {
            let copy = record_events(&out, &Options::new().detect(false).fallback("koi8-u"));
            assert_eq!(without_declarations(&copy), without_declarations(&original));
            let source = copy.result.expect("a readable copy").encoding().source();
            assert!(matches!(source.as_str(), "meta" | "bom"), "the copy declares nothing");
            true
        }
        Err(error) if error.kind() == ErrorKind::MissingCharacter => {
            let offset = error.offset().expect("a place");
            let character = error.character().expect("a character");
            let contains_offset =
                |event: &Event<'_>| event.span().is_some_and(|span| span.contains(&offset));
            let event_at_offset =
                original.events().find(contains_offset).expect("a token at that place");
            let has_reference = !matches!(character, '\u{80}'..='\u{9F}');
            let is_decoded = matches!(event_at_offset, Event::Text(text) if matches!(text.kind(), tagsift::TextKind::Data | tagsift::TextKind::Rcdata));
            assert!(!(has_reference && is_decoded), "{error}, in {event_at_offset:?}");
            false
        }
        Err(error) => {
            assert_eq!(original.result, Err(error));
            false
        }
    }
}

/// Asserts that any readable page can be written in ASCII with `escape_missing` and `mark_missing`,
/// and that chunking does not change the output.
pub fn assert_escaped_output_invariants(page: &[u8], options: &Options, chunk_sizes: &[usize]) {
    let run = |chunk_sizes| {
        let transcoder = Transcoder::new(options.clone(), "ascii").expect("a target");
        transcode(page, transcoder.escape_missing(true).mark_missing(true), chunk_sizes)
    };
    let (out, result) = run(&[usize::MAX]);
    assert!(out.is_ascii());
    assert_eq!(result.is_ok(), record_events(page, options).result.is_ok());
    assert_eq!(run(chunk_sizes), (out, result));
}

/// Returns the tokens without encoding declarations. The raw text of fallback elements is
/// unescaped, as it would be by a browser that displays it.
fn without_declarations(recording: &Recording) -> Vec<Token> {
    let mut tokens = Vec::new();
    for mut token in recording.tokens() {
        match &mut token {
            Token::Comment(text) if text.starts_with("?xml") => text.clear(),
            Token::Text(text) if matches!(tokens.last(), Some(Token::Start { name, .. }) if FALLBACK_ELEMENTS.contains(&&**name)) =>
            {
                *text = unescape_text(text, Dialect::Whatwg).into();
            }
            Token::Start { name, attributes, .. } if name == "meta" => {
                let is_pragma = attributes.iter().any(|(name, value)| {
                    name == "http-equiv" && value.eq_ignore_ascii_case("content-type")
                });
                attributes
                    .retain(|(name, _)| name != "charset" && !(is_pragma && name == "content"));
                if attributes.is_empty() {
                    continue;
                }
            }
            _ => {}
        }
        push_token(&mut tokens, token);
    }
    tokens
}

/// Returns a page's readable text and its links.
pub fn text_and_links(
    page: &[u8],
    options: &Options,
    url: Option<&str>,
    chunk_sizes: &[usize],
) -> (String, Vec<String>) {
    let (mut text, mut links) = (String::new(), Vec::new());
    let mut on_link = |link: Link<'_>| {
        if link.is_resolved() {
            assert!(link.url().bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{link:?}");
        } else {
            assert_eq!(link.url(), link.raw());
        }
        links.push(format!("{} {}", link.element(), link.url()));
    };
    let mut text_extractor = TextExtractor::new();
    let mut link_extractor = LinkExtractor::new(options, url.and_then(|url| Url::parse(url).ok()));
    for event in record_chunked(page, options, chunk_sizes).events() {
        text_extractor.push(event, &mut text);
        link_extractor.push(event, &mut on_link);
    }
    if let Err(error) = link_extractor.finish(&mut on_link) {
        links.push(error.to_string());
    }
    (text, links)
}

/// Asserts that the extractors accept any input, that chunking does not change their output, and
/// that all extracted text comes from the page.
pub fn assert_extraction_invariants(page: &[u8], options: &Options, chunk_sizes: &[usize]) {
    let url = Some("https://example.com/a/b");
    let whole = text_and_links(page, options, url, &[usize::MAX]);
    assert_eq!(text_and_links(page, options, url, chunk_sizes), whole);
    let unfiltered = filtered_text(page, options, &TextFilter::new(), chunk_sizes);
    // `TextReader` may differ from `TextExtractor` in white space, NUL and templates. Only
    // `TextReader` knows where NUL is replaced, and only `TextReader` breaks lines at implied table
    // rows and at the body after a template in the head.
    let is_same = unfiltered.split_ascii_whitespace().eq(whole.0.split_ascii_whitespace());
    assert!(
        is_same
            || page.contains(&0)
            || page.windows(5).any(|tag| tag.eq_ignore_ascii_case(b"<temp")),
        "{unfiltered:?} against {:?}",
        whole.0
    );
    let all_text = record_events(page, options).text();
    let mut all_text = all_text.chars();
    let mut extracted = whole.0.chars().filter(|character| !character.is_ascii_whitespace());
    assert!(
        extracted
            .all(|expected| expected != '\0' && all_text.any(|character| character == expected))
    );
}

/// Returns the text of `page` that `filter` keeps.
pub fn filtered_text(
    page: &[u8],
    options: &Options,
    filter: &TextFilter,
    chunk_sizes: &[usize],
) -> String {
    let (mut reader, mut text) = (TextReader::new(options.clone(), filter), String::new());
    chunks(page, chunk_sizes).into_iter().for_each(|chunk| _ = reader.feed(chunk, &mut text));
    let _ = reader.finish(&mut text);
    text
}

pub fn read_page(
    page: &[u8],
    options: &Options,
    parts: &PageParts,
    chunk_sizes: &[usize],
) -> Result<Page, Error> {
    let url = Url::parse("https://example.com/d/page").ok();
    let mut reader = PageReader::with_parts(options.clone(), url, parts);
    chunks(page, chunk_sizes).into_iter().try_for_each(|chunk| reader.feed(chunk))?;
    reader.finish()
}

/// Asserts that chunking does not change the page record, that its text and links fit in `limit`,
/// and that a record which is not truncated equals the record read without a limit.
pub fn assert_page_record_invariants(
    page: &[u8],
    options: &Options,
    limit: usize,
    chunk_sizes: &[usize],
) {
    let skip = Selectors::new(["li + li, .a"]).expect("a selector");
    let filter = TextFilter::new().visible(limit.is_multiple_of(2)).skip(skip);
    let parts = PageParts::new().all_sources(true).filter(filter);
    let limited = options.clone().size_limit(limit);
    let record = read_page(page, &limited, &parts, &[usize::MAX]);
    assert_eq!(read_page(page, &limited, &parts, chunk_sizes), record);
    let Ok(record) = record else { return };
    let links = record.links.iter().map(|link| link.url.len() + link.text.len());
    assert!(record.text.len() + links.sum::<usize>() <= limit);
    if !record.truncated {
        assert_eq!(
            read_page(page, &options.clone().size_limit(usize::MAX), &parts, chunk_sizes),
            Ok(record)
        );
    }
}

/// Asserts that chunking does not change the main content, and that the main content is a
/// subsequence of the lines of the readable text and fits in `limit`. A single line that reaches
/// `limit` may be truncated.
pub fn assert_main_content_invariants(
    page: &[u8],
    options: &Options,
    limit: usize,
    chunk_sizes: &[usize],
) {
    let skip = Selectors::new(["li + li, .a"]).expect("a selector");
    let filter = TextFilter::new().visible(limit.is_multiple_of(2));
    let filter = if limit.is_multiple_of(3) { filter.skip(skip) } else { filter };
    let (options, main) = (options.clone().size_limit(limit), filter.clone().main(true));
    let text = filtered_text(page, &options, &main, &[usize::MAX]);
    assert_eq!(filtered_text(page, &options, &main, chunk_sizes), text);
    assert!(text.len() <= limit);

    let readable = filtered_text(page, &options, &filter, chunk_sizes);
    let mut lines = readable.split('\n');
    // A line that is cut at the size limit is kept if it is the only text. Blank lines before it
    // count against the limit too, so the line may be much shorter than the limit.
    let is_cut_line = !text.trim().contains('\n')
        && readable.contains(&text)
        && is_main_text_partial(page, &options, &main);
    let mut kept = text.split_terminator('\n');
    assert!(
        is_cut_line || kept.all(|kept| lines.any(|line| line == kept)),
        "{text:?} in {readable:?}"
    );

    let read_with =
        |filter| read_page(page, &options, &PageParts::new().filter(filter), chunk_sizes);
    if let (Ok(whole), Ok(main)) = (read_with(filter), read_with(main))
        && !whole.truncated
        && !may_be_excluded(&String::from_utf8_lossy(page))
        && !may_be_excluded(&whole.text)
        // Leading blank lines may have used up the limit.
        && !(main.truncated && whole.text.starts_with(char::is_whitespace))
    {
        assert_eq!(main.text.trim().is_empty(), whole.text.trim().is_empty(), "{:?}", whole.text);
    }
}

/// Whether the reader reports that it chose the main text from only the start of `page`.
fn is_main_text_partial(page: &[u8], options: &Options, main: &TextFilter) -> bool {
    let (sender, notices) = mpsc::channel();
    let mut reader =
        TextReader::new(options.clone(), main).on_notice(move |it| _ = sender.send(it.kind()));
    _ = reader.feed(page, &mut String::new());
    _ = reader.finish(&mut String::new());
    notices.try_iter().any(|kind| kind == NoticeKind::PartialMainText)
}

/// Whether `text` may have a consent notice or the label of an advert. Those are dropped even if
/// they are a page's only text.
fn may_be_excluded(text: &str) -> bool {
    let stems =
        "ookie consent gdpr advert anzeige iklan pubblic publici reklam werbung реклам 告 광고";
    let lowered = text.to_lowercase();
    stems.split(' ').any(|stem| lowered.contains(stem))
}
