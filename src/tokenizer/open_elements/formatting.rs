//! The list of active formatting elements, and the adoption agency algorithm.
//!
//! The list is not stored separately. While a formatting element or a marker is open, its position
//! in the stack gives its position in the list. Only the entries that were closed early are stored,
//! in the [`suspended`](super::suspended) list. So a well-nested page pays nothing for the list.

use super::{
    change::StackChange,
    entry::StackEntry,
    flags::{IN_FORMATTING, INACTIVE},
    stack::{MAX_DEPTH, Stack},
    suspended::MAX_SUSPENDED,
};
use crate::{
    html::element::{Element, MARKER, SCOPE_BOUNDARY, SPECIAL},
    tokenizer::event::StartTag,
    util::swar,
};

/// The standard's limit on the outer loop of the adoption agency algorithm. Each iteration moves
/// the formatting element into one more block.
const MAX_OUTER_ITERATIONS: usize = 8;
/// A page may reopen this many formatting elements, and one more for each [`BYTES_PER_REOPENING`]
/// before its last tag that was not simple. Otherwise each short paragraph could cost as much as
/// 128 tags.
const FREE_REOPENINGS: u64 = 64 << 10;
const BYTES_PER_REOPENING: u64 = 2;
/// This many elements are reopened at a time even when that budget is spent.
const MIN_REOPENED: u64 = 2;

/// Returns a hash of a tag's attributes that does not depend on their order.
pub(super) fn attributes_hash(tag: &StartTag<'_>) -> u32 {
    let hashes = tag.attributes().map(|attribute| {
        let name = swar::hash(attribute.name().as_bytes());
        (name | 1).wrapping_mul(swar::hash(attribute.value().as_bytes()) ^ name)
    });
    hashes.fold(0, u32::wrapping_add)
}

impl Stack {
    /// Returns the number of suspended entries up to and including the last marker.
    fn suspended_through_marker(&self) -> usize {
        let Some(first) = self.suspended.first_depth() else { return 0 };
        self.suspended.count_through_marker(self.find_marker_above(first))
    }

    #[inline]
    pub(super) fn can_reopen(&self) -> bool {
        !self.suspended.is_empty() && self.suspended_through_marker() < self.suspended.len()
    }

    /// The standard's "reconstruct the active formatting elements".
    #[inline]
    pub(super) fn reopen_formatting(&mut self) {
        if !self.suspended.is_empty() {
            self.reopen_suspended();
        }
    }

    /// Reopens the entries after the last marker. The earliest are dropped if they exceed the
    /// budget.
    fn reopen_suspended(&mut self) {
        let first = self.suspended_through_marker();
        let budget = FREE_REOPENINGS + self.tag_offset / BYTES_PER_REOPENING;
        let allowed = budget.saturating_sub(self.reopened).max(MIN_REOPENED);
        let excess = ((self.suspended.len() - first) as u64).saturating_sub(allowed);
        // Stop at the maximum depth, where each new element would only replace the previous one.
        let capacity = MAX_DEPTH.saturating_sub(self.depth());
        for (entry, slot) in self.suspended.take_from(first).skip(excess as usize).take(capacity) {
            self.push(entry.element(), entry.hash);
            self.record(StackChange::Reopen(entry.element(), slot));
            self.reopened += 1;
        }
    }

    /// Returns the depth of the innermost active formatting element after the last marker that
    /// matches `wanted`, after skipping `skip` such elements.
    fn find_active(&mut self, wanted: impl Fn(StackEntry) -> bool, skip: usize) -> Option<usize> {
        let floor = self.suspended.marker_depth().unwrap_or(0);
        let is_wanted = |entry: StackEntry| wanted(entry) && entry.is_active_formatting();
        let innermost = self.find(is_wanted, |entry| entry.has(MARKER))?;
        let outwards = (floor + 1..=innermost).rev().take(8 * MAX_SUSPENDED);
        let in_list = outwards.take_while(|&depth| !self.entries[depth].has(MARKER));
        in_list.filter(|&depth| is_wanted(self.entries[depth])).nth(skip)
    }

    /// Opens a formatting element. By the "Noah's Ark clause", the list keeps at most three
    /// elements with the same name and attributes.
    pub(super) fn push_formatting(&mut self, element: Element, hash: u32) {
        if self.current().flags & IN_FORMATTING != 0
            && let Some(earliest) =
                self.find_active(|entry| entry.is(element) && entry.hash == hash, 2)
        {
            self.entries[earliest].flags |= INACTIVE;
        }
        self.push(element, hash);
    }

    /// Ends any `a` in the list of active formatting elements, before another `a` starts.
    pub(super) fn end_anchor(&mut self) {
        if !self.remove_suspended(Element::A)
            && let Some(depth) = self.find_active(|entry| entry.is(Element::A), 0)
        {
            self.adoption_agency_at(depth);
            if depth <= self.depth() {
                self.detach(depth);
            }
        }
    }

    fn remove_suspended(&mut self, element: Element) -> bool {
        let first = self.suspended_through_marker();
        self.suspended.remove_last(element, first)
    }

    /// The adoption agency algorithm. Returns `false` if the tag must be processed as "any other
    /// end tag".
    pub(super) fn adoption_agency(&mut self, element: Element) -> bool {
        if self.current().is(element) && !self.current().is_active_formatting() {
            self.pop();
            return true;
        }
        if self.remove_suspended(element) {
            return true;
        }
        let Some(depth) = self.find_active(|entry| entry.is(element), 0) else { return false };
        self.adoption_agency_at(depth);
        true
    }

    /// Applies the algorithm's effect on the stack for the formatting element at `depth`. The
    /// special elements inside it, such as `p` and `div`, stay open. So do the active formatting
    /// elements among the three entries before each of them.
    fn adoption_agency_at(&mut self, depth: usize) {
        let inside = depth + 1..=self.depth();
        if self.entries[inside.clone()].iter().any(|entry| entry.has(SCOPE_BOUNDARY)) {
            return;
        }
        let blocks: Vec<_> =
            inside.filter(|&at| self.entries[at].has(SPECIAL)).take(MAX_OUTER_ITERATIONS).collect();
        let mut outer = depth;
        for &block in &blocks {
            let mut passed = 0;
            for at in (outer + 1..block).rev() {
                passed += usize::from(!self.entries[at].is_detached());
                if passed > 3 || !self.entries[at].is_active_formatting() {
                    self.detach(at);
                }
            }
            outer = block;
        }
        if blocks.is_empty() {
            self.entries[depth].flags |= INACTIVE;
            return self.truncate(depth - 1);
        }
        self.detach(depth);
        if blocks.len() < MAX_OUTER_ITERATIONS {
            self.truncate(outer);
        }
    }
}
