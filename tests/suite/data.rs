//! Loads the external data that the ignored tests need.

use std::{env, fs, path::PathBuf};

/// Returns the name and content of each file in `TAGSIFT_DATA/folder` whose name ends in `suffix`.
pub fn files(folder: &str, suffix: &str) -> Vec<(String, Vec<u8>)> {
    let folder = path(folder);
    let entries =
        fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<_> = entries
        .map(|entry| entry.unwrap())
        .map(|entry| (entry.file_name().into_string().unwrap(), entry.path()))
        .filter(|(name, _)| name.ends_with(suffix))
        .map(|(name, path)| (name, fs::read(path).unwrap()))
        .collect();
    assert!(!files.is_empty(), "{} has no {suffix} file", folder.display());
    files.sort();
    files
}

/// Returns the input of each html5lib tree-construction test that is not a fragment, and whether
/// scripting is on for that test.
pub fn tree_construction_inputs() -> Vec<(String, bool)> {
    let mut inputs = Vec::new();
    for (_, file) in files("html5lib-tests/tree-construction", ".dat") {
        let file = format!("\n{}", String::from_utf8(file).unwrap());
        let tests = file.split("\n#data\n").skip(1);
        inputs.extend(tests.filter(|test| !test.contains("\n#document-fragment\n")).map(|test| {
            let input = test.split_once("\n#errors").map_or("", |parts| parts.0);
            (input.to_owned(), !test.contains("\n#script-off\n"))
        }));
    }
    inputs
}

/// The names of the folders in `folder`.
pub fn folders(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(path(folder)).unwrap().map(|entry| entry.unwrap());
    entries.map(|entry| entry.file_name().into_string().unwrap()).collect()
}

fn path(folder: &str) -> PathBuf {
    PathBuf::from(
        env::var_os("TAGSIFT_DATA").expect("TAGSIFT_DATA must name the folder of test data"),
    )
    .join(folder)
}
