//! The files of an output folder, and which of them a later run keeps.

use std::{
    fs::{self, File},
    os::unix::fs::{PermissionsExt, symlink},
    time::{Duration, UNIX_EPOCH},
};

use serde_json::{Value, json};

use super::{RUN, Workspace, archive, list};
use crate::{command::finish, support::archive::warc_record};

#[test]
fn the_files_have_what_standard_output_would_have_on_any_number_of_threads() {
    let workspace = Workspace::new();
    let (_, printed, counts) = workspace.run("warc a.warc.gz b.warc.gz c.warc.gz");
    for threads in [1, 2, 5] {
        let folder = format!("new/{threads}");
        assert_eq!(workspace.store(&format!("{RUN} {folder} --threads {threads}")), counts);
        assert!(workspace.lines(&folder) == printed);
        workspace.assert_complete(&folder);
    }
}

#[test]
fn the_layout_is_the_documented_one() {
    let workspace = Workspace::new();
    let records =
        [warc_record("request", "a", "", b""), warc_record("resource", "a", "", b"%PDF-")];
    let records = [&records[..], &[warc_record("resource", "a", "", b"<p>Tea")]].concat().concat();
    let input = workspace.path("d.warc");
    fs::write(&input, &records).unwrap();
    let modified = UNIX_EPOCH + Duration::from_secs(1_700_000_000);
    File::options().write(true).open(&input).unwrap().set_modified(modified).unwrap();
    let arguments = "warc d.warc --output out --threads 1 --main --keys url,text";
    assert_eq!(finish(workspace.spawn_in_shell("umask 022", arguments), b"").0, 0);

    let [output] = &workspace.outputs("out")[..] else { panic!("one archive has one output") };
    let (metadata, files) = (fs::metadata(output).unwrap(), workspace.files("out"));
    let output = output.file_name().unwrap().to_str().unwrap();
    let counts = format!("_tagsift/counts/{}", output.replace(".jsonl.zst", ".json"));
    assert!(files.keys().eq([&counts, "_tagsift/lock", "_tagsift/options.json", output]));
    assert_eq!(metadata.permissions().mode() & 0o777, 0o644);
    let parsed = |name: &str| serde_json::from_slice::<Value>(&files[name]).unwrap();
    assert_eq!(
        parsed("_tagsift/options.json"),
        json!({"version": 1, "flags": {"keys": ["text", "url"], "main": []}})
    );
    assert_eq!(
        parsed(&counts),
        json!({
            "archive": fs::canonicalize(input).unwrap(),
            "size": records.len(),
            "modified": 1_700_000_000_000_000_000_u64,
            "output": output,
            "output_size": metadata.len(),
            "pages": 1,
            "skipped": {"not HTML": 1},
            "others": {"request": 1},
        })
    );
    let totals = "tagsift: 1 page; skipped: 1 not HTML; other records: 1 request\n";
    assert!(workspace.store(arguments).ends_with(totals));
}

#[test]
fn an_archive_without_pages_has_a_valid_empty_file() {
    let workspace = Workspace::new();
    fs::write(workspace.path("empty.warc"), "").unwrap();
    assert!(
        workspace.store("warc empty.warc --output out").contains("\"empty.warc\" has no pages")
    );
    assert_eq!((workspace.outputs("out").len(), &*workspace.lines("out")), (1, ""));
}

#[test]
fn archives_with_one_name_do_not_collide() {
    let workspace = Workspace::new();
    let inputs = ["x/a.warc.gz", "y/a.warc.gz", "y/a.warc"];
    for input in inputs.map(|input| workspace.path(input)) {
        fs::create_dir_all(input.parent().unwrap()).unwrap();
        fs::write(input, archive("a", 1)).unwrap();
    }
    for folder in ["x", "y"] {
        let child = workspace.spawn_in_shell(&format!("cd {folder}"), "warc a.* --output ../out");
        assert_eq!(finish(child, b"").0, 0);
    }
    assert_eq!(workspace.outputs("out").len(), inputs.len());
}

#[test]
fn a_finished_archive_is_skipped_however_its_path_is_spelt() {
    let workspace = Workspace::new();
    symlink(".", workspace.path("link")).unwrap();
    workspace.store("warc a.warc.gz ./a.warc.gz --output out");
    let inodes = workspace.inodes("out");
    let expected = "tagsift: skipping 1 of 1 archives as already finished\ntagsift: 2 pages\n";
    for path in ["a.warc.gz", "\"$PWD\"/a.warc.gz", "link/out/../a.warc.gz"] {
        assert_eq!(workspace.store(&format!("warc {path} --output out")), expected);
    }
    fs::remove_file(workspace.path("a.warc.gz")).unwrap();
    assert_eq!(workspace.store("warc a.warc.gz --output out"), expected);
    assert_eq!((inodes.len(), workspace.inodes("out")), (1, inodes));
}

#[test]
fn an_archive_stays_finished_after_its_folder_is_deleted() {
    let workspace = Workspace::new();
    symlink(".", workspace.path("link")).unwrap();
    fs::create_dir_all(workspace.path("crawl/1")).unwrap();
    fs::rename(workspace.path("a.warc.gz"), workspace.path("crawl/1/a.warc.gz")).unwrap();
    let arguments = "warc link/crawl/1/a.warc.gz --output out";
    workspace.store(arguments);
    fs::remove_dir_all(workspace.path("crawl")).unwrap();
    assert!(workspace.store(arguments).contains("skipping 1 of 1"));
}

#[test]
fn an_archive_is_read_again_if_it_or_its_files_have_changed() {
    let changes: [fn(&Workspace); 6] = [
        |it| fs::write(it.path("a.warc.gz"), archive("a", 5)).unwrap(),
        |it| {
            fs::write(it.path("a.warc.gz"), archive("z", 2)).unwrap();
            let file = File::options().write(true).open(it.path("a.warc.gz")).unwrap();
            file.set_modified(UNIX_EPOCH).unwrap();
        },
        |it| fs::remove_file(&it.outputs("out")[0]).unwrap(),
        |it| fs::write(&it.outputs("out")[0], "").unwrap(),
        // A run that is killed between its two renames leaves this state.
        |it| fs::remove_file(&list(&it.path("out/_tagsift/counts"))[0]).unwrap(),
        |it| fs::write(&list(&it.path("out/_tagsift/counts"))[0], "{").unwrap(),
    ];
    for change in changes {
        let workspace = Workspace::new();
        workspace.store(&format!("{RUN} out"));
        change(&workspace);
        assert!(workspace.store(&format!("{RUN} out")).contains("skipping 2 of 3"));
        workspace.assert_complete("out");
    }
}

#[test]
fn options_that_change_the_records_are_refused() {
    let workspace = Workspace::new();
    let first = "--main --skip nav --keys url,text";
    workspace.store(&format!("warc a.warc.gz --output out {first}"));
    let before = workspace.files("out");
    for flags in [
        "",
        "--main --skip nav",
        "--main --skip aside --keys url,text",
        &format!("{first} --markdown"),
        &format!("{first} --max-size 100"),
        &format!("{first} --encoding gbk"),
    ] {
        let (status, _, stderr) = workspace.run(&format!("{RUN} out {flags}"));
        let expected = r#"that run had --keys "text" --keys "url" --main --skip "nav", and this"#;
        assert!(status == 2 && stderr.contains(expected), "{flags}: {stderr}");
        assert!(workspace.files("out") == before);
    }
    workspace.store(&format!(
        "{RUN} out --keys text,url --skip=nav --main --threads 3 --chunk-size 999"
    ));
}

#[test]
fn a_folder_with_an_unknown_layout_is_refused() {
    let workspace = Workspace::new();
    workspace.store("warc a.warc.gz --output out");
    for (options, message) in [(r#"{"version":2}"#, "version 2"), ("", "options.json")] {
        fs::write(workspace.path("out/_tagsift/options.json"), options).unwrap();
        let (status, _, stderr) = workspace.run(&format!("{RUN} out"));
        assert!(status == 1 && stderr.contains(message), "{stderr}");
    }
    assert_eq!(workspace.outputs("out").len(), 1);
}

#[test]
fn a_usage_error_creates_no_folder() {
    let workspace = Workspace::new();
    for (arguments, message) in [
        ("", "standard input"),
        ("a.warc.gz -", "standard input"),
        ("/dev/fd/0", "/dev/fd"),
        ("a.warc.gz --field a=b:hover", "selector"),
    ] {
        let (status, _, stderr) = workspace.run(&format!("warc --output out {arguments}"));
        assert!(status == 2 && stderr.contains(message), "{stderr}");
        assert!(!workspace.path("out").exists());
    }
}
