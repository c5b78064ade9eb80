//! `ElementReader`, which opens and closes elements in balanced pairs.

use std::ops::ControlFlow;

use encoding_rs::Encoding;
use tagsift::{ElementReader, ErrorKind, Namespace, Node, Options, tokenize};

use crate::{
    data,
    support::{
        record::utf8,
        tree::{Comparison, TreeEvent, compare, tree_events},
    },
};

/// Formats the nesting of `page` as `name[attribute value](content)`. If the head is empty, only
/// the content of the body is returned. Asserts that feeding one byte at a time has the same
/// result.
pub fn format_tree(page: &str, options: &Options) -> String {
    let [whole, bytewise] =
        [usize::MAX, 1].map(|chunk_size| tree_events(page.as_bytes(), options, &[chunk_size]));
    assert_eq!(whole, bytewise);
    let format_event = |event| match event {
        TreeEvent::Open(_, name, attributes) => {
            let values = attributes.into_iter().map(|(_, value)| format!("[{value}]"));
            format!("{name}{}(", values.collect::<String>())
        }
        TreeEvent::Close => ")".into(),
        TreeEvent::Text(text) => text,
    };
    let all: String = whole.into_iter().map(format_event).collect();
    all.strip_prefix("html(head()body(").map_or(&*all, |body| &body[..body.len() - 2]).to_owned()
}

#[test]
fn omitted_tags_are_implied_and_stray_tags_are_ignored() {
    for (page, expected) in [
        ("", ""),
        (" <title>a</title> </head> <link> b", "html(head(title(a) link())  body(b))"),
        ("<p>a<p>b<div>c</p></span>", "p(a)p(b)div(cp())"),
        ("<ul><li>a<li><b>b</ul>c", "ul(li(a)li(b(b)))b(c)"),
        ("<table><td>a<td>b<tr><th>c</table>d", "table(tbody(tr(td(a)td(b))tr(th(c))))d"),
        ("<form id=1><form id=2><input></form>a", "form[1](input())a"),
        ("<dd><form><div></form><dd>", "dd(form(div()))dd()"),
        ("<select><option>a<option>b</select>", "select(option(a)option(b))"),
        ("<p><a href=x>a<p>b</a>c", "p(a[x](a))p(a[x](b)c)"),
        ("<image src=x></br>", "img[x]()br()"),
        ("<pre>\r\n\na\0</pre><svg>\0<g/>b", "pre(\na)svg(\u{FFFD}g()b)"),
        ("<p><script></script>\u{FEFF}", "p(script()\u{FEFF})"),
        ("a</body></html>b", "ab"),
    ] {
        assert_eq!(format_tree(page, &utf8()), expected, "{page:?}");
        assert!(matches!(compare(page, true), Comparison::Same(_)), "{page:?}");
    }
}

#[test]
fn nodes_that_a_browser_would_move_stay_in_source_order() {
    for (page, expected) in [
        ("<table><b>a</b><tr><td>b", "table(b(a)tbody(tr(td(b))))"),
        ("<b>a<p>b</b>c</p>d", "b(ap(bc))d"),
    ] {
        assert_eq!(format_tree(page, &utf8()), expected);
        assert_eq!(compare(page, true), Comparison::Moved);
    }
}

#[test]
fn a_fragment_has_no_implied_document() {
    assert_eq!(format_tree("<td>a</div>b", &utf8().fragment("tr", Namespace::Html)), "td(ab)");
}

#[test]
fn a_fragment_inside_html_has_a_head_and_a_body_unless_it_is_xhtml() {
    let options = utf8().fragment("html", Namespace::Html);
    assert_eq!(format_tree("<title>a", &options), "head(title(a))body()");
    assert_eq!(format_tree("<head></head> <p>a<p>b", &options), "head() body(p(a)p(b))");
    assert_eq!(format_tree("<p>a</p>", &options.xhtml(true)), "p(a)");
}

#[test]
fn the_max_nesting_depth_matches_chromium() {
    // The 1-based depths of `span`, `br` and `i` in Chromium 156.
    for (divs, expected) in [(509, [512, 513, 513]), (510, [513, 514, 513]), (600, [513, 513, 513])]
    {
        let page =
            format!("{}<span><br><i></i></span>{}<p>", "<div>".repeat(divs), "</div>".repeat(divs));
        let (mut depth, mut depths) = (0, Vec::new());
        for event in tree_events(page.as_bytes(), &utf8(), &[usize::MAX]) {
            depth += i32::from(matches!(event, TreeEvent::Open(..)))
                - i32::from(event == TreeEvent::Close);
            depths.extend(matches!(event, TreeEvent::Open(..)).then_some(depth));
        }
        assert_eq!(depths[depths.len() - 4..], [&expected[..], &[3]].concat());
    }
}

#[test]
fn reopened_elements_keep_their_own_attributes_at_the_max_depth() {
    for divs in 4090..4098 {
        let page =
            format!("<p><i id=i><u id=u></p>{}x<s id=s>x<p>y<b id=b>z", "<div>".repeat(divs));
        for event in tree_events(page.as_bytes(), &utf8().size_limit(20), &[usize::MAX]) {
            if let TreeEvent::Open(_, name, attributes) = event {
                assert!(name.len() > 1 || name == "p" || attributes[0].1 == name);
            }
        }
    }
}

#[test]
fn text_in_many_pieces_does_not_use_up_the_searches_of_a_deep_page() {
    let (divs, spaces) = ("<div>".repeat(600), " ".repeat(1000));
    let page = format!("<section>{divs}<p><b></p><table>{spaces}</table></section><hr>");
    let tree = format_tree(&page, &utf8());
    let section = tree.strip_suffix("hr()").unwrap();
    assert_eq!(section.matches('(').count(), section.matches(')').count());
}

#[test]
fn implied_elements_have_no_span_and_break_stops_the_reader() {
    let mut spans = Vec::new();
    let flow = ElementReader::new(utf8()).feed(b"<p><b>a<p>b<hr>", |node| match node {
        Node::Text("b") => ControlFlow::Break(()),
        Node::Open(element) => {
            spans.push(element.span());
            ControlFlow::Continue(())
        }
        _ => ControlFlow::Continue(()),
    });
    assert!(flow.unwrap().is_break());
    assert_eq!(spans, [None, None, None, Some(0..3), Some(3..6), Some(7..10), None]);
}

#[test]
fn reopening_a_long_tag_copies_a_linear_number_of_bytes() {
    let page = format!("<p><b title={}>{}", "x".repeat(50_000), "<p>y".repeat(10_000));
    let copied =
        tree_events(page.as_bytes(), &utf8(), &[usize::MAX]).into_iter().map(|event| match event {
            TreeEvent::Open(_, _, attributes) => {
                attributes.iter().map(|attribute| attribute.1.len()).sum()
            }
            _ => 0,
        });
    assert!((100_000..20 * page.len()).contains(&copied.sum::<usize>()));
}

#[test]
fn the_budget_for_reopened_attributes_does_not_depend_on_where_text_is_split() {
    // The last copy of the tag fits in the budget only if the spaces are counted.
    let (title, paragraphs, spaces) = ("x".repeat(34_000), "<p>y".repeat(17), " ".repeat(100));
    let page = format!("<p><b title={title}>{paragraphs}</p><table>{spaces}z");
    assert!(format_tree(&page, &utf8()).ends_with(&format!("table({spaces}b(z))")));
}

/// Returns the number of elements around each text of a page of `paragraph`s that follow 64
/// unclosed formatting elements.
fn depths_after_unclosed_tags(paragraph: &str, count: usize, chunk_size: usize) -> Vec<usize> {
    let tags = String::from_iter((0..64).map(|index| format!("<b class=c{index}>")));
    let page = format!("<p>{tags}{}", paragraph.repeat(count));
    let (mut depths, mut depth) = (Vec::new(), 0);
    for event in tree_events(page.as_bytes(), &utf8(), &[chunk_size]) {
        match event {
            TreeEvent::Open(..) => depth += 1,
            TreeEvent::Close => depth -= 1,
            TreeEvent::Text(_) => depths.push(depth - ["html", "body", "p"].len()),
        }
    }
    depths
}

#[test]
fn short_paragraphs_reopen_only_the_last_elements_once_the_budget_is_spent() {
    for paragraph in ["<p>x", "<p>x</p>"] {
        let depths = depths_after_unclosed_tags(paragraph, 3000, usize::MAX);
        assert_eq!(depths[..1000], [64; 1000]);
        assert!(depths[1200..].iter().all(|depth| (2..=4).contains(depth)), "{paragraph}");
        assert_eq!(depths, depths_after_unclosed_tags(paragraph, 3000, 1));
    }
}

#[test]
fn longer_paragraphs_always_reopen_every_element() {
    for end in ["", "</p>"] {
        let paragraph = format!("<p>{}{end}", "x".repeat(128));
        assert_eq!(depths_after_unclosed_tags(&paragraph, 2000, usize::MAX), [64; 2000]);
    }
}

#[test]
fn long_names_count_against_the_size_limit() {
    let page = format!("<{}>", "x".repeat(1000)).repeat(100);
    let error = ElementReader::new(utf8().size_limit(2000)).feed(page.as_bytes(), |_| {});
    assert_eq!(error.unwrap_err().kind(), ErrorKind::SizeLimit);
}

/// Compares each page with html5ever. Returns the numbers of pages that are the same, that have
/// moved nodes, and that differ.
fn count_comparisons(pages: impl Iterator<Item = (String, String, bool)>) -> [usize; 3] {
    let ([mut same, mut moved, mut different], mut elements) = ([0; 3], 0);
    for (name, page, scripting) in pages {
        match compare(&page, scripting) {
            Comparison::Same(count) => (same, elements) = (same + 1, elements + count),
            Comparison::Moved => moved += 1,
            Comparison::Different(difference) => {
                println!("{name}: {difference:.300}");
                different += 1;
            }
        }
    }
    println!("{same} agree, on {elements} elements; {moved} have moved nodes; {different} differ");
    [same, moved, different]
}

#[test]
#[ignore = "needs corpus/web in TAGSIFT_DATA"]
fn nesting_of_real_pages_matches_html5ever() {
    let pages = data::files("corpus/web", "").into_iter().map(|(name, page)| {
        let label = tokenize(&page, Options::new(), |_| {}).unwrap().encoding().name();
        (name, Encoding::for_label(label.as_bytes()).unwrap().decode(&page).0.into(), true)
    });
    assert_eq!(count_comparisons(pages), [280, 13, 0]);
}

#[test]
#[ignore = "needs html5lib-tests in TAGSIFT_DATA"]
fn nesting_of_tree_construction_inputs_matches_html5ever() {
    let pages = data::tree_construction_inputs().into_iter();
    assert_eq!(
        count_comparisons(pages.map(|(page, scripting)| (format!("{page:?}"), page, scripting))),
        [1434, 166, 0]
    );
}
