//! Shows that the command's memory does not grow with its input. It needs Linux, for `/proc`.
//!
//! Pass `archives` after `--` to measure `tagsift warc`, which the default run skips. Pass `main`,
//! `markdown`, `article`, `select` or `record` to print only that table.

#[allow(dead_code, reason = "only the writers are used")]
#[path = "../tests/support/archive.rs"]
mod archive;
mod support;

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    iter,
    process::{Child, Command, Stdio},
    thread,
};

use archive::{Compressor, http, response};
use support::{corpus, filters, time};

const GB: usize = 1_000_000_000;

/// Starts the command with its address space limited to 128 MiB. `warc`, Markdown and records with
/// fields run without the limit, because threads and doubling buffers reserve much address space
/// that they never use.
fn spawn(arguments: &str, stdout: Stdio) -> Child {
    let is_unlimited = ["warc", "markdown", "--list a=a"].iter().any(|it| arguments.contains(it));
    let limit = if is_unlimited { "" } else { "ulimit -v 131072 &&" };
    Command::new("sh")
        .args(["-c", &format!("{limit} exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_tagsift")])
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .expect("a shell")
}

/// Pipes `prefix` through the command, followed by at least `total` bytes of repeated `unit`.
/// Returns the command's peak resident memory in MB.
fn peak_memory_mb(arguments: &str, prefix: &[u8], unit: &[u8], total: usize) -> f64 {
    let mut child = spawn(arguments, Stdio::null());
    let mut stdin = child.stdin.take().expect("a pipe");
    let mut stderr = child.stderr.take().expect("a pipe");
    thread::spawn(move || std::io::copy(&mut stderr, &mut std::io::sink()));
    stdin.write_all(prefix).expect("a running command");
    for _ in 0..total.div_ceil(unit.len()) {
        stdin.write_all(unit).expect("a running command");
    }
    let peak_so_far = || {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
        let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
        kib.trim().strip_suffix(" kB")?.parse::<f64>().ok()
    };
    let before_the_end = peak_so_far();
    drop(stdin);
    // The main content is chosen after the input ends, so keep polling until the command exits.
    let kib = iter::from_fn(peak_so_far).last().or(before_the_end);
    assert!(child.wait().expect("a status").success(), "{arguments}");
    kib.expect("a peak") * 1024.0 / 1e6
}

fn check_huge_tag_error(arguments: &str) {
    let tag = format!("<p><a href=\"{}\">", "x".repeat(40 << 20));
    let mut child = spawn(arguments, Stdio::null());
    let mut message = String::new();
    let elapsed = time(|| {
        // The write fails, because the command exits before it has read the whole tag.
        let _ = child.stdin.take().expect("a pipe").write_all(tag.as_bytes());
        child.stderr.take().expect("a pipe").read_to_string(&mut message)
    });
    assert!(
        child.wait().expect("a status").code() == Some(1)
            && message.contains("offset 3 passes the size limit"),
        "{message}"
    );
    println!("A 40 MiB tag, `{arguments}`: the limit error after {elapsed:.0?}.");
}

fn check_offsets_past_4_gib() {
    const BLOCKS: u64 = 4200;
    let mut child = spawn("tokens", Stdio::piped());
    let mut stdin = child.stdin.take().expect("a pipe");
    thread::spawn(move || {
        // End tags with a long attribute use much input and produce little output.
        let block = format!("</a b='{}'>", "x".repeat((1 << 20) - 9));
        (0..BLOCKS).try_for_each(|_| stdin.write_all(block.as_bytes()))?;
        stdin.write_all(b"<meta charset=utf-8><p>")
    });
    let lines = BufReader::new(child.stdout.take().expect("a pipe")).lines();
    let last = lines.map_while(Result::ok).last().expect("a token");
    let start = (BLOCKS << 20) + 20;
    assert!(
        child.wait().expect("a status").success()
            && last.ends_with(&format!("[{start},{}]}}", start + 3)),
        "{last}"
    );
    println!("The span of a tag at offset {start} is right.");
}

/// Main content extraction buffers text, text blocks and elements up to the size limit.
fn main_content() {
    let nested = "<div class='post text'>x".repeat(500) + &"</div>".repeat(500);
    let shapes = [
        ("Lines of one letter", "x<br>".repeat(4096)),
        ("Paragraphs of one letter", "<p>x".repeat(4096)),
        ("Lines 500 deep", nested),
        ("Long paragraphs", format!("<p>{}", "Some words. ".repeat(400))),
    ];
    println!("| 200 MB through `text --main` | MB resident |\n|---|--:|");
    for (name, unit) in shapes {
        println!("| {name} | {:.0} |", peak_memory_mb("text --main", b"", unit.as_bytes(), GB / 5));
    }
}

/// Markdown conversion buffers a table or a code block up to the size limit, and a bounded part of
/// a paragraph.
fn markdown() {
    let shapes = [
        ("One paragraph", "", "Some <b>words</b> and <a href=x>links</a>. "),
        ("One word", "", "x"),
        ("One list", "<ol>", "<li>Some words."),
        ("One block of code", "<pre>", "some_code();\n"),
        ("One table", "<table>", "<tr><td>Some<td>words"),
        ("One formula", "<math>", "<msup><mi>x</mi><mn>2</mn></msup>"),
    ];
    println!("| 200 MB through `markdown` | MB resident | With `--main` |\n|---|--:|--:|");
    for (name, prefix, unit) in shapes {
        let [whole, main] = ["markdown", "markdown --main"].map(|arguments| {
            peak_memory_mb(arguments, prefix.as_bytes(), unit.repeat(4096).as_bytes(), GB / 5)
        });
        println!("| {name} | {whole:.0} | {main:.0} |");
    }
    println!();
    empty_lines_in_quotes();
}

/// With the prefix of its quotes on each line, this code would be 64 times as long.
fn empty_lines_in_quotes() {
    let page = "<blockquote>".repeat(32) + "<pre>x" + &"\n".repeat(30_000_000) + "x";
    let record = Compressor::Gzip.compress(&response("a", &http("", page.as_bytes())));
    println!("| 30 MB of empty lines in a `pre` inside 32 quotes | MB resident | With `--main` |");
    println!("|---|--:|--:|");
    for command in ["markdown", "page --markdown", "warc --markdown"] {
        let input = if command.starts_with("warc") { &record } else { page.as_bytes() };
        let [whole, main] =
            ["", " --main"].map(|flag| peak_memory_mb(&[command, flag].concat(), b"", input, 1));
        println!("| `{command}` | {whole:.0} | {main:.0} |");
    }
}

/// The article's metadata is chosen from text, elements and declarations, which are buffered up to
/// the size limit.
fn article() {
    let shapes = [
        ("Headings of one letter", "<h1>x".into()),
        ("Bylines and dates", "<h1>x</h1><p class=author>By Ann Example, 5 May 2024".into()),
        ("Long paragraphs", format!("<p>{}", "Some words. ".repeat(400))),
        ("META tags", "<meta name=author content=x>".into()),
        ("JSON-LD", format!("<script type=application/ld+json>[{}0]</script>", "0,".repeat(500))),
    ];
    println!("| 200 MB through `page --article` | MB resident |\n|---|--:|");
    for (name, unit) in shapes {
        let arguments = "page --article --no-text --no-links --no-metadata";
        let peak = peak_memory_mb(arguments, b"", unit.repeat(64).as_bytes(), GB / 5);
        println!("| {name} | {peak:.0} |");
    }
}

/// Items, and selectors that look ahead only inside an element, buffer one element at a time.
fn select() {
    let unit = "<li><a href=x><img src=y></a>Some words.".repeat(4096);
    println!("| A list of 200 MB through `select` | MB resident |\n|---|--:|");
    for arguments in ["li::html", "'li:has(img)'", "li --field name=a --list 'to=a::attr(href)'"] {
        let peak = peak_memory_mb(&format!("select {arguments}"), b"<ul>", unit.as_bytes(), GB / 5);
        println!("| `{arguments}` | {peak:.0} |");
    }
}

/// A record with every part buffers each of them up to the size limit.
fn record() {
    const EVERY_PART: &str = "--main --markdown --favor recall --article --each p --list a=a";
    let shapes = [
        ("Real pages", corpus::web().concat()),
        ("Paragraphs with links", "<p>Some <a href=x>words</a>.".repeat(4096).into()),
        ("Headings and bylines", "<h1>x</h1><p class=author>By Ann Example".repeat(4096).into()),
    ];
    let flags = ["--list a=a", "--each p --list a=a", "--markdown --no-urls", EVERY_PART];
    println!("| 200 MB through `page`, MB resident | `{}` |", flags.join("` | `"));
    println!("|---|--:|--:|--:|--:|");
    for (name, unit) in shapes {
        let peak = |flags| peak_memory_mb(&format!("page {flags}"), b"", &unit, GB / 5);
        println!("| {name} | {} |", flags.map(|flags| format!("{:.0}", peak(flags))).join(" | "));
    }
}

/// Real pages follow each hard case, so that the command has finished the hard case by the time its
/// memory is measured.
fn archives() {
    let records: Vec<_> = corpus::web().iter().map(|page| response("a", &http("", page))).collect();
    let gzipped: Vec<u8> =
        records.iter().flat_map(|record| Compressor::Gzip.compress(record)).collect();
    let page = |headers: &str, body: &[u8]| {
        Compressor::Gzip.compress(&response("a", &http(headers, body)))
    };
    let bomb = |name, compressor: Compressor| {
        page(&format!("Content-Encoding: {name}\r\n"), &compressor.compress(&vec![b'a'; 2 * GB]))
            .repeat(8)
    };
    let largest = corpus::web().concat().into_iter().cycle().take(32 << 20).collect::<Vec<_>>();
    println!("| Archive | One thread, MB resident | Two threads |\n|---|--:|--:|");
    for (name, prefix, unit, total) in [
        ("5 GB, gzipped", Vec::new(), &gzipped, 5 * GB),
        ("5 GB, plain", Vec::new(), &records.concat(), 5 * GB),
        (
            "Eight gzipped bodies that expand to 2 GB each",
            bomb("gzip", Compressor::Gzip),
            &gzipped,
            GB / 10,
        ),
        ("The same with Brotli", bomb("br", Compressor::Brotli), &gzipped, GB / 10),
        ("The same with Zstandard", bomb("zstd", Compressor::Zstd), &gzipped, GB / 10),
        ("A member that expands to 2 GB", page("", &vec![b'a'; 2 * GB]), &gzipped, GB / 10),
        ("Eight pages of 32 MiB", page("", &largest).repeat(8), &gzipped, GB / 10),
    ] {
        let [one, two] = [1, 2].map(|threads| {
            peak_memory_mb(&format!("warc --threads {threads}"), &prefix, unit, total)
        });
        println!("| {name} | {one:.0} | {two:.0} |");
    }

    let folder = tempfile::tempdir().expect("a folder");
    println!("\n| A gzipped file, on two threads | 100 MB, MB resident | 1 GB |\n|---|--:|--:|");
    let files = [GB / 10, GB].map(|size| {
        let file = folder.path().join(format!("{size}.warc.gz"));
        fs::write(&file, gzipped.repeat(size.div_ceil(gzipped.len()))).expect("a writable folder");
        file
    });
    for flags in ["--main --markdown --article", "--headers --html", "--html --output corpus"] {
        let flags_in_folder =
            flags.replace("corpus", &format!("{:?}", folder.path().join("corpus")));
        let [small, large] = files.each_ref().map(|file| {
            peak_memory_mb(&format!("warc --threads 2 {flags_in_folder} {file:?}"), b"", b" ", 0)
        });
        println!("| `{flags}` | {small:.0} | {large:.0} |");
    }
}

fn main() {
    match filters().first().map(String::as_str) {
        Some("archives") => archives(),
        Some("main") => main_content(),
        Some("markdown") => markdown(),
        Some("article") => article(),
        Some("select") => select(),
        Some("record") => record(),
        _ => all_but_archives(),
    }
}

fn all_but_archives() {
    let (pages, script) = (corpus::web().concat(), "if (a < b) c('</div>');\r\n".repeat(4096));
    println!(
        "| Command | 2 GB of pages, MB resident | One 2 GB script, MB resident |\n|---|--:|--:|"
    );
    for arguments in ["tokens", "text", "text --main", "markdown", "links", "transcode --to utf-16"]
    {
        let peaks = [
            peak_memory_mb(arguments, b"", &pages, 2 * GB),
            peak_memory_mb(arguments, b"<script>", script.as_bytes(), 2 * GB),
        ];
        println!("| `{arguments}` | {:.1} | {:.1} |", peaks[0], peaks[1]);
    }
    for table in [main_content, markdown, article, select, record] {
        println!();
        table();
    }
    println!();
    for arguments in ["tokens", "tokens --chunk-size 1460", "tokens --chunk-size 50000000"] {
        check_huge_tag_error(arguments);
    }
    check_offsets_past_4_gib();
}
