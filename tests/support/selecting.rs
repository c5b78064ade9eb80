//! Holds the selectors that wait against those that stream, and markup against its page.

use tagsift::{
    Field, Item, ItemReader, Items, Match, Namespace, Options, SelectorReader, Selectors,
    TextFilter, escape_attribute,
};

use super::{
    properties::filtered,
    record::{chunks, utf8},
    spelling::Speller,
    tree::{Step, steps},
};

const DOCTYPE: &str = "<!DOCTYPE html>";

/// The matches in `page`, which is fed in chunks of `sizes`.
pub fn select(
    page: &[u8],
    selectors: &Selectors,
    options: &Options,
    sizes: &[usize],
) -> Vec<Match> {
    let (mut reader, mut all) = (SelectorReader::new(selectors, options.clone()), Vec::new());
    for chunk in chunks(page, sizes) {
        reader.feed(chunk, |found| all.push(found.clone())).unwrap();
    }
    reader.finish(|found| all.push(found.clone())).unwrap();
    all
}

/// The same for items.
pub fn items(page: &str, items: &Items, sizes: &[usize]) -> Vec<Item> {
    let (mut reader, mut all) = (ItemReader::new(items, utf8()), Vec::new());
    for chunk in chunks(page.as_bytes(), sizes) {
        reader.feed(chunk, |item| all.push(item.clone())).unwrap();
    }
    reader.finish(|item| all.push(item.clone())).unwrap();
    all
}

/// Any text is refused with a place in it, or else matches the same in any chunks.
pub fn compiles_or_is_refused(source: &str, page: &str, sizes: &[usize]) {
    match Selectors::new([source]) {
        Ok(compiled) => {
            let run = |sizes| select(page.as_bytes(), &compiled, &utf8(), sizes);
            assert_eq!(run(sizes), run(&[usize::MAX]));
        }
        Err(error) => assert!(source.is_char_boundary(error.offset())),
    }
    match Items::new("*", [Field::All(source)]) {
        Ok(all) => assert_eq!(items(page, &all, sizes), items(page, &all, &[usize::MAX])),
        Err(error) => assert!(source.is_char_boundary(error.offset())),
    }
}

/// Selectors that stream give the same once they have tests that look ahead, and that all elements
/// pass. One of those holds the element, and the other the whole page.
pub fn both_ways_agree(page: &str, choices: &[u8], sizes: &[usize]) {
    let [streamed, held @ ..] = ["", ":contains('')", ":nth-last-child(n)"].map(|suffix| {
        let mut speller = Speller::new(choices, false);
        speller.suffix = suffix;
        let selectors = Selectors::new([(); 2].map(|()| speller.list_with_endings())).unwrap();
        let sizes = if suffix.is_empty() { &[usize::MAX] } else { sizes };
        let filter = speller.pick(&[TextFilter::skip, TextFilter::only]);
        let filter = filter(TextFilter::new(), selectors.clone());
        let text = filtered(page.as_bytes(), &utf8(), &filter, sizes);
        (select(page.as_bytes(), &selectors, &utf8(), sizes), text, selectors)
    });
    for (matches, text, selectors) in held {
        assert_eq!((&matches, &text), (&streamed.0, &streamed.1), "{selectors:?} in {page:?}");
    }
}

/// The markup of a page reads back as the same elements and text, if any markup can.
pub fn markup_reads_back(page: &str, sizes: &[usize]) {
    let page = format!("{DOCTYPE}{page}");
    let written = select(page.as_bytes(), &":root::html".parse().unwrap(), &utf8(), sizes);
    let written = format!("{DOCTYPE}{}", written[0].text());
    // A shadow root is not written. And a script that is cut off inside `<!--<script>` has no end.
    let lower = page.to_ascii_lowercase();
    let is_cut_off = lower.split_once("<script").is_some_and(|(_, rest)| {
        rest.split_once("<!--").is_some_and(|(_, rest)| rest.contains("<script"))
    });
    if !lower.contains("shadowrootmode") && !is_cut_off && can_be_nested(&read(&page)) {
        assert_eq!(read(&page), read(&written), "{page:?} is written as {written:?}");
    }
}

fn read(page: &str) -> Vec<Step> {
    steps(page.as_bytes(), &utf8(), &[usize::MAX])
}

/// Whether the elements of `steps` nest so when their tags are simply written in order. Only stray
/// tags can put a `form` in another, for one.
fn can_be_nested(steps: &[Step]) -> bool {
    let (mut page, mut open) = (DOCTYPE.to_owned(), Vec::new());
    for step in steps {
        match step {
            Step::Open(namespace, name, attributes) => {
                page.extend(["<", name]);
                for (name, value) in attributes {
                    page.extend([" ", name, "=\"", &escape_attribute(value), "\""]);
                }
                page.push('>');
                open.push(Some(name).filter(|_| *namespace != Namespace::Html || name != "br"));
            }
            Step::Close => page.extend(open.pop().flatten().map(|name| format!("</{name}>"))),
            Step::Text(text) => page.push(if text.trim_ascii().is_empty() { ' ' } else { 'x' }),
        }
    }
    let is_tag = |step: &&Step| !matches!(step, Step::Text(_));
    read(&page).iter().filter(is_tag).eq(steps.iter().filter(is_tag))
}
