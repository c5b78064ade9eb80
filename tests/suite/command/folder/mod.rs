//! `warc --output`, which writes a folder that a later run can resume.

mod faults;
mod layout;

use std::{
    collections::BTreeMap,
    fs::{self, File},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use tempfile::TempDir;

use super::finish;
use crate::support::archive::{Compressor, http, response};

/// The command line that most tests run, without the value of its `--output`.
const RUN: &str = "warc a.warc.gz b.warc.gz c.warc.gz --output";

/// A working directory with three archives, of which `b.warc.gz` is the largest.
struct Workspace(TempDir);

impl Workspace {
    fn new() -> Self {
        let workspace = Self(TempDir::new().unwrap());
        for (name, pages) in [("a", 2), ("b", 200), ("c", 3)] {
            fs::write(workspace.path(&format!("{name}.warc.gz")), archive(name, pages)).unwrap();
        }
        workspace
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn spawn(&self, arguments: &str) -> Child {
        self.spawn_in_shell("", arguments)
    }

    /// Starts the command from a shell, after the shell has run `setup`.
    fn spawn_in_shell(&self, setup: &str, arguments: &str) -> Child {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{setup}\nexec \"$0\" {arguments}")]);
        command.arg(env!("CARGO_BIN_EXE_tagsift")).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, arguments: &str) -> (i32, String, String) {
        finish(self.spawn(arguments), b"")
    }

    /// Runs a command that must succeed and print nothing to standard output. Returns its messages.
    fn store(&self, arguments: &str) -> String {
        let (status, stdout, stderr) = self.run(arguments);
        assert_eq!((status, &*stdout), (0, ""), "{arguments}: {stderr}");
        stderr
    }

    /// Returns the content of every file below `folder`, by its relative path.
    fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let (root, mut files) = (self.path(folder), BTreeMap::new());
        let mut pending = list(&root);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(list(&path));
            } else {
                let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
                files.insert(name.into(), fs::read(&path).unwrap());
            }
        }
        files
    }

    /// Returns the paths of the finished files in `folder`, in order.
    fn outputs(&self, folder: &str) -> Vec<PathBuf> {
        let mut paths = list(&self.path(folder));
        paths.retain(|path| path.to_str().unwrap().ends_with(".jsonl.zst"));
        paths
    }

    /// Returns the inode of each finished file, which changes if the file is written again.
    fn inodes(&self, folder: &str) -> Vec<u64> {
        self.outputs(folder).iter().map(|path| fs::metadata(path).unwrap().ino()).collect()
    }

    fn temporary_files(&self, folder: &str) -> Vec<PathBuf> {
        list(&self.path(folder).join("_tagsift/tmp"))
    }

    /// Returns the decompressed content of the finished files in `folder`.
    fn lines(&self, folder: &str) -> String {
        let decompress = |path| zstd::decode_all(File::open(path).unwrap()).unwrap();
        String::from_utf8(self.outputs(folder).into_iter().flat_map(decompress).collect()).unwrap()
    }

    /// Asserts that `folder` has exactly the files that an uninterrupted [`RUN`] writes.
    fn assert_complete(&self, folder: &str) {
        self.store(&format!("{RUN} uninterrupted"));
        let (actual, expected) = (self.files(folder), self.files("uninterrupted"));
        assert!(actual == expected, "{:?} differ from {:?}", actual.keys(), expected.keys());
    }
}

/// Returns the sorted entries of `folder`, which need not exist.
fn list(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// An archive of `pages` pages, each with about 20 KB of text that compresses poorly.
fn archive(name: &str, pages: u64) -> Vec<u8> {
    let member = |page: u64| {
        let word = |index: u64| {
            format!("{:x} ", (page * 1200 + index).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        };
        let text: String = (0..1200).map(word).collect();
        Compressor::StoredGzip
            .compress(&response(&format!("{name}{page}"), &http("", text.as_bytes())))
    };
    (0..pages).flat_map(member).collect()
}

/// Polls `condition` until it holds. Fails after a minute.
fn wait_until(mut condition: impl FnMut() -> bool) {
    for _ in 0..12_000 {
        if condition() {
            return;
        }
        thread::sleep(Duration::from_millis(5));
    }
    panic!("the condition never held");
}
