//! Finds the elements that a field's chain leads to, for all items in one pass.
//!
//! From each item a *run* goes down the chain, as the matcher does. Items can nest, or look at the
//! same siblings, so a pass for each would not be linear. But runs that stand at the same place with
//! the same links enabled have the same future. They go on as one, for the *team* of all their items.

use crate::select::{
    lookahead::{BufferedTree, FieldPath, NodeId},
    steps::{EnabledSteps, step_indices},
};

#[derive(Clone, Copy)]
struct SearchState {
    enabled: EnabledSteps,
    group: usize,
}

#[derive(Clone, Copy)]
enum ItemGroup {
    One(NodeId),
    Merged(usize, usize),
    /// Its items have their first value, and want no more.
    Done,
}

#[derive(Default)]
pub(super) struct PathSearch {
    groups: Vec<ItemGroup>,
    /// The runs inside each open element, and for each of those its number and where they start.
    states: Vec<SearchState>,
    open: Vec<(NodeId, usize)>,
    /// The runs inside the element that is opening.
    child_states: Vec<SearchState>,
    /// Each element that the chain led to, in order, with a team that it led there from.
    reached: Vec<(NodeId, usize)>,
    /// The teams that are yet to be listed.
    pending: Vec<usize>,
}

impl PathSearch {
    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.groups) + size_of_val(&*self.reached)
    }

    /// Follows `path` from each item. Gives up, with `false`, once that takes more than `room`.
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

    /// Takes the run at this place past `element`, and starts it anew inside that.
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

    /// Of the runs from `start` on, drops those that have ended, and joins those that are alike.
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

    /// Calls `take` with each item from which the chain led to `element`. With `only_once`, no item
    /// is listed again.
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
