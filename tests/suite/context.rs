//! Tracking the namespace of each tag without building a tree.

use tagsift::{Event, Namespace};

use crate::{
    support::{
        html5ever,
        record::{record_events, utf8},
    },
    tokens::format_tokens,
};

/// The namespace that an element would be in after `page`.
fn namespace_after(page: &str) -> Namespace {
    let recording = record_events(format!("{page}<probe>"), &utf8());
    let Some(Event::StartTag(tag)) = recording.events().last() else { panic!("{page}") };
    tag.namespace()
}

/// Markup whose tokens reveal whether `style` is an HTML element at that point, and whether CDATA
/// sections are allowed there.
const PROBE: &str = "<![CDATA[x]]><style><i>";

fn check(expected: Namespace, pages: &[&str]) {
    for page in pages {
        assert_eq!(namespace_after(page), expected, "{page}");
        assert_eq!(html5ever::first_difference(&format!("{page}{PROBE}"), true), None, "{page}");
    }
}

#[test]
fn the_svg_namespace_applies_until_the_svg_element_is_closed() {
    check(
        Namespace::Svg,
        &[
            "<svg><g><a></a></g>",
            "<svg><svg></svg>",
            "<svg><title/><style/><font>",
            "<svg></path></div></a></body></html>",
            "<form><svg></form>",
            "<ul><li>a<li>b</li><svg></li>",
            "<table><svg></tr>",
            "<span><div><svg></span>",
            "<div><table><td><svg></div>",
            "<p><span></p><svg></span>",
            "<svg><foreignObject><p>a<p>b</p></foreignObject>",
            "<svg><foreignObject><ul><li>a<li>b</ul><br></foreignObject>",
            "<svg><desc><svg><g><b></b></desc>",
            "<div><svg><title></div></title>",
            "<math><annotation-xml><svg>",
        ],
    );
}

#[test]
fn the_html_namespace_resumes_after_foreign_content_and_at_integration_points() {
    check(
        Namespace::Html,
        &[
            "<svg/>",
            "<svg><g></SVG>",
            "<svg><g><div>",
            "<svg><font size=1>",
            "<svg></p>",
            "<a><svg><path></a>",
            "<my-icon><svg></my-icon>",
            "<b><div><svg></b>",
            "<h1><svg></h2>",
            "<table><td><svg></tr>",
            "<table><td><svg><desc></table>",
            "<template><svg><desc></template>",
            "<svg><foreignObject>",
            "<svg><foreignObject><div></foreignObject></svg>",
            "<math><mi>",
            "<math><annotation-xml encoding=Text/HTML>",
        ],
    );
}

#[test]
fn mathml_has_no_svg_integration_points() {
    check(
        Namespace::MathMl,
        &["<math><title>", "<math><svg>", "<math><mi><mglyph>", "<math><annotation-xml>"],
    );
}

#[test]
fn an_inline_end_tag_does_not_close_elements_outside_an_integration_point() {
    // In html5ever 0.40 this `</span>` closes the SVG. In the standard and Chromium it does not.
    assert_eq!(
        namespace_after("<span><svg><foreignObject></span></foreignObject>"),
        Namespace::Svg
    );
}

#[test]
fn namespaces_are_tracked_at_any_depth() {
    let deep = |open: &str| open.repeat(1000);
    check(
        Namespace::Svg,
        &[
            &format!("<svg><marker>{}</stray></marker>", deep("<g>")),
            &format!("<svg>{}</svg>", deep("<svg>")),
        ],
    );
    check(
        Namespace::Html,
        &[
            &format!("{}<a><svg>{}</a>", deep("<div>"), deep("<lineargradient>")),
            &format!("<svg>{}</svg>", deep("<g>")),
        ],
    );
}

#[test]
fn open_elements_are_still_tracked_after_many_html_elements() {
    let many = |markup: &str| markup.repeat(300);
    check(Namespace::Svg, &[&format!("<svg><desc>{}{}</desc>", many("<div>"), many("</div>"))]);
    for (open, item, close) in [
        ("<ul>", "<li>x", "</ul>"),
        ("<dl>", "<dt><span>x<dd><p>y", "</dl>"),
        ("<table>", "<tr><td>x<td>y", "</table>"),
    ] {
        check(Namespace::Html, &[&format!("<div>{open}{}{close}<svg><path></div>", many(item))]);
    }
}

#[test]
fn in_a_frameset_only_noframes_is_raw_text() {
    for (page, expected) in [
        ("<frameset><script><b>", "start frameset|start script|start b"),
        ("<frameset></frameset><noframes><b>", "start frameset|end frameset|start noframes|<b>"),
        ("x<frameset><script><b>", "x|start frameset|start script|<b>"),
        ("<body><frameset><script><b>", "start body|start frameset|start script|<b>"),
    ] {
        assert_eq!(format_tokens(page, &utf8()), expected);
        assert_eq!(html5ever::first_difference(page, true), None, "{page}");
    }
}

#[test]
fn misnested_markup_closes_svg_where_a_tree_builder_does() {
    let deep = format!("<section>{}<svg></section>", "<div>".repeat(200));
    check(Namespace::Html, &["<p><b></p><svg></b>", &deep]);
    check(
        Namespace::Svg,
        &[
            "<td><svg></td>",
            "<li><span>a<li>b</li><svg></li>",
            "<span><form><svg></span>",
            "<x-a><svg></x-b>",
        ],
    );
    for page in
        ["<template><col>", "<p><template></template><frameset>", "<span><dialog><svg></span>"]
    {
        assert_eq!(html5ever::first_difference(&format!("{page}{PROBE}"), true), None, "{page}");
    }
}
