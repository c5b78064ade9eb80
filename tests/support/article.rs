//! The properties of an article's metadata, and of the parsers of dates and bylines.

use tagsift::{Options, PageParts, internals::article as parsers};

use super::properties::read_page;

/// Asserts that `date` is a day of the calendar, written as `YYYY-MM-DD`.
fn assert_is_date(date: &str) {
    let numbers = Vec::from_iter(date.split('-').map(|it| it.parse::<u32>().expect("a number")));
    let [year, month, day] = numbers[..] else { panic!("{date}") };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    assert!(date.len() == 10 && (1..=days[month as usize - 1]).contains(&day), "{date}");
}

/// Asserts that `text` is not empty, and is on one line with single spaces.
fn assert_is_clean(text: &str) {
    let words = Vec::from_iter(text.split_whitespace());
    assert!(!text.is_empty() && words.join(" ") == text, "{text:?}");
    assert!(!text.contains(char::is_control), "{text:?}");
}

/// Asserts that each date found in `text` exists, and that each name is made of words of `text`.
pub fn assert_parser_invariants(text: &str, language: &str, is_month_first: bool) {
    for (date, _) in parsers::dates_in(text, language, is_month_first) {
        assert_is_date(&date);
    }
    parsers::date_of_value_and_path(text).iter().flatten().for_each(|date| assert_is_date(date));
    let unhyphenated = text.replace('\u{AD}', "");
    for name in parsers::names_in(text).concat() {
        assert_is_clean(&name);
        assert!(name.split(' ').all(|word| unhyphenated.contains(word)), "{name:?} in {text:?}");
    }
}

/// Asserts that the article of `page` is well-formed, and the same in any chunks.
pub fn assert_article_invariants(page: &[u8], options: &Options, chunk_sizes: &[usize]) {
    let parts = PageParts::new().text(false).links(false).metadata(false).article(true);
    let record = read_page(page, options, &parts, &[usize::MAX]);
    assert_eq!(read_page(page, options, &parts, chunk_sizes), record);
    let Ok(record) = record else { return };
    let article = record.article.expect("the requested article");
    let texts = [&article.headline, &article.site, &article.description, &article.language];
    texts.into_iter().flatten().chain(&article.authors).for_each(|text| assert_is_clean(text));
    article.published.iter().chain(&article.modified).for_each(|date| assert_is_date(date));
    assert!(article.modified.is_none() || article.modified >= article.published);
}
