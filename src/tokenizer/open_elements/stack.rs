//! Pushes, pops and searches, in time that is linear however deep a page nests.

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

/// The room first set aside, which few pages outgrow.
const INITIAL_CAPACITY: usize = 32;
/// From this depth on an HTML element takes the place of the current one, so no page is too deep.
pub(super) const MAX_DEPTH: usize = 4096;
/// A search may look at this many elements for nothing. Beyond them it spends credit, which only
/// the stack's growth earns. So stray end tags cannot make a deep page quadratic.
const FREE_SEARCH_DEPTH: usize = 512;
const BUDGET_PER_ELEMENT: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Stack {
    /// The document, each open element at its depth, and room for more.
    pub(super) entries: Vec<StackEntry>,
    depth: usize,
    /// The least depth since the token began.
    min_depth: u32,
    has_implied_element: bool,
    search_budget: u32,
    detached: u32,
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

    pub(super) fn begin_token(&mut self) {
        (self.min_depth, self.has_implied_element) = (self.depth as u32, false);
    }

    /// How many of the elements that were open when the token began still are.
    pub(super) fn min_depth(&self) -> usize {
        self.min_depth as usize
    }

    /// Whether the token has opened an element that no start tag names.
    pub(super) fn has_implied_element(&self) -> bool {
        self.has_implied_element
    }

    /// Only SVG and MathML can nest past [`DEEPEST`], and those elements count against the size limit.
    #[inline]
    pub(super) fn excess_bytes(&self) -> usize {
        self.depth.saturating_sub(MAX_DEPTH) * size_of::<StackEntry>()
    }

    /// Whether closing an element may have more to do than to pop it.
    pub(super) fn needs_full_pop(&self) -> bool {
        self.detached > 0 || !self.suspended.is_empty() || self.entries.len() > FREE_SEARCH_DEPTH
    }

    /// Opens `element` unless it heeds the current flags, or what is `watched`, or room is short.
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

    /// Opens the HTML element of the start tag in hand.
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

    /// Takes back the element of a start tag that leaves nothing open.
    pub(super) fn pop_empty(&mut self) {
        self.depth -= 1;
    }

    /// Closes the current element. If it is in the list of formatting elements, it stays there.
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

    /// Ends the element at `depth`, and leaves those inside it open.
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

    /// The depth of the innermost element that is `wanted`, unless a `boundary` lies inside it.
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

    pub(super) fn find_in_scope(&mut self, element: Element) -> Option<usize> {
        self.find(|entry| entry.is(element), |entry| entry.has(SCOPE_BOUNDARY))
    }

    /// Closes what [`find`](Self::find) finds, and all inside it. Says whether it found anything.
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
