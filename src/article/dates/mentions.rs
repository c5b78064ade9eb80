//! Finds the *mentions* of dates: in declarations, the URL, attributes and the text.

use std::{ops::Range, sync::LazyLock};

use chrono::Datelike;

use super::parser::{self, DateLocale, DateMatch};
use crate::{
    article::{
        context::PageContext,
        declared::Property,
        hints::Hints,
        keywords::KeywordMatcher,
        position::{Position, nearest},
        snapshot::Snapshot,
        strings::composed,
    },
    util::strings::floor_char_boundary,
};

/// The most dates that are read from declarations of each property, from attributes and from text.
const MAX_DECLARED: usize = 6;
const MAX_IN_ATTRIBUTES: usize = 5;
const MAX_IN_TEXT: usize = 6;
/// The bytes before a date in which its label is looked for.
const LABEL_LENGTH: usize = 40;
/// A date counts in a line of up to this many bytes.
const MAX_LINE_LENGTH: usize = 300;
/// It also counts this near the start of a longer line, as in a press release's first paragraph.
const MAX_OFFSET_IN_LINE: usize = 80;
/// An earlier date in the text is about history, unless its label says otherwise.
const FIRST_YEAR_IN_TEXT: i32 = 1990;

/// What the words before a date say about it. Of several labels, the last here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Published,
    Modified,
    /// The date is about something else, such as an event or a user's account.
    Unrelated,
}

static LABELS: LazyLock<KeywordMatcher<Label>> = LazyLock::new(|| {
    KeywordMatcher::new([
        (
            Label::Published,
            "publi|pubbli|posted|written|created|asked|submitted|date|datum|ffentlich|erstellt|erschienen|\
             geschrieben|verfasst|gepostet|fecha|julkais|yayın|публик|发布|發布|发表|公開|投稿|配信|입력|등록",
        ),
        (
            Label::Modified,
            "update|modifi|edited|revised|reviewed|aktualis|aktualiz|geändert|nderung|bearbeitet|stand:|à jour|\
             actualiz|atualiz|aggiorn|bijgewerkt|gewijzigd|uppdater|opdater|oppdater|päivit|üncelle|\
             бновл|новлен|更新|修改|수정|تحديث|अपडेट",
        ),
        (
            Label::Unrelated,
            "joined|join date|since|seit|registr|regist|born|until|deadline|expires|starts|retrieved|\
             accessed|abgerufen|copyright|© |deliver",
        ),
    ])
});

/// A date that the page states, before it is compared with the others.
#[derive(Debug)]
pub(super) struct Mention {
    pub(super) found: DateMatch,
    pub(super) source: &'static str,
    /// More about the source, or else empty.
    pub(super) detail: &'static str,
    pub(super) label: Option<Label>,
    pub(super) position: Option<Position>,
    /// Whether the mention leaves no doubt that the page has a day of publication.
    pub(super) is_explicit: bool,
}

impl Mention {
    fn new(found: DateMatch, source: &'static str, detail: &'static str) -> Self {
        Self { found, source, detail, label: None, position: None, is_explicit: false }
    }

    /// Puts the mention at a `position` in the text. `anchor` is the headline's.
    fn at(self, position: Position, anchor: Option<&Position>, page: &PageContext<'_>) -> Self {
        let hints = position.own_hints(page);
        let in_markup =
            if hints.has(Hints::PUBLISHED) { Label::Published } else { Label::Modified };
        let in_markup = hints.has(Hints::PUBLISHED | Hints::MODIFIED).then_some(in_markup);
        let label = label_in_words(&position, page).or(in_markup);
        let is_date = label == Some(Label::Published) || label.is_none() && hints.has(Hints::DATE);
        let is_explicit = is_date && position.is_under(anchor, page);
        Self { label, position: Some(position), is_explicit, ..self }
    }
}

/// Returns the mentions in `page`, with the declared ones first. `anchor` is the headline's position.
pub(super) fn find(page: &PageContext<'_>, anchor: Option<&Position>) -> Vec<Mention> {
    let locale = locale(page);
    let mut mentions = declared(page, locale);
    mentions.extend(parser::parse_path(page.path()).map(|found| {
        let form = found.form;
        Mention { is_explicit: form == "year first", ..Mention::new(found, "URL", form) }
    }));
    mentions.extend(in_attributes(page, locale, anchor));
    mentions.extend(in_text(page, locale, anchor));
    resolve_order(&mut mentions);
    mentions
}

/// Returns the conventions of the page's language. Without a region, the top-level domain decides
/// between the orders of English.
fn locale<'a>(page: &'a PageContext<'_>) -> DateLocale<'a> {
    let tag = page.language.as_deref().unwrap_or_default();
    let language = tag.split('-').next().unwrap_or_default();
    let domain =
        page.url.as_ref().and_then(|url| url.domain()?.rsplit('.').next()).unwrap_or_default();
    let is_other_country =
        domain.len() == 2 && !["us", "ph", "io", "co", "ai", "tv", "me"].contains(&domain);
    let is_month_first = match tag {
        "" | "en" | "en-US" => !is_other_country,
        _ => language == "fil" || tag == "en-PH",
    };
    DateLocale { language, is_month_first }
}

fn declared(page: &PageContext<'_>, locale: DateLocale<'_>) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for (property, label) in
        [(Property::Published, Label::Published), (Property::Modified, Label::Modified)]
    {
        for declaration in page.declarations.of(property).iter().take(MAX_DECLARED) {
            let Some(found) = parser::parse_value(&declaration.value, locale) else { continue };
            let is_explicit = label == Label::Published
                && (declaration.describes_article() || !declaration.is_from_json_ld());
            let mention = Mention::new(found, declaration.source, declaration.detail);
            mentions.push(Mention { label: Some(label), is_explicit, ..mention });
        }
    }
    mentions
}

fn in_attributes(
    page: &PageContext<'_>,
    locale: DateLocale<'_>,
    anchor: Option<&Position>,
) -> Vec<Mention> {
    let snapshot = page.snapshot;
    let values = snapshot.values.iter().filter(|it| (6..=64).contains(&it.value.len()));
    let dates = values.filter_map(|attribute| {
        let value = snapshot.string(&attribute.value);
        // A bare number is a timestamp only if the markup says so.
        let is_date = || {
            attribute.attribute == "datetime"
                || page.hints(attribute.node).has(Hints::PUBLISHED | Hints::MODIFIED)
        };
        let found =
            parser::parse_value(value, locale).filter(|it| it.form != "compact" || is_date());
        Some((found?, attribute))
    });
    let dates = nearest(dates, MAX_IN_ATTRIBUTES, anchor, |it| snapshot.range_of(it.1.node).start);
    let mentions = dates.into_iter().map(|(found, attribute)| {
        let position = Position::of_node(attribute.node, page);
        Mention::new(found, "attribute", attribute.attribute).at(position, anchor, page)
    });
    mentions.collect()
}

fn in_text(
    page: &PageContext<'_>,
    locale: DateLocale<'_>,
    anchor: Option<&Position>,
) -> Vec<Mention> {
    let snapshot = page.snapshot;
    let dates = searched_ranges(snapshot).into_iter().flat_map(|Range { start, end }| {
        let found = parser::find_dates(&snapshot.text[start..end], locale);
        let shifted = found
            .map(move |it| DateMatch { range: start + it.range.start..start + it.range.end, ..it });
        // A date that reaches the place where a line was cut may be incomplete.
        shifted.filter(move |it| it.range.end < end || end == snapshot.text.len())
    });
    let dates = nearest(dates, MAX_IN_TEXT, anchor, |found| found.range.start);
    let mentions = dates.into_iter().map(|found| {
        let mut after = snapshot.text.as_bytes()[found.range.end..].windows(3).take(12);
        let has_time = after.any(|bytes| matches!(bytes, [b'0'..=b'9', b':', b'0'..=b'5']));
        let position = Position::of_range(found.range.clone(), page);
        Mention::new(found, "text", if has_time { "with a time" } else { "" })
            .at(position, anchor, page)
    });
    mentions.filter(|it| it.found.date.year() >= FIRST_YEAR_IN_TEXT || it.is_explicit).collect()
}

/// Returns the ranges of the text without the ends of its long lines.
fn searched_ranges(snapshot: &Snapshot) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    let lines = (0..snapshot.lines.len()).map(|line| snapshot.line_range(line));
    for line in lines.filter(|line| line.len() > MAX_LINE_LENGTH) {
        ranges.push(start..floor_char_boundary(&snapshot.text, line.start + MAX_OFFSET_IN_LINE));
        start = line.end;
    }
    ranges.push(start..snapshot.text.len());
    ranges
}

/// Returns the label that the words at the start of `position`, or else those before it, give.
fn label_in_words(position: &Position, page: &PageContext<'_>) -> Option<Label> {
    let (text, start) = (&page.snapshot.text, position.range.start);
    let own = &text[start..floor_char_boundary(text, position.range.end.min(start + LABEL_LENGTH))];
    let before = &text[floor_char_boundary(text, start.saturating_sub(LABEL_LENGTH))..start];
    // A time can come between the label and the date. Other digits end an earlier date.
    let is_time = |character: char| matches!(character, '0'..='9' | ':' | '\0'..=' ');
    let mut phrases =
        before.trim_end_matches(is_time).rsplit(|it: char| it.is_ascii_digit() || it == '\n');
    let before = phrases.next().filter(|_| !own.is_empty())?;
    let (own, before) = (composed(own), composed(before));
    LABELS.find(&*own).next().or_else(|| LABELS.find(&*before).max())
}

/// Swaps the day and the month of an ambiguous date, if only that reading agrees with a date that
/// is not ambiguous.
fn resolve_order(mentions: &mut [Mention]) {
    let certain = Vec::from_iter(
        mentions.iter().filter(|it| it.found.swapped.is_none()).map(|it| it.found.date),
    );
    for DateMatch { date, swapped, .. } in mentions.iter_mut().map(|it| &mut it.found) {
        if let Some(other) =
            swapped.take_if(|other| certain.contains(other) && !certain.contains(date))
        {
            *date = other;
        }
    }
}
