//! The *suspended* entries of the list of active formatting elements: those that are in the list
//! but no longer on the stack.

use super::entry::StackEntry;
use crate::html::element::{Element, MARKER};

/// The maximum number of entries. Past it the earliest entry is dropped. Otherwise every paragraph
/// of a page could reopen thousands of elements.
pub(super) const MAX_SUSPENDED: usize = 64;

/// The suspended entries, in the order of the standard's list.
#[derive(Clone, Debug, Default)]
pub(super) struct SuspendedList(Vec<SuspendedEntry>);

/// A suspended formatting element or marker. `slot` identifies it in a
/// [`StackChange`](super::StackChange).
#[derive(Clone, Copy, Debug)]
struct SuspendedEntry {
    element: StackEntry,
    /// The entry's position in the standard's list: after the open elements up to this depth, and
    /// before the deeper ones.
    depth: u32,
    slot: u8,
}

impl SuspendedList {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Updates the list after `element` was popped, leaving `depth` elements open. Returns the slot
    /// of the popped element, if it can be reopened.
    pub(super) fn after_pop(&mut self, element: StackEntry, depth: u32) -> Option<u8> {
        let inside = self.0.iter_mut().rev().take_while(|entry| entry.depth > depth);
        let later = inside.map(|entry| entry.depth = depth).count();
        if !element.is_active_formatting() && !element.has(MARKER) {
            return None;
        }
        if self.len() == MAX_SUSPENDED {
            if later == MAX_SUSPENDED {
                return None;
            }
            self.0.remove(0);
        }
        let taken = self.0.iter().fold(0u64, |taken, entry| taken | 1 << entry.slot);
        let slot = taken.trailing_ones() as u8;
        self.0.insert(self.len() - later, SuspendedEntry { element, depth, slot });
        element.is_active_formatting().then_some(slot)
    }

    /// The standard's "clear the list of active formatting elements up to the last marker".
    pub(super) fn clear_to_marker(&mut self) {
        while self.0.pop().is_some_and(|entry| !entry.element.has(MARKER)) {}
    }

    /// Returns how many open elements precede the first entry.
    pub(super) fn first_depth(&self) -> Option<usize> {
        self.0.first().map(|entry| entry.depth as usize)
    }

    /// Returns how many open elements precede the last suspended marker.
    pub(super) fn marker_depth(&self) -> Option<usize> {
        self.0.iter().rfind(|entry| entry.element.has(MARKER)).map(|entry| entry.depth as usize)
    }

    /// Returns the number of entries up to and including the last marker. `open` is the depth of
    /// the last marker that is still on the stack, if any.
    pub(super) fn count_through_marker(&self, open: Option<usize>) -> usize {
        let is_behind = |entry: &SuspendedEntry| {
            entry.element.has(MARKER) || open.is_some_and(|depth| depth > entry.depth as usize)
        };
        self.0.iter().rposition(is_behind).map_or(0, |at| at + 1)
    }

    /// Removes the entries from the index `first` onwards, and returns each with its slot.
    pub(super) fn take_from(
        &mut self,
        first: usize,
    ) -> impl Iterator<Item = (StackEntry, u8)> + use<> {
        self.0.split_off(first).into_iter().map(|entry| (entry.element, entry.slot))
    }

    /// Removes the last entry for `element` at or after the index `first`. Returns whether there
    /// was one.
    pub(super) fn remove_last(&mut self, element: Element, first: usize) -> bool {
        let last = self.0[first..].iter().rposition(|entry| entry.element.is(element));
        last.map(|at| self.0.remove(first + at)).is_some()
    }
}
