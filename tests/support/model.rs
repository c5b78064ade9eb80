//! A naive model of the encoding rules, which sees the whole page at once.
//!
//! It takes the prescan and the guess as given, and has the tokenizer find META tags in text that
//! is already decoded. The order of the sources, the window, the switch and decoding are its own.

use std::num::NonZeroUsize;

use encoding_rs::{Encoding, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};
use tagsift::{EncodingSource as Source, ErrorKind, Event, Options, StartTag, internals};

use super::record::{record, record_in, utf8};

type Codec = &'static Encoding;

#[derive(Clone, Debug)]
pub struct Setup {
    pub http: Option<Codec>,
    pub hint: Option<Codec>,
    pub fallback: Option<Codec>,
    pub detect: bool,
    pub window: NonZeroUsize,
}

/// The decoded page and each decision, with whether it asks for a restart. `None` is a refusal.
type Reading = Option<(String, Vec<(&'static str, Source, bool)>)>;

/// Asserts that `page`, in chunks of `sizes`, is read as the model reads it.
pub fn assert_agrees(page: &[u8], setup: &Setup, sizes: &[usize]) {
    let mut options = internals::with_window(Options::new().detect(setup.detect), setup.window);
    options = setup.http.iter().fold(options, |options, codec| {
        options.content_type(format!("text/html;charset={}", codec.name()))
    });
    options = setup.hint.iter().fold(options, |options, codec| options.hint(codec.name()));
    options = setup.fallback.iter().fold(options, |options, codec| options.fallback(codec.name()));
    let actual = record_in(page, &options, sizes);

    let Some((text, decisions)) = read(page, setup) else {
        return assert_eq!(
            actual.outcome.map_err(|error| error.kind()),
            Err(ErrorKind::UnsupportedEncoding)
        );
    };
    let decided = actual.events().filter_map(|event| match event {
        Event::Encoding(encoding) => {
            Some((encoding.name(), encoding.source(), encoding.needs_restart()))
        }
        _ => None,
    });
    assert_eq!(decided.collect::<Vec<_>>(), decisions);
    assert_eq!(actual.tokens(), record(format!("\u{FEFF}{text}"), &utf8()).tokens());
    assert!(actual.outcome.is_ok());
}

fn decode(codec: Codec, bytes: &[u8]) -> String {
    codec.decode_without_bom_handling(bytes).0.into()
}

fn is_utf16(codec: Codec) -> bool {
    codec == UTF_16LE || codec == UTF_16BE
}

fn read(page: &[u8], setup: &Setup) -> Reading {
    let whole = |codec: Codec, source, bytes| {
        (codec != REPLACEMENT).then(|| (decode(codec, bytes), vec![(codec.name(), source, false)]))
    };
    if page.starts_with(b"\xFF\xFE\0\0") || page.starts_with(b"\0\0\xFE\xFF") {
        return None;
    }
    if let Some((codec, length)) = Encoding::for_bom(page) {
        return whole(codec, Source::Bom, &page[length..]);
    }
    let is_8_bit = !page.is_empty() && page.iter().take(16).all(|byte| (1..0x80).contains(byte));
    let credible = |label: Option<Codec>| label.filter(|&codec| !(is_utf16(codec) && is_8_bit));
    if let Some(codec) = credible(setup.http) {
        return whole(codec, Source::Http, page);
    }

    let looks_like = match page {
        [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        _ => None,
    };
    let may_be_utf16 = [looks_like, credible(setup.hint), credible(setup.fallback)]
        .iter()
        .flatten()
        .any(|&codec| is_utf16(codec));
    let start =
        page.iter().take_while(|&&byte| !may_be_utf16 && byte < 0x80 && byte != 0x1B).count();
    let end = page.len().min(start + setup.window.get());
    // ASCII that has flowed is not decoded again.
    let text_in =
        |codec, end: usize| decode(UTF_8, &page[..start]) + &decode(codec, &page[start..end]);

    let masked: String = page[..end].iter().map(|&byte| char::from(byte.min(0x7F))).collect();
    if let Some((codec, meta_end)) = first_meta(&masked) {
        let (ascii, rest) = page.split_at(meta_end.min(start));
        return whole(codec, Source::Meta, rest)
            .map(|(rest, decisions)| (decode(UTF_8, ascii) + &rest, decisions));
    }

    let by_name = |name: &str| Encoding::for_label(name.as_bytes());
    let context = if may_be_utf16 { &[][..] } else { &[b"   ", &page[..start]].concat()[start..] };
    let guess = || {
        looks_like.or_else(|| by_name(internals::guess(&[context, &page[start..end]].concat())?))
    };
    let prescan = internals::prescan(&page[..end.min(1024)])
        .and_then(|found| found.map_or(Some(REPLACEMENT), by_name));
    let (codec, source) = [
        (prescan, Source::Prescan),
        (credible(setup.hint), Source::Hint),
        (setup.detect.then(guess).flatten(), Source::Guess),
        (credible(setup.fallback).or(Some(WINDOWS_1252)), Source::Fallback),
    ]
    .into_iter()
    .find_map(|(codec, source)| Some((codec?, source)))
    .filter(|&(codec, _)| codec != REPLACEMENT)?;

    let (text, mut decisions) = (text_in(codec, page.len()), vec![(codec.name(), source, false)]);
    let Some((declared, meta_end)) = first_meta(&text).filter(|_| !is_utf16(codec)) else {
        return Some((text, decisions));
    };
    decisions.push((declared.name(), Source::Meta, declared != codec));
    if declared == codec {
        return Some((text, decisions));
    }
    let switch = (start + 1..=page.len())
        .find(|&at| page[at - 1] == b'>' && text_in(codec, at) == text[..meta_end]);
    let rest = decode(declared, &page[switch.expect("the bytes of the META")..]);
    (declared != REPLACEMENT).then(|| (text[..meta_end].to_owned() + &rest, decisions))
}

/// What the first usable META in `text` declares, and where it ends.
fn first_meta(text: &str) -> Option<(Codec, usize)> {
    record(text, &utf8()).events().find_map(|event| match event {
        Event::StartTag(tag) if tag.name() == "meta" => {
            Some((declared(&tag)?, tag.span().end as usize))
        }
        _ => None,
    })
}

fn declared(tag: &StartTag<'_>) -> Option<Codec> {
    let known = |label: &str| Encoding::for_label(label.as_bytes());
    let in_content = || {
        tag.attribute("http-equiv").filter(|header| header.eq_ignore_ascii_case("content-type"))?;
        let content = tag.attribute("content")?.to_ascii_lowercase();
        let mut after_word =
            content.match_indices("charset").map(|(at, word)| &content[at + word.len()..]);
        let value = after_word
            .find_map(|rest| rest.trim_ascii_start().strip_prefix('='))?
            .trim_ascii_start();
        known(match value.chars().next()? {
            quote @ ('"' | '\'') => value[1..].split_once(quote)?.0,
            _ => value.split([';', ' ', '\t', '\n', '\x0C', '\r']).next()?,
        })
    };
    Some(match tag.attribute("charset").and_then(|label| known(&label)).or_else(in_content)? {
        codec if is_utf16(codec) => UTF_8,
        codec if codec == X_USER_DEFINED => WINDOWS_1252,
        codec => codec,
    })
}
