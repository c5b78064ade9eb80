//! Shows that time is linear in the input size, on input shapes that often make parsers quadratic.
//!
//! Each shape is read at one size and at ten times that size. Arguments after `--` select shapes by
//! name.

#[allow(dead_code, reason = "only a part is used")]
#[path = "../tests/support/archive.rs"]
mod archive;
mod support;

use std::{ops::RangeInclusive, sync::LazyLock, time::Duration};

use archive::{ChunkedReader, Compressor, http, response};
use support::{filters, ours, time};
use tagsift::{
    Field, Items, Options, PageParts, PageReader, Selectors, TextFilter, Transcoder, Url,
    warc::{ArchiveOptions, ArchiveReader},
};

const CHUNK_SIZES: [usize; 3] = [1, 64, 64 << 10];
/// The size of the smaller page, in units. A unit is about ten bytes for most shapes.
const UNITS: usize = 10_000;
/// The size of the smaller archive, in units. At this size the archive is longer than the max
/// length of a record header or of a false member.
const ARCHIVE_UNITS: usize = 120_000;
const MAX_RATIO: f64 = 12.0;
/// The min and max number of rounds. The best time for each size is kept. A ratio above `MAX_RATIO`
/// gets more rounds, to distinguish noise from superlinear growth.
const ROUNDS: RangeInclusive<usize> = 2..=8;

/// Generates an input of the given number of units.
type Shape = fn(usize) -> Vec<u8>;

/// Repeats `unit` between `prefix` and `suffix`, to fill about `10 * units` bytes.
fn repeated(prefix: &str, unit: impl AsRef<[u8]>, suffix: &str, units: usize) -> Vec<u8> {
    let unit = unit.as_ref();
    [prefix.as_bytes(), &unit.repeat(10 * units / unit.len()), suffix.as_bytes()].concat()
}

fn numbered(prefix: &str, unit: impl Fn(usize) -> String, suffix: &str, units: usize) -> Vec<u8> {
    [prefix, &(0..units).map(unit).collect::<String>(), suffix].concat().into()
}

const PAGE_SHAPES: &[(&str, Shape)] = &[
    ("one huge value", |n| repeated("<a href=\"/", "x&amp;", "\">", n)),
    ("attributes, some repeated", |n| {
        numbered("<a", |index| format!(" a{:06}=1", index - index % 10 / 9), ">", n)
    }),
    ("one attribute repeated", |n| repeated("<a", " b", ">", n)),
    ("huge name, then repeats", |n| {
        [repeated("<a ", "B", "", n), repeated("", " c", ">", n)].concat()
    }),
    ("huge srcset", |n| repeated("<img srcset='", "a 1x, ", "'>", n)),
    ("huge base, many links", |n| {
        [repeated("<base href=/", "x", "/>", n), repeated("", "<a href=x>", "", n)].concat()
    }),
    ("run of <", |n| repeated("", "<", "", n)),
    ("run of &", |n| repeated("", "&", "", n)),
    ("run of - in a comment", |n| repeated("<!--", "-", ">", n)),
    ("run of - in a script", |n| repeated("<script><!--", "-", "", n)),
    ("run of CR", |n| repeated("", "\r", "", n)),
    ("run of NUL", |n| repeated("", "\0", "", n)),
    ("run of NUL in a title", |n| repeated("<title>", "\0", "", n)),
    ("run of ] in CDATA", |n| repeated("<svg><![CDATA[", "]", "", n)),
    ("endless digits", |n| repeated("&#", "9", ";", n)),
    ("near misses of </script", |n| repeated("<script>", "</scrip</scriptx", "", n)),
    ("deep SVG, stray end tags", |n| {
        [
            numbered("<svg>", |index| format!("<g{:02}>", index % 99), "", n),
            repeated("", "</path>", "", n),
        ]
        .concat()
    }),
    ("deep HTML, stray end tags", |n| {
        [repeated("", "<span>", "", n), repeated("", "</label>", "", n)].concat()
    }),
    ("unusable METAs", |n| repeated("é", "<meta charset=none>", "", n)),
    ("noscript after noscript", |n| repeated("", "<noscript><a href=x></noscript>", "", n)),
    ("malformed UTF-8", |n| repeated("<meta charset=utf-8>", b"a\xFF\xE2\x82", "", n)),
    ("malformed Shift_JIS", |n| repeated("<meta charset=sjis>", b"\x81 \xFF", "", n)),
    ("deep nesting", |n| repeated("", "<div>x", "", n)),
    ("unclosed formatting elements", |n| {
        numbered("", |index| format!("<p><b c={index:06}>x"), "", n / 2)
    }),
    ("short paragraphs in 64 formatting elements", |n| {
        let tags = String::from_iter((0..64).map(|index| format!("<b class=c{index}>")));
        repeated(&format!("<p>{tags}"), "<p>x", "", n)
    }),
    ("long tag, opened again", |n| {
        [repeated("<p><b class='", "a ", "'>", n), repeated("", "<p>x", "", n)].concat()
    }),
    ("misnested formatting", |n| repeated("", "<a href=x><b><div>x</a>", "", n)),
    ("siblings", |n| repeated("<h2></h2>", "<p>x", "", 4 * n)),
    ("siblings of many names", |n| {
        numbered("", |index| format!("<x{index:06}></x{index:06}>"), "", n)
    }),
    ("nested srcdoc", |n| {
        let quoted = |page: Vec<u8>, _| {
            format!(
                "<iframe srcdoc=\"{}\">",
                tagsift::escape_attribute(&String::from_utf8_lossy(&page))
            )
            .into()
        };
        (0..6).fold(repeated("", "some words", "", n), quoted)
    }),
    ("huge anchor", |n| repeated("<a href=x>", "word <b>x</b>", "", n)),
    ("huge anchor in a noscript", |n| repeated("<noscript><a href=x>", "word <b>x</b>", "", n)),
    ("huge alt, many candidates", |n| {
        [repeated("<img alt='", " ", "'", n), repeated(" srcset='", "a, ", "'>", n)].concat()
    }),
    ("named METAs", |n| numbered("", |index| format!("<meta name={index:06} content=x>"), "", n)),
    ("nothing but links", |n| repeated("", "<a href=x>", "", n)),
    ("a million lines", |n| numbered("", |index| format!("<p>Line {index:07}."), "", 10 * n)),
    ("a million headings between two paragraphs", |n| {
        let prose = format!("<p>{}</p>", "Some words. ".repeat(40));
        repeated(&prose, "<h2>x</h2>", &prose, 10 * n)
    }),
    ("lines 500 deep", |n| {
        let nested = "<div class='post text'>x".repeat(500) + &"</div>".repeat(500);
        repeated("", nested, "", 3 * n)
    }),
    ("classes that all differ", |n| {
        let word = |index| {
            String::from_iter(
                format!("{index:06}").bytes().map(|digit| char::from(digit - b'0' + b'a')),
            )
        };
        numbered("", |index| format!("<p class={}>x", word(index)), "", n)
    }),
    ("what the target lacks", |n| repeated("<meta charset=utf-8>", "水¥😀", "", n)),
];

/// Shapes that are only converted to Markdown, whose output could grow faster than the page.
const MARKDOWN_SHAPES: &[(&str, Shape)] = &[
    ("Markdown of deep quotes", |n| repeated("", "<blockquote>x", "", n)),
    ("Markdown of deep lists", |n| repeated("", "<ol start=999><li>x", "", n)),
    ("Markdown of deep tables", |n| repeated("", "<table><td>x<td>x", "", n)),
    ("Markdown of code in deep quotes", |n| {
        repeated(&("<blockquote>".repeat(500) + "<pre>"), "x\n", "", n)
    }),
    ("Markdown of huge spans", |n| {
        repeated("<table>", "<tr><td colspan=1000 rowspan=65534>x", "", n)
    }),
    ("Markdown of small tables with huge spans", |n| {
        repeated("", "<table><td colspan=1000>x<td>x</table>", "", n)
    }),
    ("Markdown of a wide row, then short ones", |n| {
        [repeated("<table>", "<td>x", "", n), repeated("", "<tr><td>x", "", n)].concat()
    }),
    ("Markdown of a long address around blocks", |n| {
        [repeated("<a href=/", "x", ">", n), repeated("", "<p>x</p>", "", n)].concat()
    }),
    ("Markdown of a long address, opened again", |n| {
        [repeated("<p><a href=/", "x", ">", n), repeated("", "<p>x", "", n)].concat()
    }),
    ("Markdown of a thread", |n| {
        repeated("<h1>x</h1>", "<div class=post><p class=author>x<p>A reply.</div>", "", n)
    }),
    ("Markdown of a thread of deep replies", |n| {
        repeated("<h1>x</h1>", "<div class=post><p class=author>x<p>A reply.", "", n)
    }),
    ("Markdown of nested notices", |n| {
        repeated("<h1>x</h1>", "<div><h2>x</h2><p>Cookies:</p><button>x</button>", "", n)
    }),
    ("Markdown of signs", |n| repeated("", "*a _[b `&lt;c &amp;d ~", "", n)),
    ("Markdown of emphasis that cannot be written", |n| {
        repeated("", "<b><s>(a)</s></b><i>b</i>", "", n)
    }),
    ("Markdown of formulas that never end", |n| repeated("", r"\( ${ \begin{array} $$ ", "", n)),
    ("Markdown of formulas in the text", |n| repeated("", r"$a_1$ \(b&lt;1\) $5 ", "", n)),
    ("Markdown of deep formulas", |n| {
        repeated("", &format!("<math>{}<mi>x</mi></math>", "<msqrt>".repeat(120)), "", n)
    }),
    ("Markdown of one huge formula", |n| repeated("<math><mtext>", "x", "</mtext></math>", n)),
    ("Markdown of nested powers", |n| repeated("", &("<sup>x".repeat(50) + "<p>"), "", n)),
    ("Markdown of backticks in code", |n| repeated("<pre>", "`", "", n)),
];

/// Shapes that are only read with lookahead selectors and with items.
const LOOKAHEAD_SHAPES: &[(&str, Shape)] = &[
    ("waiting for the last sibling", |n| repeated("<ul>", "<li>x</li>", "<b>y</b>", n)),
    ("waiting among siblings of many names", |n| {
        numbered("", |index| format!("<x{index:06}></x{index:06}>"), "", n)
    }),
    ("waiting 500 deep", |n| repeated(&"<div>".repeat(500), "<b>text</b>", "", n)),
    ("waiting in towers of 500", |n| {
        repeated("", "<div>x".repeat(500) + "<b>y</b>" + &"</div>".repeat(500), "", n)
    }),
    ("waiting for text that nearly comes", |n| repeated(&"<div>".repeat(500), "needl", "", n)),
];

/// Shapes that are only read for an article's metadata. Each `h1` keeps the text after it recorded.
const ARTICLE_SHAPES: &[(&str, Shape)] = &[
    ("article of bylines", |n| repeated("", "<h1>x</h1><p class=author>By Ann Example", "", n)),
    ("article of bylines 500 deep", |n| {
        let bylines = format!("{}<br>By Ann Example<br>", "Some words. ".repeat(20));
        repeated(&("<div>".repeat(500) + "x" + &"</div>".repeat(499)), bylines, "", n)
    }),
    ("article of one huge byline", |n| repeated("<p class=byline>By ", "Ann Example, ", "", n)),
    ("article of dates", |n| repeated("", "<h1>5 May 2024</h1><time datetime=2024-05-06>", "", n)),
    ("article of digits", |n| repeated("", "<h1>1.2 3-4 5/6 2024 7 8 9</h1>", "", n)),
    ("article of wrapped titles", |n| {
        let wrapped = "<div>".repeat(500) + "<h1>Loans</h1>" + &"</div>".repeat(500);
        repeated("<title>Loans</title>", wrapped, "", n)
    }),
    ("article of METAs", |n| repeated("", "<meta name=author content='A B'>", "", n)),
    ("article of JSON-LD entities", |n| {
        let entity = |index| format!(r#"{{"@type":"Article","@id":"{index:06}","name":"a"}},"#);
        numbered("<script type=application/ld+json>[", entity, "0]</script>", n / 5)
    }),
];

/// An archive with repeated `unit` between two valid gzip members.
fn between_members(unit: &[u8], units: usize) -> Vec<u8> {
    let member = Compressor::Gzip.compress(&response("a", &http("", b"a")));
    [&member[..], &repeated("", unit, "", units), &member].concat()
}

/// A gzip member header, followed by the header of a stored block of 64 KiB.
const STORED_MEMBER_START: &[u8] = b"\x1F\x8B\x08\0\0\0\0\0\0\0\0\xFF\xFF\0\0";
const RECORD_START: &str = "WARC/1.1\r\nWARC-Type: resource\r\n";

const ARCHIVE_SHAPES: &[(&str, Shape)] = &[
    ("archive of gzip's magic numbers", |n| between_members(b"\x1F\x8B\x08\x08", n)),
    ("archive of Zstandard's", |n| between_members(b"\x28\xB5\x2F\xFD\x20", n)),
    ("archive of false members", |n| between_members(STORED_MEMBER_START, n)),
    ("archive of false members with records", |n| {
        between_members(&[STORED_MEMBER_START, b"WARC/1.1\r\n"].concat(), n)
    }),
    ("archive of version lines", |n| repeated("", "WARC/1.1\r\n", "", n)),
    ("archive of fields that end like one", |n| {
        numbered("", |index| format!("a{index}: WARC/1.1\n"), "\n", n)
    }),
    ("archive of headers with no end", |n| repeated("", RECORD_START, "", n)),
    ("archive of one endless header", |n| repeated(RECORD_START, "A: b\r\n", "", n)),
    ("archive of lengths that are too long", |n| {
        repeated("", format!("{RECORD_START}Content-Length: 900000\r\n\r\n"), "", n)
    }),
    ("archive of near misses of ARC", |n| {
        repeated("filedesc:a 0 202401020304 b 0\n", "http:/ 1 ", "", n)
    }),
    ("archive of one-byte members", |n| {
        let member = Compressor::Gzip.compress(b"a");
        [Compressor::Gzip.compress(RECORD_START.as_bytes()), repeated("", member, "", n)].concat()
    }),
    ("archive of interim responses", |n| {
        response("a", &repeated("", "HTTP/1.1 100\r\n\r\n", "", n))
    }),
];

fn count_entries(bytes: &[u8], chunk_size: usize, threads: usize) -> usize {
    let chunk_sizes = [chunk_size];
    ArchiveReader::new(
        ChunkedReader { bytes, chunk_sizes: chunk_sizes.iter().cycle() },
        ArchiveOptions::new().threads(threads),
    )
    .count()
}

fn tokens(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    ours::read_all_tokens(page, chunk_size, options).bytes
}

fn extractors(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    let url = Url::parse("https://example.com/").expect("a URL");
    ours::links(page, chunk_size, options, &url).bytes + ours::text(page, chunk_size, options).bytes
}

fn selectors(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    static EXPENSIVE: LazyLock<Selectors> = LazyLock::new(|| {
        Selectors::new(["h2 ~ p", "* * * b[class*=z]", ":nth-of-type(2n)::attr(id)", "* ::text"])
            .expect("selectors")
    });
    ours::select(page, chunk_size, options, &EXPENSIVE).bytes
}

/// Matches `*`. On a deeply nested page the output is 512 times as long as the text, whatever the
/// size of the page.
fn every_element(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    static ALL: LazyLock<Selectors> = LazyLock::new(|| "*".parse().expect("a selector"));
    ours::select(page, chunk_size, &options.clone().size_limit(1 << 30), &ALL).bytes
}

const LOOKAHEAD_SELECTORS: &str =
    "li:has(~ b), div:has(div b), div:contains(needle), :nth-last-of-type(2n), :not(:empty)";

fn lookahead(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    static IDS: LazyLock<Selectors> = LazyLock::new(|| {
        format!(":is({LOOKAHEAD_SELECTORS})::attr(id), body::html").parse().expect("a list")
    });
    ours::select(page, chunk_size, options, &IDS).bytes
}

fn lookahead_filter(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    let filter = TextFilter::new().only(LOOKAHEAD_SELECTORS.parse().expect("a list"));
    ours::filtered(page, chunk_size, options, &filter).bytes
}

fn items(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    static ITEMS: LazyLock<Items> = LazyLock::new(|| {
        let fields = [Field::First("div b, ~ li"), Field::All("~ li ~ b"), Field::All("> b")];
        Items::new("li, div", fields).expect("selectors")
    });
    ours::items(page, chunk_size, options, &ITEMS).bytes
}

/// Raises the size limit, which would otherwise truncate the larger page.
fn main_content(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    let options = options.clone().size_limit(1 << 30);
    ours::filtered(page, chunk_size, &options, &TextFilter::new().main(true)).bytes
}

/// Raises the size limit, which would otherwise simplify the Markdown of the larger page.
fn markdown_of(page: &[u8], chunk_size: usize, options: &Options, is_main: bool) -> usize {
    let (options, filter) = (options.clone().size_limit(1 << 30), TextFilter::new().main(is_main));
    let url = Url::parse("https://example.com/").expect("a URL");
    ours::markdown(page, chunk_size, &options, &url, &filter).bytes
}

fn markdown(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    markdown_of(page, chunk_size, options, false)
}

fn page_record(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    let url = Url::parse("https://example.com/").expect("a URL");
    ours::page(page, chunk_size, options, &url).bytes
}

/// Raises the size limit, which would otherwise truncate the larger page.
fn article(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    let parts = PageParts::new().text(false).links(false).metadata(false).article(true);
    let mut reader = PageReader::with_parts(options.clone().size_limit(1 << 30), None, &parts);
    page.chunks(chunk_size).try_for_each(|chunk| reader.feed(chunk)).expect("a readable page");
    reader.finish().expect("a readable page").article.map_or(0, |article| article.authors.len())
}

fn transcoder(page: &[u8], chunk_size: usize, options: &Options) -> usize {
    let mut transcoder =
        Transcoder::new(options.clone(), "Shift_JIS").expect("a target").mark_missing(true);
    let (mut out, mut written) = (Vec::new(), 0);
    for chunk in page.chunks(chunk_size) {
        transcoder.feed(chunk, &mut out, |_| {}).expect("a readable page");
        written += out.drain(..).len();
    }
    transcoder.finish(&mut out, |_| {}).expect("a readable page");
    written + out.len()
}

/// Returns the ratio of `job`'s time on `large` to its time on `small`, and its speed on `large` in
/// MB/s.
fn measure_growth(small: &[u8], large: &[u8], job: impl Fn(&[u8]) -> usize) -> (f64, f64) {
    let [mut ten_small, mut one_large] = [Duration::MAX; 2];
    let mut ratio = f64::MAX;
    for round in 1..=*ROUNDS.end() {
        // Run the small input ten times, so that both measurements take about as long and are
        // equally exposed to noise.
        ten_small = ten_small.min(time(|| (0..10).map(|_| job(small)).sum::<usize>()));
        one_large = one_large.min(time(|| job(large)));
        ratio = 10.0 * one_large.div_duration_f64(ten_small);
        if ROUNDS.contains(&round) && ratio <= MAX_RATIO {
            break;
        }
    }
    (ratio, large.len() as f64 / one_large.as_secs_f64() / 1e6)
}

/// Returns the `shapes` whose names contain every argument after `--`.
fn selected_shapes(shapes: &[(&'static str, Shape)]) -> Vec<(&'static str, Shape)> {
    let filters = filters();
    shapes
        .iter()
        .copied()
        .filter(|(name, _)| filters.iter().all(|word| name.contains(word)))
        .collect()
}

fn format_ratios(ratios: [(f64, f64); 3]) -> String {
    ratios.map(|(ratio, _)| format!("{ratio:.1}")).join(", ")
}

/// Each of the five `_table` functions prints a table and returns the ratios in that table.
fn page_table(options: &Options) -> Vec<f64> {
    println!(
        "| Shape | Tokens | Links and text | Selectors | `*` | Main text | Markdown | Record | Transcoder | Tokens in 64 KiB chunks, MB/s |\n|---|---|---|---|---|---|---|---|---|--:|"
    );
    let mut all_ratios = Vec::new();
    for (name, shape) in selected_shapes(PAGE_SHAPES) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells = [
            tokens,
            extractors,
            selectors,
            every_element,
            main_content,
            markdown,
            page_record,
            transcoder,
        ]
        .map(|job| {
            CHUNK_SIZES.map(|chunk_size| {
                measure_growth(&small, &large, |page| job(page, chunk_size, options))
            })
        });
        println!("| `{name}` | {} | {:.0} |", cells.map(format_ratios).join(" | "), cells[0][2].1);
        all_ratios.extend(cells.iter().flatten().map(|cell| cell.0));
    }
    all_ratios
}

fn markdown_table(options: &Options) -> Vec<f64> {
    println!(
        "\n| Shape | Markdown | Its main content | Bytes out for each byte in, at both sizes | In 64 KiB chunks, MB/s |\n|---|---|---|---|--:|"
    );
    let mut all_ratios = Vec::new();
    for (name, shape) in selected_shapes(MARKDOWN_SHAPES) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells = [false, true].map(|is_main| {
            CHUNK_SIZES.map(|chunk_size| {
                measure_growth(&small, &large, |page| {
                    markdown_of(page, chunk_size, options, is_main)
                })
            })
        });
        let [small_expansion, large_expansion] = [small, large]
            .map(|page| markdown(&page, page.len(), options) as f64 / page.len() as f64);
        let ratios = cells.map(format_ratios).join(" | ");
        println!(
            "| `{name}` | {ratios} | {small_expansion:.1}, {large_expansion:.1} | {:.0} |",
            cells[0][2].1
        );
        all_ratios.extend(cells.iter().flatten().map(|cell| cell.0));
    }
    all_ratios
}

fn article_table(options: &Options) -> Vec<f64> {
    println!("\n| Shape | Article | In 64 KiB chunks, MB/s |\n|---|---|--:|");
    let mut all_ratios = Vec::new();
    for (name, shape) in selected_shapes(ARTICLE_SHAPES) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells = CHUNK_SIZES.map(|chunk_size| {
            measure_growth(&small, &large, |page| article(page, chunk_size, options))
        });
        println!("| `{name}` | {} | {:.0} |", format_ratios(cells), cells[2].1);
        all_ratios.extend(cells.map(|cell| cell.0));
    }
    all_ratios
}

fn lookahead_table(options: &Options) -> Vec<f64> {
    println!(
        "\n| Shape | Looking ahead | In a filter | Items | Looking ahead in 64 KiB chunks, MB/s |\n|---|---|---|---|--:|"
    );
    let mut all_ratios = Vec::new();
    for (name, shape) in selected_shapes(LOOKAHEAD_SHAPES) {
        let (small, large) = (shape(UNITS), shape(10 * UNITS));
        let cells = [lookahead, lookahead_filter, items].map(|job| {
            CHUNK_SIZES.map(|chunk_size| {
                measure_growth(&small, &large, |page| job(page, chunk_size, options))
            })
        });
        println!("| `{name}` | {} | {:.0} |", cells.map(format_ratios).join(" | "), cells[0][2].1);
        all_ratios.extend(cells.iter().flatten().map(|cell| cell.0));
    }
    all_ratios
}

fn archive_table() -> Vec<f64> {
    println!(
        "\n| Shape | One thread | Two threads, in 64 KiB chunks | One thread in 64 KiB chunks, MB/s |\n|---|---|---|--:|"
    );
    let mut all_ratios = Vec::new();
    for (name, shape) in selected_shapes(ARCHIVE_SHAPES) {
        let (small, large) = (shape(ARCHIVE_UNITS), shape(10 * ARCHIVE_UNITS));
        let measure_growth = |chunk_size, threads| {
            measure_growth(&small, &large, |archive| count_entries(archive, chunk_size, threads))
        };
        let (one, two) = (
            CHUNK_SIZES.map(|chunk_size| measure_growth(chunk_size, 1)),
            measure_growth(64 << 10, 2).0,
        );
        println!("| `{name}` | {} | {two:.1} | {:.0} |", format_ratios(one), one[2].1);
        all_ratios.extend(one.iter().map(|cell| cell.0).chain([two]));
    }
    all_ratios
}

fn main() {
    let options = Options::new().hold_window(1024);
    println!(
        "Time for ten times the input, in chunks of {CHUNK_SIZES:?} bytes. The target is {MAX_RATIO}.\n"
    );
    let mut all_ratios = [page_table, markdown_table, article_table, lookahead_table]
        .map(|table| table(&options))
        .concat();
    all_ratios.extend(archive_table());
    all_ratios.sort_by(f64::total_cmp);
    let (count, met) = (all_ratios.len(), all_ratios.partition_point(|&ratio| ratio <= MAX_RATIO));
    let worst = all_ratios.last().expect("a shape with those words in its name");
    println!(
        "\nOf {count} ratios, {met} meet the target. The median is {:.1}, and the worst {worst:.1}.",
        all_ratios[count / 2]
    );
}
