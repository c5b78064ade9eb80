//! Evaluates a plan's rules over the buffered elements.

use std::collections::BTreeMap;

use selectors::parser::{AnPlusB, Combinator};

use super::plan::{SetId, SetRule};
use crate::select::compound::is_nth;

/// The index of a buffered element, in document order.
pub(in crate::select) type NodeId = u32;

/// Means "no element". It is a member of no set.
pub(in crate::select) const NO_NODE: NodeId = NodeId::MAX;

/// A buffered element: its parent, its previous sibling and its type.
#[derive(Clone, Copy)]
pub(super) struct TreeNode {
    pub(super) parent: NodeId,
    pub(super) previous: NodeId,
    /// A key that is equal for elements of the same type, or 0 if the plan does not need it.
    pub(super) type_key: u64,
}

/// One bitset for each set of the plan, with one bit for each buffered element.
#[derive(Default)]
pub(super) struct ElementSets {
    element_count: usize,
    words: Vec<u64>,
}

impl ElementSets {
    #[inline]
    pub(super) fn contains(&self, set: SetId, element: NodeId) -> bool {
        (element as usize) < self.element_count
            && contains(&self.words[set * self.words_per_set()..], element)
    }

    pub(super) fn compute(
        &mut self,
        rules: &[SetRule],
        nodes: &[TreeNode],
        streamed: &[(u32, NodeId)],
    ) {
        self.element_count = nodes.len();
        let width = self.words_per_set();
        self.words.clear();
        self.words.resize(rules.len() * width, 0);
        for &(set, element) in streamed {
            set_bit(&mut self.words[set as usize * width..], element);
        }
        for (set, &rule) in rules.iter().enumerate() {
            let (earlier, later) = self.words.split_at_mut(set * width);
            apply(rule, nodes, |set| &earlier[set * width..][..width], &mut later[..width]);
        }
    }

    #[inline]
    fn words_per_set(&self) -> usize {
        self.element_count.div_ceil(64)
    }
}

fn apply<'a>(
    rule: SetRule,
    nodes: &[TreeNode],
    row: impl Fn(SetId) -> &'a [u64],
    result: &mut [u64],
) {
    match rule {
        SetRule::Streamed => {}
        SetRule::All => result.fill(u64::MAX),
        SetRule::Not(one) => combine(row(one), row(one), result, |one, _| !one),
        SetRule::Intersection(one, other) => {
            combine(row(one), row(other), result, |one, other| one & other)
        }
        SetRule::Union(one, other) => {
            combine(row(one), row(other), result, |one, other| one | other)
        }
        SetRule::After(from, combinator) => {
            let (from, continues) = (row(from), is_transitive(combinator));
            for (element, source) in combinator_pairs(nodes, combinator) {
                if contains(from, source) || continues && contains(result, source) {
                    set_bit(result, element);
                }
            }
        }
        SetRule::Before(to, combinator) => {
            let (to, continues) = (row(to), is_transitive(combinator));
            for (element, source) in combinator_pairs(nodes, combinator).rev() {
                if contains(to, element) || continues && contains(result, element) {
                    set_bit(result, source);
                }
            }
        }
        SetRule::NthLastChild(pattern) => nth_last_child(pattern, nodes, result),
        SetRule::NthLastOfType(pattern) => nth_last_of_type(pattern, nodes, result),
    }
}

fn combine(one: &[u64], other: &[u64], result: &mut [u64], operation: impl Fn(u64, u64) -> u64) {
    for ((result, &one), &other) in result.iter_mut().zip(one).zip(other) {
        *result = operation(one, other);
    }
}

/// Returns each element with its parent or its previous sibling, depending on `combinator`. That
/// second element always comes earlier in the document.
fn combinator_pairs(
    nodes: &[TreeNode],
    combinator: Combinator,
) -> impl DoubleEndedIterator<Item = (NodeId, NodeId)> {
    let source =
        move |node: &TreeNode| if combinator.is_sibling() { node.previous } else { node.parent };
    with_ids(nodes)
        .map(move |(element, node)| (element, source(node)))
        .filter(|pair| pair.1 != NO_NODE)
}

/// Whether `combinator` also reaches past the nearest element, as the descendant and `~`
/// combinators do.
fn is_transitive(combinator: Combinator) -> bool {
    matches!(combinator, Combinator::Descendant | Combinator::LaterSibling)
}

fn nth_last_child(pattern: AnPlusB, nodes: &[TreeNode], result: &mut [u64]) {
    let mut numbers = vec![1; nodes.len()];
    for (element, node) in with_ids(nodes).rev() {
        let index = numbers[element as usize];
        if is_nth(pattern, index) {
            set_bit(result, element);
        }
        if let Some(previous) = numbers.get_mut(node.previous as usize) {
            *previous = index + 1;
        }
    }
}

fn nth_last_of_type(pattern: AnPlusB, nodes: &[TreeNode], result: &mut [u64]) {
    let mut counts = BTreeMap::<(NodeId, u64), u32>::new();
    for (element, node) in with_ids(nodes).rev() {
        // The loop runs backwards, so this element's children have all been counted, and their
        // counts can go.
        while let Some(last) = counts.last_entry().filter(|last| last.key().0 == element + 1) {
            last.remove();
        }
        let count = counts.entry((node.parent.wrapping_add(1), node.type_key)).or_default();
        *count += 1;
        if is_nth(pattern, *count) {
            set_bit(result, element);
        }
    }
}

/// Pairs each node with its id. The size limit keeps the number of nodes too small to overflow a
/// `NodeId`.
fn with_ids(nodes: &[TreeNode]) -> impl DoubleEndedIterator<Item = (NodeId, &TreeNode)> {
    nodes.iter().enumerate().map(|(element, node)| (element as NodeId, node))
}

#[inline]
fn contains(row: &[u64], element: NodeId) -> bool {
    row[element as usize / 64] >> (element % 64) & 1 == 1
}

#[inline]
fn set_bit(row: &mut [u64], element: NodeId) {
    row[element as usize / 64] |= 1 << (element % 64);
}
