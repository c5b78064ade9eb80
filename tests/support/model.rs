//! A naive model of the encoding rules, which sees the whole page at once.
//!
//! It takes the prescan and the guess as given, and has the tokenizer find META tags in text that
//! is already decoded. The order of the sources, the window, the switch, repair and decoding are
//! its own.

use std::num::NonZeroUsize;

use encoding_rs::{
    Encoding, ISO_2022_JP, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED,
};
use tagsift::{
    EncodingSource as Source, ErrorKind, Event, NoticeKind, Options, StartTag, internals,
};

use super::record::{record, record_in, utf8};

type Codec = &'static Encoding;

#[derive(Clone, Debug)]
pub struct Setup {
    pub http: Option<Codec>,
    pub hint: Option<Codec>,
    pub fallback: Option<Codec>,
    pub detect: bool,
    pub repair: bool,
    pub window: NonZeroUsize,
}

/// The decoded page and each decision, with whether it asks for a restart. `None` is a refusal.
type Reading = Option<(String, Vec<(&'static str, Source, bool)>)>;

/// Asserts that `page`, in chunks of `sizes`, is read as the model reads it.
pub fn assert_agrees(page: &[u8], setup: &Setup, sizes: &[usize]) {
    let mut options = internals::with_window(
        Options::new().detect(setup.detect).repair(setup.repair),
        setup.window,
    );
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
    let last = actual.outcome.as_ref().expect("a readable page").encoding();

    let is_notice =
        |event| matches!(event, Event::Notice(it) if it.kind() == NoticeKind::LooksLikeUtf8);
    let rest = &page[page.iter().take_while(|byte| byte.is_ascii()).count()..];
    let hides_utf8 = !setup.repair
        && !last.name().starts_with("UTF-")
        && matches!(last.source(), Source::Http | Source::Meta | Source::Prescan | Source::Hint)
        && overrules(
            &rest[..rest.len().min(setup.window.get())],
            Encoding::for_label(last.name().as_bytes()).expect("a name"),
        );
    assert_eq!(actual.events().any(is_notice), hides_utf8);
}

/// The characters other than ASCII that `window` has as UTF-8, and its malformed sequences.
fn as_utf8(window: &[u8]) -> (Vec<char>, usize) {
    let (mut valid, mut malformed) = (Vec::new(), 0);
    for chunk in window.utf8_chunks() {
        valid.extend(chunk.valid().chars().filter(|character| !character.is_ascii()));
        let is_cut = chunk.invalid().as_ptr_range().end == window.as_ptr_range().end
            && str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
        malformed += usize::from(!chunk.invalid().is_empty() && !is_cut);
    }
    (valid, malformed)
}

fn overrules(window: &[u8], label: Codec) -> bool {
    let (valid, malformed) = as_utf8(window);
    let is_rare = |&character: &char| matches!(u32::from(character), 0x180..0x380 | 0x480..0x5C0 | 0x680..0x800);
    let may_be_chance = valid.len() < 6
        && valid.iter().max().is_some_and(|highest| ('\u{100}'..'\u{800}').contains(highest));
    (malformed == 0 && !valid.iter().all(is_rare) || valid.len() >= 2 * malformed + 4)
        && (label.is_single_byte() || !may_be_chance)
}

/// The rules of repair, for one window with its context.
struct Repair<'a>(&'a [u8], &'a Setup);

impl Repair<'_> {
    fn guess(&self) -> Option<Codec> {
        Encoding::for_label(internals::guess(self.0).filter(|_| self.1.detect)?.as_bytes())
    }

    fn refutes(&self, codec: Codec) -> bool {
        let ((valid, malformed), options) = (as_utf8(self.0), Options::new().detect(self.1.detect));
        match codec.name() {
            _ if !self.1.repair || is_utf16(codec) => false,
            "UTF-8" => {
                malformed > valid.len() + 2 * usize::from(self.0.len() >= self.1.window.get())
            }
            "windows-1252" if internals::is_plainly_not_western(self.0, &options) => true,
            _ => overrules(self.0, codec),
        }
    }

    fn check(&self, (claim, source): (Codec, Source), other: Option<Codec>) -> (Codec, Source) {
        let other = other.filter(|&other| !self.refutes(other));
        let usable = |label: Option<Codec>| label.filter(|&codec| !is_utf16(codec));
        let presumed = usable(self.1.hint).or(usable(self.1.fallback)).unwrap_or(WINDOWS_1252);
        let verdict = match self.refutes(claim) {
            true if claim != UTF_8 && overrules(self.0, claim) => UTF_8,
            true => other.or(self.guess()).unwrap_or(presumed),
            false if claim == WINDOWS_1252 && other == self.guess() => other.unwrap_or(claim),
            false => claim,
        };
        (verdict, if verdict == claim { source } else { Source::Repair })
    }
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
    let http = credible(setup.http);
    if let Some(codec) = http.filter(|&codec| !setup.repair || is_utf16(codec)) {
        return whole(codec, Source::Http, page);
    }

    let looks_like = match page {
        [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        _ => None,
    };
    let may_be_utf16 =
        http.is_none() && (looks_like.is_some() || credible(setup.fallback).is_some_and(is_utf16));
    let start =
        page.iter().take_while(|&&byte| !may_be_utf16 && byte < 0x80 && byte != 0x1B).count();
    let end = page.len().min(start + setup.window.get());
    // ASCII that has flowed is not decoded again.
    let text_in =
        |codec, end: usize| decode(UTF_8, &page[..start]) + &decode(codec, &page[start..end]);
    let context = if may_be_utf16 { &[][..] } else { &[b"   ", &page[..start]].concat()[start..] };
    let window = [context, &page[start..end]].concat();
    let repair = Repair(&window, setup);
    let by_name = |name: &str| Encoding::for_label(name.as_bytes());
    let prescan = |first: &[u8]| {
        internals::prescan(&first[..first.len().min(1024)])
            .and_then(|found| found.map_or(Some(REPLACEMENT), by_name))
    };

    let masked: String = page[..end].iter().map(|&byte| char::from(byte.min(0x7F))).collect();
    let early = metas(&masked);
    let claim = http
        .map(|codec| (codec, Source::Http))
        .or(early.first().map(|meta| (meta.0, Source::Meta)));
    if let Some(claim) = claim.filter(|claim| setup.repair && claim.0 != REPLACEMENT) {
        let declaration = page[..end]
            .split_inclusive(|&byte| byte == b'>')
            .next()
            .filter(|it| it.starts_with(b"<?xml"));
        let mut others = early
            .iter()
            .map(|meta| meta.0)
            .chain(declaration.and_then(internals::xml_declaration).and_then(by_name));
        let (codec, source) =
            repair.check(claim, others.find(|&it| it != claim.0 && it != REPLACEMENT));
        return Some((text_in(codec, page.len()), vec![(codec.name(), source, false)]));
    }
    if let Some(&(codec, meta_end)) = early.first() {
        let (ascii, rest) = page.split_at(meta_end.min(start));
        return whole(codec, Source::Meta, rest)
            .map(|(rest, decisions)| (decode(UTF_8, ascii) + &rest, decisions));
    }

    let fits = |&hint: &Codec| {
        if is_utf16(hint) {
            looks_like == Some(hint)
        } else {
            hint != ISO_2022_JP || window.is_ascii()
        }
    };
    let (mut codec, mut source) = [
        (prescan(&page[..end]), Source::Prescan),
        (setup.hint.filter(fits), Source::Hint),
        (looks_like.filter(|_| setup.detect).or(repair.guess()), Source::Guess),
        (credible(setup.fallback).or(Some(WINDOWS_1252)), Source::Fallback),
    ]
    .into_iter()
    .find_map(|(codec, source)| Some((codec?, source)))
    .filter(|&(codec, _)| codec != REPLACEMENT)?;
    if matches!(source, Source::Prescan | Source::Hint) {
        (codec, source) = repair.check((codec, source), None);
    }

    let (text, mut decisions) = (text_in(codec, page.len()), vec![(codec.name(), source, false)]);
    let Some(&(declared, meta_end)) = metas(&text).first().filter(|_| !is_utf16(codec)) else {
        return Some((text, decisions));
    };
    if declared != codec && declared != REPLACEMENT && repair.refutes(declared) {
        decisions.push((codec.name(), Source::Repair, false));
        return Some((text, decisions));
    }
    decisions.push((declared.name(), Source::Meta, declared != codec));
    if declared == codec {
        return Some((text, decisions));
    }
    let switch = (start + 1..=page.len())
        .find(|&at| page[at - 1] == b'>' && text_in(codec, at) == text[..meta_end]);
    let rest = decode(declared, &page[switch.expect("the bytes of the META")..]);
    (declared != REPLACEMENT).then(|| (text[..meta_end].to_owned() + &rest, decisions))
}

/// What each usable META in `text` declares, and where it ends.
fn metas(text: &str) -> Vec<(Codec, usize)> {
    let found = |event: Event<'_>| match event {
        Event::StartTag(tag) if tag.name() == "meta" => {
            Some((declared(&tag)?, tag.span().end as usize))
        }
        _ => None,
    };
    record(text, &utf8()).events().filter_map(found).collect()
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
