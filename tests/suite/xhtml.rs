//! Pages that are served as XHTML.

use tagsift::{Event, Options, Selectors, Transcoder, tokenize};

use crate::{
    elements::format_tree,
    encodings::decoding_trace,
    support::properties::{text_and_links, transcode},
};

fn xhtml() -> Options {
    Options::new().content_type("Application/XHTML+xml")
}

#[test]
fn the_content_type_or_the_option_enables_xhtml() {
    let text = |options: Options| text_and_links(b"<script/>a", &options, None, &[1]).0;
    assert_eq!(text(xhtml()), "a");
    assert_eq!(text(Options::new().xhtml(true).content_type("text/html")), "a");
    assert_eq!(text(xhtml().xhtml(false)), "");
    assert_eq!(text(Options::new().content_type("application/xhtml+xml, text/html")), "");
}

#[test]
fn any_element_can_be_empty_and_cdata_works_everywhere() {
    for (page, expected) in [
        (
            "<p><title/><textarea/><iframe/><style/><plaintext/><a/>b</p>",
            "p(title()textarea()iframe()style()plaintext()a()b)",
        ),
        ("<p><![CDATA[<b>&amp;]]><div><br>a</div></p>", "p(<b>&amp;div(br()a))"),
        ("<title><![CDATA[a<b]]>&lt;<!x</title>", "title(a<b<<!x)"),
        (
            "<script>//<![CDATA[\n'</script>'//]]>a&amp;&b<c</script>d",
            "script(//\n'</script>'//a&&b<c)d",
        ),
        ("<script>a<!--</script>-->b<!-c</script>d", "script(ab<!-c)d"),
        ("<table><tr><td><pre>\na</pre></td></tr></table>", "table(tr(td(pre(\na))))"),
    ] {
        assert_eq!(format_tree(page, &xhtml()), expected);
    }
}

#[test]
fn a_doctype_or_an_instruction_may_have_a_greater_than_sign_in_it() {
    for markup in [
        r#"<!DOCTYPE html [<!ENTITY a "b">]>"#,
        r#"<!DOCTYPE html[<!ENTITY a "]><p>'"><!ENTITY b ']>"'> %c; ] >"#,
        "<!DOCTYPE html [<!-- it's ]> - -><p> --><?a ']> ?><!ELEMENT p (#PCDATA)><!>]>",
        r#"<!DOCTYPE html SYSTEM "a>b[c">"#,
        r#"<?php echo "<p>" . ($a > 1 ? 2 : 3) ??>"#,
        "<?xml-stylesheet href='a>b'?><?x a>b?><?xmlx a>b?><?é.b a>b?>",
        "<title><?a </title>b?></title>",
        // None of these is well-formed.
        "<?xml version='1.0'><?xml:namespace prefix='o' /><? a><?>",
        "<!DOCTYPE html PUBLIC \"-//W3C//DTD XHTML 1.0 Strict//EN>\n",
        "<!DOCTYPE html [>",
        "<!DOCTYPE html [<!ENTITY a \"b>",
        "<?php echo 1 ><?import a='b'>",
        "<script>a = '<?php'</script><style><?b</style><?c?>",
        "<!DOCTYPE html [<!ENTITY a 'b'><html>",
    ] {
        let page = format!("{markup}<p><a href='/a'>Tea</a></p>");
        for chunk_size in [1, 7, usize::MAX] {
            let (text, links) = text_and_links(page.as_bytes(), &xhtml(), None, &[chunk_size]);
            assert_eq!((&*text, links.join("|")), ("Tea", "a /a".into()), "{markup}");
        }
    }
    assert_eq!(format_tree("<title>a<? b<?</title>", &xhtml()), "title(a<? b<?)");
    assert_eq!(format_tree("<title>a<?b</title><p>c</p>", &xhtml()), "title(a<?b)p(c)");
    // In HTML, the first `>` ends both a doctype and an instruction.
    assert_eq!(
        text_and_links(b"<!DOCTYPE a [<!b>]><?c d>e?>", &Options::new(), None, &[1]).0,
        "]>e?>"
    );
}

#[test]
fn a_doctype_or_instruction_containing_greater_than_is_parsed_into_fields() {
    let (page, mut parts) =
        (b"<!DOCTYPE html SYSTEM 'a>[' [<!ENTITY a 'b'>]><?a b>c?>", Vec::new());
    let on_event = |event: Event<'_>| match event {
        Event::Doctype(doctype) => parts
            .push(format!("{:?}", (doctype.name(), doctype.system_id(), doctype.force_quirks()))),
        Event::Instruction(instruction) => {
            parts.extend([instruction.target().into(), instruction.data().into()])
        }
        _ => {}
    };
    tokenize(page, xhtml(), on_event).unwrap();
    assert_eq!(parts, [r#"(Some("html"), Some("a>["), false)"#, "a", "b>c"]);

    for (start, token_kind) in [("<!DOCTYPE a [", "doctype"), ("<?a ", "instruction")] {
        let page = format!("{start}{}", "<!a>".repeat(9));
        let error = tokenize(page.as_bytes(), xhtml().size_limit(30), |_| {}).unwrap_err();
        assert!(error.to_string().contains(token_kind), "{error}");
    }
}

#[test]
fn an_instruction_containing_greater_than_round_trips_as_markup() {
    let page = "<p><?a.b c-->d?><?e f>g?>h</p>";
    let found = Selectors::new(["p::html"]).unwrap().select(page.as_bytes(), xhtml()).unwrap();
    assert_eq!(found[0].text(), page);
}

#[test]
fn text_and_link_extraction_follow_xhtml_rules() {
    let page = "<html><head><title/><script src='/a'/><style>x&gt;<![CDATA[y]]></style></head>\
                <body><video/><p>b<noscript><a href='/c'/></noscript></p></body></html>";
    let (text, links) = text_and_links(page.as_bytes(), &xhtml(), None, &[1]);
    assert_eq!((&*text, links.join("|")), ("b", "script /a|a /c".into()));
}

#[test]
fn the_encoding_comes_from_the_declaration_and_never_from_a_meta() {
    let header = Options::new().content_type("application/xhtml+xml; charset=latin2");
    let cases: [(&[u8], Options, &str); 6] = [
        (b"<meta charset='koi8-r'/>\xC3\xA9", xhtml().hint("gbk"), "[fallback UTF-8]é"),
        (b"<?xml version='1.0' encoding='koi8-r'?>\xD1", xhtml(), "[prescan KOI8-R]я"),
        (b"<?xml encoding='koi8-r'?>\xE8", header, "[http ISO-8859-2]č"),
        (b"<?xml encoding='none'?>", xhtml(), "[not none][fallback UTF-8]"),
        (b"<\0?\0x\0m\0l\0>\0a\0", xhtml(), "[prescan UTF-16LE]a"),
        (b"<meta charset='koi8-r'/>\xD1.", xhtml().repair(true), "[repair KOI8-R]я."),
    ];
    for (page, options, expected) in cases {
        assert_eq!(decoding_trace(page, &options), expected);
    }
}

#[test]
fn transcoding_declares_the_encoding_as_xml_does() {
    for (page, target, expected) in [
        (
            "<script>é</script>",
            "ascii",
            "<?xml version=\"1.0\" encoding=\"US-ASCII\"?><script>&#xE9;</script>",
        ),
        (
            "<?xml version='1.0' standalone='no'?><p/>",
            "l2",
            "<?xml version='1.0' encoding=\"ISO-8859-2\" standalone='no'?><p/>",
        ),
        (
            "<?xml encoding='l1'?><meta charset='l1'/>",
            "utf-8",
            "<?xml encoding='UTF-8'?><meta charset='UTF-8'/>",
        ),
        ("<html><head/></html>", "utf-8", "<html><head/></html>"),
    ] {
        let (out, result) =
            transcode(page.as_bytes(), Transcoder::new(xhtml(), target).unwrap(), &[1]);
        assert_eq!((&*String::from_utf8_lossy(&out), result.is_ok()), (expected, true));
    }
}
