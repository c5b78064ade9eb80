//! What can be known of each line and part before any is scored.

use super::{
    categories::Kinds,
    dedup::{first_twins, mix},
    lexicon::{Hint, Lexicon},
    math::{Sums, flag},
    outline::{Outline, Part, wide},
    text_stats::{Gist, Shape},
};
use crate::{html::element::Element, util::swar};

#[derive(Debug)]
pub(super) struct Survey<'a> {
    pub(super) outline: &'a Outline,
    pub(super) lines: Vec<LineFacts>,
    pub(super) parts: Vec<PartFacts>,
    /// The letters of the lines, and those of them that are linked, repeated and in comments.
    pub(super) size: Sums,
    pub(super) linked: Sums,
    pub(super) repeated: Sums,
    pub(super) commented: Sums,
    /// The line that looks most like the page's own heading.
    pub(super) headline: Option<usize>,
    /// The first line after that which the page's description quotes.
    pub(super) lead: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct LineFacts {
    pub(super) shape: Shape,
    /// The share of it that lies in links.
    pub(super) linked: f32,
    pub(super) like_title: f32,
    pub(super) like_description: f32,
    /// Whether the same text stands above, and below.
    pub(super) is_repeat: bool,
    pub(super) is_repeated: bool,
    /// The first line that is set in the same way: under the same elements, with the same names.
    pub(super) style: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PartFacts {
    /// What its own names hint at.
    pub(super) hint: f32,
    /// The sum of the hints of the parts around it that have its one line, and of all the others.
    pub(super) line_hint: f32,
    pub(super) box_hint: f32,
    pub(super) in_comment: bool,
    pub(super) in_caption: bool,
    /// The nearest part around it that has more lines, and how many such there are.
    pub(super) wider: u32,
    pub(super) depth: u32,
    /// The nearest `article` element, or else the document.
    pub(super) article: u32,
    /// How many parts have its style.
    pub(super) alike: u32,
    /// A key for the elements around it, and one for the nearest names.
    path: u32,
    name: u32,
}

impl PartFacts {
    fn style(&self) -> u32 {
        mix(self.path, self.name)
    }
}

impl<'a> Survey<'a> {
    pub(super) fn new(outline: &'a Outline, lexicon: &Lexicon) -> Self {
        let parts = parts(outline, lexicon);
        let lines = lines(outline, &parts);
        let in_comment = |at: usize| parts[outline.lines[at].owner as usize].in_comment;
        let size = |at: usize| lines[at].shape.size;
        let headline = headline(outline, &lines);
        let is_lead = |&at: &usize| lines[at].like_description > 0.7 && size(at) > 50.0;
        Self {
            outline,
            size: Sums::new(lines.len(), size),
            linked: Sums::new(lines.len(), |at| size(at) * lines[at].linked),
            repeated: Sums::new(lines.len(), |at| size(at) * flag(lines[at].is_repeat)),
            commented: Sums::new(lines.len(), |at| size(at) * flag(in_comment(at))),
            headline,
            lead: (headline.map_or(0, |at| at + 1)..lines.len()).find(is_lead),
            lines,
            parts,
        }
    }
}

fn parts(outline: &Outline, lexicon: &Lexicon) -> Vec<PartFacts> {
    let names = |part| outline.names_of(part);
    let keys: Vec<_> = outline.parts.iter().map(|it| swar::hash(names(it).as_bytes())).collect();
    let mut hints: Vec<Hint> = Vec::with_capacity(keys.len());
    let mut parts: Vec<PartFacts> = Vec::with_capacity(keys.len());
    for (part, twin) in outline.parts.iter().zip(first_twins(&keys)) {
        // Most elements are named as an earlier one was.
        let hint = hints.get(twin as usize).copied().unwrap_or_else(|| lexicon.hint(names(part)));
        hints.push(hint);
        let above = parts.get(part.parent as usize).copied().unwrap_or_default();
        let count = part.lines.len();
        let is_narrower = count < outline.lines_of(part.parent).len();
        let (of_line, of_box) = if count == 1 { (hint.of_line, 0.0) } else { (0.0, hint.of_box) };
        let is_wrapper = is_wrapper(outline, part);
        parts.push(PartFacts {
            hint: of_line + of_box,
            line_hint: above.line_hint + of_line,
            box_hint: if is_wrapper { 0.0 } else { above.box_hint + of_box },
            in_comment: !is_wrapper && (above.in_comment || hint.is_comment),
            in_caption: count <= 4 && (above.in_caption || hint.is_caption),
            wider: if is_narrower { part.parent } else { above.wider },
            depth: above.depth + u32::from(is_narrower),
            article: if part.element == Element::ARTICLE {
                parts.len() as u32
            } else {
                above.article
            },
            alike: 0,
            path: mix(above.path, part.element.index().into()),
            name: if hint.key == 0 { above.name } else { hint.key },
        });
    }
    let twins = first_twins(&parts.iter().map(PartFacts::style).collect::<Vec<_>>());
    twins.iter().for_each(|&twin| parts[twin as usize].alike += 1);
    for (at, twin) in twins.into_iter().enumerate() {
        parts[at].alike = parts[twin as usize].alike;
    }
    parts
}

/// Whether `part` has nearly all of the text, so that its names tell no line from another.
fn is_wrapper(outline: &Outline, part: &Part) -> bool {
    let [first, .., last] = &outline.lines[wide(&part.lines)] else { return false };
    (last.text.end - first.text.start) as usize > outline.text.len() / 10 * 9
}

fn lines(outline: &Outline, parts: &[PartFacts]) -> Vec<LineFacts> {
    let (title, description) = (Gist::of(&outline.title), Gist::of(&outline.description));
    let styles: Vec<_> = outline.lines.iter().map(|it| parts[it.owner as usize].style()).collect();
    let mut keys = Vec::with_capacity(styles.len());
    let mut lines: Vec<_> = (outline.lines.iter().zip(first_twins(&styles)))
        .map(|(line, style)| {
            let text = outline.text_of(line);
            keys.push(swar::hash(text.as_bytes()));
            LineFacts {
                shape: Shape::of(text),
                linked: line.share(line.linked),
                like_title: title.share(text),
                like_description: description.share(text),
                is_repeat: false,
                is_repeated: false,
                style,
            }
        })
        .collect();
    for (at, twin) in first_twins(&keys).into_iter().enumerate() {
        if twin as usize != at {
            lines[at].is_repeat = true;
            lines[twin as usize].is_repeated = true;
        }
    }
    lines
}

fn headline(outline: &Outline, lines: &[LineFacts]) -> Option<usize> {
    let (mut best, mut headline) = (0.5, None);
    let title = outline.title.len() as f32 + 1.0;
    for (at, (line, facts)) in outline.lines.iter().zip(lines).enumerate() {
        // A title often has the site's name too, so half of it is enough.
        let likeness = facts.like_title * (2.0 * line.text.len() as f32 / title).min(1.0);
        let merit = likeness
            + 0.6 * flag(line.touches.has(Kinds::H1))
            + 0.2 * flag(line.touches.has(Kinds::HEADING))
            - 0.25 * facts.linked;
        if merit > best {
            (best, headline) = (merit, Some(at));
        }
    }
    headline
}
