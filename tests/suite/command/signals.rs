//! What `page` and `warc` do on SIGINT and SIGTERM.

use std::{
    io::{BufRead, BufReader, Read, Write},
    os::unix::process::ExitStatusExt,
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use serde_json::Value;

use super::spawn;
use crate::support::archive::{http, response};

pub const SIGINT: i32 = 2;
pub const SIGKILL: i32 = 9;
pub const SIGTERM: i32 = 15;

pub fn send(signal: i32, child: &Child) {
    let status =
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status();
    assert!(status.unwrap().success());
}

/// Starts the command on `input`, and returns once it is blocked in the middle of its first line.
/// That line must be larger than a pipe's buffer. Its first byte is consumed.
fn blocked_in_a_line(arguments: &str, input: Vec<u8>) -> Child {
    let mut child = spawn(arguments, Stdio::piped());
    let mut stdin = child.stdin.take().unwrap();
    thread::spawn(move || stdin.write_all(&input));
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

fn long_page() -> Vec<u8> {
    b"tea ".repeat(500_000)
}

#[test]
fn a_signal_waits_for_the_end_of_the_line() {
    let archive = response("a", &http("", &long_page())).repeat(3);
    for (arguments, input, counts) in [
        ("warc --threads 1", archive.clone(), "tagsift: 1 page\n"),
        ("warc --threads 2", archive, "tagsift: 1 page\n"),
        ("page - README.md", long_page(), ""),
    ] {
        for signal in [SIGINT, SIGTERM] {
            let child = blocked_in_a_line(arguments, input.clone());
            send(signal, &child);
            let output = child.wait_with_output().unwrap();
            assert_eq!(output.status.signal(), Some(signal), "{arguments}");
            assert_eq!(String::from_utf8_lossy(&output.stderr), counts);
            let line = [b"{", output.stdout.strip_suffix(b"\n").unwrap()].concat();
            assert!(serde_json::from_slice::<Value>(&line).is_ok(), "{arguments}");
        }
    }
}

#[test]
fn a_signal_ends_a_wait_for_input() {
    for (arguments, input, counts) in [
        ("warc", response("a", &http("", b"Tea")), "tagsift: 1 page\n"),
        ("page README.md -", Vec::new(), ""),
    ] {
        let mut child = spawn(arguments, Stdio::piped());
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(&input).unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        send(SIGINT, &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(SIGINT), "{arguments}");
        assert_eq!(String::from_utf8_lossy(&output.stderr), counts);
    }
}

#[test]
fn a_later_signal_ends_a_command_whose_output_is_not_read() {
    let mut child = blocked_in_a_line("warc", response("a", &http("", &long_page())));
    for _ in 0..600 {
        send(SIGTERM, &child);
        thread::sleep(Duration::from_millis(100));
        if child.try_wait().unwrap().is_some() {
            break;
        }
    }
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
}
