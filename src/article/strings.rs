//! Cleans the strings that a page states, and compares them.

use std::{borrow::Cow, hash::Hasher};

use icu_normalizer::ComposingNormalizerBorrowed;
use rustc_hash::FxHasher;

use super::snapshot::EDGE;
use crate::{
    html::{dialect::Dialect, escape::unescape_attribute},
    util::simd_position,
};

/// Returns `text` on one line, with single spaces and without invisible characters.
pub(super) fn clean(text: &str) -> String {
    // These bytes start every character that is white space or invisible, and some others.
    let first_change = simd_position(text.as_bytes(), |bytes, next| {
        bytes.is_in(0..=0x1F)
            | bytes.is_any(b"\x7F\xC2\xE1\xE2\xE3\xEF")
            | bytes.is_any(b" ") & next.is_any(b" ")
    });
    if first_change == text.len() {
        return text.trim_ascii().into();
    }
    let mut out = String::with_capacity(text.len());
    let mut needs_space = false;
    for character in text.chars() {
        match character {
            '!'..='~' => {}
            EDGE | '\u{AD}' | '\u{200B}' | '\u{FEFF}' => continue,
            _ if character.is_whitespace() || character.is_control() => {
                needs_space = !out.is_empty();
                continue;
            }
            _ => {}
        }
        if std::mem::take(&mut needs_space) {
            out.push(' ');
        }
        out.push(character);
    }
    out
}

/// Like [`clean`], for a declared value. Templates often escape such a value once too often, or
/// leave tags in it.
pub(super) fn clean_declared(value: &str) -> String {
    let decoded = unescape_attribute(value, Dialect::Whatwg);
    let (mut rest, mut text) = (&*decoded, String::new());
    // Text that only mentions an element, as in "The <video> element", has no end tag.
    if !rest.contains('<') || !rest.contains("</") && !rest.contains("<br") {
        return clean(rest);
    }
    while let Some((before, tag)) = rest.split_once('<')
        && let Some((name, after)) = tag.split_once('>')
    {
        let is_break = name.starts_with("br") || name == "/p";
        text.extend([before, if is_break { " " } else { "" }]);
        rest = after;
    }
    clean(&(text + rest))
}

/// Returns `text` in Unicode's composed form (NFC), which the tables of words use. Some editors and
/// file systems store an accent as a separate character.
#[inline]
pub(super) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        ComposingNormalizerBorrowed::new_nfc().normalize(text)
    }
}

/// Returns the letters and digits of `text`, in lower case.
pub(super) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for_each_folded(text, |character| folded.push(character));
    folded
}

/// Returns a hash that is equal for texts that have the same [`fold`].
pub(super) fn fold_hash(text: &str) -> u64 {
    let mut hasher = FxHasher::default();
    for_each_folded(text, |character| hasher.write_u32(character.into()));
    hasher.finish()
}

#[inline(always)]
fn for_each_folded(text: &str, mut callback: impl FnMut(char)) {
    for character in text.chars() {
        match character {
            'a'..='z' => callback(character),
            _ if is_word_char(character) => callback(to_lowercase(character)),
            _ => {}
        }
    }
}

/// Whether `character` is part of a word. The most common scripts are tested by range, which is
/// many times faster than a search of Unicode's tables and also keeps their combining marks.
#[inline]
pub(super) fn is_word_char(character: char) -> bool {
    match character {
        '\0'..='\u{BF}' => character.is_ascii_alphanumeric(),
        '×' | '÷' | '،' | '؛' | '؟' | '۔' | '।' | '・' => false,
        '\u{C0}'..='\u{1FFF}' | '\u{3040}'..='\u{D7FF}' => true,
        '\u{2000}'..='\u{303F}' => false,
        _ => character.is_alphanumeric(),
    }
}

/// Returns the first character of the lower-case form of `character`.
#[inline]
pub(super) fn to_lowercase(character: char) -> char {
    match character {
        '\0'..='\u{7F}' => character.to_ascii_lowercase(),
        // These ranges have no capitals.
        'ß'..='ÿ' | 'а'..='џ' | '\u{590}'..='\u{109F}' | '\u{3000}'..='\u{9FFF}' => character,
        _ => character.to_lowercase().next().unwrap_or(character),
    }
}
