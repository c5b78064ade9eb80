//! Tokens are html5ever's, apart from the differences in docs/conformance.md.

#![no_main]

use tagsift::{Event, Namespace};
use tagsift_fuzz::{
    split,
    support::{
        html5ever::difference,
        record::{record, utf8},
    },
};

/// HTML elements that need no tree to tell what their end tags do to SVG and MathML.
const PLAIN: [&str; 14] = [
    "div",
    "p",
    "br",
    "img",
    "meta",
    "section",
    "h1",
    "script",
    "style",
    "title",
    "textarea",
    "xmp",
    "iframe",
    "plaintext",
];

/// Whether `page` has the makings of a documented difference.
fn may_differ(page: &str, scripting: bool) -> bool {
    let recording = record(page, &utf8().scripting(scripting));
    let tags: Vec<_> = recording
        .events()
        .filter_map(|event| match event {
            Event::StartTag(tag) => Some((tag.namespace() == Namespace::Html, tag.name())),
            _ => None,
        })
        .collect();
    let has = |wanted| tags.iter().any(|&(_, name)| name == wanted);
    let has_foreign = tags.iter().any(|&(is_html, _)| !is_html);
    let needs_tree = tags.iter().any(|&(is_html, name)| is_html && !PLAIN.contains(&name));
    has_foreign && needs_tree
        || has("annotation-xml")
        || has("template") && (has("col") || has("frameset"))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (page, mut choices) = split(input);
    let (page, scripting) = (String::from_utf8_lossy(page), choices.pick(&[true, false]));
    if !may_differ(&page, scripting) {
        assert_eq!(difference(&page, scripting), None, "{page:?}");
    }
});
