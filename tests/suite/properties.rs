//! Seeded property tests on pages that are assembled from tricky pieces of markup.

use std::num::NonZeroUsize;

use encoding_rs::{
    Encoding, GB18030, ISO_2022_JP, KOI8_R, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251,
    WINDOWS_1252,
};
use proptest::{collection::vec, option, prelude::*, sample::select, test_runner::RngSeed};
use tagsift::{Dialect, EncodingSource, Options};

use crate::support::{
    article::{assert_article_invariants, assert_parser_invariants},
    crawl, html5ever,
    markdown::assert_markdown_invariants,
    model::{self, Config},
    parts::assert_parts_are_independent,
    properties::*,
    record::{record_chunked, utf8},
    scraper, selecting,
    tree::{self, Comparison},
};

/// Pieces of markup, separated by `|`.
const SYNTAX: &str = "<|>|</|/>|/|=|\"|'| |\n|\r|\r\n|\0|\t|-|--|!|?|]|]]>|&|;|#|x|A|é|水|😀|<a|<B|<p>|</p>|</a>|<div class=\"a b\">|\
    </div>| b=\"c\"| b='c'| B=c| d|=\"|<!--|-->|--!>|<!|<!DOCTYPE| PUBLIC| system|<?|<?x|<?xml|?>|[|<![CDATA[|&amp;|&amp|&not|&notin;|\
    &#|&#x|38|&#x26;|&CounterClockwiseContourIntegral;|<script>|</script>|</script|<script|<title>|</title>|<style>|</STYLE>|\
    <textarea>|</textarea>|<noscript>|</noscript>|some longer text, to fill a block or two of the map with plain bytes";
const FOREIGN: &str = "<svg>|</svg>|<svg/>|<g>|</g>|<math>|</math>|<mi>|</mi>|<foreignObject>|</foreignObject>|<desc>|<title>|</title>|\
    <annotation-xml encoding=text/html>|<annotation-xml>|</annotation-xml>|<div>|</div>|<span>|</span>|<label>|</label>|</p>|<br>|\
    <![CDATA[<i>]]>|<style><u></style>|x";
/// A variant of `FOREIGN` on which html5ever follows the standard. It has no `annotation-xml`, and
/// no end tag of an inline element that could occur inside an integration point.
const COMPARABLE_FOREIGN: &str = "<svg>|</svg>|<svg/>|<svg><g>|</g>|<math>|</math>|<math><mi>|</mi>|<svg><foreignObject>|\
    </foreignObject>|<svg><desc>|<title>|</title>|<div>|</div>|<p>|</p>|<br>|<![CDATA[<br>]]>|<style><br></style>|x";
const DECLARATIONS: &str = "<meta charset=koi8-r>|<meta charset=utf-8>|<meta charset=sjis>|<meta charset=iso-2022-jp>|<meta charset=no>|\
    <meta http-equiv=content-type content='a;charset=gb18030'>|<meta charset=hz-gb-2312>|<?xml encoding='big5'?>|\x1B$B|\x1B(B";
const CONTENT: &str = "<a href=/é?é>|<base href=//b>|<img srcset='a, b 2x'>|<pre>|</pre>|<template>|</template>|<td>|<head>|<html>";

const PAGE_FEATURES: &str = "<a href=x rel=me>|<img alt='a b'>|<meta name=robots content=none>|<script type=application/ld+json>|\
    <iframe srcdoc='<base href=/i/><a href=y>z'></iframe>|<style>a{b:url(c)}|<p hidden>|<b style=display:block>|<details>|<summary>|\
    <template shadowrootmode=open>|<link rel=canonical href=c>|<noscript><a href=n>|<video>";
/// Markup that changes how URLs are resolved, and links whose text a filter could change.
const DOCUMENT_STATE: &str = "<base href=/one/>|<base href='//two/?&eacute;'>|<svg><base href=/no/ /></svg>|<a href='?&eacute;'>|\
    <a href=#f>|<a href=x>un<b>believ</b>able|<img src=x>|<meta charset=koi8-r>|<meta charset=utf-8>|é|<xmp style=display:inline>a</xmp>|\
    <title>T</title>|<meta name=a property='b a' content=c>";
/// Markup that states an article's metadata, or that changes which of it is recorded.
const ARTICLE_SOURCES: &str = "<h1>|<h1>Loans|<title>Loans - Town</title>|<p class=byline>|<a rel=author href=/author/a>|By Ann Example|\
    5 March 2024|<time datetime=2024-03-06>|<span title=1/2/24 content=2024-01-02>|<meta itemprop=datePublished content=2024-03-07>|<nav><ul>|\
    <meta name=description content=' a&#9;&lt;br>'>|<html lang=de_at>|<svg>|</svg>|<pre>a\nb|\
    <script type=application/ld+json>{\"@type\":\"Article\",\"author\":\"Bo Sample\"}</script>";
/// Pieces of dates and bylines.
const DATES_AND_NAMES: &str = "2024|24|5|31|02|٥|５|2567|-|/|.|:|,|;| | | |\n|\t|\u{1F}|\u{AD}|March|мая|tháng|gada|令和|年|月|T|By |Von |Author|\
    Ann|Example|de|and|&|Jr.|PhD|Editor|张三|@|(";
const NESTING: &str = "<p>|</p>|<div class='a b'>|</div>|<div>|<b id=c>|</b>|<b>|<i class=B>|</i>|<a>|</a>|<ul>|<li class=a>|</li>|</ul>|\
    <x-y id=c-d>|</x-y>|<table><td>|<td>|<tr><th>|</table>|<br>|<h1>|</h2>|<form>|</form>|<svg><g>|</svg>|<!---->|x|y| |&amp;";
const INSERTION_MODES: &str = "<html>|<head>|</head>|<body>|</body>|</html>|<title>a</title>|<link>|<noscript>|</noscript>|<frameset>|</frameset>|<frame>|\
    <template>|</template>|<table>|<caption>|</caption>|<col>|<colgroup>|<tbody>|</tbody>|<tr>|</tr>|</td>|<select>|</select>|<option>|\
    <optgroup>|<input>|<input type=hidden>|<button>|</button>|<object>|</object>|<dd>|<dt>|<nobr>|<ruby>|<rt>|<pre>|\n|\0|</br>|<hr>|\
    <span>|</span>|<!DOCTYPE html>";

const SELECTOR_PIECES: &str = "p a é 1 - . # : :: | / \\ * , > + = ' ( ) [ ] { } {é} /**/ \0 :has( :not( :contains( :nth-child( :scope :empty ::html ::attr(";

const MARKDOWN_PUNCTUATION: &str = "*|**|_|__|~|~~|`|``|```|\\|[|]|](|]:|(|)|!|&lt;|>|&lt;a|@|&amp;|amp;|#35;|#|-|---|+|=|1.|2)|:|&#124;|&#124;-&#124;|\
    \"|.|a|b|水|，|€|&nbsp;|&#13;|\u{2028}| | | |\n|<br>|<br>";
const EXTENSION_PUNCTUATION: &str = "$|$|$$|^|[^|1|{|}|http://|www.|\\(|\\)|\\[|\\]|\u{FEFF}";
/// Formulas that the plain text does not have, and pieces for their TeX.
const SCRIPTS: &str = "<script type=math/tex>|<script type=math/tex>|<script type='math/tex;mode=display'>|</script>|</script>|</script>|\
    </script>|<|<a|$|%|{|}";
const REWRITTEN_TAGS: &str = "<sup>|</sup>|<sub>|<rt>|<a href=#a>|↩|<button>|<input type=checkbox disabled>|<span class=katex>|\
    <span class=MathJax_Preview>|<div class=MathJax_Display>|<span class=math-container>|<span>|</span>|</span>|</div>|<math>|\
    <math display=block>|</math>|<mi>|</mi>|<mtext>|<mo>|</mo>|<msup>|<mfrac>|<mtable>|<annotation encoding=tex>|</annotation>|\
    <img class=tex alt='&lt;a>&#124;'>";
const INLINE_TAGS: &str = "<b>|</b>|<i>|</i>|<s>|</s>|<code>|</code>|<b>|</b>|<i>|</i>|<a href=x>|<a href='a(b `c&#124;\\&amp;lt;'>|\
    <a href=' java\nscript:x'>|</a>|</a>|<img src=i>|<img src=i alt='*[a`&lt;b> '>|<img src=data:,x alt=y>";
const BLOCK_TAGS: &str = "<p>|</p>|<h1>|</h1>|<ul><li>|<ol><li>|<ol start=99><li>|<li>|</li>|</ul>|</ol>|<blockquote>|</blockquote>|<pre>|\
    <pre class=language-x>|</pre>|<hr>|<table><td>|<td>|<td>|<th colspan=3>|<td rowspan=2>|<tr>|<caption>|</table>|\
    <li style=display:inline>|<table style=display:inline>|<td style=display:inline>|<pre style=display:inline>|<div class=a>|</div>";
/// Headlines, posts and what else the main content treats specially.
const MAIN_CONTENT: &str = "<title>Loans are up</title>|<meta property=og:title content='Loans are up'>|<h1>|<h1>|</h1>|<h2>|</h2>|\
    Loans are up|Loans are up|Loans|ARE UP!|<p>The library lent more books than ever before, and the reading room opened again.|\
    <article>|<nav>|</nav>|<div class=post><div class=author><a href=/u>Ann</a></div>|</div>|<div class=cookie>|Advertisement|\
    Note:|$4.50|<dl><dt>|<dd>|<details><summary>";

fn markup(sets: &[&'static str]) -> impl Strategy<Value = String> + use<> {
    let pieces: Vec<_> = sets.iter().flat_map(|set| set.split('|')).collect();
    vec(select(pieces), 0..60).prop_map(|pieces| pieces.concat())
}

/// A tag with up to three attributes, and perhaps one stray byte.
fn tag() -> impl Strategy<Value = String> {
    let one_of = |set: &'static str| select(set.split('|').collect::<Vec<_>>());
    let names = "a|a|B|ab|id|é|@c|data-a-name-that-is-longer-than-one-load-of-the-stops-can-reach";
    let values = concat!(
        "|=c|=c/|=&lt;|=a=b|=\"\"|=\"c d\"|='c'|=\"'\"|='\"'|=\"a='b'\"|=\"?a=b\"|=\"=\"|=\"&lt;\r\"",
        // In these values, a second attribute appears to start inside the first.
        "|=\"a b='c'\"|='a b=\"c\"'|=\"a b=\"|='a b='|=\"a b='c\"|=\"a =\"|=\"a b=c\"|=a=\"b\"",
    );
    let attribute = (one_of(" | | |\n  |\r\n|"), one_of(names), one_of(values));
    let stray =
        option::weighted(0.4, (any::<prop::sample::Index>(), one_of("<|>|/|=|\"|'| |&|\0|\r|X")));
    (
        one_of("<a|<p|<DIV|<svg|<x-y|</a|</P|</svg|< |<1"),
        vec(attribute, 0..4),
        one_of(">|/>| >| />|>x\r\n"),
        stray,
    )
        .prop_map(|(open, attributes, close, stray)| {
            let attributes = attributes.into_iter().flat_map(<[&str; 3]>::from);
            let mut tag: String = [open].into_iter().chain(attributes).chain([close]).collect();
            if let Some((position, byte)) = stray {
                let offsets: Vec<_> = tag.char_indices().map(|(offset, _)| offset).collect();
                tag.insert_str(*position.get(&offsets), byte);
            }
            tag
        })
}

/// Markup with stray bytes in it.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    let part = (markup(&[SYNTAX, DECLARATIONS, DECLARATIONS]), vec(any::<u8>(), 0..4));
    vec(part, 0..3).prop_map(|parts| {
        parts.into_iter().flat_map(|(text, bytes)| [bytes, text.into()].concat()).collect()
    })
}

fn chunk_sizes() -> impl Strategy<Value = Vec<usize>> {
    vec(prop_oneof![0..4usize, 0..100usize, 0..3000usize], 1..6)
}

fn options() -> impl Strategy<Value = Options> {
    let dialect = select(vec![Dialect::Whatwg, Dialect::Html4]);
    (dialect, any::<[bool; 3]>(), prop_oneof![Just(1 << 20), 0..64usize]).prop_map(
        |(dialect, [scripting, repair, xhtml], limit)| {
            Options::new()
                .dialect(dialect)
                .scripting(scripting)
                .repair(repair)
                .xhtml(xhtml)
                .size_limit(limit)
        },
    )
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let units = format!("\u{FEFF}{text}").encode_utf16().collect::<Vec<_>>().into_iter();
    match encoding.name() {
        "UTF-16LE" => units.flat_map(u16::to_le_bytes).collect(),
        "UTF-16BE" => units.flat_map(u16::to_be_bytes).collect(),
        _ => encoding.encode(text).0.into(),
    }
}

/// The configuration of every property test.
pub fn config() -> ProptestConfig {
    ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(1000, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn chunking_does_not_change_the_events_of_any_bytes(
        page in bytes(),
        options in options(),
        chunk_sizes in chunk_sizes(),
    ) {
        assert_chunking_invariant(&page, &options, &chunk_sizes);
    }

    #[test]
    fn chunking_does_not_change_the_events_of_svg(
        page in markup(&[SYNTAX, FOREIGN]),
        chunk_sizes in chunk_sizes(),
    ) {
        assert_chunking_invariant(page.as_bytes(), &utf8(), &chunk_sizes);
    }

    #[test]
    fn chunking_does_not_change_the_events_wherever_the_meta_is(
        encoding in select(vec![UTF_8, WINDOWS_1251, SHIFT_JIS, ISO_2022_JP, UTF_16LE, UTF_16BE]),
        // Puts the META before the hold window, inside it, near its end, or after it.
        words_before in prop_oneof![Just(0), 1..20usize, 25..60usize, 80..120usize],
        body in markup(&[SYNTAX]),
        chunk_sizes in chunk_sizes(),
    ) {
        let before = "<p title=книга>Привет".repeat(words_before);
        let text = format!("<!DOCTYPE html>{before}<meta charset={}><p>Море</p>{body}", encoding.name());
        let (page, options) = (encode(&text, encoding), Options::new().hold_window(1024).hint("koi8-r"));
        assert_chunking_invariant(&page, &options, &chunk_sizes);

        let recording = record_chunked(&page, &options, &chunk_sizes);
        let decision = recording.result.as_ref().unwrap().encoding();
        let meta_end = encoding.encode(&before).0.len() + encoding.name().len() + "<meta charset=>".len();
        let is_late = decision.source() == EncodingSource::Meta && meta_end > "<p title=".len() + 1024;
        prop_assert_eq!((decision.name(), decision.needs_restart()), (encoding.name(), is_late));
        prop_assert!(recording.text().contains("Море"));
        prop_assert!(is_late || recording.text().starts_with(&"Привет".repeat(words_before)));
    }

    #[test]
    fn the_fast_path_agrees_with_the_general_path(
        page in markup(&[SYNTAX, SYNTAX, FOREIGN]),
        // The padding varies where a SIMD vector or a structural index window ends in the markup.
        padding in prop_oneof![Just(0), 150..256usize, 1850..2048usize],
        chunk_sizes in chunk_sizes(),
    ) {
        let page = format!("<i>{}<i>{page}", "é".repeat(padding));
        assert_paths_agree(page.as_bytes(), &utf8(), &[usize::MAX]);
        assert_paths_agree(page.as_bytes(), &utf8().xhtml(padding % 4 == 1), &chunk_sizes);
    }

    #[test]
    fn the_fast_path_agrees_on_slightly_malformed_tags(tags in vec(tag(), 1..8)) {
        assert_paths_agree(format!("{}{}", tags.concat(), " ".repeat(40)).as_bytes(), &utf8(), &[usize::MAX]);
    }

    #[test]
    fn tokens_match_html5ever(page in markup(&[SYNTAX]), scripting: bool) {
        prop_assert_eq!(html5ever::first_difference(&page, scripting), None);
    }

    #[test]
    fn svg_and_mathml_tokens_match_html5ever(page in markup(&[COMPARABLE_FOREIGN])) {
        prop_assert_eq!(html5ever::first_difference(&page, true), None);
    }

    #[test]
    fn element_nesting_matches_html5ever(
        page in markup(&[NESTING, INSERTION_MODES]),
        length in 0..200usize,
        scripting: bool,
    ) {
        let comparison = tree::compare(&page[..length.min(page.len())], scripting);
        prop_assert!(!matches!(comparison, Comparison::Different(_)), "{comparison:?}");
    }

    #[test]
    fn elements_are_balanced_and_independent_of_chunking(
        page in markup(&[SYNTAX, FOREIGN, NESTING, INSERTION_MODES]),
        options in options(),
        chunk_sizes in chunk_sizes(),
    ) {
        prop_assert_eq!(tree::tree_events(page.as_bytes(), &options, &chunk_sizes), tree::tree_events(page.as_bytes(), &options, &[usize::MAX]));
    }

    #[test]
    fn selectors_agree_with_scraper(
        page in markup(&[NESTING]),
        choices in vec(any::<u8>(), 200),
        chunk_sizes in chunk_sizes(),
    ) {
        scraper::assert_agrees(&page, &choices, &chunk_sizes);
    }

    #[test]
    fn streaming_and_buffered_selectors_agree(
        page in markup(&[NESTING, NESTING, INSERTION_MODES, "<template shadowrootmode=open>"]),
        choices in vec(any::<u8>(), 200),
        chunk_sizes in chunk_sizes(),
    ) {
        selecting::assert_streaming_matches_buffered(&page, &choices, &chunk_sizes);
    }

    #[test]
    fn any_selector_source_compiles_or_fails_cleanly(
        pieces in vec(select(SELECTOR_PIECES.split(' ').chain([" "]).collect::<Vec<_>>()), 0..8),
        chunk_sizes in chunk_sizes(),
    ) {
        selecting::assert_compiles_or_fails_cleanly(&pieces.concat(), "<p id=a>é<b class=a>1</b><p>", &chunk_sizes);
    }

    #[test]
    fn serialized_markup_round_trips(
        page in prop_oneof![markup(&[SYNTAX, FOREIGN, "&#13;|&nbsp;|<pre>|<plaintext>"]), markup(&[NESTING, INSERTION_MODES])],
        chunk_sizes in chunk_sizes(),
    ) {
        selecting::assert_markup_round_trips(&page, &chunk_sizes);
    }

    #[test]
    fn encodings_follow_the_model(
        page in bytes(),
        labels in vec(option::weighted(0.25, select(vec![KOI8_R, UTF_8, UTF_16LE, GB18030, ISO_2022_JP, WINDOWS_1252])), 3),
        detect: bool,
        repair: bool,
        window in 16..64usize,
        chunk_sizes in chunk_sizes(),
    ) {
        let window = NonZeroUsize::new(window).unwrap();
        model::assert_agrees(&page, &Config { http: labels[0], hint: labels[1], fallback: labels[2], detect, repair, window }, &chunk_sizes);
    }

    #[test]
    fn escaped_text_reads_back(
        text in prop_oneof![markup(&[SYNTAX, "\u{FEFF}|\u{80}"]), any::<String>()],
    ) {
        assert_escaping_round_trips(&text, Dialect::Whatwg);
        assert_escaping_round_trips(&text, Dialect::Html4);
    }

    #[test]
    fn transcoded_pages_read_back(
        page in markup(&[SYNTAX, FOREIGN, DECLARATIONS, CONTENT, "¥|‾|−|ｱ|\u{80}|€"]),
        target in select(vec!["utf-8", "utf-16", "ascii", "latin1", "koi8-r", "sjis", "iso-2022-jp", "gb18030"]),
        chunk_sizes in chunk_sizes(),
    ) {
        assert_transcoding_round_trips(page.as_bytes(), &utf8(), target, &chunk_sizes);
    }

    #[test]
    fn chunking_does_not_change_escaped_output(
        page in markup(&[SYNTAX, DECLARATIONS, "\\|\\|\\é|\u{2028}|<script>|<style>|<script type=a>"]),
        options in options(),
        chunk_sizes in chunk_sizes(),
    ) {
        assert_escaped_output_invariants(page.as_bytes(), &options, &chunk_sizes);
    }

    #[test]
    fn chunking_does_not_change_the_page_record(
        page in markup(&[SYNTAX, NESTING, CONTENT, PAGE_FEATURES, PAGE_FEATURES]),
        options in options(),
        limit in prop_oneof![Just(1 << 20), 60..1500usize],
        chunk_sizes in chunk_sizes(),
    ) {
        assert_page_record_invariants(page.as_bytes(), &options, limit, &chunk_sizes);
    }

    #[test]
    fn main_content_is_a_subsequence_of_the_lines_for_any_chunking(
        page in prop_oneof![
            markup(&[SYNTAX, NESTING, NESTING, INSERTION_MODES, CONTENT, PAGE_FEATURES]),
            markup(&[MAIN_CONTENT, MAIN_CONTENT, NESTING, INSERTION_MODES]),
        ],
        options in options(),
        limit in prop_oneof![100_000..100_006usize, 20..4000usize],
        chunk_sizes in chunk_sizes(),
    ) {
        assert_main_content_invariants(page.as_bytes(), &options, limit, &chunk_sizes);
    }

    #[test]
    fn markdown_has_the_readable_words_and_no_html(
        page in prop_oneof![
            markup(&[MARKDOWN_PUNCTUATION]),
            markup(&["a|b|.| |<b>|</b>|<i>|</i>|<s>|</s>"]),
            markup(&[MARKDOWN_PUNCTUATION, INLINE_TAGS, INLINE_TAGS]),
            markup(&[MARKDOWN_PUNCTUATION, INLINE_TAGS, BLOCK_TAGS]),
            markup(&["a|b| |.", BLOCK_TAGS]),
            markup(&[MAIN_CONTENT, MAIN_CONTENT, INLINE_TAGS, BLOCK_TAGS]),
            markup(&["$|$|$|a|1| |<br>|<p>|[|^|]", INLINE_TAGS]),
            markup(&[MARKDOWN_PUNCTUATION, EXTENSION_PUNCTUATION, INLINE_TAGS, BLOCK_TAGS]),
            markup(&[MARKDOWN_PUNCTUATION, SCRIPTS, SCRIPTS, INLINE_TAGS]),
            markup(&[MARKDOWN_PUNCTUATION, SCRIPTS, SCRIPTS, INLINE_TAGS, BLOCK_TAGS]),
            markup(&[MARKDOWN_PUNCTUATION, SCRIPTS, REWRITTEN_TAGS, REWRITTEN_TAGS, BLOCK_TAGS]),
            markup(&[MARKDOWN_PUNCTUATION, BLOCK_TAGS, SYNTAX, FOREIGN, NESTING, INSERTION_MODES, PAGE_FEATURES]),
        ],
        options in options(),
        limit in prop_oneof![3 => Just(1 << 20), 1 => 40..2000usize],
        choices: u8,
        chunk_sizes in chunk_sizes(),
    ) {
        assert_markdown_invariants(page.as_bytes(), &options.encoding("utf-8").size_limit(limit), choices, &chunk_sizes);
    }

    #[test]
    fn each_part_of_a_record_is_independent_of_other_parts_chunking_and_earlier_pages(
        [page, earlier] in [(); 2].map(|()| markup(&[NESTING, CONTENT, PAGE_FEATURES, DOCUMENT_STATE, DOCUMENT_STATE, ARTICLE_SOURCES])),
        options in options(),
        limit in prop_oneof![3 => Just(1 << 20), 1 => 40..4000usize],
        choices: u32,
        chunk_sizes in chunk_sizes(),
    ) {
        assert_parts_are_independent(page.as_bytes(), earlier.as_bytes(), &options.size_limit(limit), choices, &chunk_sizes);
    }

    #[test]
    fn an_article_is_well_formed_and_independent_of_chunking(
        page in markup(&[NESTING, INSERTION_MODES, ARTICLE_SOURCES, ARTICLE_SOURCES, DATES_AND_NAMES]),
        lines_before in prop_oneof![Just(0), 150..165usize],
        options in options(),
        limit in prop_oneof![3 => Just(1 << 20), 1 => 40..4000usize],
        chunk_sizes in chunk_sizes(),
    ) {
        let page = "a<br>".repeat(lines_before) + &page;
        assert_article_invariants(page.as_bytes(), &options.encoding("utf-8").size_limit(limit), &chunk_sizes);
    }

    #[test]
    fn parsed_dates_exist_and_parsed_names_are_in_the_text(
        text in markup(&[DATES_AND_NAMES]),
        language in select(&["", "th"][..]),
        is_month_first: bool,
    ) {
        assert_parser_invariants(&text, language, is_month_first);
    }

    #[test]
    fn extractors_accept_any_input(
        page in markup(&[SYNTAX, FOREIGN, NESTING, INSERTION_MODES, CONTENT, PAGE_FEATURES]),
        options in options(),
        chunk_sizes in chunk_sizes(),
    ) {
        assert_extraction_invariants(page.as_bytes(), &options, &chunk_sizes);
    }

    #[test]
    fn archives_round_trip_and_damage_affects_only_one_member(
        bodies in vec(markup(&[SYNTAX, CONTENT]), 1..6),
        choices in vec(any::<u8>(), 56),
    ) {
        crawl::assert_round_trips(&bodies.iter().map(String::as_bytes).collect::<Vec<_>>(), &choices);
    }

    #[test]
    fn chunking_and_threads_do_not_change_archive_entries(
        bytes in vec(prop_oneof![4 => 0xF0..=0xFFu8, 2 => select(b"0123456789\r\n<".to_vec()), 1 => any::<u8>()], 0..120),
        choices in vec(any::<u8>(), 9),
    ) {
        crawl::assert_reads_consistently(&bytes, &choices);
    }
}
