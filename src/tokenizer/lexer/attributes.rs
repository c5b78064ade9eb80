//! Builds the table of a start tag's attributes, with names in lower case and duplicates removed.

use std::{
    hash::{BuildHasher, RandomState},
    ops::Range,
};

use super::states::tag;
use crate::tokenizer::event::{AttributeRow, AttributeTable};

/// What one attribute counts against the size limit: its row, and its share of the hash set of
/// names.
pub(super) const BYTES_PER_ATTRIBUTE: usize = size_of::<AttributeRow>() + 2 * size_of::<u32>();
/// Up to this many attributes, a linear search for duplicates is faster than hashing.
pub(super) const MAX_LINEAR_SEARCH: usize = 16;

/// Fills `table` with the attributes of a complete start `tag`. Returns whether they fit in
/// `budget` bytes.
pub(crate) fn fill_table(table: &mut AttributeTable, tag: &str, budget: usize) -> bool {
    let mut builder = TableBuilder::new(table, tag);
    let end = tag::split_attributes(
        tag.as_bytes(),
        tag::name_range(tag.as_bytes()).end,
        |name, value| {
            builder.add(name, value);
            if builder.table.rows.len() * BYTES_PER_ATTRIBUTE <= budget { Ok(()) } else { Err(()) }
        },
    );
    table.self_closing = end == Ok(true);
    end.is_ok()
}

/// Adds attributes to a table. `set` is created only for a tag with many attributes.
struct TableBuilder<'a> {
    table: &'a mut AttributeTable,
    tag: &'a str,
    set: Option<NameSet>,
}

impl<'a> TableBuilder<'a> {
    fn new(table: &'a mut AttributeTable, tag: &'a str) -> Self {
        table.rows.clear();
        table.normalized_names.clear();
        Self { table, tag, set: None }
    }

    /// Adds the attribute whose name and value are at these ranges, unless its name is a duplicate.
    fn add(&mut self, name: Range<usize>, value: Range<usize>) {
        let Self { table, tag, set } = self;
        let count = table.rows.len();
        table.push(tag, name, value);
        let name_at = |at: usize| table.name(&table.rows[at], tag);
        let name = name_at(count);
        let is_new = if count < MAX_LINEAR_SEARCH {
            (0..count).all(|at| name_at(at) != name)
        } else {
            set.get_or_insert_default().insert_if_new(name, count, name_at)
        };
        if !is_new {
            table.pop();
        }
    }
}

/// A hash set of attribute names, with linear probing. It stores only their row indices.
///
/// A `HashSet` would have to own each name, which takes several times the memory.
#[derive(Default)]
struct NameSet {
    buckets: Vec<u32>,
    hasher: RandomState,
}

impl NameSet {
    const EMPTY: u32 = u32::MAX;

    /// Inserts `name` as row `count`, unless an earlier row has the same name. Returns whether it
    /// was inserted.
    fn insert_if_new<'a>(
        &mut self,
        name: &str,
        count: usize,
        name_at: impl Fn(usize) -> &'a str,
    ) -> bool {
        if 2 * count >= self.buckets.len() {
            self.buckets = vec![Self::EMPTY; (4 * count).next_power_of_two()];
            for at in 0..count {
                self.insert(name_at(at), at, |_| false);
            }
        }
        self.insert(name, count, |at| name_at(at) == name)
    }

    fn insert(&mut self, name: &str, row: usize, has_same_name: impl Fn(usize) -> bool) -> bool {
        let mask = self.buckets.len() - 1;
        let mut bucket = self.hasher.hash_one(name) as usize & mask;
        while self.buckets[bucket] != Self::EMPTY {
            if has_same_name(self.buckets[bucket] as usize) {
                return false;
            }
            bucket = (bucket + 1) & mask;
        }
        self.buckets[bucket] = row as u32;
        true
    }
}
