//! Searches for the needle of a `:contains()` in streamed text, without storing the text.

use memchr::memmem::{self, Finder};

/// The search for one needle. An element contains the needle if, when the element closes, the last
/// match starts at or after the start of the element's text.
#[derive(Clone, Default)]
pub(super) struct ContainsSearch {
    /// The last bytes of the text, fewer than the needle's length, for finding a match that spans
    /// pieces.
    tail: Vec<u8>,
    /// The offset in the text of the last match, or of the start of the piece that contains all of
    /// it.
    pub(super) last_match: Option<u64>,
}

impl ContainsSearch {
    /// Searches the next `piece`, which starts at `offset` in the text.
    pub(super) fn push(&mut self, finder: &Finder<'_>, piece: &[u8], offset: u64) {
        let (max_tail, before) = (finder.needle().len() - 1, self.tail.len());
        self.tail.extend(&piece[..piece.len().min(max_tail)]);
        // No element starts in the middle of a piece, so the start of the piece serves as well as
        // the exact offset.
        if finder.find(piece).is_some() {
            self.last_match = Some(offset);
        } else if finder.find(&self.tail).is_some() {
            let last = memmem::rfind(&self.tail, finder.needle());
            self.last_match = last.map(|at| offset - before as u64 + at as u64);
        }
        if piece.len() > max_tail {
            self.tail.clear();
            self.tail.extend(&piece[piece.len() - max_tail..]);
        } else {
            self.tail.drain(..self.tail.len().saturating_sub(max_tail));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_needle_is_found_after_each_start_however_the_text_is_split() {
        for (needle, letters, cuts) in ["a", "aa", "aba", "abab"]
            .into_iter()
            .flat_map(|needle| (0..1 << 13).map(move |bits| (needle, bits >> 6, bits & 63)))
        {
            let text: String = (0..7).map(|at| ["a", "b"][letters >> at & 1]).collect();
            let (finder, mut search, mut starts) =
                (Finder::new(needle), ContainsSearch::default(), vec![0]);
            for end in (1..=7).filter(|end| (cuts | 64) >> (end - 1) & 1 == 1) {
                let last = starts[starts.len() - 1];
                search.push(&finder, &text.as_bytes()[last..end], last as u64);
                starts.push(end);
                for &start in &starts {
                    let is_found = search.last_match >= Some(start as u64);
                    assert_eq!(is_found, text[start..end].contains(needle), "{needle} in {text}");
                }
            }
        }
    }
}
