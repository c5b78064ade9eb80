//! Puts items together from the values that were collected inside and beside them.

use std::sync::Arc;

use super::{item::Item, path_search::Runs};
use crate::{
    select::{
        collector::Ready,
        lookahead::{Ordinal, Path, Skeleton},
        queue::{Queue, ROOM},
    },
    tokenizer::error::{Error, Halt},
};

/// How the values of one field are found.
pub(super) struct Finding {
    pub(super) paths: Vec<Path>,
    pub(super) only_first: bool,
}

pub(super) struct Assembler {
    fields: Arc<[Finding]>,
    runs: Runs,
    values: Vec<Value>,
    lent: Item,
    limit: usize,
}

/// An entry of the queue that belongs to a field of an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Value {
    item: Ordinal,
    field: u32,
    entry: u32,
}

impl Assembler {
    pub(super) fn new(fields: Arc<[Finding]>, limit: usize) -> Self {
        Self { fields, runs: Runs::default(), values: Vec::new(), lent: Item::new(), limit }
    }

    /// Lends each item that is `ready` to `on_item`, who says whether to go on.
    pub(super) fn give(
        &mut self,
        ready: Ready<'_>,
        on_item: &mut dyn FnMut(&Item) -> bool,
    ) -> Result<(), Halt> {
        let Some(skeleton) = ready.skeleton else { return Ok(()) };
        let (room, limit) = (self.limit.max(ROOM), self.limit);
        let too_large = || Error::size_limit("item", limit, ready.offset).into();
        if !self.assign(ready.queue, skeleton, room) {
            return Err(too_large());
        }
        let (mut values, mut largest) = (self.values.iter().peekable(), 0);
        for item in skeleton.subjects() {
            self.lent.clear();
            for field in 0..self.fields.len() as u32 {
                while let Some(value) = values.next_if(|it| (it.item, it.field) == (item, field)) {
                    self.lent.push(ready.queue.value(value.entry as usize));
                    if self.lent.bytes() > room {
                        return Err(too_large());
                    }
                }
                self.lent.end_field();
            }
            largest = largest.max(self.lent.bytes());
            if !on_item(&self.lent) {
                return Err(Halt::Break);
            }
        }
        if largest + self.runs.bytes() + size_of_val(&*self.values) > ROOM {
            *self = Self::new(self.fields.clone(), limit);
        }
        Ok(())
    }

    /// Lists the values in order. Gives up, with `false`, once that takes more than `room`.
    fn assign(&mut self, queue: &Queue, skeleton: &Skeleton, room: usize) -> bool {
        self.values.clear();
        for (field, Finding { paths, only_first }) in (0..).zip(&*self.fields) {
            for path in paths {
                let entries = (0..).zip(&queue.entries).filter(|it| it.1.report == path.report);
                let mut entries = entries.peekable();
                if entries.peek().is_some() && !self.runs.follow(path, skeleton, room) {
                    return false;
                }
                for (number, entry) in entries {
                    self.runs.list(entry.element, *only_first, |item| {
                        self.values.push(Value { item, field, entry: number });
                    });
                    if size_of_val(&*self.values) > room {
                        return false;
                    }
                }
            }
        }
        self.values.sort_unstable();
        // Several paths of a field may each have found a first value, or the same one.
        self.values.dedup_by(|later, kept| {
            (later.item, later.field) == (kept.item, kept.field)
                && (later.entry == kept.entry || self.fields[kept.field as usize].only_first)
        });
        true
    }
}
