//! The public type for one item.

use std::fmt;

/// The values of one item's [fields](crate::Field), which are indexed from 0.
///
/// A callback borrows an item whose buffers are reused. Clone the item to keep it.
#[derive(Clone, PartialEq, Eq)]
pub struct Item {
    text: String,
    /// The start of each value in `text`, followed by the end of the last.
    values: Vec<usize>,
    /// The index in `values` of each field's first value, followed by the number of values.
    fields: Vec<usize>,
}

impl Item {
    pub(super) fn new() -> Self {
        Self { text: String::new(), values: vec![0], fields: vec![0] }
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.values.truncate(1);
        self.fields.truncate(1);
    }

    pub(super) fn push(&mut self, value: &str) {
        self.text.push_str(value);
        self.values.push(self.text.len());
    }

    pub(super) fn end_field(&mut self) {
        self.fields.push(self.values.len() - 1);
    }

    /// The memory in use, in bytes.
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&*self.values)
    }

    /// The first value of the field at this index, or `None` if the field has no value or does not
    /// exist.
    #[inline]
    pub fn first(&self, field: usize) -> Option<&str> {
        self.all(field).next()
    }

    /// The values of the field at this index, in document order.
    #[inline]
    pub fn all(&self, field: usize) -> impl ExactSizeIterator<Item = &str> {
        let bounds = match self.fields.get(field..) {
            Some(&[first, end, ..]) => &self.values[first..=end],
            _ => &[],
        };
        bounds.windows(2).map(|bounds| &self.text[bounds[0]..bounds[1]])
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut item = f.debug_tuple("Item");
        for field in 0..self.fields.len() - 1 {
            item.field(&self.all(field).collect::<Vec<_>>());
        }
        item.finish()
    }
}
