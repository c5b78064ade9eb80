//! What the vector code is tested against: the same rules, a byte at a time.

use fearless_simd::Level;

use super::{Map, WINDOW, find, find_in_raw_text};

/// Every SIMD level that this CPU has, from the narrowest.
pub(crate) fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse2().map(|simd| ("SSE2", Level::Sse2(simd))),
        best.as_sse4_2().map(|simd| ("SSE4.2", Level::Sse4_2(simd))),
        best.as_avx2().map(|simd| ("AVX2", Level::Avx2(simd))),
        best.as_avx512().map(|simd| ("AVX-512", Level::Avx512(simd))),
    ];
    #[cfg(target_arch = "aarch64")]
    let levels = [best.as_neon().map(|simd| ("NEON", Level::Neon(simd)))];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
    let levels = [Some(("baseline", best))];
    levels.into_iter().flatten().collect()
}

/// Whether the map of `text`, and each search through it, is what the model gives.
pub(crate) fn agrees(level: Level, text: &str) -> bool {
    let mut map = Map::new();
    let length = map.fill(level, text);
    let (mut model, mut number) = (Model::default(), 0);
    for (at, byte) in text[..length].bytes().enumerate() {
        let (is_mark, is_stop) = model.read(byte);
        if is_mark != (map.marks(number)[0] == at) || is_stop != (map.stops.distance(at) == 0) {
            return false;
        }
        number += usize::from(is_mark);
    }
    let is_whole = length == text.len() || length > WINDOW - 4 || number > WINDOW / 16;
    is_whole && map.marks(number) == [length; 2] && searches_agree(level, text.as_bytes())
}

fn searches_agree(level: Level, bytes: &[u8]) -> bool {
    let first = |stops: fn(&[u8]) -> bool| {
        (0..bytes.len()).find(|&at| stops(&bytes[at..])).unwrap_or(bytes.len())
    };
    let stops_raw_text = |rest: &[u8]| {
        rest == b"<" || [&b"</"[..], b"<!", b"\r", b"\0"].iter().any(|stop| rest.starts_with(stop))
    };
    find(level, bytes, *b"<-\r\0") == first(|rest| b"<-\r\0".contains(&rest[0]))
        && find_in_raw_text(level, bytes) == first(stops_raw_text)
}

/// What the byte before was, where that matters.
#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    #[default]
    Other,
    Less,
    Name,
    Capital,
    Slash,
}

#[derive(Default)]
struct Model {
    in_tag: bool,
    /// Whether only a word has come since the last white space.
    in_words: bool,
    in_double: bool,
    in_single: bool,
    in_unquoted: bool,
    after_assigns: bool,
    after_close: bool,
    last: Last,
}

impl Model {
    /// Says whether the next `byte` is a mark, and whether it is a stop.
    fn read(&mut self, byte: u8) -> (bool, bool) {
        let (is_space, is_angle) = (byte.is_ascii_whitespace(), matches!(byte, b'<' | b'>'));
        let (is_quote, is_special) = (matches!(byte, b'"' | b'\''), b"&\r\0".contains(&byte));
        let is_word = !(is_space || is_angle || is_quote || is_special || b"=/".contains(&byte));
        let assigns = byte == b'=' && self.in_words;
        let in_tag = self.in_tag || byte == b'<';
        let opens = self.after_assigns && is_quote;
        let (opens_double, opens_single) = (opens && byte == b'"', opens && byte == b'\'');
        let (in_double, in_single) =
            (self.in_double != opens_double, self.in_single != opens_single);
        let quoted = in_double || in_single;
        let closes_double = in_double && byte == b'"' && !opens;
        let closes = closes_double || in_single && !in_double && byte == b'\'' && !opens;
        let parts = is_space || is_angle || is_quote;
        let unquoted = self.in_unquoted || self.after_assigns && !parts;
        let ends_unquoted = unquoted && parts;
        let tangled = in_single && (opens_double || closes_double);
        let in_value = quoted || unquoted && !ends_unquoted;
        let bare = in_tag && !in_value;

        let this = match byte {
            b'<' => Last::Less,
            _ if !bare || is_space || is_quote || is_special => Last::Other,
            b'/' if self.last != Last::Less => Last::Slash,
            b'/' | b'=' | b'>' => Last::Other,
            b'?'..=b'Z' => Last::Capital,
            _ => Last::Name,
        };
        let [is_name, after_name] =
            [this, self.last].map(|kind| matches!(kind, Last::Name | Last::Capital));
        let leaves_shape = is_quote
            || is_special && !is_space
            || byte == b'=' && !(assigns && after_name)
            || self.after_assigns && is_space
            || self.after_close && is_name
            || self.last == Last::Slash && byte != b'>';
        let is_mark = byte == b'<'
            || bare && (byte == b'>' || leaves_shape)
            || in_tag && tangled
            || this == Last::Capital && self.last != Last::Capital
            || is_special && !in_tag;
        let is_stop = is_name != after_name
            || closes
            || ends_unquoted && !quoted
            || in_value && is_special
            || bare && matches!(byte, b'/' | b'>');

        let goes_on = |inside, quote| if byte == quote { opens } else { inside && !is_angle };
        *self = Self {
            in_tag: in_tag && byte != b'>',
            in_double: goes_on(self.in_double, b'"'),
            in_single: goes_on(self.in_single, b'\''),
            in_unquoted: unquoted && !ends_unquoted,
            in_words: is_space || self.in_words && is_word,
            after_assigns: assigns,
            after_close: closes,
            last: this,
        };
        (is_mark, is_stop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(texts: impl Iterator<Item = String>) {
        let levels = levels();
        assert!(!levels.is_empty());
        for text in texts {
            for &(name, level) in &levels {
                assert!(agrees(level, &text), "{name}: {text:?}");
            }
        }
    }

    #[test]
    fn every_character_is_classified_in_every_part_of_a_tag() {
        let parts = ["", "<", "<a", "<a ", "<a b=", "<a b=c", "<a b=\"", "<a b='", "<a b=''"];
        let characters = ('\0'..='\u{17F}').chain(['水', '😀']);
        check(characters.flat_map(|character| {
            parts.iter().flat_map(move |part| {
                [0, 60].map(|padding| format!("{}{part}{character}x\"'>", "x".repeat(padding)))
            })
        }));
    }

    #[test]
    fn tags_may_cross_every_block_vector_and_window_boundary() {
        let markup = "<Ab c=\"d&'\" e='x f=\"' g=h/ i\r\n/>&\r</j><k l=\"m\"n/o =p q= r>";
        let boundaries = [0, 64, 128, 448, 512, 576, 1024, WINDOW].into_iter();
        let paddings = boundaries.flat_map(|end: usize| end.saturating_sub(markup.len())..=end);
        check(paddings.map(|padding| format!("{}{markup}", "x".repeat(padding))));
    }

    #[test]
    fn a_borrow_runs_through_any_number_of_blocks() {
        let lengths = (0..1200).step_by(7).chain(WINDOW - 20..WINDOW);
        check(lengths.flat_map(|length| {
            ["<a ", "<a b=", "<a b=\"", "<a b='"]
                .map(|open| format!("{open}{}&\"' c>&", "é".repeat(length / 2)))
        }));
        check((0..1200).flat_map(|length| {
            ["<a ", "<a b=\"", "<a b=\" "]
                .map(|open| format!("{open}{}=\"x\">", "y".repeat(length)))
        }));
    }

    #[test]
    fn every_short_run_of_classes_is_parsed_alike() {
        const BYTES: [char; 10] = ['a', 'B', '<', '=', '>', '"', '\'', '/', ' ', '&'];
        let run = |number: usize| (0..5).map(move |place| BYTES[number / 10_usize.pow(place) % 10]);
        for open in ["<a b", "<a b=\" ", "<a b=' "] {
            let tags = |first: usize| {
                (first..first + 25).flat_map(move |number| open.chars().chain(run(number)))
            };
            check((0..100_000).step_by(25).map(|first| tags(first).collect()));
        }
    }

    #[test]
    fn a_window_with_too_many_marks_ends_early() {
        check((0..3 * 64).chain(440..520).chain([WINDOW]).map(|length| "<".repeat(length)));
        assert!(Map::new().fill(Level::new(), &"<".repeat(WINDOW)) < WINDOW);
    }

    #[test]
    fn raw_text_is_searched_up_to_its_last_byte() {
        check((0..200).flat_map(|length| {
            ["", "<", "</", "<!x", "<a\r", "<<\0"].map(|end| format!("{}{end}", "x".repeat(length)))
        }));
    }
}
