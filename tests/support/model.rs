//! A naive model of the encoding rules. The model sees the whole page at once.
//!
//! The model reuses the library's prescan and encoding guess, and uses the tokenizer to find META
//! tags in decoded text. It has its own implementation of the priority of encoding sources, the
//! hold window, switching at a late META, repair and decoding.

use std::num::NonZeroUsize;

use encoding_rs::{
    Encoding, ISO_2022_JP, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED,
};
use tagsift::{
    EncodingSource as Source, ErrorKind, Event, NoticeKind, Options, StartTag, internals,
};

use super::record::{record_chunked, record_events, utf8};

type EncodingRef = &'static Encoding;

#[derive(Clone, Debug)]
pub struct Config {
    pub http: Option<EncodingRef>,
    pub hint: Option<EncodingRef>,
    pub fallback: Option<EncodingRef>,
    pub detect: bool,
    pub repair: bool,
    pub window: NonZeroUsize,
}

/// The decoded page, and each encoding decision as (name, source, needs restart). `None` means that
/// the encoding is unsupported.
type Decoded = Option<(String, Vec<(&'static str, Source, bool)>)>;

/// Asserts that the tokenizer, fed `page` in chunks of `chunk_sizes`, agrees with the model.
pub fn assert_agrees(page: &[u8], config: &Config, chunk_sizes: &[usize]) {
    let mut options = internals::with_window(
        Options::new().detect(config.detect).repair(config.repair),
        config.window,
    );
    options = config.http.iter().fold(options, |options, encoding| {
        options.content_type(format!("text/html;charset={}", encoding.name()))
    });
    options = config.hint.iter().fold(options, |options, encoding| options.hint(encoding.name()));
    options =
        config.fallback.iter().fold(options, |options, encoding| options.fallback(encoding.name()));
    let actual = record_chunked(page, &options, chunk_sizes);

    let Some((text, decisions)) = decode_page(page, config) else {
        return assert_eq!(
            actual.result.map_err(|error| error.kind()),
            Err(ErrorKind::UnsupportedEncoding)
        );
    };
    let actual_decisions = actual.events().filter_map(|event| match event {
        Event::Encoding(encoding) => {
            Some((encoding.name(), encoding.source(), encoding.needs_restart()))
        }
        _ => None,
    });
    assert_eq!(actual_decisions.collect::<Vec<_>>(), decisions);
    assert_eq!(actual.tokens(), record_events(format!("\u{FEFF}{text}"), &utf8()).tokens());
    let final_decision = actual.result.as_ref().expect("a readable page").encoding();

    let is_notice = |event| matches!(event, Event::Notice(notice) if notice.kind() == NoticeKind::LooksLikeUtf8);
    let rest = &page[page.iter().take_while(|byte| byte.is_ascii()).count()..];
    let expects_notice = !config.repair
        && !final_decision.name().starts_with("UTF-")
        && matches!(
            final_decision.source(),
            Source::Http | Source::Meta | Source::Prescan | Source::Hint
        )
        && utf8_overrules(
            &rest[..rest.len().min(config.window.get())],
            Encoding::for_label(final_decision.name().as_bytes()).expect("a name"),
        );
    assert_eq!(actual.events().any(is_notice), expects_notice);
}

/// Decodes `window` as UTF-8. Returns the non-ASCII characters and the number of malformed
/// sequences. A sequence that the end of the window truncates does not count as malformed.
fn utf8_stats(window: &[u8]) -> (Vec<char>, usize) {
    let (mut valid, mut malformed) = (Vec::new(), 0);
    for chunk in window.utf8_chunks() {
        valid.extend(chunk.valid().chars().filter(|character| !character.is_ascii()));
        let is_truncated = chunk.invalid().as_ptr_range().end == window.as_ptr_range().end
            && str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
        malformed += usize::from(!chunk.invalid().is_empty() && !is_truncated);
    }
    (valid, malformed)
}

fn utf8_overrules(window: &[u8], label: EncodingRef) -> bool {
    let (valid, malformed) = utf8_stats(window);
    let is_rare = |&character: &char| matches!(u32::from(character), 0x180..0x380 | 0x480..0x5C0 | 0x680..0x800);
    let may_be_chance = valid.len() < 6
        && valid.iter().max().is_some_and(|highest| ('\u{100}'..'\u{800}').contains(highest));
    (malformed == 0 && !valid.iter().all(is_rare) || valid.len() >= 2 * malformed + 4)
        && (label.is_single_byte() || !may_be_chance)
}

/// The repair rules for one hold window. The bytes include the ASCII context before the window.
struct RepairRules<'a>(&'a [u8], &'a Config);

impl RepairRules<'_> {
    fn guess(&self) -> Option<EncodingRef> {
        Encoding::for_label(internals::guess(self.0).filter(|_| self.1.detect)?.as_bytes())
    }

    fn rejects(&self, encoding: EncodingRef) -> bool {
        let ((valid, malformed), options) =
            (utf8_stats(self.0), Options::new().detect(self.1.detect));
        match encoding.name() {
            _ if !self.1.repair || is_utf16(encoding) => false,
            "UTF-8" => {
                malformed > valid.len() + 2 * usize::from(self.0.len() >= self.1.window.get())
            }
            "windows-1252" if internals::is_plainly_not_western(self.0, &options) => true,
            _ => utf8_overrules(self.0, encoding),
        }
    }

    fn check(
        &self,
        (labelled, source): (EncodingRef, Source),
        other: Option<EncodingRef>,
    ) -> (EncodingRef, Source) {
        let other = other.filter(|&other| !self.rejects(other));
        let usable = |label: Option<EncodingRef>| label.filter(|&encoding| !is_utf16(encoding));
        let default_encoding =
            usable(self.1.hint).or(usable(self.1.fallback)).unwrap_or(WINDOWS_1252);
        let chosen = match self.rejects(labelled) {
            true if labelled != UTF_8 && utf8_overrules(self.0, labelled) => UTF_8,
            true => other.or(self.guess()).unwrap_or(default_encoding),
            false if labelled == WINDOWS_1252 && other == self.guess() => other.unwrap_or(labelled),
            false => labelled,
        };
        (chosen, if chosen == labelled { source } else { Source::Repair })
    }
}

fn decode(encoding: EncodingRef, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into()
}

fn is_utf16(encoding: EncodingRef) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn decode_page(page: &[u8], config: &Config) -> Decoded {
    let decode_all = |encoding: EncodingRef, source, bytes| {
        (encoding != REPLACEMENT)
            .then(|| (decode(encoding, bytes), vec![(encoding.name(), source, false)]))
    };
    if page.starts_with(b"\xFF\xFE\0\0") || page.starts_with(b"\0\0\xFE\xFF") {
        return None;
    }
    if let Some((encoding, length)) = Encoding::for_bom(page) {
        return decode_all(encoding, Source::Bom, &page[length..]);
    }
    let is_8_bit = !page.is_empty() && page.iter().take(16).all(|byte| (1..0x80).contains(byte));
    let if_plausible =
        |label: Option<EncodingRef>| label.filter(|&encoding| !(is_utf16(encoding) && is_8_bit));
    let http = if_plausible(config.http);
    if let Some(encoding) = http.filter(|&encoding| !config.repair || is_utf16(encoding)) {
        return decode_all(encoding, Source::Http, page);
    }

    let utf16_by_pattern = match page {
        [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        _ => None,
    };
    let may_be_utf16 = http.is_none()
        && (utf16_by_pattern.is_some() || if_plausible(config.fallback).is_some_and(is_utf16));
    let start =
        page.iter().take_while(|&&byte| !may_be_utf16 && byte < 0x80 && byte != 0x1B).count();
    let end = page.len().min(start + config.window.get());
    // The ASCII prefix has already been emitted, so it is not decoded again.
    let decode_up_to =
        |encoding, end: usize| decode(UTF_8, &page[..start]) + &decode(encoding, &page[start..end]);
    let context = if may_be_utf16 { &[][..] } else { &[b"   ", &page[..start]].concat()[start..] };
    let window = [context, &page[start..end]].concat();
    let repair = RepairRules(&window, config);
    let by_name = |name: &str| Encoding::for_label(name.as_bytes());
    let prescan = |first: &[u8]| {
        internals::prescan(&first[..first.len().min(1024)])
            .and_then(|found| found.map_or(Some(REPLACEMENT), by_name))
    };

    let masked: String = page[..end].iter().map(|&byte| char::from(byte.min(0x7F))).collect();
    let early_metas = find_metas(&masked);
    let labelled = http
        .map(|encoding| (encoding, Source::Http))
        .or(early_metas.first().map(|meta| (meta.0, Source::Meta)));
    if let Some(labelled) = labelled.filter(|labelled| config.repair && labelled.0 != REPLACEMENT) {
        let declaration = page[..end]
            .split_inclusive(|&byte| byte == b'>')
            .next()
            .filter(|tag| tag.starts_with(b"<?xml"));
        let mut others = early_metas
            .iter()
            .map(|meta| meta.0)
            .chain(declaration.and_then(internals::xml_declaration).and_then(by_name));
        let (encoding, source) = repair
            .check(labelled, others.find(|&other| other != labelled.0 && other != REPLACEMENT));
        return Some((decode_up_to(encoding, page.len()), vec![(encoding.name(), source, false)]));
    }
    if let Some(&(encoding, meta_end)) = early_metas.first() {
        let (ascii, rest) = page.split_at(meta_end.min(start));
        return decode_all(encoding, Source::Meta, rest)
            .map(|(rest, decisions)| (decode(UTF_8, ascii) + &rest, decisions));
    }

    let is_plausible_hint = |&hint: &EncodingRef| {
        if is_utf16(hint) {
            utf16_by_pattern == Some(hint)
        } else {
            hint != ISO_2022_JP || window.is_ascii()
        }
    };
    let (mut encoding, mut source) = [
        (prescan(&page[..end]), Source::Prescan),
        (config.hint.filter(is_plausible_hint), Source::Hint),
        (utf16_by_pattern.filter(|_| config.detect).or(repair.guess()), Source::Guess),
        (if_plausible(config.fallback).or(Some(WINDOWS_1252)), Source::Fallback),
    ]
    .into_iter()
    .find_map(|(encoding, source)| Some((encoding?, source)))
    .filter(|&(encoding, _)| encoding != REPLACEMENT)?;
    if matches!(source, Source::Prescan | Source::Hint) {
        (encoding, source) = repair.check((encoding, source), None);
    }

    let (text, mut decisions) =
        (decode_up_to(encoding, page.len()), vec![(encoding.name(), source, false)]);
    let Some(&(declared, meta_end)) = find_metas(&text).first().filter(|_| !is_utf16(encoding))
    else {
        return Some((text, decisions));
    };
    if declared != encoding && declared != REPLACEMENT && repair.rejects(declared) {
        decisions.push((encoding.name(), Source::Repair, false));
        return Some((text, decisions));
    }
    decisions.push((declared.name(), Source::Meta, declared != encoding));
    if declared == encoding {
        return Some((text, decisions));
    }
    let switch_offset = (start + 1..=page.len()).find(|&offset| {
        page[offset - 1] == b'>' && decode_up_to(encoding, offset) == text[..meta_end]
    });
    let rest = decode(declared, &page[switch_offset.expect("the bytes of the META")..]);
    (declared != REPLACEMENT).then(|| (text[..meta_end].to_owned() + &rest, decisions))
}

/// Returns the encoding and the end offset of each META in `text` that has a known label.
fn find_metas(text: &str) -> Vec<(EncodingRef, usize)> {
    let found = |event: Event<'_>| match event {
        Event::StartTag(tag) if tag.name() == "meta" => {
            Some((meta_encoding(&tag)?, tag.span().end as usize))
        }
        _ => None,
    };
    record_events(text, &utf8()).events().filter_map(found).collect()
}

fn meta_encoding(tag: &StartTag<'_>) -> Option<EncodingRef> {
    let for_label = |label: &str| Encoding::for_label(label.as_bytes());
    let in_content = || {
        tag.attribute("http-equiv").filter(|header| header.eq_ignore_ascii_case("content-type"))?;
        let content = tag.attribute("content")?.to_ascii_lowercase();
        let mut after_word =
            content.match_indices("charset").map(|(index, word)| &content[index + word.len()..]);
        let value = after_word
            .find_map(|rest| rest.trim_ascii_start().strip_prefix('='))?
            .trim_ascii_start();
        for_label(match value.chars().next()? {
            quote @ ('"' | '\'') => value[1..].split_once(quote)?.0,
            _ => value.split([';', ' ', '\t', '\n', '\x0C', '\r']).next()?,
        })
    };
    Some(
        match tag.attribute("charset").and_then(|label| for_label(&label)).or_else(in_content)? {
            encoding if is_utf16(encoding) => UTF_8,
            encoding if encoding == X_USER_DEFINED => WINDOWS_1252,
            encoding => encoding,
        },
    )
}
