//! The reading rules of HTML 4.0 chapter 5. docs/html4.md maps each rule to its test.

use tagsift::{Dialect, Options};

use crate::{
    encodings::{decoding_trace, with_http_charset},
    support::record::utf8,
    tokens::format_tokens,
};

fn html4(options: Options) -> Options {
    options.dialect(Dialect::Html4)
}

#[test]
fn references_name_ucs_characters_in_any_encoding() {
    assert_eq!(
        decoding_trace(b"&#229;\xE5&#xF0000;", &with_http_charset("koi8-r")),
        "[http KOI8-R]åЕ\u{F0000}"
    );
}

#[test]
fn labels_ignore_case() {
    assert_eq!(decoding_trace(b"\x90\x85", &with_http_charset("SHIFT_jis")), "[http Shift_JIS]水");
}

#[test]
fn http_beats_meta_beats_the_links_charset() {
    let page = b"<META http-equiv='Content-Type' content='text/html; charset=EUC-JP'>\xBF\xE5";
    assert_eq!(
        decoding_trace(page, &html4(with_http_charset("iso-8859-5").hint("big5"))),
        "[http ISO-8859-5]Пх"
    );
    assert_eq!(decoding_trace(page, &html4(Options::new().hint("big5"))), "[meta EUC-JP]水");
    assert_eq!(decoding_trace(b"\xA4\xF4", &html4(Options::new().hint("big5"))), "[hint Big5?]水");
}

#[test]
fn a_header_without_a_charset_does_not_mean_latin1() {
    assert_eq!(
        decoding_trace("水".as_bytes(), &html4(Options::new().content_type("text/html"))),
        "[guess UTF-8?]水"
    );
}

#[test]
fn http_beats_a_bom_only_in_html4() {
    let page = b"\xEF\xBB\xBF\xC3\xA9";
    assert_eq!(decoding_trace(page, &with_http_charset("latin1")), "[bom UTF-8]é");
    assert_eq!(
        decoding_trace(page, &html4(with_http_charset("latin1"))),
        "[http windows-1252]ï»¿Ã©[not windows-1252]"
    );
    assert_eq!(decoding_trace(page, &html4(with_http_charset("utf-8"))), "[http UTF-8]é");
    assert_eq!(decoding_trace(page, &html4(with_http_charset("none"))), "[not none][bom UTF-8]é");
}

#[test]
fn utf16_is_big_endian_unless_a_bom_says_otherwise() {
    assert_eq!(decoding_trace(b"l4\0a", &html4(with_http_charset("UTF-16"))), "[http UTF-16BE]水a");
    assert_eq!(
        decoding_trace(b"\xFF\xFE4l", &html4(with_http_charset("UTF-16"))),
        "[http UTF-16LE]水"
    );
    assert_eq!(decoding_trace(b"4la\0", &with_http_charset("UTF-16")), "[http UTF-16LE]水a");
}

#[test]
fn utf1_is_not_used() {
    assert_eq!(
        decoding_trace(b"", &with_http_charset("ISO-10646-UTF-1")),
        "[not ISO-10646-UTF-1][fallback windows-1252?]"
    );
}

#[test]
fn references_follow_the_dialect() {
    for (page, in_whatwg, in_html4) in [
        ("&#229;&#xE5;&#Xe5;&#1048;&#x6C34;", "åååИ水", "åååИ水"),
        ("&Aring;&aring;&ARING;", "Åå&ARING;", "Åå&ARING;"),
        ("&lt;&gt;&amp;&quot;", "<>&\"", "<>&\""),
        ("&apos;&bigstar;&AMP;", "'★&", "&apos;&bigstar;&AMP;"),
        ("&lang;&rang;", "\u{27E8}\u{27E9}", "\u{2329}\u{232A}"),
        ("&euro\n&#229 &notin<b>", "&euro\nå ¬in|start b", "€\nå ∉|start b"),
        ("&copyright", "©right", "&copyright"),
        ("<a b='&euro 5&copy=1'>", "start a b=[&euro 5&copy=1]", "start a b=[€ 5©=1]"),
        ("<!--&amp;-->", "comment [&amp;]", "comment [&amp;]"),
    ] {
        assert_eq!(format_tokens(page, &utf8()), in_whatwg);
        assert_eq!(format_tokens(page, &html4(utf8())), in_html4);
    }
}
