//! Follows a field's selector from every item at once, in one pass over the buffered tree.
//!
//! A search starts at each item and advances through the selector, as the matcher does. Items can
//! nest or share siblings, so a separate pass for each item would take quadratic time. But two
//! searches at the same element with the same steps enabled will find the same elements from then
//! on. So they are merged into one state, which stands for the *group* of all their items.

use crate::select::{
    lookahead::{BufferedTree, FieldPath, NodeId},
    steps::{EnabledSteps, step_indices},
};

/// One search in progress: its enabled steps, and the index of the group of items that it stands
/// for.
#[derive(Clone, Copy)]
struct SearchState {
    enabled: EnabledSteps,
    group: usize,
}

/// A set of items, stored as a binary tree of merges so that merging takes constant time.
#[derive(Clone, Copy)]
enum ItemGroup {
    One(NodeId),
    Merged(usize, usize),
    /// Every item in the group already has its first value, and needs no more.
    Done,
}

/// The buffers for searching one path. They are reused between searches.
#[derive(Default)]
pub(super) struct PathSearch {
    groups: Vec<ItemGroup>,
    /// A stack of the states inside each open element.
    states: Vec<SearchState>,
    /// Each such element, and the index of its first state.
    open: Vec<(NodeId, usize)>,
    /// The states inside the element that is being opened.
    child_states: Vec<SearchState>,
    /// Each element at the end of the path, in document order, with a group from which it was
    /// reached.
    reached: Vec<(NodeId, usize)>,
    /// The groups that `for_each_item` has yet to visit.
    pending: Vec<usize>,
}

impl PathSearch {
    /// The memory in use, in bytes.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.groups) + size_of_val(&*self.reached)
    }

    /// Follows `path` from every item. Returns `false` if that needs more than `budget` bytes.
    pub(super) fn search(&mut self, path: &FieldPath, tree: &BufferedTree, budget: usize) -> bool {
        self.groups.clear();
        self.states.clear();
        self.open.clear();
        self.reached.clear();
        for (element, parent) in tree.parents() {
            while let Some((_, start)) = self.open.pop_if(|open| open.0 != parent) {
                self.states.truncate(start);
            }
            let start = self.open.last().map_or(0, |open| open.1);
            if tree.set_contains(path.parts[0].1, element) {
                let enabled = EnabledSteps { next_child: 1, ..EnabledSteps::default() };
                self.states.push(SearchState { enabled, group: self.groups.len() });
                self.groups.push(ItemGroup::One(element));
            }
            for at in start..self.states.len() {
                self.step(at, element, path, tree);
            }
            self.merge(start);
            let start = self.states.len();
            self.open.push((element, start));
            self.states.append(&mut self.child_states);
            self.merge(start);
            if self.bytes() > budget {
                return false;
            }
        }
        true
    }

    /// Advances the state at the index `at` past `element`, and adds the state for that element's
    /// children.
    fn step(&mut self, at: usize, element: NodeId, path: &FieldPath, tree: &BufferedTree) {
        let SearchState { enabled: outer, group } = &mut self.states[at];
        let (tried, mut inner) = outer.open_child();
        for part in
            step_indices(tried).filter(|&part| tree.set_contains(path.parts[part].1, element))
        {
            match path.parts.get(part + 1) {
                Some(&(combinator, _)) => outer.enable(&mut inner, combinator, 1 << (part + 1)),
                None => self.reached.push((element, *group)),
            }
        }
        self.child_states.push(SearchState { enabled: inner, group: *group });
    }

    /// Among the states from `start` onwards, drops those with no enabled step and merges equal
    /// ones.
    fn merge(&mut self, start: usize) {
        self.states[start..].sort_unstable_by_key(|state| state.enabled);
        let mut end = start;
        for at in start..self.states.len() {
            let state = self.states[at];
            match self.states[start..end].last_mut() {
                _ if state.enabled == EnabledSteps::default() => {}
                Some(last) if last.enabled == state.enabled => {
                    self.groups.push(ItemGroup::Merged(last.group, state.group));
                    last.group = self.groups.len() - 1;
                }
                _ => {
                    self.states[end] = state;
                    end += 1;
                }
            }
        }
        self.states.truncate(end);
    }

    /// Calls `callback` with each item from which the path reached `element`. With `only_once`,
    /// later calls skip these items.
    pub(super) fn for_each_item(
        &mut self,
        element: NodeId,
        only_once: bool,
        mut callback: impl FnMut(NodeId),
    ) {
        let first = self.reached.partition_point(|reached| reached.0 < element);
        let own = self.reached[first..].iter().take_while(|reached| reached.0 == element);
        self.pending.extend(own.map(|reached| reached.1));
        while let Some(group) = self.pending.pop() {
            match self.groups[group] {
                ItemGroup::One(item) => callback(item),
                ItemGroup::Merged(one, other) => self.pending.extend([one, other]),
                ItemGroup::Done => {}
            }
            if only_once {
                self.groups[group] = ItemGroup::Done;
            }
        }
    }
}
