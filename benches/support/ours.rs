//! The benchmark jobs for tagsift.

use tagsift::{
    Event, Item, ItemReader, Items, Link, LinkExtractor, MarkdownReader, Options, PageReader,
    SelectorReader, Selectors, TextExtractor, TextFilter, TextReader, Tokenizer, Url,
};

use super::Counts;

pub fn with_header(label: &str) -> Options {
    Options::new().content_type(["text/html; charset=", label].concat())
}

fn run(page: &[u8], chunk_size: usize, options: &Options, mut on_event: impl FnMut(Event<'_>)) {
    let mut tokenizer = Tokenizer::new(options.clone());
    for chunk in page.chunks(chunk_size) {
        tokenizer.feed(chunk, &mut on_event).expect("a readable page");
    }
    tokenizer.finish(&mut on_event).expect("a readable page");
}

pub fn read_all_tokens(page: &[u8], chunk_size: usize, options: &Options) -> Counts {
    let mut counts = Counts::default();
    run(page, chunk_size, options, |event| match event {
        Event::StartTag(tag) => {
            counts.add_item(tag.name());
            for attribute in tag.attributes() {
                counts.add_item(attribute.name());
                counts.add_bytes(&*attribute.value());
            }
        }
        // End tags are read but not counted, because lol_html reports them only at extra cost.
        Event::EndTag(tag) => _ = std::hint::black_box(tag.name()),
        Event::Text(text) => counts.add_bytes(text.as_str()),
        Event::Reference(reference) => counts.add_bytes(reference.as_str()),
        Event::Comment(comment) => counts.add_bytes(comment.as_str()),
        _ => {}
    });
    counts
}

pub fn hrefs(page: &[u8], chunk_size: usize, options: &Options) -> Counts {
    let mut counts = Counts::default();
    run(page, chunk_size, options, |event| {
        if let Event::StartTag(tag) = event
            && tag.name() == "a"
            && let Some(href) = tag.attribute("href")
        {
            counts.add_item(&*href);
        }
    });
    counts
}

pub fn links(page: &[u8], chunk_size: usize, options: &Options, url: &Url) -> Counts {
    let mut counts = Counts::default();
    let mut on_link = |link: Link<'_>| {
        counts.add_item(link.url());
        link.rel().into_iter().chain(link.charset()).for_each(|value| counts.add_bytes(value));
    };
    let mut extractor = LinkExtractor::new(options, Some(url.clone()));
    run(page, chunk_size, options, |event| extractor.push(event, &mut on_link));
    extractor.finish(&mut on_link).expect("a readable page");
    counts
}

pub fn text(page: &[u8], chunk_size: usize, options: &Options) -> Counts {
    let (mut extractor, mut text) = (TextExtractor::new(), String::new());
    run(page, chunk_size, options, |event| extractor.push(event, &mut text));
    let mut counts = Counts::default();
    counts.add_item(text);
    counts
}

pub fn filtered(page: &[u8], chunk_size: usize, options: &Options, filter: &TextFilter) -> Counts {
    let (mut reader, mut text) = (TextReader::new(options.clone(), filter), String::new());
    page.chunks(chunk_size)
        .try_for_each(|chunk| reader.feed(chunk, &mut text))
        .expect("a readable page");
    reader.finish(&mut text).expect("a readable page");
    let mut counts = Counts::default();
    counts.add_item(text);
    counts
}

pub fn markdown(
    page: &[u8],
    chunk_size: usize,
    options: &Options,
    url: &Url,
    filter: &TextFilter,
) -> Counts {
    let mut reader = MarkdownReader::new(options.clone(), Some(url.clone()), filter);
    let (mut markdown, mut counts) = (String::new(), Counts::default());
    for chunk in page.chunks(chunk_size) {
        reader.feed(chunk, &mut markdown).expect("a readable page");
        counts.add_bytes(markdown.drain(..).as_str());
    }
    reader.finish(&mut markdown).expect("a readable page");
    counts.add_item(markdown);
    counts
}

/// Counts only the bytes of the matches, because a peer may split text where tagsift does not.
pub fn select(page: &[u8], chunk_size: usize, options: &Options, selectors: &Selectors) -> Counts {
    let (mut reader, mut counts) =
        (SelectorReader::new(selectors, options.clone()), Counts::default());
    for chunk in page.chunks(chunk_size) {
        reader.feed(chunk, |found| counts.add_bytes(found.text())).expect("a readable page");
    }
    reader.finish(|found| counts.add_bytes(found.text())).expect("a readable page");
    counts
}

/// Reads the first field of each item.
pub fn items(page: &[u8], chunk_size: usize, options: &Options, items: &Items) -> Counts {
    let (mut reader, mut counts) = (ItemReader::new(items, options.clone()), Counts::default());
    let mut read = |item: &Item| item.all(0).for_each(|value| counts.add_bytes(value));
    for chunk in page.chunks(chunk_size) {
        reader.feed(chunk, &mut read).expect("a readable page");
    }
    reader.finish(&mut read).expect("a readable page");
    counts
}

pub fn page(page: &[u8], chunk_size: usize, options: &Options, url: &Url) -> Counts {
    let mut reader = PageReader::new(options.clone(), Some(url.clone()));
    page.chunks(chunk_size).try_for_each(|chunk| reader.feed(chunk)).expect("a readable page");
    let record = std::hint::black_box(reader.finish().expect("a readable page"));
    Counts { items: record.links.len(), bytes: record.text.len() }
}
