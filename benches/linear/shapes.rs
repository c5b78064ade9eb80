//! Inputs that often make parsers quadratic, each at any size.

use crate::archive::{Compressor, http, response};

/// Generates an input of the given number of units.
pub type Shape = fn(usize) -> Vec<u8>;

/// Repeats `unit` between `prefix` and `suffix`, to fill about `10 * units` bytes.
fn repeated(prefix: &str, unit: impl AsRef<[u8]>, suffix: &str, units: usize) -> Vec<u8> {
    let unit = unit.as_ref();
    [prefix.as_bytes(), &unit.repeat(10 * units / unit.len()), suffix.as_bytes()].concat()
}

fn numbered(prefix: &str, unit: impl Fn(usize) -> String, suffix: &str, units: usize) -> Vec<u8> {
    [prefix, &(0..units).map(unit).collect::<String>(), suffix].concat().into()
}

pub const PAGE_SHAPES: &[(&str, Shape)] = &[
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
pub const MARKDOWN_SHAPES: &[(&str, Shape)] = &[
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
    ("Markdown of a long URL around blocks", |n| {
        [repeated("<a href=/", "x", ">", n), repeated("", "<p>x</p>", "", n)].concat()
    }),
    ("Markdown of a long URL, opened again", |n| {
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
    ("Markdown of numbered lines of code", |n| {
        repeated("<pre>", "<span class=line><span class=ln>1</span>x\n</span>", "", n)
    }),
    ("Markdown of rendered formulas", |n| {
        let formula =
            "<span class=katex><math><annotation encoding=application/x-tex>x^2</math>x2</span> ";
        repeated("", formula, "", n)
    }),
    ("Markdown of footnotes and ruby", |n| {
        repeated("", "x<sup><a href=#n>1</a></sup><ruby>x<rt>y</ruby>", "", n)
    }),
    ("Markdown of one picture with many sources", |n| {
        repeated("<picture>", "<source srcset='a 1x, b 2x'>", "<img alt=x></picture>", n)
    }),
    ("Markdown of one picture with many images", |n| {
        [repeated("<picture><source srcset=", "x", ">", n), repeated("", "<img>", "", n)].concat()
    }),
    ("Markdown of one heading with many permalinks", |n| {
        repeated("<h2>", "x<a href=#a>¶</a>", "", n)
    }),
    ("Markdown of a task list in a cell", |n| {
        repeated("<table><th>a<th>b<tr><td>x<td><ul>", "<li><input type=checkbox disabled>x", "", n)
    }),
    ("Markdown of bare URLs", |n| repeated("", "http://a.b/_c_*", "", n)),
    ("Markdown of one huge headline", |n| {
        repeated("<title>x</title><h1>", "x<br>", "</h1><p>x", n)
    }),
];

/// Shapes that are only read with lookahead selectors and with items.
pub const LOOKAHEAD_SHAPES: &[(&str, Shape)] = &[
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
pub const ARTICLE_SHAPES: &[(&str, Shape)] = &[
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

pub const ARCHIVE_SHAPES: &[(&str, Shape)] = &[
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
    ("archive of nested overruns", |n| {
        let header = |length: usize| format!("{RECORD_START}Content-Length: {length:09}\r\n\r\n");
        let (size, count) = (header(0).len(), n / 12);
        let tail = (header(0) + "\r\n\r\n").repeat(count);
        let end = count * size + tail.len() - 4;
        numbered("", |index| header(end - (index + 1) * size), &tail, count)
    }),
    ("archive of lengths above the max size", |n| {
        repeated("", format!("{RECORD_START}Content-Length: 900000000\r\n\r\n"), "", n)
    }),
    ("archive of zero padding", |n| between_members(b"\0", n)),
    ("archive of small pages", |n| {
        repeated("", Compressor::Gzip.compress(&response("a", &http("", b"<p>x"))), "", n / 10)
    }),
    ("archive of one large page", |n| {
        response("a", &http("", &repeated("<meta charset=koi8-r>", b"<p>\xD1 words", "", n)))
    }),
    ("archive of one response with many headers", |n| {
        response("a", &http(&"A: b\r\n c\r\n".repeat(n / 20), b"<p>x"))
    }),
    ("archive of skippable frames in a body", |n| {
        let frames = repeated("", b"\x50\x2A\x4D\x18\0\0\0\0", "", n);
        let body = [frames, Compressor::Zstd.compress(b"<p>x")].concat();
        response("a", &http("Content-Encoding: zstd\r\n", &body))
    }),
];
