//! The attributes of a tag that has no map: an odd one, or one that was kept.

use std::ops::Range;

use crate::html::syntax;

/// Attributes in a form that borrows nothing, so that it can be large or be kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) rows: Vec<TableRow>,
    /// The names that differ from their spelling, one after another.
    pub(crate) renamed: String,
    /// Whether the tag ends in `/>`.
    pub(crate) self_closing: bool,
}

/// Where an attribute lies, in bytes from its tag's `<`. The size limit keeps that below 4 GiB.
#[derive(Clone, Debug)]
pub(crate) struct TableRow {
    name: Range<u32>,
    value: Range<u32>,
    /// Where the name lies in [`Table::renamed`]; empty if it reads as it was written.
    renamed: Range<u32>,
}

impl TableRow {
    /// Where the name and the value were written.
    pub(super) fn parts(&self) -> [Range<usize>; 2] {
        [&self.name, &self.value].map(|part| part.start as usize..part.end as usize)
    }
}

impl Table {
    pub(crate) const EMPTY: &Self =
        &Self { rows: Vec::new(), renamed: String::new(), self_closing: false };

    /// Adds the attribute written at `name` and `value` in `tag`.
    pub(crate) fn push(&mut self, tag: &str, name: Range<usize>, value: Range<usize>) {
        let (spelling, start) = (&tag[name.clone()], self.renamed.len());
        if syntax::name_needs_normalizing(spelling) {
            syntax::push_normalized_name(spelling, &mut self.renamed);
        }
        if self.rows.capacity() == 0 {
            self.rows.reserve_exact(8);
        }
        let narrow = |range: Range<usize>| range.start as u32..range.end as u32;
        self.rows.push(TableRow {
            name: narrow(name),
            value: narrow(value),
            renamed: narrow(start..self.renamed.len()),
        });
    }

    pub(crate) fn pop(&mut self) {
        if let Some(row) = self.rows.pop() {
            self.renamed.truncate(row.renamed.start as usize);
        }
    }

    pub(crate) fn name<'a>(&'a self, row: &TableRow, tag: &'a str) -> &'a str {
        if row.renamed.is_empty() {
            part(tag, &row.name)
        } else {
            part(&self.renamed, &row.renamed)
        }
    }
}

fn part<'a>(text: &'a str, range: &Range<u32>) -> &'a str {
    &text[range.start as usize..range.end as usize]
}
