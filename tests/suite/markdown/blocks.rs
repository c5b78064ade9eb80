//! Paragraphs, headings, lists, quotes and tables.

use super::assert_markdown;

#[test]
fn blocks_are_separated_by_one_blank_line() {
    assert_markdown(&[
        ("<title>a</title><div><div>b</div><p>&nbsp;<p>c</div><hr>d", "b\n\nc\n\n---\n\nd"),
        ("<br>a<br>b<br> <br>c<br>", "a  \nb\n\nc"),
        ("<h2>a<br>b<div>c</div></h2>", "## a b c"),
        ("<h1>a<ul><li>b</ul>c", "# a\n\n- b\n\n# c"),
        ("<blockquote>a<p>b<blockquote>c", "> a\n>\n> b\n>\n> > c"),
        ("", ""),
    ]);
}

#[test]
fn lists_nest_and_keep_their_numbers() {
    assert_markdown(&[
        ("<ol start=9><li>a<ul><li>b</ul><li>c<br>d", "9. a\n   - b\n10. c  \n    d"),
        ("<ul><li>a<ol start=2><li>b", "- a\n\n  2. b"),
        ("<ul><li><p>a<p>b<li>c<li>d", "- a\n\n  b\n\n- c\n- d"),
        ("<ol start=3 reversed><li>a<li>b<li value=7>c", "3. a\n2. b\n7. c"),
        ("<ol start=-1><li>a</ol>b<ol start=2000000000><li>c", "0. a\n\nb\n\n999999999. c"),
        ("<ul><li>a</li><ul><li>b</ul><li>c</ul>", "- a\n  - b\n- c"),
        (
            "<ul><li>a</ul><ul><li>b<li>c</ul><ol><li>d</ol><ol><li>e",
            "- a\n\n* b\n* c\n\n1. d\n\n1) e",
        ),
        ("<li><hr>", "- ___"),
    ]);
}

#[test]
fn an_empty_element_is_written_only_without_extra_attributes_or_children() {
    assert_markdown(&[
        (
            "<ul><li>a<li></li><li>b</ul><h2></h2><blockquote> </blockquote>",
            "- a\n-\n- b\n\n##\n\n>",
        ),
        ("<pre><code></code></pre><a href=x></a>", "```\n```\n\n[](x)"),
        (
            "<li class=rule></li><li><i></i></li><h2 id=a></h2><a href=x class=icon></a><textarea>",
            "",
        ),
        ("<ul><li>a<ul><li></ul>b", "- a\n\n  b"),
        ("<H2 ></h2><li\n/></li><A  HREF = 'x' href=y></a>", "##\n\n-\n\n[](x)"),
        ("<a href=x b></a>", ""),
    ]);
}

#[test]
fn a_data_table_becomes_a_markdown_table() {
    assert_markdown(&[
        ("<table><tr><td><th>a<tr><th>b<td>c", "| | a |\n| --- | --- |\n| b | c |"),
        ("<table><thead><td>a<td>b<tbody><tr><td><tr><td>c", "| a | b |\n| --- | --- |\n| c | |"),
        ("<table><td>a<td>b", "| | |\n| --- | --- |\n| a | b |"),
        ("<table><caption>a</caption><th>b<th>c</table>d", "a\n\n| b | c |\n| --- | --- |\n\nd"),
        ("<li><b><table><th>a<th># b", "- | **a** | **# b** |\n  | --- | --- |"),
        (
            "<table><th>a|b<th><code>c|d</code><tr><td><p>e<p>f<br>g<td><pre>h\n i</pre>",
            "| a\\|b | `c\\|d` |\n| --- | --- |\n| e<br>f<br>g | `h`<br>`i` |",
        ),
    ]);
}

#[test]
fn a_list_in_a_table_with_a_header_becomes_lines_of_its_cell() {
    assert_markdown(&[
        (
            "<table><th>a<th>b<tr><td>c<td><ul><li>d<li>e<ol><li>f</ol></ul><tr><td>g",
            "| a | b |\n| --- | --- |\n| c | d<br>e<br>f |\n| g | |",
        ),
        ("<table><thead><td>a<tbody><td><li>b<li>c", "| a |\n| --- |\n| b<br>c |"),
        ("<table><th>a<td><ul><li>b<li>c", "| | |\n| --- | --- |\n| a | b<br>c |"),
        ("<table><th><td><ul><li>a<li>b", "- a\n- b"),
    ]);
}

#[test]
fn colspan_and_rowspan_leave_empty_cells() {
    assert_markdown(&[
        (
            "<table><th colspan=2>a<th>b<tr><td rowspan=2>c<td>d<td>e<tr><td>f",
            "| a | | b |\n| --- | --- | --- |\n| c | d | e |\n| | f | |",
        ),
        ("<table><th colspan=100>a<tr><td>b<td>c", "| a | |\n| --- | --- |\n| b | c |"),
        (
            "<table><th rowspan=0>a<th>b<tr><td>c<tbody><td>d",
            "| a | b |\n| --- | --- |\n| | c |\n| d | |",
        ),
    ]);
}

#[test]
fn the_cells_of_a_layout_table_are_blocks() {
    assert_markdown(&[
        ("<table><td>a<td><h2>b</h2>", "a\n\n## b"),
        ("<table><td>a<td><ul><li>b", "a\n\n- b"),
        ("<table><td>a<td><table><th>b<th>c</table><td>d", "a\n\n| b | c |\n| --- | --- |\n\nd"),
        ("<table><td>&nbsp;<td><p>a<p>b", "a\n\nb"),
        ("<table role=presentation><td>a<td>b", "a\n\nb"),
        ("<table><td><pre>1\n2</pre><td><pre>a\n  b</pre>", "```\n1\n2\n```\n\n```\na\n  b\n```"),
    ]);
}

#[test]
fn a_disabled_checkbox_at_the_start_of_an_item_makes_a_task() {
    let cases = [
        ("<ul><li>@ checked> a<li><p>@>b<ol><li>@>c", "- [x] a\n- [ ] b\n  1. [ ] c"),
        ("<ul><li>a @><li><p>b<p>@>c<li>@><li><input type=checkbox>d", "- a\n- b\n\n  c\n\n- d"),
        ("<p>@>a<ul><li>[x] b<li>[y] c", "a\n\n- \\[x] b\n- [y] c"),
        ("<table><th>a<td><ul><li>@>b</table>", "| | |\n| --- | --- |\n| a | [ ] b |"),
    ];
    for (page, expected) in cases {
        assert_markdown(&[(&page.replace('@', "<input disabled type=CheckBox "), expected)]);
    }
}
