//! The first stage: classifies a window of input, 64 bytes at a time, into three bitmaps.
//!
//! The pass has no branch that depends on the input. Afterwards "where does this text, name or
//! value end?" is a load, a shift and a count of trailing zeros, which needs no vector
//! instructions, so only this file is compiled once for each SIMD level.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

/// How many bytes are indexed at a time.
///
/// Larger windows cut fewer tags, but waste more on scripts and styles, which are not walked
/// through the index.
pub(crate) const WINDOW: usize = 2048;
const BLOCK: usize = 64;

/// One bit for each byte of the window, then set bits, at which every search ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bitmap([[u8; 8]; WINDOW / BLOCK + 2]);

impl Bitmap {
    /// The first set bit at or after `at`; at least the window's length if there is none.
    #[inline(always)]
    pub(crate) fn next(&self, mut at: usize) -> usize {
        // A load from the byte that holds the bit, not from its word, sees at least 57 bits ahead
        // wherever it starts. So the branch is only hard to predict when runs really are long.
        while let Some(word) = self.0.as_flattened().get(at / 8..).and_then(<[u8]>::first_chunk) {
            let bits = u64::from_le_bytes(*word) >> (at % 8);
            if bits != 0 {
                return at + bits.trailing_zeros() as usize;
            }
            at = at / 8 * 8 + BLOCK;
        }
        at
    }
}

/// Where a walk through one window has to stop and look.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Index {
    /// `<`, `&`, CR and NUL.
    pub(crate) text: Bitmap,
    /// White space and other controls, `/`, `=`, `>` and capitals.
    pub(crate) name: Bitmap,
    /// Both quotes, `&`, CR and NUL.
    pub(crate) value: Bitmap,
}

impl Index {
    #[inline]
    pub(crate) fn new() -> Self {
        let empty = Bitmap([[0; 8]; _]);
        Self { text: empty.clone(), name: empty.clone(), value: empty }
    }

    /// Indexes `window`, of which at most [`WINDOW`] bytes are read.
    pub(crate) fn fill(&mut self, level: Level, window: &[u8]) {
        dispatch!(level, simd => self.fill_with(window, #[inline(always)] |block| classify(simd, block)));
    }

    #[inline(always)]
    fn fill_with(&mut self, window: &[u8], classify: impl Fn(&[u8; BLOCK]) -> [u64; 3]) {
        let window = &window[..window.len().min(WINDOW)];
        let (blocks, tail) = window.as_chunks::<BLOCK>();
        for (word, block) in blocks.iter().enumerate() {
            self.set(word, classify(block));
        }
        let last = match window.last_chunk() {
            _ if tail.is_empty() => [0; 3],
            Some(overlapping) => classify(overlapping).map(|bits| bits >> (BLOCK - tail.len())),
            None => {
                let mut padded = [0; BLOCK];
                padded[..tail.len()].copy_from_slice(tail);
                classify(&padded)
            }
        };
        self.set(blocks.len(), last.map(|bits| bits | u64::MAX << tail.len()));
        self.set(blocks.len() + 1, [u64::MAX; 3]);
    }

    #[inline(always)]
    fn set(&mut self, word: usize, [text, name, value]: [u64; 3]) {
        self.text.0[word] = text.to_le_bytes();
        self.name.0[word] = name.to_le_bytes();
        self.value.0[word] = value.to_le_bytes();
    }
}

#[inline(always)]
fn classify<S: Simd>(simd: S, block: &[u8; BLOCK]) -> [u64; 3] {
    let bytes = u8x64::load_array_ref(simd, block);
    let rewritten = bytes.simd_eq(b'&') | bytes.simd_eq(b'\r') | bytes.simd_eq(0);
    let text = rewritten | bytes.simd_eq(b'<');
    let value = rewritten | bytes.simd_eq(b'"') | bytes.simd_eq(b'\'');
    // Subtraction wraps, so one unsigned comparison tests a range.
    let name = bytes.simd_le(b' ')
        | bytes.simd_eq(b'/')
        | (bytes - b'=').simd_le(b'>' - b'=')
        | (bytes - b'A').simd_le(b'Z' - b'A');
    [text.to_bitmask(), name.to_bitmask(), value.to_bitmask()]
}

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
                bitmap.next(at) == expected
            })
        };
        same(&index.text, |byte| matches!(byte, b'<' | b'&' | b'\r' | 0))
            && same(&index.name, |byte| matches!(byte, 0..=b' ' | b'/' | b'=' | b'>' | b'A'..=b'Z'))
            && same(&index.value, |byte| matches!(byte, b'"' | b'\'' | b'&' | b'\r' | 0))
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
