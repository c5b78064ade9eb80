//! What must hold for any input. Each function panics if it does not.

use tagsift::{
    Dialect, Error, ErrorKind, Event, Link, LinkExtractor, Options, Page, PageParts, PageReader,
    Selectors, Summary, TextExtractor, TextFilter, TextReader, Transcoder, Url, escape_attribute,
    escape_text, internals, unescape_attribute, unescape_text,
};

use super::record::{Recording, Token, chunks, push, record, record_in, utf8};

const FALLBACK: [&str; 4] = ["noscript", "iframe", "noembed", "noframes"];

fn assert_same(one: &Recording, other: &Recording) {
    assert_eq!(one.entries(), other.entries());
    assert_eq!(one.outcome, other.outcome);
}

/// Any split gives the events of the whole, and their spans are in order and in range.
pub fn chunking_never_shows(page: &[u8], options: &Options, sizes: &[usize]) {
    let whole = record(page, options);
    assert_same(&whole, &record_in(page, options, sizes));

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
            assert_spelt(event, input);
        }
    }
    assert!(end <= 3 * page.len() as u64);
    assert!(
        whole.outcome.is_err() || whole.events().any(|event| matches!(event, Event::Encoding(_)))
    );
}

/// Asserts that the spans of `event` hold its spelling in `input`.
fn assert_spelt(event: Event<'_>, input: &str) {
    let at = |span: std::ops::Range<u64>| &input[span.start as usize..span.end as usize];
    assert_eq!(event.raw().as_deref(), event.span().map(at));
    match event {
        Event::Text(text) => {
            let normal = |text: &str| {
                text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{FFFD}")
            };
            assert_eq!(normal(at(text.span())), normal(text.as_str()));
        }
        Event::Reference(reference) => assert!(reference.raw().starts_with('&')),
        Event::StartTag(tag) => {
            assert!(at(tag.span()).starts_with('<') && at(tag.span()).ends_with('>'));
            for attribute in tag.attributes() {
                assert_eq!(at(attribute.value_span()), attribute.raw_value());
                let spelling = at(attribute.span()).to_ascii_lowercase().replace('\0', "\u{FFFD}");
                assert!(
                    spelling.starts_with(attribute.name()) && attribute.span().end < tag.span().end
                );
            }
        }
        _ => assert!(event.span().is_some_and(|span| at(span).starts_with('<'))),
    }
}

/// Every SIMD level maps as scalar code does, and its fast path agrees with the plain states.
pub fn paths_agree(page: &[u8], options: &Options, sizes: &[usize]) {
    let plain = record(page, &internals::without_fast_path(options.clone()));
    for (name, level) in internals::simd_levels() {
        assert!(internals::classifies_rightly(level, page), "{name}");
        assert_same(
            &plain,
            &record_in(page, &internals::with_level(options.clone(), level), sizes),
        );
    }
}

/// Escaped text reads back as the same text, between tags and in an attribute.
pub fn escaping_reads_back(text: &str, dialect: Dialect) {
    let (options, in_text, in_value) =
        (utf8().dialect(dialect), escape_text(text), escape_attribute(text));
    assert_eq!(unescape_text(&in_text, dialect), text);
    assert_eq!(unescape_attribute(&in_value, dialect), text);
    assert_eq!(record(&*in_text, &options).text(), text);
    let attributes = vec![("b".into(), text.replace('\0', "\u{FFFD}"))];
    let tag = Token::Start { name: "a".into(), attributes, self_closing: false };
    assert_eq!(record(format!("<a b=\"{in_value}\">"), &options).tokens(), [tag]);
}

pub fn transcode(
    page: &[u8],
    transcoder: Transcoder,
    sizes: &[usize],
) -> (Vec<u8>, Result<Summary, Error>) {
    let (mut transcoder, mut out) = (transcoder, Vec::new());
    for chunk in chunks(page, sizes) {
        // An error is repeated at the end.
        let _ = transcoder.feed(chunk, &mut out, |_| {});
    }
    let outcome = transcoder.finish(&mut out, |_| {});
    (out, outcome)
}

/// A transcoded page, read with no help, has the same tokens apart from its declarations. Or else
/// the error names a character that is in the page. Says which of the two it was.
pub fn transcoding_reads_back(
    page: &[u8],
    options: &Options,
    target: &str,
    sizes: &[usize],
) -> bool {
    let run =
        |sizes| transcode(page, Transcoder::new(options.clone(), target).expect("a target"), sizes);
    let (out, outcome) = run(&[usize::MAX]);
    assert_eq!(run(sizes), (out.clone(), outcome.clone()));
    let original = record(page, options);
    match outcome {
        Ok(_) => {
            let copy = record(&out, &Options::new().detect(false).fallback("koi8-u"));
            assert_eq!(without_declarations(&copy), without_declarations(&original));
            let source = copy.outcome.expect("a readable copy").encoding().source();
            assert!(matches!(source.as_str(), "meta" | "bom"), "the copy declares nothing");
            true
        }
        Err(error) if error.kind() == ErrorKind::MissingCharacter => {
            let offset = error.offset().expect("a place");
            let character = error.character().expect("a character");
            let is_there =
                |event: &Event<'_>| event.span().is_some_and(|span| span.contains(&offset));
            let there = original.events().find(is_there).expect("a token at that place");
            let has_reference = !matches!(character, '\u{80}'..='\u{9F}');
            let is_decoded = matches!(there, Event::Text(text) if matches!(text.kind(), tagsift::TextKind::Data | tagsift::TextKind::Rcdata));
            assert!(!(has_reference && is_decoded), "{error}, in {there:?}");
            false
        }
        Err(error) => {
            assert_eq!(original.outcome, Err(error));
            false
        }
    }
}

/// With escapes and marks, any page can be written in ASCII, and the same for any split.
pub fn escaped_output_is_the_same_for_any_split(page: &[u8], options: &Options, sizes: &[usize]) {
    let run = |sizes| {
        let transcoder = Transcoder::new(options.clone(), "ascii").expect("a target");
        transcode(page, transcoder.escape_missing(true).mark_missing(true), sizes)
    };
    let (out, outcome) = run(&[usize::MAX]);
    assert!(out.is_ascii());
    assert_eq!(outcome.is_ok(), record(page, options).outcome.is_ok());
    assert_eq!(run(sizes), (out, outcome));
}

/// The tokens, less what says the encoding. Fallback content is unescaped, as by whoever shows it.
fn without_declarations(recording: &Recording) -> Vec<Token> {
    let mut tokens = Vec::new();
    for mut token in recording.tokens() {
        match &mut token {
            Token::Comment(text) if text.starts_with("?xml") => text.clear(),
            Token::Text(text) if matches!(tokens.last(), Some(Token::Start { name, .. }) if FALLBACK.contains(&&**name)) =>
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
        push(&mut tokens, token);
    }
    tokens
}

/// A page's readable text and its links.
pub fn extract(
    page: &[u8],
    options: &Options,
    address: Option<&str>,
    sizes: &[usize],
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
    let mut link_extractor =
        LinkExtractor::new(options, address.and_then(|address| Url::parse(address).ok()));
    for event in record_in(page, options, sizes).events() {
        text_extractor.push(event, &mut text);
        link_extractor.push(event, &mut on_link);
    }
    if let Err(error) = link_extractor.finish(&mut on_link) {
        links.push(error.to_string());
    }
    (text, links)
}

/// The extractors take anything, give the same for any split, and make up no text.
pub fn extraction_is_sound(page: &[u8], options: &Options, sizes: &[usize]) {
    let address = Some("https://example.com/a/b");
    let whole = extract(page, options, address, &[usize::MAX]);
    assert_eq!(extract(page, options, address, sizes), whole);
    let unfiltered = filtered(page, options, &TextFilter::new(), sizes);
    // Only a reader knows where NUL is replaced, and sees the lines of implied rows, or of the
    // body after a template in the head.
    let is_same = unfiltered.split_ascii_whitespace().eq(whole.0.split_ascii_whitespace());
    assert!(
        is_same
            || page.contains(&0)
            || page.windows(5).any(|tag| tag.eq_ignore_ascii_case(b"<temp")),
        "{unfiltered:?} against {:?}",
        whole.0
    );
    let all = record(page, options).text();
    let mut all = all.chars();
    let mut shown = whole.0.chars().filter(|character| !character.is_ascii_whitespace());
    assert!(shown.all(|wanted| wanted != '\0' && all.any(|character| character == wanted)));
}

/// The text of `page` that `filter` lets through.
pub fn filtered(page: &[u8], options: &Options, filter: &TextFilter, sizes: &[usize]) -> String {
    let (mut reader, mut text) = (TextReader::new(options.clone(), filter), String::new());
    chunks(page, sizes).into_iter().for_each(|chunk| _ = reader.feed(chunk, &mut text));
    let _ = reader.finish(&mut text);
    text
}

pub fn read_page(
    page: &[u8],
    options: &Options,
    parts: &PageParts,
    sizes: &[usize],
) -> Result<Page, Error> {
    let address = Url::parse("https://example.com/d/page").ok();
    let mut reader = PageReader::with_parts(options.clone(), address, parts);
    chunks(page, sizes).into_iter().try_for_each(|chunk| reader.feed(chunk))?;
    reader.finish()
}

/// Any split gives the same record, which keeps to a size `limit` or is the whole.
pub fn the_record_is_sound(page: &[u8], options: &Options, limit: usize, sizes: &[usize]) {
    let skip = Selectors::new(["li + li, .a"]).expect("a selector");
    let filter = TextFilter::new().visible(limit.is_multiple_of(2)).skip(skip);
    let parts = PageParts::new().all_sources(true).filter(filter);
    let limited = options.clone().size_limit(limit);
    let record = read_page(page, &limited, &parts, &[usize::MAX]);
    assert_eq!(read_page(page, &limited, &parts, sizes), record);
    let Ok(record) = record else { return };
    let links = record.links.iter().map(|link| link.url.len() + link.text.len());
    assert!(record.text.len() + links.sum::<usize>() <= limit);
    if !record.truncated {
        assert_eq!(
            read_page(page, &options.clone().size_limit(usize::MAX), &parts, sizes),
            Ok(record)
        );
    }
}

/// The main text is the same for any split, and is some of the readable lines in their order. At a
/// size `limit` it is some of their start.
pub fn the_main_text_is_sound(page: &[u8], options: &Options, limit: usize, sizes: &[usize]) {
    let skip = Selectors::new(["li + li, .a"]).expect("a selector");
    let filter = TextFilter::new().visible(limit.is_multiple_of(2));
    let filter = if limit.is_multiple_of(3) { filter.skip(skip) } else { filter };
    let (options, main) = (options.clone().size_limit(limit), filter.clone().main(true));
    let text = filtered(page, &options, &main, &[usize::MAX]);
    assert_eq!(filtered(page, &options, &main, sizes), text);
    assert!(text.len() <= limit);

    let readable = filtered(page, &options, &filter, sizes);
    let mut lines = readable.split('\n');
    let is_cut_line = !text.contains('\n') && text.len() + 5 > limit && readable.contains(&text);
    let mut kept = text.split_terminator('\n');
    assert!(
        is_cut_line || kept.all(|kept| lines.any(|line| line == kept)),
        "{text:?} in {readable:?}"
    );

    let record = |filter| read_page(page, &options, &PageParts::new().filter(filter), sizes);
    if let (Ok(whole), Ok(main)) = (record(filter), record(main))
        && !whole.truncated
        // Blank lines may have filled the limit.
        && !(main.truncated && whole.text.starts_with(char::is_whitespace))
    {
        assert_eq!(main.text.trim().is_empty(), whole.text.trim().is_empty(), "{:?}", whole.text);
    }
}
