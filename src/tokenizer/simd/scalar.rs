//! A scalar implementation of the structural index and the searches, one byte at a time. Tests
//! compare the SIMD code with it.

use fearless_simd::Level;

use super::{StructuralIndex, WINDOW, find, find_in_raw_text};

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

/// Whether the index of `text` and the searches through it, at `level`, match the scalar
/// implementation.
pub(crate) fn matches_scalar(level: Level, text: &str) -> bool {
    let mut structure = StructuralIndex::new();
    let length = structure.build(level, text);
    let (mut scalar, mut index) = (ScalarGrammar::default(), 0);
    for (at, byte) in text[..length].bytes().enumerate() {
        let (is_structural, is_boundary) = scalar.read(byte);
        if is_structural != (structure.structural_pair(index)[0] == at)
            || is_boundary != (structure.boundaries.distance_to_next(at) == 0)
        {
            return false;
        }
        index += usize::from(is_structural);
    }
    let is_whole = length == text.len() || length > WINDOW - 4 || index > WINDOW / 16;
    is_whole
        && structure.structural_pair(index) == [length; 2]
        && searches_match_scalar(level, text.as_bytes())
}

fn searches_match_scalar(level: Level, bytes: &[u8]) -> bool {
    let first = |is_hit: fn(&[u8]) -> bool| {
        (0..bytes.len()).find(|&at| is_hit(&bytes[at..])).unwrap_or(bytes.len())
    };
    let ends_raw_text = |rest: &[u8]| {
        rest == b"<" || [&b"</"[..], b"<!", b"\r", b"\0"].iter().any(|stop| rest.starts_with(stop))
    };
    find(level, bytes, *b"<-\r\0") == first(|rest| b"<-\r\0".contains(&rest[0]))
        && find_in_raw_text(level, bytes) == first(ends_raw_text)
}

/// The class of the previous byte, as far as it affects the next one.
#[derive(Clone, Copy, Default, PartialEq)]
enum PreviousByte {
    #[default]
    Other,
    Less,
    Name,
    Uppercase,
    Slash,
}

/// The state of the tag grammar between two bytes.
#[derive(Default)]
struct ScalarGrammar {
    in_tag: bool,
    /// Whether only name bytes have been read since the last white space.
    in_words: bool,
    in_double: bool,
    in_single: bool,
    in_unquoted: bool,
    after_assignment: bool,
    after_close: bool,
    previous: PreviousByte,
}

impl ScalarGrammar {
    /// Reads `byte`, and returns whether it is structural and whether it is a boundary.
    fn read(&mut self, byte: u8) -> (bool, bool) {
        let (is_space, is_angle) = (byte.is_ascii_whitespace(), matches!(byte, b'<' | b'>'));
        let (is_quote, is_special) = (matches!(byte, b'"' | b'\''), b"&\r\0".contains(&byte));
        let is_word = !(is_space || is_angle || is_quote || is_special || b"=/".contains(&byte));
        let is_assignment = byte == b'=' && self.in_words;
        let in_tag = self.in_tag || byte == b'<';
        let opens = self.after_assignment && is_quote;
        let (opens_double, opens_single) = (opens && byte == b'"', opens && byte == b'\'');
        let (in_double, in_single) =
            (self.in_double != opens_double, self.in_single != opens_single);
        let quoted = in_double || in_single;
        let closes_double = in_double && byte == b'"' && !opens;
        let closes = closes_double || in_single && !in_double && byte == b'\'' && !opens;
        let is_delimiter = is_space || is_angle || is_quote;
        let unquoted = self.in_unquoted || self.after_assignment && !is_delimiter;
        let ends_unquoted = unquoted && is_delimiter;
        let overlapping_quotes = in_single && (opens_double || closes_double);
        let in_value = quoted || unquoted && !ends_unquoted;
        let outside_value = in_tag && !in_value;

        let current = match byte {
            b'<' => PreviousByte::Less,
            _ if !outside_value || is_space || is_quote || is_special => PreviousByte::Other,
            b'/' if self.previous != PreviousByte::Less => PreviousByte::Slash,
            b'/' | b'=' | b'>' => PreviousByte::Other,
            b'?'..=b'Z' => PreviousByte::Uppercase,
            _ => PreviousByte::Name,
        };
        let [is_name, after_name] = [current, self.previous]
            .map(|kind| matches!(kind, PreviousByte::Name | PreviousByte::Uppercase));
        let is_irregular = is_quote
            || is_special && !is_space
            || byte == b'=' && !(is_assignment && after_name)
            || self.after_assignment && is_space
            || self.after_close && is_name
            || self.previous == PreviousByte::Slash && byte != b'>';
        let is_structural = byte == b'<'
            || outside_value && (byte == b'>' || is_irregular)
            || in_tag && overlapping_quotes
            || current == PreviousByte::Uppercase && self.previous != PreviousByte::Uppercase
            || is_special && !in_tag;
        let is_boundary = is_name != after_name
            || closes
            || ends_unquoted && !quoted
            || in_value && is_special
            || outside_value && matches!(byte, b'/' | b'>');

        let continues = |inside, quote| if byte == quote { opens } else { inside && !is_angle };
        *self = Self {
            in_tag: in_tag && byte != b'>',
            in_double: continues(self.in_double, b'"'),
            in_single: continues(self.in_single, b'\''),
            in_unquoted: unquoted && !ends_unquoted,
            in_words: is_space || self.in_words && is_word,
            after_assignment: is_assignment,
            after_close: closes,
            previous: current,
        };
        (is_structural, if in_tag { is_boundary } else { is_space })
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
                assert!(matches_scalar(level, &text), "{name}: {text:?}");
            }
        }
    }

    #[test]
    fn every_character_is_classified_in_every_part_of_a_tag() {
        let prefixes = ["", "<", "<a", "<a ", "<a b=", "<a b=c", "<a b=\"", "<a b='", "<a b=''"];
        let characters = ('\0'..='\u{17F}').chain(['水', '😀']);
        check(characters.flat_map(|character| {
            prefixes.iter().flat_map(move |prefix| {
                [0, 60].map(|padding| format!("{}{prefix}{character}x\"'>", "x".repeat(padding)))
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
    fn every_short_sequence_of_classes_matches_the_scalar_grammar() {
        const BYTES: [char; 10] = ['a', 'B', '<', '=', '>', '"', '\'', '/', ' ', '&'];
        let run =
            |index: usize| (0..5).map(move |position| BYTES[index / 10_usize.pow(position) % 10]);
        for open in ["<a b", "<a b=\" ", "<a b=' "] {
            let tags = |first: usize| {
                (first..first + 25).flat_map(move |index| open.chars().chain(run(index)))
            };
            check((0..100_000).step_by(25).map(|first| tags(first).collect()));
        }
    }

    #[test]
    fn a_window_with_too_many_structurals_ends_early() {
        check((0..3 * 64).chain(440..520).chain([WINDOW]).map(|length| "<".repeat(length)));
        assert!(StructuralIndex::new().build(Level::new(), &"<".repeat(WINDOW)) < WINDOW);
    }

    #[test]
    fn raw_text_is_searched_up_to_its_last_byte() {
        check((0..200).flat_map(|length| {
            ["", "<", "</", "<!x", "<a\r", "<<\0"].map(|end| format!("{}{end}", "x".repeat(length)))
        }));
    }
}
