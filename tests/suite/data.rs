//! Finds the outside data that the ignored tests need.

use std::{env, fs, path::PathBuf};

/// The name and bytes of each file in `folder` under `TAGSIFT_DATA` whose name ends in `ending`.
pub fn files(folder: &str, ending: &str) -> Vec<(String, Vec<u8>)> {
    let root = env::var_os("TAGSIFT_DATA").expect("TAGSIFT_DATA must name the folder of test data");
    let folder = PathBuf::from(root).join(folder);
    let entries =
        fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<_> = entries
        .map(|entry| entry.unwrap())
        .map(|entry| (entry.file_name().into_string().unwrap(), entry.path()))
        .filter(|(name, _)| name.ends_with(ending))
        .map(|(name, path)| (name, fs::read(path).unwrap()))
        .collect();
    assert!(!files.is_empty(), "{} has no {ending} file", folder.display());
    files.sort();
    files
}
