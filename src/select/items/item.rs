//! One item.

use std::fmt;

/// The values of one item's [fields](crate::Field), which are counted from 0.
///
/// A callback is lent one whose buffers are used again. Clone it to keep it.
#[derive(Clone, PartialEq, Eq)]
pub struct Item {
    text: String,
    /// Where in the text each value starts, and the last ends.
    values: Vec<usize>,
    /// Likewise, where among the values each field does.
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

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&*self.values)
    }

    /// The first value of the field with this number, if it has any.
    #[inline]
    pub fn first(&self, field: usize) -> Option<&str> {
        self.all(field).next()
    }

    /// The values of the field with this number, in the order of the page.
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
