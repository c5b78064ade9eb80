//! Lists, tables, callouts, sections and posts are kept or dropped as a whole.

use super::{
    ENGLISH, POST, between_prose, main_text, menu, page_with, paragraphs, thread, wrap_each,
};

#[test]
fn a_heading_a_table_code_and_a_formula_stay_between_kept_paragraphs() {
    for (markup, text) in [
        ("<h2>Loans</h2>", "Loans"),
        ("<table><tr><th>Year<th>Books<tr><td>2020<td>310</table>", "Year Books\n2020 310"),
        ("<h3>1</h3><pre>\nif a {\n\n    b\n}\n</pre>", "1\nif a {\n\n    b\n}"),
        ("<div class=equation><math><mi>x</mi><mo>=</mo><mn>2</mn></math></div>", "x=2"),
    ] {
        assert_eq!(between_prose(markup), text);
    }
}

#[test]
fn a_list_keeps_its_short_items_and_its_links() {
    let [one, other] = [20, 21].map(|year| paragraphs(ENGLISH, year..year + 1).concat());
    for markup in [
        format!("<ul><li>{one}<li><a href=/m>Maps</a><li>{other}<li>Pens</ul>"),
        format!("<dl><dt>{one}<dd><a href=/m>Maps</a><dt>{other}<dd>Pens</dl>"),
        format!(
            "<table><tr><td>{one}<tr><td><a href=/m>Maps</a><tr><td>{other}<tr><td>Pens</table>"
        ),
    ] {
        assert_eq!(between_prose(&markup), format!("{one}\nMaps\n{other}\nPens"), "{markup}");
    }
}

#[test]
fn text_that_is_spread_over_many_lists_of_boilerplate_is_not_all_dropped() {
    let lines = paragraphs(ENGLISH, 0..20);
    let tags = "<a href=/t>Tag</a> ".repeat(80);
    let list = format!("<ul><li>#<li class='comment sidebar footer related'>{tags}</ul>");
    let text = main_text(&wrap_each(&lines, &list));
    assert!(lines.iter().filter(|line| text.contains(*line)).count() > 10, "{text}");
}

#[test]
fn a_callout_keeps_its_label() {
    let body = "Books that are more than a century old cannot leave the room, even for a day.";
    for markup in [
        "<div class='admonition warning'><p class=admonition-title>Warning</p><p>#</p></div>",
        "<div class=callout><div class=header>Warning</div><div><p>#</p></div></div>",
        "<details><summary>Warning</summary><p>#</p></details>",
    ] {
        assert_eq!(between_prose(&markup.replace('#', body)), format!("Warning\n{body}"));
    }
}

#[test]
fn a_heading_is_dropped_with_its_body() {
    let lines = paragraphs(ENGLISH, 1..6);
    let links = format!("<h2>More</h2><ul class=related>{}</ul>", menu("Story"));
    assert_eq!(main_text(&page_with(&(wrap_each(&lines, "<p>#</p>") + &links))), lines.join("\n"));
}

#[test]
fn a_sentence_with_a_colon_keeps_the_list_that_it_introduces() {
    let lead_in = "The library has put three of its collections online for anyone to read:";
    let list = "<ul><li><a href=/m>Maps</a><li><a href=/l>Letters</a><li><a href=/s>Songs</a></ul>";
    let text = between_prose(&format!("<p>{lead_in}</p>{list}"));
    assert_eq!(text, format!("{lead_in}\nMaps\nLetters\nSongs"));
}

#[test]
fn a_forum_keeps_its_short_replies() {
    let mut bodies = paragraphs(ENGLISH, 1..5);
    bodies.insert(2, "+1".into());
    bodies.push("Thanks!".into());
    let text = main_text(&thread(POST, &bodies));
    let kept = text.lines().filter(|line| bodies.iter().any(|body| body == line));
    assert_eq!(Vec::from_iter(kept), bodies, "{text}");
    assert!(!text.contains("Quote") && !text.contains("Board"), "{text}");
}

#[test]
fn a_product_keeps_its_name_and_its_price() {
    for price in ["<span class=price>24,90 kr</span>", "<b>£24.90</b>"] {
        let page = format!(
            "<title>Reading lamp | Shop</title><nav><ul>{}</ul></nav><div class=summary>\
             <h1>Reading lamp</h1><div>{price}</div><form><button>Add to cart</button></form></div>\
             <div class=description>{}</div>",
            menu("Shelf"),
            wrap_each(&paragraphs(ENGLISH, 1..5), "<p>#</p>")
        );
        let text = main_text(&page);
        let lines = Vec::from_iter(text.lines());
        assert!(lines[0] == "Reading lamp" && lines[1].contains("24"), "{text}");
    }
}
