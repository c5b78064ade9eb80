//! The formatting elements and markers that are in the standard's list of active ones, but not open.

use super::entry::StackEntry;
use crate::html::element::{Element, MARKER};

/// Past this many the earliest is forgotten, or else each of a page's paragraphs could open
/// thousands of elements again.
pub(super) const MAX_SUSPENDED: usize = 64;

/// In the order of the list.
#[derive(Clone, Debug, Default)]
pub(super) struct SuspendedList(Vec<SuspendedEntry>);

#[derive(Clone, Copy, Debug)]
struct SuspendedEntry {
    element: StackEntry,
    /// It follows the open elements up to this depth, and comes before the rest.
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

    /// Keeps the list in order after `open` was popped, which left `depth` elements open. Gives its
    /// ticket, if it may be opened again.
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

    /// How many open elements come before the first entry.
    pub(super) fn first_depth(&self) -> Option<usize> {
        self.0.first().map(|entry| entry.depth as usize)
    }

    /// How many come before the last entry that is a marker.
    pub(super) fn marker_depth(&self) -> Option<usize> {
        self.0.iter().rfind(|entry| entry.element.has(MARKER)).map(|entry| entry.depth as usize)
    }

    /// How many entries come before the last marker, or are it. That may be the one that is `open` at
    /// this depth.
    pub(super) fn count_through_marker(&self, open: Option<usize>) -> usize {
        let is_behind = |entry: &SuspendedEntry| {
            entry.element.has(MARKER) || open.is_some_and(|depth| depth > entry.depth as usize)
        };
        self.0.iter().rposition(is_behind).map_or(0, |at| at + 1)
    }

    /// Takes out the entries from the `first` on, and gives each with its ticket.
    pub(super) fn take_from(
        &mut self,
        first: usize,
    ) -> impl Iterator<Item = (StackEntry, u8)> + use<> {
        self.0.split_off(first).into_iter().map(|entry| (entry.element, entry.slot))
    }

    /// Takes out the last `element` from the `first` entry on, and says whether there was one.
    pub(super) fn remove_last(&mut self, element: Element, first: usize) -> bool {
        let last = self.0[first..].iter().rposition(|entry| entry.element.is(element));
        last.map(|at| self.0.remove(first + at)).is_some()
    }
}
