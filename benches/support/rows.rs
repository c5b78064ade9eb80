//! The rows of the comparison table.

use std::{convert::identity, sync::LazyLock};

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, WINDOWS_1251};
use tagsift::{Options, TextFilter, Url, internals};

use super::{
    Counts,
    corpus::{self, Pages},
    html5ever, html5gum, lol_html, ours,
    row::{Role, Row},
    selectors,
};

pub const CHUNK_SIZE: usize = 16 << 10;
const PACKET_SIZE: usize = 1460;

static WEB: LazyLock<Pages> = LazyLock::new(corpus::web);
static CYRILLIC: LazyLock<Pages> = LazyLock::new(|| corpus::encoded(&WEB, WINDOWS_1251));
static JAPANESE: LazyLock<Pages> = LazyLock::new(|| corpus::encoded(&WEB, SHIFT_JIS));
static UNDECLARED: LazyLock<Pages> = LazyLock::new(corpus::undeclared);
static REFERENCES: LazyLock<Pages> = LazyLock::new(corpus::references);
static BASE_URL: LazyLock<Url> =
    LazyLock::new(|| Url::parse("https://example.com/news/today.html").expect("a URL"));

fn utf8() -> Options {
    ours::with_header("utf-8")
}

fn tokenize_job(chunk_size: usize, options: Options) -> impl Fn(&[u8]) -> Counts + Sync {
    move |page| ours::read_all_tokens(page, chunk_size, &options)
}

fn peer_row(id: &str, title: &str, chunk_size: usize) -> Row {
    Row::new(id, title, &WEB)
        .ours(tokenize_job(chunk_size, utf8()))
        .peer("html5gum", html5gum::read_all_tokens)
        .peer("lol_html", move |page| lol_html::read_all_tokens(page, chunk_size, UTF_8))
        .peer("html5ever", move |page| html5ever::read_all_tokens(page, chunk_size))
}

fn legacy_row(encoding: &'static Encoding, pages: &'static LazyLock<Pages>) -> Row {
    Row::new(encoding.name(), &format!("The pages in {}", encoding.name()), pages)
        .ours(tokenize_job(CHUNK_SIZE, ours::with_header(encoding.name())))
        .peer("encoding_rs and html5gum", move |page| {
            html5gum::read_all_tokens(encoding.decode_without_bom_handling(page).0.as_bytes())
        })
        .peer("lol_html", move |page| lol_html::read_all_tokens(page, CHUNK_SIZE, encoding))
}

fn tokenizer_rows() -> Vec<Row> {
    let mut rows = vec![
        peer_row("everything", "Everything read, 16 KiB chunks", CHUNK_SIZE)
            .with(Role::PartialWork, "tl", tl)
            .with(Role::PartialWork, "floor", lower_bound),
        peer_row("packets", "Everything read, 1,460-byte chunks", PACKET_SIZE),
        legacy_row(WINDOWS_1251, &CYRILLIC),
        legacy_row(SHIFT_JIS, &JAPANESE),
        Row::new("undeclared", "Undeclared legacy files", &UNDECLARED)
            .ours(tokenize_job(CHUNK_SIZE, Options::new()))
            .peer("chardetng, encoding_rs and html5gum", html5gum::undeclared),
        Row::new("references", "Text that is one third references", &REFERENCES)
            .ours(tokenize_job(CHUNK_SIZE, utf8()))
            .peer("html5gum", html5gum::read_all_tokens)
            .peer("html5ever", |page| html5ever::read_all_tokens(page, CHUNK_SIZE)),
    ];
    rows.extend(internals::simd_levels().into_iter().map(|(name, level)| {
        Row::new(name, &format!("Everything read, with {name}"), &WEB)
            .ours(tokenize_job(CHUNK_SIZE, internals::with_level(utf8(), level)))
            .peer("html5gum", html5gum::read_all_tokens)
    }));
    rows
}

static UTF8: LazyLock<Options> = LazyLock::new(utf8);

fn hrefs(page: &[u8]) -> Counts {
    ours::hrefs(page, CHUNK_SIZE, &UTF8)
}

fn links(page: &[u8]) -> Counts {
    ours::links(page, CHUNK_SIZE, &UTF8, &BASE_URL)
}

fn text(page: &[u8]) -> Counts {
    ours::text(page, CHUNK_SIZE, &UTF8)
}

fn eight_selectors(page: &[u8]) -> Counts {
    ours::select(page, CHUNK_SIZE, &UTF8, &selectors::EIGHT)
}

fn extraction_rows() -> Vec<Row> {
    vec![
        Row::new("hrefs", "Only the `href` of each `a`", &WEB)
            .ours(hrefs)
            .peer("lol_html", |page| lol_html::hrefs(page, CHUNK_SIZE, identity))
            // URL queries can contain so many `&amp;` that lengths are comparable only after
            // decoding.
            .checked_by(|page| lol_html::hrefs(page, CHUNK_SIZE, lol_html::decoded)),
        Row::new("links", "Links, resolved", &WEB)
            .ours(links)
            .peer("lol_html", |page| lol_html::links(page, CHUNK_SIZE, &BASE_URL)),
        Row::new("text", "Readable text", &WEB)
            .ours(text)
            .peer("lol_html", |page| lol_html::text(page, CHUNK_SIZE)),
        Row::new("selectors", "Eight selectors", &WEB)
            .ours(eight_selectors)
            .peer("lol_html", |page| lol_html::select(page, CHUNK_SIZE, identity))
            .checked_by(|page| lol_html::select(page, CHUNK_SIZE, lol_html::decoded)),
    ]
}

/// Rows that measure the cost of a feature, by comparing it with a simpler tagsift job.
fn overhead_rows() -> Vec<Row> {
    let visible = TextFilter::new().visible(true);
    vec![
        Row::new("meta", "No Content-Type, so the `<meta>` tag decides", &WEB)
            .ours(tokenize_job(CHUNK_SIZE, Options::new()))
            .with(Role::Baseline, "with a header", tokenize_job(CHUNK_SIZE, utf8())),
        Row::new("repair", "Repair, on correctly labelled pages", &WEB)
            .ours(tokenize_job(CHUNK_SIZE, utf8().repair(true)))
            .with(Role::Baseline, "without", tokenize_job(CHUNK_SIZE, utf8())),
        Row::new("eight", "Eight selectors", &WEB).ours(eight_selectors).with(
            Role::Baseline,
            "only `href`s",
            hrefs,
        ),
        Row::new("fifty", "Fifty selectors", &WEB)
            .ours(|page| ours::select(page, CHUNK_SIZE, &UTF8, &selectors::FIFTY))
            .with(Role::Baseline, "eight", eight_selectors),
        Row::new("visible", "Visible text", &WEB)
            .ours(move |page| ours::filtered(page, CHUNK_SIZE, &UTF8, &visible))
            .with(Role::Baseline, "readable text", text),
        Row::new("page", "The whole record", &WEB)
            .ours(|page| ours::page(page, CHUNK_SIZE, &UTF8, &BASE_URL))
            .with(Role::Baseline, "links alone", links),
        Row::new("threads", "Two threads, a tokenizer each", &WEB)
            .ours(tokenize_job(CHUNK_SIZE, utf8()))
            .on_two_threads()
            .with(Role::Baseline, "one thread", tokenize_job(CHUNK_SIZE, utf8()))
            .with(Role::Control, "html5gum on two", html5gum::read_all_tokens)
            .on_two_threads()
            .with(Role::Control, "on one", html5gum::read_all_tokens),
    ]
}

pub fn all() -> Vec<Row> {
    [tokenizer_rows(), extraction_rows(), overhead_rows()].into_iter().flatten().collect()
}

/// tl does not stream, does not follow the standard, and decodes nothing.
fn tl(page: &[u8]) -> Counts {
    let page = simdutf8::basic::from_utf8(page).expect("a page in UTF-8");
    Counts {
        items: tl::parse(page, tl::ParserOptions::default()).map_or(0, |dom| dom.nodes().len()),
        bytes: 0,
    }
}

/// Validates UTF-8 and counts `<`, which is the least that any tokenizer has to do.
fn lower_bound(page: &[u8]) -> Counts {
    let bytes = simdutf8::basic::from_utf8(page).map_or(0, str::len);
    Counts { items: memchr::memchr_iter(b'<', page).count(), bytes }
}
