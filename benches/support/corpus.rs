//! The benchmark input: the pages under `TAGSIFT_DATA`, or the project's samples if it is unset.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use encoding_rs::Encoding;

pub type Pages = Vec<Vec<u8>>;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/pages");

fn folder(name: &str) -> PathBuf {
    env::var_os("TAGSIFT_DATA").map_or_else(|| SAMPLES.into(), |data| Path::new(&data).join(name))
}

fn files(path: &Path) -> Pages {
    if path.is_file() {
        return vec![fs::read(path).expect("a readable page")];
    }
    let entries = fs::read_dir(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.expect("an entry").path()).collect();
    paths.sort();
    paths.iter().flat_map(|path| files(path)).collect()
}

/// The pages that are valid UTF-8, which every peer can read.
pub fn in_utf8(name: &str) -> Pages {
    let mut pages = files(&folder(name));
    pages.retain(|page| str::from_utf8(page).is_ok());
    pages
}

pub fn web() -> Pages {
    [in_utf8("corpus/web"), in_utf8("corpus/sites")].concat()
}

/// Converts `pages` to a legacy encoding, with references for characters that it cannot encode.
pub fn encoded(pages: &Pages, encoding: &'static Encoding) -> Pages {
    pages.iter().map(|page| encoding.encode(&String::from_utf8_lossy(page)).0.into()).collect()
}

/// Files in many encodings, with their encoding declarations made unrecognizable.
pub fn undeclared() -> Pages {
    let mut pages = files(&folder("corpus/legacy"));
    for page in &mut pages {
        let lower = page.to_ascii_lowercase();
        for word in ["charset", "encoding"] {
            for index in memchr::memmem::find_iter(&lower, word) {
                if lower[index + word.len()..].trim_ascii_start().starts_with(b"=") {
                    page[index] = b'x';
                }
            }
        }
    }
    pages
}

/// Paragraphs of words and character references in a seeded random order. References make up a
/// third of the bytes.
pub fn references() -> Pages {
    let words: Vec<&str> =
        "the library is open every day and readers find fresh papers in a quiet room"
            .split(' ')
            .collect();
    let references: Vec<&str> =
        "&amp; &lt; &gt; &quot; &nbsp; &eacute; &uuml; &mdash; &hellip; &rsquo; &#8217; &#233; &#39; &#x6C34; &#x27;"
            .split(' ')
            .collect();
    let mut state: u64 = 1;
    let mut random = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let mut page = || {
        let (mut page, mut reference_bytes) = (String::new(), 0);
        while page.len() < 128 << 10 {
            if 3 * reference_bytes + random(64) < page.len() {
                let reference = references[random(references.len())];
                reference_bytes += reference.len();
                page.push_str(reference);
            } else if random(100) == 0 {
                page.push_str("<p>");
            } else {
                page.extend([words[random(words.len())], " "]);
            }
        }
        page.into_bytes()
    };
    (0..32).map(|_| page()).collect()
}
