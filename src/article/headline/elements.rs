//! Finds the elements that may hold the headline, and describes their markup.

use std::ops::Range;

use crate::{
    article::{
        context::PageContext,
        hints::Hints,
        pair_filter::PairFilter,
        ranker::Candidate,
        snapshot::{EDGE, EDGE_AND_SPACE, Snapshot},
        strings::{clean, fold_hash, is_word_char},
    },
    html::element::{Element, HEADING},
};

/// The maximum bytes of a headline.
pub(super) const MAX_LENGTH: usize = 600;
/// The most bytes by which two spellings of a title differ in length.
const LENGTH_SLACK: usize = 4;
/// The most wrappers of a heading that are examined.
const MAX_WRAPPERS: usize = 32;
/// The most elements of each kind that become candidates.
const MAX_H1S: usize = 4;
const MAX_PROMINENT_HEADINGS: usize = 2;
const MAX_MATCHES: usize = 2;

/// Returns a candidate and its node for each `h1`, for the first prominent headings, and for the
/// elements whose text is one of `titles`.
pub(super) fn find(
    page: &PageContext<'_>,
    titles: &[Candidate<String>],
) -> Vec<(Candidate<String>, u32)> {
    let snapshot = page.snapshot;
    // The length and the first and last bytes rule out nearly every element without folding its text.
    let (mut ends, mut is_title_length) = (PairFilter::default(), [false; MAX_LENGTH + 1]);
    for bytes in titles.iter().map(|title| title.value.as_bytes()) {
        ends.insert(bytes[0], bytes[bytes.len() - 1]);
        let lengths = is_title_length.iter_mut().skip(bytes.len().saturating_sub(LENGTH_SLACK));
        lengths.take(2 * LENGTH_SLACK + 1).for_each(|fits| *fits = true);
    }
    // Hundreds of nested elements can have the same text, which is then folded only once.
    let (mut hashed_range, mut key) = (0..0, None);
    let mut is_title = |range: &Range<usize>| {
        if hashed_range != *range {
            hashed_range = range.clone();
            key = is_title_length[range.len()].then(|| fold_hash(&snapshot.text[range.clone()]));
        }
        titles.iter().any(|title| Some(title.key) == key)
    };
    let (mut found, mut last_range) = (Vec::new(), 0..0);
    let (mut h1s, mut headings, mut matching_headings, mut matches) = (0, 0, 0, 0);
    let next = |count: &mut usize| std::mem::replace(count, *count + 1);
    for (node, index) in snapshot.nodes.iter().zip(0..).skip(1) {
        let (length, is_heading) = (node.text.len(), node.element.has(HEADING));
        if !(2..=MAX_LENGTH).contains(&length) || !is_heading && !is_title_length[length] {
            continue;
        }
        let range = snapshot.range_of(index);
        let bytes = &snapshot.text.as_bytes()[range.clone()];
        if !is_heading && !ends.may_contain(bytes[0], bytes[bytes.len() - 1]) || range == last_range
        {
            continue;
        }
        let text = &snapshot.text[range.clone()];
        let (source, order) = if node.element == Element::H1 && h1s < MAX_H1S {
            ("h1", next(&mut h1s))
        } else if is_heading && matching_headings < MAX_MATCHES && is_title(&range) {
            matching_headings += 1;
            ("heading", headings)
        } else if is_heading
            && headings < MAX_PROMINENT_HEADINGS
            && h1s < 2
            && is_prominent(snapshot, index)
        {
            ("heading", next(&mut headings))
        } else if matches < MAX_MATCHES && is_title(&range) && !wraps_heading(snapshot, index) {
            ("other element", next(&mut matches))
        } else {
            continue;
        };
        last_range = range;
        if let Some(mut candidate) = from_text(text, source) {
            candidate.add_count("order", order);
            describe(&mut candidate, index, page);
            found.push((candidate, index));
        }
    }
    found
}

/// Returns the parts of an `h1` with this `text`, in case it also has a kicker or a subtitle.
pub(super) fn parts_of_h1(text: &str) -> impl Iterator<Item = Candidate<String>> {
    let separators = ['\n', EDGE, EDGE_AND_SPACE];
    let first = text.split_once(separators).map(|it| (it.1, "without the first"));
    let last = text.rsplit_once(separators).map(|it| (it.0, "without the last"));
    first.into_iter().chain(last).filter_map(move |(part, name)| {
        let mut candidate = from_text(part, "part of h1")?;
        candidate.add("part", name);
        candidate.add_if(2 * part.len() < text.len(), "rest", "is longer");
        Some(candidate)
    })
}

/// Returns a candidate for the text of an element, without a permalink sign.
fn from_text(text: &str, source: &'static str) -> Option<Candidate<String>> {
    let unsigned =
        text.strip_suffix(['#', '¶', '§']).and_then(|it| it.strip_suffix([EDGE, EDGE_AND_SPACE]));
    let value = clean(unsigned.unwrap_or(text));
    let key = fold_hash(&value);
    value.contains(is_word_char).then(|| Candidate::new(value, key, source))
}

/// Returns the hints of `node`, and of the elements inside it that have its whole text.
pub(super) fn own_hints(node: u32, page: &PageContext<'_>) -> Hints {
    let (snapshot, range) = (page.snapshot, page.snapshot.range_of(node));
    let nodes = (node..snapshot.nodes.len() as u32).take(4);
    page.hints_of_all(nodes.take_while(|&inner| snapshot.range_of(inner) == range))
}

fn describe(candidate: &mut Candidate<String>, node: u32, page: &PageContext<'_>) {
    let snapshot = page.snapshot;
    let is_small = |&it: &u32| snapshot.node(it).text.len() < snapshot.text.len() / 2;
    let outer = page.hints_of_all(snapshot.ancestors(node).skip(1).take_while(is_small).take(5));
    candidate.features.extend(own_hints(node, page).names().map(|name| ("own hint", name)));
    candidate.features.extend(outer.names().map(|name| ("outer hint", name)));
    candidate.add("element", snapshot.node(node).element.name());
    let line = snapshot.line_of(node);
    let paragraphs = snapshot.paragraphs_before(line);
    candidate.add_count("paragraphs before", paragraphs);
    candidate
        .add_count("paragraphs soon after", snapshot.paragraphs_before(line + 20) - paragraphs);
    candidate.add_if(snapshot.text_of(node).contains('\n'), "text", "has several lines");
}

/// Whether a heading comes shortly before the page's first paragraphs, or the page is very short.
fn is_prominent(snapshot: &Snapshot, node: u32) -> bool {
    let line = snapshot.line_of(node);
    let paragraphs = snapshot.paragraphs_before(line);
    paragraphs < 2
        && (snapshot.paragraphs_before(line + 12) > paragraphs || snapshot.lines.len() < 12)
}

/// Whether the whole text of `node` is in a heading inside it.
fn wraps_heading(snapshot: &Snapshot, node: u32) -> bool {
    let (nodes, text) = (&snapshot.nodes[node as usize..], &snapshot.node(node).text);
    nodes
        .iter()
        .take(MAX_WRAPPERS)
        .take_while(|it| it.text == *text)
        .any(|it| it.element.has(HEADING))
}
