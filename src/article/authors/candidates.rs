//! Collects the candidates for the list of authors.

use std::{ops::Range, sync::LazyLock};

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};

use super::{
    byline::{self, Byline, MAX_BYLINE_LENGTH, Prefix},
    features::{PERSON, describe_names, shape},
    vocabulary::{WordKind, may_start_with_prefix},
};
use crate::article::{
    context::PageContext,
    declared::{Declaration, MAX_PER_PROPERTY, Property},
    hints::Hints,
    position::{Placed, Position, nearest},
    ranker::Candidate,
    snapshot::{EDGE, EDGE_AND_SPACE},
    strings::{clean_declared, fold, fold_hash},
};

/// The most declared lists that are read, the most elements with an author's markup, and the most
/// lines with a prefix that are far from the headline.
const MAX_DECLARED: usize = 8;
const MAX_ELEMENTS: usize = 10;
const MAX_FAR_LINES: usize = 4;
/// The lines before and after the headline in which a name needs neither markup nor a prefix.
const LINES_BEFORE: usize = 2;
const LINES_AFTER: usize = 8;
/// The maximum bytes of such a line, unless it starts with a prefix.
const MAX_LINE_LENGTH: usize = 140;
/// The most bytes between the elements of two co-authors.
const MAX_GAP: usize = 80;

/// Finds the parts of names and of links that mark an author.
static MARKS: LazyLock<AhoCorasick> = LazyLock::new(|| {
    let marks = "author autor auteur byline by-line writer creator journalist reporter contributor \
                 verfasser posted-by signature vcard username user-name /user /member /profile \
                 /people/ /staff/";
    let mut builder = AhoCorasick::builder();
    builder.match_kind(MatchKind::LeftmostFirst).kind(Some(AhoCorasickKind::NoncontiguousNFA));
    builder.build(marks.split(' ')).expect("a small, fixed set of keywords fits in an automaton")
});

type Names = Vec<String>;

/// Returns the candidates. `anchor` is the headline's position.
pub(in crate::article) fn collect(
    page: &PageContext<'_>,
    anchor: Option<&Position>,
) -> Vec<Placed<Names>> {
    let mut authors = Authors { page, anchor, found: Vec::new() };
    authors.add_declared();
    authors.add_marked_elements();
    authors.add_co_authors();
    authors.add_lines();
    authors.complete_lists();
    describe_names(&mut authors.found, page);
    authors.found
}

/// Returns a candidate for the distinct `names`, if there are any.
fn candidate(mut names: Names, source: &'static str) -> Option<Candidate<Names>> {
    let mut hashes = Vec::new();
    names.retain(|name| {
        let hash = fold_hash(name);
        let is_new = hashes.len() < MAX_PER_PROPERTY && !hashes.contains(&hash);
        hashes.extend(is_new.then_some(hash));
        is_new
    });
    let key = hashes.into_iter().reduce(u64::wrapping_add)?;
    Some(Candidate::new(names, key, source))
}

fn from_byline(byline: Byline, source: &'static str) -> Option<Candidate<Names>> {
    let mut candidate = candidate(byline.names, source)?;
    candidate.features.extend(byline.prefix.map(|prefix| ("prefix", prefix.name())));
    candidate.add_if(byline.is_in_sentence, "names", "are in a sentence");
    Some(candidate)
}

fn declared_names(value: &str) -> Names {
    byline::parse_declared(&clean_declared(value))
}

/// The candidates so far.
struct Authors<'a> {
    page: &'a PageContext<'a>,
    anchor: Option<&'a Position>,
    found: Vec<Placed<Names>>,
}

impl Authors<'_> {
    fn add_declared(&mut self) {
        let is_site = |name: &String| self.page.site.is_name(&fold(name));
        let is_same_list = |one: &Declaration, two: &Declaration| {
            (one.source, one.number) == (two.source, two.number)
        };
        for list in
            self.page.declarations.of(Property::Author).chunk_by(is_same_list).take(MAX_DECLARED)
        {
            let mut names = Vec::from_iter(list.iter().flat_map(|it| declared_names(&it.value)));
            // The publisher is often listed after the people who wrote the article.
            if names.len() > 1 && !names.iter().all(is_site) {
                names.retain(|name| !is_site(name));
            }
            let Some(mut candidate) = candidate(names, list[0].source) else { continue };
            let first = &candidate.value[0];
            candidate.is_explicit = list[0].describes_article()
                || shape(first) == PERSON
                    && !self.page.site.resembles(&fold(first))
                    && !list[0].is_from_json_ld();
            candidate.add_if(!list[0].detail.is_empty(), "detail", list[0].detail);
            self.found.push((candidate, None));
        }
    }

    /// Adds the elements whose names or `href` say that they hold an author.
    fn add_marked_elements(&mut self) {
        let (page, snapshot) = (self.page, self.page.snapshot);
        let marked = MARKS.find_iter(&snapshot.names).map(|it| snapshot.node_named_at(it.start()));
        let mut last = None;
        let nodes = marked.filter(|&node| {
            last.replace(node) != Some(node) && snapshot.node(node).text.len() <= MAX_BYLINE_LENGTH
        });
        let start = |&node: &u32| snapshot.node(node).text.start as usize;
        for node in nearest(nodes, MAX_ELEMENTS, self.anchor, start) {
            let Some(mut candidate) = self.read_element(node) else { continue };
            let position = Position::of_node(node, page);
            candidate.is_explicit = position.is_under(self.anchor, page)
                && (candidate.source == "author link" || page.hints(node).has(Hints::AUTHOR))
                && shape(&candidate.value[0]) == PERSON;
            // Of nested elements that give the same names, the innermost has the hints of all.
            self.found.pop_if(|(last, outer)| {
                let contains = |outer: &Position| {
                    !position.range.is_empty() && snapshot.contains(outer.node, node)
                };
                (last.key, last.source) == (candidate.key, candidate.source)
                    && outer.as_ref().is_some_and(contains)
            });
            self.found.push((candidate, Some(position)));
        }
    }

    fn read_element(&self, node: u32) -> Option<Candidate<Names>> {
        let (page, snapshot) = (self.page, self.page.snapshot);
        // Microdata puts the name in the element's `content`, or in that of a child.
        let values = &snapshot.values[snapshot.values.partition_point(|it| it.node < node)..];
        let value = values.iter().take(3).filter(|it| it.attribute == "content").find(|it| {
            it.node == node
                || snapshot.node(it.node).parent == node
                    && page.hints(it.node).has(Hints::NAME_PROPERTY)
        });
        if let Some(value) = value {
            return candidate(declared_names(snapshot.string(&value.value)), "microdata");
        }
        let source = match snapshot.names_of(node).1.filter(|href| MARKS.is_match(href)) {
            Some(href) if href.windows(4).any(|it| it == b"/aut") => "author link",
            Some(_) => "profile link",
            None if page.hints(node).has(Hints::AUTHOR) => "author element",
            None => "user element",
        };
        from_byline(byline::parse(snapshot.text_of(node)), source)
    }

    /// Adds a candidate for each run of neighbouring elements with the same markup.
    fn add_co_authors(&mut self) {
        let elements =
            Vec::from_iter(self.found.iter().filter_map(|it| Some((&it.0, it.1.as_ref()?))));
        let (mut is_used, mut lists) = (vec![false; elements.len()], Vec::new());
        for (index, &(first, position)) in elements.iter().enumerate() {
            let (mut others, mut end) = (Vec::new(), position.range.end);
            for (other, &(next, place)) in elements.iter().enumerate().skip(index + 1) {
                let is_next = next.source == first.source
                    && (end..=end + MAX_GAP).contains(&place.range.start);
                if is_next && !is_used[index] && place.is_like(position, self.page) {
                    others.extend(next.value.iter().filter(|_| next.key != first.key).cloned());
                    (end, is_used[other]) = (place.range.end, true);
                }
            }
            if !others.is_empty() {
                let list = candidate([first.value.clone(), others].concat(), "co-authors");
                lists.extend(list.map(|list| (list, Some(position.clone()))));
            }
        }
        self.found.extend(lists);
    }

    /// Adds the lines that have a prefix such as "By", and the names in the lines around the
    /// headline.
    fn add_lines(&mut self) {
        let snapshot = self.page.snapshot;
        let headline =
            self.anchor.map_or(0..0, |it| it.line..snapshot.line_at(it.range.end - 1) + 1);
        let near = headline.start.saturating_sub(LINES_BEFORE)..headline.end + LINES_AFTER;
        let is_wanted = |line: &usize| {
            let text = &snapshot.text[snapshot.line_range(*line)];
            let is_short_and_near = near.contains(line) && text.len() <= MAX_LINE_LENGTH;
            (is_short_and_near
                || text.len() <= MAX_BYLINE_LENGTH / 2 && may_start_with_prefix(text))
                && !headline.contains(line)
        };
        let near_lines = (near.start..near.end.min(snapshot.lines.len())).filter(is_wanted);
        let far_lines = (0..snapshot.lines.len()).filter(|it| !near.contains(it) && is_wanted(it));
        let start = |&line: &usize| snapshot.line_range(line).start;
        for line in near_lines.chain(nearest(far_lines, MAX_FAR_LINES, self.anchor, start)) {
            match self.prefixed_line(line) {
                Some(found) => self.found.push(found),
                None if near.contains(&line) => self.add_plain_names(snapshot.line_range(line)),
                None => {}
            }
        }
    }

    fn prefixed_line(&self, line: usize) -> Option<Placed<Names>> {
        let snapshot = self.page.snapshot;
        let mut range = snapshot.line_range(line);
        let mut byline = byline::parse_prefixed(&snapshot.text[range.clone()]);
        // The prefix can have a line of its own.
        if byline.prefix.is_some() && byline.names.is_empty() && range.len() <= 32 {
            range.end = snapshot.line_range(line + 1).end;
            byline = byline::parse_prefixed(&snapshot.text[range.clone()]);
        }
        let is_plain = !byline.is_in_sentence && byline.prefix != Some(Prefix::ByAfterWord);
        let mut candidate = from_byline(byline, "prefixed line")?;
        let position = Position::of_range(range, self.page);
        candidate.is_explicit = is_plain
            && position.is_under(self.anchor, self.page)
            && shape(&candidate.value[0]) == PERSON;
        Some((candidate, Some(position)))
    }

    /// Adds each part of a line that has the form of a full name.
    fn add_plain_names(&mut self, line: Range<usize>) {
        let mut start = line.start;
        for part in self.page.snapshot.text[line].split([EDGE, EDGE_AND_SPACE, '|']).take(6) {
            let range = start..start + part.len();
            start = range.end + 1;
            let mut words = part.trim_ascii_start().split(' ');
            let (first, second) =
                (words.next().unwrap_or_default(), words.next().unwrap_or_default());
            let is_capitalized = |word: &str| word.starts_with(char::is_uppercase);
            if !is_capitalized(first)
                || !is_capitalized(second) && WordKind::of(second) != Some(WordKind::Particle)
            {
                continue;
            }
            let byline = byline::parse(part);
            let is_full_name = |name: &String| (2..=4).contains(&name.split(' ').count());
            if !byline.is_in_sentence && byline.names.first().is_some_and(is_full_name) {
                let position = Position::of_range(range, self.page);
                self.found.extend(from_byline(byline, "plain line").map(|it| (it, Some(position))));
            }
        }
    }

    /// Replaces each list that has only some of the names of a declared list with that list.
    fn complete_lists(&mut self) {
        let declared = self.found.iter().filter(|it| it.1.is_none() && it.0.value.len() > 1);
        let Some((key, list)) =
            declared.max_by_key(|it| it.0.value.len()).map(|it| (it.0.key, it.0.value.clone()))
        else {
            return;
        };
        let hashes = Vec::from_iter(list.iter().map(|name| fold_hash(name)));
        for (candidate, _) in &mut self.found {
            if candidate.key != key
                && candidate.value.iter().all(|name| hashes.contains(&fold_hash(name)))
            {
                (candidate.key, candidate.value) = (key, list.clone());
            }
        }
    }
}
