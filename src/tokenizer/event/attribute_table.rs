//! The attributes of a tag that has no map: an odd one, or one that was kept.

use std::ops::Range;

use crate::html::syntax;

/// Attributes in a form that borrows nothing, so that it can be large or be kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct AttributeTable {
    pub(crate) rows: Vec<AttributeRow>,
    /// The names that differ from their spelling, one after another.
    pub(crate) normalized_names: String,
    /// Whether the tag ends in `/>`.
    pub(crate) self_closing: bool,
}

/// Where an attribute lies, in bytes from its tag's `<`. The size limit keeps that below 4 GiB.
#[derive(Clone, Debug)]
pub(crate) struct AttributeRow {
    name: Range<u32>,
    value: Range<u32>,
    /// Where the name lies in [`Table::renamed`]; empty if it reads as it was written.
    normalized_name: Range<u32>,
}

impl AttributeRow {
    /// Where the name and the value were written.
    pub(super) fn ranges(&self) -> [Range<usize>; 2] {
        [&self.name, &self.value].map(|part| part.start as usize..part.end as usize)
    }
}

impl AttributeTable {
    pub(crate) const EMPTY: &Self =
        &Self { rows: Vec::new(), normalized_names: String::new(), self_closing: false };

    /// Adds the attribute written at `name` and `value` in `tag`.
    pub(crate) fn push(&mut self, tag: &str, name: Range<usize>, value: Range<usize>) {
        let (raw_name, start) = (&tag[name.clone()], self.normalized_names.len());
        if syntax::name_needs_normalizing(raw_name) {
            syntax::push_normalized_name(raw_name, &mut self.normalized_names);
        }
        if self.rows.capacity() == 0 {
            self.rows.reserve_exact(8);
        }
        let narrow = |range: Range<usize>| range.start as u32..range.end as u32;
        self.rows.push(AttributeRow {
            name: narrow(name),
            value: narrow(value),
            normalized_name: narrow(start..self.normalized_names.len()),
        });
    }

    pub(crate) fn pop(&mut self) {
        if let Some(row) = self.rows.pop() {
            self.normalized_names.truncate(row.normalized_name.start as usize);
        }
    }

    pub(crate) fn name<'a>(&'a self, row: &AttributeRow, tag: &'a str) -> &'a str {
        if row.normalized_name.is_empty() {
            substring_at(tag, &row.name)
        } else {
            substring_at(&self.normalized_names, &row.normalized_name)
        }
    }
}

fn substring_at<'a>(text: &'a str, range: &Range<u32>) -> &'a str {
    &text[range.start as usize..range.end as usize]
}
