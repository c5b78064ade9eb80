//! Keeps the short strings of an old record, so that a new record can use their allocations.

/// The maximum number of strings in a pool.
const MAX_STRINGS: usize = 4096;
/// A string with more capacity is freed.
const MAX_CAPACITY: usize = 512;

/// Strings that are no longer in use.
#[derive(Debug, Default)]
pub(super) struct StringPool(Vec<String>);

impl StringPool {
    /// Returns a copy of `text`.
    #[inline]
    pub(super) fn copy(&mut self, text: &str) -> String {
        let Some(mut copy) = self.0.pop() else { return text.into() };
        copy.push_str(text);
        copy
    }

    #[inline]
    pub(super) fn put(&mut self, mut string: String) {
        if (1..=MAX_CAPACITY).contains(&string.capacity()) && self.0.len() < MAX_STRINGS {
            string.clear();
            self.0.push(string);
        }
    }
}
