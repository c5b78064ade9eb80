//! The comparisons.

use std::{convert::identity, sync::LazyLock};

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, WINDOWS_1251};
use tagsift::{Options, TextFilter, Url, internals};

use super::{
    Tally,
    corpus::{self, Pages},
    html5ever, html5gum, lol_html, ours,
    row::{Role, Row},
    selectors,
};

pub const CHUNK: usize = 16 << 10;
const PACKET: usize = 1460;

static WEB: LazyLock<Pages> = LazyLock::new(corpus::web);
static CYRILLIC: LazyLock<Pages> = LazyLock::new(|| corpus::encoded(&WEB, WINDOWS_1251));
static JAPANESE: LazyLock<Pages> = LazyLock::new(|| corpus::encoded(&WEB, SHIFT_JIS));
static UNDECLARED: LazyLock<Pages> = LazyLock::new(corpus::undeclared);
static REFERENCES: LazyLock<Pages> = LazyLock::new(corpus::references);
static ADDRESS: LazyLock<Url> =
    LazyLock::new(|| Url::parse("https://example.com/news/today.html").expect("a URL"));

fn utf8() -> Options {
    ours::with_header("utf-8")
}

fn reading(size: usize, options: Options) -> impl Fn(&[u8]) -> Tally + Sync {
    move |page| ours::everything(page, size, &options)
}

fn against_peers(id: &str, title: &str, size: usize) -> Row {
    Row::new(id, title, &WEB)
        .ours(reading(size, utf8()))
        .rival("html5gum", html5gum::everything)
        .rival("lol_html", move |page| lol_html::everything(page, size, UTF_8))
        .rival("html5ever", move |page| html5ever::everything(page, size))
}

fn legacy(encoding: &'static Encoding, pages: &'static LazyLock<Pages>) -> Row {
    Row::new(encoding.name(), &format!("The pages in {}", encoding.name()), pages)
        .ours(reading(CHUNK, ours::with_header(encoding.name())))
        .rival("encoding_rs and html5gum", move |page| {
            html5gum::everything(encoding.decode_without_bom_handling(page).0.as_bytes())
        })
        .rival("lol_html", move |page| lol_html::everything(page, CHUNK, encoding))
}

fn tokens() -> Vec<Row> {
    let mut rows = vec![
        against_peers("everything", "Everything read, 16 KiB chunks", CHUNK)
            .with(Role::DoesLess, "tl", tl)
            .with(Role::DoesLess, "floor", floor),
        against_peers("packets", "Everything read, 1,460-byte chunks", PACKET),
        legacy(WINDOWS_1251, &CYRILLIC),
        legacy(SHIFT_JIS, &JAPANESE),
        Row::new("undeclared", "Undeclared legacy files", &UNDECLARED)
            .ours(reading(CHUNK, Options::new()))
            .rival("chardetng, encoding_rs and html5gum", html5gum::undeclared),
        Row::new("references", "Text that is one third references", &REFERENCES)
            .ours(reading(CHUNK, utf8()))
            .rival("html5gum", html5gum::everything)
            .rival("html5ever", |page| html5ever::everything(page, CHUNK)),
    ];
    rows.extend(internals::simd_levels().into_iter().map(|(name, level)| {
        Row::new(name, &format!("Everything read, with {name}"), &WEB)
            .ours(reading(CHUNK, internals::with_level(utf8(), level)))
            .rival("html5gum", html5gum::everything)
    }));
    rows
}

static UTF8: LazyLock<Options> = LazyLock::new(utf8);

fn hrefs(page: &[u8]) -> Tally {
    ours::hrefs(page, CHUNK, &UTF8)
}

fn links(page: &[u8]) -> Tally {
    ours::links(page, CHUNK, &UTF8, &ADDRESS)
}

fn text(page: &[u8]) -> Tally {
    ours::text(page, CHUNK, &UTF8)
}

fn eight(page: &[u8]) -> Tally {
    ours::select(page, CHUNK, &UTF8, &selectors::EIGHT)
}

fn extraction() -> Vec<Row> {
    vec![
        Row::new("hrefs", "Only the `href` of each `a`", &WEB)
            .ours(hrefs)
            .rival("lol_html", |page| lol_html::hrefs(page, CHUNK, identity))
            // Queries can be so dense with `&amp;` that lengths only compare once it is decoded.
            .checked_by(|page| lol_html::hrefs(page, CHUNK, lol_html::decoded)),
        Row::new("links", "Links, resolved", &WEB)
            .ours(links)
            .rival("lol_html", |page| lol_html::links(page, CHUNK, &ADDRESS)),
        Row::new("text", "Readable text", &WEB)
            .ours(text)
            .rival("lol_html", |page| lol_html::text(page, CHUNK)),
        Row::new("selectors", "Eight selectors", &WEB)
            .ours(eight)
            .rival("lol_html", |page| lol_html::select(page, CHUNK, identity))
            .checked_by(|page| lol_html::select(page, CHUNK, lol_html::decoded)),
    ]
}

/// What each further job costs, against a simpler one of our own.
fn costs() -> Vec<Row> {
    let visible = TextFilter::new().visible(true);
    vec![
        Row::new("meta", "No Content-Type, so the META decides", &WEB)
            .ours(reading(CHUNK, Options::new()))
            .with(Role::Baseline, "with a header", reading(CHUNK, utf8())),
        Row::new("repair", "Repair, on truthful pages", &WEB)
            .ours(reading(CHUNK, utf8().repair(true)))
            .with(Role::Baseline, "without", reading(CHUNK, utf8())),
        Row::new("eight", "Eight selectors", &WEB).ours(eight).with(
            Role::Baseline,
            "only `href`s",
            hrefs,
        ),
        Row::new("fifty", "Fifty selectors", &WEB)
            .ours(|page| ours::select(page, CHUNK, &UTF8, &selectors::FIFTY))
            .with(Role::Baseline, "eight", eight),
        Row::new("visible", "Visible text", &WEB)
            .ours(move |page| ours::filtered(page, CHUNK, &UTF8, &visible))
            .with(Role::Baseline, "readable text", text),
        Row::new("page", "The whole record", &WEB)
            .ours(|page| ours::page(page, CHUNK, &UTF8, &ADDRESS))
            .with(Role::Baseline, "links alone", links),
        Row::new("threads", "Two threads, a tokenizer each", &WEB)
            .ours(reading(CHUNK, utf8()))
            .on_two_threads()
            .with(Role::Baseline, "one thread", reading(CHUNK, utf8()))
            .with(Role::Control, "html5gum on two", html5gum::everything)
            .on_two_threads()
            .with(Role::Control, "on one", html5gum::everything),
    ]
}

pub fn all() -> Vec<Row> {
    [tokens(), extraction(), costs()].into_iter().flatten().collect()
}

/// tl neither streams nor conforms, and decodes nothing.
fn tl(page: &[u8]) -> Tally {
    let page = simdutf8::basic::from_utf8(page).expect("a page in UTF-8");
    Tally {
        items: tl::parse(page, tl::ParserOptions::default()).map_or(0, |dom| dom.nodes().len()),
        bytes: 0,
    }
}

/// Validates UTF-8 and counts `<`, which is the least that any tokenizer has to do.
fn floor(page: &[u8]) -> Tally {
    let bytes = simdutf8::basic::from_utf8(page).map_or(0, str::len);
    Tally { items: memchr::memchr_iter(b'<', page).count(), bytes }
}
