//! The first stage: classifies a window of input, 64 bytes at a time, into two bitmaps.
//!
//! The pass has no branch that depends on the input. Afterwards "where does this text, name or
//! value end?" is a load, a shift and a count of trailing zeros, which needs no vector
//! instructions, so only this file is compiled once for each SIMD level.

use fearless_simd::{Level, dispatch, mask8x64, prelude::*, u8x16, u8x64};

const BLOCK: usize = 64;
/// The bits in a bitmap. It is a power of two, so that a remainder can stand in for a bounds check.
const BITS: usize = 4096;
/// How many bytes are indexed at a time, which leaves two blocks of each bitmap to end searches.
///
/// Larger windows cut fewer tags, but waste more on scripts and styles, which are not walked
/// through the index.
pub(crate) const WINDOW: usize = BITS - 2 * BLOCK;

/// One bit for each byte of the window, then set bits, at which every search ends.
#[derive(Clone, Debug)]
pub(crate) struct Bitmap([[u8; 8]; BITS / BLOCK + 1]);

impl Bitmap {
    /// How far it is from `at` to the first set bit. `at` may lie just past the window's end.
    #[inline(always)]
    pub(crate) fn distance(&self, at: usize) -> usize {
        // A load from the byte that holds the bit, not from its word, sees at least 57 bits ahead.
        // So the branch is only hard to predict when runs really are long.
        let bits = self.load(at) >> (at % 8);
        if bits != 0 {
            return bits.trailing_zeros() as usize;
        }
        unlikely();
        let mut from = at / 8 * 8 + BLOCK;
        while self.load(from) == 0 {
            from += BLOCK;
        }
        from - at + self.load(from).trailing_zeros() as usize
    }

    /// Like [`distance`](Self::distance), but with no branch, and never more than 57.
    #[inline(always)]
    pub(crate) fn short_distance(&self, at: usize) -> usize {
        (self.load(at) >> (at % 8) | 1 << 57).trailing_zeros() as usize
    }

    #[inline(always)]
    fn load(&self, at: usize) -> u64 {
        let bytes = &self.0.as_flattened()[at % BITS / 8..];
        bytes.first_chunk().map_or(1, |&word| u64::from_le_bytes(word))
    }
}

/// Where a walk through one window has to stop and look.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    /// What may end text or a value: `<`, `&`, both quotes, CR and NUL.
    pub(crate) content: Bitmap,
    /// All but what usual names are made of: small letters, digits, `-`, `.`, `:`, `_` and the like.
    pub(crate) name: Bitmap,
}

impl Index {
    #[inline]
    pub(crate) fn new() -> Self {
        let empty = Bitmap([[0; 8]; _]);
        Self { content: empty.clone(), name: empty }
    }

    /// Indexes `window`, of which at most [`WINDOW`] bytes are read.
    pub(crate) fn fill(&mut self, level: Level, window: &[u8]) {
        dispatch!(level, simd => self.fill_with(window, #[inline(always)] |block| classify(simd, block)));
    }

    #[inline(always)]
    fn fill_with(&mut self, window: &[u8], classify: impl Fn(&[u8; BLOCK]) -> [u64; 2]) {
        let window = &window[..window.len().min(WINDOW)];
        let (blocks, tail) = window.as_chunks::<BLOCK>();
        for (word, block) in blocks.iter().enumerate() {
            self.set(word, classify(block));
        }
        let last = match window.last_chunk() {
            _ if tail.is_empty() => [0; 2],
            Some(overlapping) => classify(overlapping).map(|bits| bits >> (BLOCK - tail.len())),
            None => {
                let mut padded = [0; BLOCK];
                padded[..tail.len()].copy_from_slice(tail);
                classify(&padded)
            }
        };
        self.set(blocks.len(), last.map(|bits| bits | u64::MAX << tail.len()));
        self.set(blocks.len() + 1, [u64::MAX; 2]);
    }

    #[inline(always)]
    fn set(&mut self, word: usize, [content, name]: [u64; 2]) {
        self.content.0[word] = content.to_le_bytes();
        self.name.0[word] = name.to_le_bytes();
    }
}

const CONTENT_STOPS: [u8; 6] = *b"<&\"'\r\0";
/// Names are made of these, and of the ASCII from `_` up.
const LOW_NAME_BYTES: [u8; 13] = *b"0123456789:-.";

/// No two bytes of either set above share their low four bits. So one table look-up by those
/// bits, and one comparison with what it gives, tests for the whole set.
const fn by_low_bits(mut set: &[u8]) -> [u8; 16] {
    let mut table = [set[0]; 16];
    while let [byte, rest @ ..] = set {
        table[*byte as usize % 16] = *byte;
        set = rest;
    }
    table
}

#[inline(always)]
fn classify<S: Simd>(simd: S, block: &[u8; BLOCK]) -> [u64; 2] {
    let bytes = u8x64::load_array_ref(simd, block);
    let (content, low_name) = if has_table_look_up(simd.level()) {
        let low_bits = bytes & 0x0F;
        let table = |table| u8x64::block_splat(u8x16::load_array(simd, table));
        (
            bytes.simd_eq(
                table(const { by_low_bits(&CONTENT_STOPS) }).swizzle_dyn_within_blocks(low_bits),
            ),
            bytes.simd_eq(
                table(const { by_low_bits(&LOW_NAME_BYTES) }).swizzle_dyn_within_blocks(low_bits),
            ),
        )
    } else {
        // Subtraction wraps, so one unsigned comparison tests a range.
        (
            bytes.simd_eq(b'<')
                | bytes.simd_eq(b'"')
                | (bytes | 1).simd_eq(b'\'')
                | bytes.simd_eq(b'\r')
                | bytes.simd_eq(0),
            (bytes - b'0').simd_le(b':' - b'0') | (bytes - b'-').simd_le(b'.' - b'-'),
        )
    };
    // Bytes outside ASCII are negative.
    let name = bytes.cast_signed().simd_lt(b'_' as i8) & !low_name;
    [content.to_bitmask(), name.to_bitmask()]
}

#[inline(always)]
fn has_table_look_up(level: Level) -> bool {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse2(_) => false,
        _ => true,
    }
}

/// The place of the first of `needles` in `bytes`, or their length. This is for the long runs, such
/// as scripts, which are not worth indexing.
#[inline]
pub(crate) fn find(level: Level, bytes: &[u8], needles: [u8; 4]) -> usize {
    dispatch!(level, simd => find_with(simd, bytes, needles))
}

#[inline(always)]
fn find_with<S: Simd>(simd: S, bytes: &[u8], needles: [u8; 4]) -> usize {
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().position(|byte| needles.contains(byte)).unwrap_or(bytes.len());
    };
    for (number, block) in bytes.as_chunks().0.iter().enumerate() {
        let hits = matches(simd, block, needles);
        if hits.any_true() {
            return number * BLOCK + hits.to_bitmask().trailing_zeros() as usize;
        }
    }
    bytes.len() - BLOCK + matches(simd, last, needles).to_bitmask().trailing_zeros() as usize
}

#[inline(always)]
fn matches<S: Simd>(simd: S, block: &[u8; BLOCK], [a, b, c, d]: [u8; 4]) -> mask8x64<S> {
    let bytes = u8x64::load_array_ref(simd, block);
    bytes.simd_eq(a) | bytes.simd_eq(b) | bytes.simd_eq(c) | bytes.simd_eq(d)
}

/// Tells the compiler that the branch which calls it is the rare one.
#[cold]
#[inline(always)]
pub(crate) fn unlikely() {}

/// What the vector code is tested against.
#[cfg(any(test, feature = "internals"))]
pub(crate) mod oracle {
    use super::*;

    /// Every SIMD level that this CPU has, from the narrowest.
    pub(crate) fn levels() -> Vec<(&'static str, Level)> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            best.as_sse2().map(|simd| ("SSE2", simd.level())),
            best.as_sse4_2().map(|simd| ("SSE4.2", simd.level())),
            best.as_avx2().map(|simd| ("AVX2", simd.level())),
            best.as_avx512().map(|simd| ("AVX-512", simd.level())),
        ];
        #[cfg(target_arch = "aarch64")]
        let levels = [best.as_neon().map(|simd| ("NEON", simd.level()))];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [Some(("baseline", best))];
        levels.into_iter().flatten().collect()
    }

    /// Whether every search in the index of `window` ends where a byte-by-byte search does.
    pub(crate) fn agrees(level: Level, window: &[u8]) -> bool {
        let window = &window[..window.len().min(WINDOW)];
        let mut index = Index::new();
        index.fill(level, window);
        let same = |bitmap: &Bitmap, stops: fn(u8) -> bool| {
            let mut expected = window.len();
            (0..=window.len()).rev().all(|at| {
                if window.get(at).is_some_and(|&byte| stops(byte)) {
                    expected = at;
                }
                (bitmap.distance(at), bitmap.short_distance(at))
                    == (expected - at, (expected - at).min(57))
            })
        };
        let needles = *b"<-\r\0";
        let first = window.iter().position(|byte| needles.contains(byte));
        find(level, window, needles) == first.unwrap_or(window.len())
            && same(&index.content, |byte| matches!(byte, b'<' | b'&' | b'"' | b'\'' | b'\r' | 0))
            && same(&index.name, |byte| !matches!(byte, b'-' | b'.' | b'0'..=b':' | b'_'..=0x7F))
    }
}

#[cfg(test)]
mod tests {
    use super::oracle::{agrees, levels};
    use super::*;

    #[test]
    fn every_level_classifies_every_byte_at_every_position() {
        assert!(!levels().is_empty());
        for (name, level) in levels() {
            println!("checking {name}");
            // A padded block, and a whole block with an overlapping tail.
            for length in [BLOCK - 1, 2 * BLOCK - 1] {
                for at in 0..length {
                    for byte in 0..=u8::MAX {
                        let mut window = vec![b'x'; length];
                        window[at] = byte;
                        assert!(agrees(level, &window), "{name}: {byte:#x} at {at}");
                    }
                }
            }
        }
    }

    #[test]
    fn searches_end_with_a_window_of_any_length() {
        for (name, level) in levels() {
            for length in (0..3 * BLOCK).chain(WINDOW - BLOCK..WINDOW + 2) {
                assert!(agrees(level, &vec![b'x'; length]), "{name}: {length} bytes");
            }
        }
    }
}
