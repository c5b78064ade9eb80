//! Holds the start of a token that the end of a piece cut off.

/// The room first set aside, which few cut tokens outgrow. More than this is given back.
const USUAL: usize = 352;

#[derive(Clone, Debug, Default)]
pub(super) struct Carry(String);

impl Carry {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    /// Appends `part`. The room grows by a quarter at a time, and not past `limit`.
    pub(super) fn push(&mut self, part: &str, limit: usize) {
        let needed = self.0.len() + part.len();
        if needed > self.0.capacity() {
            let room = (needed + needed / 4).max(USUAL).min(limit);
            self.0.reserve_exact(room.max(needed) - self.0.len());
        }
        self.0.push_str(part);
    }

    pub(super) fn clear(&mut self) {
        if self.0.capacity() > USUAL {
            self.0 = String::new();
        }
        self.0.clear();
    }
}
