//! Shows that the command's memory does not grow with its input. It needs Linux, for `/proc`.

mod support;

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Command, Stdio},
    thread,
};

use support::{corpus, time};

const GB: usize = 1_000_000_000;

/// Starts the command with 128 MiB of address space.
fn start(arguments: &str, stdout: Stdio) -> Child {
    Command::new("sh")
        .args([
            "-c",
            &format!("ulimit -v 131072 && exec \"$0\" {arguments}"),
            env!("CARGO_BIN_EXE_tagsift"),
        ])
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .expect("a shell")
}

/// Pipes `open`, then `unit` until there are `total` bytes, through the command. Gives its peak
/// resident memory in MB.
fn peak(arguments: &str, open: &str, unit: &[u8], total: usize) -> f64 {
    let mut child = start(arguments, Stdio::null());
    let mut stdin = child.stdin.take().expect("a pipe");
    let mut stderr = child.stderr.take().expect("a pipe");
    thread::spawn(move || std::io::copy(&mut stderr, &mut std::io::sink()));
    stdin.write_all(open.as_bytes()).expect("a running command");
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

fn main() {
    let (pages, script) = (corpus::web().concat(), "if (a < b) c('</div>');\r\n".repeat(4096));
    println!(
        "| Command | 2 GB of pages, MB resident | One 2 GB script, MB resident |\n|---|--:|--:|"
    );
    for arguments in ["tokens", "text", "links", "transcode --to utf-16"] {
        let peaks = [
            peak(arguments, "", &pages, 2 * GB),
            peak(arguments, "<script>", script.as_bytes(), 2 * GB),
        ];
        println!("| `{arguments}` | {:.1} | {:.1} |", peaks[0], peaks[1]);
    }
    println!();
    for arguments in ["tokens", "tokens --chunk-size 1460", "tokens --chunk-size 50000000"] {
        refuses_a_huge_tag(arguments);
    }
    counts_past_4_gib();
}
