//! Describes where a byline or a date is, relative to the headline.

use std::{collections::VecDeque, ops::Range};

use super::{context::PageContext, hints::Hints, ranker::Candidate};
use crate::html::element::HEADING;

/// The most ancestors of a candidate that are examined.
const MAX_ANCESTORS: usize = 32;
/// How many more bytes than the candidate an ancestor can have, and still be only its wrapper.
const WRAPPER_SLACK: usize = 24;
/// The maximum bytes of an ancestor that is *near*, such as a row with the author and the date.
const MAX_NEAR_LENGTH: usize = 300;

/// The number of lines after the headline that are *under* it.
const MAX_LINES_UNDER: usize = 2;

/// The place of a candidate in the page's text.
#[derive(Clone, Debug)]
pub(super) struct Position {
    pub(super) node: u32,
    pub(super) range: Range<usize>,
    pub(super) line: usize,
}

impl Position {
    pub(super) fn of_node(node: u32, page: &PageContext<'_>) -> Self {
        let range = page.snapshot.range_of(node);
        // An empty element belongs to the text after it.
        Self {
            node,
            line: page.snapshot.line_at(range.start + usize::from(range.is_empty())),
            range,
        }
    }

    pub(super) fn of_range(range: Range<usize>, page: &PageContext<'_>) -> Self {
        let (node, line) =
            (page.snapshot.node_around(range.clone()), page.snapshot.line_at(range.start));
        Self { node, range, line }
    }

    /// Returns the hints of the elements that only wrap the candidate.
    pub(super) fn own_hints(&self, page: &PageContext<'_>) -> Hints {
        let length = self.range.len() + WRAPPER_SLACK;
        let ancestors = page.snapshot.ancestors(self.node).take(MAX_ANCESTORS);
        let wrappers = ancestors.take_while(|&it| page.snapshot.node(it).text.len() <= length);
        page.hints_of_all(wrappers)
    }

    /// Whether this is in the few lines under the headline, before any paragraph.
    pub(super) fn is_under(&self, anchor: Option<&Self>, page: &PageContext<'_>) -> bool {
        let paragraphs = |position: &Self| page.snapshot.paragraphs_before(position.line);
        anchor.is_some_and(|anchor| {
            (anchor.line + 1..=anchor.line + MAX_LINES_UNDER).contains(&self.line)
                && paragraphs(self) == paragraphs(anchor)
        })
    }

    /// Whether the markup around `self` and `other` is the same, as it is for the entries of a list.
    pub(super) fn is_like(&self, other: &Self, page: &PageContext<'_>) -> bool {
        let markup = |position: &Self| {
            let ancestors = page.snapshot.ancestors(position.node).take(3);
            ancestors.map(|it| (page.snapshot.node(it).element, page.hints(it)))
        };
        markup(self).eq(markup(other))
    }

    /// Adds the features of this position to `candidate`. `anchor` is the headline's position.
    pub(super) fn describe<T>(
        &self,
        candidate: &mut Candidate<T>,
        anchor: Option<&Self>,
        page: &PageContext<'_>,
    ) {
        let snapshot = page.snapshot;
        let (mut near, mut outer) = (Hints::default(), Hints::default());
        let mut is_in_heading = false;
        for node in snapshot.ancestors(self.node).take(MAX_ANCESTORS) {
            let length = snapshot.node(node).text.len();
            is_in_heading |= snapshot.node(node).element.has(HEADING);
            let has_anchor = anchor.is_some_and(|anchor| snapshot.contains(node, anchor.node));
            if length <= MAX_NEAR_LENGTH {
                near = near | page.hints(node);
            } else if !has_anchor && length < snapshot.text.len() / 4 * 3 {
                outer = outer | page.hints(node);
            }
            if has_anchor {
                candidate.add("shared with the headline", snapshot.node(node).element.name());
                candidate.add_count(
                    "eighths shared with the headline",
                    8 * length / snapshot.text.len(),
                );
                break;
            }
        }
        let own = self.own_hints(page);
        candidate.features.extend(own.names().map(|name| ("own hint", name)));
        candidate.features.extend(near.without(own).names().map(|name| ("near hint", name)));
        candidate.features.extend(outer.names().map(|name| ("outer hint", name)));
        candidate.add_if(is_in_heading, "own hint", "heading");
        let line = &snapshot.text[snapshot.line_range(self.line)];
        candidate.add_if(line.ends_with(['.', '?', '!']), "line", "ends a sentence");
        candidate.add_count("rest of the line", line.len().saturating_sub(self.range.len()) / 8);
        let paragraphs = snapshot.paragraphs_before(self.line);
        candidate.add_count(
            "paragraphs after",
            (snapshot.paragraphs_before(usize::MAX) - paragraphs).min(4),
        );
        let Some(anchor) = anchor else {
            return candidate.add_count("paragraphs before", paragraphs);
        };
        let is_after = self.range.start >= anchor.range.start;
        let group = if is_after { "lines after the headline" } else { "lines before the headline" };
        candidate.add_count(group, self.line.abs_diff(anchor.line));
        candidate.add_count(
            "paragraphs from the headline",
            paragraphs.abs_diff(snapshot.paragraphs_before(anchor.line)),
        );
    }
}

/// A candidate, and its position if it is in the page's text.
pub(super) type Placed<T> = (Candidate<T>, Option<Position>);

/// Returns the `count` entries that are around the headline, most of them after it. `entries` must
/// be in the order of the text, and `start` returns an entry's offset there.
pub(super) fn nearest<T>(
    entries: impl Iterator<Item = T>,
    count: usize,
    anchor: Option<&Position>,
    start: impl Fn(&T) -> usize,
) -> VecDeque<T> {
    let headline = anchor.map_or(0, |anchor| anchor.range.start);
    let mut kept = VecDeque::new();
    for entry in entries {
        if kept.len() == count {
            kept.pop_front();
        }
        kept.push_back(entry);
        if kept.len() == count && start(&kept[count / 4]) >= headline {
            break;
        }
    }
    kept
}

/// Adds the features of each candidate's position, and those that compare the positions.
/// `related` has the lines of the other kind of candidate, because a byline and a date go together.
pub(super) fn describe_all<T>(
    placed: Vec<Placed<T>>,
    anchor: Option<&Position>,
    related: &[usize],
    page: &PageContext<'_>,
) -> Vec<Candidate<T>> {
    let all =
        Vec::from_iter(placed.iter().filter_map(|it| Some((it.0.key, it.0.source, it.1.clone()?))));
    let start = anchor.map_or(0, |anchor| anchor.range.start);
    let describe = |(mut candidate, position): Placed<T>| {
        let Some(position) = position else { return candidate };
        position.describe(&mut candidate, anchor, page);
        let (key, source) = (candidate.key, candidate.source);
        let peers = || all.iter().filter(|it| it.1 == source && it.0 != key).map(|it| &it.2);
        let earlier = peers().filter(|it| (start..position.range.start).contains(&it.range.start));
        candidate.add_count("others since the headline", earlier.count().min(4));
        let alike = peers().filter(|it| it.is_like(&position, page));
        candidate.add_count("others with the same markup", alike.take(4).count());
        let is_repeated = all.iter().any(|it| it.0 == key && it.2.line.abs_diff(position.line) > 1);
        candidate.add_if(is_repeated, "position", "is repeated elsewhere");
        let distance = related.iter().map(|line| line.abs_diff(position.line)).min();
        candidate.add_count("lines from a byline or date", distance.unwrap_or(usize::MAX).min(8));
        candidate
    };
    placed.into_iter().map(describe).collect()
}
