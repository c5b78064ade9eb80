//! Compares selectors and items with the `scraper` crate, which matches on html5ever's tree.

use html5ever::{QualName, ns};
use scraper::{ElementRef, Html, Node, Selector};
use tagsift::{Field, Items, Selectors};

use super::{
    record::utf8,
    selecting::{extract_items, select},
    selector_generator::{NEEDLES, SelectorGenerator},
    tree::{Comparison, compare},
};

/// scraper has no `:contains()`. To emulate it, an element whose text contains a needle gets an
/// attribute named with this prefix and the needle.
const CONTAINS_PREFIX: &str = "contains-";

/// Generates selectors and items from `choices`, and asserts that they match the same in tagsift as
/// in `scraper`. Skips a page on which the two trees differ. Returns the number of matches and
/// field values that were compared.
pub fn assert_agrees(page: &str, choices: &[u8], chunk_sizes: &[usize]) -> usize {
    // Unlike tagsift, scraper matches inside templates and merges in the attributes of a second
    // `html` or `body` tag.
    let lower = page.to_ascii_lowercase();
    if ["<template", "<html", "<body", CONTAINS_PREFIX].iter().any(|tag| lower.contains(tag)) {
        return 0;
    }
    // scraper always matches classes and ids case-sensitively, so add a doctype to avoid quirks
    // mode. scraper also drops a BOM after a script, so remove all BOMs.
    let page = format!("<!DOCTYPE html>{}", page.replace('\u{FEFF}', ""));
    if !matches!(compare(&page, true), Comparison::Same(_)) {
        return 0;
    }
    let (tree, mut generator) = (parse_tree(&page), SelectorGenerator::new(choices, true));
    let values = assert_items_agree(&page, &tree, &mut generator, chunk_sizes);
    generator.looks_ahead = generator.pick(&[true, true, false]);
    values
        + assert_matches_agree(
            &page,
            &tree,
            &[(); 4].map(|()| generator.selector_list()),
            chunk_sizes,
        )
}

fn assert_matches_agree(page: &str, tree: &Html, lists: &[String], chunk_sizes: &[usize]) -> usize {
    let all = select(page.as_bytes(), &Selectors::new(lists).unwrap(), &utf8(), chunk_sizes);
    for (index, list) in lists.iter().enumerate() {
        let actual = all.iter().filter(|found| found.selector() == index).map(|found| {
            (found.name().unwrap().to_owned(), found.attributes().len(), found.text().to_owned())
        });
        let expected = scraper_matches(tree, list, None).into_iter().map(|element| {
            let value = element.value();
            let attributes =
                value.attrs().filter(|(name, _)| !name.starts_with(CONTAINS_PREFIX)).count();
            (value.name().to_ascii_lowercase(), attributes, text(element))
        });
        assert_eq!(actual.collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "{list} in {page:?}");
    }
    all.len()
}

fn assert_items_agree(
    page: &str,
    tree: &Html,
    generator: &mut SelectorGenerator<'_>,
    chunk_sizes: &[usize],
) -> usize {
    let item_selector =
        if generator.pick(&[false, true]) { generator.selector_list() } else { "body *".into() };
    let [field, explicit_scope] = generator.field();
    let compiled = Items::new(&item_selector, [Field::All(&field), Field::First(&field)]).unwrap();
    let (actual, expected) =
        (extract_items(page, &compiled, chunk_sizes), scraper_matches(tree, &item_selector, None));
    assert_eq!(actual.len(), expected.len(), "{item_selector} in {page:?}");
    for (actual, item) in actual.iter().zip(expected) {
        let expected: Vec<_> =
            scraper_matches(tree, &explicit_scope, Some(item)).into_iter().map(text).collect();
        assert_eq!(
            actual.all(0).collect::<Vec<_>>(),
            expected,
            "{field} of {item_selector} in {page:?}"
        );
        assert!(
            actual.all(1).eq(expected.first()),
            "the first {field} of {item_selector} in {page:?}"
        );
    }
    actual.iter().map(|item| item.all(0).len()).sum()
}

fn parse_tree(page: &str) -> Html {
    let mut tree = Html::parse_document(page);
    let texts: Vec<_> = elements(&tree).map(|element| (element.id(), text(element))).collect();
    for (id, text) in texts {
        if let Node::Element(element) = tree.tree.get_mut(id).unwrap().value() {
            for needle in NEEDLES.iter().filter(|needle| text.contains(**needle)) {
                let name = QualName::new(None, ns!(), format!("{CONTAINS_PREFIX}{needle}").into());
                element.attrs.push((name, "".into()));
            }
            element.attrs.sort();
        }
    }
    tree
}

fn scraper_matches<'a>(
    tree: &'a Html,
    list: &str,
    scope: Option<ElementRef<'a>>,
) -> Vec<ElementRef<'a>> {
    let list = NEEDLES.iter().fold(list.to_owned(), |list, needle| {
        list.replace(&format!(":contains({needle})"), &format!("[{CONTAINS_PREFIX}{needle}]"))
    });
    let selector = Selector::parse(&list).unwrap();
    elements(tree).filter(|element| selector.matches_with_scope(element, scope)).collect()
}

fn elements(tree: &Html) -> impl Iterator<Item = ElementRef<'_>> {
    tree.tree.root().descendants().filter_map(ElementRef::wrap)
}

fn text(element: ElementRef<'_>) -> String {
    element.text().collect()
}
