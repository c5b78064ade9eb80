//! How the encoding of a page is determined.

use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1251};
use tagsift::{ErrorKind, Event, NoticeKind, Options, Tokenizer};

use crate::support::record::{record_chunked, record_events};

/// "Привет" in KOI8-R.
const HELLO: &[u8] = b"\xF0\xD2\xC9\xD7\xC5\xD4";
const RUSSIAN: &str =
    "Библиотека открыта каждый день, кроме понедельника, а в зале есть свежие газеты.";

/// Returns the text of `page` with encoding decisions and notices inserted where they occurred.
/// Asserts that feeding one byte at a time has the same result.
///
/// A decision appears as `[source name]`, with `?` if it is tentative and `, restart` if it needs a
/// restart. A notice appears as `[not label]`.
pub fn decoding_trace(page: &[u8], options: &Options) -> String {
    let [whole, bytewise] = [usize::MAX, 1].map(|chunk_size| {
        let format_event = |event: Event<'_>| match event {
            Event::Encoding(decision) => {
                let suffix = if decision.needs_restart() {
                    ", restart"
                } else if decision.is_certain() {
                    ""
                } else {
                    "?"
                };
                format!("[{} {}{suffix}]", decision.source(), decision.name())
            }
            Event::Notice(notice) => format!("[not {}]", notice.label()),
            _ => event.text().unwrap_or_default().to_owned(),
        };
        record_chunked(page, options, &[chunk_size]).events().map(format_event).collect::<String>()
    });
    assert_eq!(whole, bytewise);
    whole
}

pub fn with_http_charset(label: &str) -> Options {
    Options::new().content_type(format!("text/html; charset={label}"))
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into()
}

#[test]
fn each_source_beats_all_below_it() {
    let (bom, meta, prescan) =
        (&b"\xEF\xBB\xBF"[..], &b"<meta charset=big5>"[..], &b"<?xml encoding='gbk'?>"[..]);
    let hinted = |options: Options| options.hint("euc-kr").fallback("koi8-u");
    let cases: [(&[&[u8]], Options, &str); 9] = [
        (
            &[bom, prescan, meta],
            hinted(with_http_charset("sjis").encoding("latin2")),
            "override ISO-8859-2",
        ),
        (&[bom, prescan, meta], hinted(with_http_charset("sjis")), "bom UTF-8"),
        (&[prescan, meta], hinted(with_http_charset("sjis")), "http Shift_JIS"),
        (&[prescan, meta], hinted(Options::new().content_type("text/html")), "meta Big5"),
        (&[prescan], hinted(Options::new()), "prescan GBK"),
        (&[], hinted(Options::new()), "hint EUC-KR"),
        (&[], Options::new().fallback("koi8-u"), "guess UTF-8"),
        (&[], Options::new().fallback("koi8-u").detect(false), "fallback KOI8-U"),
        (&[], Options::new().detect(false), "fallback windows-1252"),
    ];
    for (parts, options, expected) in cases {
        let decision = record_events([&parts.concat(), "é".as_bytes()].concat(), &options)
            .result
            .unwrap()
            .encoding();
        assert_eq!(format!("{} {}", decision.source(), decision.name()), expected);
    }
}

#[test]
fn only_a_real_meta_with_a_usable_label_counts() {
    for (markup, expected) in [
        (
            "<META HTTP-EQUIV=Content-Type CONTENT='text/html; charset; CHARSET = \"KOI8-R\"'>",
            "[meta KOI8-R]",
        ),
        (
            "<meta charset=none><meta charset=' koi8-r '><meta charset=big5>",
            "[not none][meta KOI8-R]",
        ),
        (
            "<meta charset=none http-equiv=content-type content=charset=koi8-r>",
            "[not none][meta KOI8-R]",
        ),
        ("<?xml encoding='latin-1'?>", "[not latin-1][fallback windows-1252?]"),
        ("<meta charset=utf-16>", "[meta UTF-8]"),
        ("<meta charset=x-user-defined>", "[meta windows-1252]"),
        ("<meta content='charset=koi8-r'><!--<meta charset=koi8-r>-->", "[fallback windows-1252?]"),
        ("<noscript><meta charset=big5></noscript>", "<meta charset=big5>[prescan Big5?]"),
        ("<script><meta charset=big5></script><meta charset=gbk>", "<meta charset=big5>[meta GBK]"),
    ] {
        assert_eq!(decoding_trace(markup.as_bytes(), &Options::new()), expected, "{markup}");
    }
}

#[test]
fn ascii_is_emitted_at_once_and_the_rest_is_buffered_until_the_meta() {
    let mut tokenizer = Tokenizer::default();
    let mut feed = |chunk: &[u8]| {
        let mut text = String::new();
        tokenizer.feed(chunk, |event| text.extend(event.text())).unwrap();
        text
    };
    assert_eq!(feed(b"Hi"), "Hi");
    assert_eq!(feed(&[b", ", HELLO, b"<p>more"].concat()), ", ");
    assert_eq!(feed(b"<meta charset=koi8-r"), "");
    assert_eq!(feed(b">"), "Приветmore");
}

#[test]
fn a_meta_after_the_window_confirms_or_switches_the_encoding() {
    let options = Options::new().hold_window(0);
    let filler = "<br>".repeat(300);
    let page = |label: &str, rest: &[u8]| {
        [format!("é{filler}<meta charset={label}><br>").as_bytes(), rest].concat()
    };
    assert_eq!(
        decoding_trace(&page("utf-8", "é".as_bytes()), &options),
        "[guess UTF-8?]é[meta UTF-8]é"
    );
    assert_eq!(
        decoding_trace(&page("koi8-r", HELLO), &options),
        "[guess UTF-8?]é[meta KOI8-R, restart]Привет[not KOI8-R]"
    );
    assert_eq!(
        decoding_trace(&page("utf-8", "水>水".as_bytes()), &options.clone().hint("sjis")),
        "[hint Shift_JIS?]ﾃｩ[meta UTF-8, restart]水>水"
    );
    assert_eq!(decoding_trace(&page("koi8-r", HELLO), &Options::new()), "[meta KOI8-R]ц╘Привет");
    // Bytes that are decoded again after the switch are not counted as malformed.
    assert_eq!(record_events(page("koi8-r", HELLO), &options).result.unwrap().malformed(), 0);
}

#[test]
fn a_meta_that_ends_within_the_window_needs_no_restart() {
    for (padding, restart) in [(1002, false), (1003, true)] {
        let page = [&b"ascii\xE9"[..], &vec![b' '; padding], b"<meta charset=koi8-r>"].concat();
        let summary = record_events(page, &Options::new().hold_window(1024)).result.unwrap();
        assert_eq!(summary.encoding().needs_restart(), restart);
    }
}

#[test]
fn undeclared_pages_are_guessed() {
    let japanese = "町の図書館は月曜日を除いて毎日開いています。";
    let stray = ["é è à ".as_bytes(), b"\xE9 ok"].concat();
    for (page, expected) in [
        (encode(RUSSIAN, WINDOWS_1251), format!("[guess windows-1251?]{RUSSIAN}")),
        (encode(japanese, SHIFT_JIS), format!("[guess Shift_JIS?]{japanese}")),
        (encode(japanese, encoding_rs::ISO_2022_JP), format!("[guess ISO-2022-JP?]{japanese}")),
        (encode("统一支付平台", encoding_rs::GBK), "[guess GBK?]统一支付平台".into()),
        (b"\xC3\xA9\xC3\xA9 \xA9 x".to_vec(), "[guess UTF-8?]éé \u{FFFD} x".into()),
        (stray, "[guess UTF-8?]é è à \u{FFFD} ok".into()),
        (b"caf\xE9 cr\xE8me".to_vec(), "caf[guess windows-1252?]é crème".into()),
        (b"a\x1B[1mb".to_vec(), "a[fallback windows-1252?]\x1B[1mb".into()),
        (Vec::new(), "[fallback windows-1252?]".into()),
    ] {
        assert_eq!(decoding_trace(&page, &Options::new()), expected);
    }
}

#[test]
fn a_tld_may_be_given_in_any_form() {
    let guess = |tld: &str| {
        record_events(b"\xB0\xA1", &Options::new().tld(tld)).result.unwrap().encoding().name()
    };
    assert_eq!(["kr", ".KR", "www.Example.kr."].map(guess), ["EUC-KR"; 3]);
    assert_eq!(guess("cn"), "GBK");
    assert_eq!(["рф", "", "."].map(guess), [guess("com"); 3]);
}

#[test]
fn utf16_is_detected_from_the_first_bytes() {
    let cases: [(&[u8], Options, &str); 10] = [
        (b"\xFF\xFE\xFF\xFEa\0", Options::new(), "[bom UTF-16LE]\u{FEFF}a"),
        (b"\0a\0b", with_http_charset("utf-16"), "[http UTF-16BE]ab"),
        (b"4l\0\x01", with_http_charset("utf-16"), "[http UTF-16LE]水Ā"),
        (b"\0a\0b", with_http_charset("utf-16le"), "[http UTF-16LE]愀戀"),
        (b"a\0b\0", Options::new(), "[guess UTF-16LE]ab"),
        (b"\0a\0b", Options::new().hint("utf-16"), "[hint UTF-16BE]ab"),
        (b"\xFE\xFF\0a", Options::new().encoding("utf-16"), "[override UTF-16BE]a"),
        (b"ab", Options::new().encoding("utf-16be"), "[override UTF-16BE]慢"),
        (
            b"<p>plain ASCII here",
            with_http_charset("utf-16"),
            "[not UTF-16]plain ASCII here[fallback windows-1252?]",
        ),
        (
            b"<p>plain ASCII here",
            Options::new().hint("utf-16"),
            "plain ASCII here[not UTF-16][fallback windows-1252?]",
        ),
    ];
    for (page, options, expected) in cases {
        assert_eq!(decoding_trace(page, &options), expected);
    }
}

#[test]
fn a_meta_does_not_override_utf16() {
    let page: Vec<u8> =
        "<meta charset=koi8-r>é".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(decoding_trace(&page, &Options::new()), "[guess UTF-16LE]é");
}

#[test]
fn malformed_bytes_are_replaced_and_counted() {
    let cases: [(&[u8], &str, &str); 4] = [
        (b"a\xFF\xE2\x82b\xED\xA0\x80\xF0\x9F\x98", "utf-8", "a??b????"),
        (b"\x81<b>\x81", "sjis", "??"),
        (b"\0\xD8a\0b", "utf-16le", "?a?"),
        (b"\x81\x30a", "gb18030", "?0a"),
    ];
    for (page, label, expected) in cases {
        for chunk_size in 1..=page.len() {
            let recording = record_chunked(page, &with_http_charset(label), &[chunk_size]);
            assert_eq!(recording.text(), expected.replace('?', "\u{FFFD}"));
            assert_eq!(recording.result.unwrap().malformed(), expected.matches('?').count() as u64);
        }
    }
}

#[test]
fn an_unknown_label_is_quoted_in_a_notice() {
    let recording = record_events("", &with_http_charset("None"));
    let Some(Event::Notice(notice)) = recording.events().next() else { panic!() };
    assert_eq!(notice.kind(), NoticeKind::UnknownLabel);
    assert_eq!(notice.to_string(), "unknown encoding label \"None\" in the Content-Type header");
    let long = format!("<meta charset={}>", "é".repeat(1000));
    assert!(
        decoding_trace(long.as_bytes(), &Options::new())
            .ends_with(&format!("[not {}]", "é".repeat(64)))
    );
}

#[test]
fn encodings_that_browsers_refuse_are_errors() {
    let cases: [(&[u8], Options, &str, &str); 4] = [
        (b"\xFF\xFE\0\0", Options::new(), "UTF-32LE", ""),
        (b"\0\0\xFE\xFF", Options::new(), "UTF-32BE", ""),
        (b"text", with_http_charset("HZ-GB-2312"), "HZ-GB-2312", ""),
        (b"before<meta charset=iso-2022-kr>after", Options::new(), "iso-2022-kr", "before"),
    ];
    for (page, options, label, text) in cases {
        let recording = record_chunked(page, &options, &[1]);
        assert_eq!(recording.text(), text);
        let error = recording.result.unwrap_err();
        assert_eq!((error.kind(), error.label()), (ErrorKind::UnsupportedEncoding, Some(label)));
        assert!(error.to_string().contains(label));
    }
}

#[test]
fn an_implausible_hint_is_ignored_with_a_notice() {
    for (hint, quoted) in [
        ("ISO-2022-KR", "ISO-2022-KR"),
        ("hz-gb-2312", "hz-gb-2312"),
        ("utf-16", "UTF-16"),
        ("utf-16be", "UTF-16BE"),
        ("iso-2022-jp", "ISO-2022-JP"),
    ] {
        assert_eq!(
            decoding_trace("<p>é".as_bytes(), &Options::new().hint(hint)),
            format!("[not {quoted}][guess UTF-8?]é")
        );
    }
    assert_eq!(
        decoding_trace(b"a\0b\0", &Options::new().hint("utf-16be")),
        "[not UTF-16BE][guess UTF-16LE]ab"
    );
}

#[test]
fn short_legacy_text_is_not_mistaken_for_utf8() {
    for title in ["Лёд", "Лё", "Её мёд", "Тёма"] {
        let page = encode(&format!("<title>{title}</title>"), WINDOWS_1251);
        assert_eq!(record_events(page, &Options::new().tld("ru")).text(), title);
    }
}
