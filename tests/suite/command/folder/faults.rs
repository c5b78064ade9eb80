//! Runs that are killed, fail or overlap, and the runs that complete their folders.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, Write},
    os::unix::process::ExitStatusExt,
    process::{Child, Command},
    thread,
    time::Duration,
};

use super::{RUN, Workspace, wait_until};
use crate::command::{
    finish,
    signals::{SIGINT, SIGKILL, SIGTERM, send},
};

impl Workspace {
    /// Starts a [`RUN`] that stalls after it has been given this `percent` of the archive `name`.
    /// Meanwhile the archive is replaced by a named pipe, whose open end is returned too.
    fn stall(&self, folder: &str, name: &str, percent: usize) -> (Child, File) {
        let (path, aside) = (self.path(name), self.path("aside"));
        fs::rename(&path, &aside).unwrap();
        assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
        let child = self.spawn(&format!("{RUN} {folder}"));
        let (mut pipe, bytes) = (File::create(&path).unwrap(), fs::read(&aside).unwrap());
        pipe.write_all(&bytes[..bytes.len() * percent / 100]).unwrap();
        fs::rename(&aside, &path).unwrap();
        (child, pipe)
    }
}

#[test]
fn a_run_that_is_stopped_inside_an_archive_is_completed_by_the_next() {
    let workspace = Workspace::new();
    for (finished, name, percent) in
        [(0, "a.warc.gz", 0), (1, "b.warc.gz", 1), (1, "b.warc.gz", 90), (2, "c.warc.gz", 100)]
    {
        for signal in [SIGKILL, SIGINT, SIGTERM] {
            let folder = format!("{name}-{percent}-{signal}");
            let (child, _pipe) = workspace.stall(&folder, name, percent);
            if percent == 90 {
                wait_until(|| workspace.temporary_files(&folder)[0].metadata().unwrap().len() > 0);
            }
            send(signal, &child);
            let output = child.wait_with_output().unwrap();
            assert_eq!(output.status.signal(), Some(signal));
            let stderr = String::from_utf8_lossy(&output.stderr);
            let summary = format!("{finished} of 3 archives are finished");
            assert_eq!(stderr.contains(&summary), signal != SIGKILL, "{stderr}");
            assert_eq!(workspace.temporary_files(&folder).len(), usize::from(signal == SIGKILL));

            let inodes = workspace.inodes(&folder);
            assert_eq!(inodes.len(), finished);
            assert!(workspace.store(&format!("{RUN} {folder}")).ends_with("205 pages\n"));
            assert_eq!(workspace.inodes(&folder)[..finished], inodes);
            workspace.assert_complete(&folder);
        }
    }
}

#[test]
fn a_run_that_is_killed_at_any_moment_leaves_only_complete_files() {
    let workspace = Workspace::new();
    workspace.store(&format!("{RUN} uninterrupted"));
    let expected = workspace.files("uninterrupted");
    for delay in (0..20).map(|step| Duration::from_micros(300 * step * step)) {
        let folder = delay.as_micros().to_string();
        let mut child = workspace.spawn(&format!("{RUN} {folder}"));
        thread::sleep(delay);
        child.kill().unwrap();
        child.wait().unwrap();
        for (name, content) in workspace.files(&folder) {
            assert!(name.ends_with(".tmp") || content == expected[&name], "{name} after {delay:?}");
        }
        workspace.store(&format!("{RUN} {folder}"));
        workspace.assert_complete(&folder);
    }
}

#[test]
fn a_failed_write_ends_the_run_and_names_its_cause() {
    let workspace = Workspace::new();
    // The limit on a file's size stands in for a full disk. It is in blocks of 512 or 1,024 bytes.
    for (blocks, file, finished) in [(0, "options.json", 0), (1, "a-", 0), (200, "b-", 1)] {
        let child = workspace.spawn_in_shell(&format!("ulimit -f {blocks}"), &format!("{RUN} out"));
        let (status, _, stderr) = finish(child, b"");
        let error = stderr.lines().last().unwrap();
        assert!(error.starts_with("tagsift: cannot write \"out/"), "{stderr}");
        assert!(
            status == 1 && error.contains(file) && error.contains("File too large"),
            "{stderr}"
        );
        assert_eq!(workspace.outputs("out").len(), finished);
        assert!(workspace.temporary_files("out").is_empty());
    }
    workspace.store(&format!("{RUN} out"));
    workspace.assert_complete("out");

    let (status, _, stderr) = workspace.run(&format!("{RUN} a.warc.gz"));
    assert!(status == 1 && stderr.contains("cannot create the folder \"a.warc.gz\""), "{stderr}");
}

#[test]
fn an_archive_that_cannot_be_read_to_its_end_has_no_file() {
    let workspace = Workspace::new();
    let (path, aside) = (workspace.path("b.warc.gz"), workspace.path("aside"));
    let bytes = fs::read(&path).unwrap();
    fs::rename(&path, &aside).unwrap();
    let assert_fails = |cause: &str| {
        let (status, _, stderr) = workspace.run(&format!("{RUN} out"));
        assert!(
            status == 1 && stderr.contains("\"b.warc.gz\"") && stderr.contains(cause),
            "{stderr}"
        );
        assert!(
            stderr.contains("tagsift: 5 pages\ntagsift: 2 of 3 archives are finished"),
            "{stderr}"
        );
        assert_eq!(workspace.outputs("out").len(), 2);
        assert!(workspace.temporary_files("out").is_empty());
    };
    assert_fails("No such file");
    fs::create_dir(&path).unwrap();
    assert_fails("Is a directory");
    fs::remove_dir(&path).unwrap();
    for (content, cause) in [(&bytes[..bytes.len() - 100], "cut off"), (b"<html>", "not a WARC")] {
        fs::write(&path, content).unwrap();
        assert_fails(cause);
    }
    fs::rename(&aside, &path).unwrap();
    workspace.store(&format!("{RUN} out"));
    workspace.assert_complete("out");
}

#[test]
fn a_pipe_is_finished_only_if_it_had_records() {
    let workspace = Workspace::new();
    for (percent, expected_status, finished) in [(0, 1, 2), (100, 0, 3)] {
        let (child, pipe) = workspace.stall("out", "b.warc.gz", percent);
        drop(pipe);
        let (status, _, stderr) = finish(child, b"");
        assert_eq!(stderr.contains("the pipe was closed"), percent == 0, "{stderr}");
        assert_eq!((status, workspace.outputs("out").len()), (expected_status, finished));
    }
}

#[test]
fn a_second_run_leaves_a_busy_archive_until_the_first_run_dies() {
    let workspace = Workspace::new();
    let (mut first, _pipe) = workspace.stall("out", "b.warc.gz", 50);
    let in_use = workspace.temporary_files("out");
    let mut second = workspace.spawn(&format!("{RUN} out"));
    let mut messages = BufReader::new(second.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(messages.any(|line| line.ends_with("another run, which is reading \"b.warc.gz\"")));
    assert_eq!((workspace.outputs("out").len(), workspace.temporary_files("out")), (2, in_use));

    first.kill().unwrap();
    first.wait().unwrap();
    assert_eq!(messages.last().unwrap(), "tagsift: 205 pages");
    assert!(second.wait().unwrap().success());
    workspace.assert_complete("out");
}

#[test]
fn runs_that_start_together_write_each_archive_once() {
    let workspace = Workspace::new();
    // Each run that reads this archive reports its damage.
    let mut damaged = File::options().append(true).open(workspace.path("b.warc.gz")).unwrap();
    damaged.write_all(b"junk at the end").unwrap();
    let children = [(); 4].map(|()| workspace.spawn(&format!("{RUN} out")));
    let results = children.map(|child| finish(child, b""));
    assert!(results.iter().all(|it| it.0 == 0 && it.2.contains("205 pages")), "{results:?}");
    assert_eq!(results.iter().filter(|it| it.2.contains("(damaged)")).count(), 1, "{results:?}");
    workspace.assert_complete("out");
}
