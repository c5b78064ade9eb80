//! The size limit, and large input that stays below it.

use tagsift::{ErrorKind, Event, Tokenizer};

use crate::support::record::{Token, record_chunked, record_events, utf8};

#[test]
fn each_kind_of_token_may_be_as_long_as_the_limit_and_no_longer() {
    for (open, fill, close, token_kind) in [
        ("<a b='", "x", "'>", "tag"),
        ("</a ", "x", ">", "tag"),
        ("<!--", "-", "-->", "comment"),
        ("<!", "x", ">", "comment"),
        ("<!DOCTYPE ", "x", ">", "doctype"),
        ("<?a ", "x", ">", "instruction"),
        ("&#", "0", "65;", "reference"),
    ] {
        for (limit, chunk_size) in
            [(20, 1), (20, usize::MAX), (5000, 1), (5000, 700), (5000, usize::MAX)]
        {
            let page = |length: usize| {
                format!("text{open}{}{close}more", fill.repeat(length - open.len() - close.len()))
            };
            let options = utf8().size_limit(limit);
            assert!(
                record_chunked(page(limit), &options, &[chunk_size]).result.is_ok(),
                "{token_kind}"
            );

            let over_limit = record_chunked(page(limit + 1), &options, &[chunk_size]);
            assert_eq!(over_limit.tokens(), [Token::Text("text".into())]);
            let error = over_limit.result.unwrap_err();
            assert_eq!(
                (error.kind(), error.limit(), error.offset()),
                (ErrorKind::SizeLimit, Some(limit), Some(4))
            );
            assert!(
                error.to_string().starts_with(&format!("the {token_kind} at offset 4")),
                "{error}"
            );
        }
    }
}

#[test]
fn the_error_is_returned_at_the_first_byte_over_the_limit() {
    let mut tokenizer = Tokenizer::new(utf8().size_limit(8));
    assert!(tokenizer.feed(b"<a b='xx", |_| {}).is_ok());
    assert!(tokenizer.feed(b"x", |_| {}).is_err());
}

#[test]
fn text_has_no_limit() {
    let text = "&unknownname; </scrip <é ]] ".repeat(500);
    for open in ["<title>", "<script>"] {
        assert_eq!(
            record_chunked(format!("{open}{text}"), &utf8().size_limit(8), &[3]).text(),
            text
        );
    }
}

#[test]
fn the_size_limit_bounds_svg_nesting_but_not_html_nesting() {
    let options = utf8().size_limit(8192);
    assert!(record_events("<div>".repeat(10_000), &options).result.is_ok());
    let [whole, bytewise] = [usize::MAX, 1].map(|chunk_size| {
        record_chunked("<svg>".repeat(10_000), &options, &[chunk_size]).result.unwrap_err()
    });
    assert!(whole.to_string().contains("nesting of SVG"), "{whole}");
    assert_eq!(whole, bytewise);
}

#[test]
fn html_inside_deep_svg_does_not_count_against_the_size_limit() {
    let page = format!("{}<desc>{}some more text", "<svg>".repeat(4200), "<div>".repeat(1000));
    for chunk_size in [usize::MAX, 1] {
        assert!(record_chunked(&page, &utf8().size_limit(8192), &[chunk_size]).result.is_ok());
    }
}

#[test]
fn many_attributes_are_read_and_duplicates_are_dropped() {
    let attributes: String = (0..100_000).map(|n| format!(" a{n}={n} A{}=repeat", n / 2)).collect();
    let page = format!("<p{attributes}>");
    let tokens = record_chunked(&page, &utf8(), &[1460]).tokens();
    let [Token::Start { attributes, .. }] = &tokens[..] else { panic!() };
    assert!(attributes.iter().cloned().eq((0..100_000).map(|n| (format!("a{n}"), n.to_string()))));

    let error = record_events(&page, &utf8().size_limit(page.len())).result.unwrap_err();
    assert!(error.to_string().contains("table of attributes"), "{error}");
}

#[test]
fn a_duplicate_attribute_is_detected_after_a_long_normalized_name() {
    let name = "B\0".repeat(1000);
    let tokens =
        record_events(format!("<a {name}=1 c c {}=2>", name.to_lowercase()), &utf8()).tokens();
    let [Token::Start { attributes, .. }] = &tokens[..] else { panic!() };
    assert_eq!(*attributes, [("b\u{FFFD}".repeat(1000), "1".into()), ("c".into(), String::new())]);
}

#[test]
fn a_10_mb_data_url_and_the_link_after_it_are_read() {
    let page = format!("<img src=\"data:,{}\"><a href=next>", "A".repeat(10_000_000));
    let recording = record_chunked(page, &utf8(), &[16 << 10]);
    let lengths = recording.events().filter_map(|event| match event {
        Event::StartTag(tag) => Some(tag.attributes().next()?.value().len()),
        _ => None,
    });
    assert!(lengths.eq([10_000_006, 4]));
}
