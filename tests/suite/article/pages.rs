//! Which source of a page gives each value.

use tagsift::Article;

use super::{URL, json_ld, read, read_at, story};
use crate::support::record::utf8;

#[test]
fn a_page_that_states_nothing_has_no_values() {
    for page in ["", "<br>", "<h1> </h1><title></title><meta name=author content=''>"] {
        assert_eq!(read(page), Article::default(), "{page}");
    }
}

#[test]
fn names_and_dates_that_are_not_about_the_article_are_not_guessed() {
    let page = story("", "")
        + "<p>Bo Sample founded it, by Ann Example's account, on 5 March 1924.\
           <footer>© 2024 Town Library. Powered by Example Press</footer>";
    let article = read(&page);
    assert_eq!((article.authors, article.published, article.modified), (vec![], None, None));
}

#[test]
fn the_headline_has_no_site_name() {
    let site = "<meta property=og:site_name content='Town Library'>";
    for page in [
        format!("{site}<title>Loans are up | Town Library</title>"),
        format!("{site}<title>Town Library – Loans are up</title>"),
        "<title>Loans are up - Example.com</title>".into(),
        "<meta property=og:title content='Loans are up'>".into(),
        "<h1>Loans <em>are</em> u&shy;p<a href=#loans>¶</a></h1>".into(),
        format!(
            "{site}<title>Loans are up | Town Library</title><h1 class=logo>Town Library</h1><h2>Loans are up</h2>"
        ),
        story("<title>Library: Loans are up - News - Town Library</title>", ""),
    ] {
        assert_eq!(read(&page).headline.as_deref(), Some("Loans are up"), "{page}");
    }
    assert_eq!(
        read("<title>Loans are up - Example.com</title>").site.as_deref(),
        Some("Example.com")
    );
}

#[test]
fn each_source_alone_gives_the_authors() {
    let person = r#"{"@type":"NewsArticle","author":{"@type":"Person","name":"Ann Example"}}"#;
    for (head, under) in [
        (&*json_ld(person), ""),
        ("<meta name=author content='Ann Example'>", ""),
        ("<meta name=DC.Creator content='Example, Ann'>", ""),
        ("", "<p>By Ann Example"),
        ("", "<p><span>By</span><span>Ann Example</span><span>Reporter</span>"),
        ("", "<div class=byline>Ann Example</div>"),
        ("", "<p><a rel=author href=/ann>Ann Example</a>"),
        ("", "<p><a href=/author/ann>Ann Example</a>"),
        ("", "<p itemprop=author itemscope><meta itemprop=name content='Ann Example'></p>"),
    ] {
        assert_eq!(read(&story(head, under)).authors, ["Ann Example"], "{head}{under}");
    }
}

#[test]
fn co_authors_are_separate_names() {
    let links = "<a rel=author href=/a>Ann Example</a> and <a rel=author href=/b>Bo Sample</a>";
    for (head, under) in [
        (&*json_ld(r#"{"@type":"Article","author":["Ann Example",{"name":"Bo Sample"}]}"#), ""),
        ("<meta name=author content='Ann Example'><meta name=author content='Bo Sample'>", ""),
        ("", &*format!("<p class=byline>By {links}")),
    ] {
        assert_eq!(
            read(&story(head, under)).authors,
            ["Ann Example", "Bo Sample"],
            "{head}{under}"
        );
    }
}

#[test]
fn each_source_alone_gives_the_date() {
    for (url, head, under) in [
        (URL, &*json_ld(r#"{"@type":"BlogPosting","datePublished":"2024-03-05"}"#), ""),
        (URL, "<meta name=parsely-pub-date content=2024-03-05>", ""),
        (URL, "", "<p><time datetime=2024-03-05>Yesterday</time>"),
        (URL, "", "<p><abbr class=published title='March 5, 2024'>Yesterday</abbr>"),
        (URL, "", "<p class=date><b>5</b><b>Mar</b><b>2024</b>"),
        (URL, "", "<p>March 5, 2024"),
        ("https://example.com/2024/03/05/loans", "", ""),
    ] {
        let article = read_at(url, &story(head, under), utf8());
        assert_eq!(article.published.as_deref(), Some("2024-03-05"), "{url}{head}{under}");
    }
}

#[test]
fn json_ld_is_read_through_graphs_and_ids_across_scripts() {
    let page = json_ld(
        r##"{"@graph":[{"@type":"WebPage","name":"Loans are up - Town Library"},
        {"@type":["Article"],"headline":"Loans &amp; fees","author":[{"@id":"#ann"}],"publisher":{"@id":"#site"},
         "image":{"@id":"#image"},"datePublished":"2024-03-05","dateModified":"2024-04-09","inLanguage":"en_gb",
         "description":"<p>More
         books.</p>"},{"@type":"ImageObject","@id":"#image","url":"loans.png"}]}"##,
    ) + &json_ld(
        r##"//<![CDATA[
        [{"@type":"Person","@id":"#ann","givenName":"Ann","familyName":"Example"},
         {"@type":"Organization","@id":"#site","name":"Town Library"}];//]]>"##,
    ) + "<h1>Loans &amp; fees</h1><base href=/b/>";
    let expected = r#"{"headline":"Loans & fees","authors":["Ann Example"],"published":"2024-03-05","modified":"2024-04-09","site":"Town Library","description":"More books.","image":"https://example.com/b/loans.png","language":"en-GB"}"#;
    assert_eq!(serde_json::to_string(&read(&page)).unwrap(), expected);
}

#[test]
fn a_huge_string_in_json_ld_counts_as_missing() {
    let name = "a".repeat(5000);
    let author = format!(r#"{{"name":"{name}","givenName":"Ann","familyName":"Example"}}"#);
    let head = json_ld(&format!(r#"{{"@type":"Article","author":{author}}}"#));
    assert_eq!(read(&story(&head, "")).authors, ["Ann Example"]);
}

#[test]
fn a_broken_source_removes_only_its_own_candidate() {
    let under = "<p class=byline>By Ann Example<p><time>March 5, 2024</time>";
    let expected = read(&story("", under));
    assert_eq!((expected.authors.len(), expected.published.is_some()), (1, true));
    for broken in [
        json_ld(r#"{"@type":"Article","author":"Bo Sample","#),
        json_ld(&"[".repeat(100_000)),
        json_ld(
            r#"{"@type":"Article","author":[null,3,{"@id":"a"}],"datePublished":"2024-02-30","headline":{}}"#,
        ),
        json_ld(&format!(
            r#"{{"@type":"Article","author":"Bo Sample","a":"{}"}}"#,
            "a".repeat(2 << 20)
        )),
        "<meta property=article:published_time content=2024-13-45>".into(),
        format!("<meta name=author content='{}'>", "Bo Sample ".repeat(1000)),
        format!("<div class=author>{}</div>", "Bo Sample ".repeat(1000)),
    ] {
        assert_eq!(read(&story(&broken, under)), expected, "{:.90}", broken);
    }
}

#[test]
fn templates_menus_and_svg_titles_state_nothing() {
    let page = "<template><h1>A</h1><meta name=author content='Bo Sample'><title>B</title></template>\
        <svg><title>Icon</title></svg><nav><ul><li class=author>By Bo Sample<li>5 March 2024</ul></nav>";
    assert_eq!(read(page), Article::default());
}

#[test]
fn a_long_list_hides_neither_a_later_article_nor_a_later_declaration() {
    let list = "<div><a href=x>Another page</a></div>".repeat(1000);
    let page = format!("{list}<main><div>{}</div></main>{list}", story("", "<p>By Ann Example"))
        + &json_ld(r#"{"@type":"Article","datePublished":"2024-03-05"}"#);
    let article = read(&page);
    assert_eq!(article.headline.as_deref(), Some("Loans are up"));
    assert_eq!(article.authors, ["Ann Example"]);
    assert_eq!(article.published.as_deref(), Some("2024-03-05"));
}
