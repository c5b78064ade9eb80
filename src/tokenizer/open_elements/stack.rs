//! The stack itself: pushing, popping and searching. The total time is linear however deeply a page
//! nests.

use super::{
    change::{ChangeLog, StackChange},
    entry::StackEntry,
    flags::{self, DETACHED},
    suspended::SuspendedList,
};
use crate::{
    html::element::{Element, FORMATTING, IMPLIED_END, MARKER, Namespace, SCOPE_BOUNDARY},
    tokenizer::event::{StackEffect, TagInfo},
};

/// The initial capacity, which is enough for most pages.
const INITIAL_CAPACITY: usize = 32;
/// At this depth a new HTML element replaces the current one instead of nesting inside it, so no
/// page is rejected for its depth.
pub(super) const MAX_DEPTH: usize = 4096;
/// A search may visit this many entries for free. Further entries are charged to `search_budget`,
/// which only grows when the stack does. So stray end tags in a deep page cannot take quadratic
/// time.
const FREE_SEARCH_DEPTH: usize = 512;
const BUDGET_PER_ELEMENT: usize = 32;

/// The open elements, and the formatting elements that can be reopened.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    /// The document at index 0, then each open element at its depth, then spare entries.
    pub(super) entries: Vec<StackEntry>,
    depth: usize,
    /// The minimum depth since the current token began.
    min_depth: u32,
    has_implied_element: bool,
    search_budget: u32,
    detached: u32,
    /// The offset of the last tag that was not simple.
    pub(super) tag_offset: u64,
    /// The number of formatting elements that have been reopened.
    pub(super) reopened: u64,
    pub(super) suspended: SuspendedList,
    pub(super) changes: Option<Box<ChangeLog>>,
}

impl Stack {
    pub(super) fn new() -> Self {
        Self {
            entries: vec![StackEntry::DOCUMENT; INITIAL_CAPACITY],
            depth: 0,
            min_depth: 0,
            has_implied_element: false,
            search_budget: 0,
            detached: 0,
            tag_offset: 0,
            reopened: 0,
            suspended: SuspendedList::default(),
            changes: None,
        }
    }

    pub(super) fn set_root(&mut self, root: StackEntry) {
        self.entries[0] = root;
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(super) fn current(&self) -> StackEntry {
        self.entries[self.depth]
    }

    pub(super) fn current_mut(&mut self) -> &mut StackEntry {
        &mut self.entries[self.depth]
    }

    /// Prepares for a tag that starts at `offset` in the page.
    pub(super) fn begin_token(&mut self, offset: u64) {
        self.tag_offset = offset;
        (self.min_depth, self.has_implied_element) = (self.depth as u32, false);
    }

    /// Returns how many of the elements that were open before the current token are still open.
    pub(super) fn min_depth(&self) -> usize {
        self.min_depth as usize
    }

    /// Whether the current token has opened an element that has no start tag.
    pub(super) fn has_implied_element(&self) -> bool {
        self.has_implied_element
    }

    /// Returns the memory used past [`MAX_DEPTH`], which counts against the size limit. Only SVG
    /// and MathML elements can nest that deeply.
    #[inline]
    pub(super) fn excess_bytes(&self) -> usize {
        self.depth.saturating_sub(MAX_DEPTH) * size_of::<StackEntry>()
    }

    /// Whether closing an element may take more than decrementing the depth.
    pub(super) fn needs_full_pop(&self) -> bool {
        self.detached > 0 || !self.suspended.is_empty() || self.entries.len() > FREE_SEARCH_DEPTH
    }

    /// Opens `element` on the simple path. Returns `None` if the current element's flags or
    /// `global_flags` block it, or if the stack would have to grow.
    #[inline(always)]
    pub(super) fn push_simple(&mut self, element: Element, global_flags: u32) -> Option<TagInfo> {
        let (rule, depth) = (flags::rule(element), self.depth);
        let [current, next] = self.entries.get_mut(depth..depth + 2)? else { return None };
        if rule.blockers & (current.flags | global_flags) != 0 {
            return None;
        }
        *next = current.child(element, 0);
        self.depth += usize::from(!rule.is_void);
        Some(TagInfo::simple(
            element,
            if rule.is_void { StackEffect::Empty } else { StackEffect::Opens },
            depth,
        ))
    }

    #[inline(always)]
    pub(super) fn pop_simple(&mut self, key: u64) -> Option<TagInfo> {
        let element = self.entries.get(self.depth)?.element();
        if flags::rule(element).end_key != key {
            return None;
        }
        self.depth -= 1;
        Some(TagInfo::simple(element, StackEffect::Closes, self.depth))
    }

    /// Opens the HTML element for the current start tag. At [`MAX_DEPTH`], it replaces a current
    /// element that is also HTML.
    pub(super) fn push(&mut self, element: Element, hash: u32) {
        self.pop_detached();
        if self.depth >= MAX_DEPTH && self.current().namespace() == Namespace::Html {
            self.pop();
        }
        self.push_entry(self.current().child(element, hash));
    }

    /// Opens an HTML element that has no start tag.
    pub(super) fn push_implied(&mut self, element: Element) {
        self.push(element, 0);
        self.has_implied_element = true;
        self.record(StackChange::Open(element));
    }

    pub(super) fn push_entry(&mut self, entry: StackEntry) {
        self.depth += 1;
        if self.depth == self.entries.len() {
            let added = self.depth / 2;
            self.entries.reserve_exact(added);
            self.entries.resize(self.depth + added, entry);
            self.search_budget =
                self.search_budget.saturating_add((added * BUDGET_PER_ELEMENT).min(1 << 30) as u32);
        }
        self.entries[self.depth] = entry;
    }

    /// Removes the element that a void or self-closing start tag has just pushed.
    pub(super) fn pop_empty(&mut self) {
        self.depth -= 1;
    }

    /// Closes the current element. An active formatting element stays in the list, as a suspended
    /// entry.
    pub(super) fn pop(&mut self) {
        let (entry, Some(depth)) = (self.current(), self.depth.checked_sub(1)) else { return };
        self.depth = depth;
        self.min_depth = self.min_depth.min(depth as u32);
        self.detached -= u32::from(entry.is_detached());
        let slot = if entry.has(FORMATTING | MARKER) || !self.suspended.is_empty() {
            self.suspended.after_pop(entry, depth as u32)
        } else {
            None
        };
        self.record(slot.map_or(StackChange::Close, StackChange::Suspend));
        if self.entries.len() > FREE_SEARCH_DEPTH && depth < INITIAL_CAPACITY {
            self.entries.truncate(INITIAL_CAPACITY);
            self.entries.shrink_to_fit();
        }
    }

    /// Closes the current element if it is `element`.
    pub(super) fn pop_if(&mut self, element: Element) -> bool {
        let is_current = self.current().is(element);
        if is_current {
            self.pop();
        }
        is_current
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        while self.depth > depth {
            self.pop();
        }
        self.pop_detached();
    }

    /// The standard's "generate implied end tags".
    pub(super) fn close_implied(&mut self, except: Element) {
        while self.current().has(IMPLIED_END) && !self.current().is(except) {
            self.truncate(self.depth - 1);
        }
    }

    /// Ends the element at `depth`, but leaves its descendants open.
    pub(super) fn detach(&mut self, depth: usize) {
        if !self.entries[depth].is_detached() {
            self.entries[depth].flags |= DETACHED;
            self.detached += 1;
            self.record(StackChange::Detach(depth as u32));
        }
    }

    pub(super) fn pop_detached(&mut self) {
        while self.current().is_detached() {
            self.pop();
        }
    }

    /// Returns the depth of the innermost element that matches `wanted`. The search stops at the
    /// first element that matches `boundary`.
    #[inline]
    pub(super) fn find(
        &mut self,
        wanted: impl Fn(StackEntry) -> bool,
        boundary: impl Fn(StackEntry) -> bool,
    ) -> Option<usize> {
        let floor = self.depth.saturating_sub(FREE_SEARCH_DEPTH + self.search_budget as usize);
        let searchable = &self.entries[floor + 1..=self.depth];
        let found = searchable.iter().rposition(|&entry| wanted(entry) || boundary(entry));
        let visited = searchable.len() - found.unwrap_or(0);
        self.search_budget -= visited.saturating_sub(FREE_SEARCH_DEPTH) as u32;
        found.filter(|&at| wanted(searchable[at])).map(|at| floor + 1 + at)
    }

    /// Returns the depth of the innermost marker that is deeper than `floor`.
    ///
    /// This visits at most [`FREE_SEARCH_DEPTH`] entries and never uses the search budget. It may
    /// run for each piece of text, so the remaining budget would depend on the input's chunks.
    pub(super) fn find_marker_above(&self, floor: usize) -> Option<usize> {
        let floor = floor.max(self.depth.saturating_sub(FREE_SEARCH_DEPTH));
        (floor + 1..self.depth + 1).rfind(|&depth| self.entries[depth].has(MARKER))
    }

    pub(super) fn find_in_scope(&mut self, element: Element) -> Option<usize> {
        self.find(|entry| entry.is(element), |entry| entry.has(SCOPE_BOUNDARY))
    }

    /// Closes the element that [`find`](Self::find) returns, and its descendants. Returns whether
    /// there was one.
    #[inline]
    pub(super) fn close(
        &mut self,
        wanted: impl Fn(StackEntry) -> bool,
        boundary: impl Fn(StackEntry) -> bool,
    ) -> bool {
        let Some(depth) = self.find(wanted, boundary) else { return false };
        let is_marker = self.entries[depth].has(MARKER);
        self.truncate(depth - 1);
        if is_marker {
            self.suspended.clear_to_marker();
        }
        true
    }

    pub(super) fn close_in_scope(&mut self, element: Element) -> bool {
        self.close(|entry| entry.is(element), |entry| entry.has(SCOPE_BOUNDARY))
    }

    #[inline]
    pub(super) fn record(&mut self, change: StackChange) {
        if let Some(changes) = &mut self.changes {
            changes.0.push(change);
        }
    }
}
