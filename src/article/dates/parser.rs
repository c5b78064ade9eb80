//! Finds the dates in a text, written with numbers or with the name of a month.
//!
//! A date has two or three numbers, of which one is the year. So the parser looks at each run of
//! digits and its next two, and reads the words between them only if the numbers fit.

use std::{ops::Range, sync::LazyLock};

use chrono::{DateTime, Datelike, NaiveDate};
use rustc_hash::FxHashMap;

use super::months::{MONTHS, MONTHS_BY_LANGUAGE};
use crate::{
    article::strings::{composed, to_lowercase},
    util::{simd_position, strings::floor_char_boundary},
};

/// The most bytes between two numbers of a date.
const MAX_GAP: usize = 48;
/// The most words up to the end of a month's name, as in "th of Mar" and "de març".
const MAX_MONTH_WORDS: usize = 3;
/// The code point of the digit zero in Arabic, Persian, Devanagari, Bengali, Thai and full width.
const ZEROS: [u32; 6] = [0x660, 0x6F0, 0x966, 0x9E6, 0xE50, 0xFF10];
/// How far the Thai solar calendar is ahead of the Gregorian one.
const BUDDHIST_ERA: u32 = 543;

/// Whether `word` can stand between the parts of a date: an ordinal ending, a preposition, or a
/// word for "year", "month" or "day".
#[rustfmt::skip]
fn is_filler(word: &str) -> bool {
    matches!(
        word,
        "st" | "nd" | "rd" | "th" | "er" | "º" | "°" | "of" | "de" | "del" | "di" | "d" | "m"
            | "gada" | "г" | "года" | "року" | "го" | "tháng" | "thg" | "năm"
    )
}

/// What the page's language and country say about its dates.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::article) struct DateLocale<'a> {
    /// The primary language subtag.
    pub(in crate::article) language: &'a str,
    /// Whether `3/5/2024` is in March.
    pub(in crate::article) is_month_first: bool,
}

/// A date in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::article) struct DateMatch {
    pub(in crate::article) date: NaiveDate,
    /// The date with its day and month swapped, if the text can mean that too.
    pub(in crate::article) swapped: Option<NaiveDate>,
    pub(in crate::article) range: Range<usize>,
    pub(in crate::article) form: &'static str,
}

/// A run of digits.
#[derive(Clone, Copy, Debug)]
struct Number {
    value: u32,
    digits: usize,
    start: usize,
    end: usize,
}

impl Number {
    /// Returns the first number of `text` at or after the offset `from`.
    fn find(text: &str, mut from: usize) -> Option<Self> {
        loop {
            // The second test finds the last two bytes of the digits that are not ASCII.
            let hit = from
                + simd_position(&text.as_bytes()[from..], |bytes, next| {
                    bytes.is_in(b'0'..=b'9')
                        | bytes.is_any(b"\xD9\xDB\xA5\xA7\xB9\xBC") & next.is_in(0x90..=0xB9)
                });
            let start = floor_char_boundary(text, hit);
            let mut number = Self { value: 0, digits: 0, start, end: start };
            for (character, digit) in text[start..].chars().map_while(|it| Some((it, digit(it)?))) {
                number.value = number.value.saturating_mul(10).saturating_add(digit);
                number.digits += 1;
                number.end += character.len_utf8();
            }
            if number.digits > 0 {
                return Some(number);
            }
            from = start + text[start..].chars().next()?.len_utf8();
        }
    }

    fn is_day_or_month(self) -> bool {
        self.digits <= 2 && (1..=31).contains(&self.value)
    }

    /// Returns the Gregorian year, if this is a plausible year of four digits.
    fn year(self, locale: DateLocale<'_>) -> Option<u32> {
        match self.value {
            _ if self.digits != 4 => None,
            1800..=2099 => Some(self.value),
            2500..=2642 if locale.language == "th" => Some(self.value - BUDDHIST_ERA),
            _ => None,
        }
    }
}

fn digit(character: char) -> Option<u32> {
    let offset = |zero: &u32| u32::from(character).checked_sub(*zero).filter(|digit| *digit < 10);
    if character.is_ascii() { character.to_digit(10) } else { ZEROS.iter().find_map(offset) }
}

/// Returns the dates in `text`, in order. An impossible date is skipped.
pub(in crate::article) fn find_dates<'a>(
    text: &'a str,
    locale: DateLocale<'a>,
) -> impl Iterator<Item = DateMatch> {
    let parser = Parser { text, locale };
    let after = move |number: Option<Number>| Number::find(text, number?.end);
    let mut first = Number::find(text, 0);
    let mut second = after(first);
    std::iter::from_fn(move || {
        loop {
            let (one, two, third) = (first?, second?, after(second));
            let found = third.and_then(|three| parser.numeric(one, two, three));
            if let Some(found) = found.or_else(|| parser.with_month_name(one, two)) {
                first = Number::find(text, found.range.end);
                second = after(first);
                return Some(found);
            }
            (first, second) = (second, third);
        }
    })
}

/// Returns the date in a machine-readable `value`. The time and its zone are ignored.
pub(in crate::article) fn parse_value(value: &str, locale: DateLocale<'_>) -> Option<DateMatch> {
    let found = find_dates(value, locale).next().or_else(|| {
        let digits =
            value.split('T').next().filter(|it| it.bytes().all(|it| it.is_ascii_digit()))?;
        let date = match digits.len() {
            // Seconds or milliseconds since 1970, until the year 2030.
            10 | 13 if digits < "19" => {
                DateTime::from_timestamp(digits[..10].parse().ok()?, 0)?.date_naive()
            }
            8 | 12 | 14 => compact_date(&digits[..8])?,
            _ => return None,
        };
        Some(DateMatch { date, swapped: None, range: 0..digits.len(), form: "compact" })
    })?;
    Some(found).filter(|found| !is_placeholder(found.date))
}

/// Whether `date` is the start of Unix time in some time zone, which stands for a missing date.
fn is_placeholder(date: NaiveDate) -> bool {
    matches!((date.year(), date.ordinal()), (1970, 1) | (1969, 365))
}

/// Returns the date in the path of a URL, such as `/2024/03/05/loans` or `/loans-20240305.html`.
pub(in crate::article) fn parse_path(path: &str) -> Option<DateMatch> {
    let is_recent = |date: &NaiveDate| date.year() >= 1995;
    let found = find_dates(path, DateLocale::default())
        .find(|it| it.form != "short year" && is_recent(&it.date));
    found.or_else(|| {
        let words = path.split(|character: char| !character.is_ascii_alphanumeric());
        let date = words.filter_map(compact_date).find(is_recent)?;
        Some(DateMatch { date, swapped: None, range: 0..0, form: "compact" })
    })
}

/// Parses `YYYYMMDD`.
fn compact_date(digits: &str) -> Option<NaiveDate> {
    let value: u32 = digits.parse().ok().filter(|_| digits.len() == 8)?;
    let year = Some(value / 10_000).filter(|year| (1900..2100).contains(year))?;
    to_date(year, value / 100 % 100, value % 100)
}

fn to_date(year: u32, month: u32, day: u32) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    text: &'a str,
    locale: DateLocale<'a>,
}

impl<'a> Parser<'a> {
    /// Returns the text between two numbers, if it is short enough for a date.
    fn gap(self, left: Number, right: Number) -> Option<&'a str> {
        (right.start - left.end <= MAX_GAP).then(|| &self.text[left.end..right.start])
    }

    /// Reads a date of three numbers.
    fn numeric(self, one: Number, two: Number, three: Number) -> Option<DateMatch> {
        if !two.is_day_or_month() {
            return None;
        }
        let raw_gaps = [self.gap(one, two)?, self.gap(two, three)?];
        let gaps = raw_gaps.map(|gap| gap.trim_matches(is_blank));
        let is_punctuated = gaps[0] == gaps[1]
            && (matches!(gaps[0], "/" | "." | "／") || gaps[0].strip_prefix(is_dash) == Some(""));
        let range = one.start..three.end;
        let plain = |date, form| DateMatch { date, swapped: None, range: range.clone(), form };
        if let Some(year) = one.year(self.locale).or_else(|| self.japanese_year(one, gaps[0])) {
            let has_units = gaps == ["年", "月"] || gaps.map(composed) == ["년", "월"];
            let fits = (is_punctuated || has_units) && three.is_day_or_month();
            return Some(plain(
                to_date(year, two.value, three.value).filter(|_| fits)?,
                "year first",
            ));
        }
        if !one.is_day_or_month() {
            return None;
        }
        if gaps[0].starts_with("th")
            && raw_gaps.iter().all(|gap| words(&composed(gap)).all(is_filler))
        {
            // Vietnamese numbers its months, as in "5 tháng 3, 2024".
            let is_month = words(gaps[0]).any(|word| word != "th");
            let date = to_date(three.year(self.locale)?, two.value, one.value).filter(|_| is_month);
            return Some(plain(date?, "month name"));
        }
        if !is_punctuated || self.continues(&range, gaps[0]) {
            return None;
        }
        let (year, form) = match three.year(self.locale) {
            Some(year) => (year, "year last"),
            None if three.digits == 2 && raw_gaps == gaps => {
                (three.value + if three.value < 70 { 2000 } else { 1900 }, "short year")
            }
            None => return None,
        };
        let mut readings =
            [to_date(year, two.value, one.value), to_date(year, one.value, two.value)];
        if self.locale.is_month_first && (gaps[0] != "." || form == "short year") {
            readings.reverse();
        }
        let date = readings[0].or(readings[1])?;
        Some(DateMatch { swapped: readings[1].filter(|other| *other != date), ..plain(date, form) })
    }

    /// Whether the numbers at `range` are part of a longer code, such as a version or an IP address.
    fn continues(self, range: &Range<usize>, separator: &str) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let (before, after) = (&self.text[..range.start], &self.text[range.end..]);
        before.ends_with(['v', 'V'])
            || before.strip_suffix(separator).is_some_and(|it| it.ends_with(is_digit))
            || separator == "."
                && after.strip_prefix('.').is_some_and(|it| it.starts_with(is_digit))
    }

    /// Returns the Gregorian year for a year of the Reiwa or Heisei era.
    fn japanese_year(self, number: Number, unit: &str) -> Option<u32> {
        let before =
            Some(&self.text[..number.start]).filter(|_| unit == "年" && number.digits <= 2)?;
        let era =
            [("令和", 2018), ("平成", 1988)].into_iter().find(|era| before.ends_with(era.0))?;
        Some(era.1 + number.value)
    }

    /// Reads a date of two numbers, with the name of a month before, between or after them.
    fn with_month_name(self, one: Number, two: Number) -> Option<DateMatch> {
        let gap = self.gap(one, two)?;
        let mut range = one.start..two.end;
        let (year, month, day) = if one.is_day_or_month() {
            let year = self.year_after_time(one, two, &mut range)?;
            let is_plain = words(gap).all(is_filler) && !gap.contains('\n');
            let month = if is_plain { self.month_before(&mut range) } else { self.month(gap) };
            (year, month?, one.value)
        } else if two.is_day_or_month() {
            let year = one.year(self.locale)?;
            // In "© 2024 March 5, 2023", the year after the day is the date's.
            let next = Number::find(self.text, two.end).filter(|next| next.start <= two.end + 4);
            if next.is_some_and(|next| next.year(self.locale).is_some()) {
                return None;
            }
            let is_latvian = words(gap).eq(["gada"]);
            let month = if is_latvian { self.month_after(&mut range) } else { self.month(gap) };
            (year, month?, two.value)
        } else {
            return None;
        };
        Some(DateMatch {
            date: to_date(year, month, day)?,
            swapped: None,
            range,
            form: "month name",
        })
    }

    /// Returns the year `next`, or the one after the time that `next` starts, as in "Mar 5 10:30:00
    /// CET 2024". The second case extends `range`.
    fn year_after_time(self, day: Number, next: Number, range: &mut Range<usize>) -> Option<u32> {
        if next.digits != 2
            || self.gap(day, next)? != " "
            || !self.text[next.end..].starts_with(':')
        {
            return next.year(self.locale);
        }
        let numbers = std::iter::successors(Some(next), |last| {
            Number::find(self.text, last.end).filter(|it| it.start <= last.end + " CEST ".len())
        });
        let (year, end) =
            numbers.skip(3).take(2).find_map(|it| Some((it.year(self.locale)?, it.end)))?;
        range.end = end;
        Some(year)
    }

    /// Reads the name of a month that ends just before `range`, and extends `range` over it.
    fn month_before(self, range: &mut Range<usize>) -> Option<u32> {
        let from = floor_char_boundary(self.text, range.start.saturating_sub(MAX_GAP));
        let is_joiner = |it| is_blank(it) || is_dash(it) || matches!(it, '.' | '/');
        let before = self.text[from..range.start].trim_end_matches(is_joiner);
        let name = before.rsplit(is_separator).next()?;
        range.start = from + before.len() - name.len();
        self.month(name)
    }

    /// Reads the name of a month that starts just after `range`, and extends `range` over it.
    fn month_after(self, range: &mut Range<usize>) -> Option<u32> {
        let after = &self.text[range.end..floor_char_boundary(self.text, range.end + MAX_GAP)];
        let trimmed = after.trim_start_matches(['.', ' ']);
        let name = trimmed.split(is_separator).next()?;
        range.end += after.len() - trimmed.len() + name.len();
        self.month(name)
    }

    /// Returns the month that `text` names, apart from its punctuation and filler words.
    fn month(self, text: &str) -> Option<u32> {
        static BY_NAME: LazyLock<FxHashMap<&str, u8>> =
            LazyLock::new(|| MONTHS.iter().copied().collect());
        // Thai names the era between the month and the year.
        let text = text.trim_end().trim_end_matches("พ.ศ.");
        let mut key = String::with_capacity(text.len());
        for (index, word) in words(text).enumerate() {
            let start = key.len();
            key.extend(composed(word).chars().map(to_lowercase));
            if is_filler(&key[start..]) {
                key.truncate(start);
            } else if index >= MAX_MONTH_WORDS {
                return None;
            }
        }
        if let Some(&month) = BY_NAME.get(&*key) {
            return Some(month.into());
        }
        let mut rows = MONTHS_BY_LANGUAGE.iter().filter(|row| row.0 == key);
        rows.find(|row| row.2.contains(&self.locale.language)).map(|row| row.1.into())
    }
}

/// Whether `character` is white space, the edge of an element, or a mark of text direction.
fn is_blank(character: char) -> bool {
    character <= ' ' || character.is_whitespace() || matches!(character, '\u{200B}'..='\u{200F}')
}

/// Whether `character` is a hyphen, or one of the signs that typesetters use in its place.
fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2013}' | '\u{2212}' | '\u{FF0D}')
}

fn is_separator(character: char) -> bool {
    character.is_ascii() && !character.is_ascii_alphabetic()
        || is_blank(character)
        || is_dash(character)
        || matches!(character, '،' | '׳' | '॰' | '’' | '·' | '•' | '—')
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether `word` names a month in any language.
pub(in crate::article) fn is_month_name(word: &str) -> bool {
    Parser { text: "", locale: DateLocale::default() }.month(word).is_some()
}
