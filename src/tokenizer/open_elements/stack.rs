//! Pushes, pops and searches, in time that is linear however deep a page nests.

use super::{
    change::{Change, Changes},
    entry::Open,
    flags::{self, DETACHED},
    suspended::Suspended,
};
use crate::{
    html::element::{Element, FORMATTING, IMPLIED_END, MARKER, Namespace, SCOPE_BOUNDARY},
    tokenizer::event::{Effect, TagFacts},
};

/// The room first set aside, which few pages outgrow.
const FIRST_ROOM: usize = 32;
/// From this depth on an HTML element takes the place of the current one, so no page is too deep.
pub(super) const DEEPEST: usize = 4096;
/// A search may look at this many elements for nothing. Beyond them it spends credit, which only
/// the stack's growth earns. So stray end tags cannot make a deep page quadratic.
const FREE_SEARCH: usize = 512;
const CREDIT_PER_ELEMENT: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Stack {
    /// The document, each open element at its depth, and room for more.
    pub(super) open: Vec<Open>,
    depth: usize,
    /// The least depth since the token began.
    kept: u32,
    has_opened: bool,
    credit: u32,
    detached: u32,
    pub(super) suspended: Suspended,
    pub(super) changes: Option<Box<Changes>>,
}

impl Stack {
    pub(super) fn new() -> Self {
        Self {
            open: vec![Open::DOCUMENT; FIRST_ROOM],
            depth: 0,
            kept: 0,
            has_opened: false,
            credit: 0,
            detached: 0,
            suspended: Suspended::default(),
            changes: None,
        }
    }

    pub(super) fn set_root(&mut self, root: Open) {
        self.open[0] = root;
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(super) fn current(&self) -> Open {
        self.open[self.depth]
    }

    pub(super) fn current_mut(&mut self) -> &mut Open {
        &mut self.open[self.depth]
    }

    pub(super) fn begin_token(&mut self) {
        (self.kept, self.has_opened) = (self.depth as u32, false);
    }

    /// How many of the elements that were open when the token began still are.
    pub(super) fn kept(&self) -> usize {
        self.kept as usize
    }

    /// Whether the token has opened an element that no start tag names.
    pub(super) fn has_opened(&self) -> bool {
        self.has_opened
    }

    /// Only SVG and MathML can nest past [`DEEPEST`], and those elements count against the size limit.
    #[inline]
    pub(super) fn excess_bytes(&self) -> usize {
        self.depth.saturating_sub(DEEPEST) * size_of::<Open>()
    }

    /// Whether closing an element may have more to do than to pop it.
    pub(super) fn has_loose_ends(&self) -> bool {
        self.detached > 0 || !self.suspended.is_empty() || self.open.len() > FREE_SEARCH
    }

    /// Opens `element` unless it heeds the current flags, or what is `watched`, or room is short.
    #[inline(always)]
    pub(super) fn push_ordinary(&mut self, element: Element, watched: u32) -> Option<TagFacts> {
        let (rule, depth) = (flags::rule(element), self.depth);
        let [current, next] = self.open.get_mut(depth..depth + 2)? else { return None };
        if rule.heeds & (current.flags | watched) != 0 {
            return None;
        }
        *next = current.child(element, 0);
        self.depth += usize::from(!rule.is_void);
        Some(TagFacts::ordinary(
            element,
            if rule.is_void { Effect::Empty } else { Effect::Opens },
            depth,
        ))
    }

    #[inline(always)]
    pub(super) fn pop_ordinary(&mut self, key: u64) -> Option<TagFacts> {
        let element = self.open.get(self.depth)?.element();
        if flags::rule(element).end_key != key {
            return None;
        }
        self.depth -= 1;
        Some(TagFacts::ordinary(element, Effect::Closes, self.depth))
    }

    /// Opens the HTML element of the start tag in hand.
    pub(super) fn push(&mut self, element: Element, hash: u32) {
        self.pop_detached();
        if self.depth >= DEEPEST && self.current().namespace() == Namespace::Html {
            self.pop();
        }
        self.push_open(self.current().child(element, hash));
    }

    /// Opens an HTML element that has no start tag.
    pub(super) fn push_implied(&mut self, element: Element) {
        self.push(element, 0);
        self.has_opened = true;
        self.note(Change::Open(element));
    }

    pub(super) fn push_open(&mut self, open: Open) {
        self.depth += 1;
        if self.depth == self.open.len() {
            let added = self.depth / 2;
            self.open.reserve_exact(added);
            self.open.resize(self.depth + added, open);
            self.credit =
                self.credit.saturating_add((added * CREDIT_PER_ELEMENT).min(1 << 30) as u32);
        }
        self.open[self.depth] = open;
    }

    /// Takes back the element of a start tag that leaves nothing open.
    pub(super) fn drop_empty(&mut self) {
        self.depth -= 1;
    }

    /// Closes the current element. If it is in the list of formatting elements, it stays there.
    pub(super) fn pop(&mut self) {
        let (open, Some(depth)) = (self.current(), self.depth.checked_sub(1)) else { return };
        self.depth = depth;
        self.kept = self.kept.min(depth as u32);
        self.detached -= u32::from(open.is_detached());
        let ticket = if open.has(FORMATTING | MARKER) || !self.suspended.is_empty() {
            self.suspended.follow_pop(open, depth as u32)
        } else {
            None
        };
        self.note(ticket.map_or(Change::Close, Change::Suspend));
        if self.open.len() > FREE_SEARCH && depth < FIRST_ROOM {
            self.open.truncate(FIRST_ROOM);
            self.open.shrink_to_fit();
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
        if !self.open[depth].is_detached() {
            self.open[depth].flags |= DETACHED;
            self.detached += 1;
            self.note(Change::Detach(depth as u32));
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
        wanted: impl Fn(Open) -> bool,
        boundary: impl Fn(Open) -> bool,
    ) -> Option<usize> {
        let floor = self.depth.saturating_sub(FREE_SEARCH + self.credit as usize);
        let in_reach = &self.open[floor + 1..=self.depth];
        let found = in_reach.iter().rposition(|&open| wanted(open) || boundary(open));
        let looked_at = in_reach.len() - found.unwrap_or(0);
        self.credit -= looked_at.saturating_sub(FREE_SEARCH) as u32;
        found.filter(|&at| wanted(in_reach[at])).map(|at| floor + 1 + at)
    }

    pub(super) fn find_in_scope(&mut self, element: Element) -> Option<usize> {
        self.find(|open| open.is(element), |open| open.has(SCOPE_BOUNDARY))
    }

    /// Closes what [`find`](Self::find) finds, and all inside it. Says whether it found anything.
    #[inline]
    pub(super) fn close(
        &mut self,
        wanted: impl Fn(Open) -> bool,
        boundary: impl Fn(Open) -> bool,
    ) -> bool {
        let Some(depth) = self.find(wanted, boundary) else { return false };
        let is_marker = self.open[depth].has(MARKER);
        self.truncate(depth - 1);
        if is_marker {
            self.suspended.clear_to_marker();
        }
        true
    }

    pub(super) fn close_in_scope(&mut self, element: Element) -> bool {
        self.close(|open| open.is(element), |open| open.has(SCOPE_BOUNDARY))
    }

    #[inline]
    pub(super) fn note(&mut self, change: Change) {
        if let Some(changes) = &mut self.changes {
            changes.0.push(change);
        }
    }
}
