//! The tokens that each group of tokenizer states produces.

use tagsift::{Event, Namespace, Options, ReferenceKind, TextKind};

use crate::support::record::{MergedEvent, Token, record_chunked, record_events, utf8};

/// Formats the tokens of `page` compactly, separated by `|`. Asserts that feeding one byte at a
/// time has the same result.
pub fn format_tokens(page: &str, options: &Options) -> String {
    let tokens = record_events(page, options).tokens();
    assert_eq!(record_chunked(page, options, &[1]).tokens(), tokens, "{page:?} byte by byte");
    let format_token = |token: Token| match token {
        Token::Start { name, attributes, self_closing } => {
            let attributes: String =
                attributes.iter().map(|(name, value)| format!(" {name}=[{value}]")).collect();
            format!("start {name}{attributes}{}", if self_closing { " /" } else { "" })
        }
        Token::End(name) => format!("end {name}"),
        Token::Text(text) => text,
        Token::Comment(text) => format!("comment [{text}]"),
        Token::Instruction { target, data } => format!("instruction {target} [{data}]"),
        Token::Doctype { name, public_id, system_id, force_quirks } => {
            let parts = [name, public_id, system_id]
                .map(|part| part.map_or("-".into(), |part| format!("[{part}]")));
            format!("doctype {}{}", parts.join(" "), if force_quirks { " quirks" } else { "" })
        }
    };
    tokens.into_iter().map(format_token).collect::<Vec<_>>().join("|")
}

fn check(cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        assert_eq!(format_tokens(page, &utf8()), *expected, "{page:?}");
    }
}

#[test]
fn tags_and_attributes() {
    check(&[
        ("<A HREF=x Title='a>b' c = \"d\"e>", "start a href=[x] title=[a>b] c=[d] e=[]"),
        ("<a b=1 B=2 c b=3>", "start a b=[1] c=[]"),
        ("<br/><a b=c/><a / b/ >", "start br /|start a b=[c/]|start a b=[]"),
        ("<a =b c=>", "start a =b=[] c=[]"),
        ("<a\0 b\0=\0\r\n c='1\r\n2\r3'>", "start a\u{FFFD} b\u{FFFD}=[\u{FFFD}] c=[1\n2\n3]"),
        ("</A b='>'></>x</", "end a|x</"),
        ("a < b <3 <é", "a < b <3 <é"),
        ("x<a href='cut", "x"),
    ]);
}

#[test]
fn comments() {
    check(&[
        ("<!--a--b--->", "comment [a--b-]"),
        ("<!--><!---><!---->", "comment []|comment []|comment []"),
        ("<!--a--!>b<!--!>c--!d-->", "comment [a]|b|comment [!>c--!d]"),
        ("<!--a\r\n\0&amp;--", "comment [a\n\u{FFFD}&amp;]"),
        ("<!x></ y><![CDATA[z]]><!-", "comment [x]|comment [ y]|comment [[CDATA[z]]]|comment [-]"),
    ]);
}

#[test]
fn doctypes() {
    check(&[
        ("<!doctypeHTML>", "doctype [html] - -"),
        ("<!DOCTYPE a PUBLIC 'b'\"c\" junk>", "doctype [a] [b] [c]"),
        ("<!DOCTYPE a system ''>", "doctype [a] - []"),
        ("<!DOCTYPE a PUBLIC 'b>c", "doctype [a] [b] - quirks|c"),
        (
            "<!DOCTYPE a junk><!DOCTYPE><!DOCTYPE a",
            "doctype [a] - - quirks|doctype - - - quirks|doctype [a] - - quirks",
        ),
    ]);
}

#[test]
fn processing_instructions() {
    check(&[
        ("<?Part  one two?><?_a-1?b ?? >", "instruction Part [one two]|instruction _a-1 [?b ?? ]"),
        ("<?p &amp;\0\r\n??><?p a='>'", "instruction p [&amp;\u{FFFD}\n?]|instruction p [a=']|'"),
        (
            "<?XML a?><?xml-stylesheet><?9><?a.b><?>",
            "comment [?XML a?]|comment [?xml-stylesheet]|comment [?9]|comment [?a.b]|comment [?]",
        ),
        ("a<?", "a"),
        ("a<?xml", "a"),
        ("a<?p x", "a"),
        ("a<?xml ", "a|comment [?xml ]"),
    ]);
}

#[test]
fn references() {
    check(&[
        ("&amp;&amp&notin;&notit;&bogus;&", "&&∉¬it;&bogus;&"),
        ("&CounterClockwiseContourIntegral;&fjlig;", "∳fj"),
        (
            "&#65&#x42;&#;&#x;&#0;&#xD800;&#x110000;&#99999999999999999999;",
            "AB&#;&#x;\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}",
        ),
        ("&#128;&#x81;&#13;", "€\u{81}\r"),
        ("<a b='&copy=1&copyx&copy_&copy;&amp'>", "start a b=[&copy=1&copyx©_©&]"),
    ]);
}

#[test]
fn raw_text() {
    check(&[
        ("<title><b>&lt;\0</titles></TITLE >", "start title|<b><\u{FFFD}</titles>|end title"),
        ("<style>&lt;</style a='>'>x", "start style|&lt;|end style|x"),
        ("<script/>a<b</scr", "start script /|a<b</scr"),
        ("<script><!--</script>x", "start script|<!--|end script|x"),
        (
            "<script><!--<script></script>--></script>",
            "start script|<!--<script></script>-->|end script",
        ),
        ("<script><!--<script>--></script>", "start script|<!--<script>-->|end script"),
        ("<script><!--><script></script>x", "start script|<!--><script>|end script|x"),
        ("<plaintext></plaintext>\r\n", "start plaintext|</plaintext>\n"),
        ("<svg><![CDATA[a]b]]]]>c<![CDATA[]]", "start svg|a]b]]c]]"),
    ]);
}

#[test]
fn brackets_split_across_chunks_in_cdata_are_emitted_in_few_events() {
    let recording =
        record_chunked(format!("<svg><![CDATA[{}>x", "]".repeat(1000)), &utf8(), &[500]);
    assert_eq!(recording.text(), "]".repeat(998) + "x");
    assert!(recording.events().count() < 10);
}

#[test]
fn noscript_is_markup_only_with_scripting_off() {
    let page = "<noscript><b></noscript>";
    assert_eq!(format_tokens(page, &utf8()), "start noscript|<b>|end noscript");
    assert_eq!(
        format_tokens(page, &utf8().scripting(false)),
        "start noscript|start b|end noscript"
    );
}

#[test]
fn a_fragment_starts_inside_its_element() {
    for (name, namespace, page, expected) in [
        ("TITLE", Namespace::Html, "&lt;</title>", "<</title>"),
        ("script", Namespace::Html, "&lt;<b>", "&lt;<b>"),
        ("div", Namespace::Html, "<b>", "start b"),
        ("svg", Namespace::Svg, "</svg><![CDATA[x]]>", "end svg|x"),
        ("g", Namespace::Svg, "<p></p><style><a>", "start p|end p|start style|start a"),
        ("desc", Namespace::Svg, "<style><a>", "start style|<a>"),
    ] {
        assert_eq!(format_tokens(page, &utf8().fragment(name, namespace)), expected, "{name}");
    }
}

#[test]
fn text_has_its_kind_and_its_span_covers_each_cr() {
    let page = "\u{FEFF}a\r\n\rb\0<title>c</title><xmp>\0</xmp><script>e</script><svg><![CDATA[f]]></svg><plaintext>g";
    let runs: Vec<_> = record_events(page, &Options::new())
        .merged_events()
        .into_iter()
        .filter(|entry| matches!(entry, MergedEvent::Text(..)))
        .collect();
    let run = |kind, text: &str, span| MergedEvent::Text(kind, text.into(), span);
    assert_eq!(
        runs,
        [
            run(TextKind::Data, "a\n\nb\0", 3..9),
            run(TextKind::Rcdata, "c", 16..17),
            run(TextKind::RawText, "\u{FFFD}", 30..31),
            run(TextKind::Script, "e", 45..46),
            run(TextKind::Cdata, "f", 69..70),
            run(TextKind::Plaintext, "g", 90..91),
        ]
    );
}

#[test]
fn a_reference_exposes_its_source_text_kind_and_span() {
    let recording = record_events("&eacute &#233;&#Xe9", &utf8());
    let found = recording.events().filter_map(|event| match event {
        Event::Reference(reference) => Some((
            reference.as_str(),
            reference.raw(),
            reference.kind(),
            reference.has_semicolon(),
            reference.span(),
        )),
        _ => None,
    });
    assert!(found.eq([
        ("é", "&eacute", ReferenceKind::Named, false, 0..7),
        ("é", "&#233;", ReferenceKind::Decimal, true, 8..14),
        ("é", "&#Xe9", ReferenceKind::Hexadecimal, false, 14..19),
    ]));
}

#[test]
fn an_attribute_exposes_its_raw_value_and_spans() {
    let recording = record_events("x<a B = '&lt;' c=d e\" f=\"\">", &utf8());
    let Some(Event::StartTag(tag)) = recording.events().last() else { panic!() };
    let found: Vec<_> = tag
        .attributes()
        .map(|attribute| {
            (attribute.name(), attribute.raw_value(), attribute.span(), attribute.value_span())
        })
        .collect();
    assert_eq!(
        found,
        [
            ("b", "&lt;", 4..14, 9..13),
            ("c", "d", 15..18, 17..18),
            ("e\"", "", 19..21, 21..21),
            ("f", "", 22..26, 25..25)
        ]
    );
    assert_eq!((tag.attribute("B").as_deref(), tag.attribute("z")), (Some("<"), None));
}
