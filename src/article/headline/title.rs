//! Splits a title into its headline and the names of its section and site.

use std::ops::Range;

use crate::article::{site::SiteNames, strings::fold};

/// A title, and the range of each of its segments.
#[derive(Debug)]
pub(super) struct Title<'a> {
    text: &'a str,
    segments: Vec<Range<usize>>,
    /// The segment that was removed because it is the site's name.
    pub(super) site: Option<&'a str>,
}

impl<'a> Title<'a> {
    /// Splits a clean `text`, and removes the site's name from its start or end.
    pub(super) fn new(text: &'a str, site: &SiteNames) -> Self {
        let mut title = Self { text, segments: split(text), site: None };
        let count = title.segments.len();
        // The name can have a separator of its own, so it can be two segments.
        let cuts = [1, 2].into_iter().filter(|&cut| cut < count);
        let mut ends =
            cuts.clone().rev().map(|cut| count - cut..count).chain(cuts.rev().map(|cut| 0..cut));
        if let Some(name) = ends.find(|range| site.is_name(&fold(title.join(range.clone())))) {
            title.site = Some(title.join(name.clone()));
            title.segments.drain(name);
        }
        title
    }

    /// Returns the text of a range of segments, with the separators between them.
    fn join(&self, range: Range<usize>) -> &'a str {
        &self.text[self.segments[range.start].start..self.segments[range.end - 1].end]
    }

    /// Returns the last segment, if there are several.
    pub(super) fn last_segment(&self) -> Option<&'a str> {
        let count = self.segments.len();
        (count > 1).then(|| self.join(count - 1..count))
    }

    /// Returns each part of the title that can be the headline, with its name and the rest of the
    /// title beside it.
    pub(super) fn parts(&self) -> Vec<(&'a str, &'static str, &'a str)> {
        let count = self.segments.len();
        let whole = if count > 1 { "all segments" } else { "only segment" };
        let mut parts = vec![(self.join(0..count), whole, "")];
        if count > 1 {
            parts.push((self.join(0..count - 1), "without the last", self.join(count - 1..count)));
            parts.push((self.join(1..count), "without the first", self.join(0..1)));
        }
        if count > 2 {
            parts.push((self.join(0..1), "first segment", self.join(1..count)));
            parts.push((self.join(1..2), "second segment", self.join(2..count)));
        }
        parts
    }
}

/// Returns the ranges between the separators of `text`. There is always at least one.
fn split(text: &str) -> Vec<Range<usize>> {
    let (mut segments, mut start) = (Vec::new(), 0);
    for (at, character) in text.char_indices() {
        let end = at + character.len_utf8();
        let is_separator = match character {
            '|' | '｜' => true,
            '-' | '–' | '—' | '·' | '•' | '»' | '«' | '›' | '>' | '/' | '~' | '⋆' | ':' | '_'
            | '\\' => {
                let (before, after) = (
                    text[..at].trim_end_matches(character),
                    text[end..].trim_start_matches(character),
                );
                let is_spaced =
                    before.ends_with(' ') && (after.is_empty() || after.starts_with(' '));
                // Chinese titles have no spaces around their separators.
                is_spaced
                    || matches!(character, '-' | '_') && before.ends_with(|it| it >= '\u{3000}')
            }
            _ => false,
        };
        if is_separator {
            segments.push(start..at);
            start = end;
        }
    }
    segments.push(start..text.len());
    for segment in &mut segments {
        segment.start += usize::from(text[segment.clone()].starts_with(' '));
        segment.end -= usize::from(text[segment.clone()].ends_with(' '));
    }
    segments.retain(|segment| !segment.is_empty());
    if segments.is_empty() { Vec::from_iter(Some(0..text.len())) } else { segments }
}
