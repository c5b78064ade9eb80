//! Selector helpers and properties. Compares buffered matching with streaming matching, and
//! serialized markup with the original page.

use tagsift::{
    Field, Item, ItemReader, Items, Match, Namespace, Options, SelectorReader, Selectors,
    TextFilter, escape_attribute,
};

use super::{
    properties::filtered_text,
    record::{chunks, utf8},
    selector_generator::SelectorGenerator,
    tree::{TreeEvent, tree_events},
};

const DOCTYPE: &str = "<!DOCTYPE html>";

/// Returns the matches in `page`, which is fed in chunks of `chunk_sizes`.
pub fn select(
    page: &[u8],
    selectors: &Selectors,
    options: &Options,
    chunk_sizes: &[usize],
) -> Vec<Match> {
    let (mut reader, mut all) = (SelectorReader::new(selectors, options.clone()), Vec::new());
    for chunk in chunks(page, chunk_sizes) {
        reader.feed(chunk, |found| all.push(found.clone())).unwrap();
    }
    reader.finish(|found| all.push(found.clone())).unwrap();
    all
}

/// Returns the items in `page`, which is fed in chunks of `chunk_sizes`.
pub fn extract_items(page: &str, items: &Items, chunk_sizes: &[usize]) -> Vec<Item> {
    let (mut reader, mut all) = (ItemReader::new(items, utf8()), Vec::new());
    for chunk in chunks(page.as_bytes(), chunk_sizes) {
        reader.feed(chunk, |item| all.push(item.clone())).unwrap();
    }
    reader.finish(|item| all.push(item.clone())).unwrap();
    all
}

/// Asserts that `source` either fails to compile with a valid error offset, or compiles to
/// selectors whose matches do not depend on chunking.
pub fn assert_compiles_or_fails_cleanly(source: &str, page: &str, chunk_sizes: &[usize]) {
    match Selectors::new([source]) {
        Ok(compiled) => {
            let run = |chunk_sizes| select(page.as_bytes(), &compiled, &utf8(), chunk_sizes);
            assert_eq!(run(chunk_sizes), run(&[usize::MAX]));
        }
        Err(error) => assert!(source.is_char_boundary(error.offset())),
    }
    match Items::new("*", [Field::All(source)]) {
        Ok(all) => assert_eq!(
            extract_items(page, &all, chunk_sizes),
            extract_items(page, &all, &[usize::MAX])
        ),
        Err(error) => assert!(source.is_char_boundary(error.offset())),
    }
}

/// Asserts that streaming selectors match the same after adding a lookahead pseudo-class that every
/// element satisfies. `:contains('')` forces the element to be buffered, and `:nth-last-child(n)`
/// forces the whole page to be buffered.
pub fn assert_streaming_matches_buffered(page: &str, choices: &[u8], chunk_sizes: &[usize]) {
    let [streamed, buffered @ ..] = ["", ":contains('')", ":nth-last-child(n)"].map(|suffix| {
        let mut generator = SelectorGenerator::new(choices, false);
        generator.suffix = suffix;
        let selectors =
            Selectors::new([(); 2].map(|()| generator.selector_list_with_endings())).unwrap();
        let chunk_sizes = if suffix.is_empty() { &[usize::MAX] } else { chunk_sizes };
        let filter = generator.pick(&[TextFilter::skip, TextFilter::only]);
        let filter = filter(TextFilter::new(), selectors.clone());
        let text = filtered_text(page.as_bytes(), &utf8(), &filter, chunk_sizes);
        (select(page.as_bytes(), &selectors, &utf8(), chunk_sizes), text, selectors)
    });
    for (matches, text, selectors) in buffered {
        assert_eq!((&matches, &text), (&streamed.0, &streamed.1), "{selectors:?} in {page:?}");
    }
}

/// Asserts that the `::html` of a page parses to the same elements and text as the page, unless no
/// markup can express the page's nesting.
pub fn assert_markup_round_trips(page: &str, chunk_sizes: &[usize]) {
    let page = format!("{DOCTYPE}{page}");
    let serialized = select(page.as_bytes(), &":root::html".parse().unwrap(), &utf8(), chunk_sizes);
    let serialized = format!("{DOCTYPE}{}", serialized[0].text());
    // Two cases cannot round-trip. A shadow root is not serialized, and a script that is truncated
    // inside `<!--<script>` is not closed by the end tag that follows it.
    let lower = page.to_ascii_lowercase();
    let is_truncated = lower.split_once("<script").is_some_and(|(_, rest)| {
        rest.split_once("<!--").is_some_and(|(_, rest)| rest.contains("<script"))
    });
    if !lower.contains("shadowrootmode") && !is_truncated && nesting_round_trips(&parse(&page)) {
        assert_eq!(parse(&page), parse(&serialized), "{page:?} is written as {serialized:?}");
    }
}

fn parse(page: &str) -> Vec<TreeEvent> {
    tree_events(page.as_bytes(), &utf8(), &[usize::MAX])
}

/// Whether writing the tags of `events` in order and parsing them reproduces the same nesting. Some
/// trees arise only from stray tags, such as a `form` inside another `form`.
fn nesting_round_trips(events: &[TreeEvent]) -> bool {
    let (mut page, mut open) = (DOCTYPE.to_owned(), Vec::new());
    for event in events {
        match event {
            TreeEvent::Open(namespace, name, attributes) => {
                page.extend(["<", name]);
                for (name, value) in attributes {
                    page.extend([" ", name, "=\"", &escape_attribute(value), "\""]);
                }
                page.push('>');
                open.push(Some(name).filter(|_| *namespace != Namespace::Html || name != "br"));
            }
            TreeEvent::Close => page.extend(open.pop().flatten().map(|name| format!("</{name}>"))),
            TreeEvent::Text(text) => {
                page.push(if text.trim_ascii().is_empty() { ' ' } else { 'x' })
            }
        }
    }
    let is_tag = |event: &&TreeEvent| !matches!(event, TreeEvent::Text(_));
    parse(&page).iter().filter(is_tag).eq(events.iter().filter(is_tag))
}
