//! Holds selectors against `scraper`, which matches them on html5ever's tree.

use scraper::{ElementRef, Html, Selector};
use tagsift::{Item, ItemReader, Items, Match, Options, SelectorReader, Selectors};

use super::{
    record::{chunks, utf8},
    tree::{Verdict, compare},
};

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

/// Makes a selector of `choices`, so that a fuzzer's bytes and a test's random ones both give one.
pub fn selector(choices: &mut impl Iterator<Item = u8>, depth: usize) -> String {
    const NAMES: [&str; 12] = ["", "", "", "*", "p", "div", "b", "li", "td", "x-y", "body", "g"];
    const PARTS: [&str; 20] = [
        "",
        "",
        "",
        "",
        "",
        ".a",
        ".B",
        "#c",
        "[id]",
        "[class~=b]",
        "[class^=A i]",
        "[class$='b']",
        "[class*=' ']",
        "[id|=c s]",
        ":first-child",
        ":nth-child(2n)",
        ":nth-child(-n+2)",
        ":first-of-type",
        ":nth-of-type(2)",
        ":root",
    ];
    let mut selector = String::new();
    loop {
        let mut pick = |count: usize| usize::from(choices.next().unwrap_or(0)) % count;
        let (name, part, nested, join) = (NAMES[pick(12)], PARTS[pick(20)], pick(12), pick(9));
        selector.extend([if name.is_empty() && part.is_empty() { "*" } else { name }, part]);
        if let Some(function) =
            [":not(", ":is(", ":where("].get(nested.wrapping_sub(1)).filter(|_| depth < 2)
        {
            selector.extend([function, &*self::selector(choices, depth + 1), ")"]);
        }
        match [" ", ">", "+", "~", ","].get(join.wrapping_sub(1)) {
            Some(join) => selector.push_str(join),
            None => return selector,
        }
    }
}

/// Asserts that each of `lists` matches what it does in `scraper`, unless the trees differ. Gives
/// the number of matches.
pub fn assert_agrees(page: &str, lists: &[String], sizes: &[usize]) -> usize {
    // scraper looks inside templates, and takes attributes from a second `html` or `body` tag.
    let lower = page.to_ascii_lowercase();
    if ["<template", "<html", "<body"].iter().any(|tag| lower.contains(tag)) {
        return 0;
    }
    // It also never ignores the case of a class or an id, so the page is kept out of quirks mode.
    // And it drops a BOM after a script.
    let page = format!("<!DOCTYPE html>{}", page.replace('\u{FEFF}', ""));
    if !matches!(compare(&page, true), Verdict::Same(_)) {
        return 0;
    }
    let all = select(page.as_bytes(), &Selectors::new(lists).unwrap(), &utf8(), sizes);
    let tree = Html::parse_document(&page);
    for (number, list) in lists.iter().enumerate() {
        let ours = all.iter().filter(|found| found.selector() == number).map(|found| {
            (found.name().unwrap().to_owned(), found.attributes().len(), found.text().to_owned())
        });
        let selector = Selector::parse(list).unwrap();
        let elements = tree.tree.root().descendants().filter_map(ElementRef::wrap);
        let theirs = elements.filter(|element| selector.matches(element)).map(|element| {
            let own = element.value();
            (
                own.name().to_ascii_lowercase(),
                own.attrs().count(),
                element.text().collect::<String>(),
            )
        });
        assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>(), "{list} in {page:?}");
    }
    all.len()
}
