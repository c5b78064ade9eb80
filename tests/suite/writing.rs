//! Escaping, transcoding and undisplayable characters.

use std::borrow::Cow;

use encoding_rs::Encoding;
use tagsift::{
    Dialect, ErrorKind, Namespace, NoticeKind, Options, Printer, Transcoder, escape_attribute,
    escape_text, unescape_text,
};

use crate::support::{properties::transcode, record::utf8};

fn transcoder(target: &str) -> Transcoder {
    Transcoder::new(utf8(), target).unwrap()
}

fn transcoded(page: &str, transcoder: Transcoder) -> Vec<u8> {
    let (out, result) = transcode(page.as_bytes(), transcoder, &[1]);
    result.unwrap();
    out
}

fn in_ascii(page: &str) -> String {
    String::from_utf8(transcoded(page, transcoder("ascii")))
        .unwrap()
        .replace("<meta charset=\"US-ASCII\"/>", "{meta}")
}

#[test]
fn escaping_covers_the_four_characters_and_borrows_otherwise() {
    assert_eq!(escape_text("<>&\"'\r"), "&lt;&gt;&amp;\"'&#xD;");
    assert_eq!(escape_attribute("<>&\"'"), "&lt;&gt;&amp;&quot;'");
    assert!(matches!(escape_attribute("plain é"), Cow::Borrowed(_)));
    assert!(matches!(unescape_text("a & b &unknown;", Dialect::Whatwg), Cow::Borrowed(_)));
}

#[test]
fn an_unencodable_character_becomes_a_hexadecimal_reference() {
    assert_eq!(
        in_ascii("<title>é</title><a b=😀 b=é>水"),
        "{meta}<title>&#xE9;</title><a b=&#x1F600; b=&#xE9;>&#x6C34;"
    );
    assert_eq!(in_ascii("<svg><![CDATA[aéb]]>"), "{meta}<svg><![CDATA[a]]>&#xE9;<![CDATA[b]]>");
    assert_eq!(
        transcoded("<p>é€", transcoder("latin1")),
        b"<meta charset=\"ISO-8859-1\"/><p>\xE9&#x20AC;"
    );
    assert_eq!(
        transcoded("<p>é€", transcoder("cp1252")),
        b"<meta charset=\"windows-1252\"/><p>\xE9\x80"
    );
}

#[test]
fn other_markup_is_copied_unchanged() {
    let rest = "<P  CLASS = 'a&amp' class=b/>\r\n\r&#65&eacute;\0</></P x><!--\r--><?p q?><script>\0</script><a cut='";
    assert_eq!(in_ascii(rest), format!("{{meta}}{rest}"));
    let with_bom = "\u{FEFF}<meta charset=UTF-8>é";
    assert_eq!(transcoded(with_bom, transcoder("utf-8")), with_bom.as_bytes());
}

#[test]
fn declarations_are_corrected_or_one_is_added_early_in_the_head() {
    let far = format!("<title>{}</title>", "x".repeat(1024));
    for (page, expected) in [
        (
            "<head><title></title><meta charset='utf-8'>",
            "<head><title></title><meta charset='US-ASCII'>",
        ),
        (
            "<meta content='a; charset=x; b' http-equiv=CONTENT-TYPE>",
            "<meta content='a; charset=US-ASCII; b' http-equiv=CONTENT-TYPE>",
        ),
        (
            "<meta http-equiv=content-type content=charset&#61;x>",
            "<meta http-equiv=content-type content=text/html;charset=US-ASCII>",
        ),
        (
            "<?xml encoding='gbk'?>\n<!DOCTYPE html><html> <head id=a> <p>",
            "<?xml encoding='US-ASCII'?>\n<!DOCTYPE html><html> <head id=a>{meta} <p>",
        ),
        ("<!DOCTYPE html> text", "<!DOCTYPE html> {meta}text"),
        ("<meta name=a content=charset=x>", "{meta}<meta name=a content=charset=x>"),
        (&format!("{far}<meta charset=big5>"), &format!("{{meta}}{far}<meta charset=US-ASCII>")),
        (
            "<noscript><meta charset=gbk></noscript><meta charset=gbk>",
            "{meta}<noscript><meta charset=gbk></noscript><meta charset=US-ASCII>",
        ),
        ("<!-- cut", "{meta}<!-- cut"),
        ("", "{meta}"),
    ] {
        assert_eq!(in_ascii(page), expected);
    }
    let fragment = Transcoder::new(utf8().fragment("p", Namespace::Html), "ascii").unwrap();
    assert_eq!(transcoded("é", fragment), b"&#xE9;");
}

#[test]
fn a_declaration_that_iso_2022_jp_could_hide_gets_an_earlier_one() {
    let page = "<p>会社<meta charset=utf-8>日本語";
    assert!(transcoded(page, transcoder("iso-2022-jp")).starts_with(b"<meta charset"));
}

#[test]
fn utf16_is_written_big_endian_with_a_bom() {
    let units = |name| {
        format!("\u{FEFF}<meta charset={name}>😀").encode_utf16().collect::<Vec<_>>().into_iter()
    };
    let page = "\u{FEFF}<meta charset=utf-8>😀";
    assert_eq!(
        transcoded(page, transcoder("utf-16")),
        units("UTF-16").flat_map(u16::to_be_bytes).collect::<Vec<_>>()
    );
    assert_eq!(
        transcoded(page, transcoder("utf-16le")),
        units("UTF-16LE").flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    );
}

#[test]
fn an_unencodable_character_is_an_error_or_a_mark_where_references_are_not_decoded() {
    for (page, context) in [
        ("<script>水</script>", "script"),
        ("<style>水</style>", "style"),
        ("<!--水-->", "comment"),
        ("<a 水>", "name"),
        ("</a水>", "name"),
        ("<p>\u{80}", "text"),
    ] {
        let (offset, character) =
            page.char_indices().find(|(_, character)| !character.is_ascii()).unwrap();
        let error = transcode(page.as_bytes(), transcoder("koi8-r"), &[1]).1.unwrap_err();
        assert_eq!(
            (error.kind(), error.character(), error.offset()),
            (ErrorKind::MissingCharacter, Some(character), Some(offset as u64))
        );
        assert!(error.to_string().contains(context), "{error}");

        let (mut marking, mut out, mut notices) =
            (transcoder("koi8-r").mark_missing(true), Vec::new(), Vec::new());
        marking.feed(page.as_bytes(), &mut out, |notice| notices.push(notice.kind())).unwrap();
        marking.finish(&mut out, |_| {}).unwrap();
        let marked = page.replace(character, &format!("[U+{:04X}]", u32::from(character)));
        assert!(String::from_utf8(out).unwrap().contains(&marked));
        assert_eq!(notices, [NoticeKind::MarkedCharacter]);
    }
}

#[test]
fn control_characters_can_be_escaped_for_a_terminal() {
    let out = transcoded(
        "\x1B[2J\r\n<!--\u{9B}-->",
        transcoder("utf-8").escape_controls(true).mark_missing(true),
    );
    assert!(out.ends_with(b"&#x1B;[2J\r\n<!--[U+009B]-->"));
}

#[test]
fn a_lone_cr_never_reaches_a_terminal() {
    let out = transcoded("a\rb<p\r\nc='\r'><!--\r-->\r", transcoder("utf-8").escape_controls(true));
    assert!(out.ends_with(b"a\nb<p\r\nc='\n'><!--\n-->\n"));
}

#[test]
fn output_goes_into_the_callers_own_buffer() {
    let mut out = Vec::with_capacity(1 << 20);
    let pointer = out.as_ptr();
    transcoder("ascii").feed(&[b'x'; 2000], &mut out, |_| {}).unwrap();
    assert!(out.as_ptr() == pointer && !out.is_empty());
}

#[test]
fn output_streams() {
    let (mut transcoder, mut out) = (transcoder("ascii"), Vec::new());
    transcoder.feed(&[b'x'; 2000], &mut out, |_| {}).unwrap();
    assert_eq!(out.len(), "<meta charset=\"US-ASCII\"/>".len() + 2000);
}

#[test]
fn utf1_and_unknown_targets_are_refused_by_name() {
    for label in ["ISO-10646-UTF-1", "utf-32", "iso-2022-kr", "klingon"] {
        let error = Transcoder::new(Options::new(), label).unwrap_err();
        assert_eq!((error.kind(), error.label()), (ErrorKind::UnwritableEncoding, Some(label)));
        assert_eq!(Printer::new(label).unwrap_err(), error);
    }
}

#[test]
fn undisplayable_characters_are_marked_and_counted() {
    let (mut printer, mut out) = (Printer::new("koi8-r").unwrap(), Vec::new());
    printer.write("я水😀\t\n\r\x1B\x7F\u{9B}", &mut out);
    assert_eq!(printer.finish(&mut out), 6);
    assert_eq!(out, b"\xD1[U+6C34][U+1F600]\t\n[U+000D][U+001B][U+007F][U+009B]");
}

#[test]
fn no_target_writes_one_character_as_another() {
    let labels = "utf-8 utf-16be utf-16le ascii ibm866 l1 l2 l3 l4 l5 l6 l9 cyrillic arabic greek hebrew logical iso-8859-11 iso-8859-13 \
        iso-8859-14 iso-8859-16 koi8-r koi8-u macintosh x-mac-cyrillic windows-874 cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 \
        cp1257 cp1258 gbk gb18030 big5 euc-jp iso-2022-jp sjis euc-kr x-user-defined";
    let characters = || ('\u{A0}'..='\u{FFFF}').chain(['\\', '~', '😀', '\u{27267}']);
    let text: String = characters().flat_map(|character| [character, '\n']).collect();
    for label in labels.split_whitespace() {
        let (mut printer, mut out) = (Printer::new(label).unwrap(), Vec::new());
        printer.write(&text, &mut out);
        printer.finish(&mut out);
        let (read, ..) = Encoding::for_label(label.as_bytes()).unwrap().decode(&out);
        assert_eq!(read.lines().count(), characters().count(), "{label}");
        for (line, character) in read.lines().zip(characters()) {
            assert!(
                line.chars().eq([character]) || line == format!("[U+{:04X}]", u32::from(character)),
                "{label}: {character:?} as {line:?}"
            );
        }
    }
}
