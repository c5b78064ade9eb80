//! The list of active formatting elements, and the adoption agency algorithm.
//!
//! The list is not kept as such. While a formatting element or a marker is open, its place in the
//! stack is its place in the list. Only those that were closed early are kept apart, as
//! [`suspended`](super::suspended). So well-nested pages never pay for the list.

use super::{
    change::Change,
    entry::Open,
    flags::{IN_FORMATTING, UNLISTED},
    stack::{DEEPEST, Stack},
    suspended::MOST_SUSPENDED,
};
use crate::{
    html::element::{Element, MARKER, SCOPE_BOUNDARY, SPECIAL},
    tokenizer::event::StartTag,
    util::swar,
};

/// How many blocks the adoption agency carries a formatting element through.
const MOST_BLOCKS: usize = 8;

/// A hash of a tag's attributes, in whatever order they stand.
pub(super) fn fingerprint(tag: &StartTag<'_>) -> u32 {
    let hashes = tag.attributes().map(|attribute| {
        let name = swar::hash(attribute.name().as_bytes());
        (name | 1).wrapping_mul(swar::hash(attribute.value().as_bytes()) ^ name)
    });
    hashes.fold(0, u32::wrapping_add)
}

impl Stack {
    /// How many of the suspended elements come before the last marker, or are it.
    fn behind_marker(&mut self) -> usize {
        let Some(first) = self.suspended.least_depth() else { return 0 };
        let marker = self.find(|open| open.has(MARKER), |_| false).filter(|&depth| depth > first);
        self.suspended.behind_marker(marker)
    }

    #[inline]
    pub(super) fn can_reopen(&mut self) -> bool {
        !self.suspended.is_empty() && self.behind_marker() < self.suspended.len()
    }

    /// The standard's "reconstruct the active formatting elements".
    #[inline]
    pub(super) fn reopen_formatting(&mut self) {
        if !self.suspended.is_empty() {
            let first = self.behind_marker();
            // At the greatest depth each would close the one before it.
            let room = DEEPEST.saturating_sub(self.depth());
            for (open, ticket) in self.suspended.take_from(first).take(room) {
                self.push(open.element(), open.hash);
                self.note(Change::Reopen(open.element(), ticket));
            }
        }
    }

    /// The depth of the innermost open element after the last marker that is listed and `wanted`,
    /// with `skip` of them passed over.
    fn find_listed(&mut self, wanted: impl Fn(Open) -> bool, skip: usize) -> Option<usize> {
        let floor = self.suspended.marker_depth().unwrap_or(0);
        let is_wanted = |open: Open| wanted(open) && open.is_listed();
        let innermost = self.find(is_wanted, |open| open.has(MARKER))?;
        let outwards = (floor + 1..=innermost).rev().take(8 * MOST_SUSPENDED);
        let in_list = outwards.take_while(|&depth| !self.open[depth].has(MARKER));
        in_list.filter(|&depth| is_wanted(self.open[depth])).nth(skip)
    }

    /// Opens a formatting element. By the "Noah's Ark clause", the list has at most three alike.
    pub(super) fn push_formatting(&mut self, element: Element, hash: u32) {
        if self.current().flags & IN_FORMATTING != 0
            && let Some(earliest) =
                self.find_listed(|open| open.is(element) && open.hash == hash, 2)
        {
            self.open[earliest].flags |= UNLISTED;
        }
        self.push(element, hash);
    }

    /// Ends any `a` in the list, before another starts.
    pub(super) fn end_anchor(&mut self) {
        if !self.forget_suspended(Element::A)
            && let Some(depth) = self.find_listed(|open| open.is(Element::A), 0)
        {
            self.adopt_at(depth);
            if depth <= self.depth() {
                self.detach(depth);
            }
        }
    }

    fn forget_suspended(&mut self, element: Element) -> bool {
        let first = self.behind_marker();
        self.suspended.forget(element, first)
    }

    /// The adoption agency algorithm. Gives `false` if the tag counts as "any other end tag".
    pub(super) fn adopt(&mut self, element: Element) -> bool {
        if self.current().is(element) && !self.current().is_listed() {
            self.pop();
            return true;
        }
        if self.forget_suspended(element) {
            return true;
        }
        let Some(depth) = self.find_listed(|open| open.is(element), 0) else { return false };
        self.adopt_at(depth);
        true
    }

    /// What the algorithm leaves of the stack: the blocks inside the element at `depth`, and up to
    /// three formatting elements before each.
    fn adopt_at(&mut self, depth: usize) {
        let inside = depth + 1..=self.depth();
        if self.open[inside.clone()].iter().any(|open| open.has(SCOPE_BOUNDARY)) {
            return;
        }
        let blocks: Vec<_> =
            inside.filter(|&at| self.open[at].has(SPECIAL)).take(MOST_BLOCKS).collect();
        let mut outer = depth;
        for &block in &blocks {
            let mut passed = 0;
            for at in (outer + 1..block).rev() {
                passed += usize::from(!self.open[at].is_detached());
                if passed > 3 || !self.open[at].is_listed() {
                    self.detach(at);
                }
            }
            outer = block;
        }
        if blocks.is_empty() {
            self.open[depth].flags |= UNLISTED;
            return self.truncate(depth - 1);
        }
        self.detach(depth);
        if blocks.len() < MOST_BLOCKS {
            self.truncate(outer);
        }
    }
}
