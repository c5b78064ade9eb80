//! The top-level modules import only in the direction that docs/architecture.md describes.

use std::{
    fs,
    path::{Path, PathBuf},
};

/// Each module may import only from the ones before it.
const MODULES: [&str; 15] = [
    "util",
    "html",
    "tokenizer",
    "elements",
    "select",
    "main_content",
    "text",
    "links",
    "article_record",
    "article",
    "document",
    "markdown",
    "page",
    "transcode",
    "warc",
];

fn source_dir() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(dir: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path())
}

fn rust_files(dir: &Path) -> Vec<PathBuf> {
    if !dir.exists() {
        return vec![dir.with_extension("rs")];
    }
    entries(dir)
        .flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .collect()
}

/// Returns the first segment of each `crate::` path in `source`, outside comments and unit tests.
fn crate_imports(source: &str) -> Vec<String> {
    let lines = source.lines().take_while(|line| *line != "mod tests {");
    let code: String =
        lines.map(str::trim).filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join(" ");
    let first_segment = |path: &str| {
        path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut imports: Vec<String> = Vec::new();
    for path in code.split("crate::").skip(1) {
        imports.push(first_segment(path));
        let mut depth = 0;
        for (index, character) in path.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (..=0, _) => break,
                (1, '{' | ',') => imports.push(first_segment(&path[index + 1..])),
                _ => {}
            }
        }
    }
    imports.retain(|import| !import.is_empty());
    imports
}

#[test]
fn imports_are_found_in_groups_and_in_inline_paths() {
    let source = "//! crate::a\nuse crate::{\n    b::{c, d},\n    e::F,\n};\nconst G: u8 = crate::h::I;\n\
                  mod tests {\n    use crate::j;\n}";
    assert_eq!(crate_imports(source), ["b", "e", "h"]);
}

#[test]
fn every_top_level_module_has_a_position_in_the_order() {
    for path in entries(&source_dir()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let is_exempt = name.starts_with('.') || ["bin", "internals", "lib"].contains(&name);
        assert!(is_exempt || MODULES.contains(&name), "add {name} to MODULES");
    }
}

#[test]
fn modules_import_only_from_earlier_ones() {
    for (index, module) in MODULES.iter().enumerate() {
        for file in rust_files(&source_dir().join(module)) {
            for import in crate_imports(&fs::read_to_string(&file).unwrap()) {
                assert!(MODULES[..=index].contains(&&*import), "{file:?} imports crate::{import}");
            }
        }
    }
}
