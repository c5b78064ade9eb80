//! Shows that time grows with the input and no faster, on the shapes that trip tokenizers up.
//!
//! Each shape is read at one size and at ten times that. Words after `--` choose shapes by name.

#[allow(dead_code, reason = "only a part is used")]
#[path = "../tests/support/archive.rs"]
mod archive;
mod support;

use std::{ops::RangeInclusive, sync::LazyLock, time::Duration};

use archive::{ChunkedReader, Compressor, http, response};
use support::{filters, ours, time};
use tagsift::{
    Field, Items, Options, Selectors, TextFilter, Transcoder, Url,
    warc::{ArchiveOptions, ArchiveReader},
};

const CHUNKS: [usize; 3] = [1, 64, 64 << 10];
/// How many times its unit a shape has, in the smaller page.
const UNITS: usize = 10_000;
/// The same for an archive, which is then longer than a header or a false start can be.
const ARCHIVE_UNITS: usize = 120_000;
const TARGET: f64 = 12.0;
/// Each size keeps its best time. A ratio over the target gets more rounds, to tell noise from growth.
const ROUNDS: RangeInclusive<usize> = 2..=8;

/// Makes a page of this many units.
type Shape = fn(usize) -> Vec<u8>;

/// A page that has `unit` again and again between `open` and `close`, ten bytes for each of `units`.
fn run(open: &str, unit: impl AsRef<[u8]>, close: &str, units: usize) -> Vec<u8> {
    let unit = unit.as_ref();
    [open.as_bytes(), &unit.repeat(10 * units / unit.len()), close.as_bytes()].concat()
}

fn numbered(open: &str, unit: impl Fn(usize) -> String, close: &str, units: usize) -> Vec<u8> {
    [open, &(0..units).map(unit).collect::<String>(), close].concat().into()
}

const SHAPES: &[(&str, Shape)] = &[
    ("one huge value", |n| run("<a href=\"/", "x&amp;", "\">", n)),
    ("attributes, some repeated", |n| {
        numbered("<a", |at| format!(" a{:06}=1", at - at % 10 / 9), ">", n)
    }),
    ("one attribute repeated", |n| run("<a", " b", ">", n)),
    ("huge name, then repeats", |n| [run("<a ", "B", "", n), run("", " c", ">", n)].concat()),
    ("huge srcset", |n| run("<img srcset='", "a 1x, ", "'>", n)),
    ("huge base, many links", |n| {
        [run("<base href=/", "x", "/>", n), run("", "<a href=x>", "", n)].concat()
    }),
    ("run of <", |n| run("", "<", "", n)),
    ("run of &", |n| run("", "&", "", n)),
    ("run of - in a comment", |n| run("<!--", "-", ">", n)),
    ("run of - in a script", |n| run("<script><!--", "-", "", n)),
    ("run of CR", |n| run("", "\r", "", n)),
    ("run of NUL", |n| run("", "\0", "", n)),
    ("run of NUL in a title", |n| run("<title>", "\0", "", n)),
    ("run of ] in CDATA", |n| run("<svg><![CDATA[", "]", "", n)),
    ("endless digits", |n| run("&#", "9", ";", n)),
    ("near misses of </script", |n| run("<script>", "</scrip</scriptx", "", n)),
    ("deep SVG, stray end tags", |n| {
        [numbered("<svg>", |at| format!("<g{:02}>", at % 99), "", n), run("", "</path>", "", n)]
            .concat()
    }),
    ("deep HTML, stray end tags", |n| {
        [run("", "<span>", "", n), run("", "</label>", "", n)].concat()
    }),
    ("unusable METAs", |n| run("é", "<meta charset=none>", "", n)),
    ("noscript after noscript", |n| run("", "<noscript><a href=x></noscript>", "", n)),
    ("malformed UTF-8", |n| run("<meta charset=utf-8>", b"a\xFF\xE2\x82", "", n)),
    ("malformed Shift_JIS", |n| run("<meta charset=sjis>", b"\x81 \xFF", "", n)),
    ("deep nesting", |n| run("", "<div>x", "", n)),
    ("unclosed formatting elements", |n| {
        numbered("", |at| format!("<p><b c={at:06}>x"), "", n / 2)
    }),
    ("long tag, opened again", |n| {
        [run("<p><b class='", "a ", "'>", n), run("", "<p>x", "", n)].concat()
    }),
    ("misnested formatting", |n| run("", "<a href=x><b><div>x</a>", "", n)),
    ("siblings", |n| run("<h2></h2>", "<p>x", "", 4 * n)),
    ("siblings of many names", |n| numbered("", |at| format!("<x{at:06}></x{at:06}>"), "", n)),
    ("nested srcdoc", |n| {
        let quoted = |page: Vec<u8>, _| {
            format!(
                "<iframe srcdoc=\"{}\">",
                tagsift::escape_attribute(&String::from_utf8_lossy(&page))
            )
            .into()
        };
        (0..6).fold(run("", "some words", "", n), quoted)
    }),
    ("huge anchor", |n| run("<a href=x>", "word <b>x</b>", "", n)),
    ("huge anchor in a noscript", |n| run("<noscript><a href=x>", "word <b>x</b>", "", n)),
    ("huge alt, many candidates", |n| {
        [run("<img alt='", " ", "'", n), run(" srcset='", "a, ", "'>", n)].concat()
    }),
    ("named METAs", |n| numbered("", |at| format!("<meta name={at:06} content=x>"), "", n)),
    ("nothing but links", |n| run("", "<a href=x>", "", n)),
    ("a million lines", |n| numbered("", |at| format!("<p>Line {at:07}."), "", 10 * n)),
    ("a million headings between two paragraphs", |n| {
        let prose = format!("<p>{}</p>", "Some words. ".repeat(40));
        run(&prose, "<h2>x</h2>", &prose, 10 * n)
    }),
    ("lines 500 deep", |n| {
        let tower = "<div class='post text'>x".repeat(500) + &"</div>".repeat(500);
        run("", tower, "", 3 * n)
    }),
    ("classes that all differ", |n| {
        let word = |at| {
            String::from_iter(format!("{at:06}").bytes().map(|it| char::from(it - b'0' + b'a')))
        };
        numbered("", |at| format!("<p class={}>x", word(at)), "", n)
    }),
    ("what the target lacks", |n| run("<meta charset=utf-8>", "水¥😀", "", n)),
];

/// These only try Markdown, whose output could outgrow the page.
const MARKDOWN: &[(&str, Shape)] = &[
    ("Markdown of deep quotes", |n| run("", "<blockquote>x", "", n)),
    ("Markdown of deep lists", |n| run("", "<ol start=999><li>x", "", n)),
    ("Markdown of deep tables", |n| run("", "<table><td>x<td>x", "", n)),
    ("Markdown of code in deep quotes", |n| {
        run(&("<blockquote>".repeat(500) + "<pre>"), "x\n", "", n)
    }),
    ("Markdown of huge spans", |n| run("<table>", "<tr><td colspan=1000 rowspan=65534>x", "", n)),
    ("Markdown of small tables with huge spans", |n| {
        run("", "<table><td colspan=1000>x<td>x</table>", "", n)
    }),
    ("Markdown of a wide row, then short ones", |n| {
        [run("<table>", "<td>x", "", n), run("", "<tr><td>x", "", n)].concat()
    }),
    ("Markdown of a long address around blocks", |n| {
        [run("<a href=/", "x", ">", n), run("", "<p>x</p>", "", n)].concat()
    }),
    ("Markdown of a long address, opened again", |n| {
        [run("<p><a href=/", "x", ">", n), run("", "<p>x", "", n)].concat()
    }),
    ("Markdown of signs", |n| run("", "*a _[b `&lt;c &amp;d ~", "", n)),
    ("Markdown of emphasis that cannot be written", |n| {
        run("", "<b><s>(a)</s></b><i>b</i>", "", n)
    }),
    ("Markdown of backticks in code", |n| run("<pre>", "`", "", n)),
];

/// These only try the selectors that wait, and items.
const WAITING: &[(&str, Shape)] = &[
    ("waiting for the last sibling", |n| run("<ul>", "<li>x</li>", "<b>y</b>", n)),
    ("waiting among siblings of many names", |n| {
        numbered("", |at| format!("<x{at:06}></x{at:06}>"), "", n)
    }),
    ("waiting 500 deep", |n| run(&"<div>".repeat(500), "<b>text</b>", "", n)),
    ("waiting in towers of 500", |n| {
        run("", "<div>x".repeat(500) + "<b>y</b>" + &"</div>".repeat(500), "", n)
    }),
    ("waiting for text that nearly comes", |n| run(&"<div>".repeat(500), "needl", "", n)),
];

/// A sound member, then `unit` again and again, and another.
fn between_members(unit: &[u8], units: usize) -> Vec<u8> {
    let member = Compressor::Gzip.compress(&response("a", &http("", b"a")));
    [&member[..], &run("", unit, "", units), &member].concat()
}

/// The header of a gzip member, and that of a stored block of 64 KiB.
const STORED: &[u8] = b"\x1F\x8B\x08\0\0\0\0\0\0\0\0\xFF\xFF\0\0";
const RECORD: &str = "WARC/1.1\r\nWARC-Type: resource\r\n";

const ARCHIVES: &[(&str, Shape)] = &[
    ("archive of gzip's magic numbers", |n| between_members(b"\x1F\x8B\x08\x08", n)),
    ("archive of Zstandard's", |n| between_members(b"\x28\xB5\x2F\xFD\x20", n)),
    ("archive of false members", |n| between_members(STORED, n)),
    ("archive of false members with records", |n| {
        between_members(&[STORED, b"WARC/1.1\r\n"].concat(), n)
    }),
    ("archive of version lines", |n| run("", "WARC/1.1\r\n", "", n)),
    ("archive of fields that end like one", |n| {
        numbered("", |at| format!("a{at}: WARC/1.1\n"), "\n", n)
    }),
    ("archive of headers with no end", |n| run("", RECORD, "", n)),
    ("archive of one endless header", |n| run(RECORD, "A: b\r\n", "", n)),
    ("archive of lengths that are too long", |n| {
        run("", format!("{RECORD}Content-Length: 900000\r\n\r\n"), "", n)
    }),
    ("archive of near misses of ARC", |n| {
        run("filedesc:a 0 202401020304 b 0\n", "http:/ 1 ", "", n)
    }),
    ("archive of one-byte members", |n| {
        let member = Compressor::Gzip.compress(b"a");
        [Compressor::Gzip.compress(RECORD.as_bytes()), run("", member, "", n)].concat()
    }),
    ("archive of interim responses", |n| response("a", &run("", "HTTP/1.1 100\r\n\r\n", "", n))),
];

fn entries(bytes: &[u8], size: usize, threads: usize) -> usize {
    let chunk_sizes = [size];
    ArchiveReader::new(
        ChunkedReader { bytes, chunk_sizes: chunk_sizes.iter().cycle() },
        ArchiveOptions::new().threads(threads),
    )
    .count()
}

fn tokens(page: &[u8], size: usize, options: &Options) -> usize {
    ours::everything(page, size, options).bytes
}

fn extractors(page: &[u8], size: usize, options: &Options) -> usize {
    let address = Url::parse("https://example.com/").expect("a URL");
    ours::links(page, size, options, &address).bytes + ours::text(page, size, options).bytes
}

fn selectors(page: &[u8], size: usize, options: &Options) -> usize {
    static HARD: LazyLock<Selectors> = LazyLock::new(|| {
        Selectors::new(["h2 ~ p", "* * * b[class*=z]", ":nth-of-type(2n)::attr(id)", "* ::text"])
            .expect("selectors")
    });
    ours::select(page, size, options, &HARD).bytes
}

/// On a deep page the output of this is 512 times the text, at any size.
fn every_element(page: &[u8], size: usize, options: &Options) -> usize {
    static ALL: LazyLock<Selectors> = LazyLock::new(|| "*".parse().expect("a selector"));
    ours::select(page, size, &options.clone().size_limit(1 << 30), &ALL).bytes
}

const AHEAD: &str =
    "li:has(~ b), div:has(div b), div:contains(needle), :nth-last-of-type(2n), :not(:empty)";

fn ahead(page: &[u8], size: usize, options: &Options) -> usize {
    static IDS: LazyLock<Selectors> =
        LazyLock::new(|| format!(":is({AHEAD})::attr(id), body::html").parse().expect("a list"));
    ours::select(page, size, options, &IDS).bytes
}

fn ahead_in_a_filter(page: &[u8], size: usize, options: &Options) -> usize {
    let filter = TextFilter::new().only(AHEAD.parse().expect("a list"));
    ours::filtered(page, size, options, &filter).bytes
}

fn items(page: &[u8], size: usize, options: &Options) -> usize {
    static ITEMS: LazyLock<Items> = LazyLock::new(|| {
        let fields = [Field::First("div b, ~ li"), Field::All("~ li ~ b"), Field::All("> b")];
        Items::new("li, div", fields).expect("selectors")
    });
    ours::items(page, size, options, &ITEMS).bytes
}

/// The limit is raised, or it would cut the longer page short.
fn main_text(page: &[u8], size: usize, options: &Options) -> usize {
    let options = options.clone().size_limit(1 << 30);
    ours::filtered(page, size, &options, &TextFilter::new().main(true)).bytes
}

/// The limit is raised, or the longer page would be written more plainly.
fn markdown_of(page: &[u8], size: usize, options: &Options, is_main: bool) -> usize {
    let (options, filter) = (options.clone().size_limit(1 << 30), TextFilter::new().main(is_main));
    let address = Url::parse("https://example.com/").expect("a URL");
    ours::markdown(page, size, &options, &address, &filter).bytes
}

fn markdown(page: &[u8], size: usize, options: &Options) -> usize {
    markdown_of(page, size, options, false)
}

fn record(page: &[u8], size: usize, options: &Options) -> usize {
    let address = Url::parse("https://example.com/").expect("a URL");
    ours::page(page, size, options, &address).bytes
}

fn transcoder(page: &[u8], size: usize, options: &Options) -> usize {
    let mut transcoder =
        Transcoder::new(options.clone(), "Shift_JIS").expect("a target").mark_missing(true);
    let (mut out, mut written) = (Vec::new(), 0);
    for chunk in page.chunks(size) {
        transcoder.feed(chunk, &mut out, |_| {}).expect("a readable page");
        written += out.drain(..).len();
    }
    transcoder.finish(&mut out, |_| {}).expect("a readable page");
    written + out.len()
}

/// How many times as long `job` takes on the `large` page, and its speed there in MB/s.
fn growth(small: &[u8], large: &[u8], job: impl Fn(&[u8]) -> usize) -> (f64, f64) {
    let [mut ten_small, mut one_large] = [Duration::MAX; 2];
    let mut ratio = f64::MAX;
    for round in 1..=*ROUNDS.end() {
        // Both sides then take about as long, and meet as much of the machine's noise.
        ten_small = ten_small.min(time(|| (0..10).map(|_| job(small)).sum::<usize>()));
        one_large = one_large.min(time(|| job(large)));
        ratio = 10.0 * one_large.div_duration_f64(ten_small);
        if ROUNDS.contains(&round) && ratio <= TARGET {
            break;
        }
    }
    (ratio, large.len() as f64 / one_large.as_secs_f64() / 1e6)
}

/// The `shapes` that the words after `--` choose.
fn chosen(shapes: &[(&'static str, Shape)]) -> Vec<(&'static str, Shape)> {
    let filters = filters();
    shapes
        .iter()
        .copied()
        .filter(|(name, _)| filters.iter().all(|word| name.contains(word)))
        .collect()
}

fn shown(ratios: [(f64, f64); 3]) -> String {
    ratios.map(|(ratio, _)| format!("{ratio:.1}")).join(", ")
}

/// Each of these four prints a table, and gives the ratios in it.
fn pages(options: &Options) -> Vec<f64> {
    println!(
        "| Shape | Tokens | Links and text | Selectors | `*` | Main text | Markdown | Record | Transcoder | Tokens in 64 KiB chunks, MB/s |\n|---|---|---|---|---|---|---|---|---|--:|"
    );
    let mut all = Vec::new();
    for (name, shape) in chosen(SHAPES) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells =
            [tokens, extractors, selectors, every_element, main_text, markdown, record, transcoder]
                .map(|job| {
                    CHUNKS.map(|size| growth(&small, &large, |page| job(page, size, options)))
                });
        println!("| `{name}` | {} | {:.0} |", cells.map(shown).join(" | "), cells[0][2].1);
        all.extend(cells.iter().flatten().map(|cell| cell.0));
    }
    all
}

fn markdown_pages(options: &Options) -> Vec<f64> {
    println!(
        "\n| Shape | Markdown | Its main content | Bytes out for each byte in, at both sizes | In 64 KiB chunks, MB/s |\n|---|---|---|---|--:|"
    );
    let mut all = Vec::new();
    for (name, shape) in chosen(MARKDOWN) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells = [false, true].map(|is_main| {
            CHUNKS.map(|size| {
                growth(&small, &large, |page| markdown_of(page, size, options, is_main))
            })
        });
        let [few, many] =
            [small, large].map(|it| markdown(&it, it.len(), options) as f64 / it.len() as f64);
        let ratios = cells.map(shown).join(" | ");
        println!("| `{name}` | {ratios} | {few:.1}, {many:.1} | {:.0} |", cells[0][2].1);
        all.extend(cells.iter().flatten().map(|cell| cell.0));
    }
    all
}

fn waiting_pages(options: &Options) -> Vec<f64> {
    println!(
        "\n| Shape | Looking ahead | In a filter | Items | Looking ahead in 64 KiB chunks, MB/s |\n|---|---|---|---|--:|"
    );
    let mut all = Vec::new();
    for (name, shape) in chosen(WAITING) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells = [ahead, ahead_in_a_filter, items]
            .map(|job| CHUNKS.map(|size| growth(&small, &large, |page| job(page, size, options))));
        println!("| `{name}` | {} | {:.0} |", cells.map(shown).join(" | "), cells[0][2].1);
        all.extend(cells.iter().flatten().map(|cell| cell.0));
    }
    all
}

fn archives() -> Vec<f64> {
    println!(
        "\n| Shape | One thread | Two threads, in 64 KiB chunks | One thread in 64 KiB chunks, MB/s |\n|---|---|---|--:|"
    );
    let mut all = Vec::new();
    for (name, shape) in chosen(ARCHIVES) {
        let (small, large) = (shape(ARCHIVE_UNITS), shape(10 * ARCHIVE_UNITS));
        let growth = |size, threads| growth(&small, &large, |it| entries(it, size, threads));
        let (one, two) = (CHUNKS.map(|size| growth(size, 1)), growth(64 << 10, 2).0);
        println!("| `{name}` | {} | {two:.1} | {:.0} |", shown(one), one[2].1);
        all.extend(one.iter().map(|cell| cell.0).chain([two]));
    }
    all
}

fn main() {
    let options = Options::new().hold_window(1024);
    println!(
        "Time for ten times the input, in chunks of {CHUNKS:?} bytes. The target is {TARGET}.\n"
    );
    let mut all = [pages, markdown_pages, waiting_pages].map(|table| table(&options)).concat();
    all.extend(archives());
    all.sort_by(f64::total_cmp);
    let (count, met) = (all.len(), all.partition_point(|&ratio| ratio <= TARGET));
    let worst = all.last().expect("a shape with those words in its name");
    println!(
        "\nOf {count} ratios, {met} meet the target. The median is {:.1}, and the worst {worst:.1}.",
        all[count / 2]
    );
}
