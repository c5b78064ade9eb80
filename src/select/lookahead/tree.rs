//! Buffers the structure of part of a page, for selectors that look ahead.

use std::{mem, sync::Arc};

use super::{
    contains::ContainsSearch,
    plan::{LookaheadPlan, SetId},
    sets::{ElementSets, NO_NODE, NodeId, TreeNode},
};
use crate::{
    select::{
        matcher::{Matcher, type_key},
        program::OutputKind,
        queue::MAX_IDLE_BYTES,
    },
    tokenizer::event::StartTag,
};

/// How the buffered elements nest, and which sets they joined while streaming. It stores no
/// attributes or text.
pub(in crate::select) struct BufferedTree {
    plan: Arc<LookaheadPlan>,
    nodes: Vec<TreeNode>,
    /// Each open buffered element, with the length of the text before it.
    open: Vec<(NodeId, u64)>,
    /// The element that closed last, or `NO_NODE` if another has opened since.
    previous: NodeId,
    streamed: Vec<(u32, NodeId)>,
    text_length: u64,
    /// One search for each of the plan's needles.
    searches: Vec<ContainsSearch>,
    sets: ElementSets,
}

impl BufferedTree {
    pub(in crate::select) fn new(plan: Arc<LookaheadPlan>) -> Self {
        let (nodes, open, streamed, sets) = Default::default();
        let searches = vec![ContainsSearch::default(); plan.needles.len()];
        Self { plan, nodes, open, previous: NO_NODE, streamed, text_length: 0, searches, sets }
    }

    /// Whether more of the page is needed before [`evaluate`](Self::evaluate) can be called.
    #[inline]
    pub(in crate::select) fn is_buffering(&self) -> bool {
        self.plan.buffers_page || !self.open.is_empty()
    }

    /// The memory in use, including what evaluating will need, in bytes.
    pub(in crate::select) fn bytes(&self) -> usize {
        size_of_val(&*self.nodes)
            + size_of_val(&*self.streamed)
            + self.len() * self.plan.rules.len() / 8
    }

    pub(in crate::select) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The innermost open buffered element.
    pub(in crate::select) fn current(&self) -> NodeId {
        self.open.last().map_or(NO_NODE, |open| open.0)
    }

    /// Records the element of `tag`, which `matcher` has just opened, if it must be buffered.
    pub(in crate::select) fn open(&mut self, tag: &StartTag<'_>, matcher: &Matcher) {
        if !matcher.is_matchable() {
            return;
        }
        let matched =
            || matcher.matched.iter().map(|&output| &matcher.program.outputs[output].kind);
        if !self.is_buffering()
            && !matched().any(|kind| matches!(kind, OutputKind::AddToSetAndBuffer(_)))
        {
            return;
        }
        let element = self.len() as NodeId;
        let key = if self.plan.needs_names { type_key(tag) } else { 0 };
        let previous = mem::replace(&mut self.previous, NO_NODE);
        self.nodes.push(TreeNode { parent: self.current(), previous, type_key: key });
        self.open.push((element, self.text_length));
        for kind in matched() {
            if let &(OutputKind::AddToSet(set) | OutputKind::AddToSetAndBuffer(set)) = kind {
                self.streamed.push((set as u32, element));
            }
        }
    }

    /// Closes the element that `matcher` is about to close.
    pub(in crate::select) fn close(&mut self, matcher: &Matcher) {
        let Some((element, start)) = self.open.pop_if(|_| matcher.is_matchable()) else { return };
        let is_empty = self.previous == NO_NODE && start == self.text_length;
        self.streamed
            .extend(self.plan.childless_set.filter(|_| is_empty).map(|set| (set as u32, element)));
        for (&(set, _), search) in self.plan.needles.iter().zip(&self.searches) {
            if search.last_match >= Some(start) {
                self.streamed.push((set as u32, element));
            }
        }
        self.previous = element;
    }

    pub(in crate::select) fn wants_text(&self, matcher: &Matcher) -> bool {
        let needs_text = self.plan.childless_set.is_some() || !self.searches.is_empty();
        needs_text && !self.open.is_empty() && !matcher.is_inert()
    }

    pub(in crate::select) fn text(&mut self, text: &str) {
        for ((_, finder), search) in self.plan.needles.iter().zip(&mut self.searches) {
            search.push(finder, text.as_bytes(), self.text_length);
        }
        self.text_length += text.len() as u64;
    }

    /// Computes all of the plan's sets for the buffered elements.
    pub(in crate::select) fn evaluate(&mut self) {
        self.sets.compute(&self.plan.rules, &self.nodes, &self.streamed);
    }

    #[inline]
    pub(in crate::select) fn set_contains(&self, set: SetId, element: NodeId) -> bool {
        self.sets.contains(set, element)
    }

    pub(in crate::select) fn is_target(&self, element: NodeId) -> bool {
        self.set_contains(self.plan.targets, element)
    }

    /// The buffered elements that are targets of the plan.
    pub(in crate::select) fn targets(&self) -> impl Iterator<Item = NodeId> {
        (0..self.len() as NodeId).filter(|&element| self.is_target(element))
    }

    /// Each buffered element, with its parent.
    pub(in crate::select) fn parents(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        (0..).zip(self.nodes.iter().map(|node| node.parent))
    }

    /// Whether a candidate for `output`, found at `element` or in its text, is a true match.
    pub(in crate::select) fn is_true_match(&self, output: usize, element: NodeId) -> bool {
        self.result_set(output, element).is_none_or(|set| self.set_contains(set, element))
    }

    /// Returns the set that `element` must be in for a candidate for `output` to be a true match,
    /// or `None` if the candidate needs no look-ahead.
    pub(in crate::select) fn result_set(&self, output: usize, element: NodeId) -> Option<SetId> {
        // A candidate outside the buffered tree can only come from a selector that needs no
        // look-ahead.
        self.plan.result_sets.get(output).copied().flatten().filter(|_| element != NO_NODE)
    }

    pub(in crate::select) fn clear(&mut self) {
        if self.bytes() > MAX_IDLE_BYTES {
            (self.nodes, self.streamed, self.sets) = Default::default();
        }
        self.nodes.clear();
        self.streamed.clear();
        self.previous = NO_NODE;
    }
}
