//! Holds selectors and items against `scraper`, which matches them on html5ever's tree.

use html5ever::{QualName, ns};
use scraper::{ElementRef, Html, Node, Selector};
use tagsift::{Field, Items, Selectors};

use super::{
    record::utf8,
    selecting::{items, select},
    spelling::{NEEDLES, Speller},
    tree::{Verdict, compare},
};

/// scraper has no `:contains()`, so an element that would pass one gets an attribute that starts so.
const CONTAINS: &str = "contains-";

/// Asserts that some selectors and items that `choices` spell are what they are in `scraper`, unless
/// the trees differ. Gives the number of matches and values.
pub fn assert_agrees(page: &str, choices: &[u8], sizes: &[usize]) -> usize {
    // scraper looks inside templates, and takes attributes from a second `html` or `body` tag.
    let lower = page.to_ascii_lowercase();
    if ["<template", "<html", "<body", CONTAINS].iter().any(|tag| lower.contains(tag)) {
        return 0;
    }
    // It also never ignores the case of a class or an id, so the page is kept out of quirks mode.
    // And it drops a BOM after a script.
    let page = format!("<!DOCTYPE html>{}", page.replace('\u{FEFF}', ""));
    if !matches!(compare(&page, true), Verdict::Same(_)) {
        return 0;
    }
    let (tree, mut speller) = (tree(&page), Speller::new(choices, true));
    let values = items_agree(&page, &tree, &mut speller, sizes);
    speller.looks_ahead = speller.pick(&[true, true, false]);
    values + matches_agree(&page, &tree, &[(); 4].map(|()| speller.list()), sizes)
}

fn matches_agree(page: &str, tree: &Html, lists: &[String], sizes: &[usize]) -> usize {
    let all = select(page.as_bytes(), &Selectors::new(lists).unwrap(), &utf8(), sizes);
    for (number, list) in lists.iter().enumerate() {
        let ours = all.iter().filter(|found| found.selector() == number).map(|found| {
            (found.name().unwrap().to_owned(), found.attributes().len(), found.text().to_owned())
        });
        let theirs = matches(tree, list, None).into_iter().map(|element| {
            let own = element.value();
            let attributes = own.attrs().filter(|(name, _)| !name.starts_with(CONTAINS)).count();
            (own.name().to_ascii_lowercase(), attributes, text(element))
        });
        assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>(), "{list} in {page:?}");
    }
    all.len()
}

fn items_agree(page: &str, tree: &Html, speller: &mut Speller<'_>, sizes: &[usize]) -> usize {
    let each = if speller.pick(&[false, true]) { speller.list() } else { "body *".into() };
    let [field, spelt] = speller.field();
    let compiled = Items::new(&each, [Field::All(&field), Field::First(&field)]).unwrap();
    let (ours, theirs) = (items(page, &compiled, sizes), matches(tree, &each, None));
    assert_eq!(ours.len(), theirs.len(), "{each} in {page:?}");
    for (ours, item) in ours.iter().zip(theirs) {
        let theirs: Vec<_> = matches(tree, &spelt, Some(item)).into_iter().map(text).collect();
        assert_eq!(ours.all(0).collect::<Vec<_>>(), theirs, "{field} of {each} in {page:?}");
        assert!(ours.all(1).eq(theirs.first()), "the first {field} of {each} in {page:?}");
    }
    ours.iter().map(|item| item.all(0).len()).sum()
}

fn tree(page: &str) -> Html {
    let mut tree = Html::parse_document(page);
    let texts: Vec<_> = elements(&tree).map(|element| (element.id(), text(element))).collect();
    for (id, text) in texts {
        if let Node::Element(element) = tree.tree.get_mut(id).unwrap().value() {
            for needle in NEEDLES.iter().filter(|needle| text.contains(**needle)) {
                let name = QualName::new(None, ns!(), format!("{CONTAINS}{needle}").into());
                element.attrs.push((name, "".into()));
            }
            element.attrs.sort();
        }
    }
    tree
}

fn matches<'a>(tree: &'a Html, list: &str, scope: Option<ElementRef<'a>>) -> Vec<ElementRef<'a>> {
    let list = NEEDLES.iter().fold(list.to_owned(), |list, needle| {
        list.replace(&format!(":contains({needle})"), &format!("[{CONTAINS}{needle}]"))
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
