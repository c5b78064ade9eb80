//! A table of attributes, for a tag that has no structural index: one read by the general path, or
//! one in an owned event.

use std::ops::Range;

use crate::html::syntax;

/// The attributes of one tag, as offsets into it. The table borrows nothing, so it can be stored.
#[derive(Clone, Debug, Default)]
pub(crate) struct AttributeTable {
    pub(crate) rows: Vec<AttributeRow>,
    /// The concatenated names that differ from how they were written.
    pub(crate) normalized_names: String,
    /// Whether the tag ends in `/>`.
    pub(crate) self_closing: bool,
}

/// The position of one attribute, in bytes from its tag's `<`. The size limit keeps offsets below 4
/// GiB.
#[derive(Clone, Debug)]
pub(crate) struct AttributeRow {
    name: Range<u32>,
    value: Range<u32>,
    /// The range of the name in [`AttributeTable::normalized_names`], or empty if the name needed
    /// no normalizing.
    normalized_name: Range<u32>,
}

impl AttributeRow {
    /// Returns the ranges of the name and the value in the tag.
    pub(super) fn ranges(&self) -> [Range<usize>; 2] {
        [&self.name, &self.value].map(|part| part.start as usize..part.end as usize)
    }
}

impl AttributeTable {
    pub(crate) const EMPTY: &Self =
        &Self { rows: Vec::new(), normalized_names: String::new(), self_closing: false };

    /// Adds the attribute whose name and value are at these ranges of `tag`.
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
