//! The parser of dates.

use tagsift::internals::article::{date_of_value_and_path, dates_in};

use super::{decomposed, read, read_at, story};
use crate::support::record::utf8;

fn dates(text: &str, language: &str) -> Vec<String> {
    dates_in(text, language, false).into_iter().map(|found| found.0).collect()
}

#[test]
fn the_fifth_of_march_is_read_in_many_languages_and_forms() {
    let spellings = "2024-03-05T23:30:00-08:00|2024/3/5|05.03.2024|5/3/24|5 March 2024|Tuesday, March 5th, 2024|\
        the 5th of MARCH, 2024|Mar. 5, 2024|05-Mar-2024|Tue, 05 Mar 2024 10:30:00 GMT|Tue Mar 5 10:30:00 CET 2024|\
        5. März 2024|le 5 mars 2024|5 de marzo de 2024|5 de março de 2024|5 maart 2024|5 marca 2024|\
        5. března 2024|5. maaliskuuta 2024|2024. március 5.|2024. gada 5. marts|5 Mart 2024|5 Maret 2024|\
        5 марта 2024 г.|5 березня 2024 року|5 Μαρτίου 2024|5 במרץ 2024|٥ مارس ٢٠٢٤|5 मार्च 2024|\
        5 tháng 3, 2024|2024年3月5日|２０２４年３月５日|令和6年3月5日|2024년 3월 5일|2024. 3. 5.";
    for text in spellings.split('|') {
        assert_eq!(dates(text, ""), ["2024-03-05"], "{text}");
        assert_eq!(dates(&decomposed(text), ""), ["2024-03-05"], "{text}, decomposed");
    }
    assert_eq!(dates("5 มีนาคม 2567", "th"), ["2024-03-05"]);
}

#[test]
fn any_typeset_hyphen_can_join_the_parts_of_a_date() {
    for hyphen in ["\u{2010}", "\u{2011}", "\u{2012}", "\u{2013}", "\u{2212}", "\u{FF0D}"] {
        for text in ["2024-03-05", "05-Mar-2024", "Mar-05-2024"].map(|it| it.replace('-', hyphen)) {
            assert_eq!(dates(&text, ""), ["2024-03-05"], "{text}");
        }
    }
}

#[test]
fn the_language_decides_a_name_that_means_two_months() {
    assert_eq!(dates("5 listopada 2024", "pl"), ["2024-11-05"]);
    assert_eq!(dates("5. listopada 2024", "hr"), ["2024-10-05"]);
}

#[test]
fn impossible_and_incomplete_dates_and_other_numbers_are_not_dates() {
    let texts = "2023-02-29|31 April 2024|2024-13-01|March 2024|March 5|3 days ago|v1.2.2024|10.1.10.24|\
        5 apples 2024|555-12-2024|99999999999999999999-1-1";
    for text in texts.split('|') {
        assert_eq!(dates(text, "en"), [""; 0], "{text}");
    }
    assert_eq!(dates("30 February 2024, 29 February 2024", "en"), ["2024-02-29"]);
}

#[test]
fn values_and_paths_can_have_compact_dates() {
    for value in ["20240305", "20240305T103000", "1709632800", "1709632800000"] {
        assert_eq!(date_of_value_and_path(value)[0].as_deref(), Some("2024-03-05"), "{value}");
    }
    for placeholder in ["1970-01-01T00:00:00Z", "0001-01-01", "0000-00-00"] {
        assert_eq!(date_of_value_and_path(placeholder)[0], None, "{placeholder}");
    }
    for path in ["/2024/03/05/loans", "/loans-20240305.html", "/2024/mar/05/loans"] {
        assert_eq!(date_of_value_and_path(path)[1].as_deref(), Some("2024-03-05"), "{path}");
    }
    assert_eq!(date_of_value_and_path("/item/120240305")[1], None);
}

#[test]
fn the_language_and_the_domain_decide_the_order_of_day_and_month() {
    for (language, host, expected) in [
        ("en-US", "example.com", "2024-03-05"),
        ("en", "example.com", "2024-03-05"),
        ("en", "example.co.uk", "2024-05-03"),
        ("en-GB", "example.com", "2024-05-03"),
        ("fr", "example.com", "2024-05-03"),
    ] {
        let page = story(&format!("<html lang={language}>"), "<p class=date>03/05/2024");
        let article = read_at(&format!("https://{host}/news/a"), &page, utf8());
        assert_eq!(article.published.as_deref(), Some(expected), "{language} {host}");
    }
}

#[test]
fn a_day_is_in_the_time_zone_of_the_page() {
    for time in ["2024-03-05T23:30:00-08:00", "2024-03-05T00:30:00+09:00"] {
        let page = story(&format!("<meta property=article:published_time content={time}>"), "");
        assert_eq!(read(&page).published.as_deref(), Some("2024-03-05"));
    }
}

#[test]
fn labels_tell_the_publication_from_the_update() {
    for under in [
        "<p>Published March 5, 2024. Updated April 9, 2024",
        &decomposed("<p>Geändert am 9. April 2024<p>Erstellt am 5. März 2024"),
        "<p>Aktualisiert am 9. April 2024<p>Veröffentlicht am 5. März 2024",
        "<time itemprop=dateModified datetime=2024-04-09></time><time itemprop=datePublished datetime=2024-03-05></time>",
    ] {
        let article = read(&story("", under));
        let dates = [article.published.as_deref(), article.modified.as_deref()];
        assert_eq!(dates, [Some("2024-03-05"), Some("2024-04-09")], "{under}");
    }
}
