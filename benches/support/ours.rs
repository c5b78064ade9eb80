//! The jobs, done with tagsift.

use tagsift::{
    Event, Item, ItemReader, Items, Link, LinkExtractor, MarkdownReader, Options, PageReader,
    SelectorReader, Selectors, TextExtractor, TextFilter, TextReader, Tokenizer, Url,
};

use super::Tally;

pub fn with_header(label: &str) -> Options {
    Options::new().content_type(["text/html; charset=", label].concat())
}

fn run(page: &[u8], size: usize, options: &Options, mut on_event: impl FnMut(Event<'_>)) {
    let mut tokenizer = Tokenizer::new(options.clone());
    for chunk in page.chunks(size) {
        tokenizer.feed(chunk, &mut on_event).expect("a readable page");
    }
    tokenizer.finish(&mut on_event).expect("a readable page");
}

pub fn everything(page: &[u8], size: usize, options: &Options) -> Tally {
    let mut tally = Tally::default();
    run(page, size, options, |event| match event {
        Event::StartTag(tag) => {
            tally.item(tag.name());
            for attribute in tag.attributes() {
                tally.item(attribute.name());
                tally.read(&*attribute.value());
            }
        }
        // Read but not counted, since lol_html only shows end tags at a further cost.
        Event::EndTag(tag) => _ = std::hint::black_box(tag.name()),
        Event::Text(text) => tally.read(text.as_str()),
        Event::Reference(reference) => tally.read(reference.as_str()),
        Event::Comment(comment) => tally.read(comment.as_str()),
        _ => {}
    });
    tally
}

pub fn hrefs(page: &[u8], size: usize, options: &Options) -> Tally {
    let mut tally = Tally::default();
    run(page, size, options, |event| {
        if let Event::StartTag(tag) = event
            && tag.name() == "a"
            && let Some(href) = tag.attribute("href")
        {
            tally.item(&*href);
        }
    });
    tally
}

pub fn links(page: &[u8], size: usize, options: &Options, address: &Url) -> Tally {
    let mut tally = Tally::default();
    let mut on_link = |link: Link<'_>| {
        tally.item(link.url());
        link.rel().into_iter().chain(link.charset()).for_each(|value| tally.read(value));
    };
    let mut extractor = LinkExtractor::new(options, Some(address.clone()));
    run(page, size, options, |event| extractor.push(event, &mut on_link));
    extractor.finish(&mut on_link).expect("a readable page");
    tally
}

pub fn text(page: &[u8], size: usize, options: &Options) -> Tally {
    let (mut extractor, mut text) = (TextExtractor::new(), String::new());
    run(page, size, options, |event| extractor.push(event, &mut text));
    let mut tally = Tally::default();
    tally.item(text);
    tally
}

pub fn filtered(page: &[u8], size: usize, options: &Options, filter: &TextFilter) -> Tally {
    let (mut reader, mut text) = (TextReader::new(options.clone(), filter), String::new());
    page.chunks(size).try_for_each(|chunk| reader.feed(chunk, &mut text)).expect("a readable page");
    reader.finish(&mut text).expect("a readable page");
    let mut tally = Tally::default();
    tally.item(text);
    tally
}

pub fn markdown(
    page: &[u8],
    size: usize,
    options: &Options,
    address: &Url,
    filter: &TextFilter,
) -> Tally {
    let mut reader = MarkdownReader::new(options.clone(), Some(address.clone()), filter);
    let (mut markdown, mut tally) = (String::new(), Tally::default());
    for chunk in page.chunks(size) {
        reader.feed(chunk, &mut markdown).expect("a readable page");
        tally.read(markdown.drain(..).as_str());
    }
    reader.finish(&mut markdown).expect("a readable page");
    tally.item(markdown);
    tally
}

/// Only the bytes of matches are counted, since a peer may cut text where we do not.
pub fn select(page: &[u8], size: usize, options: &Options, selectors: &Selectors) -> Tally {
    let (mut reader, mut tally) =
        (SelectorReader::new(selectors, options.clone()), Tally::default());
    for chunk in page.chunks(size) {
        reader.feed(chunk, |found| tally.read(found.text())).expect("a readable page");
    }
    reader.finish(|found| tally.read(found.text())).expect("a readable page");
    tally
}

/// Reads the first field of each item.
pub fn items(page: &[u8], size: usize, options: &Options, items: &Items) -> Tally {
    let (mut reader, mut tally) = (ItemReader::new(items, options.clone()), Tally::default());
    let mut read = |item: &Item| item.all(0).for_each(|value| tally.read(value));
    for chunk in page.chunks(size) {
        reader.feed(chunk, &mut read).expect("a readable page");
    }
    reader.finish(&mut read).expect("a readable page");
    tally
}

pub fn page(page: &[u8], size: usize, options: &Options, address: &Url) -> Tally {
    let mut reader = PageReader::new(options.clone(), Some(address.clone()));
    page.chunks(size).try_for_each(|chunk| reader.feed(chunk)).expect("a readable page");
    let record = std::hint::black_box(reader.finish().expect("a readable page"));
    Tally { items: record.links.len(), bytes: record.text.len() }
}
