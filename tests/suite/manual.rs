//! The README and the manual: their shell sessions print what they show, and their links resolve.
//!
//! The Rust examples are doctests, and `python/tests/test_manual.py` runs the Python ones.

use std::{
    fs,
    path::{Path, PathBuf},
};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What the tests read from one Markdown file.
#[derive(Default)]
struct Document {
    /// The content of all `console` blocks.
    session: String,
    links: Vec<String>,
    /// The anchor that GitHub gives each heading.
    anchors: Vec<String>,
}

fn parse(path: &Path) -> Document {
    let (source, mut document) = (fs::read_to_string(path).unwrap(), Document::default());
    let (mut text, mut is_console) = (String::new(), false);
    for event in Parser::new_ext(&source, Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                document.links.push(dest_url.into_string());
            }
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::Start(Tag::CodeBlock(kind)) => {
                is_console = kind == CodeBlockKind::Fenced("console".into());
                text.clear();
            }
            Event::Text(piece) | Event::Code(piece) => text.push_str(&piece),
            Event::End(TagEnd::Heading(_)) => {
                text.retain(|it| it.is_alphanumeric() || " -_".contains(it));
                document.anchors.push(text.to_lowercase().replace(' ', "-"));
            }
            Event::End(TagEnd::CodeBlock) if is_console => document.session.push_str(&text),
            _ => {}
        }
    }
    document
}

fn pages() -> Vec<PathBuf> {
    let manual = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let manual = manual.map(|entry| entry.unwrap().path());
    let others = ["README.md", "CONTRIBUTING.md", "python/README.md"];
    manual
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(others.map(|name| Path::new(ROOT).join(name)))
        .collect()
}

#[test]
fn every_relative_link_resolves() {
    let mut broken = Vec::new();
    for page in pages() {
        for link in parse(&page).links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || parse(&target).anchors.iter().any(|it| it == anchor);
            if !target.exists() || !anchor.is_empty() && !has_anchor() {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[cfg(unix)]
mod sessions {
    use std::{env, os::unix::fs::symlink, process::Command};

    use super::*;

    /// Splits a session into commands and their output. A command starts after `$ `, and continues
    /// after a line that ends with `\` or `|`.
    fn commands(session: &str) -> Vec<(String, String)> {
        let mut commands: Vec<(String, String)> = Vec::new();
        for line in session.split_inclusive('\n') {
            if let Some(command) = line.strip_prefix("$ ") {
                commands.push((command.into(), String::new()));
                continue;
            }
            let (command, output) = commands.last_mut().expect("a command before its output");
            let is_continued = command.ends_with("\\\n") || command.ends_with("|\n");
            if is_continued { command } else { output }.push_str(line);
        }
        commands
    }

    /// Whether `output` is `shown`, in which `…` stands for any text.
    fn matches(shown: &str, output: &str) -> bool {
        let Some((start, rest)) = shown.split_once('…') else { return shown == output };
        let (middle, end) = rest.rsplit_once('…').unwrap_or(("", rest));
        let between = output.strip_prefix(start).and_then(|it| it.strip_suffix(end));
        middle.split('…').fold(between, |text, part| Some(text?.split_once(part)?.1)).is_some()
    }

    #[test]
    fn an_ellipsis_stands_for_any_text() {
        for (shown, expected) in [
            ("abcd", true),
            ("abc", false),
            ("a…d", true),
            ("…b…c…", true),
            ("…c…b…", false),
            ("abc…cd", false),
        ] {
            assert_eq!(matches(shown, "abcd"), expected, "{shown}");
        }
    }

    /// Each page's commands run in order, in a new folder that holds only `examples`.
    #[test]
    fn every_command_prints_what_is_shown() {
        let program = Path::new(env!("CARGO_BIN_EXE_tagsift"));
        let path = format!("{}:{}", program.parent().unwrap().display(), env::var("PATH").unwrap());
        let mut count = 0;
        for page in pages() {
            let folder = tempfile::tempdir().unwrap();
            symlink(Path::new(ROOT).join("examples"), folder.path().join("examples")).unwrap();
            for (command, shown) in commands(&parse(&page).session) {
                let mut shell = Command::new("sh");
                shell.args(["-c", &format!("exec 2>&1\n{command}")]);
                // The order in which `ls` lists files depends on the locale.
                shell.env("LC_ALL", "C");
                let output = shell.env("PATH", &path).current_dir(&folder).output().unwrap();
                let output = String::from_utf8_lossy(&output.stdout);
                assert!(
                    matches(shown.trim_end_matches('\n'), output.trim_end_matches('\n')),
                    "{page:?}: $ {command}shows\n{shown}but prints\n{output}"
                );
                count += 1;
            }
        }
        assert!(count > 0);
    }
}
