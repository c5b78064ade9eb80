//! Shows that the command's memory does not grow with its input. It needs Linux, for `/proc`.
//!
//! With `archives` after `--`, it measures `tagsift warc`.

#[allow(dead_code, reason = "only the writers are used")]
#[path = "../tests/support/archive.rs"]
mod archive;
mod support;

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Command, Stdio},
    thread,
};

use archive::{Packing, http, response};
use support::{corpus, filters, time};

const GB: usize = 1_000_000_000;

/// Starts the command with 128 MiB of address space. But each thread reserves much of that and never
/// uses it, so `warc` has no such limit.
fn start(arguments: &str, stdout: Stdio) -> Child {
    let limit = if arguments.starts_with("warc") { "" } else { "ulimit -v 131072 &&" };
    Command::new("sh")
        .args(["-c", &format!("{limit} exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_tagsift")])
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .expect("a shell")
}

/// Pipes `open`, then `unit` until there are `total` bytes, through the command. Gives its peak
/// resident memory in MB.
fn peak(arguments: &str, open: &[u8], unit: &[u8], total: usize) -> f64 {
    let mut child = start(arguments, Stdio::null());
    let mut stdin = child.stdin.take().expect("a pipe");
    let mut stderr = child.stderr.take().expect("a pipe");
    thread::spawn(move || std::io::copy(&mut stderr, &mut std::io::sink()));
    stdin.write_all(open).expect("a running command");
    for _ in 0..total.div_ceil(unit.len()) {
        stdin.write_all(unit).expect("a running command");
    }
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).expect("Linux");
    drop(stdin);
    assert!(child.wait().expect("a status").success(), "{arguments}");
    let kib = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
    });
    kib.expect("a peak") * 1024.0 / 1e6
}

fn refuses_a_huge_tag(arguments: &str) {
    let tag = format!("<p><a href=\"{}\">", "x".repeat(40 << 20));
    let mut child = start(arguments, Stdio::null());
    let mut message = String::new();
    let taken = time(|| {
        // The command ends before it has read it all.
        let _ = child.stdin.take().expect("a pipe").write_all(tag.as_bytes());
        child.stderr.take().expect("a pipe").read_to_string(&mut message)
    });
    assert!(
        child.wait().expect("a status").code() == Some(1)
            && message.contains("offset 3 passes the size limit"),
        "{message}"
    );
    println!("A 40 MiB tag, `{arguments}`: the limit error after {taken:.0?}.");
}

fn counts_past_4_gib() {
    const BLOCKS: u64 = 4200;
    let mut child = start("tokens", Stdio::piped());
    let mut stdin = child.stdin.take().expect("a pipe");
    thread::spawn(move || {
        // End tags with a long tail make little output.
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

/// Real pages follow each hard case, so that the command is through with that when it is measured.
fn archives() {
    let records: Vec<_> = corpus::web().iter().map(|page| response("a", &http("", page))).collect();
    let zipped: Vec<u8> = records.iter().flat_map(|record| Packing::Gzip.pack(record)).collect();
    let page =
        |headers: &str, body: &[u8]| Packing::Gzip.pack(&response("a", &http(headers, body)));
    let bomb = |name, packing: Packing| {
        page(&format!("Content-Encoding: {name}\r\n"), &packing.pack(&vec![b'a'; 2 * GB])).repeat(8)
    };
    let largest = corpus::web().concat().into_iter().cycle().take(32 << 20).collect::<Vec<_>>();
    println!("| Archive | One thread, MB resident | Two threads |\n|---|--:|--:|");
    for (name, open, unit, total) in [
        ("5 GB, gzipped", Vec::new(), &zipped, 5 * GB),
        ("5 GB, plain", Vec::new(), &records.concat(), 5 * GB),
        (
            "Eight gzipped bodies that expand to 2 GB each",
            bomb("gzip", Packing::Gzip),
            &zipped,
            GB / 10,
        ),
        ("The same with Brotli", bomb("br", Packing::Brotli), &zipped, GB / 10),
        ("The same with Zstandard", bomb("zstd", Packing::Zstd), &zipped, GB / 10),
        ("A member that expands to 2 GB", page("", &vec![b'a'; 2 * GB]), &zipped, GB / 10),
        ("Eight pages of 32 MiB", page("", &largest).repeat(8), &zipped, GB / 10),
    ] {
        let [one, two] = [1, 2].map(|it| peak(&format!("warc --threads {it}"), &open, unit, total));
        println!("| {name} | {one:.0} | {two:.0} |");
    }
}

fn main() {
    if filters() == ["archives"] {
        return archives();
    }
    let (pages, script) = (corpus::web().concat(), "if (a < b) c('</div>');\r\n".repeat(4096));
    println!(
        "| Command | 2 GB of pages, MB resident | One 2 GB script, MB resident |\n|---|--:|--:|"
    );
    for arguments in ["tokens", "text", "links", "transcode --to utf-16"] {
        let peaks = [
            peak(arguments, b"", &pages, 2 * GB),
            peak(arguments, b"<script>", script.as_bytes(), 2 * GB),
        ];
        println!("| `{arguments}` | {:.1} | {:.1} |", peaks[0], peaks[1]);
    }
    println!();
    for arguments in ["tokens", "tokens --chunk-size 1460", "tokens --chunk-size 50000000"] {
        refuses_a_huge_tag(arguments);
    }
    counts_past_4_gib();
}
