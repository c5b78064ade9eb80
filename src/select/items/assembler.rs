//! Builds items from the field values that were collected inside and beside them.

use std::sync::Arc;

use super::{item::Item, path_search::PathSearch};
use crate::{
    select::{
        collector::ReadyMatches,
        lookahead::{BufferedTree, FieldPath, NodeId},
        queue::{MAX_IDLE_BYTES, MatchQueue},
    },
    tokenizer::error::{Error, Halt},
};

/// How to find the values of one field.
pub(super) struct FieldPlan {
    pub(super) paths: Vec<FieldPath>,
    pub(super) only_first: bool,
}

/// Assigns each collected value to its items, and builds the items one at a time.
pub(in crate::select) struct ItemAssembler {
    fields: Arc<[FieldPlan]>,
    search: PathSearch,
    values: Vec<AssignedValue>,
    item: Item,
    limit: usize,
}

/// Says that an entry of the match queue is a value of one field of one item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct AssignedValue {
    item: NodeId,
    field: u32,
    entry: u32,
}

impl ItemAssembler {
    pub(super) fn new(fields: Arc<[FieldPlan]>, limit: usize) -> Self {
        Self { fields, search: PathSearch::default(), values: Vec::new(), item: Item::new(), limit }
    }

    /// Calls `on_item` with each item in `ready`, until it returns `false`.
    pub(in crate::select) fn emit_items(
        &mut self,
        ready: ReadyMatches<'_>,
        on_item: &mut dyn FnMut(&Item) -> bool,
    ) -> Result<(), Halt> {
        let Some(tree) = ready.tree else { return Ok(()) };
        let (budget, limit) = (self.limit.max(MAX_IDLE_BYTES), self.limit);
        let too_large = || Error::size_limit("item", limit, ready.offset).into();
        if !self.assign(ready.queue, tree, budget) {
            return Err(too_large());
        }
        let (mut values, mut largest) = (self.values.iter().peekable(), 0);
        for item in tree.targets() {
            self.item.clear();
            for field in 0..self.fields.len() as u32 {
                while let Some(value) = values.next_if(|it| (it.item, it.field) == (item, field)) {
                    self.item.push(ready.queue.value(value.entry as usize));
                    if self.item.bytes() > budget {
                        return Err(too_large());
                    }
                }
                self.item.end_field();
            }
            largest = largest.max(self.item.bytes());
            if !on_item(&self.item) {
                return Err(Halt::Break);
            }
        }
        if largest + self.search.bytes() + size_of_val(&*self.values) > MAX_IDLE_BYTES {
            *self = Self::new(self.fields.clone(), limit);
        }
        Ok(())
    }

    /// Fills `values`, sorted by item and field. Returns `false` if that needs more than `budget`
    /// bytes.
    fn assign(&mut self, queue: &MatchQueue, tree: &BufferedTree, budget: usize) -> bool {
        self.values.clear();
        for (field, FieldPlan { paths, only_first }) in (0..).zip(&*self.fields) {
            for path in paths {
                let entries = (0..).zip(&queue.entries).filter(|it| it.1.output == path.output);
                let mut entries = entries.peekable();
                if entries.peek().is_some() && !self.search.search(path, tree, budget) {
                    return false;
                }
                for (index, entry) in entries {
                    self.search.for_each_item(entry.element, *only_first, |item| {
                        self.values.push(AssignedValue { item, field, entry: index });
                    });
                    if size_of_val(&*self.values) > budget {
                        return false;
                    }
                }
            }
        }
        self.values.sort_unstable();
        // Several paths of a field can find the same value, or can each find a first value.
        self.values.dedup_by(|later, kept| {
            (later.item, later.field) == (kept.item, kept.field)
                && (later.entry == kept.entry || self.fields[kept.field as usize].only_first)
        });
        true
    }
}
